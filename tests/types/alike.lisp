; Types that Rust's own cannot tell apart.  alike.lsp is from
;
;   cargo acl2 export tests/types/alike.lisp enqueue --type stack --type queue --type message \
;     --type batch -o tests/types/alike.lsp

(in-package "ACL2")

(include-book "centaur/fty/top" :dir :system)
(include-book "kestrel/fty/defflatsum" :dir :system)

(fty::deflist stack :elt-type natp :true-listp t)
(fty::deflist queue :elt-type natp :true-listp t)
(define enqueue ((n natp) (queue queue-p))
  :returns (longer queue-p :hyp :guard)
  (cons n queue))

; A string need not be UTF-8, and this list need not end in nil.
(fty::defprod fault ((code natp)) :tag :fault :layout :list)
(fty::defflatsum message (:text string) (:fault fault))
(fty::deflist loose :elt-type natp :true-listp nil)
(defthm loose-is-not-fault
  (implies (loose-p x) (not (fault-p x)))
  :hints (("Goal" :in-theory (enable loose-p fault-p))))
(fty::defflatsum batch (:items loose) (:fault fault))
