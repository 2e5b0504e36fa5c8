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
        Self { steps: None, memory: None, time: None, cancel: None }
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
        let is_counted = self.steps.is_some() || self.time.is_some() || self.cancel.is_some();
        let cancelled = || self.cancel.as_ref().map(|cancel| Arc::clone(&cancel.0));
        let _account = is_counted.then(|| OpenAccount::start(self.steps, self.time, cancelled()));
        job()
    }
}

/// Tries every built-in on lists that refer again and again to one large value.
#[test]
fn no_built_in_goes_far_past_its_budget() {
    use super::Environment;
    use crate::base::budget::steps_granted;
    use crate::builtins::Context;
    use crate::heap::Value;
    use crate::program::Builtin;

    const COUNT: usize = 500;
    let arguments = || {
        let list = |last| Value::list((0..COUNT).chain([last]));
        let string = |last| Value::string([&[b'a'; 20_000][..], &[last]].concat());
        let many = |value: Value| Value::from(vec![value; COUNT]);
        let twice = |value: Value| Value::cons(&value, &value);
        let header: Value =
            "(:header :dimensions (999) :maximum-length 1000 :default)".parse().unwrap();
        let header = Value::list(header.iter().cloned().chain([list(0)]));
        let element = list(0);
        let array = (0..COUNT).map(|index| Value::cons(index, &element));
        let lists = [list(0), list(1), many(list(0)), many(list(0)), many(twice(list(0)))];
        let strings = [string(0), string(1), many(string(0)), many(twice(string(0)))];
        let unsorted = Value::list([list(1), list(0)].iter().cycle().take(COUNT));
        [&lists[..], &strings, &[unsorted, Value::list(array.chain([header])), Value::T]].concat()
    };
    let environment = Environment::builder().build().unwrap();
    let machine = environment.machine();
    // These write shared parts out, up to a limit of their own.
    let prints = |builtin: Builtin| builtin.name().name().starts_with(b"FMT-");
    for builtin in Builtin::all().filter(|&builtin| !builtin.is_internal() && !prints(builtin)) {
        let arguments = arguments();
        for choice in 0..arguments.len().pow(builtin.arity().min(3) as u32) {
            let digit = |place| choice / arguments.len().pow(place) % arguments.len();
            let chosen = [0, 1, 2].map(|place| arguments[digit(place)].obj().clone());
            let before = steps_granted();
            let call =
                || builtin.call(&mut Context::new(machine.program(), Some(machine), None), chosen);
            _ = Budget::new().steps(100).run(call);
            let steps = steps_granted() - before;
            assert!(steps < 5000, "{builtin:?} took {steps} steps on choice {choice}");
        }
    }
}
