;! source 8.7
; An argument that only the prover has a use for is still evaluated.
(in-package "ACL2")
(with-prover-time-limit 10 (defun limited (seconds) (declare (xargs :mode :program)) (with-prover-time-limit seconds 1)))
(defun noisy (x) (with-prover-time-limit (prog2$ (cw "limit") x) (prog2$ (cw "form") 2)))
;? (limited 'soon) => error
;? (limited 0) => error
;? (limited '(1/2)) => 1
;? (noisy 5) => limitform2
