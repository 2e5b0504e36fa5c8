//! The tests that an export brings: forms, with ACL2's answers.

use acl2_runtime::internals::{Body, Form, Function, symbol, term};
use acl2_runtime::{Symbol, Term, Value};

use super::add_exported;
use crate::model::{DefinedFunction, Meaning, TestCase, World};
use crate::source::{Fault, Trail};

/// Loads `(:test text ...)`, and gives the functions that it makes.
pub(super) fn load_test(
    world: &mut World,
    form: &Value,
    trail: &Trail,
) -> Result<Vec<Symbol>, Fault> {
    let (trail, keys) = (trail.to(form), form.drop_first(2));
    let (Some(text), Some(body)) = (form.nth(1).as_string(), keys.property("TERM")) else {
        return trail.fail("a test needs its text and its :TERM");
    };
    let number = world.tests.len() + 1;
    let mut define = |prefix: &str, body: Term| {
        let name = symbol(&format!("%%{prefix}-{number}"));
        let defined = DefinedFunction::translated(
            Function::new(name, Vec::new(), Body::Term(body)),
            Vec::new(),
            trail.clone(),
        );
        add_exported(world, name, Meaning::Function(defined), &trail).map(|()| name)
    };
    let call = define("TEST", term(body.clone()))?;
    let value =
        keys.property("VALUE").map(|value| define("VALUE", term(value.clone()))).transpose()?;
    let violates_guard = keys.property("VIOLATES-GUARD").is_some_and(|flag| !flag.is_nil());
    world.tests.push(TestCase { text: text.into(), call, value, violates_guard });
    Ok([call].into_iter().chain(value).collect())
}
