;! both 8.7 --guard-checking t
; Since 8.6, ON takes any list, and SUM takes only numbers.
(in-package "ACL2")
(include-book "projects/apply/top" :dir :system)
(defun ends (l) (loop$ for tail on l collect tail))
(defun total (l) (loop$ for x in l sum x))
;? (ends '(1 2 . 3)) => ((1 2 . 3) (2 . 3))
;? (total '(1 2)) => 3
;? (total '(1 a)) => error
