//! The state of one call from Rust.

use crate::base::memory::Ceiling;
use crate::base::{Result, budget, panics};
use crate::builtins::{Honses, Memos};
use crate::data::Packages;
use crate::engine::Machine;
use crate::heap::Obj;
use crate::program::{FunctionId, Program};

/// What built-ins can see of the call that runs them.
pub struct Context<'a> {
    machine: &'a Machine,
    /// How many `:protect`ed functions of abstract stobjs have begun and not ended.
    pub(crate) unfinished_updates: usize,
    pub(crate) honses: Option<Box<Honses>>,
    pub(crate) memos: Option<Box<Memos>>,
}

impl<'a> Context<'a> {
    pub(crate) fn new(machine: &'a Machine) -> Self {
        Self { machine, unfinished_updates: 0, honses: None, memos: None }
    }

    /// Makes a call from Rust.
    #[inline]
    pub(crate) fn enter<T>(
        machine: &'a Machine,
        call: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let _memory = Ceiling::by_default();
        let check =
            |steps| if budget::is_counting() { budget::spend(steps).map(drop) } else { Ok(()) };
        let mut context = Self::new(machine);
        let outcome = check(1)
            .and_then(|()| crate::base::deep(|| call(&mut context)))
            .and_then(|result| check(0).map(|()| result));
        drop(context);
        crate::builtins::tidy_indexes(outcome.is_err());
        outcome.inspect_err(|_| panics::resume())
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

    /// Calls a function from a built-in. Several results come as a list.
    pub(crate) fn call(&mut self, id: FunctionId, arguments: &[Obj]) -> Result<Obj> {
        let (machine, instance) = (self.machine, self.machine.entry(id));
        machine.gather(id, |receive| machine.enter(self, instance, &mut arguments.iter(), receive))
    }
}
