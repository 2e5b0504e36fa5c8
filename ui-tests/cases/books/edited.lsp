(:acl2-export 1 :acl2-version "8.5")
(:function f (x) :class :logic
  :body (cons ((lambda (y) (car x)) x) (cdr x 1)))
(:roots f)
(:end 3)
