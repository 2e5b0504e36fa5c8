;! both 8.5
; An abstract stobj that is congruent to another, and a feature that the reader of 8.5 lacks.
(in-package "ACL2")
(defstobj cell (amount :type integer :initially 0))
(defun counter$ap (x) (declare (xargs :guard t)) (integerp x))
(defun create-counter$a () (declare (xargs :guard t)) 0)
(defun look$a (x) (declare (xargs :guard (counter$ap x))) x)
(defun put$a (n x) (declare (xargs :guard (and (integerp n) (counter$ap x))) (ignore x)) n)
(defun-nx same (cell x) (equal cell (list x)))
(skip-proofs
 (defabsstobj counter :foundation cell :corr-fn same
   :recognizer (counterp :logic counter$ap :exec cellp)
   :creator (create-counter :logic create-counter$a :exec create-cell)
   :exports ((look :logic look$a :exec amount) (put :logic put$a :exec update-amount))))
(skip-proofs
 (defabsstobj twin :foundation cell :corr-fn same :congruent-to counter
   :recognizer (twinp :logic counter$ap :exec cellp)
   :creator (create-twin :logic create-counter$a :exec create-cell)
   :exports ((twin-look :logic look$a :exec amount) (twin-put :logic put$a :exec update-amount))))
(defun through-twin (n)
  (with-local-stobj twin (mv-let (n twin) (let ((twin (put n twin))) (mv (twin-look twin) twin)) n)))
(defun feature () #+acl2-loop-only :loop #-acl2-loop-only :raw)
;? (through-twin 4) => 4
;? (feature) => :RAW
