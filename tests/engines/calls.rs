//! Faults that other code generators have had.

use acl2::{ErrorKind, Symbol, Value};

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
    (defconst *odd* (coerce (list #\a (code-char 0) (code-char 233) (code-char 255)) 'string))
    (defconst *big* (make-list 200000 :initial-element 7))
    (defun constants () (list *odd* (length "é") (len *big*)))
    (defun symbol-of (s) (intern$ s "ACL2"))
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

#[test]
fn constants_keep_their_bytes_and_may_be_huge() {
    let expected = [Value::string([97, 0, 233, 255]), 2.into(), 200_000.into()];
    assert_eq!(constants().unwrap(), expected.into());
}

#[test]
#[cfg_attr(target_family = "wasm", ignore = "needs threads")]
fn threads_intern_the_same_symbols() {
    let symbols = || {
        ["CAR", "NEVER-SEEN-BEFORE"].map(|name| Symbol::try_from(symbol_of(name).unwrap()).unwrap())
    };
    let threads = [(); 8].map(|()| std::thread::spawn(symbols));
    assert_eq!(threads.map(|thread| thread.join().unwrap()), [symbols(); 8]);
    assert_eq!(symbols().map(Symbol::package), ["COMMON-LISP", "ACL2"]);
}

mod latin1 {
    in_engine!(file "tests/data/latin-1.lisp");

    #[test]
    fn a_book_need_not_be_utf8() {
        assert_eq!(accent().unwrap(), acl2::Value::string([0xE9]));
    }
}

/// Program mode may call verified code outside its guard, and then gets what the code computes.
mod outside_the_guard {
    in_engine! {
        trust_guards,
        (defun low (x)
          (declare (xargs :guard (unsigned-byte-p 8 x)))
          (if (< 300 x) (low (- x 300)) (+ x x)))
        (defun careless (x) (declare (xargs :mode :program)) (low x))
    }

    #[test]
    fn a_range_from_a_guard_is_not_trusted() {
        assert_eq!(careless(-1_i128 << 100).unwrap(), (-1_i128 << 101).into());
        assert_eq!(careless(607).unwrap(), 14.into());
    }
}
