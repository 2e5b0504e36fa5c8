//! The state of one call from Rust.

use crate::internals::Program;
use crate::repr::meter::{self, Budget};
use crate::{Error, ErrorKind, Packages, Result};

/// What a call may use.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// Calls and loop iterations.
    pub steps: u64,
    /// Bytes of values and of stack.
    pub memory: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { steps: u64::MAX, memory: 2 << 30 }
    }
}

/// How many steps are taken between looks at the budgets.
const STEPS_PER_POLL: u64 = 1 << 12;

/// What built-ins can see of the call that runs them.
pub struct Context<'a> {
    program: &'a Program,
    limits: Limits,
    steps_granted: u64,
    _memory: Budget,
}

impl<'a> Context<'a> {
    pub(crate) fn new(program: &'a Program, limits: Limits) -> Self {
        Self { program, limits, steps_granted: 0, _memory: Budget::start(limits.memory) }
    }

    pub(crate) fn packages(&self) -> &'a Packages {
        &self.program.packages
    }

    /// Checks the budgets, and grants at least one more step before the next check.
    pub(crate) fn poll(&mut self) -> Result<u64> {
        meter::reserve(0)?;
        let steps = STEPS_PER_POLL.min(self.limits.steps - self.steps_granted);
        if steps == 0 {
            let message =
                format!("the call needs more than its budget of {} steps", self.limits.steps);
            return Err(Error::new(ErrorKind::StepLimit, message));
        }
        self.steps_granted += steps;
        Ok(steps)
    }
}
