; Which functions can be exported, judged one at a time.

(in-package "ACL2")

(include-book "built-ins")
(include-book "spelling")

(program)

; Functions with raw Lisp code whose definition in the logic gives the same values.
(defconst *a2rs-same-as-logic*
  '(; Numbers.
    /= = abs ash boole$ ceiling conjugate evenp expt floor integer-length logandc1 logandc2
    logbitp logcount lognand lognor lognot logorc1 logorc2 logtest max min minusp mod mod-expt
    nonnegative-integer-quotient oddp plusp rem round signum times-mod-m31 truncate zerop zip zp
    zpf
    ; Characters, strings and symbols.
    alpha-char-p alphorder char char-downcase char-equal char-upcase char< char<= char> char>=
    check-print-base keywordp lower-case-p may-need-slashes-fn standard-char-p string
    string-downcase string-equal string-upcase string< string<= string> string>= upper-case-p
    ; Lists and sequences.
    acons assoc-equal atom butlast cons-with-hint endp eq eql identity last len length listp
    member-equal not nth nthcdr null position-equal rassoc-equal remove-equal revappend reverse
    search-fn strip-cars strip-cdrs sublis subseq subsetp-equal subst substitute take
    ; Arrays and property lists: the raw code keeps an index beside the alist.
    aref1 aref2 array1p array2p aset1 aset2 compress1 compress2 flush-compress header
    maybe-flush-and-compress1
    extend-world fgetprop getprops has-propsp plist-worldp plist-worldp-with-formals
    retract-world sgetprop
    ; Unique conses and fast alists.
    fast-alist-clean fast-alist-clean! fast-alist-fork fast-alist-fork! fast-alist-free
    fast-alist-len hons hons-acons hons-acons! hons-copy hons-copy-persistent hons-equal
    hons-equal-lite hons-get make-fast-alist number-subtrees
    ; Checksums: the raw code adds a cache.
    check-sum-obj fchecksum-atom fchecksum-obj2
    ; Housekeeping of the Lisp's memory.
    clear-memoize-statistics clear-memoize-table clear-memoize-tables gc$-fn hons-clear
    hons-clear! hons-resize-fn hons-wash hons-wash! never-memoize-fn set-bad-lisp-consp-memoize
    ; Comments and statistics, which the exported definition does not print.
    fast-alist-summary fmt-to-comment-window fmt-to-comment-window! fmt-to-comment-window!+
    fmt-to-comment-window+ hons-summary memoize-summary time-tracker-fn))

; A table from function to :built-in or :raw.  The first entry for a function stands.
(defun a2rs-special-functions (state)
  (declare (xargs :stobjs state))
  (let* ((table (a2rs-put-all *acl2-rust-built-ins* :built-in nil))
         (table (a2rs-put-all *a2rs-same-as-logic* nil table))
         (table (a2rs-put-all (f-get-global 'logic-fns-with-raw-code state) :raw table)))
    (a2rs-put-all (f-get-global 'program-fns-with-raw-code state) :raw table)))

(defun a2rs-executablep (fn wrld)
  (not (or (getpropc fn 'constrainedp nil wrld)
           (getpropc fn 'non-executablep nil wrld))))

; ACL2 keeps only the source of its own program-mode functions, so those are translated again.
; Nil if there is no body to be had.
(defun a2rs-body (fn wrld)
  (or (getpropc fn 'unnormalized-body nil wrld)
      (let ((source (and (programp fn wrld) (cltl-def-from-name fn wrld))))
        (and source
             (mv-let (erp body)
               (translate-cmp (car (last source)) (getpropc fn 'stobjs-out '(nil) wrld) nil t
                              fn wrld (default-state-vars nil))
               (and (not erp) body))))))

; A local stobj shows in a translated body as a call of its creator, which is refused here.
(defun a2rs-stobj-objection (fn wrld)
  (let* ((inputs (remove-eq nil (getpropc fn 'stobjs-in nil wrld)))
         (stobjs (append inputs (remove-eq nil (getpropc fn 'stobjs-out nil wrld)))))
    (cond ((eq fn 'create-state) "creates a local state")
          ((null stobjs) nil)
          ((member-eq 'state stobjs) "takes or returns state")
          ((member-eq :df stobjs) "takes or returns a float (:df)")
          (t (a2rs-concat (if inputs "takes the stobj " "creates the stobj ")
                          (a2rs-spell-symbol (car stobjs) nil))))))

; Why FN, which is not built in, cannot be exported whatever it calls; or nil.
(defun a2rs-objection (fn special wrld)
  (cond ((a2rs-stobj-objection fn wrld))
        ((eq (a2rs-get fn special) :raw) "runs raw Lisp code that may differ from its definition")
        ((and (a2rs-executablep fn wrld) (not (a2rs-body fn wrld)))
         "is not built in and has no definition that a book may use")
        (t nil)))
