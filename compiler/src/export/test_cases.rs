//! The tests that an export brings: forms with ACL2's answers, theorems and constraints.

use acl2_runtime::internals::{Body, Form, Function, SpecialForm, symbol, term};
use acl2_runtime::{Symbol, Term, Value};

use super::add_exported;
use crate::model::terms::{nil, return_last};
use crate::model::{DefinedFunction, Meaning, Property, TestCase, World};
use crate::source::{Fault, Trail};

/// Loads `(:test text ...)`, and gives the functions that it makes.
pub(super) fn load_test(
    world: &mut World,
    form: &Value,
    trail: &Trail,
) -> Result<Vec<Symbol>, Fault> {
    let trail = trail.to(form);
    let keys = form.drop_first(2);
    let (Some(text), Some(body)) = (form.nth(1).as_bytes(), keys.property("TERM")) else {
        return trail.fail("a test needs its text and its :TERM");
    };
    let number = world.tests.len() + 1;
    let mut define_numbered =
        |prefix: &str, body| define(world, format!("{prefix}-{number}"), Vec::new(), body, &trail);
    let call = define_numbered("TEST", term(body.clone()))?;
    let value = keys
        .property("VALUE")
        .map(|value| define_numbered("VALUE", term(value.clone())))
        .transpose()?;
    let violates_guard = keys.property("VIOLATES-GUARD").is_some_and(|flag| !flag.is_nil());
    world.tests.push(TestCase { text: text.into(), call, value, violates_guard });
    Ok([call].into_iter().chain(value).collect())
}

/// Loads `(:theorem name ...)` or `(:constraint function ...)`, and gives the functions that it
/// makes.
pub(super) fn load_property(
    world: &mut World,
    form: &Value,
    trail: &Trail,
) -> Result<[Symbol; 2], Fault> {
    let trail = trail.to(form);
    let keys = form.drop_first(2);
    let variables = keys.property("VARIABLES").and_then(Form::as_symbols);
    let Some((name, variables)) = form.nth(1).as_symbol().zip(variables) else {
        return trail.fail("a property needs a name and its :VARIABLES");
    };
    let number = world.extras.properties.len() + 1;
    let mut part = |key: &str| {
        let body = keys
            .property(key)
            .ok_or_else(|| trail.fault(format!("a property needs its :{key}")))?;
        // A theorem holds outside the guards too, whichever mode the program is in.
        let body = return_last(SpecialForm::WithGuardChecking, nil(), body.clone());
        define(world, format!("{key}-{number}"), variables.clone(), term(body), &trail)
    };
    let hypothesis = part("HYPOTHESIS")?;
    let conclusion = part("CONCLUSION")?;
    let is_constraint = form.car().keyword_name() == Some("CONSTRAINT");
    let statement = [keys.property("HYPOTHESIS"), keys.property("CONCLUSION")]
        .map(|it| it.cloned().unwrap_or_default());
    world.extras.properties.push(Property {
        name,
        is_constraint,
        statement,
        hypothesis,
        conclusion,
        lacks: None,
    });
    Ok([hypothesis, conclusion])
}

fn define(
    world: &mut World,
    name: String,
    formals: Vec<Symbol>,
    body: Term,
    trail: &Trail,
) -> Result<Symbol, Fault> {
    let name = symbol(&format!("%%{name}"));
    let function = Function::new(name, formals, Body::Term(body));
    let defined = DefinedFunction::translated(function, Vec::new(), trail.clone());
    add_exported(world, name, Meaning::Function(defined), trail)?;
    Ok(name)
}
