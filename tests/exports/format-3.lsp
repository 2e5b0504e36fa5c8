(:acl2-export 3 :acl2-version "8.7")
(:source "newer" :functions ("greaterp" "noted" "wrapped"))

(:stobj gauge gaugep create-gauge nil
  ((level double-float 0 levelp level update-level)
   (seen (hash-table eql) nil seenp seen-get seen-put seen-boundp seen-get? seen-rem seen-count
    seen-clear seen-init seen-keys)))

(:function double-rewrite (x)
  :class :verified :badge t
  :body x)

(:function greaterp (a b)
  :class :verified
  :body (return-last '%%right-first 'nil (< (shown b) (shown a))))

(:function halve (x)
  :class :verified
  :guard (dfp x)
  :inputs (:df)
  :outputs (:df)
  :body (binary-df/ x (to-df '2)))

(:function note (x gauge)
  :class :program
  :guard (gaugep gauge) :risk t
  :inputs (nil gauge)
  :outputs (gauge)
  :body
  ((lambda (gauge x) (seen-put x 't gauge))
    (update-level (binary-df+ (level gauge) (to-df x)) gauge)
    x))

(:function noted (a b)
  :class :program :risk t
  :body
  ((lambda (mv) ((lambda (answer gauge) answer) (mv-nth '0 mv) (hide (mv-nth '1 mv))))
    ((lambda (gauge b a)
       ((lambda (gauge b)
          ((lambda (gauge)
             (cons (cons (from-df (halve (level gauge)))
                     (cons (seen-count gauge) (cons (seen-keys gauge) 'nil)))
               (cons gauge 'nil)))
            (note b gauge)))
         (note a gauge)
         b))
      (create-gauge)
      b a)))

(:function shown (x)
  :class :verified :memoized (shown-memoize-condition x)
  :body
  (return-last 'progn
    (fmt-to-comment-window '"~x0" (cons (cons '#\0 x) 'nil) '0 'nil 'nil)
    (ifix x)))

(:function shown-memoize-condition (x)
  :class :verified
  :body (equal x '1))

(:function twice (fn x)
  :class :logic :badge (:fn nil)
  :body (apply$ fn (cons (apply$ fn (cons (double-rewrite x) 'nil)) 'nil)))

(:function wrapped (x)
  :class :logic
  :body (apply$ 'twice (cons '(lambda (y) (cons y (quote nil))) (cons x 'nil))))

(:test "(noted 3 1/2)"
  :term (noted '3 '1/2)
  :value '(7/4 2 (1/2 3)))

(:test "(wrapped 'a)"
  :term (wrapped 'a)
  :value '((a)))

(:test "(greaterp 2 1)"
  :term (greaterp '2 '1)
  :value 't)

(:headings (("ACL2" "WITH-ALL" 0)))

(:system-functions double-rewrite)

(:roots greaterp noted wrapped)
(:end 18)
