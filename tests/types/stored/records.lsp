; Written by hand, since the recognizers of real sets and maps call the libraries' functions.
(:acl2-export 5 :acl2-version "8.7")

(:function size-p (x) :class :verified :body (if (equal x ':small) 't (equal x ':large)))
(:function place-p (x)
  :class :verified
  :body (if (consp x) (if (integerp (car x)) (natp (cdr x)) 'nil) 'nil))
(:function wide-p (x) :class :verified :body (unsigned-byte-p '100 x))
(:function maybe-natural-p (x) :class :verified :body (if (null x) 't (natp x)))

(:function pairs-p (x)
  :class :verified
  :body (if (consp x) (if (consp (car x)) (pairs-p (cdr x)) 'nil) (null x)))
(:function naturals-p (x) :class :verified :body (nat-listp x))
(:function scores-p (x) :class :verified :body (pairs-p x))
(:function by-size-p (x) :class :verified :body (pairs-p x))
(:function by-number-p (x) :class :verified :body (pairs-p x))
(:function by-place-p (x) :class :verified :body (pairs-p x))
(:function amount-p (x) :class :verified :body (if (integerp x) 't (place-p x)))
(:function record-p (x) :class :verified :body (true-listp x))

(:type size :recognizer size-p)
(:type place :recognizer place-p :product (place (:cons x y) ((x (integerp x)) (y (natp y)))))
(:type naturals :recognizer naturals-p :set natp)
(:type scores :recognizer scores-p :alist (stringp integerp))
(:type by-size :recognizer by-size-p :map (size-p natp))
(:type by-number :recognizer by-number-p :map (integerp stringp))
(:type by-place :recognizer by-place-p :map (place-p natp))
(:type amount :recognizer amount-p :union ((:number integerp) (:place place-p)))
(:type record
  :recognizer record-p
  :product
  (record (:cons (:cons (:cons integers share) (:cons wide limit))
                 (:cons (:cons (:cons naturals scores) (:cons by-size by-number))
                        (:cons by-place amount)))
          ((integers (integer-listp integers))
           (share (rationalp share))
           (wide (wide-p wide))
           (limit (maybe-natural-p limit))
           (naturals (naturals-p naturals))
           (scores (scores-p scores))
           (by-size (by-size-p by-size))
           (by-number (by-number-p by-number))
           (by-place (by-place-p by-place))
           (amount (amount-p amount)))))
(:types record)
(:end 23)
