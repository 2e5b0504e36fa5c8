; What format 2 misdescribed when ACL2 8.7 wrote it.

(in-package "ACL2")

(defstobj store (index :type (hash-table eql)))

(defun counted (key)
  (with-local-stobj store
    (mv-let (answer store)
      (let ((store (index-put key 1 store)))
        (mv (list (index-count store) (index-boundp key store) (index-count store)) store))
      answer)))

(defun good-atom-listp (x) (list :own x))
(defun own (x) (good-atom-listp x))
