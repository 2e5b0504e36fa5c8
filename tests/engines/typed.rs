//! The option `signatures`.

use acl2::{BigInt, BigRational, Error, ErrorKind, Value};

#[derive(Clone, Debug, PartialEq)]
pub struct Metres(u32);

impl From<Metres> for Value {
    fn from(length: Metres) -> Self {
        Self::cons(length.0, "m")
    }
}

impl TryFrom<Value> for Metres {
    type Error = Error;

    fn try_from(value: Value) -> Result<Self, Error> {
        if *value.cdr() == "m".into() {
            value.car().try_into().map(Self)
        } else {
            Err(Error::custom("not in metres"))
        }
    }
}

/// Only its references convert, and it cannot be cloned.
pub struct Ledger(Vec<u8>);

impl From<&Ledger> for Value {
    fn from(ledger: &Ledger) -> Self {
        (&ledger.0).into()
    }
}

in_engine! {
    signatures = {
        /// It takes the place of the untyped function with its name.
        pub fn sum(numbers: &[u8]) -> u8 = "sum";
        fn big_sum(numbers: Vec<BigInt>) -> BigInt = "sum";
        fn balance(ledger: &Ledger) -> i64 = "sum";
        fn count(list: impl Into<Value>) -> usize = "len";
        fn halve(n: &BigRational) -> BigRational = "half";
        fn halve_exactly(n: i128) -> i128 = "half";
        fn greet(name: &str, suffix: String) -> String = "string-append";
        fn join(parts: &[&str]) -> String = "string-append-lst";
        fn divide(n: u64, by: u64) -> (bool, Option<u64>, Value) = "checked-floor";
        fn find(key: &str, pairs: &[(String, Option<u16>)]) -> Option<(String, Option<u16>)>
            = "assoc-equal";
        fn pair(list: [bool; 3]) -> [bool; 2] = "cdr";
        fn not_a_pair(list: [bool; 2]) -> [bool; 2] = "cdr";
        fn flag(x: Option<bool>) -> Option<bool> = "identity";
        fn lengths(all: &[Metres]) -> Vec<Metres> = "reverse";
        fn length_of(x: &Value) -> Metres = "identity";
        fn deposit(amount: u32, till: &mut Till) -> u64 = "add-cash";
        fn empty(amount: u8, till: &mut Till) = "update-cash";
        fn hypotenuse(a: f64, b: f64) -> f64 = "hypotenuse";
        fn half_as_float(n: &BigRational) -> f64 = "half";
        fn peek(till: &Till) -> u64 = "cash";
    },
    (defun sum (l) (if (atom l) 0 (+ (car l) (sum (cdr l)))))
    (defun half (n) (declare (xargs :guard (rationalp n))) (/ n 2))
    (defun checked-floor (n by) (if (zp by) (mv nil nil :by-zero) (mv t (floor n by) nil)))
    (defun hypotenuse (a b) (declare (type double-float a b)) (df-sqrt (df+ (df* a a) (df* b b))))
    (defstobj till (cash :type integer :initially 0))
    (defun add-cash (n till)
      (declare (xargs :stobjs till))
      (let ((till (update-cash (+ n (cash till)) till))) (mv (cash till) till)))
}

#[test]
fn numbers_and_text() {
    assert_eq!((sum(&[1, 254]).unwrap(), balance(&Ledger(vec![200, 200])).unwrap()), (255, 400));
    let huge = BigInt::from(3).pow(200);
    assert_eq!(big_sum(vec![huge.clone(), huge.clone()]).unwrap(), huge * 2);
    assert_eq!(halve(&BigRational::new(1.into(), 3.into())).unwrap().to_string(), "1/6");
    assert_eq!(greet("é", "!".into()).unwrap() + &join(&["a", "b"]).unwrap(), "é!ab");
    assert_eq!((half(4).unwrap(), count([1, 2]).unwrap()), (2.into(), 2));
}

#[test]
fn floats() {
    assert_eq!(hypotenuse(0.75, -1.0).unwrap().to_bits(), 1.25_f64.to_bits());
    assert_eq!(hypotenuse(1e200, 0.0).unwrap_err().kind(), ErrorKind::FloatingPoint);
    let a_third = BigRational::new(1.into(), 3.into());
    for unfit in
        [hypotenuse(f64::NAN, 0.0), hypotenuse(0.0, f64::INFINITY), half_as_float(&a_third)]
    {
        assert_eq!(unfit.unwrap_err().kind(), ErrorKind::Conversion);
    }
}

#[test]
fn tuples_options_and_arrays() {
    assert_eq!(divide(7, 2).unwrap(), (true, Some(3), Value::NIL));
    assert_eq!(divide(7, 0).unwrap(), (false, None, ":by-zero".parse().unwrap()));
    let pairs = [("a".to_owned(), None), ("b".to_owned(), Some(2))];
    assert_eq!(
        (find("b", &pairs).unwrap(), find("c", &pairs).unwrap()),
        (Some(pairs[1].clone()), None)
    );
    assert_eq!(
        (pair([true, false, true]).unwrap(), flag(Some(true)).unwrap()),
        ([false, true], Some(true))
    );
}

#[test]
fn what_does_not_fit_is_an_error() {
    let errors = [
        sum(&[1, 255]).err(),
        halve_exactly(3).err(),
        not_a_pair([true; 2]).err(),
        flag(Some(false)).err(),
    ];
    assert_eq!(errors.map(|error| error.unwrap().kind()), [ErrorKind::Conversion; 4]);
}

#[test]
fn types_of_the_users_own() {
    assert_eq!(lengths(&[Metres(1), Metres(2)]).unwrap(), [Metres(2), Metres(1)]);
    assert_eq!(length_of(&Value::cons(1, "ft")).unwrap_err().to_string(), "not in metres");
}

#[test]
fn stobjs() {
    let mut till = Till::default();
    empty(5, &mut till).unwrap();
    assert_eq!((deposit(7, &mut till).unwrap(), peek(&till).unwrap()), (12, 12));
}
