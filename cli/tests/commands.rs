//! The command line, as far as it works without ACL2.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

/// Whether it succeeded, and what it printed on each stream.
fn run(arguments: &[&str], input: &str) -> (bool, String, String) {
    let directory = tempfile::tempdir().unwrap();
    let files = [
        (
            "good.lisp",
            "(defun half (n) (declare (xargs :guard (natp n))) (mv (floor n 2) (mod n 2)))",
        ),
        ("bad.lisp", "(defun f (x)\n  (g y))"),
        ("stub.lisp", "(defstub g (x) t) (defun f (x) (g x))"),
        ("old.lsp", "old"),
        ("input", input),
    ];
    for (name, text) in files {
        fs::write(directory.path().join(name), text).unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_cargo-acl2"));
    command.arg("acl2").args(arguments).current_dir(&directory).env("ACL2", "no-such-acl2");
    let output =
        command.stdin(fs::File::open(directory.path().join("input")).unwrap()).output().unwrap();
    assert_eq!(fs::read_to_string(directory.path().join("old.lsp")).unwrap(), "old");
    assert!(matches!(output.status.code(), Some(0 | 1)), "{output:?}");
    (
        output.status.success(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[test]
fn check_accepts_or_points_at_the_fault() {
    assert_eq!(
        run(&["check", "good.lisp"], ""),
        (true, "good.lisp: ok, 1 function\n".into(), String::new())
    );
    let (succeeded, _, errors) = run(&["check", "bad.lisp"], "");
    assert!(
        !succeeded
            && errors.starts_with("error: G is not defined")
            && errors.contains("bad.lisp:2:4"),
        "{errors}"
    );
    assert!(
        !run(&["check", "stub.lisp"], "").0
            && run(&["check", "--non-executable", "runtime", "stub.lisp"], "").0
    );
}

#[test]
fn eval_goes_on_after_a_failing_form() {
    let (succeeded, values, errors) = run(
        &[
            "eval",
            "good.lisp",
            "--guard-checking",
            "t",
            "-e",
            "(half -1)",
            "-e",
            "(half 7)",
            "-e",
            "-1",
        ],
        "",
    );
    assert_eq!((succeeded, &*values), (false, "(3 1)\n-1\n"));
    assert!(
        errors.starts_with("error: the guard of HALF, (NATP N), is violated by the call (HALF -1)"),
        "{errors}"
    );
}

#[test]
fn eval_reads_forms_and_events_from_standard_input() {
    assert_eq!(
        run(&["eval"], "(defun f (x)\n (list x x))\n(f 1) \"s\""),
        (true, "(1 1)\n\"s\"\n".into(), String::new())
    );
    let (succeeded, values, errors) = run(&["eval"], "1\n(list 1.5 2)\n(no::x)\n3\n(car");
    assert_eq!((succeeded, &*values, errors.matches("error: ").count()), (false, "1\n3\n", 3));
}

#[test]
fn export_says_when_there_is_no_acl2() {
    let (succeeded, _, errors) = run(&["export", "good.lisp", "half", "-o", "old.lsp"], "");
    assert!(!succeeded && errors.contains("cannot run `no-such-acl2`"), "{errors}");
}

#[test]
fn eval_has_a_budget_for_each_form() {
    let forms = "(defun up (n) (if (eql n 0) nil (cons n (up (1- n))))) \
        (len (up 900)) (up -1) (len (up 900))";
    for (flag, amount, cause) in
        [("--max-steps", "1500", "1500 steps"), ("--max-memory", "1m", "1048576 bytes")]
    {
        let (succeeded, values, errors) = run(&["eval", flag, amount], forms);
        assert!(
            !succeeded && values == "900\n900\n" && errors.contains(cause),
            "{values} {errors}"
        );
    }
}

#[test]
fn an_export_that_does_not_say_how_it_was_made_cannot_be_checked() {
    let sample = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/exports/format-1.lsp");
    let sample = fs::canonicalize(sample).unwrap();
    let (succeeded, _, errors) = run(&["export", "--check", sample.to_str().unwrap()], "");
    assert!(!succeeded && errors.contains("does not record how it was made"), "{errors}");
}

#[test]
fn messages_name_the_cause_in_the_users_terms() {
    let errors = |arguments: &[&str], input| run(arguments, input).2;
    let empty = errors(&["check", "input"], "");
    assert!(empty.contains("is empty"), "{empty}");
    let stub = errors(&["check", "stub.lisp"], "");
    assert!(
        stub.contains("--non-executable runtime") && !stub.contains("non_executable"),
        "{stub}"
    );
    let newer = errors(&["eval", "--acl2-version", "8.5"], "(list$ 1)");
    assert!(newer.contains("ACL2 has it from 8.6 on"), "{newer}");

    // What we make of these has names that start with `%%`.
    for form in [
        "(loop$ for x in '(1) collect (er hard? 'top \"no\"))",
        "(loop$ for x in 5 collect x)",
        "(loop$ for i from 1 to 'a sum i)",
        "(loop$ for x of-type integer in '(a) collect x)",
        "(loop$ with n = 1 do :guard (stringp n) (return n))",
        "(loop$ with n = 1 do :measure n (setq n n))",
        "(flet ((f (x) (declare (type integer x)) x)) (f 'a))",
        "(apply$ (lambda$ (x) (car x)) '(1))",
        "(defstobj st (a :type (array bit (1)) :initially 0)) (update-ai 0 2 st) (ai 1 st)",
        "(let ((x 1)) (declare (type string x)) x)",
        "(case-match)",
        "(defrec r (a) nil) (make r :b 1)",
    ] {
        let message = errors(&["eval", "--guard-checking", "t"], form);
        assert!(message.starts_with("error: ") && !message.contains("%%"), "{form}: {message}");
    }
}

#[test]
fn a_swapped_stobj_is_shown_by_the_name_of_its_place() {
    let forms = "(defstobj a x) (defstobj b y :congruent-to a) (swap-stobjs a b) a";
    assert_eq!(run(&["eval"], forms).1, "(<A> <B>)\n<A>\n");
}

#[test]
fn check_prints_the_routines_of_a_function() {
    let text = "(defun copy (l) (if (atom l) nil (cons (car l) (copy (cdr l))))) (defun id (x) x)";
    let emit = |what, name| run(&["check", "input", "--emit", what, "--function", name], text);
    let identity = "routine ID/logic\n  block0(v0):\n    return clone v0\n\n";
    assert_eq!(emit("ir", "id"), (true, identity.into(), String::new()));
    assert!(emit("ir", "copy").1.contains(" = COPY/logic("));
    assert!(emit("native-ir", "copy").1.contains("tail COPY/logic("));
    assert_eq!(run(&["check", "input", "--emit", "ir"], text).1.matches("routine ").count(), 2);
    for name in ["other", "(", "id copy"] {
        assert!(emit("ir", name).2.starts_with(&format!("error: {name:?} names no root")));
    }
    let in_package = "(defpkg \"P\" '(defun-inline)) (in-package \"P\") (defun-inline id (x) x)";
    let (_, listing, errors) = run(&["check", "input", "--emit=ir", "--function=id"], in_package);
    assert!(listing.starts_with("routine P::ID$INLINE/logic"), "{listing}{errors}");
}

#[test]
fn check_notes_what_depends_on_a_version_that_is_not_stated() {
    let text = "(defun f (c) (char-upcase c))";
    let (succeeded, _, notes) = run(&["check", "input"], text);
    assert!(
        succeeded && notes.contains("CHAR-UPCASE") && notes.contains("--acl2-version"),
        "{notes}"
    );
    assert_eq!(run(&["check", "--acl2-version", "8.7", "input"], text).2, "");
}

#[test]
fn eval_reaches_only_what_its_flags_grant() {
    let read = ["eval", "-e", "(read-file-into-string \"old.lsp\")"];
    let (succeeded, _, errors) = run(&read, "");
    assert!(!succeeded && errors.contains("old.lsp") && errors.contains("allow"), "{errors}");
    assert_eq!(run(&[&read[..], &["--allow-read", "."]].concat(), "").1, "\"old\"\n");

    let write = "(mv-let (channel state) (open-output-channel \"new\" :character state)
                   (pprogn (princ$ 'abc channel state) (close-output-channel channel state)))
                 (read-file-into-string \"new\")";
    assert!(!run(&["eval", "--allow-read", "."], write).0);
    let printed = run(&["eval", "--allow-read", ".", "--allow-write", "."], write).1;
    assert_eq!(printed, "<STATE>\n\"ABC\"\n");

    let clock = "(read-run-time state)";
    assert_eq!([run(&["eval"], clock).0, run(&["eval", "--time"], clock).0], [false, true]);
}

#[test]
fn exit_ends_eval_with_its_status() {
    assert_eq!(run(&["eval"], "1 (exit 1) 2"), (false, "1\n".into(), String::new()));
    assert_eq!(run(&["eval"], "(exit 0) (car)"), (true, String::new(), String::new()));
}

#[test]
fn build_says_what_main_must_look_like() {
    let errors = |main| run(&["build", "good.lisp", "--main", main, "-o", "old.lsp"], "").2;
    assert!(errors("half").contains("HALF must take the list of arguments"), "{}", errors("half"));
    assert!(errors("whole").contains("WHOLE"), "{}", errors("whole"));
}

#[test]
fn check_lists_what_native_code_leaves_to_the_evaluator() {
    let (succeeded, _, notes) = run(
        &["check", "--acl2-version", "8.7", "input"],
        "(defun f (g) (apply$ g nil)) (defun h () 1)",
    );
    assert!(succeeded && notes.lines().count() == 1, "{notes}");
    assert!(notes.contains("the evaluator runs F: the functions that it calls"), "{notes}");
}

/// The paths have `\` on Windows, and the files are as Notepad saves them.
#[test]
fn check_and_eval_take_the_platforms_paths_and_windows_line_ends() {
    let directory = tempfile::tempdir().unwrap();
    let books = directory.path().canonicalize().unwrap().join("my bücher");
    fs::create_dir_all(books.join("parts")).unwrap();
    let save = |path: PathBuf, text: &str| {
        fs::write(&path, "\u{FEFF}".to_owned() + &text.replace('\n', "\r\n")).unwrap();
        path.into_os_string().into_string().unwrap()
    };
    let export = save(books.join("varint.lsp"), include_str!("../../examples/acl2/varint.lsp"));
    save(books.join("base.lisp"), "; Two lines.\n(defun text ()\n \"a\nb\")\n");
    save(books.join("parts").join("part.lisp"), "(include-book \"../base\")\n");
    let top = save(
        books.join("top.lisp"),
        "(include-book \"parts/part\")\n(defun size () (length (text)))\n",
    );
    let bad = save(books.join("bad.lisp"), "(defun f (x)\n  (g x))\n");

    // On Windows, `canonicalize` gives a prefix that users do not type.
    for spelled in [|path: &str| path.to_owned(), |path: &str| path.replace(r"\\?\", "")] {
        assert!(run(&["check", &spelled(&export)], "").0);
        assert_eq!(run(&["eval", &spelled(&export)], "(varint-encode\r\n 300)\r\n").1, "(172 2)\n");
        assert_eq!(run(&["eval", &spelled(&top), "-e", "(size)"], "").1, "3\n");
        let errors = run(&["check", &spelled(&bad)], "").2;
        assert!(errors.contains("bad.lisp:2:4") && !errors.contains('\r'), "{errors}");
    }
    assert_eq!(run(&["eval"], "\u{FEFF}(length \"a\r\nb\")\r\n#\\a\r\n").1, "3\n#\\a\n");
}

#[test]
fn a_granted_directory_is_reached_by_the_names_that_acl2_code_makes() {
    let read =
        "(read-file-into-string (string-append (canonical-pathname \".\" t state) \"./old.lsp\"))
                (read-file-into-string (string-append (cbd) \"old.lsp\"))
                (position #\\\\ (cbd))";
    assert_eq!(run(&["eval", "--allow-read", "."], read).1, "\"old\"\n\"old\"\nNIL\n");
    let mut ways_out = vec!["../x", "a/../../x"];
    if cfg!(windows) {
        ways_out.push(r"..\\x");
    }
    for path in ways_out {
        let write = format!("(open-output-channel \"{path}\" :byte state)");
        let errors = run(&["eval", "--allow-write", "."], &write).2;
        assert!(errors.contains("outside what its state grants"), "{path}: {errors}");
    }
}

#[test]
fn build_refuses_names_that_a_host_cannot_have() {
    let directory = tempfile::tempdir().unwrap();
    let book = directory.path().join("clash.lisp");
    fs::write(
        &book,
        "(defun a-b (x) x) (defun a_b (x) x) (defun value-car (x) x) (defun ff (x) x)
         (defstobj st c-d c_d) (defun touch (st) (declare (xargs :stobjs st)) st)",
    )
    .unwrap();
    let out = directory.path().join("out");
    for (flags, complaint) in [
        (
            "--c m --function a-b --function a_b",
            "A-B and A_B would both be `m_a_b`\nhelp: `--rename",
        ),
        ("--python m --function a-b --function a_b", "A-B and A_B would both be `a_b`"),
        ("--python m --function touch", "the field C-D and the field C_D would both be"),
        (
            "--c m --function value-car",
            "VALUE-CAR and a function that each library has would both be",
        ),
        ("--c always --function ff", "`always` is a keyword"),
        ("--c s --function ff --rename ff until", "FF would be `s_until`, which is a keyword"),
        ("--python lambda --function ff", "`lambda` is a keyword in Python"),
        ("--c m --rename ff 2x", "cannot rename ff to 2x"),
    ] {
        let mut arguments = vec!["build", book.to_str().unwrap(), "-o", out.to_str().unwrap()];
        arguments.extend(flags.split(' '));
        let (succeeded, _, errors) = run(&arguments, "");
        assert!(!succeeded && errors.contains(complaint), "{flags}: {errors}");
    }
    assert_eq!(fs::read_dir(out).unwrap().count(), 0);
}

#[test]
fn new_makes_a_whole_crate_or_says_why_not() {
    let directory = tempfile::tempdir().unwrap();
    let inside = |name: &str| directory.path().join(name).to_str().unwrap().to_owned();
    assert!(run(&["new", &inside("model")], "").0);
    let (_, printed, _) = run(&["eval", &inside("model/book.lsp"), "-e", "(clamp 7 0 5)"], "");
    assert_eq!(printed.trim(), "5");

    for (name, cause) in [
        ("model", "exists already"),
        ("1st", "starts with a letter"),
        ("a\"b", "starts with a letter"),
        ("acl2", "is taken"),
        ("missing/model", "there is no directory"),
    ] {
        let (succeeded, _, errors) = run(&["new", &inside(name)], "");
        assert!(!succeeded && errors.contains(cause), "{name}: {errors}");
    }
    assert_eq!(fs::read_dir(&directory).unwrap().count(), 1);
}
