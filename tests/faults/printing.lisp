;! export 8.5
; Evisceration, and the short form of a quotation.
(in-package "ACL2")
(program)
(defun short (x) (cw "~X01" x (evisc-tuple 2 3 nil nil)))
(defun plain (x) (cw "~x0" x))
;? (short '(1 (2 (3 4)) 5 6 7)) => (1 (2 #) 5 ...) NIL
;? (plain ''a) => 'A NIL
