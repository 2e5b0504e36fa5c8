; Which functions can be exported, judged one at a time.

(in-package "ACL2")

(include-book "built-ins")
(include-book "spelling")
(include-book "stobjs")

(program)

; Functions with raw Lisp code whose definition in the logic gives the same values.
(defconst *a2rs-same-as-logic*
  '(; Natives here unless ACL2 is newer than the runtime.
    char-equal string-downcase string-equal string-upcase
    ; The raw code is only faster.
    check-print-base may-need-slashes-fn search-fn times-mod-m31 do$ number-subtrees
    fix-stobj-array-type
    ; Given a body of our own below.
    break$
    ; The raw code keeps an index or a cache.
    flush-compress maybe-flush-and-compress1 check-sum-obj fchecksum-atom fchecksum-obj2
    extend-world fgetprop getprops has-propsp plist-worldp plist-worldp-with-formals
    retract-world sgetprop
    ; Housekeeping of the Lisp's memory.
    clear-memoize-statistics clear-memoize-table clear-memoize-tables gc$-fn hons-clear
    hons-clear! hons-resize-fn hons-wash hons-wash! never-memoize-fn set-bad-lisp-consp-memoize
    ; Statistics and wormholes, which the exported definition does not print or enter.
    fast-alist-summary hons-summary memoize-summary time-tracker-fn wormhole-eval wormhole1))

(defconst *a2rs-runtime-version* "8.5")

(defun a2rs-acl2-version (state)
  (declare (xargs :stobjs state))
  (let ((banner (f-get-global 'acl2-version state)))
    (subseq banner (1+ (search " " banner :from-end t)) nil)))

; After 8.5 these take every character, and what they make of the upper half is up to the Lisp.
; So the export has the answers of the running ACL2.
(defconst *a2rs-case-functions* '(char-upcase char-downcase alpha-char-p upper-case-p lower-case-p))

(defun a2rs-case-answers (fn code answers)
  (if (< code 0)
      answers
    (let ((c (code-char code)))
      (a2rs-case-answers fn (1- code)
                         (case fn
                           (char-upcase (cons (char-upcase c) answers))
                           (char-downcase (cons (char-downcase c) answers))
                           (alpha-char-p (if (alpha-char-p c) (cons c answers) answers))
                           (upper-case-p (if (upper-case-p c) (cons c answers) answers))
                           (otherwise (if (lower-case-p c) (cons c answers) answers)))))))

(defun a2rs-case-body (fn x)
  (let ((answers (kwote (coerce (with-guard-checking :none (a2rs-case-answers fn 255 nil)) 'string))))
    (if (member-eq fn '(char-upcase char-downcase))
        `(char ,answers (char-code ,x))
      `(if (position-equal ,x ,answers) 't 'nil))))

; A table from function to :built-in, :raw or :case.  The first entry for a function stands.
(defun a2rs-special-functions (state)
  (declare (xargs :stobjs state))
  (let* ((table (and (not (equal (a2rs-acl2-version state) *a2rs-runtime-version*))
                     (a2rs-put-all *a2rs-same-as-logic* nil
                                   (a2rs-put-all *a2rs-case-functions* :case nil))))
         (table (a2rs-put-all (cons '%%live-stobjp *acl2-rust-built-ins*) :built-in table))
         (table (a2rs-put-all *a2rs-same-as-logic* nil table))
         (table (a2rs-put-all (f-get-global 'logic-fns-with-raw-code state) :raw table)))
    (a2rs-put-all (f-get-global 'program-fns-with-raw-code state) :raw table)))

(defun a2rs-attachment (fn wrld)
  (cdr (attachment-pair fn wrld)))

(defun a2rs-executablep (fn wrld)
  (or (a2rs-attachment fn wrld)
      (getpropc fn 'stobj-function nil wrld)
      (not (or (getpropc fn 'constrainedp nil wrld)
               (getpropc fn 'non-executablep nil wrld)))))

; ACL2 keeps only the source of its own program-mode functions, so those are translated again.
; Nil if there is no body to be had.
(defun a2rs-body (fn wrld)
  (or (and (a2rs-attachment fn wrld) (cons (a2rs-attachment fn wrld) (formals fn wrld)))
      (a2rs-abstract-body fn wrld)
      (and (eq fn 'break$) '(hard-error 'break$ '"The code asked for the debugger." 'nil))
      (getpropc fn 'unnormalized-body nil wrld)
      (let ((source (and (programp fn wrld) (cltl-def-from-name fn wrld))))
        (and source
             (mv-let (erp body)
               (translate-cmp (car (last source)) (getpropc fn 'stobjs-out '(nil) wrld) nil t
                              fn wrld (default-state-vars nil))
               (and (not erp) body))))))

(defun a2rs-stobj-objection (fn wrld)
  (cond ((eq fn 'create-state) "creates a local state")
        ((member-eq 'state (a2rs-stobjs fn wrld)) "takes or returns state")
        ((member-eq :df (a2rs-stobjs fn wrld)) "takes or returns a float (:df)")
        (t nil)))

(defun a2rs-mentionsp (symbols tree)
  (if (atom tree)
      (member-eq tree symbols)
    (or (a2rs-mentionsp symbols (car tree)) (a2rs-mentionsp symbols (cdr tree)))))

; These take no state argument, but use the live state behind the scenes.
(defun a2rs-evaluatorp (fn wrld)
  (and (getpropc fn 'predefined nil wrld)
       (programp fn wrld)
       (a2rs-mentionsp '(ev-w ev-fncall-w) (cltl-def-from-name fn wrld))))

; Why FN, which is not built in, cannot be exported whatever it calls; or nil.
(defun a2rs-objection (fn special wrld)
  (cond ((a2rs-stobj-objection fn wrld))
        ((a2rs-evaluatorp fn wrld) "runs ACL2's own evaluator, which needs state")
        ((eq (a2rs-get fn special) :raw) "runs raw Lisp code that may differ from its definition")
        ((and (a2rs-executablep fn wrld) (not (a2rs-body fn wrld)))
         "is not built in and has no definition that a book may use")
        (t nil)))
