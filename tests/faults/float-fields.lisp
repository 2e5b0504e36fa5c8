;! both 8.7
; Floats in fields and arrays of stobjs, as constants, and as arguments of EC-CALL.
(in-package "ACL2")
(defstobj gauge
  (level :type double-float :initially #d1.5)
  (samples :type (array double-float (2)) :initially 0 :resizable t))
(defun halve (x) (declare (type double-float x)) (df/ x 2))
(defun settle (x)
  (declare (xargs :guard (rationalp x)))
  (with-local-stobj gauge
    (mv-let (answer gauge)
      (let* ((gauge (resize-samples 3 gauge))
             (gauge (update-samplesi 2 (df* (level gauge) (to-df x)) gauge))
             (gauge (update-level (halve (samplesi 2 gauge)) gauge)))
        (mv (list (from-df (level gauge)) (from-df (samplesi 0 gauge))) gauge))
      answer)))
(defun tenth-of-one () #d0.1)
(defun checked (x) (from-df (ec-call (halve (to-df x)) :dfs-in '(t) :dfs-out '(t))))
(defun root (x) (from-df (df-sqrt (to-df x))))
(defun square (x) (from-df (df* (to-df x) (to-df x))))
;? (settle 3) => (9/4 0)
;? (tenth-of-one) => 3602879701896397/36028797018963968
;? (checked 5) => 5/2
;? (root 9/4) => 3/2
;? (root -1) => error
;? (square (expt 10 200)) => error
