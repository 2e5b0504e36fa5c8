;! both 8.5
; What APPLY$ and its kin know about functions.
(in-package "ACL2")
(include-book "projects/apply/top" :dir :system)
(defun$ twice (fn x) (apply$ fn (list (apply$ fn (list x)))))
(defun badges () (list (badge 'car) (badge 'twice)))
(defun tame-p (term) (tamep term))
(defun evaluated (term alist) (ev$ term alist))
;? (badges) => ((APPLY$-BADGE 1 1 . T) (APPLY$-BADGE 2 1 :FN NIL))
;? (tame-p '(twice 'car x)) => T
;? (tame-p '(twice fn x)) => NIL
;? (evaluated nil '((1 . 2))) => NIL
