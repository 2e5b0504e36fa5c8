//! The tests that theorems and constraints become. The macro's own run too.

use std::cell::Cell;

use acl2::{Definition, Environment, Error, Term, Value};

thread_local!(static IS_BROKEN: Cell<bool> = const { Cell::new(false) });

/// The book wants a positive integer, for any string.
fn weight(name: Value) -> Result<Value, Error> {
    let length = String::try_from(&name).map_or(0, |name| name.len());
    Ok(if IS_BROKEN.get() && length > 1 { 0 } else { length + 1 }.into())
}

acl2::include_acl2!("tests/exports/format-5-properties.lsp", attach = ["weight" => weight]);

#[test]
#[should_panic(
    expected = "the constraint (POSP (WEIGHT NAME)) on WEIGHT is false for\n  NAME = \""
)]
fn a_callback_that_breaks_its_constraint_fails_with_the_counterexample() {
    assert_eq!(heavy("lead").unwrap(), Value::T);
    IS_BROKEN.set(true);
    acl2_constraint_2_weight();
}

#[test]
#[should_panic(expected = "the hypotheses of it never held")]
fn a_property_whose_hypotheses_never_hold_fails() {
    let x = "x".parse().unwrap();
    let define =
        |name: &str, value| Definition::new(name.parse().unwrap(), [x], Term::constant(value));
    let builder = Environment::builder()
        .definition(define("never", false))
        .definition(define("always", true));
    acl2::__private::run_property(&builder.build().unwrap(), "it", 0, 1);
}
