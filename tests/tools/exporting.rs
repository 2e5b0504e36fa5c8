//! Tests that run ACL2. `scripts/install-acl2` installs it, and `cargo test -- --ignored` runs
//! them.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use acl2::Value;
use acl2_evidence::acl2::{Answer, command};
use acl2_oracle::acl2::{self as real, conversation};
use acl2_oracle::project::{Project, cargo, cargo_acl2, output};
use acl2_oracle::repository;
use acl2_runtime::internals::Packages;
use acl2_runtime::internals::Version;

/// Copies some of the repository's files, so that certifying them leaves nothing behind.
fn copy_of(directory: &str) -> tempfile::TempDir {
    let copy = tempfile::tempdir().unwrap();
    for file in fs::read_dir(repository(directory)).unwrap().map(Result::unwrap) {
        fs::copy(file.path(), copy.path().join(file.file_name())).unwrap();
    }
    copy
}

/// Types `input` at ACL2's prompt, and gives what it printed.
fn at_the_prompt(directory: &Path, input: &str, version: Version) -> String {
    fs::write(directory.join("input"), input).unwrap();
    let input = fs::File::open(directory.join("input")).unwrap();
    let acl2 = real::executable(version).unwrap();
    output(command(&acl2).current_dir(directory).stdin(input)).unwrap()
}

fn certify(directory: &Path, book: &str, version: Version) {
    let printed = at_the_prompt(directory, &format!("(certify-book {book:?} 0 nil)"), version);
    assert!(directory.join(book).with_extension("cert").exists(), "{printed}");
}

#[test]
#[ignore = "needs ACL2"]
fn the_example_certifies_and_its_export_is_current() {
    let copy = copy_of("examples/acl2");
    let functions = ["varint-encode", "varint-decode", "varint-encode-list", "varint-decode-list"];
    let export_with = |acl2: PathBuf| {
        let export = copy.path().join("new.lsp");
        output(
            cargo_acl2(["export"])
                .arg(copy.path().join("varint.lisp"))
                .args(functions)
                .args(["--test", "(varint-encode 300)", "--test", "(varint-decode '(172 2 9))"])
                .args(["--theorem", "varint-decode-of-varint-encode"])
                .args(["--theorem", "varint-decode-list-of-varint-encode-list"])
                .arg("-o")
                .arg(&export)
                .env("ACL2", acl2),
        )
        .unwrap();
        fs::read_to_string(export).unwrap()
    };
    // Debian's is 8.5 on another Lisp.
    assert_eq!(export_with("acl2".into()), export_with(real::executable(Version::V8_5).unwrap()));
    certify(copy.path(), "varint", Version::NEWEST);
    assert_eq!(
        export_with(real::executable(Version::NEWEST).unwrap()),
        fs::read_to_string(repository("examples/acl2/varint.lsp")).unwrap()
    );
}

#[test]
#[ignore = "needs ACL2"]
fn the_exporter_certifies_and_works_at_the_prompt() {
    fn certify_with_its_books(directory: &Path, book: &str, version: Version) {
        let text = fs::read_to_string(directory.join(book).with_extension("lisp")).unwrap();
        for included in text
            .lines()
            .filter_map(|line| line.strip_prefix("(include-book \"")?.strip_suffix("\")"))
        {
            certify_with_its_books(directory, included, version);
        }
        if !directory.join(book).with_extension("cert").exists() {
            certify(directory, book, version);
        }
    }
    for version in [Version::V8_5, Version::NEWEST] {
        let copy = copy_of("cli/book");
        certify_with_its_books(copy.path(), "command", version);
        at_the_prompt(
            copy.path(),
            r#"(include-book "exporter") (defun f (x) (cons x x)) (acl2-rust-export "f.lsp" f)"#,
            version,
        );
        let printed =
            output(cargo_acl2(["eval", "-e", "(f 1)"]).arg(copy.path().join("f.lsp"))).unwrap();
        assert_eq!(printed, "(1 . 1)\n");
    }
}

