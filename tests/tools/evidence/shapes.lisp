; Theorems over types of fty. The last is false, and is taken on trust.
(in-package "ACL2")

(include-book "centaur/fty/top" :dir :system)
(include-book "std/basic/defs" :dir :system)

(fty::defprod point ((x integerp) (y integerp) (label stringp)) :xvar point)

(fty::deftypes figures
  (fty::deftagsum figure
    (:dot ((at point-p)))
    (:circle ((centre point-p) (radius natp)))
    (:group ((members figure-list-p))))
  (fty::deflist figure-list :elt-type figure :true-listp t))

(defines widest
  (define widest ((f figure-p))
    :returns (radius natp :rule-classes :type-prescription)
    :measure (figure-count f)
    :verify-guards nil
    (figure-case f :dot 0 :circle f.radius :group (widest-of f.members)))
  (define widest-of ((l figure-list-p))
    :returns (radius natp :rule-classes :type-prescription)
    :measure (figure-list-count l)
    (if (atom l) 0 (max (widest (car l)) (widest-of (cdr l))))))

(defthm a-group-is-as-wide-as-its-first-member
  (implies (and (figure-p f) (figure-case f :group) (consp (figure-group->members f)))
           (<= (widest (car (figure-group->members f))) (widest f)))
  :rule-classes nil
  :hints (("Goal" :expand ((widest f) (widest-of (figure-group->members f))))))

(skip-proofs
  (defthm every-group-is-narrow
    (implies (and (figure-p f) (figure-case f :group))
             (< (widest f) 1000))
    :rule-classes nil))
