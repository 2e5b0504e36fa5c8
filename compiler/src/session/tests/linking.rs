//! Which functions a linked program has, and which it cannot do without.

use acl2_runtime::internals::function;

use super::{errors, link};

const CALLS: &str = "
    (defun leaf (x) (cons x x))
    (defun okp (x) (declare (xargs :guard t)) (consp x))
    (defun middle (x) (leaf x))
    (defun top (x) (middle (leaf x)))
    (defun guarded (x) (declare (xargs :guard (okp x))) x)";

const STUB: &str = "
    (defstub stub (x) t)
    (defun actual (x) (declare (xargs :guard t)) (cons x x))
    (defun top (x) (stub x))";

/// The names of the program's functions, sorted.
#[track_caller]
fn linked(source: &str, roots: &[&str]) -> Vec<String> {
    let program = link(source, roots).unwrap();
    let functions = program.definitions().iter().map(function);
    let mut names: Vec<_> = functions.map(|function| function.name.to_string()).collect();
    names.sort();
    names
}

#[test]
fn a_program_has_exactly_what_its_roots_reach() {
    assert_eq!(linked(CALLS, &["leaf"]), ["LEAF"]);
    assert_eq!(linked(CALLS, &["top"]), ["LEAF", "MIDDLE", "TOP"]);
}

#[test]
fn a_guard_reaches_functions_too() {
    assert_eq!(linked(CALLS, &["guarded", "leaf"]), ["GUARDED", "LEAF", "OKP"]);
}

#[test]
fn an_attachment_is_followed() {
    let source = format!("{STUB} (defattach stub actual)");
    assert_eq!(linked(&source, &["top"]), ["ACTUAL", "STUB", "TOP"]);
}

#[test]
fn a_function_that_cannot_be_run_is_refused_only_if_it_is_reached() {
    let message = "STUB is constrained or not executable, so it cannot be run";
    assert_eq!(errors(STUB, &["top"]), [message]);
    assert_eq!(linked(STUB, &["actual"]), ["ACTUAL"]);
}

#[test]
fn an_undefined_function_is_refused_by_name() {
    let source = "(defun top (x) (missing x))";
    assert_eq!(errors(source, &["top"]), ["MISSING is not defined or built in"]);
    assert_eq!(errors(source, &["absent"]), ["there is no function ABSENT"]);
}
