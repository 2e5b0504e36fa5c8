; A model with something of each kind that crosses into C and Python.
(in-package "ACL2")

(include-book "centaur/fty/top" :dir :system)
(include-book "std/basic/defs" :dir :system)
(include-book "std/util/defenum" :dir :system)

(defstobj tally
  (total :type (unsigned-byte 32) :initially 0)
  (ram :type (array (unsigned-byte 8) (256)) :initially 0 :resizable t)
  (levels :type (array (integer -3 3) (4)) :initially 0)
  (notes :type (hash-table equal))
  (free :type (satisfies booleanp) :initially nil)
  (scale :type double-float :initially 0)
  (label :initially none))

(defstobj other (other-field))

(define bump ((at (unsigned-byte-p 16 at)) tally)
  :short "Adds the byte at an address to the total. */ &quot;&quot;&quot; \\ ??/ @('a &lt; b')"
  :guard (< at (ram-length tally))
  :returns (mv (sum (unsigned-byte-p 32 sum)) tally)
  :verify-guards nil
  (let* ((sum (mod (+ (nfix (total tally)) (nfix (rami at tally))) (expt 2 32)))
         (tally (update-total sum tally)))
    (mv sum tally)))

(defun spin (n tally)
  (declare (xargs :stobjs tally :guard (natp n)))
  (if (zp n) tally (let ((tally (update-label n tally))) (spin (- n 1) tally))))

(defun mirror (tally other) (declare (xargs :stobjs (tally other))) (update-other-field (total tally) other))
(defun same (x) x)
(defun nest (n x) (declare (xargs :guard (natp n))) (if (zp n) x (nest (- n 1) (list x))))
(defun depth (x n) (declare (xargs :guard (natp n))) (if (consp x) (depth (car x) (+ n 1)) n))
(defun is-small (x) (and (natp x) (< x 10)))
(defun double (x) (declare (type double-float x)) (df+ x x))
(defun global (int input def result) (mv (list int input) (list def result)))
(defun refuse (x) (er hard? 'refuse "Not ~x0." x))

(defun first-byte (file state)
  (declare (xargs :mode :program :stobjs state))
  (mv-let (channel state) (open-input-channel file :byte state)
    (if channel
        (mv-let (byte state) (read-byte$ channel state)
          (let ((state (close-input-channel channel state))) (mv byte state)))
      (mv nil state))))

(std::defenum pace-p (:slow :fast :none))
(fty::deffixtype pace :pred pace-p :fix pace-fix :equiv pace-equiv :define t)

(fty::defprod place ((name stringp) (in natp) (pace pace-p)) :short "Somewhere to go.")

(fty::deftagsum trail
  (:end ())
  (:step ((place place-p) (rest trail-p))))

(define lengthen ((n natp) (place place-p) (trail trail-p))
  :returns (longer trail-p)
  (if (zp n) (trail-fix trail) (lengthen (- n 1) place (trail-step place trail))))

(defconst *greeting* '("hello" . 1/2))
