; Globals, error triples and the rest of `state' that is neither a channel nor printing.
;
; In this file and the next two, a function works on the call's own state through the built-ins whose
; names start with %%, and passes the variable STATE on untouched.  A program may define any public
; name here in its own way, so the functions use none of them.

; Sequencing and error triples

(defun %%in-turn (forms)
  (if (cdr forms) `(let ((state ,(car forms))) ,(%%in-turn (cdr forms))) (car forms)))
(defmacro pprogn (form &rest forms) (%%in-turn (cons form forms)))

(defmacro value (form) `(mv nil ,form state))
(defun silent-error (state) (mv t nil state))

(defun %%until-error (bindings body)
  (if (atom bindings)
      body
    `(mv-let (%%error ,(caar bindings) state)
       ,(cadar bindings)
       (if %%error (mv %%error ,(caar bindings) state) ,(%%until-error (cdr bindings) body)))))
(defmacro er-let* (bindings body)
  (declare (xargs :guard (doublet-listp bindings)))
  (%%until-error bindings body))
(defmacro er-progn (form &rest forms)
  (let ((forms (cons form forms)))
    (%%until-error (pairlis-x1 '%%value (pairlis$ (butlast forms 1) nil)) (car (last forms)))))

(defmacro acl2-unwind-protect (explanation body after-error after-success)
  `(mv-let (%%error %%value state)
     ,body
     (let ((state (if %%error ,after-error ,after-success)))
       (mv %%error %%value state))))

; The state itself

(defun create-state () (%%live-state))
(defmacro with-local-state (form) `(with-local-stobj state ,form))

; In the logic a state is a list, but telling whether a long one is a state takes the prover's tables.
(defun %%statep (x)
  (or (%%live-statep x)
      (and (true-listp x) (<= 11 (len x)) (alistp (nth 2 x)) (assoc-equal 'current-package (nth 2 x))
           (%%lacking 'state-p "the prover, for a state that is only a list"))))
(defun state-p (state) t)
(defun state-p1 (x) (%%statep x))

(defun read-user-stobj-alist (name state) (%%global-stobj name))
(defun write-user-stobj-alist (name stobj state) (prog2$ (%%set-global-stobj name stobj) state))

(defun %%result-names (signature)
  (and signature
       (cons (or (car signature) (packn (list '%%result- (len signature))))
             (%%result-names (cdr signature)))))
(defmacro with-global-stobj (name signature &optional (body 'nil updatep))
  (let* ((names (and updatep (%%result-names signature)))
         (kept (remove-eq name (if (member-eq 'state names) names (append names '(state))))))
    `(%%with-stobj ,name (%%global-stobj ',name) ,names ,(if updatep body signature)
                   ,(and updatep
                         `(prog2$ (%%trusted (%%set-global-stobj ',name ,name)) (mv? ,@kept))))))

; Globals

(defun boundp-global1 (name x)
  (declare (xargs :guard (and (symbolp name) (%%statep x))))
  (if (%%live-statep x) (%%has-global name) (and (assoc-equal name (nth 2 x)) t)))
(defun boundp-global (name state) (%%has-global name))
(defun get-global (name state) (%%global name))
(defun put-global (name x state) (prog2$ (%%set-global name x) state))
(defun makunbound-global (name state) (prog2$ (%%remove-global name) state))

(defmacro f-boundp-global (name state) `(boundp-global ,name ,state))
(defmacro f-get-global (name state) `(get-global ,name ,state))
(defmacro f-put-global (name form state) `(put-global ,name ,form ,state))
(defmacro @ (name) `(get-global ',name state))
(defmacro assign (name form)
  `(let ((state (put-global ',name ,form state))) (mv nil (get-global ',name state) state)))

; For each global, a list of its value, or nil if it has none.
(defun %%saved-globals (names)
  (and names
       (cons (and (%%has-global (car names)) (list (%%global (car names))))
             (%%saved-globals (cdr names)))))
(defun %%restore-global (name saved state)
  (prog2$ (if saved (%%set-global name (car saved)) (%%remove-global name)) state))

; A binding is (name form) or (name form setter).  These globals have a setter that checks the value.
(defun %%setter (binding)
  (or (caddr binding)
      (and (eq (car binding) 'current-package) 'set-current-package-state)
      (and (member-eq (car binding) '(fmt-hard-right-margin fmt-soft-right-margin ppr-flat-right-margin
                                      print-base print-case print-length print-level))
           (packn (list 'set- (car binding))))))
(defun %%assignments (bindings)
  (loop$ for binding in bindings
         collect (if (%%setter binding)
                     `(,(%%setter binding) ,(cadr binding) state)
                   `(put-global ',(car binding) ,(cadr binding) state))))
(defun %%restorations (bindings)
  (loop$ for binding in bindings as place from 0 to (len bindings)
         collect (if (caddr binding)
                     `(,(caddr binding) (car (nth ,place %%saved)) state)
                   `(%%restore-global ',(car binding) (nth ,place %%saved) state))))
(defmacro state-global-let* (bindings body)
  (declare (xargs :guard (alistp bindings)))
  `(let ((%%saved (%%saved-globals ',(strip-cars bindings))))
     (mv-let (%%error %%value state)
       ,(%%in-turn (append (%%assignments bindings) (list body)))
       ,(%%in-turn (append (%%restorations bindings) '((mv %%error %%value state)))))))

(defun current-package (state) (%%global 'current-package))
(defun set-current-package (name state)
  (if (%%packagep name)
      (prog2$ (%%set-global 'current-package name) (mv nil name state))
    (er soft 'set-current-package "~x0 is not the name of a package." name)))
(defun set-current-package-state (name state)
  (prog2$ (if (%%packagep name)
              (%%set-global 'current-package name)
            (er hard? 'set-current-package "~x0 is not the name of a package." name))
          state))
(defun cbd-fn (state) (%%global 'connected-book-directory))
(defmacro cbd () '(cbd-fn state))

; The world outside

(defun getenv$ (name state)
  (declare (xargs :guard (stringp name)))
  (mv nil (%%variable name) state))
(defun setenv$ (name text)
  (declare (xargs :guard (and (stringp name) (stringp text))))
  (%%set-variable name text))
(defun random$ (limit state) (mv (%%random limit) state))
(defun read-acl2-oracle (state) (mv nil nil state))
(defun cpu-core-count (state) (mv 1 state))
(defun wormhole-p (state) (mv nil nil state))

(defun good-bye-fn (status) (%%exit (ifix status)))
(defmacro good-bye (&optional (status '0)) `(good-bye-fn ,status))
(defmacro exit (&optional (status '0)) `(good-bye-fn ,status))
(defmacro quit (&optional (status '0)) `(good-bye-fn ,status))
(defun abort! () (er hard? 'abort! "The code gave up."))

; Time

(defun read-run-time (state) (mv (%%elapsed) state))
(defun get-cpu-time (state) (mv (%%elapsed) state))
(defun get-real-time (state) (mv (%%elapsed) state))
(defun sleep (seconds) (%%sleep seconds))

(defun %%month-lengths (year)
  (let ((leapp (equal (mod year (if (equal (mod year 100) 0) 400 4)) 0)))
    (list 31 (if leapp 29 28) 31 30 31 30 31 31 30 31 30 31)))

; The date that is DAYS after the first of a month, as YYYMMDD with the year counted from 1900.
(defun %%calendar (days year month)
  (let ((length (nth (1- month) (%%month-lengths year))))
    (cond ((< days length) (+ (* 10000 (- year 1900)) (* 100 month) days 1))
          ((< month 12) (%%calendar (- days length) year (1+ month)))
          (t (%%calendar (- days length) (1+ year) 1)))))

(defun read-idate (state)
  (let ((now (floor (%%date) 1)))
    (mv (+ (* 1000000 (%%calendar (floor now 86400) 1970 1))
           (* 10000 (mod (floor now 3600) 24))
           (* 100 (mod (floor now 60) 60))
           (mod now 60))
        state)))

; The seconds since this was last called.
(defun %%lap ()
  (let ((before (rfix (%%global 'main-timer)))
        (now (%%elapsed)))
    (prog2$ (%%set-global 'main-timer now) (- now before))))
(defun main-timer (state) (mv (%%lap) state))

; A timer is a stack of times.
(defun %%timer (name) (cdr (assoc-equal name (%%global 'timer-alist))))
(defun %%set-timer (name times state)
  (prog2$ (%%set-global 'timer-alist (put-assoc-equal name times (%%global 'timer-alist))) state))
(defun %%add-to-timer (name seconds times state)
  (%%set-timer name (cons (+ seconds (car times)) (cdr times)) state))

(defun get-timer (name state) (%%timer name))
(defun set-timer (name times state) (%%set-timer name times state))
(defun push-timer (name seconds state) (%%set-timer name (cons seconds (%%timer name)) state))
(defun pop-timer (name addp state)
  (let ((times (%%timer name)))
    (if addp (%%add-to-timer name (car times) (cdr times) state) (%%set-timer name (cdr times) state))))
(defun add-timers (name other state) (%%add-to-timer name (car (%%timer other)) (%%timer name) state))
(defun increment-timer (name state) (%%add-to-timer name (%%lap) (%%timer name) state))

; What can be mentioned, but not run

(defun w (state) (%%lacking 'w "the prover's world, which only ACL2 has"))

(defun %%other-program (name) (%%lacking name "another program, and none may be started"))
(defun sys-call (command arguments) (%%other-program 'sys-call))
(defun sys-call+ (command arguments state) (mv (%%other-program 'sys-call+) nil state))
(defun sys-call* (command arguments state) (mv (%%other-program 'sys-call*) nil state))
(defun sys-call-status (state) (mv (%%other-program 'sys-call-status) state))
