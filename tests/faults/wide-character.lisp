;! both 8.6
; Case functions on letters whose other case Latin-1 lacks.
(in-package "ACL2")
(defun upper (code) (char-code (char-upcase (code-char code))))
;? (upper 233) => 201
;? (upper 223) => 223
