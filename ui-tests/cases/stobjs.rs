acl2::acl2! {
    (defstobj cell amount)
    (defun lost (cell) (declare (xargs :stobjs cell)) (let ((cell (update-amount 1 cell))) 0))
    (defun renamed (cell) (declare (xargs :stobjs cell)) (let ((x cell)) x))
    (defun undeclared (cell) (amount cell))
    (defun parallel (cell) (declare (xargs :stobjs cell)) (let ((cell cell) (n 1)) (mv n cell)))
    (defun branch (x cell) (declare (xargs :stobjs cell)) (if x cell nil))
    (defun chained (cell) (declare (xargs :stobjs cell)) (update-amount 1 (update-amount 2 cell)))
    (defun twice (cell) (declare (xargs :stobjs cell)) (mv cell cell))
    (defun made () (create-cell))
    (defun kept () (with-local-stobj cell (mv-let (n cell) (mv 1 cell) (list n cell))))
}

fn main() {}
