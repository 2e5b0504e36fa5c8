acl2::acl2! {
    (defun two (x) (mv x x))
    (defun argument (x) (car (two x)))
    (defun branches (x) (if x (two x) nil))
    (defun three (x) (mv-let (a b c) (two x) (list a b c)))
    (defun one (x) (mv x))
}

fn main() {}
