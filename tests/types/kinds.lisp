; A type of each kind and layout.

(in-package "ACL2")

(include-book "centaur/fty/top" :dir :system)
(include-book "std/util/defaggregate" :dir :system)
(include-book "std/util/defenum" :dir :system)
(include-book "kestrel/fty/defbyte" :dir :system)
(include-book "kestrel/fty/defflatsum" :dir :system)
(include-book "kestrel/fty/defomap" :dir :system)
(include-book "kestrel/fty/defset" :dir :system)

(fty::defprod point
  ((x integerp "How far to the right.") (y integerp)) :xvar p)

(fty::deflist point-list :elt-type point :true-listp t)
(fty::defoption maybe-point point)

(fty::deftagsum shape
  :short "A figure."
  (:nothing ())
  (:dot ((at point)) :short "Just one point.")
  (:circle ((centre point) (radius posp)) :layout :tree)
  (:polygon ((corners point-list) (label stringp) (mark maybe-point)) :layout :fulltree))

(fty::deftypes trees
  (fty::deftagsum tree
    (:leaf ((size natp)))
    (:node ((left tree) (right tree)))
    (:bush ((twigs forest))))
  (fty::deflist forest :elt-type tree :true-listp t))

(std::defenum colour-p (:red :dark-green nil "text" 7))
(fty::defbyte level :size 5 :pred level-p)
(fty::defbyte offset :size 9 :signed t :pred offset-p)

(fty::defprod flags ((on booleanp) (name symbolp) (note any-p)) :layout :tree)
(fty::defprod span
  ((from natp) (to natp :reqfix (max from to)))
  :require (<= from to) :layout :list :tag :span)
(fty::defprod letter ((code characterp) (level level) (offset offset)) :tag :letter)
(fty::deftranssum token (span letter))
(fty::defflatsum answer (:number nat) (:place point))

(fty::defflexsum atom-or-pair
  (:atom :cond (atom x) :shape (natp x) :fields ((val :type natp :acc-body x)) :ctor-body val)
  (:pair :fields ((head :type natp :acc-body (car x)) (tail :type natp :acc-body (cdr x)))
         :ctor-body (cons head tail)))

(fty::defalist scores :key-type stringp :val-type natp :true-listp t)
(fty::defset point-set :elt-type point :elementp-of-nil nil :pred point-set-p)
(fty::defomap legend :key-type colour-p :val-type string :pred legend-p)

(std::defaggregate pupil
  ((name stringp) (marks nat-listp) (age (and (natp age) (< age 150))) more)
  :tag :pupil :layout :tree)

(fty::defprod drawing
  ((shapes tree) (flags flags) (token token) (scores scores) (dots point-set) (legend legend)
   (odd atom-or-pair)))

(define corners ((shape shape-p) (name stringp) anything)
  :returns (corners point-list-p)
  (declare (ignore name anything))
  (shape-case shape :polygon shape.corners :otherwise nil))

(define brighter ((level level-p) (marks nat-listp))
  (cons (+ level 1) marks)
  :guard-hints (("Goal" :in-theory (enable level-p))))
