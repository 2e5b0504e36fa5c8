//! What follows for a function from the functions that it calls:
//!
//! - whether it may have *effects*, that is, print or raise an error;
//! - its *risk*, which says whether it may store a value of the wrong type in a stobj;
//! - its *ilks*, which tell `apply$` for each argument whether it is used as a function, as an
//!   expression or as data.

use std::collections::{HashMap, HashSet};

use acl2_runtime::internals::{Builtin, Class, Kind, Node, Risk, walk};
use acl2_runtime::{Symbol, Value, sym};

use super::closure::CallClosure;
use super::translate_function;
use crate::model::{Badge, World};

/// Whether `term` may print or raise a hard error, in which case the order of evaluation matters.
pub(crate) fn may_have_effects(world: &mut World, term: &Value) -> bool {
    use Builtin::{Apply, Callback, Ev, Print, PrintBang, PrintBangPlus, PrintPlus};
    let mut waiting = vec![term.clone()];
    let mut seen = HashSet::new();
    while let Some(term) = waiting.pop() {
        let mut callees = Vec::new();
        walk(&term, |_, node| match node {
            Node::Call(name, _) if seen.insert(name) => callees.push(name),
            _ => {}
        });
        for name in callees {
            match world.builtin(name) {
                Some(Print | PrintBang | PrintPlus | PrintBangPlus | Apply | Ev | Callback) => {
                    return true;
                }
                Some(builtin) if builtin.kind() == Kind::Failure => return true,
                Some(_) => {}
                None => {
                    match translate_function(world, name).as_ref().map(|it| it.function.term()) {
                        Some(Some(body)) => waiting.push(body.as_ref().clone()),
                        // It may be attached to anything.
                        Some(None) => return true,
                        None => {}
                    }
                }
            }
        }
    }
    false
}

/// Passes the risk of each updater of a stobj up to all the functions that call it. A newer export
/// already states each risk, as ACL2 worked it out.
pub(super) fn infer_risks(world: &mut World, closure: &CallClosure) {
    if world.export.as_ref().is_some_and(|export| export.states_risks()) {
        return;
    }
    let mut callers = HashMap::<Symbol, Vec<Symbol>>::new();
    for (name, translation) in &closure.functions {
        // What is verified for all arguments cannot be misused.
        let defined = world.definitions.function(*name);
        let is_verified =
            defined.is_some_and(|it| it.class == Class::Verified && !it.attributes.is_part);
        let is_safe = is_verified && !translation.function.has_guard();
        for call in translation.calls.iter().filter(|call| !is_safe && !call.is_in_guard) {
            callers.entry(call.callee).or_default().push(*name);
        }
    }
    let mut waiting: Vec<_> = callers.keys().copied().collect();
    while let Some(callee) = waiting.pop() {
        let risk = world
            .definitions
            .function(callee)
            .map_or(Risk::None, |defined| defined.attributes.risk);
        for &caller in callers.get(&callee).into_iter().flatten() {
            if let Some(defined) =
                world.definitions.function_mut(caller).filter(|it| it.attributes.risk < risk)
            {
                defined.attributes.risk = risk;
                waiting.push(caller);
            }
        }
    }
}

/// The ilks of a translated function, or `None` if it has no badge, so that `apply$` cannot call
/// it.
pub(super) fn ilks_of(world: &World, name: Symbol) -> Option<Value> {
    ilks_within(world, name, &mut HashMap::new())
}

fn ilks_within(world: &World, name: Symbol, known: &mut HashMap<Symbol, Value>) -> Option<Value> {
    let defined = match world.builtin(name) {
        Some(Builtin::Apply) => return Some(Value::list([sym!(":FN")])),
        Some(Builtin::Ev) => return Some(Value::list([sym!(":EXPR")])),
        _ => world.definitions.function(name)?,
    };
    if let Badge::Stated(ilks) = world.definitions.badge(name)? {
        return Some(ilks);
    }
    if let Some(ilks) = known.get(&name) {
        return Some(ilks.clone());
    }
    known.insert(name, Value::T);
    // ACL2 lets no such formal be renamed, so its name tells it in a lambda or a loop too.
    let mut uses = HashMap::new();
    let mut bodies = vec![defined];
    let mut parts = HashSet::new();
    while let Some(defined) = bodies.pop() {
        let Some(body) = defined.translation().and_then(|it| it.function.term()) else {
            continue;
        };
        walk(body.as_ref(), |_, node| {
            let Node::Call(callee, arguments) = node else { return };
            match world.definitions.function(callee).filter(|defined| defined.attributes.is_part) {
                Some(part) => {
                    if parts.insert(callee) {
                        bodies.push(part);
                    }
                }
                None => {
                    let ilks = acl2_runtime::internals::deep(|| ilks_within(world, callee, known));
                    let slots = arguments.iter().zip(ilks.iter().flatten());
                    let slots = slots.filter(|(_, ilk)| !ilk.is_nil());
                    uses.extend(slots.filter_map(|(it, ilk)| Some((it.as_symbol()?, ilk.clone()))));
                }
            }
        });
    }
    let ilks: Value =
        defined.formals.iter().map(|it| uses.get(it).cloned().unwrap_or_default()).collect();
    let ilks = if ilks.iter().all(Value::is_nil) { Value::T } else { ilks };
    known.insert(name, ilks.clone());
    Some(ilks)
}
