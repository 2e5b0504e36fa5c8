; Loop$ and the functions that take functions.
;
; (%%loop ((variable initial) ...) body) is a function of its own, which (%%again value ...) in
; the body calls.  So a loop$ runs as fast as the recursion that it stands for.

(defun %%wordp (x name) (symbol-name-equal x name))

; Splits `variable [of-type type] . rest' into the variable, the type and the rest.
(defun %%typed (words)
  (if (%%wordp (cadr words) "OF-TYPE")
      (mv (car words) (caddr words) (cdddr words))
    (mv (car words) t (cdr words))))

(defun %%guarded (guard form)
  (if guard `(prog2$ (check-dcl-guardian ,guard ',guard) ,form) form))

(defun %%all-typed (forms type)
  (and forms (cons (%%type-test (car forms) type) (%%all-typed (cdr forms) type))))

; In some versions, the type of a loop's variable must also hold of the ENDS of what it goes over.
(defun %%with-typed-ends (type ends form)
  (if (eq type t)
      form
    `(%%differs "LOOP$ ... OF-TYPE"
                ,(%%guarded (and *%%loops-check-ends* (cons 'and (%%all-typed ends type))) form))))

; Each iterator is (variable type value donep (state initial next) ...).
(defun %%iterators (words n)
  (mv-let (variable type words)
    (%%typed words)
    (let* ((at (packn (list '%%at n)))
           (to (packn (list '%%to n)))
           (by (packn (list '%%by n)))
           (rangep (and (%%wordp (car words) "FROM") (%%wordp (caddr words) "TO")))
           (stepp (and rangep (%%wordp (fifth words) "BY")))
           (rest (nthcdr (cond (stepp 6) (rangep 4) (t 2)) words))
           (iterator
            (cond (rangep
                   `(,at ,(%%with-typed-ends
                           type (list at to by `(+ ,at ,by (* ,by (floor (- ,to ,at) ,by))))
                           `(not (and (integerp ,at) (integerp ,to) (posp ,by) (<= ,at ,to))))
                     (,at (the integer ,(cadr words)) (+ ,at ,by))
                     (,to (the integer ,(fourth words)) ,to)
                     (,by (the (integer 1 *) ,(if stepp (sixth words) 1)) ,by)))
                  ((%%wordp (car words) "IN")
                   `((car ,at) (atom ,at) (,at (the (satisfies true-listp) ,(cadr words)) (cdr ,at))))
                  ((%%wordp (car words) "ON")
                   `(,at (atom ,at)
                     (,at (%%differs "LOOP$ ... ON"
                                     (let ((,at (the ,(or *%%loops-on-any-list* '(satisfies true-listp))
                                                     ,(cadr words))))
                                       ,(%%with-typed-ends type `((last-cdr ,at)) at)))
                          (cdr ,at))))
                  (t (%%complain "expected IN, ON, or FROM and TO, but found ~x0" words)))))
      (mv-let (others rest)
        (if (%%wordp (car rest) "AS") (%%iterators (cdr rest) (1+ n)) (mv nil rest))
        (mv (cons (list* variable type iterator) others) rest)))))

(defun %%column (n rows) (and (consp rows) (cons (nth n (car rows)) (%%column n (cdr rows)))))
(defun %%states (iterators) (and iterators (append (cddddr (car iterators)) (%%states (cdr iterators)))))
(defun %%rows (left right) (pairlis$ left (pairlis$ right nil)))
(defun %%declare-types (variables types)
  `(declare ,@(pairlis-x1 'type (%%rows types variables))))

; Splits `name [:guard guard] form . rest' if it is there.
(defun %%clause (name words default)
  (cond ((not (%%wordp (car words) name)) (mv default words))
        ((eq (cadr words) :guard) (mv (%%guarded (third words) (fourth words)) (cddddr words)))
        (t (mv (cadr words) (cddr words)))))

(defun %%with-elements (iterators values form)
  `(let ,(%%rows (%%column 0 iterators) values)
     ,(%%declare-types (%%column 0 iterators) (%%column 1 iterators))
     ,form))

; What SUM and APPEND are given has a guard in some versions.
(defun %%accumulated (name type form)
  `(%%differs ,name ,(if *%%loops-check-results* `(the ,type ,form) form)))

; A loop that runs all its clauses on one element before it goes to the next.
(defun %%fused (iterators until test operator body)
  (let* ((states (%%states iterators))
         (again (cons '%%again (%%column 2 states)))
         (result (if (member operator '(:collect :append)) '(revappend %%so-far nil) '%%so-far)))
    `(%%loop (,@(%%rows (%%column 0 states) (%%column 1 states))
              (%%so-far ,(case operator (:sum 0) (:always t))))
       (if (or ,@(%%column 3 iterators))
           ,result
         ,(%%with-elements
           iterators (%%column 2 iterators)
           `(cond (,until ,result)
                  ((not ,test) (,@again %%so-far))
                  (t ,(case operator
                        (:sum `(,@again (+ %%so-far (fix ,(%%accumulated "LOOP$ ... SUM" 'number body)))))
                        (:collect `(,@again (cons ,body %%so-far)))
                        (:append
                         `(,@again (revappend (true-list-fix ,(%%accumulated "LOOP$ ... APPEND"
                                                                             '(satisfies true-listp) body))
                                              %%so-far)))
                        (:always `(and ,body (,@again t)))
                        (t `(or ,body (,@again nil)))))))))))

; The iterators over ROWS, which has a list of values for each iteration.
(defun %%over-rows (iterators position rows)
  (and iterators
       (cons `(,(caar iterators) t (nth ,position (car %%at)) (atom %%at) ,@(and rows `((%%at ,rows (cdr %%at)))))
             (%%over-rows (cdr iterators) (1+ position) nil))))

; The same as the logic has it: each clause goes over all that the one before has let through.
(defun %%staged (iterators until test operator body)
  (let* ((row (cons 'list (%%column 0 iterators)))
         (taken (%%fused iterators until t :collect row))
         (kept (%%fused (%%over-rows iterators 0 taken) nil test :collect row)))
    (%%fused (%%over-rows iterators 0 kept) nil t operator body)))

(defun %%for (words)
  (mv-let (iterators words)
    (%%iterators words 0)
    (mv-let (until words)
      (%%clause "UNTIL" words nil)
      (mv-let (test words)
        (%%clause "WHEN" words t)
        (mv-let (body rest)
          (%%clause (symbol-name (car words)) words nil)
          (let* ((operator (and (not rest) (cdr words) (intern (symbol-name (car words)) "KEYWORD")))
                 (fused (%%fused iterators until test operator body)))
            (cond ((not (member operator '(:sum :collect :append :always :thereis)))
                   (%%complain "expected SUM, COLLECT, APPEND, ALWAYS or THEREIS and one form, but found ~x0"
                               words))
                  ((and (eq until nil) (eq test t)) fused)
                  (t `(%%in-order ,(%%with-elements iterators (make-list (len iterators)) `(list ,until ,test))
                                  ,(and (member operator '(:always :thereis)) t)
                                  ,fused
                                  ,(%%staged iterators until test operator body))))))))))

; Reads FORM from left to right.  SEEN is nil, then :mv-setq after one, and :mv0 if that follows.
(defun %%mv0-after-mv-setq (form seen)
  (cond ((atom form) (if (and seen (eq form 'mv0)) :mv0 seen))
        ((eq (car form) 'mv-setq) (or (%%mv0-after-mv-setq (cdr form) seen) :mv-setq))
        (t (%%mv0-after-mv-setq (cdr form) (%%mv0-after-mv-setq (car form) seen)))))

; In ACL2's logic an mv-setq overwrites a local variable named MV0, but in its compiled code not.
(defun %%loses-mv0 (binder)
  (and (if (eq (car binder) 'mv-let) (member-equal 'mv0 (cadr binder)) (assoc-equal 'mv0 (cadr binder)))
       (eq (%%mv0-after-mv-setq (last binder) nil) :mv0)))

; Runs STATEMENT and then NEXT.  FINISH is what (loop-finish) does, and CHECK follows
; each assignment.
(defmacro %%run (statement next finish check)
  (let ((arguments (cdr statement)))
    (case (car statement)
      (progn (if arguments
                 `(%%run ,(car arguments)
                         (%%run (progn ,@(cdr arguments)) ,next ,finish ,check)
                         ,finish ,check)
               next))
      (if `(if ,(first arguments)
               (%%run ,(second arguments) ,next ,finish ,check)
             (%%run ,(third arguments) ,next ,finish ,check)))
      ((let let* mv-let)
       (if (%%loses-mv0 statement)
           (%%complain "in a DO loop, ACL2 gives ~x0 two meanings after an MV-SETQ; rename the variable" 'mv0)
         `(,@(butlast statement 1) (%%run ,(car (last statement)) ,next ,finish ,check))))
      (setq `(let (,arguments) (prog2$ ,check ,next)))
      (mv-setq `(mv-let ,@arguments (prog2$ ,check ,next)))
      (return (car arguments))
      (loop-finish finish)
      (t `(%%run-expanded ,statement ,next ,finish ,check)))))

; Each is (variable type initial).
(defun %%withs (words)
  (if (%%wordp (car words) "WITH")
      (mv-let (variable type words)
        (%%typed (cdr words))
        (let ((initialp (%%wordp (car words) "=")))
          (mv-let (others rest)
            (%%withs (if initialp (cddr words) words))
            (mv (cons (list variable type (and initialp (cadr words))) others) rest))))
    (mv nil words)))

(defun %%after-options (words)
  (if (and (keywordp (car words)) (cdr words)) (%%after-options (cddr words)) words))

; Measures are natural numbers or lists of them, longer ones being greater.
(defun %%check-descent (new old)
  (or (if (and (atom new) (atom old))
          (< (nfix new) (nfix old))
        (not (lexorder (cons (len old) (%%naturals old)) (cons (len new) (%%naturals new)))))
      (er hard? 'loop$ "The measure did not decrease: it went from ~x0 to ~x1." old new)))
(defun %%naturals (l) (and (consp l) (cons (nfix (car l)) (%%naturals (cdr l)))))

(defun %%do-loop (words)
  (mv-let (withs words)
    (%%withs words)
    (let* ((variables (%%column 0 withs))
           (body (%%after-options (cdr words)))
           (options (butlast (cdr words) (len body)))
           (measure (%%key :measure options nil))
           (nothing `(mv? ,@(%%key :values options '(nil))))
           (check `(let ,(%%rows variables variables) ,(%%declare-types variables (%%column 1 withs)) nil))
           (finish `(%%run ,(car (%%after-options (cddr body))) ,nothing ,nothing ,check))
           ; As in ACL2, only the logic looks at the measure.
           (again `(prog2$ ,(and measure `(mbe :exec nil :logic (%%check-descent ,measure %%measure)))
                           (%%again ,@variables))))
      (if (and (%%wordp (car words) "DO") body (or (atom (cdr body)) (%%wordp (cadr body) "FINALLY")))
          `(let* ,(%%rows variables (%%column 2 withs))
             (%%loop ,(%%rows variables variables)
               (let ((%%measure (prog2$ ,check (mbe :exec nil :logic ,measure))))
                 ,(%%guarded (%%key :guard options nil) `(%%run ,(car body) ,again ,finish ,check)))))
        (%%complain "expected FOR, or WITH and DO, but found ~x0" words)))))

(defmacro loop$ (&rest words) (if (%%wordp (car words) "FOR") (%%for (cdr words)) (%%do-loop words)))

(defmacro %%checked (function form) (if *%%loops-check-results* `(ec-call (,function ,form)) form))
(defmacro %%defscion (name &rest clauses)
  `(defun ,name (fn lst)
     (declare (xargs :guard (and (or (atom fn) (and (consp (cdr fn)) (equal (len (cadr fn)) 1)))
                                 (true-listp lst))))
     (loop$ for x in lst ,@(subst '(apply$ fn (list x)) '? clauses))))
(%%defscion sum$ sum (%%checked the-number ?))
(%%defscion collect$ collect ?)
(%%defscion append$ append (%%checked the-true-list ?))
(%%defscion always$ always ?)
(%%defscion thereis$ thereis ?)
(%%defscion when$ when ? collect x)
(%%defscion until$ until ? collect x)

(defun from-to-by (from to by)
  (declare (xargs :guard (and (integerp from) (integerp to) (posp by))))
  (loop$ for i from from to to by by collect i))

(defun tails (lst)
  (declare (xargs :guard (or *%%loops-on-any-list* (true-listp lst))))
  (loop$ for tail on lst collect tail))
