;! source 8.5
; :ATTACH NIL proves the obligations and attaches nothing.
(in-package "ACL2")
(defstub pick (x) t)
(defun pick-first (x) (declare (xargs :guard t)) (list x))
(defattach (pick pick-first :attach nil))
(defun choose (x) (pick x))
;? (choose 1) => error
