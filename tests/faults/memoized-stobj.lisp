;! export 8.5
; An update of another stobj keeps a memoized function's table, or this takes exponential time.
(in-package "ACL2")
(defstobj seed (base :type integer :initially 1))
(defstobj scratch (note :type integer :initially 0))
(defun via-scratch (n)
  (declare (xargs :guard (integerp n)))
  (with-local-stobj scratch (mv-let (v scratch) (let ((scratch (update-note n scratch))) (mv (note scratch) scratch)) v)))
(defun paths (n seed)
  (declare (xargs :stobjs seed :guard (natp n)))
  (if (zp n) (base seed) (+ (ifix (via-scratch (ifix (paths (- n 1) seed)))) (ifix (paths (- n 1) seed)))))
(memoize 'paths)
(defun all-paths (n)
  (declare (xargs :guard (natp n)))
  (with-local-stobj seed (mv-let (v seed) (mv (paths n seed) seed) v)))
;? (all-paths 60) => 1152921504606846976
