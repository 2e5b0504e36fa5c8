//! Counts a thread's steps, and tells whether its call is over a budget. A *step* is a call, an
//! iteration, or about as much work inside a built-in function.
//!
//! Code that may run for long does one of three things:
//!
//! - [`check`] asks whether any budget is exceeded: of memory, steps or time. It is one comparison
//!   unless work has been counted since it last asked.
//! - [`spend`] counts steps that are about to be taken, and then asks the same.
//! - [`work`] counts what has been done where no error can be returned. The next check sees it.
//!
//! The engines themselves take steps in batches, from [`grant_steps`]. A batch counts in full until
//! its unused part is refunded, so between batches they ask only [`check_memory`].
//!
//! Steps are counted only while a budget limits steps or time, or can be cancelled.

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::{Error, ErrorKind, Result, clock, memory};

/// The most steps that one arithmetic operation may take if no budget limits steps: a few seconds'
/// worth.
const MAX_STEPS_AT_ONCE: u64 = 1 << 28;
/// How many conses or words a built-in handles in about the time of one step.
const UNITS_PER_STEP: usize = 16;

/// A budget that is in force. Budgets can nest, and each has an account of its own.
struct Account {
    steps: Option<u64>,
    /// The time that is allowed, and when it began.
    time: Option<(Duration, Result<Instant>)>,
    is_cancelled: Option<Arc<AtomicBool>>,
    /// The highest value of [`STEPS`] that is within this budget.
    last_step: u64,
}

thread_local! {
    /// The steps that this thread has been granted.
    static STEPS: Cell<u64> = const { Cell::new(0) };
    /// What [`STEPS`] was just after the last batch was granted.
    static END_OF_BATCH: Cell<u64> = const { Cell::new(u64::MAX) };
    static IS_COUNTING: Cell<bool> = const { Cell::new(false) };
    /// Whether [`work`] has counted anything since the last [`check`].
    static HAS_WORKED: Cell<bool> = const { Cell::new(false) };
    /// Whether the budget of memory may have been exceeded since the last [`check_memory`].
    static IS_MEMORY_SUSPECT: Cell<bool> = const { Cell::new(false) };
    static ACCOUNTS: RefCell<Vec<Account>> = const { RefCell::new(Vec::new()) };
}

/// Keeps an account open until it is dropped.
pub(crate) struct OpenAccount;

impl OpenAccount {
    pub fn start(
        steps: Option<u64>,
        time: Option<Duration>,
        is_cancelled: Option<Arc<AtomicBool>>,
    ) -> Self {
        let last_step = STEPS.get().saturating_add(steps.unwrap_or(u64::MAX));
        let time = time.map(|time| (time, clock::now()));
        let account = Account { steps, time, is_cancelled, last_step };
        IS_COUNTING.set(ACCOUNTS.try_with(|accounts| accounts.borrow_mut().push(account)).is_ok());
        Self
    }
}

impl Drop for OpenAccount {
    fn drop(&mut self) {
        _ = ACCOUNTS.try_with(|accounts| {
            let accounts = &mut *accounts.borrow_mut();
            accounts.pop();
            IS_COUNTING.set(!accounts.is_empty());
        });
    }
}

impl Account {
    /// The steps that are left, or an error if the budget is exceeded or cancelled.
    fn steps_left(&self) -> Result<u64> {
        let Self { steps, time, is_cancelled, .. } = self;
        let exceeded = |what| {
            Err(Error::new(
                ErrorKind::StepLimit,
                format!("the call needs more than its budget of {what}"),
            ))
        };
        match (self.last_step.checked_sub(STEPS.get()), time) {
            _ if is_cancelled.as_ref().is_some_and(|flag| flag.load(Relaxed)) => {
                Err(Error::new(ErrorKind::Cancelled, "the call was cancelled"))
            }
            (_, Some((_, Err(error)))) => Err(Error::new(
                error.kind(),
                "this platform has no clock, so limit steps instead of time",
            )),
            (_, Some((time, Ok(start)))) if start.elapsed() > *time => {
                exceeded(format!("{time:?}"))
            }
            (Some(left), _) => Ok(left),
            (None, _) => exceeded(format!("{} steps", steps.unwrap_or(u64::MAX))),
        }
    }
}

