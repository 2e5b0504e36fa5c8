; Loops that need little stack, and the small helpers built on them.

(in-package "ACL2")

(program)

(defun a2rs-redirect-calls (form name steps)
  (cond ((atom form) form)
        ((eq (car form) name) (list* steps '(1- fuel) (cdr form)))
        (t (cons (a2rs-redirect-calls (car form) name steps)
                 (a2rs-redirect-calls (cdr form) name steps)))))

(defun a2rs-unpack (variables index)
  (and (consp variables)
       (cons `(,(car variables) (nth ,index packed))
             (a2rs-unpack (cdr variables) (1+ index)))))

; Defines NAME as (if UNTIL RESULT STEP), where every branch of STEP ends in a call of NAME.
; GCL interprets an uncertified book and then keeps a frame for each tail call, so the loop
; unwinds after every 500 steps.  It does so with a list: multiple values do not free the stack.
(defmacro a2rs-defloop (name variables &key until step result)
  (let ((steps (add-suffix name "-STEPS")))
    `(progn (defun ,steps (fuel ,@variables)
              (if (or (eql fuel 0) ,until)
                  (list ,@variables)
                ,(a2rs-redirect-calls step name steps)))
            (defun ,name ,variables
              (let* ((packed (,steps 500 ,@variables))
                     ,@(a2rs-unpack variables 0))
                (if ,until ,result (,name ,@variables)))))))

(defmacro a2rs-concat (&rest strings)
  `(string-append-lst (list ,@strings)))

; Tables are fast alists.  Their keys are compared by address, which is why the exporter
; copies every term and constant first (copy.lisp).
(defun a2rs-get (key table)
  (cdr (hons-get key table)))

(a2rs-defloop a2rs-put-all (keys value table)
  :until (endp keys)
  :step (a2rs-put-all (cdr keys) value
                      (if (hons-get (car keys) table) table (hons-acons (car keys) value table)))
  :result table)

(defun a2rs-distinct (objects)
  (reverse (strip-cars (fast-alist-free (a2rs-put-all objects t nil)))))

; GCL's nthcdr takes stack for each step.
(a2rs-defloop a2rs-nthcdr (count x)
  :until (<= count 10000)
  :step (a2rs-nthcdr (- count 10000) (nthcdr 10000 x))
  :result (nthcdr count x))

; Prints the first COUNT strings, by halves to keep the recursion shallow.
(defun a2rs-print-strings (count strings channel state)
  (declare (xargs :stobjs state))
  (cond ((eql count 0) state)
        ((eql count 1) (princ$ (car strings) channel state))
        (t (let* ((half (floor count 2))
                  (state (a2rs-print-strings half strings channel state)))
             (a2rs-print-strings (- count half)
                                 (if (< half 10000) (nthcdr half strings) (a2rs-nthcdr half strings))
                                 channel state)))))

; Text is built up as a list of strings, last first.
(defun a2rs-print-text (text channel state)
  (declare (xargs :stobjs state))
  (a2rs-print-strings (length text) (reverse text) channel state))

(defconst *a2rs-newline* (coerce '(#\Newline) 'string))
