;! both 8.5
; When output comes, and how it is laid out.
(in-package "ACL2")
(include-book "projects/apply/top" :dir :system)
(defun$ say (tag x) (declare (xargs :guard t)) (prog2$ (cw "~s0~x1 " tag x) x))
(defun interleaved (l)
  (declare (xargs :guard (true-listp l)))
  (loop$ for x in l when (say "w" x) collect (say "c" x)))
(defun staged (l) (loop$ for x in l until (not (say "u" x)) when (say "w" x) collect (say "c" x)))
(defun choice (n) (cw "~#0~[a~/b~]" n))
(defun filled (n) (cw "~*0" (list "" "~s*" "~s* " "~s* " (make-list n :initial-element "sixteen-letters,"))))
;? (interleaved '(1 2)) => w1 c1 w2 c2 (1 2)
;? (staged '(1 2)) => u1 u2 w1 w2 c1 c2 (1 2)
;? (choice 1) => b NIL
;? (choice 2) => error
;? (filled 6) => sixteen-letters, sixteen-letters, sixteen-letters, sixteen-letters,\nsixteen-letters, sixteen-letters, NIL
