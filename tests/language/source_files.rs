//! Books on disk, as people save them.

use std::fs;
use std::path::Path;

use acl2_compiler::{NonExecutable, Options, Session};
use acl2_oracle::repository;
use acl2_runtime::internals::Machine;

const BOOK: &str = "; A book.\n(in-package \"ACL2\")\n\n\
    (defun f ()\n  (list (length \"é\") \"two\nlines\" #\\a))\n";
const ANSWER: &str = "(2 \"two\nlines\" #\\a)";

/// Loads the first file, and gives the value of its first function, or its errors.
fn run(files: &[(&str, &[u8])]) -> Result<String, String> {
    let directory = tempfile::Builder::new().prefix("with space").tempdir().unwrap();
    for (name, bytes) in files {
        let path = directory.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
    let mut session = Session::new(
        directory.path(),
        Options { non_executable: NonExecutable::Runtime, ..Options::default() },
    );
    session.load_file(Path::new(files[0].0));
    let program = session
        .link()
        .map_err(|errors| errors.iter().map(ToString::to_string).collect::<String>())?;
    assert_eq!(session.files().len(), files.len(), "each file is read once, and tracked");
    let function = program.find(session.roots()[0].function).unwrap();
    Ok(Machine::new(program).call(function, &[]).unwrap().to_string())
}

fn variants(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| {
        format!("\u{FEFF}{text}").encode_utf16().flat_map(unit).collect()
    };
    let crlf = text.replace('\n', "\r\n");
    vec![
        text.into(),
        format!("\u{FEFF}{text}").into(),
        utf16(text, u16::to_be_bytes),
        utf16(&crlf, u16::to_le_bytes),
        crlf.into(),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
        text.replace("\n  ", "\n\t").replace("\n\n", "\n\x0C\n").into(),
        [b"; \xA9 in Latin-1\n", text.as_bytes()].concat(),
    ]
}

#[test]
fn every_way_of_saving_a_book_gives_the_same_answer() {
    for bytes in variants(BOOK)
        .into_iter()
        .chain([BOOK.replace("defun f", "DEFUN F").replace("list", "List").into()])
    {
        assert_eq!(run(&[("a book.lisp", &bytes)]).as_deref(), Ok(ANSWER), "{bytes:?}");
    }
}

fn sample_export() -> String {
    fs::read_to_string(repository("tests/exports/format-1.lsp")).unwrap()
}

#[test]
fn every_way_of_saving_an_export_gives_the_same_answer() {
    let export = sample_export();
    for bytes in variants(&export) {
        assert_eq!(run(&[("a.lsp", &bytes)]).as_deref(), Ok(r#"#"a\00\E9\FF""#));
    }
}

#[test]
fn an_export_that_is_cut_anywhere_is_refused() {
    let export = sample_export();
    for length in (1..export.trim_end().len()).step_by(29) {
        assert!(run(&[("a.lsp", &export.as_bytes()[..length])]).is_err(), "at {length}");
    }
}

#[test]
fn what_is_not_text_is_refused_with_the_cause() {
    assert!(
        run(&[("a.lisp", b"(\0d\0e\0f\0")])
            .unwrap_err()
            .contains("UTF-16 without a byte-order mark")
    );
    assert!(run(&[("a.lisp", b"\xFF\xFE(\0d")]).unwrap_err().contains("damaged"));
}

#[test]
fn books_are_included_once_with_their_packages() {
    let answer = run(&[
        (
            "top.lisp",
            br#"(include-book "lib/left") (include-book "lib/../lib/right")
                (local (include-book "absent")) (defun f () (p::both))"#,
        ),
        ("lib/cert.acl2", br#"(ld "../package.lsp") (certify-book "left" ? t)"#),
        (
            "package.lsp",
            br#"(defpkg "P"
                  (union-eq *acl2-exports* *common-lisp-symbols-from-main-lisp-package*))"#,
        ),
        ("lib/left.lisp", br#"(in-package "P") (program) (defun left () 'l)"#),
        ("lib/right.acl2", br#"(ld "../package.lsp")"#),
        (
            "lib/right.lisp",
            br#"(in-package "P") (include-book "left")
                (defun both () (list (left) (mbe :logic 'logic :exec 'exec)))"#,
        ),
    ]);
    assert_eq!(answer.as_deref(), Ok("(P::L LOGIC)"));
}

#[test]
fn an_error_in_an_included_book_has_its_place() {
    let error = run(&[
        ("top.lisp", br#"(include-book "sub/b") (defun f () (g))"#),
        ("sub/b.lisp", b"(defun g ()\n  (car))"),
    ])
    .unwrap_err();
    assert!(error.contains("b.lisp:2:3") && error.contains("2 |   (car))"), "{error}");
}

#[test]
fn macros_that_expand_to_events_without_end_are_an_error() {
    let book = b"(defmacro boom () '(progn (boom) (boom))) (boom)";
    assert!(run(&[("a.lisp", book)]).unwrap_err().contains("more than 5000 deep"));
}

#[test]
fn a_call_with_very_many_arguments() {
    let elements: String = (0..20_000).map(|n| format!("(binary-+ x {n})")).collect();
    let book = format!("(defun f () (len (g 1))) (defun g (x) (list {elements}))");
    assert_eq!(run(&[("a.lisp", book.as_bytes())]).as_deref(), Ok("20000"));
}

#[test]
fn a_computation_without_end_is_an_error() {
    let book = b"(defun spin (n) (declare (xargs :mode :program)) (spin n)) \
        (defmacro m () (spin 0)) (defun f () (m))";
    assert!(run(&[("a.lisp", book)]).unwrap_err().contains("needs more than its budget"));
}
