//! Faults that other code generators have had.

use acl2::{ErrorKind, Value};

in_engine!(
    guard_checking = t,
    r#"
    (defun impl (self fn gen) (list self fn gen))
    (defun drop (x |x|) (let ((x |x|) (|x| x)) (list x |x|)))
    (defun sw (n a b) (if (zp n) (list a b) (let ((a (+ a 1))) (sw (1- n) b a))))
    (defun divisions (x y) (list (floor x y) (mod x y) (truncate x y) (rem x y)))
    (defun edge (n) (list (/ n -1) (- n) (abs n)))
    (defun lz (x) (if x 42 (er hard? 'lz "boom")))
    (defun shared-operand (n x) (if (zp n) x (shared-operand (1- n) (- (* x x) (+ x x)))))
    (defun inner (l) (if (atom l) (car l) (list (inner (cdr l)))))
    (defun outer (l) (list (inner l)))
    "#
);

#[test]
fn names_and_shadowing() {
    assert_eq!(r#impl(1, 2, 3).unwrap(), Value::list([1, 2, 3]));
    assert_eq!(drop(1, 2).unwrap(), Value::list([2, 1]));
    assert_eq!(sw(3, 0, 10).unwrap(), Value::list([11, 2]));
}

#[test]
fn signs_and_edges() {
    assert_eq!(divisions(-6, 4).unwrap(), Value::list([-2, 2, -1, -2]));
    assert_eq!(divisions(6, -4).unwrap(), Value::list([-2, -2, -1, 2]));
    let big = |n: i32| acl2::BigInt::from(n) << 200_u8;
    assert_eq!(
        divisions(big(-6), big(4)).unwrap(),
        Value::list([(-2).into(), big(2), (-1).into(), big(-2)])
    );
    for bits in [62, 63, 126] {
        assert_eq!(edge(-1_i128 << bits).unwrap(), Value::list([1_i128 << bits; 3]));
    }
    // x - 1 goes to its square less 2: 4, 14, 194, 37634.
    assert_eq!(shared_operand(3, 5).unwrap(), 37_635.into());
}

#[test]
fn errors_have_their_kind_and_their_functions() {
    assert_eq!(lz(true).unwrap(), 42.into());
    assert_eq!(lz(false).unwrap_err().kind(), ErrorKind::HardError);
    let error = outer(Value::cons(1, 2)).unwrap_err();
    assert_eq!(
        format!("{error:#}"),
        "the guard of CAR, (LISTP X), is violated by the call (CAR 2)\n  in INNER, called by OUTER"
    );
}
