//! `cargo acl2 prove` on functions with `loop$`, and its `--allow`.

use std::fs;

use acl2::Value;
use acl2_evidence::proof::claims::Terms;
use acl2_oracle::project::{cargo_acl2, output};
use acl2_runtime::internals::{Body, Form, Function, Version, function, symbol, term};

use super::Sample;
use super::mutants::{assert_rejected, load, of_functions, slip, variants};

/// The functions of `loops.lisp` that have a loop.
const ROOTS: [&str; 12] = [
    "squares",
    "stepped",
    "suffixes",
    "all-small",
    "first-match",
    "present",
    "triangle",
    "leaves",
    "countdown",
    "totals",
    "tick",
    "unofficial",
];

/// A sample in which `sample.lsp` is the export of `loops.lisp`, which is certified.
fn with_loops(version: Version) -> Sample {
    let sample = Sample::empty(version);
    fs::write(sample.file("loops.lisp"), include_str!("loops.lisp")).unwrap();
    sample.certify("loops");
    let mut export = cargo_acl2(["export", "-o"]);
    export.args(["sample.lsp", "loops.lisp"].map(|name| sample.file(name))).args(ROOTS);
    output(export.env("ACL2", &sample.acl2)).unwrap();
    sample
}

/// The functions that a report lists with this label.
fn listed<'a>(report: &'a str, label: &str) -> Vec<&'a str> {
    let lines = report.lines().filter_map(|line| line.strip_prefix(label)?.strip_prefix(": "));
    lines.filter_map(|line| line.split([':', ',']).next()).collect()
}

#[test]
#[ignore = "needs ACL2"]
fn each_form_of_loop_is_proved_with_its_optimised_code() {
    for version in [Version::V8_5, Version::NEWEST] {
        let (is_proved, report) = with_loops(version).run(&["prove", "--optimized"], "sample.lsp");
        assert!(is_proved && report.contains("1 of 1 functions in program mode"), "{report}");
    }
}

#[test]
#[ignore = "needs ACL2"]
fn a_community_book_with_loops_is_proved() {
    let sample = Sample::empty(Version::NEWEST);
    let mut export = cargo_acl2(["export", "--system", "kestrel/bitcoin/bech32"]);
    export
        .args(["bitcoin::hrp-valid-p", "bitcoin::bech32-hrp-expand", "-o"])
        .arg(sample.file("bech32.lsp"));
    output(export.env("ACL2", &sample.acl2)).unwrap();
    assert!(fs::read_to_string(sample.file("bech32.lsp")).unwrap().contains("(loop$ "));
    let (is_proved, report) = sample.run(&["prove"], "bech32.lsp");
    assert!(is_proved, "{report}");
}

/// Each edit is to another function, so one run judges them all.
#[test]
#[ignore = "needs ACL2"]
fn an_edited_loop_is_unproved_unless_it_is_allowed() {
    let sample = with_loops(Version::NEWEST);
    let edits = [
        ("ALL-SMALL", "(always$", "(thereis$"),
        ("COUNTDOWN", "(quote 43)", "(quote 44)"),
        ("FIRST-MATCH", "'29", "'30"),
        ("PRESENT", "(when$", "(until$"),
        ("SQUARES", "(square x)", "(ifix x)"),
        ("STEPPED", "(integerp loop$-final)", "(natp loop$-final)"),
        ("SUFFIXES", "(evenp", "(oddp"),
        ("TOTALS", "'41", "'42"),
        ("TRIANGLE", "(quote -31)", "(quote -32)"),
        ("UNOFFICIAL", "(nfix i)", "(ifix i)"),
    ];
    let mut text = fs::read_to_string(sample.file("sample.lsp")).unwrap();
    for (name, old, new) in edits {
        let start = text.find(&format!("(:function {} ", name.to_lowercase())).unwrap();
        let end = start + text[start..].find("\n(").unwrap();
        let edited = text[start..end].replace(old, new);
        assert_ne!(edited, text[start..end], "{name} has no {old}");
        text.replace_range(start..end, &edited);
    }
    fs::write(sample.file("edited.lsp"), text).unwrap();
    let names = edits.map(|(name, ..)| name);
    let prove_allowing = |names: &[&str]| {
        let mut command = vec!["prove"];
        for name in names {
            command.extend(["--allow", name]);
        }
        sample.run(&command, "edited.lsp")
    };

    let (is_proved, report) = prove_allowing(&names[1..]);
    assert!(!is_proved && !report.contains(": proved"), "{report}");
    assert_eq!(listed(&report, "unproved"), names[..1], "{report}");

    let (is_proved, report) = prove_allowing(&[&names[..], &["leaves"]].concat());
    assert!(is_proved && report.contains("proved but for 10 allowed functions"), "{report}");
    assert!(report.contains("note: nothing is unproved of LEAVES"), "{report}");
    let mut allowed = listed(&report, "unproved, and allowed");
    allowed.sort();
    assert_eq!(allowed, names, "{report}");

    for unknown in ["cubes", "nowhere::squares", "(", "", "%%loop-1-of-squares"] {
        let (is_proved, report) = prove_allowing(&[unknown]);
        assert!(!is_proved && report.contains(&format!("cannot allow `{unknown}`")), "{report}");
    }
}

