//! The evaluator: register code, made from the [`ir`](crate::ir) at a function's first call.

mod code;
mod emit;
mod registers;
mod run;
mod stack;

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

use hashbrown::HashMap;

use crate::check::arity_mismatch;
use crate::context::{Context, Limits};
use crate::internals::{Function, FunctionId, Layout, Program};
use crate::ir::{Instance, Lowered};
use crate::stobj::logical;
use crate::{Error, ErrorKind, Obj, Packages, Result, Value, native};

pub(crate) use code::MAX_ARITY;
use code::{Code, Target};
pub(crate) use stack::Arguments;

/// A program, and the code for as much of it as has been called.
pub struct Machine {
    program: Program,
    /// Whether it lasts as long as the process, so that its constants may too.
    is_static: bool,
    /// For each function. Once set, a call takes no lock.
    entries: Vec<OnceLock<Entry>>,
    linked: Mutex<Linked>,
    native: Option<native::Code>,
    native_constants: &'static [Value],
}

struct Entry {
    target: Target,
    owned_parameters: Box<[bool]>,
}

#[derive(Default)]
struct Linked {
    lowered: Lowered,
    targets: HashMap<Instance, Target>,
    /// By the address of the first instruction. Code is never removed.
    codes: BTreeMap<usize, Code>,
}

impl Machine {
    /// A machine for a well-formed program.
    pub fn new(program: Program) -> Self {
        let entries = program.definitions().iter().map(|_| OnceLock::new()).collect();
        Self {
            program,
            is_static: false,
            entries,
            linked: Mutex::default(),
            native: None,
            native_constants: &[],
        }
    }

    pub(crate) fn new_static(mut program: Program, native: Option<native::Code>) -> Self {
        let native_constants = std::mem::take(&mut program.native_constants).leak();
        Self { is_static: true, native, native_constants, ..Self::new(program) }
    }

    pub(crate) fn native_constants(&self) -> &'static [Value] {
        self.native_constants
    }

    /// The program so far.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The packages, to add to.
    pub fn packages_mut(&mut self) -> &mut Packages {
        &mut self.program.packages
    }

    /// Adds a stobj.
    pub fn define_stobj(&mut self, layout: Layout) {
        self.program.define_stobj(layout);
    }

    /// Adds a function. All that it calls must be there before it is called.
    pub fn define(&mut self, function: Function) -> FunctionId {
        self.entries.push(OnceLock::new());
        self.program.define(function)
    }

    /// Adds a function that no call can name.
    pub fn add_anonymous(&mut self, function: Function) -> FunctionId {
        self.entries.push(OnceLock::new());
        self.program.add_anonymous(function)
    }

    /// Like [`call`](Self::call), with logical values in the place of stobjs.
    pub fn call_logically(
        &self,
        id: FunctionId,
        arguments: &[Value],
        limits: Limits,
    ) -> Result<Value> {
        let Function { inputs, outputs, .. } = &self.program[id];
        let mut arguments = arguments.to_vec();
        for (argument, stobj) in arguments.iter_mut().zip(inputs) {
            if let Some(stobj) = stobj {
                *argument = logical::make_live(self, *stobj, argument)?;
            }
        }
        let result = self.call(id, &arguments, limits)?;
        Ok(logical::of_results(&result, outputs.len()))
    }

    /// The value of a call, as a list if there are several.
    pub fn call(&self, id: FunctionId, arguments: &[Value], limits: Limits) -> Result<Value> {
        let mut results = Vec::new();
        self.run(id, arguments, limits, &mut |result| results.push(result))?;
        Ok(if results.len() == 1 { results.swap_remove(0) } else { results.into_iter().collect() }
            .share())
    }

    /// Calls a function, and gives each of its results to `receive`.
    pub(crate) fn run(
        &self,
        id: FunctionId,
        arguments: &[Value],
        limits: Limits,
        receive: &mut dyn FnMut(Obj),
    ) -> Result<()> {
        let function = &self.program[id];
        if arguments.len() != function.formals.len() {
            return Err(Error::new(
                ErrorKind::Arity,
                arity_mismatch(function.name, function.formals.len(), arguments.len()),
            ));
        }
        let context = &mut Context::new(self, limits);
        let outcome = match self
            .native
            .map_or(Ok(false), |native| native.run(self, context, id, arguments, receive))
        {
            Ok(false) => self.enter(context, id, &mut arguments.iter().map(Value::obj), receive),
            outcome => outcome.map(drop),
        };
        crate::builtins::tidy_indexes();
        outcome
    }

    /// Like [`run`](Self::run), within a call that has begun. The arity must be right.
    pub(crate) fn enter(
        &self,
        context: &mut Context,
        id: FunctionId,
        arguments: &mut dyn Iterator<Item = &Obj>,
        receive: &mut dyn FnMut(Obj),
    ) -> Result<()> {
        run::call(self, self.entry(id)?, context, arguments, receive)
    }

    fn entry(&self, id: FunctionId) -> Result<&Entry> {
        if let Some(entry) = self.entries[id.0].get() {
            return Ok(entry);
        }
        let instance = Instance::entry(&self.program, id, self.program.guard_checking);
        let entry = self.link(instance)?;
        Ok(self.entries[id.0].get_or_init(|| entry))
    }

    /// Like [`enter`](Self::enter), for native code that hands a routine over.
    pub(crate) fn enter_instance(
        &self,
        context: &mut Context,
        instance: Instance,
        arguments: &mut dyn Iterator<Item = &Obj>,
        receive: &mut dyn FnMut(Obj),
    ) -> Result<()> {
        run::call(self, &self.link(instance)?, context, arguments, receive)
    }

    fn link(&self, instance: Instance) -> Result<Entry> {
        let mut linked = self.linked();
        if !linked.targets.contains_key(&instance) {
            linked.link(&self.program, instance, self.is_static)?;
        }
        Ok(Entry {
            target: linked.targets[&instance],
            owned_parameters: linked.lowered.signature(instance).into(),
        })
    }

    fn linked(&self) -> MutexGuard<'_, Linked> {
        self.linked.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Linked {
    /// Makes code for `root` and all that it calls, so that no call needs a check or a look-up.
    fn link(&mut self, program: &Program, root: Instance, is_static: bool) -> Result<()> {
        let routines = self.lowered.extend(program, root);
        let codes = routines
            .iter()
            .map(emit::emit)
            .collect::<Result<Vec<_>>>()
            .inspect_err(|_| self.lowered.forget(&routines))?;
        for (routine, code) in routines.iter().zip(&codes) {
            self.targets.insert(routine.instance, code.target());
        }
        for code in codes {
            code.link(&self.targets);
            if is_static {
                code.constants.iter().for_each(Value::make_immortal);
            }
            self.codes.insert(code.address(), code);
        }
        Ok(())
    }

    /// The code that has an instruction at `address`.
    fn code_at(&self, address: usize) -> Option<&Code> {
        self.codes.range(..=address).next_back().map(|(_, code)| code)
    }
}
