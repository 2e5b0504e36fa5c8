//! Abstract stobjs, whose functions run those of another stobj.

use std::collections::HashMap;

use acl2_runtime::internals::{Form, Layout, SpecialForm, deep};
use acl2_runtime::{Symbol, Value, sym};

use super::Book;
use super::attributes::function_behind;
use super::stobjs::{Primitive, add_primitive};
use crate::model::terms::{nil, return_last};
use crate::model::{DefinedStobj, LazyBody, World};
use crate::source::{Fault, Trail};

/// A stobj that has the fields of `foundation`.
pub(crate) fn abstract_stobj(
    world: &World,
    names: [&Value; 4],
    trail: &Trail,
) -> Result<DefinedStobj, Fault> {
    let [name, foundation, recognizer, creator] = names;
    let fields = world.stobjs.require(foundation, trail)?.layout.form.cdr();
    let layout = Layout::from_form(&Value::cons(name, fields));
    let (Some(layout), Some(recognizer), Some(creator)) =
        (layout, recognizer.as_symbol(), creator.as_symbol())
    else {
        return trail
            .fail("expected the names of an abstract stobj, its recognizer and its creator");
    };
    Ok(DefinedStobj {
        family: layout.name,
        layout,
        recognizer,
        creator,
        fields: Value::NIL,
        declaration: Value::NIL,
        primitives: Vec::new(),
        updaters: Vec::new(),
    })
}

/// The foundation and the functions of `(%%abstract-stobj ...)`, after any `attach-stobj`.
fn chosen_implementation(
    world: &World,
    form: &Value,
    trail: &Trail,
) -> Result<(Value, Value), Fault> {
    let foundation = form.nth(2);
    let functions = form.drop_first(5);
    let attached = world.stobjs.implementations.get(form.nth(1));
    let Some(other) = attached.filter(|other| !other.is_nil() && !form.nth(4).is_nil()) else {
        return Ok((foundation.clone(), functions.clone()));
    };
    let primitives = &world.stobjs.require(other, trail)?.primitives;
    if primitives.len() != functions.iter().count() {
        return trail.fail(format!("{other} is attached to it, but has other exports"));
    }
    let redirect = |(function, exec): (&Value, &Value)| {
        Value::list([function.nth(0), function.nth(1), exec, &Value::NIL, function.nth(4)])
    };
    Ok((other.clone(), functions.iter().zip(primitives).map(redirect).collect()))
}

/// Each function runs its `:exec` function, under the guard of its `:logic` one.
pub(super) fn defabsstobj(
    world: &mut World,
    form: &Value,
    trail: &Trail,
    book: &mut Book,
) -> Result<(), Fault> {
    let name = form.nth(1);
    let congruent = form.nth(3);
    let (foundation, functions) = &chosen_implementation(world, form, trail)?;
    let recognizer = functions.nth(0);
    let creator = functions.nth(1);
    let mut stobj =
        abstract_stobj(world, [name, foundation, recognizer.car(), creator.car()], trail)?;
    if !congruent.is_nil() {
        stobj.family = world.stobjs.require(congruent, trail)?.family;
    }
    stobj.primitives = functions.iter().map(|function| function.car().clone()).collect();
    let accessors = functions.iter().filter(|function| !function.nth(4).is_nil());
    stobj.updaters = accessors.map(|it| (it.car().clone(), it.nth(4).clone())).collect();
    world.stobjs.add(stobj, &mut world.machine, trail)?;
    let stobj = name.as_symbol();
    let x = sym!("X");
    let test = Value::list([
        sym!("OR").into(),
        Value::list([sym!("%%LIVE-STOBJP"), x]),
        Value::list([recognizer.nth(1), &x.into()]),
    ]);
    let simple = |name: &Value, formals: Vec<Symbol>, output, body| Primitive {
        name: name.clone(),
        inputs: vec![None; formals.len()],
        formals,
        outputs: Some(vec![output]),
        guard: Value::T,
        body,
    };
    add_primitive(world, simple(recognizer.car(), vec![x], None, test), trail, book)?;
    add_primitive(
        world,
        simple(creator.car(), Vec::new(), stobj, Value::list([creator.nth(2)])),
        trail,
        book,
    )?;
    for export in functions.drop_first(2) {
        let logic = function_behind(world, export.nth(1), trail)?;
        let exec = function_behind(world, export.nth(2), trail)?;
        let abstracted = |symbol: Symbol| {
            if foundation.as_symbol() == Some(symbol) { stobj.unwrap_or(symbol) } else { symbol }
        };
        let formals: Vec<_> = exec.formals.iter().copied().map(abstracted).collect();
        let guards = match &logic.lazy_body {
            LazyBody::Source { declarations, .. } => declarations
                .guards
                .iter()
                .map(|guard| exported(guard, functions, &mut HashMap::new()))
                .collect(),
            _ => Value::NIL,
        };
        let renaming = logic
            .formals
            .iter()
            .zip(&formals)
            .map(|(inner, outer)| Value::list([inner, outer]))
            .collect();
        let guard = Value::list([sym!("LET").into(), renaming, Value::cons(sym!("AND"), guards)]);
        let inputs = exec.inputs.iter().map(|input| input.map(abstracted)).collect();
        let call = Value::cons(export.nth(2), &formals);
        let is_protected = !export.nth(3).is_nil();
        let body = if is_protected { return_last(SpecialForm::Protect, nil(), call) } else { call };
        add_primitive(
            world,
            Primitive { name: export.car().clone(), formals, inputs, outputs: None, guard, body },
            trail,
            book,
        )?;
    }
    Ok(())
}

/// `form` with each `:logic` function replaced by the one that is exported for it. `done` has the
/// results so far, so that a shared subform is visited once.
fn exported(form: &Value, exports: &Value, done: &mut HashMap<u64, Value>) -> Value {
    if !form.is_cons() || form.car().acl2_name() == Some("QUOTE") || !form.is_true_list() {
        return form.clone();
    }
    if let Some(known) = done.get(&form.identity()) {
        return known.clone();
    }
    let export = exports.iter().find(|export| export.nth(1) == form.car());
    let mut part = |part| deep(|| exported(part, exports, done));
    let head = match export {
        Some(export) => export.car().clone(),
        None => part(form.car()),
    };
    let new = Value::cons(head, Value::list(form.cdr().iter().map(part)));
    done.insert(form.identity(), new.clone());
    new
}
