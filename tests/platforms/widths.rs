//! What could depend on the width of an address.

use acl2::{BigInt, ErrorKind, Value};

in_engine! {
    acl2_version = "8.7",
    (defconst *edges*
      (list 536870911 536870912 4294967295 4294967296 4611686018427387903 -4611686018427387904))
    (defun edges () *edges*)
    (defun is-edge (n) (if (member n (list 4294967297 4611686018427387903 -3)) t nil))
    (defun by-case (n)
      (case n (1 10) (2 20) (3 30) (4 40) (5 50) (6 60) (7 70) (8 80)
            (4294967297 90) (otherwise 0)))
    (defun element (n l) (nth n l))
    (defun first-few (n l) (take n l))
    (defun shift (n places) (ash n places))
    (defun power (base exponent) (expt base exponent))
    (defun has-bit (index n) (logbitp index n))
    (defun fits (width n) (unsigned-byte-p width n))
    (defun numbered (n) (if (zp n) nil (hons-acons (1- n) (1- n) (numbered (1- n)))))
    (defun look-up (key) (cdr (hons-get key (numbered 1000))))

    (defstobj bytes (cell :type (array (unsigned-byte 8) (4)) :initially 7 :resizable t))
    (defun peek (i bytes) (declare (xargs :mode :program :stobjs bytes)) (celli i bytes))
}

/// 1, to a machine that keeps only 32 bits.
const BEYOND: u64 = (1 << 32) + 1;

#[test]
fn constants_keep_all_their_bits() {
    let expected = [(1 << 29) - 1, 1 << 29, (1 << 32) - 1, 1 << 32, (1 << 62) - 1, -1_i64 << 62];
    assert_eq!(edges().unwrap(), expected.into());
    assert_eq!([1, BEYOND].map(|n| is_edge(n).unwrap()), [false, true].map(Value::from));
    assert_eq!([1, BEYOND].map(|n| by_case(n).unwrap()), [10, 90].map(Value::from));
}

#[test]
fn an_index_keeps_all_its_bits() {
    assert!(element(BEYOND, [1, 2]).unwrap().is_nil());
    assert_eq!([1, BEYOND].map(|key| look_up(key).unwrap()), [1.into(), Value::NIL]);
    assert!(look_up(1 - (1_i64 << 32)).unwrap().is_nil());
    let mut bytes = Bytes::default();
    assert_eq!(peek(1, &mut bytes).unwrap(), 7.into());
    assert!(peek(BEYOND, &mut bytes).is_err() && peek(1 - (1_i64 << 32), &mut bytes).is_err());
    assert_eq!(resize_cell(BEYOND, &mut bytes).unwrap_err().kind(), ErrorKind::MemoryLimit);
}

#[test]
fn a_count_keeps_all_its_bits() {
    let large = BigInt::from(1) << 200u8;
    for result in [first_few(BEYOND, [1, 2]), shift(1, BEYOND << 2), power(3, BEYOND << 2)] {
        assert_eq!(result.unwrap_err().kind(), ErrorKind::MemoryLimit);
    }
    assert!(has_bit(BEYOND + 199, &large).unwrap().is_nil());
    assert!(!fits(BEYOND, &large).unwrap().is_nil());
}
