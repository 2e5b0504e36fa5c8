//! The functions that some roots reach, translated and checked.

use std::collections::{BTreeSet, HashMap, VecDeque};
use std::rc::Rc;

use acl2_runtime::internals::{Body, Builtin, Form, Function, Version, term};
use acl2_runtime::{Symbol, Value, sym};

use crate::model::terms::return_last;
use crate::model::{Attributes, Call, FunctionEntry, Translation, World, is_public};
use crate::source::{Fault, MAX_FAULTS, Trail};

/// How many calls at each end of a long chain are shown.
const CHAIN_ENDS: usize = 6;

#[derive(Default)]
pub(crate) struct Closure {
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
            self.callers.entry(*callee).or_insert_with(|| {
                self.waiting.push_back((*callee, trail.clone()));
                caller
            });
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

impl World {
    /// All that `roots` reach, apart from what is behind a function for which `is_done`.
    pub fn close(&mut self, roots: &[Call], is_done: impl Fn(&Self, Symbol) -> bool) -> Closure {
        let (mut closure, mut search) = (Closure::default(), CallSearch::default());
        search.reach(None, roots);
        while closure.faults.len() <= MAX_FAULTS
            && let Some((name, trail)) = search.waiting.pop_front()
        {
            if matches!(self.builtin(name), Some(Builtin::Apply | Builtin::Ev | Builtin::Badge)) {
                search.reach(Some(name), &implied(self.applicable(), &trail));
            }
            if is_done(self, name) || self.builtin(name).is_some() {
                continue;
            }
            match self.reach_function(name, &trail) {
                Ok(translation) => {
                    closure.faults.extend(translation.faults.iter().cloned());
                    search.reach(Some(name), &translation.calls);
                    // A logical value is checked before it is made into a stobj.
                    let inputs = self
                        .function(name)
                        .into_iter()
                        .flat_map(|entry| entry.inputs.iter().flatten());
                    search.reach(
                        Some(name),
                        &implied(
                            inputs.filter_map(|&stobj| Some(self.stobj(stobj)?.layout.recognizer)),
                            &trail,
                        ),
                    );
                    search.reach(Some(name), &implied(self.memoizing_calls(name), &trail));
                    closure.functions.push((name, translation));
                }
                Err(fault) => {
                    let (notes, bare) = (fault.notes, Fault { notes: Vec::new(), ..fault });
                    let mut fault = search.with_chain(bare, name);
                    fault.notes.extend(notes);
                    closure.faults.push(fault);
                }
            }
        }
        self.infer_outputs(&closure.functions);
        self.infer_risks(&closure);
        for (name, translation) in &closure.functions {
            let outputs =
                self.function(*name).and_then(|entry| entry.outputs.as_deref()).unwrap_or_default();
            closure.faults.extend(self.shape_faults(translation, outputs));
        }
        closure
    }

    /// The functions that `apply$` may be given, apart from the runtime's.
    fn applicable(&self) -> BTreeSet<Symbol> {
        let has_no_state = |entry: &FunctionEntry| !entry.formals.contains(&sym!("STATE"));
        // These call each other, so one that has been replaced would spoil the rest.
        let is_spoilt = |name| {
            self.replaces_optional_name
                && Version::is_optional(name)
                && self.prelude.contains(&name)
        };
        let names = self.entries.keys().copied();
        let names = names.filter(|&it| is_public(it) && self.badge(it).is_some() && !is_spoilt(it));
        names.filter(|&name| self.function(name).is_some_and(has_no_state)).collect()
    }

    /// The functions that the options of `memoize` have a function call.
    fn memoizing_calls(&self, name: Symbol) -> Vec<Symbol> {
        let Some(FunctionEntry { attributes, .. }) = self.function(name) else { return Vec::new() };
        let condition = attributes.memoized.as_ref().and_then(|it| it.as_ref().car().as_symbol());
        let callees = attributes.invoked.into_iter().chain(condition);
        callees.filter(|&callee| callee != sym!("QUOTE")).collect()
    }

    fn reach_function(&mut self, name: Symbol, trail: &Trail) -> Result<Rc<Translation>, Fault> {
        let trail = trail.to(&name.into());
        let Some(entry) = self.function(name) else {
            let fault = trail
                .fault(format!("{name} is not defined or built in"))
                .suggest(name, self.names());
            if let Some(record) = name.name().strip_prefix(b"%%RECORD-") {
                return trail
                    .fail(format!("there is no record {}", String::from_utf8_lossy(record)));
            }
            if let Some(absence) = self.absence(name) {
                return Err(fault.note(absence));
            }
            return Err(if fault.notes.is_empty() {
                self.advise_export(fault, "books that use more of ACL2 than is built in")
            } else {
                fault
            });
        };
        if entry.formals.contains(&sym!("STATE")) {
            return trail.fail(format!("{name} takes STATE, which exists only inside ACL2"));
        }
        self.translate_function(name)
            .ok_or_else(|| trail.fault(format!("{name} is needed to expand its own definition")))
    }

    /// The functions of a closure that has no faults, ready to run.
    pub fn finished(&self, closure: &Closure) -> Vec<Function> {
        let finish = |(name, translation): &(Symbol, Rc<Translation>)| {
            let entry = self.function(*name)?;
            let Attributes { memoized, invoked, is_part, risk, .. } = entry.attributes.clone();
            let body = match (invoked, translation.function.term()) {
                (Some(other), Some(body)) => {
                    let call = Value::cons(other, &entry.formals);
                    Body::Term(term(return_last("%%COMPILED", call, body.clone().into())))
                }
                _ => translation.function.body.clone(),
            };
            Some(Function {
                class: entry.class,
                inputs: entry.inputs.clone(),
                badge: self.ilks(*name),
                memoized,
                is_part,
                risk,
                body,
                outputs: entry.outputs.clone()?,
                ..translation.function.clone()
            })
        };
        closure.functions.iter().filter_map(finish).collect()
    }
}

/// Calls that no term shows.
fn implied(callees: impl IntoIterator<Item = Symbol>, trail: &Trail) -> Vec<Call> {
    callees
        .into_iter()
        .map(|callee| Call { callee, trail: trail.clone(), is_in_guard: false })
        .collect()
}
