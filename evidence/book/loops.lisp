; The part of the checker that relates a loop$ to the function that it has become.
;
; All that the user wrote must be the same term on both sides: the clauses, their guards, and what
; the loop starts from.  Each clause then stands for a call of apply$ on an unknown function.  ACL2
; proves of what is left that one iteration of our function keeps the value of ACL2's loop.
;
; Comparing gives a list of the formulas that remain to be proved.  NIL among them is a difference.
; LOOPS has the name, the formals and the body of each of our functions.

(defconst *a2rp-different* '(nil))

(defun a2rp-differentp (goals)
  (member-eq nil goals))

; The parts of terms

(defun a2rp-callp (fn term)
  (and (consp term) (eq (car term) fn)))

(defun a2rp-sequencep (key term)
  (and (a2rp-callp 'return-last term) (equal (cadr term) (kwote key))))

(defun a2rp-letp (term)
  (and (consp term) (consp (car term))))

(defun a2rp-same-letp (ours theirs)
  (and (a2rp-letp ours) (a2rp-letp theirs) (equal (lambda-formals (car ours)) (lambda-formals (car theirs)))))

; ACL2 keeps the source of a loop$ or a lambda$ as a constant in front of its translation.
(defun a2rp-commentp (term)
  (and (a2rp-sequencep 'progn term) (quotep (caddr term))))

; The last of the subterms that may give TERM its value.
(defun a2rp-result (term)
  (cond ((a2rp-letp term) (a2rp-result (lambda-body (car term))))
        ((or (a2rp-callp 'if term) (a2rp-callp 'return-last term)) (a2rp-result (cadddr term)))
        (t term)))

(defun a2rp-listp (term)
  (if (a2rp-callp 'cons term) (a2rp-listp (caddr term)) (equal term *nil*)))

(defun a2rp-elements (term)
  (and (a2rp-callp 'cons term) (cons (cadr term) (a2rp-elements (caddr term)))))

(defun a2rp-lambda-objectp (term)
  (and (quotep term) (a2rp-callp 'lambda (cadr term))))

; A clause is the formals, the guard and the body of a quoted lambda.
(defun a2rp-clause (term)
  (let ((body (lambda-object-body (cadr term))))
    (list (lambda-object-formals (cadr term))
          (lambda-object-guard (cadr term))
          (if (a2rp-commentp body) (cadddr body) body))))

; A value of which the prover knows nothing.  KEY is a cons, so it is the name of no function.
(defun a2rp-unknown (key)
  `(a2rp-call ',key 'nil))

(defun a2rp-unknowns (tag keys)
  (and keys (cons (a2rp-unknown (list tag (car keys))) (a2rp-unknowns tag (cdr keys)))))

(defun a2rp-application (clause arguments)
  `(apply$ ,(a2rp-unknown clause) ,(a2rp-list arguments)))

; Our term for a clause is its body, after a check of its guard if it has one.
(defun a2rp-guard-and-body (term)
  (if (and (a2rp-sequencep '%%when-checking term) (a2rp-callp 'check-dcl-guardian (caddr term)))
      (mv (cadr (caddr term)) (cadddr term))
    (mv *t* term)))

; FOR loops

(defconst *a2rp-operators*
  '(sum$ sum$+ collect$ collect$+ append$ append$+ always$ always$+ thereis$ thereis$+))

(defun a2rp-clause-callp (names term)
  (and (consp term) (member-eq (car term) names) (a2rp-lambda-objectp (cadr term))))

; TERM is the call for a clause.  Whether its list comes from another clause of the same loop.
(defun a2rp-filteredp (term)
  (a2rp-clause-callp (case (car term)
                       ((until$ until$+) nil)
                       ((when$ when$+) '(until$ until$+))
                       (otherwise '(when$ when$+ until$ until$+)))
                     (car (last term))))

; From 8.6 on, a range is inside a lambda that checks the types of its bounds.
(defun a2rp-checked-rangep (term)
  (and (a2rp-letp term) (equal (lambda-formals (car term)) '(loop$-lo loop$-hi loop$-by))))

; Each takes a part of ACL2's loop, and puts the next of the FORMALS in place of each term that
; the loop starts from.  It gives the new part, and STARTS with those terms added.
(defun a2rp-start (term formals starts)
  (mv (nth (len starts) formals) (append starts (list term))))

(defun a2rp-unchanging (terms formals starts)
  (if (endp terms)
      (mv nil starts)
    (mv-let (first starts)
      (if (quotep (car terms)) (mv (car terms) starts) (a2rp-start (car terms) formals starts))
      (mv-let (rest starts)
        (a2rp-unchanging (cdr terms) formals starts)
        (mv (cons first rest) starts)))))

(defun a2rp-target (term formals starts)
  (if (or (a2rp-callp 'tails term) (a2rp-callp 'from-to-by term) (a2rp-checked-rangep term))
      (mv-let (first starts)
        (a2rp-start (cadr term) formals starts)
        (mv-let (rest starts)
          (a2rp-unchanging (cddr term) formals starts)
          (mv (list* (car term) first rest) starts)))
    (a2rp-start term formals starts)))

(defun a2rp-targets (terms formals starts)
  (if (endp terms)
      (mv nil starts)
    (mv-let (first starts)
      (a2rp-target (car terms) formals starts)
      (mv-let (rest starts)
        (a2rp-targets (cdr terms) formals starts)
        (mv (cons first rest) starts)))))

; TERM is the call for a clause.  In the form with a plus, it also takes the outer variables.
(defun a2rp-outline (term formals starts)
  (let ((source (car (last term)))
        (plusp (cdddr term)))
    (mv-let (source starts)
      (cond ((a2rp-filteredp term) (a2rp-outline source formals starts))
            ((and plusp (a2rp-callp 'loop$-as source) (a2rp-listp (cadr source)))
             (mv-let (targets starts)
               (a2rp-targets (a2rp-elements (cadr source)) formals starts)
               (mv `(loop$-as ,(a2rp-list targets)) starts)))
            (t (a2rp-target source formals starts)))
      (let ((fn (a2rp-unknown (a2rp-clause (cadr term)))))
        (cond ((not plusp) (mv (list (car term) fn source) starts))
              ((a2rp-listp (caddr term))
               (mv-let (outer starts)
                 (a2rp-unchanging (a2rp-elements (caddr term)) formals starts)
                 (mv (list (car term) fn (a2rp-list outer) source) starts)))
              (t (mv-let (outer starts)
                   (a2rp-start (caddr term) formals starts)
                   (mv (list (car term) fn outer source) starts))))))))

(defun a2rp-clauses (term)
  (cons (a2rp-clause (cadr term)) (and (a2rp-filteredp term) (a2rp-clauses (car (last term))))))

; What an outline goes over, before any clause.
(defun a2rp-source (outline)
  (if (and (consp outline) (a2rp-callp 'a2rp-call (cadr outline)))
      (a2rp-source (car (last outline)))
    outline))

; Our function has one more formal, for what it has gathered.  This gives what holds of that, and
; the value that the function must then have.
(defun a2rp-gathering (so-far outline)
  (case (car outline)
    ((sum$ sum$+) (mv `(acl2-numberp ,so-far) `(binary-+ ,so-far ,outline)))
    ((collect$ collect$+ append$ append$+) (mv *t* `(revappend ,so-far ,outline)))
    ((always$ always$+) (mv `(equal ,so-far 't) outline))
    (otherwise (mv *t* outline))))

; A checked range, with nil in place of the list that it makes.
(defun a2rp-only-checks (term)
  (cond ((a2rp-letp term)
         `((lambda ,(lambda-formals (car term)) ,(a2rp-only-checks (lambda-body (car term)))) ,@(cdr term)))
        ((a2rp-sequencep 'progn term) `(return-last 'progn ,(caddr term) ,(a2rp-only-checks (cadddr term))))
        (t *nil*)))

; Whether CHECKS makes the checks of each of the TARGETS that is a range.
(defun a2rp-checks-rangesp (checks targets)
  (or (endp targets)
      (and (or (not (a2rp-checked-rangep (car targets)))
               (dumb-occur (a2rp-only-checks (car targets)) checks))
           (a2rp-checks-rangesp checks (cdr targets)))))

; DO loops.  ACL2 keeps the variables in an alist.  VARIABLES pairs each name with our formal.
;
; Comparing shows that the clauses only look names up in the alist, so its order does not matter.
; ACL2 8.5 uses more than one order in a loop.  Here the names are always sorted.

(defun a2rp-alist (names terms)
  (if names `(cons (cons ',(car names) ,(car terms)) ,(a2rp-alist (cdr names) (cdr terms))) *nil*))

(defun a2rp-named-terms (pairs)
  (cond ((endp pairs) nil)
        ((and (a2rp-callp 'cons (car pairs)) (quotep (cadar pairs)))
         (acons (cadr (cadar pairs)) (caddar pairs) (a2rp-named-terms (cdr pairs))))
        (t '((nil)))))

; The names in the alist that TERM makes.
(defun a2rp-names (term)
  (merge-sort-lexorder (strip-cars (a2rp-named-terms (a2rp-elements (a2rp-result term))))))

(defun a2rp-present-alist (variables)
  (a2rp-alist (strip-cars variables) (strip-cdrs variables)))

(defun a2rp-values (keys alist)
  (and keys (cons (cdr (assoc-eq (car keys) alist)) (a2rp-values (cdr keys) alist))))

(defun a2rp-lookups (names alist)
  (and names (cons `(cdr (assoc-eq-safe ',(car names) ,alist)) (a2rp-lookups (cdr names) alist))))

(mutual-recursion
 ; TERM, where the variable ALIST is the alist of our formals.
 (defun a2rp-looked-up (term alist variables)
   (let ((position (position-equal term (a2rp-lookups (strip-cars variables) alist))))
     (cond (position (cdr (nth position variables)))
           ; What matches no term of ours.
           ((eq term alist) (a2rp-unknown '(:alist)))
           ((or (atom term) (quotep term)) term)
           ((equal term `(alistp ,alist)) *t*)
           ((a2rp-callp 'do-body-guard-wrapper term) (a2rp-looked-up (cadr term) alist variables))
           (t (cons (car term) (a2rp-all-looked-up (cdr term) alist variables))))))

 (defun a2rp-all-looked-up (terms alist variables)
   (and terms
        (cons (a2rp-looked-up (car terms) alist variables) (a2rp-all-looked-up (cdr terms) alist variables)))))

; The terms that our code lists, or the function that it calls and the arguments.  It may first bind
; them to variables, to keep the order in which they are evaluated.
(defun a2rp-row (term)
  (cond ((a2rp-listp term) (a2rp-elements term))
        ((or (atom term) (quotep term)) nil)
        ((a2rp-letp term)
         (let* ((formals (lambda-formals (car term)))
                (row (a2rp-row (lambda-body (car term)))))
           (and (subsetp-equal formals row) (sublis-var-lst (pairlis$ formals (cdr term)) row))))
        (t (cons (list (car term)) (cdr term)))))


; Theorems

(mutual-recursion
 ; TERM with each call of the loop function NAME replaced by MEANING, which is a lambda.  A check of
 ; the measure that fails gives an unknown value.
 (defun a2rp-unfolded (term name meaning)
   (cond ((or (atom term) (quotep term)) term)
         ((and (a2rp-sequencep 'progn term)
               (a2rp-sequencep 'mbe1-raw (caddr term))
               (a2rp-callp '%%check-descent (cadddr (caddr term))))
          (let ((measures (cdr (cadddr (caddr term))))
                (rest (a2rp-unfolded (cadddr term) name meaning)))
            `(if (return-last 'mbe1-raw 't (l< (lex-fix ,(car measures)) (lex-fix ,(cadr measures))))
                 ,rest
               ,(a2rp-unknown '(:failure)))))
         (t (cons (cond ((a2rp-letp term)
                         `(lambda ,(lambda-formals (car term))
                            ,(a2rp-unfolded (lambda-body (car term)) name meaning)))
                        ((eq (car term) name) meaning)
                        (t (car term)))
                  (a2rp-all-unfolded (cdr term) name meaning)))))

 (defun a2rp-all-unfolded (terms name meaning)
   (and terms (cons (a2rp-unfolded (car terms) name meaning) (a2rp-all-unfolded (cdr terms) name meaning)))))

; OURS has the value of THEIRS, both in the logic and as :exec code.
(defun a2rp-equal-where (hypothesis ours theirs wrld)
  (let ((logic (a2rp-view ours :logic nil wrld))
        (exec (a2rp-view ours :exec nil wrld))
        (theirs (a2rp-view theirs :logic nil wrld)))
    `((implies ,(a2rp-view hypothesis :logic nil wrld)
               (and (equal ,logic ,theirs) ,@(and (not (equal exec logic)) `((equal ,exec ,theirs))))))))

; START calls the function NAME.  BODY is its body, with apply$ for each clause.  A call may be
; replaced by its value only if less is left to go over, so this is a proof by induction.
(defun a2rp-for-theorems (start name formals body outline wrld)
  (mv-let (invariant value)
    (a2rp-gathering (car (last formals)) outline)
    (let* ((left `(len ,(a2rp-source outline)))
           (before (a2rp-unknown '(:left)))
           (otherwise `(,name ,@formals))
           (first `(lambda ,formals (if ,invariant ,value ,otherwise)))
           (next `(lambda ,formals (if (if ,invariant (< ,left ,before) 'nil) ,value ,otherwise))))
      (append (a2rp-equal-where *t* (a2rp-unfolded start name first) outline wrld)
              (a2rp-equal-where `(if ,invariant (equal ,before ,left) 'nil)
                                (a2rp-unfolded body name next) value wrld)))))

; THEIRS is the call of do$.  The theorem is of an iteration that leaves the loop or decreases the
; measure, since ACL2 has an error after any other.  Comparing has shown that the body gives an
; exit, a value, and an alist with the same names.  A call may be replaced by its value only where
; do$ calls itself, so this too is a proof by induction.
(defun a2rp-do-theorems (name formals body theirs variables wrld)
  (let* ((names (strip-cars variables))
         (alist (a2rp-present-alist variables))
         (next (a2rp-alist names (a2rp-unknowns :next names)))
         (exit (a2rp-unknown '(:exit)))
         (leaves `(member-equal ,exit '(:return :loop-finish)))
         (measure (a2rp-clause (nth 1 theirs)))
         (statement (a2rp-clause (nth 3 theirs)))
         (value `(do$ ,(a2rp-unknown measure) ,alist ,(a2rp-unknown statement)
                      ,(a2rp-unknown (a2rp-clause (nth 4 theirs)))
                      ,@(a2rp-unknowns :argument (nthcdr 4 (formals 'do$ wrld))))))
    (a2rp-equal-where
     `(if (equal ,(a2rp-application statement (list alist))
                 ,(a2rp-list (list exit (a2rp-unknown '(:value)) next)))
          (if ,leaves
              't
            (l< (lex-fix ,(a2rp-application measure (list next)))
                (lex-fix ,(a2rp-application measure (list alist)))))
        'nil)
     (a2rp-unfolded body name
                    `(lambda ,formals (if (if ,leaves 'nil (equal ,alist ,next)) ,value (,name ,@formals))))
     value wrld)))

; Comparing

(mutual-recursion
 ; OURS is THEIRS, but for its loops.
 (defun a2rp-match (ours theirs loops wrld)
   (cond ((a2rp-same ours theirs) nil)
         ((and (a2rp-commentp theirs) (not (and (a2rp-commentp ours) (equal (caddr ours) (caddr theirs)))))
          (a2rp-match ours (cadddr theirs) loops wrld))
         ((or (atom ours) (atom theirs) (quotep ours) (quotep theirs)) *a2rp-different*)
         ((a2rp-only-says-how-to-runp ours) (a2rp-match (cadddr ours) theirs loops wrld))
         ((equal (car ours) (car theirs)) (a2rp-match-all (cdr ours) (cdr theirs) loops wrld))
         ((a2rp-same-letp ours theirs)
          (a2rp-match-all (cons (lambda-body (car ours)) (cdr ours))
                          (cons (lambda-body (car theirs)) (cdr theirs))
                          loops wrld))
         ((a2rp-sequencep '%%compiled ours)
          (a2rp-match-all (cddr ours) (list theirs theirs) loops wrld))
         ((a2rp-clause-callp *a2rp-operators* theirs) (a2rp-match-for ours theirs loops wrld))
         ((a2rp-clause-callp '(do$) theirs) (a2rp-match-do ours theirs loops wrld))
         (t *a2rp-different*)))

 (defun a2rp-match-all (ours theirs loops wrld)
   (if (or (endp ours) (endp theirs))
       (and (or ours theirs) *a2rp-different*)
     (let ((goals (a2rp-match (car ours) (car theirs) loops wrld)))
       (if (a2rp-differentp goals)
           goals
         (union-equal goals (a2rp-match-all (cdr ours) (cdr theirs) loops wrld))))))

 ; OURS binds the formals of our function to what the loop starts from, checks them, and calls it.
 (defun a2rp-match-for (ours theirs loops wrld)
   (let* ((start (and (a2rp-letp ours) (lambda-body (car ours))))
          (definition (assoc-eq (fn-symb (a2rp-result start)) loops))
          (formals (cadr definition)))
     (if (not (and start definition (equal (lambda-formals (car ours)) (butlast formals 1))))
         *a2rp-different*
       (mv-let (outline starts)
         (a2rp-outline theirs formals nil)
         (mv-let (body goals)
           (a2rp-with-applications (caddr definition) (pairlis-x1 :for (a2rp-clauses theirs)) nil loops wrld)
           (let* ((source (a2rp-source outline))
                  (targets (if (a2rp-callp 'loop$-as source) (a2rp-elements (cadr source)) (list source))))
             (append (and (not (a2rp-checks-rangesp start targets)) *a2rp-different*)
                     (a2rp-match-all (cdr ours) starts loops wrld)
                     goals
                     (a2rp-for-theorems start (car definition) formals body outline wrld))))))))

 ; OURS makes the values that the alist of THEIRS has, and calls our function on them.
 (defun a2rp-match-do (ours theirs loops wrld)
   (let* ((names (a2rp-names (nth 2 theirs)))
          (definition (assoc-eq (fn-symb (a2rp-result ours)) loops))
          (formals (cadr definition))
          (variables (pairlis$ names formals)))
     (if (not (and definition
                   (no-duplicatesp-eq names)
                   (equal (len names) (len formals))
                   (a2rp-lambda-objectp (nth 3 theirs))
                   (a2rp-lambda-objectp (nth 4 theirs))))
         *a2rp-different*
       (mv-let (body goals)
         (a2rp-with-applications (caddr definition)
                                 (list (cons :statement (a2rp-clause (nth 3 theirs)))
                                       (cons :statement (a2rp-clause (nth 4 theirs)))
                                       (cons :measure (a2rp-clause (nth 1 theirs))))
                                 variables loops wrld)
         (append (a2rp-match-row ours (nth 2 theirs) `((,(car definition))) names loops wrld)
                 goals
                 (a2rp-do-theorems (car definition) formals body theirs variables wrld))))))

 ; Wherever THEIRS makes an alist with the NAMES, OURS has the row of FRONT and the alist's values.
 ; With no FRONT, THEIRS makes a list of an exit, a value and such an alist, and the first two are
 ; the front.
 (defun a2rp-match-row (ours theirs front names loops wrld)
   (cond ((a2rp-letp theirs)
          (if (a2rp-same-letp ours theirs)
              (append (a2rp-match-all (cdr ours) (cdr theirs) loops wrld)
                      (a2rp-match-row (lambda-body (car ours)) (lambda-body (car theirs)) front names loops wrld))
            *a2rp-different*))
         ((and (a2rp-callp 'if ours) (a2rp-callp 'if theirs))
          (append (a2rp-match (cadr ours) (cadr theirs) loops wrld)
                  (a2rp-match-row (caddr ours) (caddr theirs) front names loops wrld)
                  (a2rp-match-row (cadddr ours) (cadddr theirs) front names loops wrld)))
         ((and (a2rp-sequencep 'progn ours) (a2rp-sequencep 'progn theirs))
          (append (a2rp-match (caddr ours) (caddr theirs) loops wrld)
                  (a2rp-match-row (cadddr ours) (cadddr theirs) front names loops wrld)))
         ((not (a2rp-listp theirs)) *a2rp-different*)
         (front
          (let ((alist (a2rp-named-terms (a2rp-elements theirs))))
            (if (equal (a2rp-names theirs) names)
                (a2rp-match-all (a2rp-row ours) (append front (a2rp-values names alist)) loops wrld)
              *a2rp-different*)))
         (t (let ((parts (a2rp-elements theirs)))
              ; Only constants keep their meaning under the bindings that make the alist.
              (if (and (equal (len parts) 3) (or (quote-listp (take 2 parts)) (a2rp-listp (caddr parts))))
                  (a2rp-match-row ours (caddr parts) (take 2 parts) names loops wrld)
                *a2rp-different*)))))

 ; If TERM is our code for a clause of this KIND, this gives its value in terms of apply$.
 (defun a2rp-match-clause (term kind clause variables loops wrld)
   (if (eq kind :for)
       (if (and (a2rp-letp term) (equal (lambda-formals (car term)) (car clause)))
           (mv-let (guard body)
             (a2rp-guard-and-body (lambda-body (car term)))
             (mv (a2rp-application clause (cdr term)) (a2rp-match-all (list guard body) (cdr clause) loops wrld)))
         (mv nil *a2rp-different*))
     (let ((theirs (a2rp-all-looked-up (cdr clause) (caar clause) variables))
           (value (a2rp-application clause (list (a2rp-present-alist variables)))))
       (if (eq kind :measure)
           (mv value (a2rp-match term (cadr theirs) loops wrld))
         (mv-let (guard body)
           (a2rp-guard-and-body term)
           (mv (a2rp-list `((car ,value) (car (cdr ,value))
                            ,@(a2rp-lookups (strip-cars variables) `(car (cdr (cdr ,value))))))
               (append (a2rp-match guard (car theirs) loops wrld)
                       (a2rp-match-row body (cadr theirs) nil (strip-cars variables) loops wrld))))))))

 ; The same for the first of the CLAUSES that TERM is the code for.  Each comes after its kind.
 (defun a2rp-match-any-clause (term clauses variables loops wrld)
   (if (endp clauses)
       (mv nil nil)
     (mv-let (value goals)
       (a2rp-match-clause term (caar clauses) (cdar clauses) variables loops wrld)
       (if (a2rp-differentp goals)
           (a2rp-match-any-clause term (cdr clauses) variables loops wrld)
         (mv value goals)))))

 ; TERM with apply$ in place of our code for each of the CLAUSES, and what comparing those has left.
 (defun a2rp-with-applications (term clauses variables loops wrld)
   (mv-let (value goals)
     (a2rp-match-any-clause term clauses variables loops wrld)
     (cond (value (mv value goals))
           ((or (atom term) (quotep term)) (mv term nil))
           ((a2rp-letp term)
            (mv-let (parts goals)
              (a2rp-all-with-applications (cons (lambda-body (car term)) (cdr term))
                                          clauses variables loops wrld)
              (mv `((lambda ,(lambda-formals (car term)) ,(car parts)) ,@(cdr parts)) goals)))
           (t (mv-let (parts goals)
                (a2rp-all-with-applications (cdr term) clauses variables loops wrld)
                (mv (cons (car term) parts) goals))))))

 (defun a2rp-all-with-applications (terms clauses variables loops wrld)
   (if (endp terms)
       (mv nil nil)
     (mv-let (first goals)
       (a2rp-with-applications (car terms) clauses variables loops wrld)
       (mv-let (rest more-goals)
         (a2rp-all-with-applications (cdr terms) clauses variables loops wrld)
         (mv (cons first rest) (union-equal goals more-goals)))))))

(defun a2rp-judge-loops (ours theirs loops wrld)
  (let ((goals (a2rp-match ours theirs loops wrld)))
    (if (a2rp-differentp goals) "it has another body in ACL2" goals)))
