//! `state` here and in live ACL2.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use acl2::{State, Value};
use acl2_compiler::{Evaluator, Options, Session};
use acl2_evidence::acl2::Answer;
use acl2_oracle::acl2::{conversation, executable, system_books};
use acl2_oracle::project::{cargo_acl2, output};
use acl2_oracle::repository;
use acl2_runtime::internals::{Packages, Version};

fn tour_form(directory: &tempfile::TempDir) -> String {
    format!("(main (list {:?}) state)", directory.path().canonicalize().unwrap())
}

fn export(
    book: &Path,
    function: &str,
    acl2: &Path,
    directory: &Path,
) -> (std::path::PathBuf, String) {
    let file = directory.join("export.lsp");
    let mut command = cargo_acl2(["export"]);
    let ran =
        command.arg(book).args([function, "-o"]).arg(&file).env("ACL2", acl2).output().unwrap();
    let notes = String::from_utf8(ran.stderr).unwrap();
    assert!(ran.status.success(), "{notes}");
    (file, notes)
}

fn eval(file: &Path, form: &str) -> Command {
    let mut command = cargo_acl2(["eval", "-e", form]);
    command.arg(file);
    command
}

/// With `$RECORD` set, it first writes what the newest version prints.
#[test]
#[ignore = "needs ACL2"]
fn the_tour_is_the_same_from_source_and_from_an_export_of_each_version() {
    let book = repository("tests/state/tour.lisp");
    let on_sbcl = Version::ALL.map(|version| (version, executable(version).unwrap()));
    for (version, acl2) in on_sbcl.into_iter().chain([(Version::V8_5, "acl2".into())]) {
        let directory = tempfile::tempdir().unwrap();
        let conversation = conversation(version, &format!("(ld {book:?} :ld-skip-proofsp t)"));
        let shown = "(set-inhibit-output-lst nil)";
        let forms = format!("{shown} {}", tour_form(&directory));
        let answers = conversation.ask_with_output(forms.as_bytes(), &Packages::default()).unwrap();
        let theirs = String::from_utf8(answers[1].printed.clone()).unwrap();
        if version == Version::NEWEST {
            let record = book.with_extension("printed");
            env::var_os("RECORD").inspect(|_| fs::write(&record, &theirs).unwrap());
            assert_eq!(fs::read_to_string(record).unwrap(), theirs, "set RECORD to write it");
        }
        for file in [&book, &export(&book, "main", &acl2, directory.path()).0] {
            let directory = tempfile::tempdir().unwrap();
            let mut command = eval(file, &tour_form(&directory));
            for flag in ["--allow-read", "--allow-write"] {
                command.arg(flag).arg(directory.path());
            }
            let ours = output(command.args(["--time", "--acl2-version", version.name()])).unwrap();
            assert_eq!(ours, format!("{theirs}<STATE>\n"), "{} with {acl2:?}", file.display());
        }
    }
}

/// Directories of books that are in the package `"ACL2"`, for the most part.
const DIRECTORIES: [&str; 6] =
    ["arithmetic-5/lib/basic-ops", "misc", "tools", "std/io", "demos", "system"];

#[test]
#[ignore = "needs ACL2"]
fn real_books_are_read_as_acl2_reads_them() {
    let root = system_books(Version::NEWEST);
    let files = DIRECTORIES
        .iter()
        .flat_map(|it| fs::read_dir(root.join(it)).unwrap())
        .map(|it| it.unwrap().path());
    let books: Vec<_> = files.filter(|it| it.extension() == Some("lisp".as_ref())).collect();
    let forms = books.iter().map(|book| {
        format!("(mv-let (erp all state) (read-file {book:?} state) (mv erp all nil state))")
    });
    let options = Options { version: Some(Version::NEWEST), ..Options::default() };
    let mut evaluator = Evaluator::new(Session::new(Path::new(""), options));
    evaluator.state = State::host();
    // The driver shows no value of a form that returns `state`, so each is kept in a global.
    let keep = |book| {
        format!(
            "(mv-let (erp all state) (read-file {book:?} state) \
             (assign all (list erp all))) (@ all)"
        )
    };
    let questions: String =
        books.iter().map(|book| format!("(assign all :unread) {}\n", keep(book))).collect();
    let answers =
        conversation(Version::NEWEST, "").ask(questions.as_bytes(), &Packages::default()).unwrap();
    let mut agreed = 0;
    let mut differences = Vec::new();
    for ((book, form), [.., (answer, _)]) in books.iter().zip(forms).zip(answers.as_chunks::<3>().0)
    {
        let mut ours = Err(String::new());
        evaluator.run("form", form.into(), |outcome| {
            ours = outcome.map(|it| it.value().cdr().car().clone())
        });
        let theirs = match answer {
            Answer::Value(pair) => pair.iter().nth(1).cloned(),
            _ => None,
        };
        // What the Lisp in use decides is not ours to match.
        let text = String::from_utf8_lossy(&fs::read(book).unwrap()).to_lowercase();
        match (ours, theirs) {
            _ if text.contains("#+") && text.contains("sbcl") || text.contains("#-sbcl") => {}
            (Ok(ours), Some(theirs)) if ours == theirs => agreed += 1,
            (Err(_), None) => {}
            (Err(error), _) if error.contains("`#.`") || error.contains("depends on the Lisp") => {}
            (ours, theirs) => {
                let pairs = ours.iter().flatten().zip(theirs.iter().flatten());
                let first: Option<(&Value, &Value)> =
                    pairs.into_iter().find(|(ours, theirs)| ours != theirs);
                differences.push(format!(
                    "{}: {:?} {first:.600?}",
                    book.display(),
                    ours.as_ref().err()
                ));
            }
        }
    }
    assert!(differences.is_empty() && agreed > 200, "{agreed} agree\n{}", differences.join("\n"));
}

