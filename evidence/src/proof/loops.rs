//! Finds the functions that each `loop$` has become, for `book/loops.lisp` to judge.

use std::collections::HashMap;

use acl2_runtime::internals::{Class, Function, Program, function};
use acl2_runtime::{Symbol, Value};

use super::claims::{callees, definition, is_ours, table_event};

/// The functions that were made from parts of `owner`, with those for its inner loops.
pub(super) fn parts_of<'a>(program: &'a Program, owner: &'a Function) -> Vec<&'a Function> {
    let mut parts: Vec<&Function> = Vec::new();
    let mut waiting = vec![owner];
    while let Some(caller) = waiting.pop() {
        for name in callees(caller) {
            let Some(id) = program.find(name) else { continue };
            let callee = &program[id];
            if callee.is_part && parts.iter().all(|part| part.name != name) {
                parts.push(callee);
                waiting.push(callee);
            }
        }
    }
    parts
}

/// The name, the formals and the body of each part.
pub(super) fn described(parts: &[&Function]) -> Value {
    parts.iter().filter_map(|part| Some(Value::cons(part.name, definition(part)?))).collect()
}

/// Each of the book's functions that has parts, with those.
fn with_parts(program: &Program) -> Vec<(&Function, Vec<&Function>)> {
    let mut all = Vec::new();
    for owner in program.definitions().iter().map(function) {
        if owner.class == Class::Library || is_ours(owner.name) {
            continue;
        }
        let parts = parts_of(program, owner);
        if !parts.is_empty() {
            all.push((owner, parts));
        }
    }
    all
}

/// Whether any of the book's functions has parts.
pub(super) fn has_any(program: &Program) -> bool {
    !with_parts(program).is_empty()
}

/// For each part, the book's function that it was made from.
pub(super) fn owners(program: &Program) -> HashMap<Symbol, Symbol> {
    let mut owners = HashMap::new();
    for (owner, parts) in with_parts(program) {
        for part in parts {
            owners.insert(part.name, owner.name);
        }
    }
    owners
}

/// Events that tell the checker what the optimiser starts from, for the parts and their owners.
pub(super) fn definitions(program: &Program) -> Vec<Value> {
    let mut events = Vec::new();
    for (owner, parts) in with_parts(program) {
        for function in [owner].into_iter().chain(parts) {
            events.extend(table_event("A2RP-WITH-LOOPS", function));
        }
    }
    events
}