#[test]
#[ignore = "needs ACL2"]
fn a_failed_export_gives_the_cause_and_keeps_the_old_file() {
    let directory = tempfile::tempdir().unwrap();
    let book = directory.path().join("book.lisp");
    let export = directory.path().join("old.lsp");
    let failures = [
        ("(defun f (x) (g x))", "f", "neither a function nor macro"),
        ("(defun f (x) x)", "g", "g is not a known function"),
        ("", "get-stobj-creator", "get-stobj-creator is raw Lisp"),
    ];
    for (text, function, cause) in failures {
        fs::write(&book, format!("(in-package \"ACL2\") {text}")).unwrap();
        fs::write(&export, "old").unwrap();
        let error = output(cargo_acl2(["export"]).arg(&book).args([function, "-o"]).arg(&export))
            .unwrap_err()
            .to_string();
        assert!(error.split_whitespace().collect::<Vec<_>>().join(" ").contains(cause), "{error}");
        assert_eq!(fs::read_to_string(&export).unwrap(), "old");
    }
}

#[test]
#[ignore = "needs ACL2"]
fn one_run_writes_several_exports_and_reports_every_obstacle() {
    let directory = tempfile::tempdir().unwrap();
    let file = |name| directory.path().join(name);
    let text = r#"(in-package "ACL2") (include-book "std/lists/rev" :dir :system)
        (defun f (x) (rev x)) (defun g (x) (cons x x))"#;
    fs::write(file("book.lisp"), text).unwrap();
    let mut command = cargo_acl2(["export"]);
    command.arg(file("book.lisp")).args(["f", "-o"]).arg(file("f.lsp"));
    command.arg("--and").arg(file("bad.lsp")).args(["g", "missing", "get-stobj-creator", "absent"]);
    let ran = command.arg("--and").arg(file("g.lsp")).arg("g").output().unwrap();
    let notes = String::from_utf8(ran.stderr).unwrap();
    assert!(!ran.status.success() && !file("bad.lsp").exists(), "{notes}");
    for expected in ["ACL2: loading", "missing is", "absent is", "get-stobj-creator is raw Lisp"] {
        assert!(notes.contains(expected), "{expected}: {notes}");
    }
    let eval = |name, form| output(cargo_acl2(["eval", "-e", form]).arg(file(name)));
    assert_eq!(eval("f.lsp", "(f '(1 2))").unwrap(), "(2 1)\n");
    assert_eq!(eval("g.lsp", "(g 1)").unwrap(), "(1 . 1)\n");
    assert!(eval("g.lsp", "(f 1)").is_err());
    output(cargo_acl2(["export", "--check"]).arg(file("g.lsp"))).unwrap();
}

/// `$ABNF_GRAMMARS` may name a directory with more grammars.
#[test]
#[ignore = "needs ACL2"]
fn the_verified_abnf_parser_gives_acl2s_trees() {
    const BOOK: &str = "projects/abnf/grammar-parser/executable";
    let project = Project::new("abnf").unwrap();
    let export = project.directory.join("abnf.lsp");
    output(cargo_acl2(["export", "--system", BOOK, "abnf::parse-grammar", "-o"]).arg(export))
        .unwrap();
    let main = r#"
        acl2::include_acl2!("abnf.lsp", functions = ["abnf::parse-grammar" as parse]);
        fn main() {
            let bytes = std::fs::read(std::env::args().nth(1).unwrap()).unwrap();
            print!("{}", parse(acl2::Value::list(bytes)).unwrap());
        }"#;
    project.write("src/main.rs", main).unwrap();
    project
        .write(
            "sample.abnf",
            include_str!("../data/sample.abnf").replace("\r\n", "\n").replace('\n', "\r\n"),
        )
        .unwrap();
    let mut grammars =
        vec![project.directory.join("sample.abnf"), repository("examples/numbers.abnf")];
    if let Some(directory) = std::env::var_os("ABNF_GRAMMARS") {
        let files = fs::read_dir(directory).unwrap().map(|file| file.unwrap().path());
        grammars.extend(
            files.filter(|path| path.extension().is_some_and(|extension| extension == "abnf")),
        );
    }
    let question =
        |path| format!("(abnf::parse-grammar '{})\n", Value::list(fs::read(path).unwrap()));
    let mut packages = Packages::default();
    packages.define(b"ABNF", &[]).unwrap();
    let acl2 = conversation(Version::NEWEST, &format!("(include-book {BOOK:?} :dir :system)"));
    let answers =
        acl2.ask(grammars.iter().map(question).collect::<String>().as_bytes(), &packages).unwrap();
    assert_eq!(answers.len(), grammars.len());
    for (grammar, (answer, _)) in grammars.iter().zip(answers) {
        let Answer::Value(tree) = answer else { panic!("ACL2 answered {answer:?}") };
        assert!(!tree.is_nil(), "{} is not a grammar", grammar.display());
        assert!(
            output(project.build(false).unwrap().arg(grammar)).unwrap() == tree.to_string(),
            "{}",
            grammar.display()
        );
        println!("{}: equal", grammar.display());
    }
}

