//! Gives a name a new meaning, which only the prompt allows.

use acl2_runtime::Symbol;
use acl2_runtime::internals::Class;

use crate::model::{Constant, Meaning, World};
use crate::source::{Fault, Trail};
use crate::translate::{close_calls, constant_value, finished_functions, implied};

/// Whether `later` may take the place of the meaning that `name` has, and would change anything.
pub(super) fn is_redefinition(world: &World, name: Symbol, later: &Meaning) -> bool {
    let definitions = &world.definitions;
    if !definitions.allows_redefinition || definitions.prelude.contains(&name) {
        return false;
    }
    match (definitions.meanings.get(&name), later) {
        (Some(Meaning::Function(earlier)), Meaning::Function(later)) => {
            earlier.class != Class::Primitive
                && later.source.is_some()
                && earlier.trail.forms().next() != later.trail.forms().next()
        }
        (Some(Meaning::Macro(_)), Meaning::Macro(_)) => true,
        (Some(Meaning::Constant(_)), Meaning::Constant(_)) => true,
        _ => false,
    }
}

/// As in ACL2, earlier functions call the new function, but keep the macros and the constants that
/// they were defined with.
pub(super) fn redefine(
    world: &mut World,
    name: Symbol,
    later: Meaning,
    trail: &Trail,
) -> Result<(), Fault> {
    settle_definitions(world, trail);
    let earlier = world.definitions.meanings.insert(name, later);
    let Some(Meaning::Function(earlier)) = earlier else { return Ok(()) };

    let closure = close_calls(world, &implied([name], trail), |_, _| false);
    let later = world.definitions.function(name).expect("a function replaces a function");
    let has_other_outputs = closure.faults.is_empty() && later.outputs != earlier.outputs;
    if (later.inputs != earlier.inputs || has_other_outputs)
        && let Some(caller) = first_caller(world, name, &earlier.clique)
    {
        world.definitions.meanings.insert(name, Meaning::Function(earlier));
        let message = format!("{name} cannot get another signature, since {caller} calls it");
        return trail.to(&name.into()).fail(message);
    }
    // Macros and constants run in a machine of their own, which may have the earlier function.
    if closure.faults.is_empty() && world.machine.program().find(name).is_some() {
        for function in finished_functions(world, &closure) {
            if function.name == name || world.machine.program().find(function.name).is_none() {
                world.machine.define(function);
            }
        }
    }
    Ok(())
}

/// Translates each function and evaluates each constant that is still waiting for its first use.
fn settle_definitions(world: &mut World, trail: &Trail) {
    let mut functions = Vec::new();
    let mut constants = Vec::new();
    for (&name, meaning) in &world.definitions.meanings {
        match meaning {
            _ if world.definitions.prelude.contains(&name) => {}
            Meaning::Function(defined) if defined.translation().is_none() => functions.push(name),
            Meaning::Constant(Constant::Source(..)) => constants.push(name),
            _ => {}
        }
    }
    functions.sort_unstable();
    constants.sort_unstable();
    // A fault is kept with its definition, and reported when that is used.
    for name in constants {
        _ = constant_value(world, name, trail);
    }
    close_calls(world, &implied(functions, trail), |_, _| false);
}

/// A function that calls `name`, other than those that were defined with it or split out of one.
fn first_caller(world: &World, name: Symbol, clique: &[Symbol]) -> Option<Symbol> {
    let mut callers = Vec::new();
    for (&caller, meaning) in &world.definitions.meanings {
        if let Meaning::Function(defined) = meaning
            && let Some(translation) = defined.translation()
            && translation.calls.iter().any(|call| call.callee == name)
            && !clique.contains(&caller)
            && !defined.attributes.is_part
        {
            callers.push(caller);
        }
    }
    callers.into_iter().min()
}
