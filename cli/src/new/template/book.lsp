(:acl2-export 5 :acl2-version "8.7")
(:source "book" :functions ("clamp"))

(:function clamp (n low high)
  :class :verified
  :guard
  (if (integerp n) (if (integerp low) (if (integerp high) (not (< high low)) 'nil) 'nil) 'nil)
  :body ((lambda (__function__ high n low) (max low (min n high))) 'clamp high n low))

(:test "(clamp 300 10 255)"
  :term (clamp '300 '10 '255)
  :value '255)

(:about clamp
  :doc "The integer from low to high that is nearest to n."
  :returns ((nearest (integerp nearest))))

(:roots clamp)
(:end 6)
