//! The two engines agree. These tests build crates, so `cargo test -- --ignored` runs them.

use std::fs;
use std::path::{Path, PathBuf};

use acl2::{GuardChecking, Value};
use acl2_compiler::{Evaluator, NonExecutable, Options, Session};
use acl2_evidence::acl2::Answer;
use acl2_oracle::acl2::conversation;
use acl2_oracle::engines::{Suite, compare};
use acl2_oracle::programs::Programs;
use acl2_oracle::project::{cargo_acl2, output};
use acl2_oracle::{cases, repository};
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
        "(set-verify-guards-eagerness 0) (set-ignore-ok t) (set-irrelevant-formals-ok t) \
         (ld {file:?} :ld-skip-proofsp t)"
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

/// A suite, and for each of its calls the form that it stands for, with ACL2's recorded answer.
type Recorded = (Suite, Vec<(Value, Value)>);

fn assert_recorded(name: &str, recorded: Vec<Recorded>, least_count: usize) {
    let (suites, answers): (Vec<_>, Vec<_>) = recorded.into_iter().unzip();
    let mut ours = compare(name, &suites, false).unwrap().into_iter();
    assert!(ours.len() == answers.concat().len() && ours.len() > least_count, "{}", ours.len());
    for (Suite { file, options, .. }, answers) in suites.iter().zip(answers) {
        for ((form, answer), ours) in answers.into_iter().zip(&mut ours) {
            let is_near = || ours.parse().is_ok_and(|ours| cases::agrees(&form, &ours, &answer));
            assert!(
                ours == answer.to_string() || is_near(),
                "{form} in {file:?} with {options} is {ours}, but ACL2 has {answer}"
            );
        }
    }
}

#[test]
#[ignore = "builds a crate"]
fn on_the_recorded_calls_of_built_ins() {
    let suites = Version::ALL.into_iter().flat_map(recorded_calls).chain([recorded_primitives()]);
    assert_recorded("built-ins", suites.collect(), 60_000);
}

fn recorded_calls(version: Version) -> [Recorded; 2] {
    let recorded = cases::read(&cases::recorded_calls(version), &Packages::default()).unwrap();
    let recorded = recorded.as_chunks::<3>().0;
    let calls: Vec<_> = recorded.iter().map(|[call, ..]| call.clone()).collect();
    let (file, calls) = through_functions(&format!("built-ins-{version}.lisp"), &calls);
    [("", false), ("guard_checking = t", true)].map(|(option, is_strict)| {
        let answer = |[call, answer, is_allowed]: &[Value; 3]| {
            if is_strict && is_allowed.is_nil() {
                (call.clone(), Answer::Error.spelled())
            } else {
                (call.clone(), answer.clone())
            }
        };
        (suite(&file, &options_for(version, option), &calls), recorded.iter().map(answer).collect())
    })
}

fn recorded_primitives() -> Recorded {
    let file = repository("tests/recorded/primitives.txt");
    let forms = cases::read(&file, &Packages::default()).unwrap();
    let grid = Vec::<Value>::try_from(&forms[0]).unwrap();
    let tables = &forms[1..];
    let subject = cases::built_in_functions(Version::V8_5, GuardChecking::None).unwrap();
    let calls_of = |table: &Value| {
        let name = table.car().clone();
        let root = subject.roots.iter().find(|root| Value::from(root.name) == name).unwrap();
        cases::tuples(&grid, root.formals.len()).into_iter().map(move |it| Value::cons(&name, it))
    };
    let forms: Vec<_> = tables.iter().flat_map(calls_of).collect();
    let (file, calls) = through_functions("primitives.lisp", &forms);
    let answers = forms.into_iter().zip(tables.iter().flat_map(Value::cdr).cloned()).collect();
    (suite(&file, &options_for(Version::V8_5, "guard_checking = none"), &calls), answers)
}

/// A file with a function around each built-in that is called, and the same calls of those.
fn through_functions(name: &str, direct_calls: &[Value]) -> (PathBuf, Vec<Value>) {
    let mut text = String::new();
    let mut calls = Vec::new();
    for (number, group) in
        direct_calls.chunk_by(|left, right| left.car() == right.car()).enumerate()
    {
        let formals: String =
            (1..group[0].iter().count()).map(|index| format!(" x{index}")).collect();
        text += &format!("(defun f{number} ({formals}) ({}{formals}))\n", group[0].car());
        let name: Value = format!("f{number}").parse().unwrap();
        calls.extend(group.iter().map(|call| Value::cons(&name, call.cdr())));
    }
    (scratch(name, text), calls)
}

/// The events of a file of cases, with a function for each form that can be the body of one. Each
/// call comes with the number of its answer in the file.
fn cases_as_functions(path: &Path) -> (Vec<u8>, Vec<(Value, usize)>) {
    let session = |functions| {
        let options = Options {
            functions,
            non_executable: NonExecutable::Runtime,
            trust_guards: true,
            version: Some(cases::version_of(path)),
            ..Options::default()
        };
        Session::new(path.parent().unwrap(), options)
    };
    let links = |text: &[u8], functions| {
        let mut session = session(Some(functions));
        session.load_text("cases", text.into());
        session.link().is_ok()
    };
    let mut events = Vec::new();
    let mut forms = Vec::new();
    let mut calls = Vec::new();
    let mut evaluator = Evaluator::new(session(None));
    let mut answer_count = 0;
    for line in fs::read(path).unwrap().split_inclusive(|&byte| byte == b'\n') {
        forms.extend(line);
        if Evaluator::is_complete(&forms) {
            let forms = std::mem::take(&mut forms);
            let name = format!("acl2::case-{}", calls.len());
            evaluator.run("cases", forms.clone(), |_| answer_count += 1);
            let wrapped =
                |start, end| [format!("(defun {name} () {start}").as_bytes(), &forms, end].concat();
            if links(&[&events[..], &forms].concat(), Vec::new()) {
                events.extend(forms);
            } else if let Some(function) = [wrapped("", b")"), wrapped("(list ", b"))")]
                .into_iter()
                .find(|function| links(&[&events[..], function].concat(), vec![name.clone()]))
            {
                events.extend(function);
                calls.push((Value::list([name.parse::<Value>().unwrap()]), answer_count - 1));
            }
        }
    }
    (events, calls)
}

#[test]
#[ignore = "builds a crate"]
fn on_the_recorded_files_of_cases_in_each_mode() {
    let mut suites = Vec::new();
    for path in cases::files().unwrap() {
        let (text, calls) = cases_as_functions(&path);
        let (calls, numbers): (Vec<_>, Vec<_>) = calls.into_iter().unzip();
        let recorded = cases::read(&path.with_extension("answers"), &Packages::default()).unwrap();
        let file = scratch(path.file_name().unwrap().to_str().unwrap(), text);
        let options = options_for(cases::version_of(&path), "trust_guards");
        for (index, mode) in ["none", "nil", "t", "all"].into_iter().enumerate() {
            let answer = |&number: &usize| {
                recorded[number].iter().nth(index).unwrap_or(recorded[number].car()).clone()
            };
            let suite = suite(&file, &format!("{options}, guard_checking = {mode}"), &calls);
            suites.push((suite, calls.iter().cloned().zip(numbers.iter().map(answer)).collect()));
        }
    }
    assert_recorded("cases", suites, 4 * 200);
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
