; Written by hand. No ACL2 would admit these functions, or give them these attributes.
(:acl2-export 2 :acl2-version "8.5")

(:stobj cell cellp create-cell nil
  ((bytes (array (unsigned-byte 8) (4)) 0 bytesp bytesi update-bytesi bytes-length resize-bytes t)
   (other t nil otherp other update-other)))

(:function too-few (x) :class :verified :outputs (nil nil nil) :body x)

(:function byte-shift (x) :class :verified :guard (unsigned-byte-p '4 x)
  :body (if (< '100 x) (byte-shift (binary-+ '-1 x)) (ash '1 x)))
(:function wrong-range (x) :class :verified :body (byte-shift x))

(:function unchecked (i cell) :class :verified :inputs (nil cell) :outputs (cell)
  :body (update-bytesi i '1 cell))

(:function shrink-midway (i cell) :class :verified :inputs (nil cell) :outputs (cell)
  :body (return-last 'progn (update-bytesi i '9 cell)
          (if (equal i '1)
              (return-last 'progn (resize-bytes '1 cell) (shrink-midway '2 cell))
            (shrink-midway (binary-+ '1 i) cell))))

(:function no-stobj (x) :class :verified :body (bytesi '0 x))

(:function swallow-itself (cell) :class :verified :inputs (cell) :outputs (cell)
  :body (update-other cell cell))

(:function leak (cell) :class :verified :inputs (cell) :body cell)

(:function fill-bytes (i x) :class :verified
  :body (if (< i (bytes-length x))
            (return-last 'progn (update-bytesi i '1 x) (fill-bytes (binary-+ '1 i) x))
          x))
(:function churn (n x) :class :verified :body (fill-bytes '0 (resize-bytes (binary-* '9 n) x)))

(:function lose (cell) :class :verified :inputs (cell) :outputs (cell) :body '3)

(:roots too-few wrong-range unchecked shrink-midway no-stobj swallow-itself leak churn lose)
(:end 14)
