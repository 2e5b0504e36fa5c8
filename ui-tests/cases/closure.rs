acl2::acl2! {
    functions = ["top"],
    (defun helper (x) (cons (revrese x) (no-such-thing x)))
    (defun with-state (state) (declare (xargs :stobjs state)) state)
    (defun middle (x) (helper (with-state x)))
    (defun top (x) (middle x))
}

fn main() {}
