//! Events that introduce functions with no definition.

use std::rc::Rc;

use acl2_runtime::internals::{Class, Form};
use acl2_runtime::{Symbol, Value, sym};

use super::definitions::{add_function, new_name};
use super::{Book, run_event};
use crate::model::{Attributes, Declarations, DefinedFunction, LazyBody, Shape, World, variables};
use crate::source::{Fault, Trail};

const SIGNATURE: &str = "expected a signature, such as ((f * *) => *) or (f (x y) t)";

pub(super) fn encapsulate(
    world: &mut World,
    form: &Value,
    trail: &Trail,
    book: &mut Book,
) -> Result<(), Fault> {
    if !form.cdr().is_cons() || !form.nth(1).is_true_list() {
        return trail.fail("expected (encapsulate (signatures) events...)");
    }
    for signature in form.nth(1) {
        add_signature(world, signature, &trail.to(signature), book)?;
    }
    let mut inner = book.clone();
    for event in form.drop_first(2) {
        run_event(world, event, trail, &mut inner);
    }
    Ok(())
}

fn add_signature(
    world: &mut World,
    signature: &Value,
    trail: &Trail,
    book: &Book,
) -> Result<(), Fault> {
    let result = signature.nth(2);
    let options = signature.drop_first(3);
    if !signature.drop_first(2).is_cons() {
        return trail.fail(SIGNATURE);
    }
    let (name, formals, stobjs) = if signature.car().is_cons() {
        let inputs = signature.car().cdr().as_symbols().ok_or_else(|| trail.fault(SIGNATURE))?;
        let stobjs: Vec<_> = inputs
            .iter()
            .copied()
            .filter(|input| input.name() != b"*" && input != &sym!(":DF"))
            .collect();
        let numbered = |(index, &input): (usize, &Symbol)| {
            if stobjs.contains(&input) {
                input
            } else {
                acl2_runtime::internals::symbol(&format!("X{}", index + 1))
            }
        };
        let formals = match options.property("FORMALS") {
            Some(formals) => variables(formals, trail)?,
            None => inputs.iter().enumerate().map(numbered).collect(),
        };
        (signature.car().car(), formals, stobjs)
    } else {
        let stobjs = options
            .property("STOBJS")
            .and_then(|names| names.as_symbols().or_else(|| Some(vec![names.as_symbol()?])));
        (signature.car(), variables(signature.nth(1), trail)?, stobjs.unwrap_or_default())
    };
    let mut declarations = Declarations {
        guards: options.property("GUARD").into_iter().cloned().collect(),
        stobjs,
        ..Declarations::default()
    };
    declarations.take_state_among(&formals);
    let stobj = |name: &Value| name.as_symbol().filter(|name| declarations.stobjs.contains(name));
    let outputs = if result.car().acl2_name() == Some("MV") {
        result.cdr().iter().map(stobj).collect()
    } else {
        vec![stobj(result)]
    };
    constrain(world, name, formals, outputs, declarations, trail, book)
}

pub(super) fn defchoose(
    world: &mut World,
    form: &Value,
    trail: &Trail,
    book: &mut Book,
) -> Result<(), Fault> {
    if !form.drop_first(4).is_cons() {
        return trail.fail("expected (defchoose name (bound) (formals) body)");
    }
    let outputs = vec![None; form.nth(2).iter().count().max(1)];
    constrain(
        world,
        form.nth(1),
        variables(form.nth(3), trail)?,
        outputs,
        Declarations::default(),
        trail,
        book,
    )
}

fn constrain(
    world: &mut World,
    name: &Value,
    formals: Vec<Symbol>,
    outputs: Shape,
    declarations: Declarations,
    trail: &Trail,
    book: &Book,
) -> Result<(), Fault> {
    let name = new_name(world, name, trail, book)?;
    if outputs.is_empty() {
        return trail.fail(SIGNATURE);
    }
    let defined = DefinedFunction {
        trail: trail.clone(),
        inputs: formals
            .iter()
            .map(|formal| declarations.stobjs.contains(formal).then_some(*formal))
            .collect(),
        formals,
        outputs: Some(outputs),
        class: Class::Logic,
        clique: Rc::new([name]),
        source: None,
        lazy_body: LazyBody::Source { declarations: Rc::new(declarations), is_executable: false },
        attributes: Attributes::default(),
    };
    add_function(world, name, defined)
}
