//! Refusing a program that may call a function with no code, such as one from `defstub`.

use std::collections::HashMap;

use acl2_runtime::GuardChecking;
use acl2_runtime::internals::Class;

use crate::model::{Call, Front, World};
use crate::source::{Fault, MAX_FAULTS};
use crate::translate::{CallClosure, CallSearch};

/// A fault for each function that cannot be run but that a call of `roots` may run.
pub(crate) fn non_executable_faults(
    world: &World,
    roots: &[Call],
    closure: &CallClosure,
    mode: GuardChecking,
) -> Vec<Fault> {
    let translations: HashMap<_, _> =
        closure.functions.iter().map(|(name, translation)| (*name, translation)).collect();
    let mut faults = Vec::new();
    let mut search = CallSearch::default();
    search.reach(None, roots);
    while faults.len() <= MAX_FAULTS
        && let Some((name, trail)) = search.waiting.pop_front()
    {
        let (Some(defined), Some(translation)) =
            (world.definitions.function(name), translations.get(&name))
        else {
            continue;
        };
        // ACL2's translation has an exported loop as data, which may fail only when it is run.
        if defined.attributes.is_part && defined.source.is_none() {
            continue;
        }
        if defined.is_executable() {
            let runs_guard = mode != GuardChecking::None
                && (mode != GuardChecking::Nil || defined.class == Class::Verified);
            search.reach(
                Some(name),
                translation.calls.iter().filter(|call| runs_guard || !call.is_in_guard),
            );
        } else {
            let is_raw_lisp = world.export.as_ref().is_some_and(|it| it.raw_lisp.contains(&name));
            let what = if is_raw_lisp {
                "is raw Lisp or a part of the prover"
            } else {
                "is constrained or not executable"
            };
            let fault = trail.to(&name.into()).fault(format!("{name} {what}, so it cannot be run"));
            let help = match world.front {
                Front::Macro => {
                    "`attach` a Rust function to it, or with `non_executable = runtime`, \
                     it is an error only if it is called"
                }
                Front::CommandLine => {
                    "with `--non-executable runtime`, it is an error only if it is called"
                }
            };
            faults.push(search.with_chain(fault, name).help(help));
        }
    }
    faults
}
