//! Stobj tables nest stobjs deeper than any stack allows.

use acl2::Value;

in_engine! {
    acl2_version = "8.7",
    (defstobj doll (inside :type (stobj-table)))
    (defstobj inner (inner-inside :type (stobj-table)) :congruent-to doll)
    (defun fill-doll (n doll)
      (declare (xargs :stobjs doll :mode :program))
      (if (zp n) doll
        (stobj-let ((inner (inside-get (quote inner) doll (create-inner)))) (inner)
                   (fill-doll (1- n) inner)
                   doll)))
    (defun count-dolls (doll)
      (declare (xargs :stobjs doll :mode :program))
      (if (inside-boundp (quote inner) doll)
          (stobj-let ((inner (inside-get (quote inner) doll (create-inner)))) (n)
                     (count-dolls inner)
                     (1+ n))
        0))
}

#[test]
fn are_shared_copied_and_dropped_at_any_depth() {
    let mut doll = Doll::default();
    fill_doll(20_000, &mut doll).unwrap();
    let mut copy = doll.clone();
    fill_doll(20_001, &mut doll).unwrap();
    let counts = [&mut doll, &mut copy].map(|doll| count_dolls(doll).unwrap());
    assert_eq!(counts, [20_001, 20_000].map(Value::from));
}

#[test]
fn have_a_logical_value_at_any_depth() {
    let mut doll = Doll::default();
    fill_doll(20_000, &mut doll).unwrap();
    // A doll is a list of one table, which is an alist.
    let name = "inner".parse::<Value>().unwrap();
    let empty = Value::list([Value::NIL]);
    let wrap = |inner, _| Value::list([Value::list([Value::cons(&name, inner)])]);
    let expected = (0..20_000).fold(empty, wrap);
    assert!(Value::from(&doll) == expected && doll.inside() == *expected.car());
}
