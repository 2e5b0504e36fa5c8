//! The two engines agree. These tests build crates, so `cargo test -- --ignored` runs them.

use std::fs;
use std::path::{Path, PathBuf};

use acl2::{GuardChecking, Value};
use acl2_compiler::{Evaluator, NonExecutable, Options, Session};
use acl2_evidence::acl2::Answer;
use acl2_oracle::acl2::conversation;
use acl2_oracle::cases;
use acl2_oracle::engines::{Suite, compare};
use acl2_oracle::programs::Programs;
use acl2_oracle::project::{cargo_acl2, output};
use acl2_runtime::internals::{Packages, Version};

fn scratch(name: &str, text: impl AsRef<[u8]>) -> PathBuf {
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::write(&file, text).unwrap();
    file
}

fn suite(file: &Path, options: &str, calls: &[Value]) -> Suite {
    Suite { file: file.into(), options: options.into(), calls: calls.into(), ..Suite::default() }
}

fn options_for(version: Version, others: &str) -> String {
    format!("acl2_version = \"{version}\", {others}")
}

/// `$SEED` may give another seed.
#[test]
#[ignore = "needs ACL2"]
fn on_random_programs_and_with_acl2() {
    let mut programs = Programs::new(std::env::var("SEED").map_or(1, |seed| seed.parse().unwrap()));
    let file = scratch("random.lisp", programs.text(150));
    let call = |number| {
        Value::cons(
            format!("f{}", number / 40).parse::<Value>().unwrap(),
            [(); 3].map(|()| programs.argument()),
        )
    };
    let calls: Vec<_> = (0..150 * 40).map(call).collect();
    let suites = ["", "trust_guards"]
        .map(|option| suite(&file, &options_for(Version::NEWEST, option), &calls));
    let ours = compare("random", &suites, true).unwrap();

    let setup = format!(
        "(set-verify-guards-eagerness 0) (set-ignore-ok t) (set-irrelevant-formals-ok t) (ld {file:?} :ld-skip-proofsp t)"
    );
    let acl2 =
        conversation(Version::NEWEST, &setup).guard_checking(GuardChecking::Nil).patience(1.0);
    let answers = acl2.call(&calls, &Packages::default()).unwrap();
    assert!(answers.iter().filter(|answer| matches!(answer, Answer::Value(_))).count() > 5900);
    for ((call, answer), ours) in calls.iter().zip(&answers).cycle().zip(ours) {
        assert!(
            *answer == Answer::Unknown || Answer::spelled(answer).to_string() == ours,
            "{call} is {ours}, not {answer:?}"
        );
    }
}

#[test]
#[ignore = "builds a crate"]
fn on_the_recorded_calls_of_built_ins() {
    let suites: Vec<_> = Version::ALL.into_iter().flat_map(recorded_calls).collect();
    assert!(compare("built-ins", &suites, false).unwrap().len() > 40_000);
}

fn recorded_calls(version: Version) -> [Suite; 2] {
    let recorded = cases::read(&cases::recorded_calls(version), &Packages::default()).unwrap();
    let (mut text, mut calls) = (String::new(), Vec::new());
    let same_function = |left: &&Value, right: &&Value| left.car() == right.car();
    for (number, group) in
        recorded.iter().step_by(3).collect::<Vec<_>>().chunk_by(same_function).enumerate()
    {
        let formals: String =
            (1..group[0].iter().count()).map(|index| format!(" x{index}")).collect();
        text += &format!("(defun f{number} ({formals}) ({}{formals}))\n", group[0].car());
        let name: Value = format!("f{number}").parse().unwrap();
        calls.extend(group.iter().map(|call| Value::cons(&name, call.cdr())));
    }
    let file = scratch(&format!("built-ins-{version}.lisp"), text);
    ["", "guard_checking = t"].map(|option| suite(&file, &options_for(version, option), &calls))
}

/// The events of a file of cases, with a function for each form that can be the body of one.
fn cases_as_functions(path: &Path) -> (Vec<u8>, Vec<Value>) {
    let links = |text: &[u8], functions| {
        let options = Options {
            functions: Some(functions),
            non_executable: NonExecutable::Runtime,
            trust_guards: true,
            version: Some(cases::version_of(path)),
            ..Options::default()
        };
        let mut session = Session::new(path.parent().unwrap(), options);
        session.load_text("cases", text.into());
        session.link().is_ok()
    };
    let (mut events, mut forms, mut calls) = (Vec::new(), Vec::new(), Vec::new());
    for line in fs::read(path).unwrap().split_inclusive(|&byte| byte == b'\n') {
        forms.extend(line);
        if Evaluator::is_complete(&forms) {
            let (forms, name) = (std::mem::take(&mut forms), format!("acl2::case-{}", calls.len()));
            let wrapped =
                |start, end| [format!("(defun {name} () {start}").as_bytes(), &forms, end].concat();
            if links(&[&events[..], &forms].concat(), Vec::new()) {
                events.extend(forms);
            } else if let Some(function) = [wrapped("", b")"), wrapped("(list ", b"))")]
                .into_iter()
                .find(|function| links(&[&events[..], function].concat(), vec![name.clone()]))
            {
                events.extend(function);
                calls.push(Value::list([name.parse::<Value>().unwrap()]));
            }
        }
    }
    (events, calls)
}

#[test]
#[ignore = "builds a crate"]
fn on_the_files_of_cases_in_each_mode() {
    let mut suites = Vec::new();
    for path in cases::files().unwrap() {
        let (text, calls) = cases_as_functions(&path);
        let file = scratch(path.file_name().unwrap().to_str().unwrap(), text);
        let options = options_for(cases::version_of(&path), "trust_guards");
        let in_mode = |mode| suite(&file, &format!("{options}, guard_checking = {mode}"), &calls);
        suites.extend(["none", "nil", "t", "all"].map(in_mode));
    }
    let count = compare("cases", &suites, false).unwrap().len();
    assert!(count > 4 * 200, "{count}");
}

#[test]
#[ignore = "needs ACL2"]
fn on_a_library_of_four_thousand_functions() {
    let file = scratch("library.lsp", "");
    output(cargo_acl2(["export", "--system", "projects/abnf/top", "--all", "-o"]).arg(&file))
        .unwrap();
    let mut subject = acl2_evidence::compare::load(&file, Version::NEWEST).unwrap();
    let functions: Vec<Value> = subject.roots.iter().map(|root| root.name.into()).collect();
    let roots = subject.comparable_roots();
    let calls: Vec<_> =
        roots.iter().flat_map(|root| subject.trials(root, 4, 1)).map(|trial| trial.call).collect();
    assert!(functions.len() > 4000 && calls.len() > 2000);
    compare("library", &[Suite { functions, ..suite(&file, "", &calls) }], false).unwrap();
}
