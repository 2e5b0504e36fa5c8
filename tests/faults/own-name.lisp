;! export 8.7
; A name that was ACL2's in 8.5 is the user's in 8.6.
(in-package "ACL2")
(defun good-atom-listp (x) (list :mine x))
(defun use-it (x) (good-atom-listp x))
;? (use-it 3) => (:MINE 3)
