//! The way into a program: it begins and ends each call from Rust, and keeps the code made so far.
//!
//! Any number of threads may call at once. Making code takes a lock, and code that has been made
//! never moves, and goes away only through `&mut self`, so running it takes none.

use std::ops::Deref;
use std::sync::atomic::AtomicUsize;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use crate::base::memory::{Ceiling, Exemption};
use crate::base::{Error, ErrorKind, Result, Symbol, budget, deep, panics};
use crate::builtins::{Context, Engine, Owner, logical, recovery, tidy_indexes, violations};
use crate::data::{Packages, Version};
use crate::engine::native::NativeCode;
use crate::heap::{ListBuilder, Mark, Obj, Ref, Value};
use crate::ir::Instance;
use crate::program::check::arity_mismatch;
use crate::program::{Function, FunctionId, Layout, Program};
use crate::state::State;

use super::evaluator::gate::CodeMaker;
use super::evaluator::probe::NoProbe;
use super::evaluator::tiers::{Callable, Tiers};
use super::evaluator::{Entry, run};
use super::{Results, make_live};

/// A program, and the code for as much of it as has been called.
pub struct Machine {
    id: Owner,
    program: Program,
    /// The entry points of each function. They are set once, so later calls take no lock.
    callables: Vec<Callables>,
    tiers: Mutex<Tiers>,
    native: Option<NativeCode>,
    /// Whether it lasts as long as the process, so that its constants are immortal.
    is_static: bool,
    first_native_mark: Mark,
    constants: &'static [Value],
    /// What runs its code in the place of the plain loop. Only a profiler sets this, so other
    /// binaries have no second copy of the loop.
    pub(super) runner: Option<Runner>,
}

type Runner = fn(
    &Entry,
    &dyn CodeMaker,
    &mut Context,
    &mut dyn Iterator<Item = &Obj>,
    &mut dyn FnMut(Obj),
) -> Result<()>;

/// The entry points of one function that have been needed so far.
#[derive(Default)]
struct Callables {
    /// The instance that a call from Rust starts with.
    outside: OnceLock<Instance>,
    /// How many new conses the last call from Rust gave, if they were many.
    last_result_size: AtomicUsize,
    instances: OnceLock<Box<[WaysIn; Instance::PER_FUNCTION]>>,
}

/// How Rust calls one routine.
#[derive(Default)]
struct WaysIn {
    gate: OnceLock<Callable>,
    optimized: OnceLock<Callable>,
}

impl Machine {
    /// A machine for a well-formed program.
    pub fn new(program: Program) -> Self {
        let callables = program.definitions().iter().map(|_| Callables::default()).collect();
        Self {
            id: Owner::default(),
            program,
            callables,
            tiers: Mutex::default(),
            native: None,
            is_static: false,
            first_native_mark: Mark::reserve(0),
            constants: &[],
            runner: None,
        }
    }

    pub(crate) fn new_static(mut program: Program, native: Option<NativeCode>) -> Self {
        let constants = std::mem::take(&mut program.constants).leak();
        if let Some(native) = native {
            for (place, value) in (native.constants)().iter().zip(&*constants) {
                place.set(value);
            }
        }
        let tiers = Mutex::new(Tiers::new_static());
        let first_native_mark = Mark::reserve(native.map_or(0, |native| native.mark_count));
        Self { tiers, native, is_static: true, first_native_mark, constants, ..Self::new(program) }
    }

    pub(super) fn is_static(&self) -> bool {
        self.is_static
    }

    #[inline]
    pub(super) fn last_result_size(&self, id: FunctionId) -> &AtomicUsize {
        &self.callables[id.0].last_result_size
    }

    pub(crate) fn first_native_mark(&self) -> Mark {
        self.first_native_mark
    }

