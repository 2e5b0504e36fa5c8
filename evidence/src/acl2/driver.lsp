; Raw Lisp, loaded into ACL2.  Evaluates forms one by one, whatever happens to each, and writes a
; line of ASCII for each: a marker, and (kind microseconds value printed).

(in-package "ACL2")

(defun oracle-write-string (string out)
  (write-string "#\"" out)
  (loop for c across string
        do (if (and (<= 32 (char-code c) 126) (not (find c "\"\\")))
               (write-char c out)
             (format out "\\~2,'0X" (char-code c))))
  (write-char #\" out))

(defun oracle-write (x out)
  (when (> (or (file-position out) 0) 50000000)
    (error "The value is too large."))
  (typecase x
    (cons (write-char #\( out)
          (loop while (consp x)
                do (oracle-write (pop x) out) (write-char #\Space out))
          (when x (write-string ". " out) (oracle-write x out))
          (write-char #\) out))
    (null (write-string "NIL" out))
    (rational (format out "~D" x))
    (complex (format out "#C(~D ~D)" (realpart x) (imagpart x)))
    (character (format out "#%~D" (char-code x)))
    (string (oracle-write-string x out))
    (t (write-string "#$(" out)
       (oracle-write-string (symbol-package-name x) out)
       (oracle-write-string (symbol-name x) out)
       (write-char #\) out))))

; The raw code of these remembers a property list from one call to the next, and then refuses any
; that is unrelated.  Seeded arguments are, so for a user's lists they do only what the logic says.
(dolist (function '(extend-world retract-world))
  (let ((original (symbol-function function)))
    (setf (symbol-function function)
          (lambda (name wrld) (if (eq name 'current-acl2-world) (funcall original name wrld) wrld)))))

; In raw Lisp, but not in the logic, a default of the form (:error "...") is an error.
(setf (symbol-function 'getprop-default)
      (lambda (symbol key default) (declare (ignore symbol key)) default))

; A call on quoted arguments, with to-df around those that must be floats.
(defun oracle-with-floats (form)
  (let ((inputs (and (consp form) (symbolp (car form))
                     (getpropc (car form) 'stobjs-in nil (w *the-live-state*)))))
    (if (and (member :df inputs) (= (length inputs) (len (cdr form))))
        (cons (car form)
              (loop for input in inputs
                    for argument in (cdr form)
                    collect (cond ((not (and (eq input :df) (quotep argument))) argument)
                                  ((funcall 'dfp (cadr argument)) (list 'to-df argument))
                                  (t (error "ACL2 cannot be given this for a float.")))))
      form)))

; An export has an alias as a function with the formals of the one that it stands for.  The macro
; may take its arguments in another way.
(defun oracle-without-alias (form)
  (if (and (consp form) (symbolp (car form)) (boundp-global 'oracle-follows-aliases *the-live-state*))
      (cons (deref-macro-name (car form) (macro-aliases (w *the-live-state*))) (cdr form))
    form))

; In raw Lisp, a stobj's recognizer returns what that of its last field does.  In the logic it is Boolean.
(defun oracle-as-in-logic (form)
  (if (and (consp form) (symbolp (car form)) (stobj-recognizer-p (car form) (w *the-live-state*)))
      `(if ,form t nil)
    form))

(defun oracle-prepare (form)
  (oracle-as-in-logic (oracle-with-floats (oracle-without-alias form))))

; (oracle-renew stobj ...) puts new stobjs in the place of the global ones.
(defun oracle-renew (stobjs)
  (setf (svref *inside-absstobj-update* 0) 0)
  (dolist (stobj stobjs (values :event nil))
    (setf (cdr (assoc stobj *user-stobj-alist*))
          (eval (list (get-stobj-creator stobj (w *the-live-state*)))))))

; What a live stobj holds, in the form that runtime/src/builtins/contents.rs describes.
(defvar *oracle-compared-elements* (expt 2 17))
(defvar *oracle-fields* (make-hash-table))

; A function that gives one field of a stobj.  An accessor may be a macro, and so must be compiled.
(defun oracle-field-reader (field position is-only-field)
  (let ((type (access defstobj-field-template field :type)))
    (if (and (consp type) (member (car type) '(array hash-table stobj-table)))
        ; A stobj whose only field is an array or a table is that array or table.
        (if is-only-field #'identity (lambda (live) (svref live position)))
      (compile nil `(lambda (live) (,(access defstobj-field-template field :accessor-name) live))))))

; The type and the reader of each field.  An abstract stobj has those of its foundation.
(defun oracle-fields (name)
  (let* ((wrld (w *the-live-state*))
         (abstract (getpropc name 'absstobj-info nil wrld)))
    (cond ((gethash name *oracle-fields*))
          (abstract (oracle-fields (access absstobj-info abstract :st$c)))
          (t (let ((fields (access defstobj-template
                                   (defstobj-template name (cddr (get-event name wrld)) wrld)
                                   :field-templates)))
               (setf (gethash name *oracle-fields*)
                     (loop for field in fields
                           for position from 0
                           collect (cons (access defstobj-field-template field :type)
                                         (oracle-field-reader field position (null (cdr fields)))))))))))

(defun oracle-runs (array type)
  (let ((runs nil))
    (dotimes (index (min (length array) *oracle-compared-elements*) (nreverse runs))
      (let ((element (oracle-contents (aref array index) type)))
        (if (and runs (equal element (cdar runs)))
            (incf (caar runs))
          (push (cons 1 element) runs))))))

(defun oracle-contents (x type)
  (case (and (consp type) (car type))
    (array (cons (length x) (oracle-runs x (cadr type))))
    (hash-table (sort (loop for key being the hash-keys of x using (hash-value value)
                            collect (cons key (oracle-contents value (cadddr type))))
                      (lambda (left right) (not (lexorder (car right) (car left))))))
    (stobj-table nil)
    (t (cond ((floatp x) (rational x))
             ((and type (symbolp type) (not (eq type t)) (getpropc type 'stobj nil (w *the-live-state*)))
              (loop for (field-type . reader) in (oracle-fields type)
                    collect (oracle-contents (funcall reader x) field-type)))
             (t x)))))

; (oracle-step call) gives the contents of each stobj, and has no answer if the call is not allowed here.
(defun oracle-step (form)
  (let ((wrld (w *the-live-state*)))
    (when (translate1-cmp form :stobjs-out '((:stobjs-out . :stobjs-out)) t 'oracle wrld
                          (default-state-vars nil))
      (error "It cannot be called at the prompt."))
    (multiple-value-bind (erp result) (trans-eval-no-warning form 'oracle *the-live-state* t)
      (flet ((shown (output value)
               (if (member output '(nil :df))
                   value
                 (oracle-contents (cdr (assoc output *user-stobj-alist*)) output))))
        (cond (erp (values :error nil))
              ((cdar result) (values :value (mapcar #'shown (car result) (cdr result))))
              (t (values :value (shown (caar result) (cdr result)))))))))

(defun oracle-evaluate (form)
  (multiple-value-bind (erp result)
      (trans-eval-no-warning form 'oracle *the-live-state* t)
    (cond (erp (values :error nil))
          ((not (member 'state (car result))) (values :value (cdr result)))
          ((and (equal (car result) '(nil nil state)) (cadr result)) (values :error nil))
          (t (values :event nil)))))

(defun oracle-makes-table-p (form)
  (and (eq (car form) 'oracle-step) (search "-INIT" (symbol-name (caadr form)))))

; Other Lisps have no limit.  They are asked only what has taken us little time.
(defmacro oracle-within (seconds form)
  #+sbcl `(sb-ext:with-timeout ,seconds ,form)
  #-sbcl `(progn ,seconds ,form))

; A crash in raw Lisp or a form that takes too long has no answer.  (oracle-briefly form) gets little time.
(defun oracle-answer (form seconds)
  (handler-case (oracle-within seconds
                  (case (and (consp form) (car form))
                    (oracle-briefly (oracle-answer (cadr form) 1/10))
                    (oracle-renew (oracle-renew (cdr form)))
                    (oracle-step (oracle-step (oracle-prepare (cadr form))))
                    (t (oracle-evaluate (oracle-prepare form)))))
    ; This is how ACL2 reports that a float is out of range.  It is also how Lisp fails to make a
    ; hash table that grows by a vast factor, which is nothing to the logic.
    ((or floating-point-overflow floating-point-invalid-operation) ()
      (values (if (oracle-makes-table-p form) :unknown :error) nil))
    (serious-condition (condition)
      (format t "~&oracle: ~A~%  in ~S~%" condition form)
      (values :unknown nil))))

; Also gives what the form printed to the comment window, if that is wanted.
(defun oracle-answer-with-output (form seconds keep-output)
  (let ((screen (get *standard-co* *open-output-channel-key*))
        (window (make-string-output-stream)))
    (when keep-output
      (push nil *acl2-unwind-protect-stack*)
      ; Wrapped, or ACL2 would take *standard-co* for a channel to a string.
      (setf (get *standard-co* *open-output-channel-key*) (make-broadcast-stream window)))
    (multiple-value-bind (kind value) (oracle-answer form seconds)
      (when keep-output
        ; An error in the middle of cw! would otherwise leave its way of printing in force.
        (acl2-unwind *ld-level* nil)
        (setf (get *standard-co* *open-output-channel-key*) screen))
      (values kind value (get-output-stream-string window)))))

(defun oracle-read (in)
  (handler-case (let ((*readtable* *acl2-readtable*)
                      (*package* (find-package (current-package *the-live-state*))))
                  (read in nil in))
    (serious-condition () '(oracle-unreadable))))

(defun oracle-microseconds ()
  #+sbcl (multiple-value-bind (seconds microseconds) (sb-ext:get-time-of-day)
           (+ (* seconds 1000000) microseconds))
  #-sbcl (floor (* (get-internal-real-time) 1000000) internal-time-units-per-second))

(defun oracle-serve (in out seconds &optional keep-output)
  ; What ACL2's own loop sets up.
  #+sbcl (sb-ext:unlock-package "COMMON-LISP")
  (setq *ld-level* 1)
  (f-put-global 'ld-level 1 *the-live-state*)
  (push nil *acl2-unwind-protect-stack*)
  (loop for form = (oracle-read in)
        until (eq form in)
        do (let ((start (oracle-microseconds)))
             (multiple-value-bind (kind value printed) (oracle-answer-with-output form seconds keep-output)
               (let ((time (- (oracle-microseconds) start))
                     ; A vast integer can take far longer to print than to compute.
                     (text (handler-case (oracle-within seconds
                                           (with-output-to-string (text) (oracle-write value text)))
                             (serious-condition () nil))))
                 (format out "~%oracle-answer: (~S ~D ~A " (if text kind :unknown) time text)
                 (oracle-write-string printed out)
                 (format out ")~%")
                 (finish-output out))))))

(defun oracle-run (questions answers seconds keep-output)
  (with-open-file (in questions #+sbcl :external-format #+sbcl :latin-1)
    (with-open-file (out answers :direction :output :if-exists :append :if-does-not-exist :create)
      (oracle-serve in out seconds keep-output))))
