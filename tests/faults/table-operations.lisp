;! export 8.7
; ACL2 8.7 gives a table field one more function, so they cannot be matched by position.
(in-package "ACL2")
(defstobj bag (h :type (hash-table equal)))
(defun fill-and-count ()
  (with-local-stobj bag
    (mv-let (answer bag)
      (let* ((bag (h-put "a" 1 bag)) (bag (h-put "b" 2 bag)))
        (mv (list (h-count bag) (h-get "a" bag)) bag))
      answer)))
;? (fill-and-count) => (2 1)
