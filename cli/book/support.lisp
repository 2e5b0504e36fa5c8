; Which functions can be exported, judged one at a time.

(in-package "ACL2")

(include-book "built-ins")
(include-book "fingerprints")
(include-book "spelling")
(include-book "stobjs")

(program)

; ACL2's functions with raw Lisp code whose definition in the logic is known to give the same values.
(defconst *a2rs-same-as-logic*
  '(; Built in, unless this Lisp has other letters than the runtime.
    char-equal string-downcase string-equal string-upcase
    ; The raw code is only faster.
    check-print-base may-need-slashes-fn search-fn times-mod-m31 do$ number-subtrees
    fix-stobj-array-type fix-stobj-hash-table-type fix-stobj-table-type apply$-lambda
    prin1-with-slashes
    ; Given a body of our own below.
    break$
    ; The raw code keeps an index or a cache.
    flush-compress maybe-flush-and-compress1 check-sum-obj fchecksum-atom fchecksum-obj2
    extend-world fgetprop getprops has-propsp plist-worldp plist-worldp-with-formals
    retract-world sgetprop ilks-plist-worldp
    ; Housekeeping of the Lisp's memory.
    clear-memoize-statistics clear-memoize-table clear-memoize-tables gc$-fn hons-clear
    hons-clear! hons-resize-fn hons-wash hons-wash! never-memoize-fn set-bad-lisp-consp-memoize
    ; Statistics and wormholes, which the exported definition does not print or enter.
    fast-alist-summary hons-summary memoize-summary time-tracker-fn wormhole-eval wormhole1))

(defconst *a2rs-printers*
  '(fmt-to-comment-window fmt-to-comment-window! fmt-to-comment-window+ fmt-to-comment-window!+))

; All that print objects, and so heed ACL2's tables for printing.
(defconst *a2rs-formatters*
  (append '(fmt1 ppr error1 error1-safe error-fms warning1 observation1 fmt1-to-string-fn
            fmt1!-to-string-fn fmt-to-string-fn fmt!-to-string-fn fms-to-string-fn fms!-to-string-fn)
          *a2rs-printers*))

