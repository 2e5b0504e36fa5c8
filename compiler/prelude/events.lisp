; ACL2's macros for events.

(defmacro defund (&rest definition) `(defun ,@definition))
(defmacro defun$ (name &rest definition) `(progn (defun ,name ,@definition) (defwarrant ,name)))
(defmacro defn (name formals &rest body)
  `(defun ,name ,formals (declare (xargs :guard t)) ,@body))
(defmacro defnd (&rest definition) `(defn ,@definition))
(defmacro defuns (&rest definitions) `(mutual-recursion ,@(pairlis-x1 'defun definitions)))

(defun %%with-alias (suffix name formals body)
  (let ((function (add-suffix name suffix)))
    `(progn (defmacro ,name ,formals (list ',function ,@formals))
            (defun ,function ,formals ,@body))))
(defmacro defun-inline (name formals &rest body) (%%with-alias "$INLINE" name formals body))
(defmacro defund-inline (name formals &rest body) (%%with-alias "$INLINE" name formals body))
(defmacro defun-notinline (name formals &rest body) (%%with-alias "$NOTINLINE" name formals body))
(defmacro defund-notinline (name formals &rest body) (%%with-alias "$NOTINLINE" name formals body))

(defun %%abbreviation-bindings (formals)
  (and (consp formals)
       (cons `(list ',(car formals) ,(car formals)) (%%abbreviation-bindings (cdr formals)))))
(defmacro defabbrev (name formals &rest body)
  `(defmacro ,name ,formals
     (list* 'let (list ,@(%%abbreviation-bindings formals))
            ',(if (and (stringp (car body)) (cdr body)) (cdr body) body))))

; Functions that cannot be run

(defmacro defun-nx (name formals &rest body)
  `(defun ,name ,formals (declare (xargs :non-executable t :mode :logic)) ,@body))
(defmacro defund-nx (&rest definition) `(defun-nx ,@definition))

(defun %%quantified (forms)
  (cond ((atom forms) (%%complain "the body is (forall ...) or (exists ...)" nil))
        ((keywordp (car forms)) (%%quantified (cddr forms)))
        ((member-equal (symbol-name (caar forms)) '("FORALL" "EXISTS")) (car forms))
        (t (%%quantified (cdr forms)))))
(defmacro defun-sk (name formals &rest rest)
  (let ((body (%%quantified rest))
        (witness (or (cadr (member-equal :skolem-name rest)) (add-suffix name "-WITNESS"))))
    `(progn (defchoose ,witness ,(cadr body) ,formals ,(caddr body))
            (defun-nx ,name ,formals ,body))))

(defmacro defstub (name inputs &rest rest)
  (if (equal (symbol-name (car rest)) "=>")
      `(encapsulate (((,name ,@inputs) ,@rest)))
    `(encapsulate ((,name ,inputs ,@rest)))))

(defmacro defevaluator (name list-name functions &rest options)
  `(encapsulate (((,name * *) => *) ((,list-name * *) => *))))

; Settings and wrappers

(defmacro program () '(table acl2-defaults-table :defun-mode :program))
(defmacro logic () '(table acl2-defaults-table :defun-mode :logic))
(defmacro set-verify-guards-eagerness (level)
  `(table acl2-defaults-table :verify-guards-eagerness ,level))
(defmacro verify-guards+ (name &rest options) `(verify-guards ,name))
(defmacro skip-proofs (event) event)
(defmacro with-output (&rest arguments) (car (last arguments)))
; Only around an event.  In a function it would have to silence output.
(defmacro with-output! (&rest arguments) `(progn ,(car (last arguments))))
; (%%event-or event form) is the event where an event belongs, and the form anywhere else.
(defmacro %%event-or (event form) form)
(defmacro with-current-package (package form)
  `(%%event-or ,form (state-global-let* ((current-package ,package)) ,form)))
(defmacro with-cbd (directory event) `(%%with-cbd ,directory ,event))
(defmacro with-prover-step-limit (&rest arguments) (car (last arguments)))
(defun %%check-time-limit (limit)
  (let ((seconds (if (and (consp limit) (null (cdr limit))) (car limit) limit)))
    (or (and (rationalp seconds) (< 0 seconds))
        (er hard? 'with-prover-time-limit "~x0 is not a positive number of seconds." limit))))
(defmacro with-prover-time-limit (limit form)
  `(%%event-or ,form (prog2$ (%%check-time-limit ,limit) ,form)))

(defmacro defexec (name formals &rest body)
  `(defun ,name ,formals ,@(%%without-exec-xargs body)))
(defun %%without-exec-xargs (forms)
  (loop$ for form in forms
         collect (if (eq (car form) 'declare)
                     (loop$ for part in form when (not (eq (car part) 'exec-xargs)) collect part)
                   form)))
