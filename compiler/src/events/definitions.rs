//! Events that define functions, macros and constants.

use std::rc::Rc;

use acl2_runtime::internals::{
    Abbreviated, Class, Form, Version, is_constant_name, objection_to_function_name,
};
use acl2_runtime::{Symbol, Value};

use super::attributes::function_meant;
use super::redefinition::{is_redefinition, redefine};
use super::{Book, Role};
use crate::model::{
    Attributes, Constant, Declarations, DefinedFunction, LazyBody, Macro, Meaning, World, variables,
};
use crate::source::{Fault, Trail};
use crate::translate::{SPECIAL_FORMS, constant_value, evaluate, expand_macro};

/// The name that `form` defines, if it may.
pub(super) fn new_name(
    world: &World,
    name: &Value,
    trail: &Trail,
    book: &Book,
) -> Result<Symbol, Fault> {
    let trail = trail.to(name);
    let symbol = name
        .as_symbol()
        .ok_or_else(|| trail.fault(format!("expected a name, but found {}", Abbreviated(name))))?;
    let is_special = name.acl2_name().is_some_and(|name| SPECIAL_FORMS.contains(&name));
    let is_in_prelude = world.definitions.prelude.contains(&symbol);
    let objection = if is_special || (is_in_prelude && !Version::is_optional(symbol)) {
        Some(format!("{symbol} cannot be defined: it is built in"))
    } else {
        objection_to_function_name(symbol)
    };
    match objection {
        Some(objection) if book.role != Role::Prelude => trail.fail(objection),
        _ => Ok(symbol),
    }
}

/// Gives `name` a meaning. If it has one, that is an error, unless the two are the same by
/// `is_same`.
fn add_meaning(
    world: &mut World,
    name: Symbol,
    meaning: Meaning,
    trail: &Trail,
    is_same: impl FnOnce(&Meaning, &Meaning) -> bool,
) -> Result<(), Fault> {
    world.give_way(name);
    if is_redefinition(world, name, &meaning) {
        return redefine(world, name, meaning, trail);
    }
    match world.definitions.meanings.get(&name) {
        None => {
            world.definitions.meanings.insert(name, meaning);
        }
        Some(earlier) if is_same(earlier, &meaning) => {}
        Some(_) => {
            return trail
                .to(&name.into())
                .fail(format!("{name} is already defined, in a different way"));
        }
    }
    Ok(())
}

pub(super) fn add_function(
    world: &mut World,
    name: Symbol,
    defined: DefinedFunction,
) -> Result<(), Fault> {
    let class = defined.class;
    let trail = defined.trail.clone();
    let is_same = |earlier: &Meaning, later: &Meaning| match (earlier, later) {
        (Meaning::Function(earlier), Meaning::Function(later)) => {
            earlier.formals.len() == later.formals.len() && earlier.source == later.source
        }
        _ => false,
    };
    add_meaning(world, name, Meaning::Function(defined), &trail, is_same)?;
    // Defining a function again is how it moves from program mode to logic mode.
    if let Some(defined) =
        world.definitions.function_mut(name).filter(|defined| defined.class == Class::Program)
    {
        defined.class = class;
    }
    Ok(())
}

/// Makes `name` a default root, if the main text defines it. An inlined function is listed under
/// the name that it was written with.
pub(super) fn note_own(world: &mut World, name: Symbol, book: &Book) {
    let stem = [&b"$INLINE"[..], b"$NOTINLINE"]
        .into_iter()
        .find_map(|suffix| name.name().strip_suffix(suffix));
    let alias = stem.map(|stem| world.packages().intern(name.package(), stem));
    let name = alias.filter(|&alias| world.definitions.is_macro(alias)).unwrap_or(name);
    if book.role == Role::Main {
        world.definitions.own.push(name);
    }
}

