//! Frames that are wider than what their code reads.

use acl2::Value;

in_engine!(
    functions = ["first-of", "through"],
    r"
    (program)
    (set-ignore-ok t)
    (defun formals (n) (and (posp n) (cons (packn (list 'a n)) (formals (1- n)))))
    (defmacro wide-functions (n)
      (let ((formals (formals n)))
        `(progn (defun first-of ,formals ,(car formals))
                (defun keep-first ,formals
                  (if (consp ,(car formals)) (keep-first (car ,(car formals)) ,@(cdr formals))
                    ,(car formals)))
                (defun through (x) (list (keep-first ,@(make-list n :initial-element 'x)))))))
    (wide-functions 200)
    "
);

#[test]
fn a_function_may_read_only_the_first_of_200_formals() {
    let arguments: Vec<_> = (5..205).map(Value::from).collect();
    for _ in 0..100 {
        assert_eq!(ENVIRONMENT.call("first-of", &arguments).unwrap(), 5.into());
    }
    assert_eq!(through([[7]]).unwrap(), [7].into());
}
