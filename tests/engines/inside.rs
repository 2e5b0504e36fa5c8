//! Looking inside a call: traces, and the part of a guard that fails.

use acl2::{ErrorKind, Trace, Value, with_output};

in_engine!(
    guard_checking = t,
    trust_guards,
    r#"
    (defun-inline square (x) (declare (xargs :guard (natp x))) (* x x))
    (defun squares (n sum)
      (declare (xargs :guard (and (natp n) (natp sum))))
      (if (zp n) sum (squares (- n 1) (+ sum (square n)))))
    (defstobj tally (marks :type (array integer (3)) :initially 0))
    (defun mark (i tally)
      (declare (xargs :stobjs tally :guard (and (natp i) (< i (marks-length tally)))))
      (let ((tally (update-marksi i 7 tally))) (mv i tally)))
    (defun noisy-p (x) (declare (xargs :guard t)) (prog2$ (cw "once") (true-listp x)))
    (defun pick (i l)
      (declare (xargs :guard (and (noisy-p l) (natp i) (let ((n (len l))) (and (< 0 n) (< i n))))))
      (nth i l))
    (defun picks (i l) (list (pick i l)))
    "#
);

fn traced<T>(names: &[&str], job: impl FnOnce() -> T) -> (T, String) {
    let (result, lines) = with_output(Vec::new(), || Trace::new(names).run(job));
    (result, String::from_utf8(lines).unwrap())
}

#[test]
fn a_trace_shows_tail_calls_and_inlined_functions() {
    let (result, lines) = traced(&["squares", "square"], || squares(1, 4));
    assert_eq!(result.unwrap(), 5.into());
    let expected = "\
1> (ACL2_*1*_ACL2::SQUARES 1 4)
  2> (SQUARES 1 4)
    3> (SQUARE$INLINE 1)
    <3 (SQUARE$INLINE 1)
    3> (SQUARES 0 5)
    <3 (SQUARES 5)
  <2 (SQUARES 5)
<1 (ACL2_*1*_ACL2::SQUARES 5)
";
    assert_eq!(lines, expected);
    assert_eq!(with_output(Vec::new(), || squares(1, 4).unwrap()), (5.into(), Vec::new()));
}

#[test]
fn a_traced_call_updates_its_stobj() {
    let mut tally = Tally::default();
    let (result, lines) = traced(&["mark"], || mark(2, &mut tally));
    assert_eq!(result.unwrap(), 2.into());
    assert!(lines.contains("\n  2> (MARK 2 |<tally>|)\n  <2 (MARK 2 |<tally>|)\n"), "{lines}");
    assert_eq!(tally.marks().to_string(), "(0 0 7)");
}

#[test]
fn a_trace_starts_afresh_after_an_error_and_names_what_it_never_found() {
    let (_, lines) = traced(&["squares", "sqaure"], || [squares(-1, 0), squares(-2, 0)]);
    let expected = "\
1> (ACL2_*1*_ACL2::SQUARES -1 0)
1> (ACL2_*1*_ACL2::SQUARES -2 0)
sqaure was not traced: no program that was called defines it
";
    assert_eq!(lines, expected);
}

#[test]
fn an_inner_trace_adds_to_the_outer() {
    let (_, lines) = traced(&["square"], || Trace::new(["squares"]).run(|| squares(1, 0)));
    assert!(lines.contains("> (SQUARE$INLINE 1)") && lines.contains("> (SQUARES 0 1)"), "{lines}");
    assert!(!lines.contains("not traced"), "{lines}");
}

/// The line after the first of a guard violation, and what the call printed.
fn explanation(call: impl FnOnce() -> Result<Value, acl2::Error>) -> (String, Vec<u8>) {
    let (result, printed) = with_output(Vec::new(), call);
    let error = result.unwrap_err();
    assert_eq!(error.kind(), ErrorKind::GuardViolation);
    (error.to_string().lines().nth(1).unwrap().into(), printed)
}

#[test]
fn a_violation_names_the_first_conjunct_that_fails() {
    let (line, printed) = explanation(|| picks(-1, [1, 2]));
    assert_eq!((&*line, &*printed), ("  (NATP I) does not hold, with I = -1", &b"once"[..]));
    assert_eq!(explanation(|| picks(2, [1, 2])).0, "  (< I N) does not hold, with I = 2, N = 2");
    assert_eq!(
        explanation(|| mark(3, &mut Tally::default())).0,
        "  (< I (MARKS-LENGTH TALLY)) does not hold, with I = 3, (MARKS-LENGTH TALLY) = 3"
    );
}

#[test]
fn a_large_value_in_a_conjunct_is_shortened() {
    let (line, _) = explanation(|| picks(Value::list(0..100_000), [1]));
    assert!(line.starts_with("  (NATP I) does not hold, with I = (0 1 2") && line.len() < 500);
}
