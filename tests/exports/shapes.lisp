; Uses what format 5 has added.  Its layouts and fields need no function of the libraries, so its
; export has nothing of theirs.

(in-package "ACL2")

(include-book "centaur/fty/top" :dir :system)
(include-book "std/util/defval" :dir :system)

(fty::defprod point
  :short "A place in the plane; see @(see shape). <b>Not</b> &lt;script&gt;."
  ((x integerp "How far to the right.") (y integerp))
  :layout :list :tag :point :xvar p)

(fty::deflist point-list :elt-type point :true-listp t :short "Some points.")

(define maybe-point-p (x) (or (not x) (point-p x)))
(define maybe-point-fix ((x maybe-point-p)) (if (maybe-point-p x) x nil))
(defthm maybe-point-p-of-its-fix
  (and (maybe-point-p (maybe-point-fix x))
       (implies (maybe-point-p x) (equal (maybe-point-fix x) x)))
  :hints (("Goal" :in-theory (enable maybe-point-fix))))
(fty::deffixtype maybe-point :pred maybe-point-p :fix maybe-point-fix :equiv maybe-point-equiv :define t)

(fty::deftagsum shape
  :short "A figure."
  (:nothing ())
  (:dot ((at point)) :short "Just one point.")
  (:polygon ((corners point-list) (mark maybe-point)) :layout :fulltree))

(fty::deftagsum tree
  (:leaf ((size natp)))
  (:node ((left tree) (right tree))))

(fty::defprod span
  ((from natp) (to natp :reqfix (max from to)))
  :require (<= from to) :layout :list)

(defval *origin* :short "Where all begins." (point 0 0))
(defconst *max-depth* 12)

(define move ((shape shape-p) (by integerp))
  :short "Moves a dot to the right."
  :returns (mv (moved shape-p) (was-dot booleanp))
  (shape-case shape
    :dot (mv (shape-dot (point (+ (point->x shape.at) (ifix by)) (point->y shape.at))) t)
    :otherwise (mv (shape-fix shape) nil)))

(define outline ((corners point-list-p) (name stringp) anything)
  (list (len corners) name anything))

(define spine ((n natp) (tree tree-p))
  :returns (taller tree-p :hyp :guard)
  (if (zp n) tree (spine (1- n) (tree-node tree (tree-leaf n)))))

(define doubled ((n natp) (tree tree-p))
  :returns (larger tree-p :hyp :guard)
  (if (zp n) tree (doubled (1- n) (tree-node tree tree))))

(define width ((span span-p))
  (- (span->to span) (span->from span)))
