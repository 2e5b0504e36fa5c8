; A book is a file of ACL2 definitions and theorems.
; After an edit, export it again. That needs ACL2:
;
;   cargo acl2 export book.lisp clamp -o book.lsp --test "(clamp 300 10 255)"

(in-package "ACL2")

(include-book "std/util/define" :dir :system)

(define clamp ((n integerp) (low integerp) (high integerp))
  :short "The integer from low to high that is nearest to n."
  :guard (<= low high)
  :returns (nearest integerp :hyp :guard)
  (max low (min n high)))

(defthm clamp-is-in-range
  (implies (<= low high)
           (and (<= low (clamp n low high))
                (<= (clamp n low high) high)))
  :hints (("Goal" :in-theory (enable clamp))))
