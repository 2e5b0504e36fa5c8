; Functions that are too large for one Rust function, made by macros.
(in-package "ACL2")

(program)

(defun mix (acc n) (mod (+ (* 31 (ifix acc)) (* n n)) 1000003))

(defun loop-arms (n)
  (and (posp n) (cons `(,n (interpret (cdr code) (mix acc ,n))) (loop-arms (1- n)))))
(defmacro looping-case () `(case (car code) (0 :halt) ,@(loop-arms 150) (otherwise acc)))
(defun interpret (code acc) (looping-case))

(defun name (prefix n) (intern (string-append prefix (coerce (explode-atom n 10) 'string)) "KEYWORD"))
(defun mixed-arms (n)
  (and (posp n)
       (list* `(,(name "ONE" n) (cons ,n x))
              `((,(name "TWO" n) ,(code-char n) ,(- n)) ,(- n))
              (mixed-arms (1- n)))))
(defmacro mixed-case () `(case x ,@(mixed-arms 120) (:one1 :shadowed) ((nil) :nothing) (t :other)))
(defun classify (x) (list (mixed-case) x))

(defun thresholds (n)
  (and (posp n) (cons `((< ,(* 10 n) x) (mv ,n (list x))) (thresholds (1- n)))))
(defmacro long-cond () `(cond ,@(thresholds 200) (t (mv 0 (er hard? 'tens "~x0 is small." x)))))
(defun tens (x) (long-cond))

(defun rounds (n term) (if (zp n) term (rounds (1- n) `(mix ,term ,n))))
(defmacro unrolled (term) (rounds 300 term))
(defun deep-rounds (n) (if (zp n) 0 (unrolled (deep-rounds (1- n)))))
(defun late-recursion (n acc) (let ((acc (unrolled acc))) (if (zp n) acc (1+ (late-recursion (1- n) acc)))))

(defun all-natp (x) (if (atom x) t (and (natp (car x)) (all-natp (cdr x)))))
(defun answer-in-a-piece (x y)
  (let* ((ok (all-natp x)) (n (unrolled y)) (answer (if (evenp n) ok nil)))
    (list answer ok)))
