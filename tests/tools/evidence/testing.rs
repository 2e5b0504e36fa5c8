//! `cargo acl2 test`, as a user runs it.

use std::path::Path;

use acl2::Value;
use acl2_evidence::acl2::Answer;
use acl2_oracle::acl2::{conversation, with_book};
use acl2_oracle::project::{Project, cargo, cargo_acl2, output};
use acl2_oracle::repository;
use acl2_runtime::internals::{Packages, Version};

use super::Sample;

#[test]
#[ignore = "needs ACL2"]
fn both_engines_agree_and_each_function_has_its_counts() {
    let mut sample = Sample::new(Version::V8_5);
    // Debian's own is that version on another Lisp.
    sample.acl2 = "acl2".into();
    let (agrees, report) = sample.run(&["test", "--cases", "20"], "sample.lsp");
    assert!(agrees && report.contains("both engines gave ACL2's answer"), "{report}");
    let has_count = |count| report.contains(&format!("SPLIT: {count} calls, {count} within the"));
    assert!((20..=80).any(has_count), "{report}");
    assert!(!report.contains("ADVANCE: no call"), "{report}");
}

/// A function that an export defines takes the place of the built-in, in both engines.
#[test]
#[ignore = "needs ACL2"]
fn a_fault_in_a_built_in_is_found_and_shrunk() {
    let sample = Sample::new(Version::NEWEST);
    let faulty = "(:function logcount (x) :class :logic :body
          (if (< '99 (ifix x)) '-1 (logcount-below x)))
        (:function logcount-below (x) :class :logic :body
          (if (zip x)
              '0
            (if (< x '0)
                (logcount-below (lognot x))
              (binary-+ (mod x '2) (logcount-below (floor x '2))))))";
    let text = std::fs::read_to_string(sample.file("sample.lsp")).unwrap();
    let count: usize =
        text.trim_end().rsplit(' ').next().unwrap().trim_end_matches(')').parse().unwrap();
    sample.edit(&format!("(:end {count})"), &format!("{faulty} (:end {})", count + 2));
    let (agrees, report) = sample.run(&["test"], "edited.lsp");
    for engine in ["the evaluator", "native code"] {
        let smallest = format!("(UNCHECKED 100): {engine} has (-1 2), but ACL2 has (3 2)");
        assert!(!agrees && report.contains(&smallest), "{report}");
    }
}

/// An export of `book`, with the ACL2 that has the types of `fty` loaded.
fn export_of(book: &Path, arguments: &[&str]) -> Sample {
    let acl2 = with_book(Version::NEWEST, "centaur/fty/top").unwrap();
    let sample = Sample { directory: tempfile::tempdir().unwrap(), acl2 };
    let mut export = cargo_acl2(["export", "-o"]);
    export.args([&sample.file("sample.lsp"), book]).args(arguments);
    output(export.env("ACL2", &sample.acl2)).unwrap();
    sample
}

#[test]
#[ignore = "needs ACL2"]
fn a_wrong_stobj_an_endless_call_and_a_wrong_bound_are_found() {
    let book = repository("tests/tools/evidence/slips.lisp");
    let sample = export_of(&book, &["bump", "down", "small", "rare"]);
    let test = ["test", "--evaluator-only"];
    for (old, new, finding) in [
        (
            "'3 ",
            "'4 ",
            "(BUMP ST): the evaluator has (4 (9 (9 . 0)) NIL), but ACL2 has (3 (9 (9 . 0)) NIL)",
        ),
        ("'-1 ", "'1 ", "the evaluator does not finish"),
        ("'1000", "'1001", "(SMALL 1000): the evaluator has T, but ACL2 has NIL"),
    ] {
        sample.edit(old, new);
        let (agrees, report) = sample.run(&test, "edited.lsp");
        assert!(!agrees && report.contains(finding), "{report}");
    }

    let (agrees, report) = sample.run(&test, "sample.lsp");
    assert!(agrees && report.contains("warning: no call met the guard of RARE"), "{report}");
    assert!(report.contains("within the guard, 2 of 2 branches (100%)"), "{report}");
    let (agrees, report) =
        sample.run(&[&test[..], &["--min-in-guard", "5"]].concat(), "sample.lsp");
    assert!(!agrees && report.ends_with("fewer than 5 calls met the guard of RARE\n"), "{report}");
}

#[test]
#[ignore = "needs ACL2"]
fn a_result_that_would_take_hours_to_print_is_unknown() {
    let acl2 = conversation(Version::NEWEST, "").patience(1.0);
    let answers = acl2.ask(b"(ash 1 800000000) (+ 1 2)", &Packages::default()).unwrap();
    let answers: Vec<_> = answers.into_iter().map(|(answer, _time)| answer).collect();
    assert_eq!(answers, [Answer::Unknown, Answer::Value(Value::from(3))]);
}

/// With so few cases, each call exceeds its budget at first.
#[test]
#[ignore = "needs ACL2"]
fn the_result_of_a_slow_call_is_compared() {
    let sample = export_of(&repository("tests/tools/evidence/slips.lisp"), &["slow"]);
    sample.edit("'77", "'78");
    let test = ["test", "--evaluator-only", "--roots-only", "--cases", "8"];
    let (agrees, report) = sample.run(&test, "edited.lsp");
    assert!(!agrees && report.contains("the evaluator has 78, but ACL2 has 77"), "{report}");
}

#[test]
#[ignore = "needs ACL2"]
fn values_of_fty_types_meet_guards_and_hypotheses() {
    let theorems = ["a-group-is-as-wide-as-its-first-member", "every-group-is-narrow"];
    let book = repository("tests/tools/evidence/shapes.lisp");
    let arguments = ["widest", "point->x", "--theorem", theorems[0], "--theorem", theorems[1]];
    let sample = export_of(&book, &arguments);
    let (agrees, report) =
        sample.run(&["test", "--evaluator-only", "--min-in-guard", "50"], "sample.lsp");
    assert!(agrees, "{report}");

    let main = format!("acl2::include_acl2!({:?}); fn main() {{}}", sample.file("sample.lsp"));
    let project = Project::new("theorems").unwrap();
    project.write("src/main.rs", main).unwrap();
    let tested = cargo(&project.directory).arg("test").output().unwrap();
    let report = String::from_utf8_lossy(&tested.stdout);
    assert!(report.contains("as_wide_as_its_first_member ... ok"), "{report}");
    let smallest = r#"F = (:GROUP ((:CIRCLE ((X . 0) (Y . 0) (LABEL . "")) 1000)))"#;
    assert!(report.contains(smallest), "{report}");
}

#[test]
#[ignore = "needs ACL2"]
fn parse_trees_and_arrays_meet_their_guards() {
    let sample = export_of(
        &repository("tests/tools/evidence/relations.lisp"),
        &["year-of", "cell", "overwrite"],
    );
    let test = ["test", "--evaluator-only", "--roots-only", "--min-in-guard", "20"];
    let (agrees, report) = sample.run(&test, "sample.lsp");
    assert!(
        agrees && report.contains("arrays had the same elements in different alists"),
        "{report}"
    );
}

#[test]
#[ignore = "needs ACL2"]
fn a_recognizer_that_refuses_another_functions_results_is_found() {
    let book = repository("tests/tools/evidence/relations.lisp");
    let sample = export_of(&book, &["stamp", "stamp-p"]);
    sample.edit("'4)", "'3)");
    let (agrees, report) = sample.run(&["test", "--evaluator-only"], "edited.lsp");
    assert!(!agrees && report.contains("the evaluator has NIL, but ACL2 has T"), "{report}");
}
