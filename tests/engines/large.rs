//! A long `case` becomes a search, and native code splits a large function. Neither shows.

use acl2::{Budget, ErrorKind, Symbol, Value};

in_engine!(file "tests/engines/large.lisp");

fn mixed(acc: u64, n: u64) -> u64 {
    (31 * acc + n * n) % 1_000_003
}

#[test]
fn a_loop_through_a_long_case_takes_no_space() {
    let code = || (0..300_000).map(|n| 1 + n * 7 % 150);
    let list = Value::list(code());
    let answer = Budget::new().memory(1 << 20).run(|| interpret(&list, 0));
    assert_eq!(answer.unwrap(), code().fold(0, mixed).into());
    assert_eq!(interpret([1, 0, 2], 0).unwrap().to_string(), ":HALT");
    assert_eq!(interpret([2, 151, 2], 0).unwrap(), 4.into());
}

#[test]
fn each_kind_of_key_finds_its_first_arm() {
    let arm = |key: &Value| classify(key).unwrap().car().clone();
    let keyword = |name: String| Value::from(Symbol::keyword(name));
    for code in 1..=120_u8 {
        let one = keyword(format!("ONE{code}"));
        let negative = Value::from(-i32::from(code));
        assert_eq!(arm(&one), Value::cons(code, &one));
        for key in [&keyword(format!("TWO{code}")), &Value::character(code), &negative] {
            assert_eq!(arm(key), negative);
        }
    }
    assert_eq!(arm(&Value::NIL).to_string(), ":NOTHING");
    // Some of these have the same number in the search as a key has.
    for text in ["one1", "65", "0", "\"ONE1\"", "(:one1)", "-1/2", "#\\z", ":one121"] {
        assert_eq!(arm(&text.parse().unwrap()).to_string(), ":OTHER", "{text}");
    }
}

#[test]
fn a_long_cond_gives_several_values_or_an_error() {
    for x in (11..2100).step_by(7) {
        assert_eq!(tens(x).unwrap(), (((x - 1) / 10).min(200).into(), [x].into()));
    }
    assert_eq!(tens(3).unwrap_err().kind(), ErrorKind::HardError);
}

#[test]
fn a_long_function_recurs_deeply_on_a_small_stack() {
    let expected = (0..5000).flat_map(|_| (1..=300).rev()).fold(0, mixed);
    let job = move || {
        assert_eq!(deep_rounds(5000).unwrap(), expected.into());
        assert_eq!(late_recursion(4999, 0).unwrap(), (expected + 4999).into());
    };
    crate::on_stack_of(1 << 20, job);
}

#[test]
fn a_piece_passes_on_the_answer_of_a_recognizer() {
    for y in 0..4 {
        let is_even = (1..=300).rev().fold(y, mixed) % 2 == 0;
        assert_eq!(answer_in_a_piece([1], y).unwrap(), [is_even, true].into());
    }
}
