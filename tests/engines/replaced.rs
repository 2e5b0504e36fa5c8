//! The option `replace`. The tests that the macro writes run as this file's too.

use std::cell::Cell;

use acl2::{Error, ErrorKind, Value};

#[derive(Clone, Copy, PartialEq)]
enum Fault {
    None,
    /// It looks at the first block alone.
    Truncates,
    RefusesEmpty,
}

thread_local! {
    static FAULT: Cell<Fault> = const { Cell::new(Fault::None) };
    static CALLS: Cell<usize> = const { Cell::new(0) };
}

fn crc(bytes: Value) -> Result<Value, Error> {
    CALLS.set(CALLS.get() + 1);
    let mut bytes = Vec::<u8>::try_from(bytes)?;
    match FAULT.get() {
        Fault::Truncates => bytes.truncate(64),
        Fault::RefusesEmpty if bytes.is_empty() => return Err(Error::custom("no bytes")),
        _ => {}
    }
    Ok(crc32fast::hash(&bytes).into())
}

fn divide(n: Value, by: Value) -> Result<Value, Error> {
    let n = u8::try_from(n)?;
    let by = u8::try_from(by)?;
    Ok([n / by, n % by].into())
}

in_engine! {
    functions = ["frame", "halves", "known"],
    replace = ["crc-32" => crc, "divide" => divide],
    concat!(
        include_str!("../../examples/acl2/frame.lisp"),
        "(defun-inline divide (n by)
           (declare (xargs :guard (and (unsigned-byte-p 8 n) (unsigned-byte-p 8 by) (< 0 by))))
           (mv (floor n by) (mod n by)))
         (defun halves (n) (mv-let (half rest) (divide n 2) (list half rest)))
         (defconst *known* (crc-32 '(97)))
         (defun known () *known*)"
    )
}

#[test]
fn every_call_reaches_the_replacement_and_the_definition_is_left_out() {
    // These are the standard's check value, and the CRC-32 of "a".
    assert_eq!(frame(b"123456789").unwrap(), b"\xCB\xF4\x39\x26123456789".into());
    assert_eq!(known().unwrap(), 0xE8B7_BE43_u32.into());
    assert_eq!(CALLS.get(), 1);
    assert_eq!(halves(7).unwrap(), [3, 1].into());
    assert!(ENVIRONMENT.definition("absorb").is_none());
}

#[test]
fn a_call_outside_the_guard_is_an_error() {
    assert_eq!(frame([256]).unwrap_err().kind(), ErrorKind::GuardViolation);
    assert_eq!(halves(-1).unwrap_err().kind(), ErrorKind::GuardViolation);
}

#[test]
#[cfg_attr(target_family = "wasm", ignore = "needs unwinding")]
#[should_panic(expected = "the replacement of CRC-32 is right is false for\n  BYTES = (")]
fn the_generated_test_catches_one_that_is_wrong_only_for_long_lists() {
    FAULT.set(Fault::Truncates);
    acl2_replacement_1_crc_32();
}

#[test]
#[cfg_attr(target_family = "wasm", ignore = "needs unwinding")]
#[should_panic(expected = "BYTES = NIL\nThe definition gives 0\nThe replacement fails: no bytes")]
fn the_generated_test_catches_one_that_fails() {
    FAULT.set(Fault::RefusesEmpty);
    acl2_replacement_1_crc_32();
}
