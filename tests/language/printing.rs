//! `cw`, `fmt` and their kin print what ACL2 prints.

mod limits;
mod random;

use std::path::Path;
use std::{env, fs};

use acl2::{Error, ErrorKind, Value, with_output};
use acl2_compiler::{Options, Session};
use acl2_evidence::acl2::{Answer, WithOutput};
use acl2_oracle::acl2::conversation;
use acl2_oracle::repository;
use acl2_runtime::generated::state_token;
use acl2_runtime::internals::{Form, Machine, Packages, Reader, Version, print, symbol};

use self::random::{Calls, FUNCTIONS};

const FORMS: &str = "tests/printing/forms.lisp";
/// For each form, what all the versions print, or a list of what each does.
const RECORDED: &str = "tests/printing/forms.printed";
const RANDOM_CALLS: usize = 2000;

fn read_all(path: &str) -> Vec<Value> {
    let text = fs::read(repository(path)).unwrap();
    let packages = Packages::default();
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
fn theirs(WithOutput { answer, printed }: WithOutput) -> Value {
    match answer {
        Answer::Value(_) | Answer::Event => Value::string(printed),
        Answer::Error => symbol(":ERROR").into(),
        _ => symbol(":UNKNOWN").into(),
    }
}

fn assert_same(version: Version, outcomes: impl Iterator<Item = [Value; 3]>) {
    let differences = outcomes.filter(|[_, ours, theirs]| ours != theirs);
    let mut differences = Vec::from_iter(differences.map(|texts| texts.each_ref().map(print)));
    differences.sort_by_key(|[question, ..]| question.len());
    let show = |[question, ours, theirs]: &[Vec<u8>; 3]| {
        let same = ours.iter().zip(theirs).take_while(|(ours, theirs)| ours == theirs).count();
        let near = |text: &[u8]| {
            text[same.saturating_sub(60)..text.len().min(same + 60)].escape_ascii().to_string()
        };
        let question = String::from_utf8_lossy(question);
        format!("\n{question}\n  ours:   {}\n  ACL2's: {}", near(ours), near(theirs))
    };
    let shortest: String = differences.iter().take(5).map(show).collect();
    assert!(differences.is_empty(), "{} differ on {version}, such as{shortest}", differences.len());
}

#[test]
fn forms_print_what_was_recorded() {
    let forms = read_all(FORMS);
    let recorded = read_all(RECORDED);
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
    let nested = "(1 (2 (3 4)) 5 6 7)".parse().unwrap();
    let long = Value::list(0..100);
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
        conversation(version, "").ask_with_output(&forms, &Packages::default()).unwrap()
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
        let acl2 = conversation(version, "").patience(10.0);
        let answers = acl2.call_with_output(&calls, &Packages::default()).unwrap();
        let errors = answers.iter().filter(|it| it.answer == Answer::Error).count();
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

/// Prints in every way, under the print controls that it is given.
const CONTROLLED: &str = r#"
    (defun controlled (text alist column tuple controls state)
      (declare (xargs :mode :program :stobjs state))
      (let ((soft (cdr (assoc 'fmt-soft-right-margin controls)))
            (hard (cdr (assoc 'fmt-hard-right-margin controls)))
            (flat (cdr (assoc 'ppr-flat-right-margin controls))))
        (state-global-let*
         ((fmt-soft-right-margin soft set-fmt-soft-right-margin)
          (fmt-hard-right-margin hard set-fmt-hard-right-margin)
          (ppr-flat-right-margin flat set-ppr-flat-right-margin)
          (print-base (cdr (assoc 'print-base controls)) set-print-base)
          (print-case (cdr (assoc 'print-case controls)) set-print-case)
          (print-radix (cdr (assoc 'print-radix controls)))
          (print-escape (cdr (assoc 'print-escape controls)))
          (write-for-read (cdr (assoc 'write-for-read controls)))
          (current-package (cdr (assoc 'current-package controls)) set-current-package-state))
         (mv-let (column state)
           (fmt1 text alist column *standard-co* state tuple)
           (mv-let (end string)
             (fmt1-to-string text alist column :evisc-tuple tuple :fmt-control-alist controls)
             (pprogn (princ$ (list-to-string (list column end)) *standard-co* state)
                     (princ$ string *standard-co* state)
                     (fms! text alist *standard-co* state nil)
                     (mv-let (erp val state)
                       (error1 'random nil text alist state)
                       (declare (ignore erp val))
                       (value (fmt-to-comment-window text alist 0 tuple nil)))))))))"#;

/// `$SEED` may give another seed.
#[test]
#[ignore = "needs ACL2"]
fn random_calls_heed_the_print_controls_as_acl2_does() {
    let seed: u64 = env::var("SEED").map_or(1, |seed| seed.parse().unwrap());
    let source = format!(
        "(defun list-to-string (l) (declare (xargs :mode :program)) \
         (fms-to-string \"~x0\" (acons #\\0 l nil))) {CONTROLLED}"
    );
    for version in Version::ALL {
        let mut generator = Calls::new(seed * 100 + 50 + version as u64, version);
        let calls: Vec<_> = (0..RANDOM_CALLS / 2).map(|_| generator.controlled_call()).collect();
        let form = |arguments: &[Value; 5]| {
            let quoted = arguments.iter().map(Form::quoted);
            vec![Value::cons(
                symbol("CONTROLLED"),
                Value::list(quoted.chain([symbol("STATE").into()])),
            )]
        };
        let acl2 = conversation(version, &source).patience(10.0);
        let answers = acl2.evaluate(&Vec::from_iter(calls.iter().map(form)), &Packages::default());
        let answers = answers.unwrap().concat();
        let errors = answers.iter().filter(|it| it.answer != Answer::Event).count();
        assert!(errors < calls.len() / 3, "{errors} errors");

        let machine = machine(source.clone().into(), version);
        let outcomes = calls.into_iter().zip(answers).map(|(arguments, answer)| {
            let ours = ours(&machine, "controlled", &[&arguments[..], &[state_token()]].concat());
            [arguments.into(), ours, theirs(answer)]
        });
        assert_same(version, outcomes);
    }
}
