(:acl2-export 1 :acl2-version "8.5")
(:function f (x) :class :logic :body x)
