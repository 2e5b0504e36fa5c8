; Types that are easy to get wrong.  awkward.lsp is from
;
;   cargo acl2 export tests/types/awkward.lisp a-first --type sample --type chain --type nest \
;     --type half --type direction-p --type step-p --type operation -o tests/types/awkward.lsp

(in-package "ACL2")

(include-book "centaur/fty/top" :dir :system)
(include-book "std/util/defenum" :dir :system)
(include-book "kestrel/fty/defflatsum" :dir :system)

; The first function of the export, which no conversion should run.
(defun a-first (x) (declare (xargs :guard t)) (stringp x))

(fty::deflist numbers :elt-type acl2-numberp :true-listp t)
(fty::defprod sample ((z acl2-numberp) (more numbers)) :layout :list)

(fty::deflist nats :elt-type natp :true-listp t)
(fty::deftagsum chain
  (:end ())
  (:link ((n natp :reqfix (if (< n 10) n 0)) (items nats) (next chain)) :require (< n 10)))

(fty::deftypes nests
  (fty::deftagsum nest
    (:empty ())
    (:full ((n natp :reqfix (if (< n 10) n 0)) (inner nest-list)) :require (< n 10)))
  (fty::deflist nest-list :elt-type nest :true-listp t))

; Only the requirements tell these two apart.
(fty::defprod low ((n natp :reqfix (if (< n 10) n 0))) :require (< n 10) :layout :list)
(fty::defprod high ((n natp :reqfix (if (< n 10) 10 n))) :require (<= 10 n) :layout :list)
(defthm low-is-not-high
  (implies (low-p x) (not (high-p x)))
  :hints (("Goal" :in-theory (enable low-p high-p))))
(fty::defflatsum level (:low low) (:high high))
(fty::defprod half ((n natp :reqfix (if (< n 10) n 0)) (level level)) :require (< n 10) :layout :list)

(std::defenum direction-p (-1 0 1))
(std::defenum step-p (-2 -1/2 3 :up- :to-do))
(fty::deftagsum operation (:x ((n natp))) (:-x ((n natp))) (:-y ((n natp))))