pub(super) fn mutual_recursion(
    world: &mut World,
    form: &Value,
    trail: &Trail,
    book: &mut Book,
) -> Result<(), Fault> {
    let mut definitions = Vec::new();
    for member in form.cdr() {
        let trail = trail.to(member);
        definitions.push(match (member.car().acl2_name(), member.car().as_symbol()) {
            (Some("DEFUN" | "DEFUND"), _) => member.clone(),
            (Some("DEFUN-NX" | "DEFUND-NX"), Some(name)) => {
                expand_macro(world, name, member, &trail)?
            }
            _ => return trail.fail("`mutual-recursion` takes only `defun` forms"),
        });
    }
    defuns(world, &definitions.iter().collect::<Vec<_>>(), trail, book)
}

/// Whether `form` repeats one of ACL2's own definitions. Only ACL2 has those to compare with,
/// but it would have refused to certify the book if they differed.
fn repeats_built_in(world: &World, form: &Value, book: &Book) -> bool {
    let is_certified = book.certificate.is_some();
    let Some(name) = form.nth(1).as_symbol() else { return false };
    let is_ours =
        world.definitions.prelude.contains(&name) || world.definitions.function(name).is_none();
    let has_same_arity = world.arity(name) == Some(form.nth(2).iter().count());
    is_certified && is_ours && !Version::is_optional(name) && has_same_arity
}

/// Defines functions that have their mode and their guard verification in common.
pub(super) fn defuns(
    world: &mut World,
    forms: &[&Value],
    trail: &Trail,
    book: &Book,
) -> Result<(), Fault> {
    let mut parsed = Vec::new();
    for form in forms.iter().filter(|form| !repeats_built_in(world, form, book)) {
        let trail = trail.to(form);
        if !form.drop_first(2).is_cons() {
            return trail.fail("expected (defun name (formals) body)");
        }
        let name = new_name(world, form.nth(1), &trail, book)?;
        let formals = variables(form.nth(2), &trail)?;
        let (declarations, body) = Declarations::parse(form.drop_first(3), &formals, &trail)?;
        parsed.push((name, formals, declarations, Value::list([form.nth(2), body]), trail));
    }
    let declared: Vec<_> = parsed.iter().map(|(_, _, declarations, ..)| declarations).collect();
    let class = class_of(world, &declared, book);
    let clique: Rc<[Symbol]> = parsed.iter().map(|&(name, ..)| name).collect();
    for (name, formals, mut declarations, source, trail) in parsed {
        declarations.take_state_among(&formals);
        if !declarations.is_non_executable {
            for &stobj in &declarations.stobjs {
                world.stobjs.check_passed(stobj, &trail)?;
                if !formals.contains(&stobj) {
                    return trail
                        .fail(format!("the stobj {stobj} is declared, but is not a formal"));
                }
            }
        }
        let is_input = |formal: &Symbol| {
            declarations.stobjs.contains(formal) && !declarations.is_non_executable
        };
        let inputs = formals.iter().map(|formal| is_input(formal).then_some(*formal)).collect();
        let is_executable = !declarations.is_non_executable;
        let lazy_body = LazyBody::Source { declarations: Rc::new(declarations), is_executable };
        let outputs = (!is_executable).then(|| vec![None]);
        add_function(
            world,
            name,
            DefinedFunction {
                trail,
                formals,
                inputs,
                outputs,
                class,
                clique: clique.clone(),
                source: Some(source),
                lazy_body,
                attributes: Attributes::default(),
            },
        )?;
        note_own(world, name, book);
    }
    Ok(())
}

/// What ACL2 would have proved of functions with these declarations.
fn class_of(world: &World, declarations: &[&Declarations], book: &Book) -> Class {
    let has_guard =
        declarations.iter().any(|each| !each.guards.is_empty() || !each.stobjs.is_empty());
    let is_eager = book.eagerness >= 2 || (book.eagerness == 1 && has_guard);
    let stated_mode = declarations.iter().find_map(|each| each.is_program_mode);
    let verifies_guards = declarations.iter().find_map(|each| each.verifies_guards);
    if book.role == Role::Prelude {
        Class::Library
    } else if stated_mode.unwrap_or(book.is_program_mode) {
        Class::Program
    } else if book.eagerness >= 3 || verifies_guards.unwrap_or(is_eager) {
        verified_class(world)
    } else {
        Class::Logic
    }
}

