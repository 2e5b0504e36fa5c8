//! Small programs that are easy to get wrong, each with ACL2's answers.
//!
//! The first line of a file under `faults/` says how it is loaded (`export`, `source` or `both`),
//! for which ACL2, and with which flags of `eval`. Each `;? CALL => RESULT` has what ACL2 prints,
//! output before value. Spaces do not count, and `\n` is a line's end.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use acl2::{Budget, Error, ErrorKind, GuardChecking, Value, with_output};
use acl2_compiler::{Evaluator, NonExecutable, Options, Session};
use acl2_evidence::acl2::{Answer, WithOutput};
use acl2_oracle::acl2::{conversation, executable};
use acl2_oracle::engines::{self, Suite};
use acl2_oracle::project::{cargo_acl2, output};
use acl2_oracle::repository;
use acl2_runtime::internals::{Machine, Packages, Version};

/// Each call takes a moment, unless its cost is in the wrong order of growth.
const PATIENCE: Duration = Duration::from_secs(60);

struct Fault {
    file: PathBuf,
    is_source: bool,
    is_exported: bool,
    version: Version,
    checks_guards: bool,
    trusts_guards: bool,
    memory: Option<usize>,
    steps: Option<u64>,
    /// Each form, and its result without spaces.
    questions: Vec<(Value, String)>,
}

fn faults() -> Vec<Fault> {
    let files = fs::read_dir(repository("tests/faults")).unwrap();
    let mut faults: Vec<_> = files.map(|file| Fault::read(file.unwrap().path())).collect();
    faults.sort_by_key(|fault| fault.file.clone());
    faults
}

/// What a file has after `=>` for this value and output.
fn spelt(value: Option<&Value>, printed: &[u8]) -> String {
    let text = |value| format!("{}{value}", String::from_utf8_lossy(printed));
    value.map_or("error".into(), text).replace('\n', "\\n").replace(' ', "")
}

impl Fault {
    fn read(file: PathBuf) -> Self {
        let text = fs::read_to_string(&file).unwrap();
        let words: Vec<_> = text.lines().next().unwrap().split(' ').collect();
        let mut checks_guards = false;
        let mut trusts_guards = false;
        let mut memory = None;
        let mut steps = None;
        let mut flags = &words[3..];
        while !flags.is_empty() {
            flags = match flags {
                ["--guard-checking", "t", rest @ ..] => {
                    checks_guards = true;
                    rest
                }
                ["--trust-guards", rest @ ..] => {
                    trusts_guards = true;
                    rest
                }
                ["--max-memory", "1M", rest @ ..] => {
                    memory = Some(1 << 20);
                    rest
                }
                ["--max-steps", count, rest @ ..] => {
                    steps = Some(count.parse().unwrap());
                    rest
                }
                _ => panic!("{} has an unknown flag", file.display()),
            };
        }
        let lines = text.lines().filter_map(|line| line.strip_prefix(";? ")?.split_once(" => "));
        let questions: Vec<_> =
            lines.map(|(form, result)| (form.parse().unwrap(), result.replace(' ', ""))).collect();
        assert!(!questions.is_empty(), "{}", file.display());
        let is_source = words[1] != "export";
        let is_exported = words[1] != "source";
        let version = words[2].parse().unwrap();
        Self {
            file,
            is_source,
            is_exported,
            version,
            checks_guards,
            trusts_guards,
            memory,
            steps,
            questions,
        }
    }

    fn guard_checking(&self) -> GuardChecking {
        if self.checks_guards { GuardChecking::T } else { GuardChecking::Nil }
    }

    /// Each question as a function's name and its arguments' values.
    fn calls(&self) -> Vec<Value> {
        let call = |(form, _): &(Value, _)| {
            let mut evaluator = Evaluator::new(Session::new(Path::new(""), Options::default()));
            let list = Value::cons("list".parse::<Value>().unwrap(), form.cdr());
            let mut values = None;
            evaluator.run("arguments", list.to_string().into(), |it| values = it.ok());
            Value::cons(form.car(), values.unwrap().value())
        };
        self.questions.iter().map(call).collect()
    }

