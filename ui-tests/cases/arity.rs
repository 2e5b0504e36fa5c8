acl2::acl2! {
    (defun f (x) (cons x))
    (defun g (x) (f x x))
    (defun h (x) (if x 1))
    (defun i (x) (- x 1 2))
    (defun j (x) ((lambda (a b) a) x))
}

fn main() {}
