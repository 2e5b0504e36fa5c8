;! export 8.7
; The function behind a DO loop has other arguments in each version.
(in-package "ACL2")
(include-book "projects/apply/top" :dir :system)
(defun triangle (n)
  (loop$ with i = (nfix n) with sum = 0 do :measure (nfix i)
         (if (zp i) (return sum) (progn (setq sum (+ sum i)) (setq i (- i 1))))))
;? (triangle 100) => 5050
