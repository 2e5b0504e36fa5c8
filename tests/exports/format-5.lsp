(:acl2-export 5 :acl2-version "8.7")
(:source "shapes" :functions ("doubled" "move" "outline" "spine" "width")
  :types ("shape" "span" "tree") :constants ("*max-depth*" "*origin*"))

(:function doubled (n tree)
  :class :verified
  :guard (if (natp n) (tree-p tree) 'nil)
  :body
  ((lambda (__function__ tree n) (if (zp n) tree (doubled (binary-+ '-1 n) (tree-node tree tree))))
    'doubled tree n))

(:function maybe-point-fix (x)
  :class :verified
  :guard (maybe-point-p x)
  :body ((lambda (__function__ x) (if (maybe-point-p x) x 'nil)) 'maybe-point-fix x))

(:function maybe-point-p (x)
  :class :verified
  :body ((lambda (__function__ x) (if (not x) (not x) (point-p x))) 'maybe-point-p x))

(:function move (shape by)
  :class :verified
  :guard (if (shape-p shape) (integerp by) 'nil)
  :outputs (nil nil)
  :body
  ((lambda (__function__ by shape)
     ((lambda (shape.kind by shape)
        (if (eql shape.kind ':dot)
          ((lambda (shape.at by)
             (cons (shape-dot
                     (point (binary-+ (point->x$inline shape.at) (ifix by))
                       (point->y$inline shape.at)))
               (cons 't 'nil)))
            (shape-dot->at$inline shape)
            by)
          (cons (shape-fix$inline shape) (cons 'nil 'nil))))
       (shape-kind$inline shape)
       by shape))
    'move by shape))

(:function outline (corners name anything)
  :class :verified
  :guard (if (point-list-p corners) (stringp name) 'nil)
  :body
  ((lambda (__function__ anything name corners)
     (cons (len corners) (cons name (cons anything 'nil))))
    'outline anything name corners))

(:function point (x y)
  :class :verified
  :guard (if (integerp x) (integerp y) 'nil)
  :body
  ((lambda (__function__ y x)
     ((lambda (x y)
        ((lambda (y x) (cons ':point (cons x (cons y 'nil)))) (return-last 'mbe1-raw y (ifix y)) x))
       (return-last 'mbe1-raw x (ifix x))
       y))
    'point y x))

(:function point->x$inline (p)
  :class :verified
  :guard (point-p p)
  :body
  ((lambda (__function__ p)
     (return-last 'mbe1-raw (car (cdr p)) ((lambda (p) (ifix (car (cdr p)))) (if 't p 'nil))))
    'point->x p))

(:function point->y$inline (p)
  :class :verified
  :guard (point-p p)
  :body
  ((lambda (__function__ p)
     (return-last 'mbe1-raw
       (car (cdr (cdr p)))
       ((lambda (p) (ifix (car (cdr (cdr p))))) (if 't p 'nil))))
    'point->y p))

(:function point-fix$inline (p)
  :class :verified
  :guard (point-p p)
  :body
  ((lambda (__function__ p)
     (return-last 'mbe1-raw p
       ((lambda (x p)
          ((lambda (y x) (cons ':point (cons x (cons y 'nil)))) (ifix (car (cdr (cdr p)))) x))
         (ifix (car (cdr p)))
         p)))
    'point-fix p))

(:function point-list-fix$inline (x)
  :class :verified
  :guard (point-list-p x)
  :body
  ((lambda (__function__ x)
     (return-last 'mbe1-raw x
       (if (atom x) 'nil (cons (point-fix$inline (car x)) (point-list-fix$inline (cdr x))))))
    'point-list-fix x))

(:function point-list-p (x)
  :class :verified
  :body
  ((lambda (__function__ x)
     (if (atom x) (eq x 'nil) (if (point-p (car x)) (point-list-p (cdr x)) 'nil)))
    'point-list-p x))

(:function point-p (p)
  :class :verified
  :body
  ((lambda (__function__ p)
     (if (consp p)
       (if (eq (car p) ':point)
         (if (true-listp (cdr p))
           (if (eql (len (cdr p)) '2)
             ((lambda (x p)
                ((lambda (y x) (if (integerp x) (integerp y) 'nil)) (car (cdr (cdr p))) x))
               (car (cdr p))
               p)
             'nil)
           'nil)
         'nil)
       'nil))
    'point-p p))

(:function shape-dot (at)
  :class :verified
  :guard (point-p at)
  :body
  ((lambda (__function__ at)
     ((lambda (at) (cons ':dot (cons at 'nil))) (return-last 'mbe1-raw at (point-fix$inline at))))
    'shape-dot at))

(:function shape-dot->at$inline (x)
  :class :verified
  :guard (if (shape-p x) (equal (shape-kind$inline x) ':dot) 'nil)
  :body
  ((lambda (__function__ x)
     (return-last 'mbe1-raw
       (car (cdr x))
       ((lambda (x) (point-fix$inline (car (cdr x))))
         (if (equal (shape-kind$inline x) ':dot) x 'nil))))
    'shape-dot->at x))

(:function shape-fix$inline (x)
  :class :verified
  :guard (shape-p x)
  :body
  ((lambda (__function__ x)
     (return-last 'mbe1-raw x
       ((lambda (case-do-not-use-elsewhere x)
          (if (eql case-do-not-use-elsewhere ':nothing)
            (cons ':nothing 'nil)
            (if (eql case-do-not-use-elsewhere ':dot)
              ((lambda (at) (cons ':dot (cons at 'nil))) (point-fix$inline (car (cdr x))))
              (if (eql case-do-not-use-elsewhere ':polygon)
                ((lambda (corners x)
                   ((lambda (mark corners) (cons ':polygon (cons corners mark)))
                     (maybe-point-fix (cdr (cdr x)))
                     corners))
                  (point-list-fix$inline (car (cdr x)))
                  x)
                'nil))))
         (shape-kind$inline x)
         x)))
    'shape-fix x))

(:function shape-kind$inline (x)
  :class :verified
  :guard (shape-p x)
  :body
  ((lambda (__function__ x)
     (return-last 'mbe1-raw
       (car x)
       (if (if (atom x) (atom x) (eq (car x) ':nothing))
         ':nothing
         (if (eq (car x) ':dot) ':dot ':polygon))))
    'shape-kind x))

(:function shape-p (x)
  :class :verified
  :body
  ((lambda (__function__ x)
     (if (consp x)
       (if (if (atom x) (atom x) (eq (car x) ':nothing))
         (if (true-listp (cdr x)) (if (eql (len (cdr x)) '0) 't 'nil) 'nil)
         (if (eq (car x) ':dot)
           (if (true-listp (cdr x))
             (if (eql (len (cdr x)) '1) ((lambda (at) (point-p at)) (car (cdr x))) 'nil)
             'nil)
           (if (eq (car x) ':polygon)
             (if (consp (cdr x))
               ((lambda (corners x)
                  ((lambda (mark corners) (if (point-list-p corners) (maybe-point-p mark) 'nil))
                    (cdr (cdr x))
                    corners))
                 (car (cdr x))
                 x)
               'nil)
             'nil)))
       'nil))
    'shape-p x))

(:function span->from$inline (x)
  :class :verified
  :guard (span-p x)
  :body
  ((lambda (__function__ x)
     (return-last 'mbe1-raw (car x) ((lambda (x) (nfix (car x))) (if 't x 'nil))))
    'span->from x))

(:function span->to$inline (x)
  :class :verified
  :guard (span-p x)
  :body
  ((lambda (__function__ x)
     (return-last 'mbe1-raw
       (car (cdr x))
       ((lambda (x)
          ((lambda (from x) ((lambda (to from) (max from to)) (nfix (car (cdr x))) from))
            (nfix (car x))
            x))
         (if 't x 'nil))))
    'span->to x))

(:function span-p (x)
  :class :verified
  :body
  ((lambda (__function__ x)
     (if (true-listp x)
       (if (eql (len x) '2)
         ((lambda (from x)
            ((lambda (to from) (if (natp from) (if (natp to) (not (< to from)) 'nil) 'nil))
              (car (cdr x))
              from))
           (car x)
           x)
         'nil)
       'nil))
    'span-p x))

(:function spine (n tree)
  :class :verified
  :guard (if (natp n) (tree-p tree) 'nil)
  :body
  ((lambda (__function__ tree n)
     (if (zp n) tree (spine (binary-+ '-1 n) (tree-node tree (tree-leaf n)))))
    'spine tree n))

(:function tree-fix$inline (x)
  :class :verified
  :guard (tree-p x)
  :body
  ((lambda (__function__ x)
     (return-last 'mbe1-raw x
       ((lambda (case-do-not-use-elsewhere x)
          (if (eql case-do-not-use-elsewhere ':leaf)
            ((lambda (size) (cons ':leaf (cons size 'nil))) (nfix (car (cdr x))))
            (if (eql case-do-not-use-elsewhere ':node)
              ((lambda (left x)
                 ((lambda (right left) (cons ':node (cons left (cons right 'nil))))
                   (tree-fix$inline (car (cdr (cdr x))))
                   left))
                (tree-fix$inline (car (cdr x)))
                x)
              'nil)))
         (tree-kind$inline x)
         x)))
    'tree-fix x))

(:function tree-kind$inline (x)
  :class :verified
  :guard (tree-p x)
  :body
  ((lambda (__function__ x)
     (return-last 'mbe1-raw (car x) (if (if (atom x) (atom x) (eq (car x) ':leaf)) ':leaf ':node)))
    'tree-kind x))

(:function tree-leaf (size)
  :class :verified
  :guard (natp size)
  :body
  ((lambda (__function__ size)
     ((lambda (size) (cons ':leaf (cons size 'nil))) (return-last 'mbe1-raw size (nfix size))))
    'tree-leaf size))

(:function tree-node (left right)
  :class :verified
  :guard (if (tree-p left) (tree-p right) 'nil)
  :body
  ((lambda (__function__ right left)
     ((lambda (left right)
        ((lambda (right left) (cons ':node (cons left (cons right 'nil))))
          (return-last 'mbe1-raw right (tree-fix$inline right))
          left))
       (return-last 'mbe1-raw left (tree-fix$inline left))
       right))
    'tree-node right left))

(:function tree-p (x)
  :class :verified
  :body
  ((lambda (__function__ x)
     (if (consp x)
       (if (if (atom x) (atom x) (eq (car x) ':leaf))
         (if (true-listp (cdr x))
           (if (eql (len (cdr x)) '1) ((lambda (size) (natp size)) (car (cdr x))) 'nil)
           'nil)
         (if (eq (car x) ':node)
           (if (if (true-listp (cdr x)) (eql (len (cdr x)) '2) 'nil)
             ((lambda (left x)
                ((lambda (right left) (if (tree-p left) (tree-p right) 'nil))
                  (car (cdr (cdr x)))
                  left))
               (car (cdr x))
               x)
             'nil)
           'nil))
       'nil))
    'tree-p x))

(:function width (span)
  :class :verified
  :guard (span-p span)
  :body
  ((lambda (__function__ span) (binary-+ (span->to$inline span) (unary-- (span->from$inline span))))
    'width span))

(:type maybe-point
  :recognizer maybe-point-p)

(:type point-list
  :recognizer point-list-p
  :doc "Some points."
  :list point-p)

(:type point
  :recognizer point-p
  :doc "A place in the plane; see @(see shape). <b>Not</b> &lt;script&gt;."
  :product (:point (:cons (quote :point) (:cons x (:cons y (quote nil))))
            ((x (integerp x) :doc "How far to the right.") (y (integerp y)))))

(:type shape
  :recognizer shape-p
  :doc "A figure."
  :sum ((:nothing (:cons (quote :nothing) (quote nil)) nil)
        (:dot (:cons (quote :dot) (:cons at (quote nil))) ((at (point-p at))) :doc "Just one point.")
        (:polygon (:cons (quote :polygon) (:cons corners mark))
         ((corners (point-list-p corners)) (mark (maybe-point-p mark))))))

(:type span
  :recognizer span-p
  :product (:span (:cons from (:cons to (quote nil))) ((from (natp from)) (to (natp to))))
  :checked t)

(:type tree
  :recognizer tree-p
  :sum ((:leaf (:cons (quote :leaf) (:cons size (quote nil))) ((size (natp size))))
        (:node (:cons (quote :node) (:cons left (:cons right (quote nil))))
         ((left (tree-p left)) (right (tree-p right))))))

(:types shape span tree)

(:root-constant *max-depth*
  :value 12)

(:root-constant *origin*
  :value (:point 0 0)
  :doc "Where all begins.")

(:about doubled
  :returns ((larger (tree-p larger))))

(:about move
  :doc "Moves a dot to the right."
  :returns ((moved (shape-p moved)) (was-dot (booleanp was-dot))))

(:about spine
  :returns ((taller (tree-p taller))))

(:roots doubled move outline spine width)
(:end 42)
