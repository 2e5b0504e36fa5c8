//! The limits that a user sets on calls. [`base::budget`](crate::base::budget) enforces them.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use crate::base::budget::OpenAccount;
use crate::base::memory::Ceiling;

/// Limits for calls of ACL2 code, whether through generated functions or an
/// [`Environment`](crate::api::Environment).
///
/// ```
/// # use acl2_runtime as acl2;
/// use acl2::{Budget, Environment, ErrorKind};
///
/// let environment = Environment::builder().build()?;
/// let budget = Budget::new().steps(1_000_000).memory(1 << 20);
/// let result = budget.run(|| environment.call("take", &[1_000_000.into(), false.into()]));
/// assert_eq!(result.unwrap_err().kind(), ErrorKind::MemoryLimit);
/// # Ok::<(), acl2::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Budget {
    steps: Option<u64>,
    memory: Option<usize>,
    time: Option<Duration>,
    cancel: Option<Cancel>,
    is_interrupted: Option<fn() -> bool>,
}

/// Stops calls from another thread. All clones are the same switch.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A switch that has not been thrown.
    pub fn new() -> Self {
        Self::default()
    }

    /// Makes calls under a budget with this switch fail with
    /// [`ErrorKind::Cancelled`](crate::base::ErrorKind::Cancelled), now and later.
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Relaxed)
    }
}

impl Budget {
    /// No limits but the default of 2 GiB for each call, or 512 MiB on a 32-bit platform.
    pub const fn new() -> Self {
        Self { steps: None, memory: None, time: None, cancel: None, is_interrupted: None }
    }

    /// Limits the work. A step is a call, an iteration, or about as much work in a built-in. The
    /// count depends on the engine and the version, so leave a margin. Without this limit, one
    /// arithmetic operation may take 2<sup>28</sup> steps, which is a few seconds.
    pub const fn steps(mut self, steps: u64) -> Self {
        self.steps = Some(steps);
        self
    }

    /// Limits the bytes of new values, tables and stack. It may be more than the default.
    pub const fn memory(mut self, bytes: usize) -> Self {
        self.memory = Some(bytes);
        self
    }

    /// Limits the time. Running out of it is an
    /// [`ErrorKind::StepLimit`](crate::base::ErrorKind::StepLimit) for which
    /// [`Error::is_timeout`](crate::base::Error::is_timeout) holds. WebAssembly has no clock, so
    /// there a call under this limit fails at once.
    pub const fn time(mut self, time: Duration) -> Self {
        self.time = Some(time);
        self
    }

    /// Lets `cancel` stop the calls.
    pub fn cancelled_by(mut self, cancel: &Cancel) -> Self {
        self.cancel = Some(cancel.clone());
        self
    }

    /// Runs `job`. The calls that it makes on this thread share the budget, callbacks' calls
    /// included. A budget inside another can only be tighter.
    pub fn run<T>(&self, job: impl FnOnce() -> T) -> T {
        let _memory = self.memory.map(Ceiling::start);
        let is_counted = self.steps.is_some()
            || self.time.is_some()
            || self.cancel.is_some()
            || self.is_interrupted.is_some();
        let cancelled = || self.cancel.as_ref().map(|cancel| Arc::clone(&cancel.0));
        let _account = is_counted
            .then(|| OpenAccount::start(self.steps, self.time, cancelled(), self.is_interrupted));
        job()
    }
}

/// `budget`, under which a call is cancelled once `ask` gives true. The call's own thread asks, about
/// every thousand steps, so `ask` must be quick and must not call ACL2.
pub fn interruptible(budget: Budget, ask: fn() -> bool) -> Budget {
    Budget { is_interrupted: Some(ask), ..budget }
}

#[cfg(test)]
mod tests;
