; The first part of the checker, which compares terms and makes formulas of them.

(program)

(set-state-ok t)

; What ACL2 runs for a function

(defun a2rp-function (name wrld)
  (if (function-symbolp name wrld) name (deref-macro-name name (macro-aliases wrld))))

(defun a2rp-translation (form outputs wrld)
  (mv-let (erp term)
    (translate-cmp form outputs nil t 'a2rp wrld
                   (default-state-vars nil :temp-touchable-vars t :temp-touchable-fns t))
    (and (not erp) term)))

(defun a2rp-abstract-body (fn wrld)
  (let* ((stobj (getpropc fn 'stobj-function nil wrld))
         (info (getpropc stobj 'absstobj-info nil wrld))
         (tuple (and info (assoc-eq fn (access absstobj-info info :absstobj-tuples))))
         (formals (formals fn wrld)))
    (cond ((not tuple) nil)
          ((eq fn (get-stobj-recognizer stobj wrld))
           `(if (%%live-stobjp ,@formals) 't ,(a2rp-translation (cons (cadr tuple) formals) t wrld)))
          (t (a2rp-translation (cons (caddr tuple) formals) t wrld)))))

(defun a2rp-body (name wrld)
  (let* ((fn (a2rp-function name wrld))
         (formals (formals fn wrld))
         (options (cdr (assoc-eq fn (table-alist 'memoize-table wrld))))
         (body (or (getpropc fn 'unnormalized-body nil wrld)
                   (and (programp fn wrld)
                        (a2rp-translation (car (last (cltl-def-from-name fn wrld)))
                                          (getpropc fn 'stobjs-out '(nil) wrld) wrld)))))
    (cond ((not (eq fn name)) (cons fn formals))
          ((attachment-pair fn wrld) (cons (cdr (attachment-pair fn wrld)) formals))
          ((a2rp-abstract-body fn wrld))
          ; The logic does not say what these two do.
          ((eq fn 'break$) '(hard-error 'break$ '"The code asked for the debugger." 'nil))
          ((eq fn 'read-file-into-string2) (cons '%%read-file (take 3 formals)))
          ((cdr (assoc-eq :invoke options))
           `(return-last '%%compiled (,(cdr (assoc-eq :invoke options)) ,@formals) ,body))
          (t body))))

; Terms that must be the same

; Two keys of return-last only say how to run their last argument.
(defun a2rp-only-says-how-to-runp (term)
  (and (eq (car term) 'return-last)
       (member-equal (cadr term) '('%%right-first '%%protect))
       (equal (caddr term) *nil*)))

(defun a2rp-same (ours theirs)
  (cond ((equal ours theirs) t)
        ((atom ours) nil)
        ((a2rp-only-says-how-to-runp ours) (a2rp-same (cadddr ours) theirs))
        (t (and (consp theirs)
                (not (eq (car ours) 'quote))
                (a2rp-same (car ours) (car theirs))
                (a2rp-same (cdr ours) (cdr theirs))))))

; Terms that must have the same value

(defun a2rp-let (variables values body)
  (if variables
      `(let ,(pairlis$ variables (pairlis$ values nil)) (declare (ignorable ,@variables)) ,body)
    body))

(defun a2rp-components (count variable)
  (and (posp count) `(,@(a2rp-components (1- count) variable) (mv-nth ',(1- count) ,variable))))

(defun a2rp-list (terms)
  (if terms `(cons ,(car terms) ,(a2rp-list (cdr terms))) *nil*))

; The formals and the body that the optimiser starts from.  They are our own for a function with a
; loop$ and for the function that a loop has become, which another claim relates to ACL2's.
(defun a2rp-definition (name wrld)
  (let* ((fn (a2rp-function name wrld))
         (count (len (getpropc fn 'stobjs-out '(nil) wrld)))
         (ours (cdr (assoc-eq name (table-alist 'a2rp-with-loops wrld)))))
    ; A loop gives several values as a list, which its caller takes apart.
    (cond ((and ours (< 1 count))
           `(,(car ours) ((lambda (all) ,(a2rp-list (a2rp-components count 'all))) ,(cadr ours))))
          (ours)
          ((and (function-symbolp fn wrld) (a2rp-body name wrld))
           (list (formals fn wrld) (a2rp-body name wrld)))
          (t nil))))

; The logic says that these are nil.  A translation must still get their arguments right.
(defconst *a2rp-effects*
  '(hard-error illegal fmt-to-comment-window fmt-to-comment-window! fmt-to-comment-window+
    fmt-to-comment-window!+))

; A call that the prover knows nothing about.
(defun a2rp-opaque (fn arguments)
  `(a2rp-call ',fn (list ,@arguments)))

(mutual-recursion
 ; A formula for the value of TERM.  MODE is :logic, :exec for what raw Lisp runs, or :value for
 ; that without its side effects.  The functions OPENED are replaced by their bodies.
 (defun a2rp-view (term mode opened wrld)
   (let ((fn (and (consp term) (car term))))
     (cond
      ((member-eq fn '(nil quote)) term)
      ((consp fn)
       (a2rp-let (cadr fn) (a2rp-views (cdr term) mode opened wrld) (a2rp-view (caddr fn) mode opened wrld)))
      ((and (eq fn 'if) (equal (cadr term) (caddr term)))
       `(or ,(a2rp-view (cadr term) mode opened wrld) ,(a2rp-view (cadddr term) mode opened wrld)))
      ((eq fn 'return-last) (a2rp-view-sequence (cadr term) (caddr term) (cadddr term) mode opened wrld))
      ((member-eq fn '(the-check hide mv-list)) (a2rp-view (car (last term)) mode opened wrld))
      ((eq fn 'check-dcl-guardian) *t*)
      ((eq fn '%%unrolled) (a2rp-view (cadr term) mode (cons (caadr term) opened) wrld))
      (t (a2rp-view-call fn (a2rp-views (cdr term) mode opened wrld) mode mode opened wrld)))))

 (defun a2rp-view-sequence (key first last mode opened wrld)
   (cond ((member-equal key '('mbe1-raw '%%compiled))
          (a2rp-view (if (eq mode :logic) last first) mode opened wrld))
         ((and (equal key ''ec-call1-raw) (eq mode :value) (fn-symb last) (symbolp (car last)))
          (a2rp-view-call (car last) (a2rp-views (cdr last) mode opened wrld) mode :logic opened wrld))
         ((and (equal key ''progn) (not (eq mode :value))
               (intersectp-eq *a2rp-effects* (all-fnnames first)))
          (a2rp-opaque 'progn (a2rp-views (list first last) mode opened wrld)))
         (t (a2rp-view last mode opened wrld))))

 (defun a2rp-view-call (fn arguments mode body-mode opened wrld)
   (let* ((helper (cdr (assoc-eq fn (table-alist 'a2rp-helpers wrld))))
          (inlined (and (member-eq fn opened) (a2rp-definition fn wrld)))
          (real (a2rp-function fn wrld))
          (knownp (function-symbolp real wrld))
          (count (len (getpropc real 'stobjs-out '(nil) wrld)))
          (call (if (and knownp (logicp real wrld) (not (untouchable-fn-p real wrld nil))
                         (or (eq mode :value) (not (member-eq fn *a2rp-effects*))))
                    (cons real arguments)
                  (a2rp-opaque real arguments))))
     (cond (helper (a2rp-let (car helper) arguments (a2rp-view (cadr helper) body-mode opened wrld)))
           (inlined
            (a2rp-let (car inlined) arguments
                      (a2rp-view (cadr inlined) body-mode (remove-eq fn opened) wrld)))
           ; Raw Lisp returns several values, and not a list.
           ((and (eq mode :value) (< 1 count)) `(let ((all ,call)) (list ,@(a2rp-components count 'all))))
           (t call))))

 (defun a2rp-views (terms mode opened wrld)
   (and terms
        (cons (a2rp-view (car terms) mode opened wrld) (a2rp-views (cdr terms) mode opened wrld)))))

; A list of at most one formula, which says that the terms are related.
(defun a2rp-related (relation ours theirs mode wrld)
  (let ((ours (a2rp-view ours mode nil wrld))
        (theirs (a2rp-view theirs mode nil wrld)))
    (and (not (equal ours theirs)) `((,relation ,ours ,theirs)))))