#[test]
#[ignore = "needs ACL2"]
fn the_guides_commands_export_the_parser_and_parse_a_grammar() {
    let guide = fs::read_to_string(repository("docs/guide.md")).unwrap();
    let lines = guide.lines().filter(|it| it.starts_with("cargo acl2 ") && it.contains("abnf"));
    let ours = format!(
        "\"$CARGO\" run -q --release --manifest-path {:?} -p cargo-acl2 --",
        repository("Cargo.toml")
    );
    let script = lines.collect::<Vec<_>>().join("\n").replace("cargo acl2", &ours);
    let directory = tempfile::tempdir().unwrap();
    fs::create_dir(directory.path().join("examples")).unwrap();
    fs::copy(repository("examples/numbers.abnf"), directory.path().join("examples/numbers.abnf"))
        .unwrap();
    let mut shell = Command::new("sh");
    shell.args(["-ec", &script]).current_dir(&directory).env("CARGO", env!("CARGO"));
    shell.env("CARGO_TARGET_DIR", repository("target/scratch/target"));
    shell.env("CARGO_ACL2_CACHE_SIZE", "0");
    let tree = output(shell.env("ACL2", real::executable(Version::NEWEST).unwrap())).unwrap();
    assert!(tree.starts_with("(:NONLEAF (:RULENAME \"rulelist\")"), "{tree:.100}");
    assert_eq!(tree.matches("(:RULENAME \"rule\")").count(), 7);
}

