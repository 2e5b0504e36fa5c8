//! Frames that are wider than what their code reads.

use acl2::Value;

in_engine!(
    functions = ["first-of", "through", "passed-on", "first-result"],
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
    (defun many (n) (if (zp n) (mv 1 2 3 4 5 6 7 8 9 10 11 nil nil nil) (many (1- n))))
    (defun passed-on (n) (many n))
    (defun first-result (n) (mv-let (a b c d e f g h i j k l m o) (many n) a))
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

#[test]
fn fourteen_results_may_be_passed_on_or_left_unread() {
    let all = ENVIRONMENT.call("passed-on", &[3.into()]).unwrap();
    assert_eq!(all.to_string(), "(1 2 3 4 5 6 7 8 9 10 11 NIL NIL NIL)");
    assert_eq!(first_result(3).unwrap(), 1.into());
}