/// What a wrong translation of a loop might have in place of a call.
fn mistranslated(term: &Value) -> Option<Value> {
    let call = |name: &str, arguments: &[&Value]| {
        Some(Value::cons(symbol(name), Value::list(arguments.iter().copied())))
    };
    let arguments: Vec<_> = term.cdr().iter().collect();
    match (term.car().acl2_name(), &arguments[..]) {
        (Some("CAR"), &[list]) => call("CDR", &[list]),
        (Some("CDR" | "NOT"), &[argument]) => Some(argument.clone()),
        (Some("REVAPPEND" | "BINARY-+"), &[first, _]) => Some(first.clone()),
        (Some("IF"), &[test, yes, no]) if yes != no => call("IF", &[test, no, yes]),
        (Some("CONS" | "<"), _) => slip(term),
        _ => None,
    }
}

/// A call with its first integer changed, where that can change the loop's value.
fn off_by_one(term: &Value) -> Option<Value> {
    let mut parts: Vec<_> = term.iter().cloned().collect();
    let place = parts.iter().position(|part| constant_integer(part).is_some())?;
    let integer = constant_integer(&parts[place])?;
    match term.car().acl2_name() {
        Some("QUOTE" | "INTEGERP" | "POSP") => return None,
        // Nothing reads the variables after a `finally`.
        Some("MV-NTH") if integer > 1 => return None,
        _ => parts[place] = Value::from(integer + 1).quoted(),
    }
    Some(Value::list(parts))
}

fn constant_integer(term: &Value) -> Option<i64> {
    if term.car().acl2_name() == Some("QUOTE") { i64::try_from(term.nth(1)).ok() } else { None }
}

#[test]
#[ignore = "needs ACL2"]
fn every_mutant_of_a_loops_function_is_rejected() {
    let sample = with_loops(Version::NEWEST);
    let program = load(&sample.file("sample.lsp"));
    // These have each operator, each kind of target, nesting and a `do`. The rest only add time.
    let roots =
        ["squares", "stepped", "suffixes", "all-small", "first-match", "triangle", "totals"];
    let mut faulty = Vec::new();
    for original in program.definitions().iter().map(function) {
        let name = original.name.to_string().to_lowercase();
        if roots.iter().any(|root| name == *root || name.ends_with(&format!("-of-{root}"))) {
            let body = original.term().unwrap().as_ref();
            for body in [variants(body, mistranslated), variants(body, off_by_one)].concat() {
                faulty.push(Function { body: Body::Term(term(body)), ..original.clone() });
            }
        }
    }
    assert!(faulty.iter().filter(|it| it.is_part).count() >= 150);
    assert_rejected(&sample, "loops", &program, of_functions(&program, Terms::Exported, faulty));
}
