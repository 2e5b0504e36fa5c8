;! source 8.5 --max-memory 1M
; The memory budget runs out just before a test whose result is not stored.
(in-package "ACL2")
(defun grow (x acc) (declare (xargs :mode :program)) (if (stringp x) acc (grow (1+ x) (cons x acc))))
;? (grow 0 nil) => error