/// The class of a function whose guards the text asks to have verified.
fn verified_class(world: &World) -> Class {
    if world.trust_guards { Class::Verified } else { Class::Claimed }
}

/// Changes the class of a function and its clique. Any other name is a theorem's, or built in.
fn reclassify(world: &mut World, name: &Value, from: Class, to: Class) {
    let function = function_meant(world, name).and_then(|name| world.definitions.function(name));
    let Some(function) = function else { return };
    let clique = function.clique.clone();
    for &member in &*clique {
        if let Some(defined) =
            world.definitions.function_mut(member).filter(|defined| defined.class == from)
        {
            defined.class = to;
        }
    }
}

pub(super) fn verify_guards(
    world: &mut World,
    form: &Value,
    _: &Trail,
    _: &mut Book,
) -> Result<(), Fault> {
    reclassify(world, form.nth(1), Class::Logic, verified_class(world));
    Ok(())
}

pub(super) fn verify_termination(
    world: &mut World,
    form: &Value,
    _: &Trail,
    book: &mut Book,
) -> Result<(), Fault> {
    let name = if form.nth(1).is_cons() { form.nth(1).car() } else { form.nth(1) };
    let function = function_meant(world, name);
    let Some(defined) = function.and_then(|name| world.definitions.function(name)) else {
        return Ok(());
    };
    let mut declarations = match &defined.lazy_body {
        LazyBody::Source { declarations, .. } => Declarations::clone(declarations),
        _ => Declarations::default(),
    };
    let mut added = form
        .drop_first(2)
        .iter()
        .flat_map(Value::cdr)
        .filter_map(|declaration| declaration.cdr().property("VERIFY-GUARDS"));
    if let Some(value) = added.next() {
        declarations.verifies_guards = Some(!value.is_nil());
    }
    declarations.is_program_mode = Some(false);
    reclassify(world, name, Class::Program, class_of(world, &[&declarations], book));
    Ok(())
}

pub(super) fn defconst(
    world: &mut World,
    form: &Value,
    trail: &Trail,
    book: &mut Book,
) -> Result<(), Fault> {
    if !form.drop_first(2).is_cons()
        || form.drop_first(3).iter().any(|extra| extra.as_bytes().is_none())
    {
        return trail.fail("expected (defconst *name* form)");
    }
    let name = form.nth(1).as_symbol().filter(|&name| is_constant_name(name));
    let name = name.ok_or_else(|| {
        trail.to(form.nth(1)).fault("the name of a constant starts and ends with `*`")
    })?;
    let value = form.nth(2);
    world.give_way(name);
    let is_redundant = match world.definitions.meanings.get(&name) {
        None => false,
        Some(Meaning::Constant(Constant::Source(earlier, _))) if earlier == value => true,
        Some(_) => {
            constant_value(world, name, trail)? == evaluate(world, value, &name.to_string(), trail)?
        }
    };
    add_meaning(
        world,
        name,
        Meaning::Constant(Constant::Source(value.clone(), trail.clone())),
        trail,
        |_, _| is_redundant,
    )?;
    note_own(world, name, book);
    Ok(())
}

pub(super) fn defmacro(
    world: &mut World,
    form: &Value,
    trail: &Trail,
    book: &mut Book,
) -> Result<(), Fault> {
    let definition = Macro::parse(form.cdr(), trail)?;
    let name = new_name(world, form.nth(1), trail, book)?;
    let is_same = |earlier: &Meaning, later: &Meaning| match (earlier, later) {
        (Meaning::Macro(earlier), Meaning::Macro(later)) => earlier.form == later.form,
        _ => false,
    };
    add_meaning(world, name, Meaning::Macro(Rc::new(definition)), trail, is_same)
}
