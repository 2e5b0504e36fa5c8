//! Running macros and constants while compiling. The runtime's own evaluator does that, under a
//! budget.

use acl2_runtime::internals::{Form, FunctionId, complaint, deep, memory_in_use};
use acl2_runtime::{Budget, Error, ErrorKind, Symbol, Value, sym};

use super::closure::{close_calls, finished_functions};
use super::{FunctionHead, translate_body};
use crate::model::{Constant, Declarations, Macro, Meaning, World, is_public};
use crate::source::{Fault, Trail};

/// For one macro call or one constant. An endless one must not hang the build. It has no limit on
/// time, which would make a build depend on the machine's load.
static BUDGET: Budget = Budget::new().steps(50_000_000).memory(1 << 30);

/// Makes an anonymous function of `body`, and gives the machine all that it needs.
fn prepare_function(
    world: &mut World,
    formals: &[Symbol],
    body: &Value,
    trail: &Trail,
) -> Result<FunctionId, Fault> {
    let head = FunctionHead {
        name: sym!("TOP-LEVEL"),
        formals,
        declarations: &Declarations::default(),
        is_single: true,
    };
    let translation = translate_body(world, head, Some(body), trail);
    let closure = close_calls(world, &translation.calls, |world, name| {
        world.machine.program().find(name).is_some()
    });
    let shape_faults = world.definitions.shape_faults(&translation, &[None]);
    if let Some(fault) =
        translation.faults.iter().chain(&closure.faults).chain(&shape_faults).next()
    {
        return Err(fault.clone());
    }
    for function in finished_functions(world, &closure) {
        world.machine.define(function);
    }
    Ok(world.machine.add_anonymous(translation.function))
}

/// Runs `work` one level further inside macros and constants.
pub(crate) fn nested<T>(
    world: &mut World,
    trail: &Trail,
    work: impl FnOnce(&mut World) -> Result<T, Fault>,
) -> Result<T, Fault> {
    world.descend(trail)?;
    let result = deep(|| work(world));
    world.effort.ascend();
    result
}

/// The value of a form with no variables. `what` names it in an error.
pub(crate) fn evaluate(
    world: &mut World,
    form: &Value,
    what: &str,
    trail: &Trail,
) -> Result<Value, Fault> {
    if let Some([_, value]) = form.parts().filter(|[head, _]| head.acl2_name() == Some("QUOTE")) {
        return Ok(value.clone());
    }
    let function = nested(world, trail, |world| prepare_function(world, &[], form, trail))?;
    world.effort.check_kept_bytes(trail)?;
    let before = memory_in_use();
    let value = run_quietly(world, function, &[]).map_err(|error| {
        evaluation_fault(world, &error, &format!("cannot evaluate {what}"), trail)
    })?;
    world.effort.keep_bytes(memory_in_use() - before);
    Ok(value)
}

/// Calls a function under the budget. Its output is discarded, to keep it out of Cargo's messages.
fn run_quietly(world: &World, function: FunctionId, arguments: &[Value]) -> Result<Value, Error> {
    let run = || BUDGET.run(|| world.machine.call(function, arguments));
    let (result, _) = acl2_runtime::with_output(std::io::sink(), run);
    result
}

fn evaluation_fault(world: &World, error: &Error, context: &str, trail: &Trail) -> Fault {
    let fault = trail.fault(format!("{context}: {error}"));
    match error.kind() {
        ErrorKind::StepLimit | ErrorKind::MemoryLimit => {
            world.advise_export(fault, "books that compute this much as they load")
        }
        _ => fault,
    }
}