    fn assert_results(&self, loaded: &Path, results: impl Iterator<Item = String>) {
        let expected: Vec<_> = self.questions.iter().map(|(_, result)| result.clone()).collect();
        assert_eq!(
            results.take(expected.len()).collect::<Vec<_>>(),
            expected,
            "{}",
            loaded.display()
        );
    }

    /// Runs the book, or its export, in this process.
    fn assert_evaluates(&self, file: &Path) {
        let options = Options {
            version: Some(self.version),
            guard_checking: self.guard_checking(),
            trust_guards: self.trusts_guards,
            non_executable: NonExecutable::Runtime,
            ..Options::default()
        };
        let mut session = Session::new(Path::new(""), options);
        session.load_file(file);
        let program = session.link().unwrap_or_else(|errors| panic!("{}", errors[0]));
        let machine = Machine::new(program);
        let result = |call: Value| {
            let function = machine.program().find(call.car().try_into().unwrap()).unwrap();
            let arguments = Vec::try_from(call.cdr()).unwrap();
            let mut budget = Budget::new().time(PATIENCE).memory(self.memory.unwrap_or(1 << 30));
            if let Some(steps) = self.steps {
                budget = budget.steps(steps);
            }
            let (result, printed) =
                with_output(Vec::new(), || budget.run(|| machine.call(function, &arguments)));
            assert_ne!(result.as_ref().map_err(Error::kind), Err(ErrorKind::StepLimit), "{call}");
            spelt(result.as_ref().ok(), &printed)
        };
        self.assert_results(file, self.calls().into_iter().map(result));
    }

    fn export(&self) -> PathBuf {
        let name = self.file.with_extension("lsp");
        let export = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name.file_name().unwrap());
        let mut command = cargo_acl2(["export"]);
        command.arg(&self.file).args(self.questions.iter().map(|(form, _)| form.car().to_string()));
        output(command.arg("-o").arg(&export).env("ACL2", executable(self.version).unwrap()))
            .unwrap();
        export
    }

    fn suite(&self, file: PathBuf) -> Suite {
        let mode = if self.checks_guards { "t" } else { "nil" };
        let mut options = format!("acl2_version = \"{}\", guard_checking = {mode}", self.version);
        if self.trusts_guards {
            options += ", trust_guards";
        }
        Suite { file, options, calls: self.calls(), memory: self.memory, ..Suite::default() }
    }
}

#[test]
fn source_gives_acl2s_answers() {
    for fault in faults().iter().filter(|fault| fault.is_source) {
        fault.assert_evaluates(&fault.file);
    }
}

#[test]
#[ignore = "needs ACL2"]
fn the_answers_are_acl2s() {
    // ACL2 has no budget of memory to run out of.
    for fault in faults().iter().filter(|fault| fault.memory.is_none()) {
        let setup = format!("(ld {:?} :ld-skip-proofsp t)", fault.file);
        let acl2 = conversation(fault.version, &setup).guard_checking(fault.guard_checking());
        let replies = acl2.call_with_output(&fault.calls(), &Packages::default()).unwrap();
        let result = |WithOutput { answer, printed }| match answer {
            Answer::Value(value) => spelt(Some(&value), &printed),
            Answer::Error => spelt(None, &printed),
            other => format!("{other:?}"),
        };
        fault.assert_results(&fault.file, replies.into_iter().map(result));
    }
}

#[test]
#[ignore = "needs ACL2"]
fn exports_and_source_give_them_in_both_engines() {
    let faults = faults();
    let mut loaded = Vec::new();
    for fault in &faults {
        if fault.is_source {
            loaded.push((fault, fault.file.clone()));
        }
        if fault.is_exported {
            loaded.push((fault, fault.export()));
        }
    }
    for (fault, file) in &loaded {
        fault.assert_evaluates(file);
    }
    // This compares errors and output too.
    let suites: Vec<_> = loaded.iter().map(|(fault, file)| fault.suite(file.clone())).collect();
    let values = engines::compare("faults", &suites, false).unwrap();
    let expected: Vec<_> = loaded.iter().flat_map(|(fault, _)| &fault.questions).collect();
    assert_eq!(values.len(), expected.len());
    for ((form, result), value) in expected.into_iter().zip(values) {
        let value = value.replace(":!ERROR", "error").replace(' ', "");
        assert!(result.ends_with(&value), "{form} is {value}, not {result}");
    }
}
