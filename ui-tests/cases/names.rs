acl2::acl2! {
    (defun f (x) x)
    (defun f (y) (list y))
    (defun car (x) x)
    (defun print (x) x)
    (defun :key (x) x)
    (defconst size 3)
}

fn main() {}
