;! both 8.7
; Names and limits that came with 8.6.
(in-package "ACL2")
(with-cbd "." (defun listed (x) (list$ x 2)))
(defun complain (x) (er-hard? 'complain "Summary" "~x0" x))
(defun small (x) (declare (type #.*fixnum-type* x)) (the-fixnum x))
(defun zero-p (x) (declare (xargs :guard (unsigned-byte-p 50 x))) (zpf x))
(defun timed (x) (time$ (cons x x) :mintime 100))
(defun exported-p (x) (and (member-eq x *acl2-exports*) t))
(defstobj one (amount :type integer :initially 3))
(defstobj two (other :type integer :initially 3) :congruent-to one)
(defun total (one two) (declare (xargs :stobjs (one two))) (+ (amount one) (other two)))
(defun doubled () (with-local-stobj one (mv-let (n one) (mv (total one one) one) n)))
(defun feature () #+acl2-loop-only :loop #-acl2-loop-only :raw)
(defun numeric (x) (declare (type number x)) x)
;? (feature) => :LOOP
;? (numeric #c(1 2)) => #C(1 2)
;? (listed 1) => (1 2)
;? (complain 1) => error
;? (small (expt 2 40)) => 1099511627776
;? (zero-p (expt 2 40)) => NIL
;? (timed 1) => (1 . 1)
;? (exported-p 'df-sqrt) => T
;? (doubled) => 6
