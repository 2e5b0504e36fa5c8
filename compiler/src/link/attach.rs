//! Giving a constrained function, which has no definition, a body that calls Rust code.

use acl2_runtime::Symbol;
use acl2_runtime::internals::{Class, Function, symbol};

use crate::model::{Call, DefinedFunction, Meaning, World};
use crate::source::{Fault, Trail};
use crate::translate::translate_function;

pub(crate) fn attach_callback(world: &mut World, name: Symbol) -> Result<(), Fault> {
    let fault = |message: String| Trail::default().fault(message);
    let is_defined = match world.definitions.function(name) {
        Some(defined) => defined.is_executable(),
        None => world.arity(name).is_some(),
    };
    // Released programs attach to these, since older exports have no body for them.
    let is_open = ["SERIALIZE-READ-FN", "SERIALIZE-WRITE-FN"].map(symbol).contains(&name);
    if is_defined && !is_open {
        let fault =
            fault(format!("{name} has a definition or an attachment, so nothing can stand for it"));
        return Err(fault.note(
            "`attach` is for functions from `defstub` and the signatures of `encapsulate`, \
             and for raw Lisp; `replace` is for one that has a definition",
        ));
    }
    let (Some(translation), Some(defined)) =
        (translate_function(world, name), world.definitions.function(name))
    else {
        return Err(fault(format!("there is no function {name}")).suggest(name, world.names()));
    };
    if let Some(fault) = translation.faults.first() {
        return Err(fault.clone());
    }
    let outputs = defined.outputs.clone().unwrap_or_else(|| vec![None]);
    if let Some(stobj) = outputs.iter().flatten().find(|&&it| !defined.inputs.contains(&Some(it))) {
        return Err(fault(format!("{name} makes the stobj {stobj}, which a callback cannot do")));
    }
    let inputs = defined.inputs.clone();
    let mut function =
        Function { class: Class::Logic, inputs, outputs, ..translation.function.clone() };
    function.attach();
    let calls =
        translation.calls.iter().map(|call| Call { trail: call.trail.clone(), ..*call }).collect();
    let attached = DefinedFunction::translated(function, calls, defined.trail.clone());
    let attributes = defined.attributes.clone();
    let attached = DefinedFunction { attributes, ..attached };
    world.definitions.meanings.insert(name, Meaning::Function(attached));
    Ok(())
}
