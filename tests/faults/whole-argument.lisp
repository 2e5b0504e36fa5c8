;! source 8.7 --max-steps 2000000
; COUNT and SEARCH on a part of a string take no time for the rest of it.
(in-package "ACL2")
(program)
(defun text (n) (coerce (make-list n :initial-element #\a) 'string))
(defun pairs (s i n) (if (< (+ i 2) (length s)) (pairs s (1+ i) (+ n (count #\a s :start i :end (+ i 2)))) n))
(defun run (n) (pairs (text n) 0 0))
(defun finds (s i n)
  (if (zp i)
      n
    (finds s (1- i) (+ n (search "AA" s :start2 i :test 'char-equal) (search "a" s :from-end t)))))
(defun run-finds (n) (finds (text n) (- n 2) 0))
;? (run 20000) => 39996
;? (run-finds 20000) => 599910003
