;! both 8.7
; While the function of an :INVOKE runs, a call of the memoized function runs its own definition.
(in-package "ACL2")
(defun slow (n) (declare (xargs :guard (natp n))) (if (zp n) 0 (+ 2 (slow (1- n)))))
(defun helper (n) (declare (xargs :guard (natp n))) (slow n))
(defun quick (n)
  (declare (xargs :guard (natp n)))
  (cond ((eql n 1000000000000) (* 2 n))
        ((eql n 1) (helper n))
        (t (slow n))))
(skip-proofs (defthm slow-is-quick (equal (slow n) (quick n)) :rule-classes nil))
(memoize 'slow :invoke 'quick)
(defun doubled (n) (declare (xargs :guard (natp n))) (slow n))
;? (doubled 1000000000000) => 2000000000000
;? (doubled 3) => 6
;? (doubled 1) => 2
;? (quick 3) => 6
