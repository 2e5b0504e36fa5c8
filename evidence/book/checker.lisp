; The checker.  It compares each claim with ACL2's own records, or makes a theorem of it.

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
          ((a2rp-key :loops claim) (a2rp-judge-loops body (a2rp-body name wrld) (a2rp-key :loops claim) wrld))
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
         (definition (a2rp-definition name wrld))
         (body (a2rp-view (cadr definition) :value opened wrld)))
    `((implies ,(a2rp-key :assuming claim)
               (let ((expected ,(a2rp-let (car definition) variables body)))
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

(defun a2rp-loopsp (claim)
  (and (eq (car claim) :exported) (a2rp-key :loops claim)))

; A :returns is proved from the book's theorems that speak of nothing else.
(defun a2rp-hints (claim wrld)
  (let* ((fn (and (eq (car claim) :returns) (a2rp-function (cadr claim) wrld)))
         (terms (and fn (cons (guard fn nil wrld) (strip-cadrs (caddr claim)))))
         (names (and fn
                     (a2rp-theorems fn (append '(implies if not mv-nth force return-last) (all-fnnames-lst terms))
                                    wrld))))
    (cond (names `(:use ,names))
          ((a2rp-loopsp claim) '(:in-theory (theory 'a2rp-loop-theory)))
          (t nil))))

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
                   ,(a2rp-refusal number (if (a2rp-loopsp claim)
                                             "ACL2 did not prove that its `loop$` is the same here"
                                           "ACL2 did not prove the theorem")))))))

(defmacro a2rp-check (number claim)
  `(make-event (a2rp-event ,number ',claim state)))

; ALLOWED has the numbers of the claims that the user accepts as unproved.
(defmacro a2rp-conclude (&rest allowed)
  `(assert-event (subsetp (strip-cars (table-alist 'a2rp-refused (w state))) ',allowed)
                 :msg "Some claims were not established."))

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
