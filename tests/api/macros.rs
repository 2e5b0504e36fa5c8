//! What the macros expand to. It compiles under strict lints.

#![deny(warnings, missing_docs, clippy::pedantic)]

use acl2::{ErrorKind, Value};

mod tokens {
    acl2::acl2! {
        (defpkg "PKG" nil)
        (defconst *c* 10)
        ; A Lisp comment (with parentheses).
        // A Rust comment.
        /// A doc comment.
        (defun sample (a b a-b)
          (list (1+ a) (binary-+ a *c*) a-b (- a b) -1 1/2 (quote pkg::x) 'y :key "s\""
                (pairlis$ nil nil)
                (char<= (code-char a) (code-char b))))
    }
}

mod names {
    acl2::acl2!(
        "(defun impl (self fn gen) (list self fn gen))
         (defun self (x |x| _) (list x |x| _))
         (defun 2*x (result0) (mv result0 (* 2 result0)))
         (defun-inline |a\"b */ ```| (|`|) (declare (xargs :guard (equal |`| \"\n```\n\"))) |`|)"
    );
}

mod namesakes {
    acl2::acl2! { (defstobj a-b one) (defstobj a_b two) }
}

/// Clippy has nothing to say about it.
mod wide {
    acl2::acl2! { (defun eight (a b c d e f g h) (mv a b c d e f g h)) }
}

mod chosen {
    acl2::acl2!(
        functions = ["a-b" as dashed, "a_b", "len" as length],
        "(defun a-b () 1) (defun a_b () 2) (defun unreached () (unknown))"
    );
}

mod lenient {
    acl2::acl2! {
        non_executable = runtime,
        (defstub oracle (x) t)
        (defun ask (x) (if x (oracle x) 0))
    }
}

mod constants {
    acl2::acl2!(
        r#"(defconst *bytes*
             (coerce (list #\a (code-char 0) (code-char 233) (code-char 255)) 'string))
           (defconst *big* (make-list 200000 :initial-element 7))
           (defun bytes () *bytes*)
           (defun big () *big*)
           (defun accented () (length "é"))"#
    );
}

macro_rules! in_mode {
    ($module:ident, $($options:tt)*) => {
        mod $module {
            acl2::acl2! { $($options)*,
                (defun side (x) (declare (xargs :guard (natp x))) (mbe :logic :logic :exec :exec))
            }
        }
    };
}

in_mode!(none, guard_checking = none, trust_guards);
in_mode!(nil, guard_checking = nil, trust_guards, engine = evaluator);
in_mode!(untrusted, guard_checking = nil);

/// A sample of each version of the export format, as it was written then.
mod format_1 {
    acl2::include_acl2!("tests/exports/format-1.lsp", non_executable = runtime);
}

#[test]
fn tokens_read_as_acl2_reads_them() {
    assert_eq!(
        tokens::sample(5, 2, "v").unwrap().to_string(),
        r#"(6 15 "v" 3 -1 1/2 PKG::X Y :KEY "s\"" NIL NIL)"#
    );
}

#[test]
fn any_name_becomes_a_rust_name() {
    assert_eq!(names::r#impl(1, 2, 3).unwrap(), Value::list([1, 2, 3]));
    assert_eq!(
        namesakes::one(&mut namesakes::AB::default()).unwrap(),
        namesakes::AB_::default().two()
    );
    assert_eq!(names::self_(1, 2, 3).unwrap(), Value::list([1, 2, 3]));
    assert_eq!(names::_2_star_x(4).unwrap(), (4.into(), 8.into()));
    assert_eq!(names::a_x22_b_x20_star_slash_x20_x60_x60_x60(1).unwrap(), 1.into());
}

#[test]
fn roots_can_be_chosen_and_renamed() {
    assert_eq!(
        [chosen::dashed().unwrap(), chosen::a_b().unwrap(), chosen::length([1, 2, 3]).unwrap()],
        [1, 2, 3].map(Value::from)
    );
    assert!(chosen::ENVIRONMENT.definition("unreached").is_none());
}

#[test]
fn a_constrained_function_fails_only_when_called() {
    assert_eq!(lenient::ask(false).unwrap(), 0.into());
    assert_eq!(lenient::ask(true).unwrap_err().kind(), ErrorKind::NonExecutable);
}

#[test]
fn constants_keep_their_bytes_and_may_be_huge() {
    assert_eq!(constants::bytes().unwrap(), Value::string([97, 0, 233, 255]));
    assert!(constants::big().unwrap() == vec![7; 200_000].into());
    assert_eq!(constants::accented().unwrap(), 2.into());
}

#[test]
fn exec_code_runs_only_when_verified_and_within_the_guard() {
    let sides = [none::side(1), nil::side(1), nil::side(-1), untrusted::side(1)];
    assert_eq!(
        sides.map(|side| side.unwrap().to_string()),
        [":LOGIC", ":EXEC", ":LOGIC", ":LOGIC"]
    );
}

/// Its own tests run as this file's.
mod format_2 {
    acl2::include_acl2!("tests/exports/format-2.lsp", non_executable = runtime);
}

mod format_2_from_8_7 {
    acl2::include_acl2!("tests/exports/format-2-from-8.7.lsp");
}

mod format_3 {
    acl2::include_acl2!("tests/exports/format-3.lsp");
}

mod format_4 {
    acl2::include_acl2!("tests/exports/format-4.lsp", non_executable = runtime);
}

#[test]
fn an_export_in_format_4_opens_whole() {
    let mut state = acl2::State::new().with_file("in", "four");
    let printed = acl2::with_output(Vec::new(), || format_4::show("in", &mut state).unwrap()).1;
    assert_eq!(printed, b"(4 <few>)\n");
    assert!(format_4::creator(1).unwrap_err().to_string().contains("GET-STOBJ-CREATOR"));
}

#[test]
fn an_export_in_format_3_opens_whole() {
    assert_eq!(format_3::noted(1, 1).unwrap().to_string(), "(1 1 (1))");
    assert_eq!(format_3::wrapped(0).unwrap().to_string(), "((0))");
    let printed = |a, b| acl2::with_output(Vec::new(), || format_3::greaterp(a, b).unwrap()).1;
    // Only the calls on 1 are remembered.
    assert_eq!([printed(3, 2), printed(2, 2), printed(1, 1)], ["32", "22", "1"].map(Vec::from));
}

#[test]
fn an_export_of_8_7_in_format_2_gives_acl2s_answer_or_says_what_it_lacks() {
    assert_eq!(format_2_from_8_7::counted(9).unwrap().to_string(), "(1 T 1)");
    assert!(format_2_from_8_7::own(1).unwrap_err().to_string().contains("Export it again"));
}

#[test]
fn an_export_in_format_2_opens_whole() {
    let is_kept = |old| format_2::ENVIRONMENT.functions().any(|new| new == old);
    assert!(format_1::ENVIRONMENT.functions().all(is_kept));
}

#[test]
fn an_export_in_format_1_opens_whole() {
    assert_eq!(format_1::bytes().unwrap(), Value::string([97, 0, 233, 255]));
    assert_eq!(
        format_1::atoms().unwrap().to_string(),
        "(-3/4 #C(1 2) #\\Space #%233 |a b| :K SAMPLE::X #$(\"ACL2\" #\"\\E9\"))"
    );
    assert_eq!(format_1::lookup(19).unwrap(), (Value::T, 361.into()));
    assert_eq!(format_1::program_mode(2).unwrap(), 4.into());
    let mut outer = format_1::Outer::default();
    let mut seen = format_1::Seen::default();
    assert_eq!(format_1::total(&mut outer, &mut seen).unwrap(), 11.into());
    assert_eq!(format_1::applied(4).unwrap(), 8.into());
    assert!(format_1::ENVIRONMENT.definition("unknown").unwrap().body().is_none());
}
