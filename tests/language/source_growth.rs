//! Source that is wide or long, and source whose meaning must not be lost in silence.
#![cfg(not(target_family = "wasm"))]

use std::path::Path;

use acl2::Value;
use acl2_compiler::{Evaluator, Options, Session};

/// The value of the last form, or the first error.
fn run(text: &str) -> Result<Value, String> {
    let mut evaluator = Evaluator::new(Session::new(Path::new(""), Options::default()));
    let mut values = Vec::new();
    evaluator.run("text", text.into(), |outcome| values.push(outcome.map(|it| it.value())));
    Ok(values.into_iter().collect::<Result<Vec<_>, _>>()?.pop().unwrap())
}

fn each(count: usize, form: impl Fn(usize) -> String) -> String {
    (0..count).map(form).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_wide_record_stays_within_the_limit_on_forms() {
    let fields = each(2000, |n| format!("f{n}"));
    let values = each(2000, |n| format!(":f{n} {n}"));
    let text = format!(
        "(defrec wide ({fields}) nil)
         (defun f (r) (list (weak-wide-p r) (access wide (change wide r :f1998 0) :f1999)))
         (f (make wide {values}))"
    );
    assert_eq!(run(&text).unwrap().to_string(), "(T 1999)");
}

#[test]
fn a_wide_sum_holds_few_values_at_once() {
    let terms = each(10_000, |n| format!("(* x {n})"));
    assert_eq!(run(&format!("(defun f (x) (+ {terms})) (f 2)")), Ok((9999 * 10_000).into()));
}

#[test]
fn each_constant_of_a_long_chain_may_use_the_last() {
    let chain = each(20_000, |n| format!("(defconst *c{}* (1+ *c{n}*))", n + 1));
    let text = format!("(progn (defconst *c0* 0) {chain}) *c20000*");
    assert_eq!(run(&text), Ok(20_000.into()));
}

#[test]
fn a_program_may_define_a_constant_that_is_built_in() {
    let text = "(defconst *boole-and* 'mine) (list *boole-and* (apply$ 'last-cdr '((1 . 2))))";
    assert_eq!(run(text).unwrap().to_string(), "(MINE 2)");
}

#[test]
fn what_cannot_be_obeyed_is_refused() {
    let captured = format!("{} (captured '(1))", include_str!("../faults/captured-mv0.lisp"));
    let cases = [
        (captured.as_str(), "MV0 two meanings"),
        ("(defmacro m (x) x) (memoize 'm)", "M is a macro"),
        ("(table memoize-table 'f nil)", "MEMOIZE-TABLE"),
        ("(set-warnings-as-errors t :all state)", "would change how later calls run"),
        ("(ld \"tests/data/strict-warnings.lsp\")", "would change how later calls run"),
        ("(set-raw-mode t)", "would change how later calls run"),
        ("(er-hard? 'top (er hard? 'summary \"First.\") \"Second.\")", "First."),
        ("(read-file-into-string \"f\" :close (er hard? 'close \"First.\"))", "First."),
        ("(print-object$+ 1 *standard-co* :print-bass 2)", "not a print control"),
    ];
    for (text, expected) in cases {
        let error = run(text).unwrap_err();
        assert!(error.contains(expected), "{error}");
    }
}

/// A stopped process stands for one on a machine that is busy.
#[test]
#[cfg(unix)]
#[ignore = "waits for half a minute"]
fn a_constant_is_computed_however_long_the_process_must_wait() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};
    use std::thread::sleep;
    use std::time::Duration;

    let slow = "(progn (defun count-up (n sum)
                         (if (zp n)
                             sum
                           (count-up (1- n) (logxor sum (expt 3 (+ 50 (mod n 2)))))))
                       (defconst *slow* (count-up 2000000 0)))";
    let arguments = ["eval", "-e", slow, "-e", r#"(cw "ready~%")"#, "-e", "*slow*"];
    let mut command = acl2_oracle::project::cargo_acl2(arguments);
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    lines.find(|line| line == "ready").unwrap();
    for (wait, signal) in [(50, "-STOP"), (31_000, "-CONT")] {
        sleep(Duration::from_millis(wait));
        let kill = format!("kill {signal} {}", child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
    }
    assert_eq!(lines.last().unwrap(), "0");
    assert!(child.wait().unwrap().success());
}
