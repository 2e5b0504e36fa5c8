//! `trace$` at the prompt prints what ACL2's does.

use std::path::Path;
use std::{env, fs};

use acl2::{GuardChecking, with_output};
use acl2_compiler::{Evaluator, Options, Session};
use acl2_oracle::repository;
use acl2_runtime::internals::Version;

const FORMS: &str = "
    (trace$ fact unverified in-program total square both shop::pair is-even is-odd bump greet)
    (fact 2) (unverified 1) (in-program 1) (total 11 0) (both 3) (is-even 3)
    (shop::pair (make-list 9 :initial-element '(something rather long)))
    (bump 2 tally) (greet 1 state)
    (untrace$ fact total) (unverified 0) (total 1 0)
    (untrace$) (both 3)";

const MODES: [GuardChecking; 4] =
    [GuardChecking::Nil, GuardChecking::T, GuardChecking::All, GuardChecking::None];

/// What the forms print under each mode of guard checking.
fn printed(file: &Path, trust_guards: bool) -> String {
    let mut text = String::new();
    for guard_checking in MODES {
        let version = Some(Version::NEWEST);
        let options = Options { guard_checking, trust_guards, version, ..Options::default() };
        let mut session = Session::new(Path::new(""), options);
        session.load_file(file);
        let mut evaluator = Evaluator::new(session);
        let run = || evaluator.run("forms", FORMS.into(), |reply| _ = reply.unwrap());
        let ((), bytes) = with_output(Vec::new(), run);
        text += &format!("; {guard_checking:?}\n{}", String::from_utf8(bytes).unwrap());
    }
    text
}

fn recorded() -> String {
    fs::read_to_string(repository("tests/printing/traced.printed")).unwrap()
}

#[test]
fn source_gives_the_recorded_lines() {
    for trust_guards in [false, true] {
        assert_eq!(printed(&repository("tests/printing/traced.lisp"), trust_guards), recorded());
    }
}

/// With `$RECORD` set, it first writes what ACL2 prints.
#[test]
#[ignore = "needs ACL2"]
fn acl2_and_an_export_give_the_recorded_lines() {
    use acl2_oracle::acl2::conversation;
    use acl2_oracle::project::{cargo_acl2, output};

    let book = repository("tests/printing/traced.lisp");
    let mut theirs = String::new();
    for mode in MODES {
        let acl2 = conversation(Version::NEWEST, &format!("(ld {book:?})")).guard_checking(mode);
        theirs += &format!("; {mode:?}\n");
        for answer in acl2.ask_with_output(FORMS.as_bytes(), &Default::default()).unwrap() {
            theirs += str::from_utf8(&answer.printed).unwrap();
        }
    }
    if env::var_os("RECORD").is_some() {
        fs::write(book.with_extension("printed"), &theirs).unwrap();
    }
    assert_eq!(theirs, recorded(), "set RECORD to write it");

    let directory = tempfile::tempdir().unwrap();
    let export = directory.path().join("traced.lsp");
    output(cargo_acl2(["export", "--all", "-o"]).args([&export, &book])).unwrap();
    assert_eq!(printed(&export, false), theirs);
}