/// The files of cases say what these mean in source. An export has ACL2's translation instead.
#[test]
#[ignore = "needs ACL2"]
fn exported_loops_stobjs_and_attachments() {
    let directory = tempfile::tempdir().unwrap();
    let book = directory.path().join("book.lisp");
    let export = directory.path().join("book.lsp");
    let text = r#"
        (in-package "ACL2")
        (include-book "projects/apply/top" :dir :system)
        (defstobj cell (amount :type integer :initially 0))
        (defwarrant amount)
        (defwarrant update-amount)
        (defun$ add (n cell)
          (declare (xargs :stobjs cell :guard (integerp n)))
          (update-amount (+ n (amount cell)) cell))
        (defun add-all (l cell)
          (declare (xargs :stobjs cell :guard (integer-listp l)))
          (loop$ with x = l do :values (cell) :guard (and (integer-listp x) (cellp cell))
                 (if (atom x)
                     (return cell)
                   (progn (setq cell (add (car x) cell)) (setq x (cdr x))))))
        (defun total (l)
          (with-local-stobj cell
            (mv-let (n cell) (let ((cell (add-all l cell))) (mv (amount cell) cell)) n)))
        (defstub hook (x) t)
        (defun sums (n)
          (declare (xargs :guard t))
          (loop$ for i from 1 to (nfix n) collect (loop$ for j from 1 to i sum j)))
        (defattach hook sums)
        (defun counts (l)
          (declare (xargs :guard (true-listp l)))
          (loop$ for x in l collect (loop$ with n = (nfix x) with all = nil do :guard (natp n)
                                           (if (zp n)
                                               (return all)
                                             (progn (setq all (cons n all)) (setq n (1- n)))))))
        (defun logically (x) (apply$ 'add (list 1 x)))"#;
    fs::write(&book, text).unwrap();
    output(
        cargo_acl2(["export"])
            .arg(&book)
            .args(["total", "hook", "counts", "logically", "-o"])
            .arg(&export),
    )
    .unwrap();
    let forms =
        "(total (make-list 300000 :initial-element 2)) (hook 4) (counts '(2 1)) (logically '(7))";
    for file in [&export, &book] {
        let printed =
            output(cargo_acl2(["eval", "--trust-guards", "-e", forms]).arg(file)).unwrap();
        assert_eq!(printed, "600000\n(1 3 6 10)\n((1 2) (1))\n(8)\n");
    }
}

#[test]
#[ignore = "needs ACL2"]
fn generated_tests_pass_in_each_mode_and_fail_on_a_wrong_answer() {
    let project = Project::new("generated").unwrap();
    let book = project.directory.join("book.lisp");
    let export = project.directory.join("book.lsp");
    let text = r#"(in-package "ACL2")
        (defun up (n) (if (zp n) nil (cons n (up (1- n)))))
        (defun halve (n) (declare (xargs :guard (natp n))) (mv (floor n 2) (mod n 2)))
        (defun boom (x) (er hard? 'boom "~x0" x))"#;
    project.write("book.lisp", text).unwrap();
    let exported = |tests: &[&str]| {
        let mut command = cargo_acl2(["export"]);
        output(
            command
                .arg(&book)
                .args(["halve", "-o"])
                .arg(&export)
                .args(tests.iter().flat_map(|test| ["--test", test])),
        )
    };
    for (test, cause) in [
        ("(halve 1) (halve 2)", "one form"),
        ("(halve", "one form"),
        ("(halve x)", "X"),
        ("(hlave 1)", "HLAVE"),
    ] {
        let error = exported(&[test]).unwrap_err().to_string();
        assert!(error.split_once("failed:").unwrap().1.contains(cause), "{error}");
    }
    exported(&[
        "(halve 7)",
        "(halve -7)",
        "(boom 1)",
        "(reverse (make-list 100000 :initial-element (up 2)))",
        "(length \"é\\\"*/\") ; )",
    ])
    .unwrap();
    output(cargo_acl2(["export", "--check"]).arg(&export)).unwrap();

    let options = [
        "",
        "guard_checking = t",
        "guard_checking = all",
        "guard_checking = none, engine = native",
    ];
    let module = |(number, options)| {
        format!("mod m{number} {{ acl2::include_acl2!(\"book.lsp\", {options}); }}")
    };
    let modules: String = options.iter().enumerate().map(module).collect();
    project.write("src/lib.rs", modules).unwrap();
    let test = || {
        String::from_utf8(
            cargo(&project.directory).args(["test", "--lib"]).output().unwrap().stdout,
        )
        .unwrap()
    };
    assert!(test().contains("20 passed; 0 failed"), "{}", test());
    project
        .write("book.lsp", fs::read_to_string(&export).unwrap().replace("'(3 1)", "'(3 0)"))
        .unwrap();
    assert!(test().contains("(halve 7) is (3 1), but (3 0) in ACL2"), "{}", test());
}

#[test]
#[ignore = "needs ACL2"]
fn paths_names_and_tests_reach_acl2_as_text() {
    let directory = tempfile::Builder::new().prefix("a\") (exit) ; ").tempdir().unwrap();
    let book = directory.path().join("it's.lisp");
    let export = directory.path().join("a.lsp");
    let name = r#"|") (exit) \\|"#;
    fs::write(&book, format!("(in-package \"ACL2\") (defun {name} (x) x)")).unwrap();
    let call = format!(r#"({name} "\")) (exit)")"#);
    output(cargo_acl2(["export"]).arg(&book).args([name, "--test", &call, "-o"]).arg(&export))
        .unwrap();
    output(cargo_acl2(["export", "--check"]).arg(&export)).unwrap();
    assert_eq!(
        output(cargo_acl2(["eval", "-e", &call]).arg(&export)).unwrap(),
        "\"\\\")) (exit)\"\n"
    );
}