/// The value of a constant, which is computed when it is first needed.
pub(crate) fn constant_value(
    world: &mut World,
    name: Symbol,
    trail: &Trail,
) -> Result<Value, Fault> {
    if name == sym!("*ACL2-EXPORTS*") {
        world.note_difference(name);
    }
    let absence = world.absence(name);
    let Some(Meaning::Constant(constant)) = world.definitions.meanings.get_mut(&name) else {
        let constants = world
            .definitions
            .meanings
            .iter()
            .filter(|(_, meaning)| matches!(meaning, Meaning::Constant(_)));
        let fault = trail.fault(format!("the constant {name} is not defined"));
        let names = constants.map(|(name, _)| *name).filter(|&name| is_public(name));
        let fault = fault.suggest(name, names);
        return Err(match absence {
            Some(absence) => fault.note(absence),
            None => fault,
        });
    };
    let value = match std::mem::replace(constant, Constant::Evaluating) {
        Constant::Known(value) => value,
        Constant::Evaluating => {
            return trail.fail(format!("the constant {name} is defined in terms of itself"));
        }
        Constant::Source(form, trail) => evaluate_constant(world, name, &form, &trail),
    };
    world.definitions.meanings.insert(name, Meaning::Constant(Constant::Known(value.clone())));
    value
}

fn evaluate_constant(
    world: &mut World,
    name: Symbol,
    form: &Value,
    trail: &Trail,
) -> Result<Value, Fault> {
    let outer = world.effort.start_constant(trail)?;
    let value = evaluate(world, form, &name.to_string(), trail);
    world.effort.end_constant(outer);
    value
}

/// What a call of the macro `name` expands to in one step.
pub(crate) fn expand_macro(
    world: &mut World,
    name: Symbol,
    call: &Value,
    trail: &Trail,
) -> Result<Value, Fault> {
    let Some(Meaning::Macro(definition)) = world.definitions.meanings.get(&name) else {
        return trail.fail(format!("{name} is not a macro"));
    };
    expand_definition(world, &definition.clone(), name, call, trail)
}

/// The expansion of a call of an export's root, if that is a macro with optional arguments. A call
/// that only gives the root's function all its arguments has none.
pub(super) fn expand_root_macro(
    world: &mut World,
    name: Symbol,
    call: &Value,
    trail: &Trail,
) -> Option<Result<Value, Fault>> {
    let definition = world.extras.root_macros.get(&name)?.clone();
    let expansion = expand_definition(world, &definition, name, call, trail);
    let suits_function = world.arity(name) == Some(call.cdr().iter().count());
    if expansion.is_err() && suits_function { None } else { Some(expansion) }
}

/// Like [`expand_macro`], for a definition that may come from `macrolet`.
pub(super) fn expand_definition(
    world: &mut World,
    definition: &Macro,
    name: Symbol,
    call: &Value,
    trail: &Trail,
) -> Result<Value, Fault> {
    let values = definition.arguments.bind(name, call, trail)?;
    let function = match definition.expander.get() {
        Some(function) => function,
        None => nested(world, trail, |world| {
            let variables = definition.arguments.variables();
            prepare_function(world, &variables, &guarded_body(definition), &definition.trail)
        })?,
    };
    definition.expander.set(Some(function));
    let is_ours = world.definitions.prelude.contains(&name) || !is_public(name);
    let expansion =
        run_quietly(world, function, &values).map_err(|error| match complaint(&error) {
            Some(complaint) if !is_public(name) => trail.fault(complaint),
            Some(complaint) if is_ours => trail.fault(format!("malformed {name}: {complaint}")),
            _ => evaluation_fault(
                world,
                &error,
                &format!("cannot expand this call of {name}"),
                trail,
            ),
        })?;
    if !is_ours {
        world.vet_expansion(call, &expansion, trail)?;
    }
    Ok(expansion)
}

/// The body of a macro, after a test of its guard, which is checked whatever the options say.
fn guarded_body(definition: &Macro) -> Value {
    definition.declarations.guards.iter().rev().fold(definition.body.clone(), |body, guard| {
        let bindings = Value::list([Value::cons(Value::character(b'0'), guard)]);
        let complaint = Value::list([
            sym!("HARD-ERROR").into(),
            Value::NIL,
            "its arguments must satisfy ~x0".into(),
            bindings.quoted(),
        ]);
        Value::list([sym!("IF").into(), guard.clone(), body, complaint])
    })
}
