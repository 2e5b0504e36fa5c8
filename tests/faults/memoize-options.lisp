;! both 8.5
; :CONDITION says which calls are remembered, and :INVOKE which function runs.
(in-package "ACL2")
(defun noisy (n) (declare (xargs :guard t)) (prog2$ (cw "~x0 " n) n))
(memoize 'noisy :condition '(eql n 1))
(defun four () (declare (xargs :guard t)) (list (noisy 1) (noisy 1) (noisy 2) (noisy 2)))
(defun slow (n) (declare (xargs :guard (natp n))) (if (zp n) 0 (+ 2 (slow (1- n)))))
(defun quick (n) (declare (xargs :guard (natp n))) (* 2 (nfix n)))
(defthm slow-is-quick (equal (slow n) (quick n)) :rule-classes nil)
(memoize 'slow :invoke 'quick)
(defun doubled (n) (declare (xargs :guard (natp n))) (slow n))
;? (four) => 1 2 2 (1 1 2 2)
;? (doubled 1000000000000) => 2000000000000
