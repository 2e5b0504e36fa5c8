;! both 8.7
; ATTACH-STOBJ gives an abstract stobj the executable functions of another.
(in-package "ACL2")
(defstobj plain (plain-count :type integer :initially 0))
(defstobj noisy (noisy-count :type integer :initially 0))
(defun say-count (noisy) (declare (xargs :stobjs noisy)) (prog2$ (cw "noisy ") (noisy-count noisy)))
(defun counter$ap (x) (declare (xargs :guard t)) (integerp x))
(defun create-counter$a () (declare (xargs :guard t)) 0)
(defun look$a (x) (declare (xargs :guard (counter$ap x))) x)
(defun-nx same (concrete x) (equal concrete (list x)))
(skip-proofs
 (defabsstobj loud :foundation noisy :corr-fn same
   :recognizer (loudp :logic counter$ap :exec noisyp)
   :creator (create-loud :logic create-counter$a :exec create-noisy)
   :exports ((loud-look :logic look$a :exec say-count))))
(attach-stobj counter loud)
(skip-proofs
 (defabsstobj counter :foundation plain :corr-fn same :attachable t
   :recognizer (counterp :logic counter$ap :exec plainp)
   :creator (create-counter :logic create-counter$a :exec create-plain)
   :exports ((look :logic look$a :exec plain-count))))
(defun first-count () (with-local-stobj counter (mv-let (n counter) (mv (look counter) counter) n)))
;? (first-count) => noisy 0
