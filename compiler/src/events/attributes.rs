//! Events that change how an existing function is run.

use std::rc::Rc;

use acl2_runtime::internals::{Class, Form};
use acl2_runtime::{Symbol, Term, Value};

use super::Book;
use crate::model::{Attributes, Badge, Declarations, DefinedFunction, LazyBody, Meaning, World};
use crate::source::{Fault, Trail};
use crate::translate::evaluate;

/// The function that an event means by a name, which may be a macro's. `None` for a built-in.
pub(super) fn function_meant(world: &World, name: &Value) -> Option<Symbol> {
    let name = name.as_symbol()?;
    let name = world.definitions.aliases.get(&name).copied().unwrap_or(name);
    world.definitions.function(name).map(|_| name).or_else(|| world.inlined(name))
}

pub(super) fn add_macro_alias(
    world: &mut World,
    form: &Value,
    trail: &Trail,
    _: &mut Book,
) -> Result<(), Fault> {
    let names = form.nth(1).as_symbol().zip(form.nth(2).as_symbol());
    let (name, function) =
        names.ok_or_else(|| trail.fault("expected the names of a macro and a function"))?;
    world.definitions.aliases.insert(name, function);
    Ok(())
}

pub(super) fn remove_macro_alias(
    world: &mut World,
    form: &Value,
    _: &Trail,
    _: &mut Book,
) -> Result<(), Fault> {
    if let Some(name) = form.nth(1).as_symbol() {
        world.definitions.aliases.remove(&name);
    }
    Ok(())
}

/// Fails if the name is that of one of the text's macros, and is no alias.
fn refuse_plain_macro(world: &World, name: &Value, trail: &Trail) -> Result<(), Fault> {
    let definitions = &world.definitions;
    let is_plain_macro = name.as_symbol().is_some_and(|name| {
        definitions.is_macro(name)
            && !definitions.prelude.contains(&name)
            && !definitions.aliases.contains_key(&name)
    });
    if is_plain_macro {
        let fault = trail.to(name).fault(format!("{name} is a macro, and stands for no function"));
        return Err(fault.help("name the function, or use `add-macro-alias` first"));
    }
    Ok(())
}

fn name_behind(world: &World, name: &Value, trail: &Trail) -> Result<Symbol, Fault> {
    function_meant(world, name).ok_or_else(|| {
        trail.to(name).fault(format!("{name} is not a function that this text defines"))
    })
}

/// The function that has this name, or that was defined inline with it.
pub(super) fn function_behind<'w>(
    world: &'w World,
    name: &Value,
    trail: &Trail,
) -> Result<&'w DefinedFunction, Fault> {
    Ok(world.definitions.function(name_behind(world, name, trail)?).expect("it was just found"))
}

pub(super) fn defbadge(
    world: &mut World,
    form: &Value,
    trail: &Trail,
    _: &mut Book,
) -> Result<(), Fault> {
    // A built-in has one already.
    let name = name_behind(world, form.nth(1), trail).ok();
    if let Some(defined) = name.and_then(|name| world.definitions.function_mut(name)) {
        defined.attributes.badge.get_or_insert(Badge::Inferred);
    }
    Ok(())
}

pub(super) fn memoize(
    world: &mut World,
    form: &Value,
    trail: &Trail,
    _: &mut Book,
) -> Result<(), Fault> {
    let name = evaluate(world, form.nth(1), "the function's name", trail)?;
    // Any other name is one of ACL2's own functions.
    let Some(name) = function_meant(world, &name) else {
        return refuse_plain_macro(world, &name, trail);
    };
    let mut option = |key: &str| {
        let given = form.drop_first(2).property(key);
        given.map(|it| evaluate(world, it, "this option", trail)).transpose()
    };
    let invoked = option("INVOKE")?;
    let condition = option("CONDITION")?;
    let tester = option("CONDITION-FN")?.filter(|name| !name.is_nil());
    let invoked = invoked.filter(|other| !other.is_nil());
    let invoked = invoked.map(|other| name_behind(world, &other, trail)).transpose()?;
    let formals = function_behind(world, &name.into(), trail)?.formals.clone();
    let condition = tester.map(|tester| Value::cons(tester, formals)).or(condition);
    let memoized = match condition {
        _ if form.car().acl2_name() == Some("UNMEMOIZE") => None,
        None => invoked.is_none().then(|| Term::constant(true)),
        Some(test) if test.is_nil() || test == Value::NIL.quoted() => None,
        Some(test) if test == Value::T || test == Value::T.quoted() => Some(Term::constant(true)),
        Some(test) => Some(condition_of(world, name, test, trail)?),
    };
    if let Some(DefinedFunction { attributes, .. }) = world.definitions.function_mut(name) {
        attributes.memoized = memoized;
        attributes.invoked = invoked;
    }
    Ok(())
}

/// Makes a function of a test on the formals of `name`, and gives its call.
fn condition_of(
    world: &mut World,
    name: Symbol,
    test: Value,
    trail: &Trail,
) -> Result<Term, Fault> {
    let DefinedFunction { formals, inputs, .. } = function_behind(world, &name.into(), trail)?;
    let formals = formals.clone();
    let inputs = inputs.clone();
    let name = world.definitions.next_part_name("CONDITION");
    let call = Term::call(name, formals.iter().copied().map(Term::variable));
    let stobjs = inputs.iter().flatten().copied().collect();
    let declarations = Rc::new(Declarations { stobjs, ..Declarations::default() });
    let defined = DefinedFunction {
        trail: trail.clone(),
        source: Some(Value::list([Value::list(&formals), test])),
        formals,
        inputs,
        outputs: Some(vec![None]),
        class: Class::Logic,
        clique: Rc::new([name]),
        lazy_body: LazyBody::Source { declarations, is_executable: true },
        attributes: Attributes { is_part: true, ..Attributes::default() },
    };
    world.definitions.meanings.insert(name, Meaning::Function(defined));
    Ok(call)
}

/// `(defattach f g ...)` or `(defattach (f g ...) ...)`
pub(super) fn defattach(
    world: &mut World,
    form: &Value,
    trail: &Trail,
    _: &mut Book,
) -> Result<(), Fault> {
    let pairs = if form.nth(1).is_cons() {
        form.cdr().iter().take_while(|pair| pair.is_cons()).collect()
    } else {
        vec![form.cdr()]
    };
    let is_off = |options: &Value| options.property("ATTACH").is_some_and(Value::is_nil);
    let are_all_off = form.nth(1).is_cons() && is_off(form.drop_first(1 + pairs.len()));
    for pair in pairs {
        // Any other name is one of the prover's own hooks.
        let Some(defined) =
            pair.car().as_symbol().and_then(|name| world.definitions.function_mut(name))
        else {
            continue;
        };
        let LazyBody::Source { declarations, .. } = &defined.lazy_body else {
            return trail.fail(format!(
                "{} has been used already, so its attachment cannot change",
                pair.car()
            ));
        };
        defined.lazy_body = LazyBody::Source {
            declarations: Rc::clone(declarations),
            is_executable: !pair.nth(1).is_nil() && !are_all_off && !is_off(pair.drop_first(2)),
        };
        defined.source = Some(Value::list([
            Value::list(&defined.formals),
            Value::cons(pair.nth(1), &defined.formals),
        ]));
    }
    Ok(())
}
