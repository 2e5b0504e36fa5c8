//! Floats give ACL2's answers on seeded doubles of every size, in both engines, from source and
//! from an export.

use std::fs;
use std::path::Path;

use acl2::{BigRational, GuardChecking, Value};
use acl2_evidence::acl2::Answer;
use acl2_oracle::acl2::{conversation, executable};
use acl2_oracle::engines::{self, Suite};
use acl2_oracle::project::{cargo_acl2, output};
use acl2_runtime::internals::{Packages, Version};
use fastrand::Rng;

/// Forms in the floats `x` and `y`, and the rational `r`, whose results IEEE 754 fixes.
const EXACT: &[&str] = &[
    "(from-df (df+ x y))",
    "(from-df (df- x y))",
    "(from-df (df* x y))",
    "(from-df (df/ x y))",
    "(from-df (df/ x))",
    "(from-df (df-abs x))",
    "(from-df (df-sqrt x))",
    "(from-df (df+ (df* x y) x 1/2))",
    "(list (df< x y) (df<= x y) (df= x y) (df/= x y) (df> x 0))",
    "(list (dfp r) (to-dfp r))",
    "(df-rationalize x)",
    "(df-string x)",
    "(through-a-stobj x y)",
];

/// Those that are up to the mathematics library, which here is the same for both sides.
const FROM_THE_LIBRARY: &str =
    "exp log sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh";

const STOBJ: &str = "
    (defstobj gauge (level :type double-float :initially 0)
      (samples :type (array double-float (2)) :initially 0))
    (defun through-a-stobj (x y)
      (declare (type double-float x y))
      (with-local-stobj gauge
        (mv-let (answer gauge)
          (let* ((gauge (update-level x gauge)) (gauge (update-samplesi 1 y gauge)))
            (mv (from-df (df- (level gauge) (samplesi 1 gauge))) gauge))
          answer)))";

const CALLS_PER_FORM: usize = 150;

/// A double of any size, or one near 1, or a rational that is no double.
fn number(random: &mut Rng) -> Value {
    let double = match random.u8(..9) {
        0 => f64::from(random.i8(-3..4)),
        1 => f64::from_bits(random.u64(..1 << 53)),
        5 => f64::from_bits(1 << random.u8(..55)),
        2 | 3 => f64::from_bits(random.u64(..f64::MAX.to_bits())),
        4 => return BigRational::new(random.i64(..).into(), random.u64(1..).into()).into(),
        _ => random.f64() * 2_f64.powi(random.i32(-3..7)),
    };
    BigRational::from_float(if random.u8(..4) == 0 { -double } else { double }).unwrap().into()
}

#[test]
#[ignore = "needs ACL2"]
fn every_operation_agrees_bit_for_bit() {
    let unary = FROM_THE_LIBRARY.split(' ').map(|name| format!("(from-df (df-{name} x))"));
    let binary = ["expt", "log"].map(|name| format!("(from-df (df-{name} x y))"));
    let forms: Vec<_> = EXACT.iter().map(|&it| it.into()).chain(unary).chain(binary).collect();
    let mut text = format!("(in-package \"ACL2\") (set-irrelevant-formals-ok t) {STOBJ}");
    let mut calls = Vec::new();
    let mut random = Rng::with_seed(1);
    for (index, form) in forms.iter().enumerate() {
        // The form runs first with its guards checked, and then as verified code on bare floats.
        text += &format!(
            "(defun g{index} (r x y) (declare (type double-float x y) (ignorable r x y)) {form})
             (defun f{index} (r s)
               (let ((x (to-df r)) (y (to-df s))) (list {form} (g{index} r x y))))"
        );
        let name: Value = format!("f{index}").parse().unwrap();
        let call = |_| Value::cons(&name, [number(&mut random), number(&mut random)]);
        calls.extend((0..CALLS_PER_FORM).map(call));
    }
    let book = Path::new(env!("CARGO_TARGET_TMPDIR")).join("doubles.lisp");
    fs::write(&book, text).unwrap();

    let mut suites = Vec::new();
    let mut expected = Vec::new();
    for version in [Version::V8_6, Version::V8_7] {
        let export = book.with_file_name(format!("doubles-{version}.lsp"));
        let mut command = cargo_acl2(["export", "--all", "-o"]);
        output(command.arg(&export).arg(&book).env("ACL2", executable(version).unwrap())).unwrap();
        let acl2 = conversation(version, &format!("(ld {book:?} :ld-skip-proofsp t)"));
        let answers = acl2.guard_checking(GuardChecking::T).call(&calls, &Packages::default());
        for file in [book.clone(), export] {
            let options = format!("acl2_version = \"{version}\", guard_checking = t, trust_guards");
            suites.push(Suite { file, options, calls: calls.clone(), ..Suite::default() });
            expected.extend(answers.as_ref().unwrap().iter().cloned());
        }
    }
    let values = expected.iter().filter(|answer| matches!(answer, Answer::Value(_))).count();
    assert!(values > expected.len() * 2 / 3, "ACL2 has only {values} values");

    let ours = engines::compare("doubles", &suites, false).unwrap();
    assert_eq!(ours.len(), expected.len());
    let mut differences = Vec::new();
    let numbered_calls = calls.iter().enumerate().cycle();
    let answers = ours.iter().zip(expected);
    for ((index, call), (ours, theirs)) in numbered_calls.zip(answers) {
        // Where ACL2 fails in raw Lisp, we must fail too.
        let theirs =
            Answer::spelled(&if theirs == Answer::Unknown { Answer::Error } else { theirs });
        if *ours != theirs.to_string() {
            let form = &forms[index / CALLS_PER_FORM];
            differences.push(format!("{form} on {}: {ours}, but ACL2 has {theirs}", call.cdr()));
        }
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}
