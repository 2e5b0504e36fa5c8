(:acl2-export 5 :acl2-version "8.7")
(:source "weights" :functions ("heavy") :theorems ("length-of-doubled"))

(:function heavy (name)
  :class :logic
  :body (< '3 (weight name)))

(:function weight (x1)
  :class :verified
  :non-executable t)

(:theorem length-of-doubled
  :variables (l)
  :hypothesis (true-listp l)
  :conclusion (equal (len (binary-append l l)) (binary-* (quote 2) (len l))))

(:constraint weight
  :variables (name)
  :hypothesis (stringp name)
  :conclusion (posp (weight name)))

(:roots heavy)
(:end 7)
