mod case_1 {
    acl2::acl2! {
        (defun clause (x) (cond (x 1 2)))
        (defun binding (x) (let (y) x))
        (defun only-logic (x) (mbe :logic x))
        (defun unknown-type (x) (the float x))
    }
}

mod case_2 {
    acl2::acl2! {
        (defun no-body (x))
        (defun two-bodies (x) x x)
        (defun key (x) (declare (xargs :gaurd t)) x)
    }
}

fn main() {}
