;! both 8.5
; Verified code does not test a SATISFIES type again, or make a default that it does not need.
(in-package "ACL2")
(defun noted-p (x) (declare (xargs :guard t)) (prog2$ (and (eql x 7) (cw "tested ")) (natp x)))
(defstobj cell (amount :type (satisfies noted-p) :initially 0))
(defun store-seven ()
  (declare (xargs :guard t))
  (with-local-stobj cell (mv-let (n cell) (let ((cell (update-amount 7 cell))) (mv (amount cell) cell)) n)))
(defstobj large (words :type (array (unsigned-byte 64) (4000000)) :initially 1))
(defstobj shelf (held :type (stobj-table)))
(defun touch (n shelf)
  (declare (xargs :stobjs shelf :guard (natp n)))
  (if (zp n)
      shelf
    (let ((shelf (stobj-let ((large (held-get 'large shelf (create-large)))) (large) (update-wordsi 0 2 large) shelf)))
      (touch (1- n) shelf))))
(defun touches (n)
  (declare (xargs :guard (natp n)))
  (with-local-stobj shelf (mv-let (n shelf) (let ((shelf (touch n shelf))) (mv (held-count shelf) shelf)) n)))
;? (store-seven) => 7
;? (touches 200000) => 1
