//! The state of one call from Rust.

use std::time::{Duration, Instant};

use crate::builtins::{Honses, Memos};
use crate::internals::{FunctionId, Machine, Program};
use crate::ir::{Instance, Stage};
use crate::repr::meter::{self, Budget};
use crate::{Error, ErrorKind, Obj, Packages, Result};

/// What a call may use.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// Calls and loop iterations.
    pub steps: u64,
    /// Bytes of values and of stack.
    pub memory: usize,
    /// Time, for when steps that each call a built-in on a long list would take too long.
    pub time: Option<Duration>,
}

impl Default for Limits {
    fn default() -> Self {
        Self { steps: u64::MAX, memory: 2 << 30, time: None }
    }
}

/// How many steps are taken between looks at the budgets.
const STEPS_PER_POLL: u64 = 1 << 12;

/// What built-ins can see of the call that runs them.
pub struct Context<'a> {
    machine: &'a Machine,
    limits: Limits,
    steps_granted: u64,
    start: Option<Instant>,
    /// How often a stobj has changed, which is part of the key of a memoized call that reads one.
    pub(crate) updates: usize,
    pub(crate) honses: Option<Box<Honses>>,
    pub(crate) memos: Option<Box<Memos>>,
    _memory: Budget,
}

impl<'a> Context<'a> {
    pub(crate) fn new(machine: &'a Machine, limits: Limits) -> Self {
        Self {
            machine,
            limits,
            steps_granted: 0,
            start: limits.time.map(|_| Instant::now()),
            updates: 0,
            honses: None,
            memos: None,
            _memory: Budget::start(limits.memory),
        }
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
        let mut results = Vec::new();
        let (arguments, receive) = (&mut arguments.iter(), &mut |result| results.push(result));
        if is_verified {
            let instance =
                Instance { function: id, stage: Stage::Exec, mode: self.program().guard_checking };
            self.machine.enter_instance(self, instance, arguments, receive)?;
        } else {
            self.machine.enter(self, id, arguments, receive)?;
        }
        Ok(if results.len() == 1 { results.swap_remove(0) } else { results.into_iter().collect() })
    }

    /// Checks the budgets, and grants at least one more step before the next check.
    pub(crate) fn poll(&mut self) -> Result<u64> {
        self.grant(STEPS_PER_POLL)
    }

    /// Takes back steps that were granted but not used.
    pub(crate) fn refund(&mut self, steps: u64) {
        self.steps_granted -= steps;
    }

    /// Counts one step of a built-in.
    pub(crate) fn step(&mut self) -> Result<()> {
        self.grant(1).map(drop)
    }

    fn grant(&mut self, wanted: u64) -> Result<u64> {
        meter::reserve(0)?;
        if let (Some(start), Some(time)) = (self.start, self.limits.time)
            && start.elapsed() > time
        {
            return Err(Error::new(
                ErrorKind::StepLimit,
                format!("the call needs more than its budget of {time:?}"),
            ));
        }
        let steps = wanted.min(self.limits.steps - self.steps_granted);
        if steps == 0 {
            let message =
                format!("the call needs more than its budget of {} steps", self.limits.steps);
            return Err(Error::new(ErrorKind::StepLimit, message));
        }
        self.steps_granted += steps;
        Ok(steps)
    }
}
