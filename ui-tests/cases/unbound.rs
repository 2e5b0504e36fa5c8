acl2::acl2! {
    (defun area (width height)
      (* width hieght))
    (defun parallel (x)
      (let ((y x) (z y)) (+ z *missing*)))
    (defun open-lambda (x y)
      ((lambda (x) (cons x y)) x))
}

// The functions still exist, so their callers add no errors.
fn main() {
    area(1, 2).unwrap();
}
