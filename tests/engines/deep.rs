//! Nothing depends on the size of the thread's stack, and shared structure is walked once.

use std::hash::{BuildHasher, RandomState};

use acl2::{BigInt, Environment, ErrorKind, Term, Value};

in_engine! {
    (defun fact (n) (if (zp n) 1 (* n (fact (1- n)))))
    (defun up (n) (if (zp n) nil (cons n (up (1- n)))))
    (defun nest (n a) (if (zp n) a (nest (1- n) (list a))))
    (defun double (n a) (if (zp n) a (double (1- n) (cons a a))))
    (mutual-recursion
      (defun ping (n l) (if (zp n) l (pong (1- n) (list n))))
      (defun pong (n l) (if (zp n) l (ping (1- n) (cdr l)))))
    (defun power (base exponent) (expt base exponent))
    (defun shift (n places) (ash n places))
}

fn on_small_stack(job: impl FnOnce() + Send + 'static) {
    crate::on_stack_of(256 << 10, job);
}

#[test]
fn factorial_of_100_000() {
    fn product(from: u32, to: u32) -> BigInt {
        if from == to {
            from.into()
        } else {
            product(from, from.midpoint(to)) * product(from.midpoint(to) + 1, to)
        }
    }
    on_small_stack(|| assert!(fact(100_000).unwrap() == product(1, 100_000).into()));
}

#[test]
fn recursion_ten_million_deep() {
    on_small_stack(|| assert_eq!(up(10_000_000).unwrap().iter().count(), 10_000_000));
}

#[test]
fn mutual_tail_calls() {
    on_small_stack(|| assert_eq!(ping(1_000_001, Value::NIL).unwrap(), Value::list([1])));
}

#[test]
fn a_value_nested_a_million_deep() {
    on_small_stack(|| {
        let [value, same, other] = [0, 0, 1].map(|leaf| nest(1_000_000, leaf).unwrap());
        assert!(value == same && value != other && value < other);
        let hasher = RandomState::new();
        assert_eq!(hasher.hash_one(&value), hasher.hash_one(&same));
        let text = value.to_string();
        assert!(text == format!("{}0{}", "(".repeat(1_000_000), ")".repeat(1_000_000)));
        assert!(text.parse::<Value>().unwrap() == value);
    });
}

#[test]
#[cfg_attr(target_family = "wasm", ignore = "needs a stack that grows")]
fn a_term_nested_deeply() {
    on_small_stack(|| {
        let x = "x".parse().unwrap();
        let add_one = |term| Term::call("binary-+".parse().unwrap(), [Term::constant(1), term]);
        let body = (0..50_000).fold(Term::variable(x), |term, _| add_one(term));
        let environment =
            Environment::builder().function("f".parse().unwrap(), [x], body).build().unwrap();
        assert_eq!(environment.call("f", &[1.into()]).unwrap(), 50_001.into());
    });
}

#[test]
fn a_value_with_2_to_the_200_paths() {
    let [value, same, other] = [0, 0, 1].map(|leaf| double(200, leaf).unwrap());
    assert!(value == same && value != other && value < other);
    let hasher = RandomState::new();
    assert_eq!(hasher.hash_one(&value), hasher.hash_one(&same));
    let conses = (BigInt::from(1) << 200u8) - 1u8;
    assert_eq!(ENVIRONMENT.call("acl2-count", &[value]).unwrap(), conses.into());
}

#[test]
fn the_tails_of_a_long_uniform_list_hash_apart() {
    let list = Value::from(vec![7; 200_000]);
    let hasher = RandomState::new();
    let tails = std::iter::successors(Some(&list), |tail| Some(tail.cdr())).take(200_000);
    let distinct: std::collections::HashSet<_> = tails.map(|tail| hasher.hash_one(tail)).collect();
    assert!(distinct.len() > 190_000);
}

#[test]
fn huge_exponents_and_shifts() {
    assert_eq!(power(1, 1u64 << 31).unwrap(), 1.into());
    assert_eq!(power(-1, BigInt::from(3).pow(99)).unwrap(), (-1).into());
    assert_eq!(shift(-1, -100).unwrap(), (-1).into());
    assert_eq!(shift(1, 1u64 << 40).unwrap_err().kind(), ErrorKind::MemoryLimit);
    assert_eq!(power(7, 10u64.pow(14)).unwrap_err().kind(), ErrorKind::MemoryLimit);
}
