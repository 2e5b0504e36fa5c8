;! both 8.7 --guard-checking t
; Since 8.6, ON takes any list, SUM takes only numbers, and a type must hold just past the end.
(in-package "ACL2")
(include-book "projects/apply/top" :dir :system)
(defun ends (l) (loop$ for tail on l collect tail))
(defun total (l) (loop$ for x in l sum x))
(defun small (n) (loop$ for i of-type (integer 0 3) from 0 to n collect i))
(defun typed-ends (l) (loop$ for tail of-type list on l collect (car tail)))
(defun all-small (l) (loop$ for x in l until (< x 0) always (< x 2)))
;? (small 2) => (0 1 2)
;? (small 3) => error
;? (typed-ends '(1 2)) => (1 2)
;? (typed-ends '(1 . 2)) => error
;? (all-small '(1 2 3)) => NIL
;? (all-small '(1 2 a)) => error
;? (ends '(1 2 . 3)) => ((1 2 . 3) (2 . 3))
;? (total '(1 2)) => 3
;? (total '(1 a)) => error