    pub(crate) fn constants(&self) -> &'static [Value] {
        self.constants
    }

    /// The program so far.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The packages, to add to.
    pub fn packages_mut(&mut self) -> &mut Packages {
        &mut self.program.packages
    }

    /// Says which ACL2 the program is for.
    pub fn set_version(&mut self, version: Version) {
        self.program.set_version(version);
        self.forget_code();
    }

    /// For when a name changes its meaning. Otherwise a function would change with its tier.
    fn forget_code(&mut self) {
        self.callables.fill_with(Callables::default);
        self.tiers = Mutex::default();
    }

    /// Adds an entry to [`Program::headings`].
    pub fn add_heading(&mut self, entry: Value) {
        self.program.headings = Value::cons(entry, &self.program.headings);
    }

    /// Adds an entry to [`Program::abbreviations`].
    pub fn add_abbreviation(&mut self, entry: Value) {
        self.program.abbreviations = Value::cons(entry, &self.program.abbreviations);
    }

    /// Adds a stobj.
    pub fn define_stobj(&mut self, layout: Layout) {
        self.program.define_stobj(layout);
    }

    /// Adds a function. Its callees may be added later, but before its first call.
    pub fn define(&mut self, function: Function) -> FunctionId {
        if self.program.callee(function.name).is_some() {
            self.forget_code();
        }
        self.callables.push(Callables::default());
        self.program.define(function)
    }

    /// Adds a function that no call can name.
    pub fn add_anonymous(&mut self, function: Function) -> FunctionId {
        self.callables.push(Callables::default());
        self.program.add_anonymous(function)
    }

    /// Keeps memory out of the budgets for as long as this machine lives.
    pub(super) fn keep(&self, exemption: Exemption) {
        self.tiers().exemption.absorb(exemption);
    }

    /// Has Rust and `apply$` call the function `caller` whenever they mean `id`.
    pub(super) fn enter_through(&mut self, id: FunctionId, caller: FunctionId) {
        self.callables[id.0].outside = self.entry(caller).into();
    }

    /// Like [`call`](Self::call), with logical values in the place of stobjs.
    pub fn call_logically(&self, id: FunctionId, arguments: &[Value]) -> Result<Value> {
        let Function { inputs, outputs, .. } = &self.program[id];
        let mut arguments = arguments.to_vec();
        for (argument, stobj) in arguments.iter_mut().zip(inputs) {
            if let Some(stobj) = stobj {
                *argument = make_live(self, *stobj, argument)?;
            }
        }
        let result = self.call(id, &arguments)?;
        Ok(logical::of_results(result, outputs.len()))
    }

    /// The value of a call, as a list if there are several.
    pub fn call(&self, id: FunctionId, arguments: &[Value]) -> Result<Value> {
        self.call_with(id, arguments, None)
    }

    /// The same, with the state that the function is to use.
    pub fn call_with(
        &self,
        id: FunctionId,
        arguments: &[Value],
        state: Option<&mut State>,
    ) -> Result<Value> {
        let arguments: Vec<_> = arguments.iter().map(|argument| argument.obj().lend()).collect();
        let [result] = self.call_from_rust(id, &arguments, state, Results::Gathered)?;
        Ok(result)
    }

    /// The result that `run` gives for the function, or a list of them if there are several.
    pub(crate) fn gather(
        &self,
        id: FunctionId,
        run: impl FnOnce(&mut dyn FnMut(Obj)) -> Result<()>,
    ) -> Result<Obj> {
        let mut results = ListBuilder::default();
        run(&mut |result| results.push(result))?;
        let results = results.finish(Obj::NIL);
        if self.program[id].outputs.len() == 1 {
            let (only, _) = results.split();
            return Ok(only);
        }
        Ok(results)
    }

    /// Calls a function, and gives each of its results to `receive`.
    pub(crate) fn run(
        &self,
        id: FunctionId,
        arguments: &[Ref],
        state: Option<&mut State>,
        receive: &mut dyn FnMut(Obj),
    ) -> Result<()> {
        let function = &self.program[id];
        if arguments.len() != function.formals.len() {
            return Err(Error::new(
                ErrorKind::Arity,
                arity_mismatch(function.name, function.formals.len(), arguments.len()),
            ));
        }
        for argument in arguments {
            recovery::check_finished(argument)?;
        }
        self.begin_call(state, |context| {
            let outcome = self.start(context, id, arguments, receive);
            if outcome.is_err() {
                recovery::recover_stobjs(context, function, arguments);
            }
            outcome
        })
    }

    /// Sets up what a call from Rust needs, runs `call`, and cleans up after it.
    #[inline]
    pub(crate) fn begin_call<T>(
        &self,
        mut state: Option<&mut State>,
        call: impl FnOnce(&mut Context) -> Result<T>,
    ) -> Result<T> {
        let _memory = Ceiling::by_default();
        let spend =
            |steps| if budget::is_counting() { budget::spend(steps).map(drop) } else { Ok(()) };
        let mut context = Context::new(&self.program, Some(self), state.as_deref_mut());
        // Spending no steps still fails if the call has exceeded a budget.
        let outcome = spend(1)
            .and_then(|()| deep(|| call(&mut context)))
            .and_then(|result| spend(0).map(|()| result));
        let flushed = context.finish(outcome.is_err());
        drop(context);
        let mut outcome = match (outcome, flushed) {
            // A program that exits as planned has still failed if its output is lost.
            (Err(error), _) if error.kind() != ErrorKind::Exit => Err(error),
            (outcome, flushed) => flushed.and(outcome),
        };
        if let Err(error) = &mut outcome {
            self.explain(error, state);
        }
        tidy_indexes(outcome.is_err());
        if outcome.is_err() {
            panics::resume();
        }
        outcome
    }

    #[cold]
    fn explain(&self, error: &mut Error, state: Option<&mut State>) {
        if error.kind() == ErrorKind::GuardViolation {
            let mut context = Context::new(&self.program, Some(self), state);
            violations::explain(&mut context, error);
            // The call has failed already, so a failure to print would add nothing.
            _ = context.finish(true);
        }
    }

    /// Hands a call to whichever engine has code for it.
    #[inline]
    fn start(
        &self,
        context: &mut Context,
        id: FunctionId,
        arguments: &[Ref],
        receive: &mut dyn FnMut(Obj),
    ) -> Result<()> {
        if let Some(native) = self.native
            && native.run(self, context, id, arguments, receive)?
        {
            return Ok(());
        }
        self.enter(context, self.entry(id), &mut arguments.iter().map(Ref::deref), receive)
    }

    /// What a call of a function from outside runs.
    pub(crate) fn entry(&self, id: FunctionId) -> Instance {
        *self.callables[id.0]
            .outside
            .get_or_init(|| Instance::entry(&self.program, id, self.program.guard_checking))
    }

    /// Has the evaluator run a routine, within a call that has begun. The arity must be right.
    pub(crate) fn enter(
        &self,
        context: &mut Context,
        instance: Instance,
        arguments: &mut dyn Iterator<Item = &Obj>,
        receive: &mut dyn FnMut(Obj),
    ) -> Result<()> {
        let ways = self.ways_into(instance);
        let callable = match ways.optimized.get().or(ways.gate.get()) {
            Some(callable) => callable,
            None => {
                let callable = self.tiers().gate(&self.program, instance)?;
                ways.gate.get_or_init(|| callable)
            }
        };
        if callable.returned_parameters.is_empty() {
            return self.execute(&callable.entry, context, arguments, receive);
        }
        let arguments: Vec<_> = arguments.collect();
        let mut returned = callable.returned_parameters.iter();
        let mut restore = |result| match returned.next() {
            Some(&Some(position)) => receive(arguments[position].clone()),
            _ => receive(result),
        };
        self.execute(&callable.entry, context, &mut arguments.iter().copied(), &mut restore)
    }

    #[inline(always)]
    fn execute(
        &self,
        entry: &Entry,
        context: &mut Context,
        arguments: &mut dyn Iterator<Item = &Obj>,
        receive: &mut dyn FnMut(Obj),
    ) -> Result<()> {
        match self.runner {
            None => run::call(entry, self, context, arguments, receive, &mut NoProbe),
            Some(runner) => runner(entry, self, context, arguments, receive),
        }
    }

    fn ways_into(&self, instance: Instance) -> &WaysIn {
        let instances = self.callables[instance.function.0].instances.get_or_init(Box::default);
        &instances[instance.number() % Instance::PER_FUNCTION]
    }

    fn tiers(&self) -> MutexGuard<'_, Tiers> {
        self.tiers.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl CodeMaker for Machine {
    fn lower(&self, instance: Instance) -> Result<()> {
        self.tiers().off_budget(|tiers| tiers.lower(&self.program, instance))
    }

    fn optimize(&self, instance: Instance) -> Result<()> {
        let callable = self.tiers().off_budget(|tiers| tiers.optimize(&self.program, instance))?;
        if let Some(callable) = callable
            && instance == instance.original()
        {
            self.ways_into(instance).optimized.get_or_init(|| callable);
        }
        Ok(())
    }
}

impl Engine for Machine {
    fn id(&self) -> &Owner {
        &self.id
    }

    fn call_within(&self, context: &mut Context, id: FunctionId, arguments: &[Obj]) -> Result<Obj> {
        self.gather(id, |receive| {
            self.enter(context, self.entry(id), &mut arguments.iter(), receive)
        })
    }

    fn make_live(&self, name: Symbol, value: &Value) -> Result<Value> {
        make_live(self, name, value)
    }
}
