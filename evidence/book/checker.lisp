; The checker.  It compares each claim with ACL2's own records, or makes a theorem of it.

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
(defun a2rp-same (ours theirs)
  (cond ((equal ours theirs) t)
        ((atom ours) nil)
        ((and (eq (car ours) 'return-last)
              (member-equal (cadr ours) '('%%right-first '%%protect))
              (equal (caddr ours) *nil*))
         (a2rp-same (cadddr ours) theirs))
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
  (and (posp count) `(,@(a2rp-components (1- count) variable) (mv-nth ,(1- count) ,variable))))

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
          (real (a2rp-function fn wrld))
          (knownp (function-symbolp real wrld))
          (count (len (getpropc real 'stobjs-out '(nil) wrld)))
          (call (if (and knownp (logicp real wrld) (not (untouchable-fn-p real wrld nil))
                         (or (eq mode :value) (not (member-eq fn *a2rp-effects*))))
                    (cons real arguments)
                  (a2rp-opaque real arguments))))
     (cond (helper (a2rp-let (car helper) arguments (a2rp-view (cadr helper) body-mode opened wrld)))
           ((and knownp (member-eq fn opened) (a2rp-body fn wrld))
            (a2rp-let (formals real wrld) arguments
                      (a2rp-view (a2rp-body fn wrld) body-mode (remove-eq fn opened) wrld)))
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

; Claims.  Each is judged to be a string that says what is wrong, or else a list of what remains to
; be proved.

(defun a2rp-key (key claim)
  (cadr (assoc-keyword key (cdddr claim))))

; Ours leave out that the stobjs satisfy their recognizers, which live ones always do.
(defun a2rp-guard-goals (ours fn wrld)
  (let* ((inputs (remove-eq :df (remove-eq nil (getpropc fn 'stobjs-in nil wrld))))
         (goals (a2rp-related 'iff ours (guard fn nil wrld) :logic wrld)))
    (and goals `((implies (and ,@(stobj-recognizer-terms inputs wrld)) ,(car goals))))))

; The runtime makes its body from the stobj's declaration, which has a claim of its own.
(defun a2rp-judge-primitive (fn formals guard wrld)
  (cond ((not (equal (len formals) (arity fn wrld))) "it has other formals in ACL2")
        ((not (remove-eq nil (getpropc fn 'stobjs-in nil wrld))) nil)
        (t (a2rp-guard-goals `((lambda ,formals ,guard) ,@(formals fn wrld)) fn wrld))))

(defun a2rp-may-lack-body (fn state)
  (let ((wrld (w state)))
    (or (and (getpropc fn 'constrainedp nil wrld) (not (attachment-pair fn wrld)))
        (getpropc fn 'non-executablep nil wrld)
        (getpropc fn 'defchoose-axiom nil wrld)
        (member-eq fn (@ program-fns-with-raw-code))
        (and (getpropc fn 'predefined nil wrld)
             (or (programp fn wrld) (member-eq fn (@ logic-fns-with-raw-code))
                 (not (getpropc fn 'unnormalized-body nil wrld)))))))

(defun a2rp-memoizing-condition (fn wrld)
  (let ((test (cdr (assoc-eq :condition-fn (cdr (assoc-eq fn (table-alist 'memoize-table wrld)))))))
    (if (booleanp test) (and test *t*) (cons test (formals fn wrld)))))

(defun a2rp-classes (name fn wrld)
  (cond ((and (eq name fn) (getpropc fn 'stobj-function nil wrld)) '(:primitive))
        ((attachment-pair fn wrld) '(:logic))
        (t (case (symbol-class fn wrld)
             (:program '(:program))
             (:common-lisp-compliant '(:verified :claimed))
             (otherwise '(:logic))))))

; The terms of an export are ACL2's own, so with EXACTP they must be the same.
(defun a2rp-judge-function (claim exactp state)
  (let* ((wrld (w state))
         (name (cadr claim))
         (fn (a2rp-function name wrld))
         (stobj (getpropc fn 'stobj-function nil wrld))
         ; Ours also takes a logical value.
         (recognizerp (and stobj (eq fn (get-stobj-recognizer stobj wrld))))
         (guard (a2rp-key :guard claim))
         (body (a2rp-key :body claim))
         (badge (and (a2rp-key :badge claim) (executable-badge fn wrld))))
    (cond ((not (function-symbolp fn wrld)) "ACL2 has no such function")
          ((not (and (or recognizerp
                         (equal (a2rp-key :inputs claim) (substitute nil :df (getpropc fn 'stobjs-in nil wrld))))
                     (equal (a2rp-key :outputs claim) (substitute nil :df (getpropc fn 'stobjs-out '(nil) wrld)))))
           "it has other inputs or outputs in ACL2")
          ; ACL2 memoizes only where that cannot change a value.
          ((and (a2rp-key :memoized claim) (not (a2rp-memoizing-condition fn wrld)))
           "it is not memoized in ACL2")
          ((not body) (and (not (a2rp-may-lack-body fn state)) "it has a body in ACL2"))
          ((and stobj (eq name fn) (not (getpropc stobj 'absstobj-info nil wrld)))
           (and (not recognizerp) (a2rp-judge-primitive fn (caddr claim) guard wrld)))
          ((not (equal (caddr claim) (formals fn wrld))) "it has other formals in ACL2")
          ((not (member-eq (a2rp-key :class claim) (a2rp-classes name fn wrld)))
           "its mode, or whether its guard is verified, is not as in ACL2")
          ; A loop$ may apply the functions of a stobj.
          ((not (or stobj (equal (a2rp-key :badge claim) (and badge (access apply$-badge badge :ilks)))))
           "it has another badge in ACL2")
          ((not (a2rp-body name wrld)) "it has no body in ACL2")
          ((not exactp)
           (append (a2rp-guard-goals guard fn wrld)
                   (union-equal (a2rp-related 'equal body (a2rp-body name wrld) :logic wrld)
                                (a2rp-related 'equal body (a2rp-body name wrld) :exec wrld))))
          ; The oldest exports do not have the condition.
          ((not (member-equal (a2rp-key :memoized claim) (list nil *t* (a2rp-memoizing-condition fn wrld))))
           "it is memoized on another condition in ACL2")
          ((and (getpropc fn 'invariant-risk nil wrld) (not (a2rp-key :risk claim)))
           "it has invariant risk in ACL2")
          ((not (a2rp-same guard (guard fn nil wrld))) "it has another guard in ACL2")
          ((not (a2rp-same body (a2rp-body name wrld))) "it has another body in ACL2")
          (t nil))))

; Those NAMES that are functions in ACL2.  Not every kind of table has them all.
(defun a2rp-functions (names wrld)
  (cond ((endp names) nil)
        ((function-symbolp (car names) wrld) (cons (car names) (a2rp-functions (cdr names) wrld)))
        (t (a2rp-functions (cdr names) wrld))))

; A field of ours is as in an export.  ACL2 lists a table's function for its keys second, not last.
(defun a2rp-same-field (ours theirs wrld)
  (let ((others (nthcdr 6 ours)))
    (and (equal (take 5 (cdr ours))
                (list (access defstobj-field-template theirs :type)
                      (access defstobj-field-template theirs :init)
                      (access defstobj-field-template theirs :fieldp-name)
                      (access defstobj-field-template theirs :accessor-name)
                      (access defstobj-field-template theirs :updater-name)))
         (if (access defstobj-field-template theirs :length-name)
             (equal others (list (access defstobj-field-template theirs :length-name)
                                 (access defstobj-field-template theirs :resize-name)
                                 (access defstobj-field-template theirs :resizable)))
           (equal (a2rp-functions (list* (car others) (nth 6 others) (cdr (take 6 others))) wrld)
                  (a2rp-functions (access defstobj-field-template theirs :other) wrld))))))

(defun a2rp-same-fields (ours theirs wrld)
  (if (or (endp ours) (endp theirs))
      (equal ours theirs)
    (and (a2rp-same-field (car ours) (car theirs) wrld) (a2rp-same-fields (cdr ours) (cdr theirs) wrld))))

; An abstract stobj is made and changed only by its functions, which have their own claims.
(defun a2rp-judge-stobj (name recognizer fields wrld)
  (cond ((not (and (getpropc name 'stobj nil wrld) (eq recognizer (get-stobj-recognizer name wrld))))
         "ACL2 has no such stobj")
        ((getpropc name 'absstobj-info nil wrld) nil)
        ((a2rp-same-fields fields
                           (access defstobj-template (defstobj-template name (cddr (get-event name wrld)) wrld)
                                   :field-templates)
                           wrld)
         nil)
        (t "it has other fields in ACL2")))

; Where the routine fails, its term has the variable EXPECTED.
(defun a2rp-judge-routine (name variables claim wrld)
  (let* ((opened (a2rp-key :inlined claim))
         (body (a2rp-view (a2rp-body name wrld) :value opened wrld)))
    `((implies ,(a2rp-key :assuming claim)
               (let ((expected ,(a2rp-let (formals (a2rp-function name wrld) wrld) variables body)))
                 (equal ,(a2rp-view (a2rp-key :term claim) :value (remove-eq name opened) wrld)
                        expected))))))

; RETURNS has the name of each result, and a term that holds of it.
(defun a2rp-judge-returns (name returns wrld)
  (let* ((fn (a2rp-function name wrld))
         (call (cons fn (formals fn wrld)))
         (count (len (getpropc fn 'stobjs-out '(nil) wrld))))
    `((implies ,(guard fn nil wrld)
               ,(a2rp-let (strip-cars returns)
                          (if (= count 1) (list call) (a2rp-components count call))
                          `(and ,@(strip-cadrs returns)))))))

(defun a2rp-judge (claim state)
  (let ((wrld (w state))
        (name (cadr claim)))
    (case (car claim)
      (:version (and (not (search name (@ acl2-version))) "this ACL2 is another version"))
      (:package (let ((entry (find-package-entry name (known-package-alist state))))
                  (and (not (and entry (equal (sort-symbol-listp (caddr claim))
                                              (sort-symbol-listp (package-entry-imports entry)))))
                       "it has other imports in ACL2")))
      (:constant (and (not (equal (getpropc name 'const nil wrld) (kwote (caddr claim))))
                      "it has another value in ACL2"))
      (:built-in (and (not (getpropc (a2rp-function name wrld) 'predefined nil wrld))
                      (not (and (equal (symbol-package-name name) "OSLIB") (function-symbolp name wrld)))
                      "it is not one of ACL2's own functions"))
      (:stobj (a2rp-judge-stobj name (caddr claim) (cadddr claim) wrld))
      (:exported (a2rp-judge-function claim t state))
      (:translated (a2rp-judge-function claim nil state))
      (:returns (a2rp-judge-returns name (caddr claim) wrld))
      (:routine (a2rp-judge-routine name (caddr claim) claim wrld))
      (otherwise "the checker does not know this claim"))))

; Events

(defun a2rp-say (number verdict)
  (cw! "~%a2rp: ~S0 ~S1~%" number verdict))

(defun a2rp-refusal (number reason)
  `(make-event (prog2$ (a2rp-say ,number ,reason) '(table a2rp-refused ,number t))))

; The theorems among the first COUNT of TRIPLES that call FN, and otherwise only the ALLOWED.
(defun a2rp-theorems-among (count triples fn allowed)
  (and (posp count)
       (consp triples)
       (let ((others (a2rp-theorems-among (1- count) (cdr triples) fn allowed))
             (called (and (eq (cadar triples) 'theorem)
                          (pseudo-termp (cddar triples))
                          (all-fnnames (cddar triples)))))
         (if (and (member-eq fn called) (subsetp-eq called (cons fn allowed)))
             (cons (caar triples) others)
           others))))

; It goes through the world a thousand triples at a time, to spare the stack, and back as far as FN.
(defun a2rp-theorems (fn allowed wrld)
  (and (consp wrld)
       (append (a2rp-theorems-among 1000 wrld fn allowed)
               (and (not (member-equal (list* fn 'formals (formals fn wrld)) (take 1000 wrld)))
                    (a2rp-theorems fn allowed (nthcdr 1000 wrld))))))

; A :returns is proved from the book's theorems that speak of nothing else.
(defun a2rp-hints (claim wrld)
  (let* ((fn (and (eq (car claim) :returns) (a2rp-function (cadr claim) wrld)))
         (terms (and fn (cons (guard fn nil wrld) (strip-cadrs (caddr claim)))))
         (names (and fn
                     (a2rp-theorems fn (append '(implies if not mv-nth force return-last) (all-fnnames-lst terms))
                                    wrld))))
    (and names `(:use ,names))))

(defun a2rp-event (number claim state)
  (let ((goals (a2rp-judge claim state)))
    (cond ((stringp goals) (a2rp-refusal number goals))
          ((not goals) (prog2$ (a2rp-say number "same") '(value-triple nil)))
          (t `(:or (progn (with-prover-time-limit
                           20
                           (with-prover-step-limit
                            300000
                            (defthm ,(packn (list 'a2rp-claim- number)) (and ,@goals)
                              :rule-classes nil
                              :hints (("Goal" :do-not-induct t :expand (:lambdas) ,@(a2rp-hints claim (w state))
                                       :do-not '(preprocess eliminate-destructors fertilize generalize
                                                            eliminate-irrelevance))))))
                          (value-triple (a2rp-say ,number "proved")))
                   ,(a2rp-refusal number "ACL2 did not prove the theorem"))))))

(defmacro a2rp-check (number claim)
  `(make-event (a2rp-event ,number ',claim state)))

(defmacro a2rp-conclude ()
  '(assert-event (not (table-alist 'a2rp-refused (w state))) :msg "Some claims were not established."))

(defun a2rp-without-definitions (runes kept)
  (cond ((endp runes) kept)
        ((member-eq (caar runes) '(:definition :induction)) (a2rp-without-definitions (cdr runes) kept))
        (t (a2rp-without-definitions (cdr runes) (cons (car runes) kept)))))

(logic)

(defstub a2rp-call (name arguments) t)

; From here on nothing is trusted: it only helps the prover, which uses none of the book's rules.

(set-default-hints nil)

(set-override-hints nil)

(in-theory (theory 'ground-zero))

(defthm a2rp-open-mv-nth
  (implies (syntaxp (quotep n))
           (equal (mv-nth n x) (if (zp n) (car x) (mv-nth (- n 1) (cdr x))))))

(defthm a2rp-open-nth
  (implies (syntaxp (and (quotep n) (natp (cadr n)) (< (cadr n) 10)))
           (equal (nth n x) (if (zp n) (car x) (nth (- n 1) (cdr x))))))

; For a read that is reused after a write.  It comes after the rule above, so it is tried first.
(defthm a2rp-read-after-write
  (equal (nth m (update-nth n x l)) (if (equal (nfix m) (nfix n)) x (nth m l)))
  :hints (("Goal" :by (:instance nth-update-nth (val x)))))

(defthm a2rp-open-member
  (implies (and (syntaxp (quotep l)) (consp l))
           (iff (member-equal x l) (or (equal x (car l)) (member-equal x (cdr l))))))

(defthm a2rp-member-of-atom
  (implies (atom l) (equal (member-equal x l) nil)))

(in-theory
 (union-theories
  (set-difference-theories (a2rp-without-definitions (theory 'ground-zero) nil) '((:e tau-system)))
  '(a2rp-open-mv-nth a2rp-open-nth a2rp-read-after-write a2rp-open-member a2rp-member-of-atom
    = /= atom endp eq eql null not iff implies identity synp force case-split zp zip zpf zerop plusp
    minusp natp posp bitp booleanp fix nfix rfix ifix unsigned-byte-p signed-byte-p integer-range-p
    eqlablep listp cons-with-hint pairlis2 binary-pand binary-por update-nth-array)))

; ACL2 8.5 has no floats.
(in-theory (union-theories (current-theory :here) (and (function-symbolp 'from-df world) '(from-df))))
