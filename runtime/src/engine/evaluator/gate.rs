//! A *gate* stands for a routine that may have no code yet.
//!
//! At the routine's first call, the gate has it lowered alone. That code knows nothing of its
//! callees, and calls their gates. Once the routine has been called often, the gate has it
//! optimised together with all that it may call, and leads there from then on.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering};

use super::linker::Destination;
use crate::base::{Error, ErrorKind, Result};
use crate::ir::Instance;

/// Makes the code that gates lead to.
pub(crate) trait CodeMaker {
    /// Gives the routine's gate a destination.
    fn lower(&self, instance: Instance) -> Result<()>;
    /// Gives it its optimised destination, if that can be made.
    fn optimize(&self, instance: Instance) -> Result<()>;
}

/// Which of a routine's two codes is meant.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Tier {
    Alone,
    Optimized,
}

pub(crate) struct Gate {
    instance: Instance,
    alone: OnceLock<Destination>,
    optimized: OnceLock<Destination>,
    /// How many calls until it is optimised. Threads may race to count, which only delays that.
    calls_left: AtomicU32,
}

impl Gate {
    /// A gate that has its routine optimised at the call with this number.
    pub(super) fn new(instance: Instance, hot_call: u32) -> Self {
        Self {
            instance,
            alone: OnceLock::new(),
            optimized: OnceLock::new(),
            calls_left: AtomicU32::new(hot_call),
        }
    }

    pub(super) fn place(&self, tier: Tier) -> &OnceLock<Destination> {
        match tier {
            Tier::Alone => &self.alone,
            Tier::Optimized => &self.optimized,
        }
    }

    pub(super) fn destination(&self) -> Option<Destination> {
        self.optimized.get().or(self.alone.get()).copied()
    }

    /// Counts a call, and gives the code that is to run it.
    #[inline(never)]
    pub(super) fn pass(&self, maker: &dyn CodeMaker) -> Result<Destination> {
        let left = self.calls_left.load(Ordering::Relaxed);
        if left > 0 {
            self.calls_left.store(left - 1, Ordering::Relaxed);
        }
        if left == 1 {
            maker.optimize(self.instance)?;
        }
        if let Some(destination) = self.destination() {
            return Ok(destination);
        }
        maker.lower(self.instance)?;
        let message = "a fault in the acl2 crate: a routine has no code; please report this bug";
        self.destination().ok_or_else(|| Error::new(ErrorKind::IllFormed, message))
    }
}
