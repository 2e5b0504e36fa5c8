//! The state of one call from Rust.

use std::any::Any;
use std::panic;

use crate::builtins::{Honses, Memos};
use crate::internals::{FunctionId, Machine, Program};
use crate::ir::{Instance, Stage};
use crate::{Obj, Packages, Result, budget};

/// What built-ins can see of the call that runs them.
pub struct Context<'a> {
    machine: &'a Machine,
    /// How often a stobj has changed, which is part of the key of a memoized call that reads one.
    pub(crate) updates: usize,
    pub(crate) honses: Option<Box<Honses>>,
    pub(crate) memos: Option<Box<Memos>>,
    /// A callback's panic. It goes out as an error, so that all is freed, and is then resumed.
    pub(crate) panic: Option<Box<dyn Any + Send>>,
}

impl<'a> Context<'a> {
    pub(crate) fn new(machine: &'a Machine) -> Self {
        Self { machine, updates: 0, honses: None, memos: None, panic: None }
    }

    /// Makes a call from Rust.
    #[inline]
    pub(crate) fn enter<T>(
        machine: &'a Machine,
        call: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let _memory = budget::default_ceiling();
        let check =
            |steps| if budget::is_counting() { budget::spend(steps).map(drop) } else { Ok(()) };
        let mut context = Self::new(machine);
        let outcome = check(1)
            .and_then(|()| crate::deep(|| call(&mut context)))
            .and_then(|result| check(0).map(|()| result));
        let panic = context.panic.take();
        drop(context);
        crate::builtins::tidy_indexes(outcome.is_err());
        panic.map_or(outcome, |payload| panic::resume_unwind(payload))
    }

    pub(crate) fn machine(&self) -> &'a Machine {
        self.machine
    }

    pub(crate) fn program(&self) -> &'a Program {
        self.machine.program()
    }

    pub(crate) fn packages(&self) -> &'a Packages {
        &self.program().packages
    }

    /// Calls a function from a built-in. Several results come as a list. For a caller that
    /// `is_verified`, no guard is checked.
    pub(crate) fn call(
        &mut self,
        id: FunctionId,
        is_verified: bool,
        arguments: &[Obj],
    ) -> Result<Obj> {
        let machine = self.machine;
        let entry = machine.entry(id);
        let instance = if is_verified { Instance { stage: Stage::Exec, ..entry } } else { entry };
        machine.gather(id, |receive| machine.enter(self, instance, &mut arguments.iter(), receive))
    }
}
