//! Runs a call in a copy of its program that prints the calls of some functions.
//!
//! The copy is lowered afresh for the evaluator, so the program's own code has nothing to test.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use hashbrown::HashSet;

use super::Machine;
use crate::base::{Symbol, deep, memory};
use crate::builtins::{Engine, OwnerId};
use crate::data::Form;
use crate::data::syntax::read_one;
use crate::program::{Body, Function, FunctionId, Node, Program, Term, TraceDestination, Watch};

/// How many threads are tracing. A call from Rust looks only at this.
static TRACING_THREADS: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    /// The traces that this thread is inside, the innermost last.
    static TRACES: RefCell<Vec<ActiveTrace>> = const { RefCell::new(Vec::new()) };
}

struct ActiveTrace {
    /// Its own names, and then those of the traces around it.
    names: Vec<String>,
    /// The names that no program so far has had a function for.
    missing: Vec<String>,
    /// For each machine that has been called, its traced copy, unless it has none of the names.
    copies: Vec<(OwnerId, Option<Rc<Machine>>)>,
}

/// Ends a trace, even after a panic.
struct EndTrace;

impl Drop for EndTrace {
    fn drop(&mut self) {
        TRACING_THREADS.fetch_sub(1, Relaxed);
        let ended = TRACES.try_with(|traces| traces.borrow_mut().pop());
        drop(ended);
    }
}

/// Runs `job` with these functions traced on this thread. Also gives the names that none of the
/// programs that it called has.
pub(crate) fn with_trace<T>(own_names: &[String], job: impl FnOnce() -> T) -> (T, Vec<String>) {
    TRACES.with_borrow_mut(|traces| {
        let mut names = own_names.to_vec();
        if let Some(outer) = traces.last() {
            names.extend_from_slice(&outer.names);
        }
        traces.push(ActiveTrace { names, missing: own_names.to_vec(), copies: Vec::new() });
    });
    TRACING_THREADS.fetch_add(1, Relaxed);
    let _end = EndTrace;
    let result = job();
    let missing = TRACES.with_borrow(|traces| traces.last().map(|trace| trace.missing.clone()));
    (result, missing.unwrap_or_default())
}

#[inline]
pub(super) fn is_any_thread_tracing() -> bool {
    TRACING_THREADS.load(Relaxed) != 0
}

/// The machine that is to run this thread's calls of `machine`, if that is another.
#[cold]
pub(super) fn traced_copy(machine: &Machine) -> Option<Rc<Machine>> {
    if machine.program().watch.is_trace() {
        return None;
    }
    let find = |traces: &RefCell<Vec<ActiveTrace>>| {
        let mut traces = traces.borrow_mut();
        let innermost = traces.last()?;
        if let Some((_, copy)) = innermost.copies.iter().find(|(id, _)| machine.id().is(id)) {
            return copy.clone();
        }
        let mut functions = Vec::new();
        for name in innermost.names.clone() {
            let Some(function) = function_named(machine.program(), &name) else { continue };
            functions.push(function);
            for trace in traces.iter_mut() {
                trace.missing.retain(|missing| *missing != name);
            }
        }
        let mut copy = None;
        if !functions.is_empty() {
            let destination = TraceDestination::StandardError;
            copy = Some(Rc::new(machine.tracing(&functions, destination)));
        }
        traces.last_mut()?.copies.push((machine.id().downgrade(), copy.clone()));
        copy
    };
    TRACES.try_with(find).ok()?
}

/// The function that a name stands for, which has another name if it is inlined.
fn function_named(program: &Program, text: &str) -> Option<Symbol> {
    let name = read_one(text, &program.packages).ok()?.as_symbol()?;
    for suffix in ["", "$INLINE", "$NOTINLINE"] {
        let spelling = [name.name(), suffix.as_bytes()].concat();
        let function = program.packages.intern(name.package(), &spelling);
        if program.find(function).is_some() {
            return Some(function);
        }
    }
    None
}

/// An export has a macro that is an alias as a function that calls the real one. Other functions
/// call only the real one, so that is the one to trace.
fn behind_alias(program: &Program, id: FunctionId) -> FunctionId {
    let alias = &program[id];
    let Some(Node::Call(name, arguments)) = alias.term().map(|body| Node::of(body.as_ref())) else {
        return id;
    };
    let suffix = name.name().strip_prefix(alias.name.name());
    let is_alias = matches!(suffix, Some(b"$INLINE" | b"$NOTINLINE" | b"-FN" | b"-FN$INLINE"))
        && arguments.as_symbols().as_ref() == Some(&alias.formals);
    program.find(name).filter(|_| is_alias).unwrap_or(id)
}

impl Machine {
    /// A machine for the same program, in which the functions have the same numbers, that prints
    /// each call of those named.
    pub fn tracing(&self, names: &[Symbol], destination: TraceDestination) -> Self {
        let (machine, exemption) = memory::exempt(|| {
            let mut program = deep(|| self.program().clone());
            let defined = names.iter().filter_map(|&name| program.find(name));
            let functions: HashSet<_> = defined.map(|id| behind_alias(&program, id)).collect();
            program.watch = Watch::Trace { functions: functions.clone(), destination };
            let mut machine = Self::new(program);
            for id in functions {
                // The first line of a call is printed by its caller, so Rust needs one.
                let caller = machine.add_anonymous(caller_of(&machine.program()[id]));
                machine.enter_through(id, caller);
            }
            machine
        });
        machine.keep(exemption);
        machine
    }
}

/// A function that only calls `callee`, as a form at ACL2's prompt would.
fn caller_of(callee: &Function) -> Function {
    let call = Term::call(callee.name, callee.formals.iter().copied().map(Term::variable));
    Function {
        inputs: callee.inputs.clone(),
        outputs: callee.outputs.clone(),
        ..Function::new(callee.name, callee.formals.clone(), Body::Term(call))
    }
}
