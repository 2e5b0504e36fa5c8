;! source 8.5
; The constant that DEFSTOBJ makes for each field, and a loop inside a lambda.
(in-package "ACL2")
(include-book "projects/apply/top" :dir :system)
(defstobj pair left right)
(defun position-of-right () *right*)
(defun doubled (xs) (apply$ (lambda$ (ys) (loop$ for y in ys collect (* 2 y))) (list xs)))
;? (position-of-right) => 1
;? (doubled '(1 2)) => (2 4)
