;! export 8.5
; Program-mode code that would break a stobj's invariant is an error.
(in-package "ACL2")
(defstobj cell (octet :type (unsigned-byte 8) :initially 0))
(defun store (v cell) (declare (xargs :mode :program :stobjs cell)) (update-octet v cell))
(defun store-and-read (v)
  (declare (xargs :mode :program))
  (with-local-stobj cell (mv-let (answer cell) (let ((cell (store v cell))) (mv (octet cell) cell)) answer)))
;? (store-and-read 200) => 200
;? (store-and-read 300) => error
