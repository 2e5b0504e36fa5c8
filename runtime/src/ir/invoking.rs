//! `memoize` with `:invoke`, which has one function run in place of another.
//!
//! While the substitute runs, ACL2 gives the other function its own definition back. The functions
//! that `add-io-pairs` makes rely on that: they look in a table, and otherwise call the original.

use std::collections::HashSet;

use crate::data::Form;
use crate::program::{FunctionId, Program, SpecialForm};

/// The function that compiled code runs in place of `function`.
fn substitute(program: &Program, function: FunctionId) -> Option<FunctionId> {
    let body = program[function].term()?.as_ref();
    if SpecialForm::of(body) != Some(SpecialForm::Compiled) {
        return None;
    }
    // A body that is a loop has the same form.
    program.find(body.nth(2).car().as_symbol()?).filter(|&other| !program[other].is_part)
}

/// Whether `caller` may be running inside the substitute for `callee`.
pub(super) fn calls_back(program: &Program, caller: FunctionId, callee: FunctionId) -> bool {
    let Some(substitute) = substitute(program, callee) else { return false };
    let mut reached = HashSet::from([substitute]);
    let mut waiting = vec![substitute];
    while let Some(function) = waiting.pop() {
        for next in program.callees(function) {
            if reached.insert(next) {
                waiting.push(next);
            }
        }
    }
    reached.contains(&caller)
}
