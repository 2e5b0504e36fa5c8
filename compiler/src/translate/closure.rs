//! The *closure* of some calls: all the functions that they reach, directly or through others, each
//! translated and checked.

use std::collections::{BTreeSet, HashMap, VecDeque, hash_map};
use std::rc::Rc;

use acl2_runtime::internals::{Body, Builtin, Function, SpecialForm, Version, term};
use acl2_runtime::{Symbol, Value, sym};

use super::analysis::{ilks_of, infer_risks};
use super::translate_function;
use crate::model::terms::return_last;
use crate::model::{Attributes, Call, DefinedFunction, Translation, World, is_public};
use crate::source::{Fault, MAX_FAULTS, Trail};

/// How many calls at each end of a long chain are shown.
const CHAIN_ENDS: usize = 6;

#[derive(Default)]
pub(crate) struct CallClosure {
    /// Nearest to the roots first.
    pub functions: Vec<(Symbol, Rc<Translation>)>,
    pub faults: Vec<Fault>,
}

/// A breadth-first search, which finds the shortest chain of calls to each function.
#[derive(Default)]
pub(crate) struct CallSearch {
    callers: HashMap<Symbol, Option<Symbol>>,
    pub waiting: VecDeque<(Symbol, Trail)>,
}

impl CallSearch {
    pub fn reach<'a>(&mut self, caller: Option<Symbol>, calls: impl IntoIterator<Item = &'a Call>) {
        for Call { callee, trail, .. } in calls {
            if let hash_map::Entry::Vacant(vacant) = self.callers.entry(*callee) {
                vacant.insert(caller);
                self.waiting.push_back((*callee, trail.clone()));
            }
        }
    }

    pub fn with_chain(&self, fault: Fault, function: Symbol) -> Fault {
        let chain = std::iter::successors(Some(function), |callee| self.callers[callee]);
        let mut names: Vec<_> =
            chain.filter(|&it| is_public(it)).map(|it| it.to_string()).collect();
        names.reverse();
        if names.len() > 2 * CHAIN_ENDS + 1 {
            let hidden = CHAIN_ENDS..names.len() - CHAIN_ENDS;
            names.splice(hidden.clone(), [format!("({} more)", hidden.len())]);
        }
        if names.len() > 1 {
            fault.note(format!("the chain of calls is {}", names.join(" -> ")))
        } else {
            fault
        }
    }
}

/// Translates and checks all that `roots` reach. It does not enter a function for which `is_done`.
pub(crate) fn close_calls(
    world: &mut World,
    roots: &[Call],
    is_done: impl Fn(&World, Symbol) -> bool,
) -> CallClosure {
    let mut closure = CallClosure::default();
    let mut search = CallSearch::default();
    search.reach(None, roots);
    while closure.faults.len() <= MAX_FAULTS
        && let Some((name, trail)) = search.waiting.pop_front()
    {
        if matches!(world.builtin(name), Some(Builtin::Apply | Builtin::Ev | Builtin::Badge)) {
            search.reach(Some(name), &implied(applicable_functions(world), &trail));
        }
        if is_done(world, name) || world.builtin(name).is_some() {
            continue;
        }
        match reach_function(world, name, &trail) {
            Ok(translation) => {
                closure.faults.extend(translation.faults.iter().cloned());
                search.reach(Some(name), &translation.calls);
                // A logical value is checked before it is made into a stobj.
                if let Some(defined) = world.definitions.function(name) {
                    let stobjs =
                        defined.inputs.iter().flatten().filter_map(|&it| world.stobjs.get(it));
                    let recognizers = stobjs.map(|stobj| stobj.layout.recognizer);
                    search.reach(Some(name), &implied(recognizers, &trail));
                }
                search.reach(Some(name), &implied(memoizing_calls(world, name), &trail));
                closure.functions.push((name, translation));
            }
            Err(fault) => {
                let notes = fault.notes;
                let bare = Fault { notes: Vec::new(), ..fault };
                let mut fault = search.with_chain(bare, name);
                fault.notes.extend(notes);
                closure.faults.push(fault);
            }
        }
    }
    world.definitions.infer_outputs(&closure.functions);
    infer_risks(world, &closure);
    for (name, translation) in &closure.functions {
        let defined = world.definitions.function(*name);
        let outputs = defined.and_then(|it| it.outputs.as_deref()).unwrap_or_default();
        closure.faults.extend(world.definitions.shape_faults(translation, outputs));
    }
    closure
}

