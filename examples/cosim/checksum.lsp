(:acl2-export 5 :acl2-version "8.7")
(:source "checksum" :functions ("clock"))

(:stobj unit unitp create-unit nil
  ((low (integer 0 254) 0 lowp low update-low) (high (integer 0 254) 0 highp high update-high)))

(:function clock (clear valid data unit)
  :class :verified
  :guard
  (if (unitp unit)
    (if (booleanp clear) (if (booleanp valid) (unsigned-byte-p '8 data) 'nil) 'nil)
    'nil)
  :risk t
  :inputs (nil nil nil unit)
  :outputs (nil unit)
  :body
  ((lambda (__function__ data unit valid clear)
     ((lambda (low unit valid clear)
        ((lambda (high unit low)
           ((lambda (low unit high)
              ((lambda (high unit low)
                 ((lambda (unit low high)
                    ((lambda (unit low high)
                       (cons (binary-+ (binary-* '256 high) low) (cons unit 'nil)))
                      (update-high high unit)
                      low high))
                   (update-low low unit)
                   low high))
                (mod (nfix high) '255)
                unit low))
             (mod (nfix low) '255)
             unit high))
          (if clear '0 (if valid (binary-+ (high unit) low) (high unit)))
          unit low))
       (if clear '0 (if valid (binary-+ (low unit) data) (low unit)))
       unit valid clear))
    'clock data unit valid clear))

(:about clock
  :doc "One cycle. Gives the checksum that the unit shows after it."
  :returns ((checksum (unsigned-byte-p (quote 16) checksum)) (unit (quote t))))

(:roots clock)
(:end 6)
