//! The commands that look inside a program: those of the prompt, and `profile`.

use std::fs;
use std::process::Command;

const BOOK: &str = r#"
(defconst *step* 2)
(defmacro twice (x) (list '* 2 x))
(defun next (n) (declare (xargs :guard (natp n))) (+ *step* (twice n)))
(defun next-two (n) (next (next n)))
(defun lone (x) x)
(defun |<slow> & "odd"| (n acc) (if (zp n) acc (|<slow> & "odd"| (- n 1) (mod (+ (* 31 acc) n) 1009))))
(defun build (n) (if (zp n) nil (cons n (build (- n 1)))))
(defbadge |<slow> & "odd"|)
(defun work (n) (list (len (build 1000)) (apply$ '|<slow> & "odd"| (list n 0))))
(defun main (n) (work n))
"#;

/// What a command prints for these forms on each stream, and the picture if it draws one.
fn run(command: &[&str], forms: &[&str]) -> [String; 3] {
    let directory = tempfile::tempdir().unwrap();
    fs::write(directory.path().join("book.lisp"), BOOK).unwrap();
    let mut process = Command::new(env!("CARGO_BIN_EXE_cargo-acl2"));
    process.args(command).arg("book.lisp").current_dir(&directory);
    let output = process.args(forms.iter().flat_map(|form| ["-e", form])).output().unwrap();
    let picture = fs::read(directory.path().join("flame.svg")).unwrap_or_default();
    [output.stdout, output.stderr, picture].map(|bytes| String::from_utf8(bytes).unwrap())
}

#[test]
fn the_prompt_shows_a_definition_and_a_signature() {
    let [shown, errors, _] = run(&["eval"], &[":pe lone", ":pe *step*", ":args next", ":pe"]);
    let expected = "\
(DEFUN LONE (X) X)
(DEFCONST *STEP* 2)
Function         NEXT
Formals:         (N)
Signature:       (NEXT *)
                 => *
Guard:           (NATP N)
Guards Verified: claimed by the source
Defun-Mode:      :logic
:PE
";
    assert_eq!((&*shown, &*errors), (expected, ""));
}

#[test]
fn a_command_says_what_is_wrong_with_its_name() {
    for (form, complaint) in [
        ("(trace$ nxet)", "there is no function NXET"),
        ("(trace$ car)", "CAR is built in"),
        ("(trace$ twice)", "TWICE is not a function"),
        ("(trace$ (next :entry 1))", "the options of `trace$` need ACL2"),
        (":pe 3", "expected a name"),
    ] {
        let [_, errors, _] = run(&["eval"], &[form]);
        assert!(errors.contains(complaint), "{form}: {errors}");
    }
}

#[test]
fn callers_get_a_new_function_but_keep_their_macros_and_constants() {
    let forms = [
        "(defconst *step* 100) (defmacro twice (x) x) (next-two 1) (twice *step*)",
        "(defun next (n) (+ *step* (twice n))) (next-two 1)",
        "(defun lone (x y) (mv y x)) (lone 1 2)",
    ];
    let [values, errors, _] = run(&["eval"], &forms);
    assert_eq!((&*values, &*errors), ("10\n100\n201\n(2 1)\n", ""));
}

#[test]
fn a_function_that_is_called_keeps_its_signature() {
    for redefinition in ["(defun next (a b) (+ a b))", "(defun next (n) (mv n n))"] {
        let [values, errors, _] = run(&["eval"], &[redefinition, "(next-two 1)"]);
        assert!(errors.contains("NEXT cannot get another signature, since NEXT-TWO"), "{errors}");
        assert_eq!(values, "10\n");
    }
}

#[test]
fn a_profile_counts_calls_and_bytes_and_keeps_names_as_text() {
    let [table, errors, picture] = run(&["profile", "-o", "flame.svg"], &["(main 3000000)"]);
    let row = |name: &str| -> Vec<f64> {
        let line = table.lines().find_map(|line| line.strip_suffix(name));
        let line = line.unwrap_or_else(|| panic!("{table}{errors}"));
        line.split_whitespace().map(|number| number.parse().unwrap()).collect()
    };
    let slow = row(r#"|<slow> & "odd"|"#);
    assert_eq!(slow[0], 3_000_001.0);
    assert_eq!(row(" BUILD")[0], 1001.0);
    assert!(row(" BUILD")[4] >= 16_000.0 && slow[4] < 16_000.0, "{table}");
    // Neither `apply$` nor a call in tail position hides a caller.
    assert!(row(" MAIN")[3] >= slow[3] && slow[3] > 0.0, "{table}");
    assert!(picture.contains(r#"<title>|&lt;slow&gt; &amp; "odd"|: "#), "{picture}");
    assert!(!picture.contains("<slow>"), "{picture}");
}

#[test]
fn a_form_that_a_budget_stops_is_still_profiled() {
    let [table, errors, _] = run(&["profile", "--max-steps", "100000"], &["(main 3000000)"]);
    assert!(errors.contains("budget") && table.contains(" BUILD\n"), "{table}{errors}");
}
