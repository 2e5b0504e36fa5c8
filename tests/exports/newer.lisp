; Uses what format 3 has added.  It needs ACL2 8.7.

(in-package "ACL2")

(include-book "projects/apply/top" :dir :system)

(defstobj gauge (level :type double-float :initially 0) (seen :type (hash-table eql)))

(defun note (x gauge)
  (declare (xargs :stobjs gauge :mode :program))
  (let ((gauge (update-level (df+ (level gauge) (to-df x)) gauge))) (seen-put x t gauge)))

(defun halve (x) (declare (type double-float x)) (df/ x 2))

(defun noted (a b)
  (declare (xargs :mode :program))
  (with-local-stobj gauge
    (mv-let (answer gauge)
      (let* ((gauge (note a gauge)) (gauge (note b gauge)))
        (mv (list (from-df (halve (level gauge))) (seen-count gauge) (seen-keys gauge)) gauge))
      answer)))

(defun$ twice (fn x) (apply$ fn (list (apply$ fn (list (double-rewrite x))))))
(defun wrapped (x) (apply$ 'twice (list '(lambda (y) (cons y 'nil)) x)))

(table ppr-special-syms 'with-all 0)
(defun shown (x)
  (declare (xargs :guard t))
  (prog2$ (fmt-to-comment-window "~x0" (list (cons #\0 x)) 0 nil nil) (ifix x)))
(memoize 'shown :condition '(equal x 1))
(defun greaterp (a b) (declare (xargs :guard t)) (> (shown a) (shown b)))