/// Raw Lisp, installed as community books do it.
const RAW_LISP: &str = "(in-package \"ACL2\") (defttag t)
    (defun quick (x) (declare (xargs :guard t)) (list :logic x))
    (defun outside (x state) (declare (xargs :mode :program :stobjs state)) (mv x state))
    (progn! :state-global-bindings ((temp-touchable-vars t set-temp-touchable-vars))
            (f-put-global 'logic-fns-with-raw-code (cons 'quick (@ logic-fns-with-raw-code)) state)
            (f-put-global 'program-fns-with-raw-code
                          (cons 'outside (@ program-fns-with-raw-code))
                          state))
    (program)
    (defun top (x state)
      (declare (xargs :stobjs state))
      (if x (mv (quick x) state) (outside 1 state)))";

#[test]
#[ignore = "needs ACL2"]
fn raw_lisp_gives_way_to_the_logic_or_to_a_callback() {
    let project = acl2_oracle::project::Project::new("raw-lisp").unwrap();
    project.write("book.lisp", RAW_LISP).unwrap();
    let acl2 = executable(Version::NEWEST).unwrap();
    let (file, notes) =
        export(&project.directory.join("book.lisp"), "top", &acl2, &project.directory);
    assert!(notes.contains("note: quick has raw Lisp, and runs its logical definition"), "{notes}");
    assert!(notes.contains("note: top -> outside, which is raw Lisp in program mode"), "{notes}");
    let refusal = output(cargo_acl2(["check"]).arg(&file)).unwrap_err().to_string();
    assert!(
        refusal.contains("OUTSIDE is raw Lisp") && refusal.contains("TOP -> OUTSIDE"),
        "{refusal}"
    );

    let main = r#"acl2::include_acl2!("export.lsp", attach = ["outside" => outside]);
        fn outside(x: acl2::Value, state: &mut acl2::State) -> Result<acl2::Value, acl2::Error> {
            Ok(acl2::Value::cons(x, state.file("f").unwrap()))
        }
        fn main() {
            let mut state = acl2::State::new().with_file("f", [2]);
            print!("{} {}", top(7, &mut state).unwrap(), top(false, &mut state).unwrap());
        }"#;
    project.write("src/main.rs", main).unwrap();
    assert_eq!(output(&mut project.build(false).unwrap()).unwrap(), "(:LOGIC 7) (1 2)");
}

const STRICT: &str = r#"(in-package "ACL2")
    (defun strict (flag state)
      (declare (xargs :mode :program :stobjs state))
      (pprogn (set-warnings-as-errors flag :all state)
              (warning$ 'strict "Odd" "Look out.")
              (mv 1 state)))"#;

#[test]
#[ignore = "needs ACL2"]
fn an_export_may_make_warnings_errors() {
    let directory = tempfile::tempdir().unwrap();
    let book = directory.path().join("strict.lisp");
    fs::write(&book, STRICT).unwrap();
    let (file, _) =
        export(&book, "strict", &executable(Version::NEWEST).unwrap(), directory.path());
    assert!(output(&mut eval(&file, "(strict nil state)")).unwrap().contains("ACL2 Warning [Odd]"));
    let error = output(&mut eval(&file, "(strict t state)")).unwrap_err().to_string();
    assert!(error.contains("hard error in STRICT"), "{error}");
}
