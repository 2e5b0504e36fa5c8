//! Putting Rust code in the place of a function that has a definition.
//!
//! The world keeps the definition, which macros and constants may need, and which a test compares
//! with the Rust code. Only the linked program does without it.

use acl2_runtime::internals::{Body, Class, Function, SpecialForm, symbol, term};
use acl2_runtime::{Symbol, Value};

use crate::model::terms::{nil, return_last};
use crate::model::{Call, World};
use crate::source::{Fault, Trail};
use crate::translate::{implied, translate_function};

/// The test that a replacement gives what the definition does.
#[derive(Clone, Debug)]
pub struct Comparison {
    /// The function that is replaced. In the program of the tests, it has its definition.
    pub name: Symbol,
    /// A function with the same formals, which gives the value of its guard.
    pub guard: Symbol,
    /// Another, which calls the Rust code.
    pub replacement: Symbol,
    /// Why the two cannot be compared, if they cannot.
    pub obstacle: Option<String>,
}

impl Comparison {
    /// The comparison that has this `number`, with its two functions.
    pub(crate) fn of(function: &Function, number: usize) -> (Self, [Function; 2]) {
        let named = |kind: &str, body| {
            Function::new(symbol(&format!("%%{kind}-{number}")), function.formals.clone(), body)
        };
        let test =
            return_last(SpecialForm::WithGuardChecking, nil(), function.guard.clone().into());
        let guard = named("GUARD-OF-REPLACED", Body::Term(term(test)));
        let mut replacement = named("REPLACEMENT", Body::NonExecutable);
        replacement.outputs.clone_from(&function.outputs);
        replacement.attach();
        let comparison = Self {
            name: function.name,
            guard: guard.name,
            replacement: replacement.name,
            obstacle: None,
        };
        (comparison, [guard, replacement])
    }
}

/// The function that the calls of `name` reach, if Rust code may take its place.
pub(crate) fn function_to_replace(world: &mut World, name: Symbol) -> Result<Symbol, Fault> {
    let fault = |message: String| Trail::default().fault(message);
    let name = world.inlined(name).or_else(|| with_keywords(world, name)).unwrap_or(name);
    match world.definitions.function(name) {
        None if world.builtin(name).is_none() => {
            Err(fault(format!("there is no function {name}")).suggest(name, world.names()))
        }
        Some(defined) if !defined.is_executable() => {
            let fault = fault(format!("{name} has no definition to replace"));
            Err(fault.help("`attach` a Rust function to it"))
        }
        Some(defined) if !matches!(defined.class, Class::Library | Class::Primitive) => Ok(name),
        _ => Err(fault(format!("{name} is built in or belongs to a stobj, so it is not replaced"))),
    }
}

/// `NAME-FN`, if `name` only calls it. That is how an export has a macro with keyword arguments.
fn with_keywords(world: &mut World, name: Symbol) -> Option<Symbol> {
    let real = world.packages().intern(name.package(), &[name.name(), b"-FN"].concat());
    let function = &translate_function(world, name)?.function;
    let is_alias = *function.term()?.as_ref() == Value::cons(real, &function.formals);
    is_alias.then_some(real)
}

/// What a function still needs once it is replaced: its guard, and the recognizers of its stobjs.
pub(crate) fn calls_of_replacement(world: &World, name: Symbol) -> Vec<Call> {
    let Some(defined) = world.definitions.function(name) else { return Vec::new() };
    let calls = defined.translation().map_or(&[][..], |translation| &translation.calls);
    let in_guard = calls.iter().filter(|call| call.is_in_guard).map(|call| call.callee);
    let stobjs = defined.inputs.iter().flatten().filter_map(|&stobj| world.stobjs.get(stobj));
    implied(in_guard.chain(stobjs.map(|stobj| stobj.layout.recognizer)), &defined.trail)
}

/// `function`, with a body that calls Rust code. Nothing compares the two outside the guard, so a
/// call there is an error in every mode.
pub(crate) fn replacement(function: Function) -> Result<Function, Fault> {
    let mut outputs = function.outputs.iter().flatten();
    if let Some(stobj) = outputs.find(|&&stobj| !function.inputs.contains(&Some(stobj))) {
        let name = function.name;
        return Trail::default().fail(format!("{name} makes the stobj {stobj}, which Rust cannot"));
    }
    let mut function = Function { class: Class::Primitive, memoized: None, ..function };
    function.attach();
    Ok(function)
}
