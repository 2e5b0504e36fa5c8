acl2::acl2! {
    (defun twice (x y x) y)
    (defun constant (t) 1)
    (defun starred (*x*) 1)
    (defun numeral (1) 1)
    (defun declared (x) (declare (ignore y)) x)
}

fn main() {}