/// Whether steps are being counted, because a budget limits steps or time or can be cancelled.
#[inline(always)]
pub(crate) fn is_counting() -> bool {
    IS_COUNTING.get()
}

/// Counts `steps` and returns how many are left. Fails if any budget is exceeded.
pub(crate) fn spend(steps: u64) -> Result<u64> {
    memory::reserve(0)?;
    if !is_counting() {
        return Ok(u64::MAX);
    }
    STEPS.set(STEPS.get().saturating_add(steps));
    ACCOUNTS.with_borrow(|accounts| {
        accounts.iter().try_fold(u64::MAX, |left, account| Ok(left.min(account.steps_left()?)))
    })
}

/// Counts the work of a built-in that has handled `units` conses or words. This cannot fail; the
/// next [`check`] reports an exceeded budget.
#[inline(always)]
pub(crate) fn work(units: usize) {
    if units >= UNITS_PER_STEP && is_counting() {
        STEPS.set(STEPS.get().saturating_add((units / UNITS_PER_STEP) as u64));
        HAS_WORKED.set(true);
    }
}

/// Has the next [`check_memory`] look at the memory in use.
#[inline(always)]
pub(super) fn suspect_memory() {
    IS_MEMORY_SUSPECT.set(true);
}

/// Fails if the budget of memory has been exceeded. It is one comparison until that is near.
#[inline(always)]
pub fn check_memory() -> Result<()> {
    #[cold]
    #[inline(never)]
    fn look() -> Result<()> {
        memory::reserve(0).inspect(|()| IS_MEMORY_SUSPECT.set(false))
    }
    if IS_MEMORY_SUSPECT.get() { look() } else { Ok(()) }
}

/// Fails if a budget has been exceeded. A built-in that looks inside each element of a list calls
/// this between elements, because even a small list may refer many times to one large value.
#[inline(always)]
pub(crate) fn check() -> Result<()> {
    #[cold]
    #[inline(never)]
    fn look() -> Result<()> {
        spend(0).map(|_| HAS_WORKED.set(false))
    }
    if HAS_WORKED.get() { look() } else { Ok(()) }
}

/// Counts the steps of an operation that cannot be interrupted, before it starts. If no budget
/// limits steps, more than [`MAX_STEPS_AT_ONCE`] are refused.
pub(crate) fn spend_at_once(steps: u64) -> Result<()> {
    let has_limit = || {
        is_counting()
            && ACCOUNTS
                .with_borrow(|accounts| accounts.iter().any(|account| account.steps.is_some()))
    };
    if steps > MAX_STEPS_AT_ONCE && !has_limit() {
        let message = format!(
            "one operation on numbers this large takes about {steps} steps, which only a budget of steps can allow"
        );
        return Err(Error::new(ErrorKind::StepLimit, message));
    }
    spend(steps).map(drop)
}

/// Grants an engine a batch of steps, so that it need not ask at each one. Time and cancellation
/// are therefore noticed up to a batch late. Gives the size of the batch.
pub(crate) fn grant_steps() -> Result<u64> {
    // With nothing to count, an engine still has to notice when memory runs out. A batch is long
    // only if the last one had no slow built-in, and leaves most of the budget for those.
    let longest = if STEPS.get() == END_OF_BATCH.get() { 1023 } else { 127 };
    let more = (spend(1)? / 8).min(longest);
    STEPS.set(STEPS.get().saturating_add(more));
    END_OF_BATCH.set(STEPS.get());
    Ok(more + 1)
}

/// Takes back steps that were granted but not used.
#[inline]
pub(crate) fn refund(steps: u64) {
    STEPS.set(STEPS.get().saturating_sub(steps));
}

#[cfg(test)]
pub(crate) fn steps_granted() -> u64 {
    STEPS.get()
}