/// The functions that `apply$` may be given, apart from the runtime's.
fn applicable_functions(world: &World) -> BTreeSet<Symbol> {
    let has_no_state = |defined: &DefinedFunction| !defined.formals.contains(&sym!("STATE"));
    // These call each other, so one that has been replaced would spoil the rest.
    let is_spoilt = |name| {
        world.definitions.replaces_optional_name
            && Version::is_optional(name)
            && world.definitions.prelude.contains(&name)
    };
    let names = world.definitions.meanings.keys().copied();
    let names = names
        .filter(|&it| is_public(it) && world.definitions.badge(it).is_some() && !is_spoilt(it));
    names.filter(|&name| world.definitions.function(name).is_some_and(has_no_state)).collect()
}

/// The functions that the options of `memoize` have a function call.
fn memoizing_calls(world: &World, name: Symbol) -> Vec<Symbol> {
    let Some(DefinedFunction { attributes, .. }) = world.definitions.function(name) else {
        return Vec::new();
    };
    let condition = attributes.memoized.as_ref().and_then(|it| it.as_ref().car().as_symbol());
    let callees = attributes.invoked.into_iter().chain(condition);
    callees.filter(|&callee| callee != sym!("QUOTE")).collect()
}

fn reach_function(
    world: &mut World,
    name: Symbol,
    trail: &Trail,
) -> Result<Rc<Translation>, Fault> {
    let trail = trail.to(&name.into());
    if world.definitions.function(name).is_none() {
        let fault =
            trail.fault(format!("{name} is not defined or built in")).suggest(name, world.names());
        if let Some(record) = name.name().strip_prefix(b"%%RECORD-") {
            return trail.fail(format!("there is no record {}", String::from_utf8_lossy(record)));
        }
        if let Some(absence) = world.absence(name) {
            return Err(fault.note(absence));
        }
        return Err(if fault.notes.is_empty() {
            world.advise_export(fault, "books that use more of ACL2 than is built in")
        } else {
            fault
        });
    }
    translate_function(world, name)
        .ok_or_else(|| trail.fault(format!("{name} is needed to expand its own definition")))
}

/// The functions of a closure that has no faults, ready to run.
pub(crate) fn finished_functions(world: &World, closure: &CallClosure) -> Vec<Function> {
    let finish = |(name, translation): &(Symbol, Rc<Translation>)| {
        let defined = world.definitions.function(*name)?;
        let Attributes { memoized, invoked, is_part, risk, .. } = defined.attributes.clone();
        let body = match (invoked, translation.function.term()) {
            (Some(other), Some(body)) => {
                let call = Value::cons(other, &defined.formals);
                Body::Term(term(return_last(SpecialForm::Compiled, call, body.clone().into())))
            }
            _ => translation.function.body.clone(),
        };
        Some(Function {
            class: defined.class,
            inputs: defined.inputs.clone(),
            badge: ilks_of(world, *name),
            memoized,
            is_part,
            risk,
            body,
            outputs: defined.outputs.clone()?,
            ..translation.function.clone()
        })
    };
    closure.functions.iter().filter_map(finish).collect()
}

/// Calls that the runtime makes though no term has them.
pub(crate) fn implied(callees: impl IntoIterator<Item = Symbol>, trail: &Trail) -> Vec<Call> {
    callees
        .into_iter()
        .map(|callee| Call { callee, trail: trail.clone(), is_in_guard: false })
        .collect()
}
