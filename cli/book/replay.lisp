; Runs the forms of a book that has no certificate, so that they mean what they would with one.
;
; Certifying a book expands each make-event while the local events are in force, and including it
; then skips those.  So where a book has both, this runs it with its local events, undoes that, and
; runs the expansions without them.  Local events can take long, so no other book has them run.

(in-package "ACL2")

(include-book "tests")

(program)

(set-state-ok t)

(defun a2rs-run (form state)
  (er-let* ((result (trans-eval-no-warning form 'export state t)))
    (if (and (equal (car result) *error-triple-sig*)
             (or (cadr result)
                 ; How a nested ld reports an error.
                 (and (consp (caddr result)) (eq (car (caddr result)) :stop-ld))))
        (mv t nil state)
      (value nil))))

; Runs FORM as a command, which can be undone.  Local events are skipped if SKIP-PROOFSP is include-book.
(defun a2rs-ld (form skip-proofsp state)
  (a2rs-run `(ld '(,form) :ld-skip-proofsp ',skip-proofsp :ld-prompt nil :ld-verbose nil
                 :ld-error-action :return!)
            state))

; What a form may come to

; Macros whose last argument is an event.
(defconst *a2rs-wrappers*
  '(skip-proofs with-output with-output! with-prover-step-limit with-prover-time-limit
    with-guard-checking-event with-current-package record-expansion))

(defun a2rs-head (form)
  (and (consp form) (true-listp form) (symbolp (car form)) (car form)))

; FORM without its macros and wrappers, as far as they can be taken off.
(defun a2rs-unwrap (form wrld)
  (let ((head (a2rs-head form)))
    (cond ((member-eq head *a2rs-wrappers*) (a2rs-unwrap (car (last form)) wrld))
          ((or (member-eq head '(local make-event with-cbd))
               (member-eq head (primitive-event-macros))
               (not (getpropc head 'macro-body nil wrld)))
           form)
          (t (mv-let (erp expansion)
               (macroexpand1-cmp form 'export wrld (default-state-vars nil))
               (if erp form (a2rs-unwrap expansion wrld)))))))

; Whether one of FORMS includes a book, other than locally.
(defun a2rs-includesp (forms wrld)
  (and (consp forms)
       (or (let ((form (a2rs-unwrap (car forms) wrld)))
             (case (a2rs-head form)
               (include-book t)
               (progn (a2rs-includesp (cdr form) wrld))))
           (a2rs-includesp (cdr forms) wrld))))

(defun a2rs-stronger-kind (left right)
  (if (eq left :make-event) left (or right left)))

(mutual-recursion
 ; :Make-event if FORM may come to one, else :local if it may come to a local event, else nil.
 ; UNKNOWN is the answer where that cannot be told.
 (defun a2rs-kind (form unknown wrld)
   (let* ((form (a2rs-unwrap form wrld))
          (head (a2rs-head form)))
     (cond ((not head) nil)
           ((eq head 'make-event) :make-event)
           ((eq head 'local) :local)
           ((eq head 'progn) (a2rs-kinds (cdr form) nil wrld))
           ; Its local events end with it.
           ((eq head 'encapsulate) (and (eq (a2rs-kinds (cddr form) nil wrld) :make-event) :make-event))
           ((eq head 'with-cbd) (a2rs-kind (car (last form)) unknown wrld))
           ((or (member-eq head (primitive-event-macros)) (function-symbolp head wrld)) nil)
           (t unknown))))

 ; One of FORMS may define a macro that a later one uses.
 (defun a2rs-kinds (forms kind wrld)
   (if (or (endp forms) (eq kind :make-event))
       kind
     (a2rs-kinds (cdr forms) (a2rs-stronger-kind kind (a2rs-kind (car forms) :make-event wrld)) wrld))))

; Steps

; A form, with all that is needed to run it again.
(defrec a2rs-step (form kind directory package) t)

(defun a2rs-go-to (directory package state)
  (er-progn (set-cbd-fn directory state) (in-package-fn package state)))

; The loader takes the books that this one includes, since they too may have no certificate.
(defun a2rs-with-our-loader (form)
  (if (and (consp form) (eq (car form) 'include-book)) `(a2rs-include ',form state) form))

(defun a2rs-run-without-locals (form state)
  ; Ld would undo these as it ends.
  (if (and (consp form)
           (member-eq (car form)
                      '(in-package set-cbd redef redef! set-ld-redefinition-action set-ld-skip-proofsp)))
      (a2rs-run form state)
    (a2rs-ld (a2rs-with-our-loader form) 'include-book state)))

; A command keeps its expansion, but only if it has changed the world.  The table sees to that.
(defun a2rs-run-make-event (form skip-proofsp state)
  (er-progn (a2rs-ld `(progn ,form (table a2rs-commands :last ,(max-absolute-command-number (w state))))
                     skip-proofsp state)
            (let ((expansion (access-command-tuple-last-make-event-expansion
                              (cddar (scan-to-command (w state))))))
              (value (if expansion (cadr expansion) form)))))

; The value is what to run in the place of FORM once the local events are gone.
(defun a2rs-run-with-locals (form kind state)
  (cond ((eq kind :make-event)
         (mv-let (erp expansion state)
           (a2rs-run-make-event form t state)
           ; It may expect a proof to fail.
           (if erp (a2rs-run-make-event form nil state) (value expansion))))
        ((eq (car form) 'local)
         (er-progn (a2rs-ld (a2rs-with-our-loader (cadr form)) t state) (value form)))
        (t (er-progn (a2rs-ld form t state) (value form)))))

; The value is STEP with its expansion.  A form may fail with its local events only for lack of a book
; that proofs need.  Then it is run as include-book would.
(defun a2rs-expand-step (step state)
  (let ((form (access a2rs-step step :form))
        (kind (access a2rs-step step :kind)))
    (if kind
        (mv-let (erp expansion state)
          (a2rs-run-with-locals form kind state)
          (if erp
              (pprogn (a2rs-announce "lacks-locals" state)
                      (er-progn (a2rs-run-without-locals form state) (value step)))
            (value (change a2rs-step step :form expansion))))
      (er-progn (a2rs-run-without-locals form state) (value step)))))

; Runs STEPS, which are in reverse order.  MODE is :with-locals or :without-locals.  It goes by
; halves, to keep the recursion shallow.
(defun a2rs-replay (steps mode state)
  (cond ((endp steps) (value nil))
        ((cdr steps)
         (let ((half (floor (length steps) 2)))
           (er-progn (a2rs-replay (nthcdr half steps) mode state)
                     (a2rs-replay (take half steps) mode state))))
        (t (let ((step (car steps)))
             (er-progn (a2rs-go-to (access a2rs-step step :directory) (access a2rs-step step :package) state)
                       (if (eq mode :with-locals)
                           (a2rs-expand-step step state)
                         (a2rs-run-without-locals (access a2rs-step step :form) state)))))))

; A run of a book

; FINAL are the steps before the first that may have a local event or a make-event.  MARK is the
; number of the last command before that one, and RECENT are the steps since.  Both lists are reversed.
(defrec a2rs-pass (mode final mark recent) t)

(defconst *a2rs-new-pass* (make a2rs-pass :mode :without-locals))

; Undoes the recent steps of PASS, and runs them again in MODE.
(defun a2rs-redo (pass mode state)
  (let ((mark (access a2rs-pass pass :mark))
        (directory (cbd))
        (package (current-package state)))
    (er-progn (if (< mark (max-absolute-command-number (w state)))
                  (a2rs-run `(ubu! ,(absolute-to-relative-command-number mark (w state))) state)
                (value nil))
              (a2rs-replay (access a2rs-pass pass :recent) mode state)
              (a2rs-go-to directory package state)
              (value (change a2rs-pass pass :mode mode)))))

(defun a2rs-add-step (step pass)
  (if (access a2rs-pass pass :mark)
      (change a2rs-pass pass :recent (cons step (access a2rs-pass pass :recent)))
    (change a2rs-pass pass :final (cons step (access a2rs-pass pass :final)))))

; Runs the next form of a book.  The value is PASS with it.
(defun a2rs-take-form (form pass state)
  (let* ((kind (a2rs-kind form nil (w state)))
         (step (make a2rs-step :form form :kind kind :directory (cbd) :package (current-package state)))
         (pass (if (and kind (not (access a2rs-pass pass :mark)))
                   (change a2rs-pass pass :mark (max-absolute-command-number (w state)))
                 pass)))
    (er-let* ((pass (if (and (eq kind :make-event) (eq (access a2rs-pass pass :mode) :without-locals))
                        (a2rs-redo pass :with-locals state)
                      (value pass)))
              (step (if (eq (access a2rs-pass pass :mode) :with-locals)
                        (a2rs-expand-step step state)
                      (er-progn (a2rs-run-without-locals form state) (value step)))))
      (value (a2rs-add-step step pass)))))

; A book's own directory for a keyword hides that of the book that includes it.
(defun a2rs-rebinding (form state)
  (if (and (true-listp form)
           (member-eq (car form) '(add-include-book-dir add-include-book-dir!))
           (assoc-equal (cadr form)
                        (cdr (assoc-eq :include-book-dir-alist (table-alist 'acl2-defaults-table (w state))))))
      `(er-progn (delete-include-book-dir ,(cadr form)) ,form)
    form))

; Takes FORMS, which are events.  One that includes books is taken apart, so that the loader sees those.
(defun a2rs-take-events (forms pass state)
  (if (endp forms)
      (value pass)
    (let ((event (a2rs-unwrap (car forms) (w state))))
      (er-let* ((pass (cond ((not (a2rs-includesp (list event) (w state)))
                             (a2rs-take-form (a2rs-rebinding (car forms) state) pass state))
                            ((eq (car event) 'progn) (a2rs-take-events (cdr event) pass state))
                            (t (a2rs-take-form event pass state)))))
        (a2rs-take-events (cdr forms) pass state)))))

; Takes away the local events, if they were run.  The value is all the steps, for a2rs-replay.
(defun a2rs-finish-pass (pass state)
  (er-progn (if (eq (access a2rs-pass pass :mode) :with-locals)
                (a2rs-redo pass :without-locals state)
              (value nil))
            (value (append (access a2rs-pass pass :recent) (access a2rs-pass pass :final)))))
