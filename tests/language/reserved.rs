//! Only the prelude may name a `%%` built-in. They do not keep to ACL2's rules.

use std::path::Path;

use acl2::{Definition, Environment, Symbol, Term};
use acl2_compiler::{Evaluator, Options, Session};

fn session() -> Session {
    Session::new(Path::new(""), Options::default())
}

fn complaint(text: &str) -> String {
    let mut session = session();
    session.load_contents("book", text.into());
    session.link().err().map_or("none".into(), |errors| errors[0].to_string())
}

fn assert_refused(complaint: &str, name: &str) {
    assert!(complaint.contains(&format!("the name {name} is reserved")), "{complaint}");
}

#[test]
fn source_cannot_name_one() {
    let wrong_range = "
        (defstobj small (bytes :type (array (unsigned-byte 8) (4)) :initially 0))
        (defstobj any (things :type (array t (4)) :initially nil))
        (defun bad (n small)
          (declare (xargs :stobjs small))
          (let* ((live (%%create 'any))
                 (x (prog2$ (%%set-element live 0 0 (expt 2 999)) (expt 2 n)))
                 (y (if (and (natp x) (< x (%%element live 0 0))) x 5)))
            (list (integer-length x) y)))";
    assert_refused(&complaint(wrong_range), "%%CREATE");
    assert_refused(&complaint("(defun f (x) (ec-call (%%get x 0)))"), "%%GET");
    assert_refused(&complaint("(defun f (x) (%%trusted x))"), "%%TRUSTED");
    assert_refused(&complaint("(defun f (x) (%%key x x x))"), "%%KEY");
    assert_refused(&complaint("(defun f (x) (return-last '%%compiled 1 x))"), "%%COMPILED");
}

#[test]
fn a_macro_cannot_make_one() {
    let interned = "(defmacro m (x) (list (intern \"%%GET\" \"ACL2\") x 0)) (defun f (x) (m x))";
    assert_refused(&complaint(interned), "%%GET");
    assert_refused(&complaint("(defun f (x) (macrolet ((m (x) `(%%get ,x 0))) (m x)))"), "%%GET");
    let event = "(defmacro m () '(defun f (x) (%%length x 0))) (m)";
    assert_refused(&complaint(event), "%%LENGTH");
}

#[test]
fn data_and_variables_may_have_such_names_and_macros_may_pass_ours_on() {
    let text = "(defmacro twice (x) `(progn ,x ,x))
                (defun f (%%mine) (list %%mine '%%get))
                (defun g (n) (loop$ with i = n do :measure (nfix i)
                               (if (zp i) (return 0) (twice (setq i (1- i))))))";
    assert_eq!(complaint(text), "none");
}

#[test]
fn the_prompt_refuses_one() {
    let mut replies = Vec::new();
    let report = |reply: Result<_, String>| replies.push(reply.map(drop));
    Evaluator::new(session()).run("input", "(%%live-state)".into(), report);
    assert_refused(replies[0].as_ref().unwrap_err(), "%%LIVE-STATE");
}

#[test]
fn an_export_may_call_only_those_that_the_exporter_writes() {
    let export = |body| {
        format!("(:acl2-export 2) (:function f (x) :class :logic :body {body}) (:roots f) (:end 3)")
    };
    assert_refused(&complaint(&export("(%%get x '0)")), "%%GET");
    assert_eq!(complaint(&export("(%%live-stobjp x)")), "none");
}

mod book {
    acl2::acl2! { (defun has-x (state) (declare (xargs :stobjs state)) (boundp-global 'x state)) }
}

#[test]
fn an_environment_refuses_one_unless_it_comes_in_a_definition_of_ours() {
    let [f, x, get] = ["f", "x", "%%get"].map(|name| name.parse::<Symbol>().unwrap());
    let call = Term::call(get, [Term::variable(x), Term::constant(0)]);
    let in_body = Environment::builder().function(f, [x], call.clone());
    assert_refused(&in_body.build().unwrap_err().to_string(), "%%GET");
    let guarded = Definition::new(f, [x], Term::variable(x)).with_guard(call);
    let in_guard = Environment::builder().definition(guarded);
    assert_refused(&in_guard.build().unwrap_err().to_string(), "%%GET");
    assert_refused(&book::ENVIRONMENT.eval("(%%get 1 0)").unwrap_err().to_string(), "%%GET");

    let mut builder = Environment::builder();
    for definition in book::ENVIRONMENT.functions() {
        builder = builder.definition(definition.clone());
    }
    assert_eq!(builder.build().unwrap().eval("(has-x nil)").unwrap(), false.into());
}
