; Lemmas for the rewrites of the optimiser.  ACL2 proves them, so they are not trusted.

(in-package "ACL2")

(in-theory (theory 'ground-zero))

(defthm a2rp-open-len
  (implies (syntaxp (and (quotep n) (natp (cadr n)) (< (cadr n) 5)))
           (equal (equal (len x) n)
                  (if (consp x) (and (posp n) (equal (len (cdr x)) (- n 1))) (equal n 0)))))

; For a loop$ that appends.
(defthm a2rp-revappend-of-true-list-fix
  (equal (revappend (true-list-fix x) y) (revappend x y)))

(local (include-book "arithmetic-5/top" :dir :system))

(defthm a2rp-ash-is-arithmetic
  (implies (and (syntaxp (quotep n)) (integerp n))
           (equal (ash x n) (if (< n 0) (floor (ifix x) (expt 2 (- n))) (* (expt 2 n) (ifix x))))))

(local (defthm mask-of-bits
         (implies (and (natp bits) (integerp x)) (equal (logand x (+ -1 (expt 2 bits))) (mod x (expt 2 bits))))
         :hints (("Goal" :use (:instance logand-mask (n bits))))
         :rule-classes nil))

(defthm a2rp-logand-commutes
  (equal (logand x y) (logand y x)))

(defthm a2rp-logops-of-ifix
  (implies (not (integerp x))
           (and (equal (logand x y) 0) (equal (logand y x) 0)
                (equal (logior x y) (ifix y)) (equal (logxor x y) (ifix y)) (equal (lognot x) -1))))

(defthm a2rp-mask-is-mod
  (implies (and (syntaxp (quotep mask)) (natp mask) (equal (+ 1 mask) (expt 2 (integer-length mask))))
           (and (equal (logand x mask) (mod (ifix x) (+ 1 mask)))
                (equal (logand mask x) (mod (ifix x) (+ 1 mask)))))
  :hints (("Goal" :use (:instance mask-of-bits (bits (integer-length mask)))
           :in-theory (union-theories '(ifix natp a2rp-logand-commutes a2rp-logops-of-ifix (:t integer-length)
                                        (:e mod) |(mod 0 y)| |(+ c (+ d x))| unicity-of-0 fix (:e binary-+))
                                      (theory 'minimal-theory)))))

(defthm a2rp-mod-of-small
  (implies (and (syntaxp (quotep n)) (natp x) (< x n) (natp n)) (equal (mod x n) x)))

(defthm a2rp-mod-type
  (implies (and (integerp x) (posp n)) (natp (mod x n)))
  :rule-classes :type-prescription)

(defthm a2rp-mod-bound
  (implies (and (integerp x) (posp n)) (< (mod x n) n))
  :rule-classes :linear)

(defthm a2rp-floor-type
  (implies (and (natp x) (posp n)) (natp (floor x n)))
  :rule-classes :type-prescription)

(defthm a2rp-floor-bound
  (implies (and (integerp x) (posp n))
           (and (<= (* n (floor x n)) x) (< x (+ n (* n (floor x n))))))
  :rule-classes ((:linear :trigger-terms ((floor x n)))))

(defthm a2rp-mod-of-sum
  (implies (and (integerp x) (integerp y) (posp n))
           (and (equal (mod (+ (mod x n) y) n) (mod (+ x y) n))
                (equal (mod (+ y (mod x n)) n) (mod (+ y x) n))
                (equal (mod (+ y (- (mod x n))) n) (mod (- y x) n))
                (equal (mod (+ (- (mod x n)) y) n) (mod (- y x) n)))))

(defthm a2rp-mod-of-product
  (implies (and (integerp x) (integerp y) (posp n))
           (and (equal (mod (* (mod x n) y) n) (mod (* x y) n))
                (equal (mod (* y (mod x n)) n) (mod (* y x) n)))))

(defthm a2rp-logand-type
  (implies (or (natp x) (natp y)) (natp (logand x y)))
  :hints (("Goal" :cases ((and (integerp x) (integerp y)))))
  :rule-classes ((:type-prescription :corollary (implies (natp x) (natp (logand x y))))
                 (:type-prescription :corollary (implies (natp y) (natp (logand x y))))))

(defthm a2rp-logand-bound
  (implies (and (natp x) (< x n) (integerp y)) (and (< (logand x y) n) (< (logand y x) n))))

(defmacro a2rp-with-lemmas ()
  '(enable a2rp-open-len a2rp-ash-is-arithmetic a2rp-mask-is-mod a2rp-logand-commutes
           a2rp-logops-of-ifix a2rp-mod-of-small a2rp-mod-type a2rp-mod-bound a2rp-floor-type a2rp-floor-bound
           a2rp-mod-of-sum a2rp-mod-of-product a2rp-logand-type a2rp-logand-bound
           a2rp-revappend-of-true-list-fix))
