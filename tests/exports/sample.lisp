; Uses every part of the export format.

(in-package "ACL2")

(defconst *bytes* (coerce (list #\a (code-char 0) (code-char 233) (code-char 255)) 'string))
(defun bytes () *bytes*)

(defconst *atoms*
  (list -3/4 #c(1 2) #\Space (code-char 233) '|a b| :k 'sample::x
        (intern (coerce (list (code-char 233)) 'string) "ACL2")))
(defun atoms () *atoms*)

(defun squares (n) (if (zp n) nil (acons n (* n n) (squares (1- n)))))
(defconst *squares* (squares 20))

(defstub unknown (x) t)

(defun lookup (n)
  (declare (xargs :guard (natp n)))
  (let ((pair (or (assoc-equal n *squares*) (unknown n))))
    (if (consp pair) (mv t (cdr pair)) (mv nil nil))))

(defun program-mode (x)
  (declare (xargs :mode :program))
  (* x x))

(defstobj inner (amount :type integer :initially 5))
(defstobj outer (cells :type (array (unsigned-byte 8) (2)) :initially 1) (child :type inner))
(defun-nx same (inner x) (equal inner (list x)))
(defun seen$ap (x) (declare (xargs :guard t)) (integerp x))
(defun create-seen$a () (declare (xargs :guard t)) 5)
(defun look$a (x) (declare (xargs :guard (seen$ap x))) x)
(skip-proofs
 (defabsstobj seen :foundation inner :corr-fn same
   :recognizer (seenp :logic seen$ap :exec innerp)
   :creator (create-seen :logic create-seen$a :exec create-inner)
   :exports ((look :exec amount))))

(defun total (outer seen)
  (declare (xargs :stobjs (outer seen) :verify-guards nil))
  (stobj-let ((inner (child outer))) (n) (amount inner) (+ n (cellsi 0 outer) (look seen))))

(include-book "projects/apply/top" :dir :system)
(defun$ double (n) (declare (xargs :guard (natp n))) (* 2 n))
(memoize 'double)
(defun applied (n) (apply$ 'double (list n)))
