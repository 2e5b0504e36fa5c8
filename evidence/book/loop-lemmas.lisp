; Lemmas for the theorems about loops.  ACL2 proves them, so they are not trusted.

(deflabel a2rp-before-loop-lemmas)

; A function is opened for the present iteration only.  In the next, it has a call as its argument.
(defun a2rp-presentp (term)
  (declare (xargs :mode :program))
  (or (atom term) (member-eq (car term) '(quote cons))))

(defun a2rp-present-alistp (term)
  (declare (xargs :mode :program))
  (and (a2rp-callp 'cons term) (a2rp-callp 'cons (cadr term)) (atom (caddr (cadr term)))))

(defun a2rp-opener (fn test wrld)
  (declare (xargs :mode :program))
  `(defthm ,(packn (list 'a2rp-step- fn))
     (implies (syntaxp ,test) (equal (,fn ,@(formals fn wrld)) ,(body fn nil wrld)))
     :hints (("Goal" :use ((:definition ,fn)) :in-theory (theory 'minimal-theory)))))

(defun a2rp-openers (fns wrld)
  (declare (xargs :mode :program))
  (and fns
       (cons (a2rp-opener (car fns) `(a2rp-presentp ,(car (last (formals (car fns) wrld)))) wrld)
             (a2rp-openers (cdr fns) wrld))))

(make-event
 (let ((wrld (w state)))
   `(progn ,@(a2rp-openers `(,@*a2rp-operators* when$ when$+ until$ until$+ tails len empty-loop$-as-tuplep
                                                car-loop$-as-tuple cdr-loop$-as-tuple)
                           wrld)
           ,(a2rp-opener 'from-to-by `(atom ,(car (formals 'from-to-by wrld))) wrld)
           ,(a2rp-opener 'loop$-as '(and (consp tuple) (a2rp-presentp (cadr tuple))) wrld)
           ,(a2rp-opener 'do$ '(a2rp-present-alistp alist) wrld)
           ,(a2rp-opener 'assoc-eq-safe '(and (consp alist) (a2rp-presentp alist)) wrld)
           ,(a2rp-opener 'revappend '(and (consp x) (a2rp-presentp x)) wrld))))

(defthm a2rp-revappend-twice
  (equal (revappend (revappend x y) z) (revappend y (append x z)))
  :hints (("Goal" :in-theory (enable revappend binary-append))))

(defthm a2rp-parts-of-true-list-fix
  (and (equal (car (true-list-fix x)) (car x))
       (equal (cdr (true-list-fix x)) (true-list-fix (cdr x))))
  :hints (("Goal" :in-theory (enable true-list-fix))))

(deftheory a2rp-loop-lemmas
  (set-difference-theories (current-theory :here) (current-theory 'a2rp-before-loop-lemmas)))

(in-theory (current-theory 'a2rp-before-loop-lemmas))

; ACL2 8.5 lacks some of these.
(make-event
 `(deftheory a2rp-loop-theory
    (union-theories (current-theory :here)
                    (union-theories (theory 'a2rp-loop-lemmas)
                                    ',(a2rp-functions '(the-number the-true-list) (w state))))))
