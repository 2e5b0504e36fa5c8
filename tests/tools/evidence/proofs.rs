//! `cargo acl2 prove`, as a user runs it.

use std::fs;

use acl2_oracle::repository;
use acl2_runtime::internals::Version;

use super::Sample;

#[test]
#[ignore = "needs ACL2"]
fn an_export_and_its_source_are_proved_once_the_book_is_certified() {
    for version in [Version::V8_5, Version::NEWEST] {
        let sample = Sample::new(version);
        let (is_proved, report) = sample.run(&["prove"], "sample.lsp");
        assert!(
            !is_proved && report.contains("is not certified") && !report.contains(": proved"),
            "{report}"
        );

        sample.certify("sample");
        for file in ["sample.lsp", "sample.lisp"] {
            let (is_proved, report) = sample.run(&["prove"], file);
            assert!(is_proved && report.contains("1 of 1 functions in program mode"), "{report}");
        }
    }
}

#[test]
#[ignore = "needs ACL2"]
fn our_macros_translate_as_acl2s_do() {
    let sample = Sample::new(Version::NEWEST);
    fs::write(sample.file("macros.lisp"), include_str!("macros.lisp")).unwrap();
    sample.certify("macros");
    let (is_proved, report) = sample.run(&["prove"], "macros.lisp");
    assert!(is_proved && report.contains("104 of 104 functions"), "{report}");
}

#[test]
#[ignore = "needs ACL2"]
fn the_optimised_code_is_proved_by_a_book_that_assumes_nothing() {
    let sample = Sample::new(Version::NEWEST);
    sample.certify("sample");
    let kept = sample.file("claims.lisp");
    let (is_proved, report) =
        sample.run(&["prove", "--optimized", "-o", kept.to_str().unwrap()], "sample.lsp");
    assert!(is_proved && report.contains("7 of 7 guard-verified functions are proved"), "{report}");
    for book in ["claims.lisp", "claims-lemmas.lisp"] {
        let text = fs::read_to_string(sample.file(book)).unwrap().to_lowercase();
        assert!(["skip-proofs", "defaxiom", "defttag"].iter().all(|it| !text.contains(it)));
    }
    sample.certify("claims-lemmas");
    sample.certify("claims");
}

#[test]
#[ignore = "needs ACL2"]
fn an_edited_export_is_refused_with_the_reason() {
    let sample = Sample::new(Version::NEWEST);
    sample.certify("sample");
    let edits = [
        ("natp", "posp", "unproved: the package \"TALLY\": it has other imports"),
        ("integer 5", "integer 6", "unproved: the stobj METER: it has other fields"),
        ("resize-marks nil", "resize-marks t", "unproved: the stobj METER: it has other fields"),
        (":body (binary-logand x '255)", ":non-executable t", "unproved: LOW-BYTE: it has a body"),
        ("(:function unchecked", "(:function %%count", "the name %%COUNT is reserved"),
        (
            ":class :logic",
            ":class :verified",
            "unproved: UNCHECKED: its mode, or whether its guard",
        ),
    ];
    for (old, new, reason) in edits {
        sample.edit(old, new);
        let (is_proved, report) = sample.run(&["prove"], "edited.lsp");
        assert!(!is_proved && report.contains(reason), "{report}");
    }
}

#[test]
#[ignore = "needs ACL2"]
fn a_returns_is_proved_only_if_the_book_has_its_theorem() {
    let sample = Sample::new(Version::NEWEST);
    for name in ["ledger.lisp", "ledger.acl2"] {
        fs::copy(repository("examples/acl2").join(name), sample.file(name)).unwrap();
    }
    sample.certify("ledger");
    let export = fs::read_to_string(repository("examples/acl2/ledger.lsp")).unwrap();
    fs::write(sample.file("ledger.lsp"), &export).unwrap();
    let (is_proved, report) = sample.run(&["prove"], "ledger.lsp");
    assert!(is_proved && report.contains("4 of 4 functions have theorems for"), "{report}");

    fs::write(sample.file("ledger.lsp"), export.replace("(ledger-p next)", "(op-p next)")).unwrap();
    let (is_proved, report) = sample.run(&["prove"], "ledger.lsp");
    assert!(!is_proved && report.contains("unproved: APPLY-OP, its `:returns`"), "{report}");
}

#[test]
#[ignore = "needs ACL2"]
fn the_book_of_a_new_crate_certifies_and_is_what_its_export_holds() {
    let sample = Sample::new(Version::NEWEST);
    for name in ["book.lisp", "book.lsp"] {
        fs::copy(repository("cli/src/new/template").join(name), sample.file(name)).unwrap();
    }
    sample.certify("book");
    for command in [&["export", "--check"][..], &["prove"]] {
        let (succeeded, report) = sample.run(command, "book.lsp");
        assert!(succeeded, "{report}");
    }
}
