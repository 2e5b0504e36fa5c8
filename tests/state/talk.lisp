; Uses of channels that show when bytes arrive and what is left to read, and some settings.
(in-package "ACL2")

(program)
(set-state-ok t)

(defun put (step out state)
  (let ((x (cadr step)))
    (case (car step)
      (:princ (princ$ x out state))
      (:prin1 (prin1$ x out state))
      (:newline (newline out state))
      (:object (print-object$ x out state))
      (:ppr (ppr x 0 out state nil))
      (:finish (prog2$ (maybe-finish-output$ out state) state))
      (:fms (fms x (list (cons #\0 (caddr step))) out state nil))
      (t (mv-let (column state)
           (fmt1 x (list (cons #\0 (caddr step))) 0 out state nil)
           (declare (ignore column))
           state)))))

(defun put-and-measure (steps file out sizes state)
  (if (endp steps)
      (pprogn (close-output-channel out state) (mv (reverse sizes) state))
    (pprogn (put (car steps) out state)
            (mv-let (size state)
              (file-length$ file state)
              (put-and-measure (cdr steps) file out (cons size sizes) state)))))

; The size of the file after each step.
(defun sizes (steps file state)
  (mv-let (out state)
    (open-output-channel file :character state)
    (put-and-measure steps file out nil state)))

(defun rest-of (in characters state)
  (mv-let (next state)
    (read-char$ in state)
    (if next (rest-of in (cons next characters) state) (mv (coerce (reverse characters) 'string) state))))

(defun get-one (step in state)
  (case step
    (:skip (read-object-suppress in state))
    (:peek (mv (peek-char$ in state) state))
    (:character (read-char$ in state))
    (:rest (rest-of in nil state))
    (t (mv-let (eofp object state) (read-object in state) (mv (if eofp :end object) state)))))

(defun get-each (steps in found state)
  (if (endp steps)
      (pprogn (close-input-channel in state) (mv (reverse found) state))
    (mv-let (next state) (get-one (car steps) in state) (get-each (cdr steps) in (cons next found) state))))

; What each step reads of the file.
(defun readings (steps file state)
  (mv-let (in state) (open-input-channel file :object state) (get-each steps in nil state)))

(defun answer (in out done state)
  (mv-let (eofp step state)
    (read-object in state)
    (if (or eofp (eq step :stop))
        (pprogn (close-input-channel in state) (close-output-channel out state) (close-output-channel done state))
      (pprogn (put step out state) (newline done state) (answer in out done state)))))

; Takes each step that it reads, and then writes a line to DONE.
(defun serve (requests answers done state)
  (mv-let (in state)
    (open-input-channel requests :object state)
    (mv-let (out state)
      (open-output-channel answers :character state)
      (mv-let (done state) (open-output-channel done :character state) (answer in out done state)))))

(defun cat (state)
  (mv-let (next state)
    (read-char$ *standard-ci* state)
    (if next (pprogn (princ$ next *standard-co* state) (cat state)) state)))

(defun say-it (step state) (put step *standard-co* state))

(defun open-for-ever (count state)
  (mv-let (out state)
    (open-output-channel :string :character state)
    (pprogn (princ$ "x" out state)
            (f-put-global 'opened count state)
            (if out (open-for-ever (1+ count) state) state))))
(defun opened (state) (@ opened))

(defun with-controls (x circlep prettyp state)
  (mv-let (out state)
    (open-output-channel :string :object state)
    (pprogn (print-object$+ x out :header nil :print-circle circlep :print-pretty prettyp)
            (mv-let (erp text state) (get-output-stream-string$ out state) (mv (or erp text) state)))))

(defun packages (state)
  (mv-let (erp inner state)
    (with-current-package "ACL2-USER" (value (current-package state)))
    (mv (list erp inner (current-package state)) state)))

; Gives a warning under some settings, which it then takes back.
(defun warn-under (strictness inhibited rawp summary state)
  (pprogn (f-put-global 'warnings-as-errors strictness state)
          (f-put-global 'inhibit-output-lst inhibited state)
          (f-put-global 'raw-warning-format rawp state)
          (warning$ 'here summary "Look out for ~x0." 1)
          (f-put-global 'warnings-as-errors nil state)
          (mv :done state)))
