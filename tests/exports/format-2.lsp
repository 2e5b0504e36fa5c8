(:acl2-export 2 :acl2-version "8.5")
(:source "sample" :functions ("applied" "atoms" "bytes" "lookup" "program-mode" "total"))

(:package "SAMPLE" (car))

(:constant *squares*
  ((20 . 400) (19 . 361) (18 . 324) (17 . 289) (16 . 256) (15 . 225) (14 . 196) (13 . 169)
   (12 . 144) (11 . 121) (10 . 100) (9 . 81) (8 . 64) (7 . 49) (6 . 36) (5 . 25) (4 . 16) (3 . 9)
   (2 . 4) (1 . 1)))

(:stobj inner innerp create-inner nil
  ((amount integer 5 amountp amount update-amount)))

(:stobj outer outerp create-outer nil
  ((cells (array (unsigned-byte 8) (2)) 1 cellsp cellsi update-cellsi cells-length resize-cells nil)
   (child inner nil childp child update-child)))

(:abstract-stobj seen inner seenp create-seen)

(:function applied (n)
  :class :logic
  :body (apply$ 'double (cons n 'nil)))

(:function atoms ()
  :class :logic
  :body '(-3/4 #c(1 2) #%32 #%233 |a b| :k sample::x #$("ACL2" #"\E9")))

(:function bytes ()
  :class :logic
  :body '#"a\00\E9\FF")

(:function create-seen ()
  :class :primitive
  :outputs (seen)
  :body (create-inner))

(:function double (n)
  :class :verified
  :guard (natp n) :badge t :memoized t
  :body (binary-* '2 n))

(:function look (seen)
  :class :primitive
  :guard (seenp seen)
  :inputs (seen)
  :body (amount seen))

(:function lookup (n)
  :class :verified
  :guard (natp n)
  :outputs (nil nil)
  :body
  ((lambda (pair) (if (consp pair) (cons 't (cons (cdr pair) 'nil)) (cons 'nil (cons 'nil 'nil))))
    (if #1=(assoc-equal n '#.*squares*) #1# (unknown n))))

(:function program-mode (x)
  :class :program
  :body (binary-* x x))

(:function seen$ap (x)
  :class :verified
  :body (integerp x))

(:function seenp (seen)
  :class :primitive
  :inputs (seen)
  :body (if (%%live-stobjp seen) 't (seen$ap seen)))

(:function total (outer seen)
  :class :logic
  :guard (if (outerp outer) (seenp seen) 'nil)
  :inputs (outer seen)
  :body
  ((lambda (inner outer seen)
     ((lambda (n seen outer) (binary-+ n (binary-+ (cellsi '0 outer) (look seen))))
       (amount inner)
       seen outer))
    (child outer)
    outer seen))

(:function unknown (x)
  :class :verified
  :non-executable t)

(:test "(lookup 19)"
  :term (lookup '19)
  :value '(t 361))

(:test "(lookup 99)"
  :term (lookup '99))

(:test "(double -1)"
  :term (double '-1)
  :value '-2
  :violates-guard t)

(:test "(cons (bytes) (atoms))"
  :term (cons (bytes) (atoms))
  :value '(#"a\00\E9\FF" -3/4 #c(1 2) #%32 #%233 |a b| :k sample::x #$("ACL2" #"\E9")))

(:roots applied atoms bytes lookup program-mode total)
(:end 24)
