//! Bounds on what calls may use, and the count of their steps.

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::base::memory::{self, Ceiling};
use crate::base::{Error, ErrorKind, Result};

/// What a call may use if no budget says otherwise.
const DEFAULT_MEMORY: usize = 2 << 30;
/// The same for one arithmetic operation. It is a few seconds.
const MAX_STEPS_AT_ONCE: u64 = 1 << 28;
const UNITS_PER_STEP: usize = 16;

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

    /// Makes calls under a budget with this switch fail with [`ErrorKind::Cancelled`], now and later.
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Relaxed)
    }
}

impl Budget {
    /// No limits but the default of 2 GiB for each call.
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

    /// Limits the time. Running out of it is an [`ErrorKind::StepLimit`].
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
        let _scope = is_counted.then(|| Scope::start(self));
        job()
    }
}

/// A budget that is in force.
struct Account {
    budget: Budget,
    start: Instant,
    /// What [`STEPS`] may reach.
    last_step: u64,
}

thread_local! {
    /// The steps that this thread has been granted.
    static STEPS: Cell<u64> = const { Cell::new(0) };
    static IS_COUNTING: Cell<bool> = const { Cell::new(false) };
    /// Whether [`work`] has counted anything since the last [`check`].
    static HAS_WORKED: Cell<bool> = const { Cell::new(false) };
    static ACCOUNTS: RefCell<Vec<Account>> = const { RefCell::new(Vec::new()) };
}

struct Scope;

impl Scope {
    fn start(budget: &Budget) -> Self {
        let last_step = STEPS.get().saturating_add(budget.steps.unwrap_or(u64::MAX));
        let account = Account { budget: budget.clone(), start: Instant::now(), last_step };
        IS_COUNTING.set(ACCOUNTS.try_with(|accounts| accounts.borrow_mut().push(account)).is_ok());
        Self
    }
}

impl Drop for Scope {
    fn drop(&mut self) {
        _ = ACCOUNTS.try_with(|accounts| {
            let accounts = &mut *accounts.borrow_mut();
            accounts.pop();
            IS_COUNTING.set(!accounts.is_empty());
        });
    }
}

impl Account {
    /// The steps that are left.
    fn check(&self) -> Result<u64> {
        let Budget { steps, time, cancel, .. } = &self.budget;
        let exceeded = |what| {
            Err(Error::new(
                ErrorKind::StepLimit,
                format!("the call needs more than its budget of {what}"),
            ))
        };
        match (self.last_step.checked_sub(STEPS.get()), time) {
            _ if cancel.as_ref().is_some_and(Cancel::is_cancelled) => {
                Err(Error::new(ErrorKind::Cancelled, "the call was cancelled"))
            }
            (_, Some(time)) if self.start.elapsed() > *time => exceeded(format!("{time:?}")),
            (Some(left), _) => Ok(left),
            (None, _) => exceeded(format!("{} steps", steps.unwrap_or(u64::MAX))),
        }
    }
}

/// The limit on memory for a call from Rust, unless there is one already.
pub(crate) fn default_ceiling() -> Option<Ceiling> {
    (!memory::has_ceiling()).then(|| Ceiling::start(DEFAULT_MEMORY))
}

/// Whether anything depends on the number of steps.
#[inline(always)]
pub(crate) fn is_counting() -> bool {
    IS_COUNTING.get()
}

/// Counts steps, and tells how many are left unless a budget is exceeded.
pub(crate) fn spend(steps: u64) -> Result<u64> {
    memory::reserve(0)?;
    if !is_counting() {
        return Ok(u64::MAX);
    }
    STEPS.set(STEPS.get().saturating_add(steps));
    ACCOUNTS.with_borrow(|accounts| {
        accounts.iter().try_fold(u64::MAX, |left, account| Ok(left.min(account.check()?)))
    })
}

/// Counts what a built-in has done with this many conses or words. The next check sees it.
#[inline(always)]
pub(crate) fn work(units: usize) {
    if units >= UNITS_PER_STEP && is_counting() {
        STEPS.set(STEPS.get().saturating_add((units / UNITS_PER_STEP) as u64));
        HAS_WORKED.set(true);
    }
}

/// Fails if that work has exceeded a budget. A built-in that goes into each element of a list calls
/// this in between, because the elements may all be one large value.
#[inline(always)]
pub(crate) fn check() -> Result<()> {
    #[cold]
    #[inline(never)]
    fn look() -> Result<()> {
        spend(0).map(|_| HAS_WORKED.set(false))
    }
    if HAS_WORKED.get() { look() } else { Ok(()) }
}

/// Counts steps that cannot be interrupted, before they are taken.
pub(crate) fn spend_at_once(steps: u64) -> Result<()> {
    let has_limit = || {
        is_counting()
            && ACCOUNTS.with_borrow(|accounts| {
                accounts.iter().any(|account| account.budget.steps.is_some())
            })
    };
    if steps > MAX_STEPS_AT_ONCE && !has_limit() {
        let message = format!(
            "one operation on numbers this large takes about {steps} steps, which only a budget of steps can allow"
        );
        return Err(Error::new(ErrorKind::StepLimit, message));
    }
    spend(steps).map(drop)
}

/// Counts one step, and grants it with some more that need no check.
pub(crate) fn poll() -> Result<u64> {
    // With nothing to count, the evaluator still has to notice when memory runs out.
    let more = spend(1)?.min(if is_counting() { 127 } else { 4095 });
    STEPS.set(STEPS.get().saturating_add(more));
    Ok(more + 1)
}

/// Takes back steps that were granted but not used.
#[inline]
pub(crate) fn refund(steps: u64) {
    STEPS.set(STEPS.get().saturating_sub(steps));
}

/// Tries every built-in on lists that refer again and again to one large value.
#[test]
fn no_built_in_goes_far_past_its_budget() {
    use crate::api::Environment;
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
    // These write shared parts out, up to a limit of their own.
    let prints = |builtin: Builtin| builtin.name().name().starts_with(b"FMT-");
    for builtin in Builtin::all().filter(|&builtin| !builtin.is_internal() && !prints(builtin)) {
        let arguments = arguments();
        for choice in 0..arguments.len().pow(builtin.arity().min(3) as u32) {
            let digit = |place| choice / arguments.len().pow(place) % arguments.len();
            let chosen = [0, 1, 2].map(|place| arguments[digit(place)].obj().clone());
            let before = STEPS.get();
            let call = || builtin.call(&mut Context::new(environment.machine()), chosen);
            _ = Budget::new().steps(100).run(call);
            let steps = STEPS.get() - before;
            assert!(steps < 5000, "{builtin:?} took {steps} steps on choice {choice}");
        }
    }
}
