acl2::acl2!(r#"
    (defmacro first-of (x) `(car ,x ,x))
    (defmacro sized (x &key size) (declare (xargs :guard (natp size))) `(take ,size ,x))
    (defmacro endless (x) `(endless (list ,x)))
    (defun f (l) (first-of l))
    (defun g (l) (list (sized l :size big) (sized l :szie 1)))
    (defun h (l) (endless l))
    (defconst *failed* (er hard 'top "No ~x0." 'luck))
"#);

fn main() {}
