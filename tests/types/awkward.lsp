(:acl2-export 5 :acl2-version "8.5")
(:source "awkward" :functions ("a-first")
  :types ("chain" "direction-p" "half" "nest" "operation" "sample" "step-p"))

(:function a-first (x)
  :class :verified
  :body (stringp x))

(:function chain-p (x)
  :class :verified
  :body
  ((lambda (__function__ x)
     (if (consp x)
       (if (if (atom x) (atom x) (eq (car x) ':end))
         (if (true-listp (cdr x)) (if (eql (len (cdr x)) '0) 't 'nil) 'nil)
         (if (eq (car x) ':link)
           (if (if (true-listp (cdr x)) (eql (len (cdr x)) '3) 'nil)
             ((lambda (n x)
                ((lambda (items n x)
                   ((lambda (next items n)
                      (if (natp n) (if (nats-p items) (if (chain-p next) (< n '10) 'nil) 'nil) 'nil))
                     (car (cdr (cdr (cdr x))))
                     items n))
                  (car (cdr (cdr x)))
                  n x))
               (car (cdr x))
               x)
             'nil)
           'nil))
       'nil))
    'chain-p x))

(:function direction-p (x)
  :class :verified
  :body (if (eql x '-1) (eql x '-1) (if (eql x '0) (eql x '0) (eql x '1))))

(:function half-p (x)
  :class :verified
  :body
  ((lambda (__function__ x)
     (if (true-listp x)
       (if (eql (len x) '2)
         ((lambda (n x)
            ((lambda (level n) (if (natp n) (if (level-p level) (< n '10) 'nil) 'nil))
              (car (cdr x))
              n))
           (car x)
           x)
         'nil)
       'nil))
    'half-p x))

(:function high-p (x)
  :class :verified
  :body
  ((lambda (__function__ x)
     (if (true-listp x)
       (if (eql (len x) '1) ((lambda (n) (if (natp n) (not (< n '10)) 'nil)) (car x)) 'nil)
       'nil))
    'high-p x))

(:function level-p (x)
  :class :verified
  :body
  ((lambda (__function__ x)
     (if (low-p x) ((lambda (get) (low-p get)) x) ((lambda (get) (high-p get)) x)))
    'level-p x))

(:function low-p (x)
  :class :verified
  :body
  ((lambda (__function__ x)
     (if (true-listp x)
       (if (eql (len x) '1) ((lambda (n) (if (natp n) (< n '10) 'nil)) (car x)) 'nil)
       'nil))
    'low-p x))

(:function nats-p (x)
  :class :verified
  :body
  ((lambda (__function__ x) (if (atom x) (eq x 'nil) (if (natp (car x)) (nats-p (cdr x)) 'nil)))
    'nats-p x))

(:function nest-list-p (x)
  :class :verified
  :body
  ((lambda (__function__ x)
     (if (atom x) (eq x 'nil) (if (nest-p (car x)) (nest-list-p (cdr x)) 'nil)))
    'nest-list-p x))

(:function nest-p (x)
  :class :verified
  :body
  ((lambda (__function__ x)
     (if (consp x)
       (if (if (atom x) (atom x) (eq (car x) ':empty))
         (if (true-listp (cdr x)) (if (eql (len (cdr x)) '0) 't 'nil) 'nil)
         (if (eq (car x) ':full)
           (if (if (true-listp (cdr x)) (eql (len (cdr x)) '2) 'nil)
             ((lambda (n x)
                ((lambda (inner n) (if (natp n) (if (nest-list-p inner) (< n '10) 'nil) 'nil))
                  (car (cdr (cdr x)))
                  n))
               (car (cdr x))
               x)
             'nil)
           'nil))
       'nil))
    'nest-p x))

(:function numbers-p (x)
  :class :verified
  :body
  ((lambda (__function__ x)
     (if (atom x) (eq x 'nil) (if (acl2-numberp (car x)) (numbers-p (cdr x)) 'nil)))
    'numbers-p x))

(:function operation-p (x)
  :class :verified
  :body
  ((lambda (__function__ x)
     (if (consp x)
       (if (if (atom x) (atom x) (eq (car x) ':x))
         #1=(if (true-listp (cdr x))
              (if (eql (len (cdr x)) '1) ((lambda (n) (natp n)) (car (cdr x))) 'nil)
              'nil)
         (if (eq (car x) ':-x)
           #1#
           (if (eq (car x) ':-y)
             (if (if (true-listp (cdr x)) (eql (len (cdr x)) '1) 'nil)
               ((lambda (n) (natp n)) (car (cdr x)))
               'nil)
             'nil)))
       'nil))
    'operation-p x))

(:function sample-p (x)
  :class :verified
  :body
  ((lambda (__function__ x)
     (if (true-listp x)
       (if (eql (len x) '2)
         ((lambda (z x)
            ((lambda (more z) (if (acl2-numberp z) (numbers-p more) 'nil)) (car (cdr x)) z))
           (car x)
           x)
         'nil)
       'nil))
    'sample-p x))

(:function step-p (x)
  :class :verified
  :body
  (if (eql x '-2)
    (eql x '-2)
    (if (eql x '-1/2)
      (eql x '-1/2)
      (if (eql x '3) (eql x '3) (if (eq x ':up-) (eq x ':up-) (eq x ':to-do))))))

(:type chain
  :recognizer chain-p
  :sum ((:end (:cons (quote :end) (quote nil)) nil)
        (:link (:cons (quote :link) (:cons n (:cons items (:cons next (quote nil)))))
         ((n (natp n)) (items (nats-p items)) (next (chain-p next)))))
  :checked t)

(:type direction
  :recognizer direction-p)

(:type half
  :recognizer half-p
  :product (:half (:cons n (:cons level (quote nil))) ((n (natp n)) (level (level-p level))))
  :checked t)

(:type high
  :recognizer high-p
  :product (:high (:cons n (quote nil)) ((n (natp n))))
  :checked t)

(:type level
  :recognizer level-p
  :union ((:low low-p) (:high high-p)))

(:type low
  :recognizer low-p
  :product (:low (:cons n (quote nil)) ((n (natp n))))
  :checked t)

(:type nats
  :recognizer nats-p
  :doc "A list of @(see? |ACL2|::|NATP|) objects."
  :list natp)

(:type nest-list
  :recognizer nest-list-p
  :doc "A list of @(see? |ACL2|::|NEST-P|) objects."
  :list nest-p)

(:type nest
  :recognizer nest-p
  :sum ((:empty (:cons (quote :empty) (quote nil)) nil)
        (:full (:cons (quote :full) (:cons n (:cons inner (quote nil))))
         ((n (natp n)) (inner (nest-list-p inner)))))
  :checked t)

(:type numbers
  :recognizer numbers-p
  :doc "A list of @(see? |ACL2|::|ACL2-NUMBERP|) objects."
  :list acl2-numberp)

(:type operation
  :recognizer operation-p
  :sum ((:x (:cons (quote :x) (:cons n (quote nil))) ((n (natp n))))
        (:-x (:cons (quote :-x) (:cons n (quote nil))) ((n (natp n))))
        (:-y (:cons (quote :-y) (:cons n (quote nil))) ((n (natp n))))))

(:type sample
  :recognizer sample-p
  :product (:sample (:cons z (:cons more (quote nil)))
            ((z (acl2-numberp z)) (more (numbers-p more)))))

(:type step
  :recognizer step-p)

(:types chain direction half nest operation sample step)

(:roots a-first)
(:end 31)
