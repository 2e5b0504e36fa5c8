//! `cw` and its kin print what ACL2 prints.

mod printing {
    pub mod limits;
    pub mod random;
}

use std::path::Path;
use std::{env, fs};

use acl2::{Error, ErrorKind, Value, with_output};
use acl2_compiler::{Options, Session};
use acl2_oracle::acl2::{Answer, Conversation};
use acl2_oracle::repository;
use acl2_runtime::internals::{Form, Machine, Packages, Reader, Version, print, symbol};

use printing::random::{Calls, FUNCTIONS};

const FORMS: &str = "tests/printing/forms.lisp";
/// For each form, what all the versions print, or a list of what each does.
const RECORDED: &str = "tests/printing/forms.printed";
const RANDOM_CALLS: usize = 2000;

fn read_all(path: &str) -> Vec<Value> {
    let (text, packages) = (fs::read(repository(path)).unwrap(), Packages::default());
    let mut reader = Reader::new(&text);
    std::iter::from_fn(|| Some(reader.read(&mut &packages).unwrap()?.cell.car().clone())).collect()
}

fn machine(source: Vec<u8>, version: Version) -> Machine {
    let mut session = Session::new(Path::new("."), Options::default());
    session.load_text("printing", source);
    let mut program = session.link().unwrap_or_else(|errors| panic!("{}", errors[0]));
    program.set_version(version);
    Machine::new(program)
}

/// What a call prints.
fn call(machine: &Machine, function: &str, arguments: &[Value]) -> Result<Vec<u8>, Error> {
    let function = machine.program().find(symbol(&function.to_uppercase())).unwrap();
    let (result, printed) = with_output(Vec::new(), || machine.call(function, arguments));
    result.map(|_| printed)
}

/// That as a string, or `:error`.
fn ours(machine: &Machine, function: &str, arguments: &[Value]) -> Value {
    match call(machine, function, arguments) {
        Ok(printed) => Value::string(printed),
        Err(error) if error.kind() == ErrorKind::HardError => symbol(":ERROR").into(),
        Err(error) => panic!("{error}"),
    }
}

/// The same, from ACL2.
fn theirs((answer, printed): (Answer, Vec<u8>)) -> Value {
    match answer {
        Answer::Value(_) => Value::string(printed),
        Answer::Error => symbol(":ERROR").into(),
        _ => symbol(":UNKNOWN").into(),
    }
}

fn assert_same(version: Version, outcomes: impl Iterator<Item = [Value; 3]>) {
    let differences: Vec<_> = outcomes.filter(|[_, ours, theirs]| ours != theirs).collect();
    let shortest = differences.iter().min_by_key(|[question, ..]| print(question).len());
    if let Some(texts) = shortest {
        let [question, ours, theirs] =
            texts.each_ref().map(|text| String::from_utf8_lossy(&print(text)).into_owned());
        let count = differences.len();
        panic!(
            "{count} differ on {version}, such as\n{question}\nours:\n{ours}\nACL2's:\n{theirs}"
        );
    }
}

#[test]
fn forms_print_what_was_recorded() {
    let (forms, recorded) = (read_all(FORMS), read_all(RECORDED));
    assert_eq!(forms.len(), recorded.len());
    let define =
        |(n, form)| [format!("(defun form-{n} () ").into_bytes(), print(form), b")".into()];
    let source = forms.iter().enumerate().flat_map(define).collect::<Vec<_>>().concat();
    for (index, version) in Version::ALL.into_iter().enumerate() {
        let machine = machine(source.clone(), version);
        let outcomes = forms.iter().zip(&recorded).enumerate().map(|(n, (form, recorded))| {
            let theirs = if recorded.is_cons() { recorded.nth(index) } else { recorded };
            [form.clone(), ours(&machine, &format!("form-{n}"), &[]), theirs.clone()]
        });
        assert_same(version, outcomes);
    }
}

#[test]
fn the_message_of_an_error_is_shortened_but_not_filled() {
    let source = r#"(defun fail (text x) (er hard? 'fail text x (evisc-tuple 2 3 nil nil)))"#;
    let machine = machine(source.into(), Version::default());
    let message = |text: &str, x: &Value| {
        let error = call(&machine, "fail", &[text.into(), x.clone()]).unwrap_err();
        error.to_string().replace("hard error in FAIL: ", "")
    };
    let (nested, long) = ("(1 (2 (3 4)) 5 6 7)".parse().unwrap(), Value::list(0..100));
    assert_eq!(message("~X01", &nested), "(1 (2 #) 5 ...)");
    assert_eq!(message("It is ~x0.", &long), format!("It is {long}."));
    assert_eq!(message("~s0 ~x9 ~z ~", &nested), format!("{nested} ~x9 ~z ~"));
}

/// With `$RECORD` set, it writes the record first.
#[test]
#[ignore = "needs ACL2"]
fn the_record_is_what_acl2_prints() {
    let forms = fs::read(repository(FORMS)).unwrap();
    let answers = Version::ALL.map(|version| {
        Conversation::new(version, "").ask_with_output(&forms, &Packages::default()).unwrap()
    });
    let entry = |n: usize| {
        let each = answers.each_ref().map(|answers| theirs(answers[n].clone()));
        if each.iter().all(|one| *one == each[0]) {
            return print(&each[0]);
        }
        [b"(\n", &each.map(|one| print(&one)).join(&b'\n')[..], b"\n)"].concat()
    };
    let record: Vec<_> =
        (0..answers[0].len()).flat_map(|n| [entry(n), b"\n".into()].concat()).collect();
    if env::var_os("RECORD").is_some() {
        fs::write(repository(RECORDED), &record).unwrap();
    }
    assert!(fs::read(repository(RECORDED)).unwrap() == record, "set RECORD to write {RECORDED}");
}

/// `$SEED` may give another seed.
#[test]
#[ignore = "needs ACL2"]
fn random_calls_print_what_acl2_prints() {
    let seed: u64 = env::var("SEED").map_or(1, |seed| seed.parse().unwrap());
    let source = FUNCTIONS.map(|name| format!("(defun our-{name} (a b c d e) ({name} a b c d e))"));
    for version in Version::ALL {
        let mut generator = Calls::new(seed * 100 + version as u64, version);
        let calls: Vec<_> = (0..RANDOM_CALLS).map(|_| generator.call()).collect();
        let acl2 = Conversation::new(version, "").patience(10.0);
        let answers = acl2.call_with_output(&calls, &Packages::default()).unwrap();
        let errors = answers.iter().filter(|(answer, _)| *answer == Answer::Error).count();
        assert!((RANDOM_CALLS / 100..RANDOM_CALLS / 5).contains(&errors), "{errors} errors");

        let machine = machine(source.concat().into(), version);
        let outcomes = calls.into_iter().zip(answers).map(|(call, answer)| {
            let arguments: Vec<_> = call.cdr().iter().cloned().collect();
            let ours = ours(&machine, &format!("our-{}", call.car()), &arguments);
            [call, ours, theirs(answer)]
        });
        assert_same(version, outcomes);
    }
}
