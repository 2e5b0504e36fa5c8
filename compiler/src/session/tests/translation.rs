//! Each expected term is what `:trans` prints in ACL2 8.7, which also refuses each faulty form.

use acl2_runtime::{Value, sym};

use super::{errors, link};

const DEFINITIONS: &str = "
    (defmacro twice (a) `(+ ,a ,a))
    (defconst *k* (list 1 (+ 1 1)))
    (defun two (x) (mv x x))";

fn source_with(body: &str) -> String {
    format!("{DEFINITIONS} (defun f (x y) (declare (ignorable x y)) {body})")
}

#[track_caller]
fn assert_translates(form: &str, expected: &str) {
    let program = link(&source_with(form), &["f"]).unwrap();
    let function = &program[program.find(sym!("F")).unwrap()];
    let expected: Value = expected.parse().unwrap();
    assert_eq!(function.term().unwrap().as_ref(), &expected);
}

#[track_caller]
fn assert_refused(form: &str, message: &str) {
    assert_eq!(errors(&source_with(form), &["f"]), [message]);
}

#[test]
fn let_is_a_lambda() {
    assert_translates(
        "(let ((a (car x)) (b x)) (cons a b))",
        "((lambda (a b) (cons a b)) (car x) x)",
    );
}

#[test]
fn let_passes_on_the_outer_variables_that_it_uses() {
    assert_translates("(let ((a (car x))) (cons a y))", "((lambda (a y) (cons a y)) (car x) y)");
}

#[test]
fn let_star_nests_lambdas() {
    assert_translates(
        "(let* ((a (car x)) (b (cdr a))) (cons a b))",
        "((lambda (a) ((lambda (b a) (cons a b)) (cdr a) a)) (car x))",
    );
}

#[test]
fn cond_nests_ifs() {
    assert_translates("(cond ((consp x) 1) (y 2) (t 3))", "(if (consp x) '1 (if y '2 '3))");
    assert_translates("(cond ((consp x) 1))", "(if (consp x) '1 'nil)");
}

#[test]
fn conjunctions_and_disjunctions_are_ifs() {
    assert_translates("(and x y (car x))", "(if x (if y (car x) 'nil) 'nil)");
    assert_translates("(or x y)", "(if x x y)");
}

#[test]
fn multiple_values_are_a_list() {
    assert_translates("(mv x y)", "(cons x (cons y 'nil))");
    assert_translates(
        "(mv-let (a b) (two x) (cons a b))",
        "((lambda (mv) ((lambda (a b) (cons a b)) (mv-nth '0 mv) (mv-nth '1 mv))) (two x))",
    );
}

#[test]
fn mbe_keeps_both_forms() {
    assert_translates(
        "(mbe :logic (car x) :exec (cdr x))",
        "(return-last 'mbe1-raw (cdr x) (car x))",
    );
}

#[test]
fn a_macro_is_expanded() {
    assert_translates("(twice (car x))", "(binary-+ (car x) (car x))");
}

#[test]
fn a_constant_becomes_its_value() {
    assert_translates("(cons *k* x)", "(cons '(1 2) x)");
}

#[test]
fn an_unbound_variable_is_refused() {
    assert_refused("(cons x z)", "the variable Z is not bound");
}

#[test]
fn a_wrong_number_of_arguments_is_refused() {
    assert_refused("(cons x)", "CONS takes 2 arguments, but is given 1");
}

#[test]
fn a_wrong_number_of_values_is_refused() {
    assert_refused("(car (two x))", "TWO returns 2 values in a place for one value");
}

#[test]
fn a_congruent_stobj_must_have_the_same_fields() {
    let source = "(defstobj a (xs :type (array (unsigned-byte 8) (1)) :initially 0))
                  (defstobj b (ys :type (array integer (1)) :initially 1000) :congruent-to a)";
    assert_eq!(errors(source, &[]), ["B has other fields than A, so it is not congruent to it"]);
}
