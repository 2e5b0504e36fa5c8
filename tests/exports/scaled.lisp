; A root that is a macro with keyword arguments. format-6.lsp is its export.
(in-package "ACL2")

(defun scaled-fn (x by plus) (+ (* x by) plus))
(defmacro scaled (x &key (by '10) (plus '0)) `(scaled-fn ,x ,by ,plus))
(add-macro-alias scaled scaled-fn)
