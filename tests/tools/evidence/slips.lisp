; Functions in whose export a small fault is easy to miss.
(in-package "ACL2")

(defstobj st
  (fld :type integer :initially 0)
  (cells :type (array (unsigned-byte 8) (9)) :initially 0)
  (names :type (hash-table equal)))

(defun bump (st) (declare (xargs :stobjs st)) (update-fld (+ 3 (fld st)) st))
(defun down (n) (declare (xargs :guard (natp n))) (if (zp n) 0 (down (- n 1))))
(defun small (x) (declare (xargs :guard (natp x))) (< x 1000))
(defun rare (x) (declare (xargs :guard (and (natp x) (equal (* x x) 152415787532388367501905199875019052100)))) x)
(defun slow (n) (declare (xargs :guard (natp n))) (+ 77 (down (+ 900000 n))))
