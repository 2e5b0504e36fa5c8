; Small uses of state, for tests that look at what happens around them.
(in-package "ACL2")

(program)
(set-state-ok t)

(defun slurp (file state) (read-file-into-string file))
(defun piece (file start count state) (read-file-into-string file :start start :bytes count))
(defun objects (file state) (read-file file state))
(defun size (file state) (file-length$ file state))
(defun date (file state) (file-write-date$ file state))
(defun true-name (file state) (canonical-pathname file nil state))
(defun erase (file state) (delete-file$ file state))
(defun open-for-reading (file state) (open-input-channel file :byte state))
(defun open-for-writing (file state) (open-output-channel file :character state))
(defun close-for-writing (channel state) (close-output-channel channel state))

(defun repeat (count text channel state)
  (if (eql count 0) state (pprogn (princ$ text channel state) (repeat (1- count) text channel state))))
(defun spit (file text state)
  (mv-let (channel state)
    (open-output-channel file :character state)
    (pprogn (princ$ text channel state) (close-output-channel channel state))))
(defun say (count text state) (repeat count text *standard-co* state))
(defun comment (text state) (prog2$ (cw "~s0" text) state))

(defun add-bytes (channel sum state)
  (mv-let (byte state)
    (read-byte$ channel state)
    (if byte (add-bytes channel (+ sum byte) state) (mv sum state))))

(defun count-pieces (file start count state)
  (if (equal (read-file-into-string file :start start :bytes count) "")
      0
    (1+ (count-pieces file (+ start count) count state))))

(defun next-object (state) (read-object *standard-oi* state))
(defun next-character (state) (read-char$ *standard-ci* state))

(defun variable-named (name state) (getenv$ name state))
(defun draw (limit state) (random$ limit state))
(defun today (state) (read-idate state))
(defun nap (seconds state) (prog2$ (sleep seconds) state))
(defun leave (status state) (pprogn (princ$ "bye" *standard-co* state) (prog2$ (exit status) state)))
(defun remember (x state) (f-put-global 'remembered x state))
(defun recall (state) (@ remembered))

(defun maybe-the-world (wantedp state) (if wantedp (len (w state)) :fine))
(defun the-world-by-name (state) (@ current-acl2-world))
(defun shell (state) (prog2$ (sys-call "true" nil) state))

(defun slurp-locally (file)
  (with-local-state (mv-let (text state) (mv (slurp file state) state) text)))
(defun slurp-indirectly (file state) (mv (slurp-locally file) state))

(defun make-strings (count state)
  (if (zp count)
      state
    (mv-let (channel state)
      (open-output-channel :string :character state)
      (pprogn (close-output-channel channel state) (make-strings (1- count) state)))))
