(:acl2-export 6 :acl2-version "8.7")
(:source "scaled" :functions ("scaled"))

(:function scaled (x by plus)
  :class :logic
  :body (scaled-fn x by plus))

(:function scaled-fn (x by plus)
  :class :logic
  :body (binary-+ (binary-* x by) plus))

(:macro scaled
  :arguments (x &key (by (quote 10)) (plus (quote 0)))
  :body (cons (quote scaled-fn) (cons x (cons by (cons plus (quote nil))))))

(:roots scaled)
(:end 6)
