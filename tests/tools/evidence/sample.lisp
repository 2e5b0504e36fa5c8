; A little of all that `prove' has to deal with.  It also loads as source.

(in-package "ACL2")

(defun tally::spread (x y)
  (declare (xargs :guard (and (natp x) (natp y))))
  (mbe :logic (- (* 3 (nfix x)) (nfix y)) :exec (- (* 3 x) y)))

(defun low-byte (x)
  (declare (xargs :guard (integerp x)))
  (logand x 255))

(defun mix (x y)
  (declare (xargs :guard (and (natp x) (natp y))))
  (if (< x y) (low-byte (tally::spread x y)) (cons x 7)))

(defun pair-up (keys value)
  (declare (xargs :guard (true-listp keys)))
  (if (endp keys) nil (cons (cons (car keys) value) (pair-up (cdr keys) value))))

(defun split (l)
  (declare (xargs :guard t))
  (if (atom l)
      (mv nil nil)
    (mv-let (odd even) (split (cdr l)) (mv (cons (car l) even) odd))))

(defun month-length (month)
  (declare (xargs :guard t))
  (case month
    (:jan 31) (:feb 28) (:mar 31) (:apr 30) (:may 31) (:jun 30) (:jul 31) (:aug 31) (:sep 30) (:oct 31)
    (:nov 30) (:dec 31) (otherwise 0)))

(defstobj meter (reading :type integer :initially 5) (marks :type (array bit (4)) :initially 0))

(defun advance (n meter)
  (declare (xargs :guard (natp n) :stobjs meter))
  (if (zp n)
      meter
    (let ((meter (update-reading (- (reading meter) n) meter)))
      (advance (- n 1) meter))))

(defun unchecked (x)
  (list (logcount x) 2))

(defun informal (x)
  (declare (xargs :mode :program))
  (cons x 11))