(defun a2rs-acl2-version (state)
  (declare (xargs :stobjs state))
  (let ((banner (f-get-global 'acl2-version state)))
    (subseq banner (1+ (search " " banner :from-end t)) nil)))

(defun a2rs-leading-number (characters number)
  (let ((digit (and (consp characters) (digit-char-p (car characters)))))
    (if digit (a2rs-leading-number (cdr characters) (+ (* 10 number) digit)) number)))

; A number that is greater for a later version.
(defun a2rs-rank (version)
  (let ((characters (coerce version 'list)))
    (+ (* 1000 (a2rs-leading-number characters 0))
       (a2rs-leading-number (cdr (member #\. characters)) 0))))

; The place among VERSIONS of the one that the runtime takes VERSION for.
(defun a2rs-column (version versions)
  (if (and (cdr versions) (<= (a2rs-rank (cadr versions)) (a2rs-rank version)))
      (1+ (a2rs-column version (cdr versions)))
    0))

(a2rs-defloop a2rs-put-fingerprints (rows column table)
  :until (endp rows)
  :step (a2rs-put-fingerprints
         (cdr rows) column
         (let ((fingerprint (nth column (cdar rows))))
           (if fingerprint (hons-acons (list (caar rows)) fingerprint table) table)))
  :result table)

; A table from a function to :raw, if it has raw Lisp code that may differ from its definition,
; and from (NAME) to the fingerprint of what the runtime has for a function or a package.
(defun a2rs-special-functions (state)
  (declare (xargs :stobjs state))
  (a2rs-put-fingerprints (append *acl2-rust-built-ins* *acl2-rust-stand-ins*)
                         (a2rs-column (a2rs-acl2-version state) *acl2-rust-versions*)
                         (a2rs-put-all (append (f-get-global 'logic-fns-with-raw-code state)
                                               (f-get-global 'program-fns-with-raw-code state))
                                       :raw nil)))

; Whether the definition of NAME is one that ours has been compared with.
(defun a2rs-comparedp (name special wrld)
  (let ((expected (a2rs-get (list name) special)))
    (and expected
         (eql expected (if (assoc-equal name *acl2-rust-stand-ins*)
                           (a2rs-source-fingerprint name wrld)
                         (a2rs-fingerprint-of name wrld))))))

; The formals of read-file-into-string2 depend on the version, so it is written out with a body of ours.
(defun a2rs-built-inp (name special wrld)
  (or (member-equal name '(%%live-stobjp %%read-file))
      (and (not (equal name 'read-file-into-string2)) (a2rs-comparedp name special wrld))))

(defun a2rs-rawp (fn special wrld)
  (and (eq (a2rs-get fn special) :raw)
       (not (and (getpropc fn 'predefined nil wrld)
                 (or (member-eq fn *a2rs-same-as-logic*)
                     (a2rs-asks-the-lisp fn wrld)
                     (a2rs-comparedp fn special wrld))))))

; A body that looks up what this Lisp answers, or nil if an answer is not a character of ACL2.
(defun a2rs-case-body (fn x)
  (let ((answers (a2rs-case-answers fn 255 nil)))
    (and (subsetp answers (list* t nil (from-to-by 0 255 1)))
         `(if (characterp ,x)
              ,(if (natp (car answers))
                   `(code-char (nth (char-code ,x) ',answers))
                 `(nth (char-code ,x) ',answers))
            (throw-nonexec-error ',fn (cons ,x 'nil))))))

(defun a2rs-attachment (fn wrld)
  (cdr (attachment-pair fn wrld)))

(defun a2rs-executablep (fn wrld)
  (or (a2rs-attachment fn wrld)
      (getpropc fn 'stobj-function nil wrld)
      (not (or (getpropc fn 'constrainedp nil wrld)
               (getpropc fn 'non-executablep nil wrld)))))

; ACL2 keeps only the source of its own program-mode functions, so those are translated again.
; Nil if there is no body to be had.
(defun a2rs-defined-body (fn wrld)
  (or (and (a2rs-attachment fn wrld) (cons (a2rs-attachment fn wrld) (formals fn wrld)))
      (a2rs-abstract-body fn wrld)
      (and (eq fn 'break$) '(hard-error 'break$ '"The code asked for the debugger." 'nil))
      (and (eq fn 'read-file-into-string2) (cons '%%read-file (take 3 (formals fn wrld))))
      (getpropc fn 'unnormalized-body nil wrld)
      (let ((source (and (programp fn wrld) (cltl-def-from-name fn wrld))))
        (and source
             (mv-let (erp body)
               (translate-cmp (car (last source)) (getpropc fn 'stobjs-out '(nil) wrld) nil t
                              fn wrld (default-state-vars nil :temp-touchable-vars t :temp-touchable-fns t))
               (and (not erp) body))))))

(defun a2rs-body (fn wrld)
  (if (a2rs-asks-the-lisp fn wrld)
      (a2rs-case-body fn (car (formals fn wrld)))
    (a2rs-defined-body fn wrld)))

(defun a2rs-mentionsp (symbols tree)
  (if (atom tree)
      (member-eq tree symbols)
    (or (a2rs-mentionsp symbols (car tree)) (a2rs-mentionsp symbols (cdr tree)))))

; These take no state argument, but use the live state behind the scenes.
(defun a2rs-evaluatorp (fn wrld)
  (and (getpropc fn 'predefined nil wrld)
       (programp fn wrld)
       (a2rs-mentionsp '(ev-w ev-fncall-w) (cltl-def-from-name fn wrld))))

; Whether the definition of FN, which has raw Lisp code, leaves out what it is called for.
(defun a2rs-acts-outside-the-logicp (fn wrld)
  (and (getpropc fn 'predefined nil wrld)
       (or (member-eq 'state (a2rs-stobjs fn wrld))
           (member-eq fn *a2rs-opaque-functions*)
           (assoc-eq fn *acl2-rust-stand-ins*))))

; Why FN, which is not built in, has no code that could be exported; or nil.  Such a function is
; written without a body, so that a Rust function can be attached to it.
(defun a2rs-lack (fn special wrld)
  (let ((rawp (a2rs-rawp fn special wrld))
        (systemp (getpropc fn 'predefined nil wrld)))
    (cond ((a2rs-evaluatorp fn wrld) "runs ACL2's evaluator, a part of the prover")
          ((and rawp systemp (programp fn wrld)) "is raw Lisp, and a part of the prover")
          ((and rawp (programp fn wrld)) "is raw Lisp in program mode, which has no logical definition")
          ((and rawp (a2rs-acts-outside-the-logicp fn wrld))
           (if (or (assoc-eq fn *acl2-rust-stand-ins*) (assoc-eq fn *acl2-rust-built-ins*))
               "is raw Lisp, and is not defined as in any ACL2 that it was compared with"
             "is raw Lisp on state, and a part of the prover"))
          ((and (a2rs-executablep fn wrld) (not (a2rs-concrete-owner fn wrld))
                (not (a2rs-asks-the-lisp fn wrld)) (not (a2rs-body fn wrld)))
           "has no definition that a book may use, and is a part of the prover")
          (t nil))))

; Why FN, which is not built in, cannot be in an export at all; or nil.
(defun a2rs-objection (fn wrld)
  (cond ((let ((owner (a2rs-concrete-owner fn wrld)))
           (and owner (not (a2rs-mentionsp (list fn) (a2rs-stobj-form owner wrld)))))
         "is a kind of function on a stobj that the exporter does not know")
        ((and (a2rs-asks-the-lisp fn wrld) (not (a2rs-body fn wrld)))
         "gives a character that ACL2 does not have, in this Lisp")
        (t nil)))
