//! We give ACL2's recorded answers. `scripts/record` asks it again.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use acl2::{Environment, GuardChecking, Symbol, Term, Value};
use acl2_compiler::{Evaluator, NonExecutable, Options, Session};
use acl2_evidence::acl2::Answer;
use acl2_oracle::cases::{self, MODES, PRIMITIVES};
use acl2_oracle::{repository, sources};
use acl2_runtime::internals::{Packages, Version};

fn read(path: &Path) -> Vec<Value> {
    cases::read(path, &Packages::default()).unwrap()
}

fn assert_none(differences: &[String]) {
    assert!(
        differences.is_empty(),
        "{} differences:\n{}",
        differences.len(),
        differences[..differences.len().min(60)].join("\n")
    );
}

/// Runs a function whose body is the call, with its arguments quoted.
fn call_on_constants(function: Symbol, arguments: &[Value]) -> Answer {
    let body = Term::call(function, arguments.iter().map(Term::constant));
    let name = "folded".parse().unwrap();
    let builder = Environment::builder().guard_checking(GuardChecking::None);
    let environment = builder.function(name, [], body).build().unwrap();
    environment.call("folded", &[]).map_or(Answer::Error, Answer::Value)
}

#[test]
fn primitives_on_a_grid() {
    let forms = read(&repository("tests/recorded/primitives.txt"));
    let grid = Vec::<Value>::try_from(&forms[0]).unwrap();
    let tables = &forms[1..];
    assert_eq!(Value::list(tables.iter().map(Value::car)), PRIMITIVES.parse().unwrap());
    assert_eq!(tables.len(), 32);
    // One calls each on variables. The other calls it on constants, which are folded.
    let subject =
        cases::built_in_functions(Version::V8_5, GuardChecking::None).unwrap().without_time_limit();
    let mut differences = Vec::new();
    for table in tables {
        let root =
            subject.roots.iter().find(|root| Value::from(root.name) == *table.car()).unwrap();
        let tuples = cases::tuples(&grid, root.formals.len());
        assert_eq!(tuples.len(), table.cdr().iter().count());
        for (arguments, expected) in tuples.iter().zip(table.cdr()) {
            let folded = call_on_constants(root.name, arguments);
            let called = subject.call(root, arguments);
            let answers = [Answer::spelled(&called), Answer::spelled(&folded)];
            for actual in answers.iter().filter(|actual| *actual != expected) {
                differences.push(format!(
                    "{} on {arguments:?}: {actual}, but ACL2 has {expected}",
                    root.name
                ));
            }
        }
    }
    assert_none(&differences);
}

#[test]
fn built_in_functions_inside_and_outside_their_guards() {
    for version in Version::ALL {
        built_in_functions_of(version);
    }
}

fn built_in_functions_of(version: Version) {
    let [lenient, strict] = [GuardChecking::Nil, GuardChecking::T]
        .map(|mode| cases::built_in_functions(version, mode).unwrap().without_time_limit());
    let news = sources::news(version).unwrap();
    let roots: BTreeMap<_, _> = lenient.roots.iter().map(|root| (root.name, root)).collect();
    let mut counts: BTreeMap<_, _> = roots.keys().map(|&name| (name, 0)).collect();
    let mut differences = Vec::new();
    for [call, expected, is_allowed] in read(&cases::recorded_calls(version)).as_chunks().0 {
        let root = roots[&Symbol::try_from(call.car()).unwrap()];
        let arguments = Vec::<Value>::try_from(call.cdr()).unwrap();
        let allowed =
            if is_allowed.is_nil() { Answer::spelled(&Answer::Error) } else { expected.clone() };
        for (mode, subject, expected) in [("nil", &lenient, expected), ("t", &strict, &allowed)] {
            let actual = Answer::spelled(&subject.call(root, &arguments));
            if !cases::agrees(call, &actual, expected) {
                differences.push(format!(
                    "{call} under {mode} in {version}: {actual}, but ACL2 has {expected}"
                ));
            }
        }
        *counts.get_mut(&root.name).unwrap() += 1;
    }
    differences.dedup_by_key(|difference| difference.split(' ').next().map(str::to_owned));
    counts.retain(|name, count| {
        // ACL2 can be asked only about those calls of a function on floats that give it floats.
        let least = if name.to_string().contains("DF") { 15 } else { 100 };
        let is_recorded = news.contains(name) && cases::takes_any_arguments(*name);
        *count < least && is_recorded && !roots[name].formals.is_empty()
    });
    differences.extend(
        counts.iter().map(|(name, count)| format!("{name} has only {count} recorded calls")),
    );
    assert_none(&differences);
}

#[test]
fn files_of_cases_in_each_mode() {
    let mut differences = Vec::new();
    for path in cases::files().unwrap() {
        let recorded = read(&path.with_extension("answers"));
        for (index, guard_checking) in MODES.into_iter().enumerate() {
            let options = Options {
                guard_checking,
                non_executable: NonExecutable::Runtime,
                trust_guards: true,
                version: Some(cases::version_of(&path)),
                ..Options::default()
            };
            let mut outcomes = Vec::new();
            let mut evaluator = Evaluator::new(Session::new(path.parent().unwrap(), options));
            evaluator.run("cases", fs::read(&path).unwrap(), |outcome| outcomes.push(outcome));
            for (line, (outcome, answers)) in outcomes.iter().zip(&recorded).enumerate() {
                let expected = answers.iter().nth(index).unwrap_or(answers.car());
                if Answer::spelled(
                    &outcome.as_ref().map_or(Answer::Error, |it| Answer::Value(it.value())),
                ) != *expected
                {
                    differences.push(format!(
                        "{}, answer {} under {guard_checking:?}: {outcome:?}, \
                         but ACL2 has {expected}",
                        path.display(),
                        line + 1
                    ));
                }
            }
            if outcomes.len() != recorded.len() {
                differences.push(format!(
                    "{}: {} answers, but ACL2 has {}",
                    path.display(),
                    outcomes.len(),
                    recorded.len()
                ));
            }
        }
    }
    assert_none(&differences);
}
