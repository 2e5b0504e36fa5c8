//! Counts a thread's steps, and tells whether its call is over a budget. A *step* is a call, an
//! iteration, or about as much work inside a built-in function.
//!
//! Code that may run for long does one of these:
//!
//! - [`spend`] counts steps that are about to be taken, and looks at every budget.
//! - [`poll`] looks now and then, in a loop whose steps are counted some other way.
//! - [`work`] counts what has been done where no error can be returned. Once that comes to much, or
//!   memory runs short, the thread's *alarm* is raised.
//! - [`check`] looks only if the alarm is raised. It is one comparison otherwise.
//!
//! The engines take steps in batches, from [`grant_steps`]. A batch counts in full until its unused
//! part is refunded. The evaluator tests the alarm at each call and iteration. Native code folds
//! that into its test of the stack: see [`NativeBatch`].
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
pub(crate) const UNITS_PER_STEP: usize = 16;
/// The most steps between two looks at the clock and at the switches that cancel.
const STEPS_PER_LOOK: u64 = 1024;
/// How many conses or words a built-in handles between two looks.
pub(crate) const UNITS_PER_LOOK: usize = 1024;

/// A budget that is in force. Budgets can nest, and each has an account of its own.
struct Account {
    steps: Option<u64>,
    /// The time that is allowed, and when it began.
    time: Option<(Duration, Result<Instant>)>,
    is_cancelled: Option<Arc<AtomicBool>>,
    is_interrupted: Option<fn() -> bool>,
    /// The highest value of [`STEPS`] that is within this budget.
    last_step: u64,
}

/// What native code reads at each call and iteration.
pub(crate) struct NativeBatch {
    /// The steps that it may still take before it looks at the budgets.
    pub steps: Cell<i64>,
    /// All ones while it must count `steps`, and otherwise zero. It joins these bits to the lowest
    /// address that its stack may reach, so one comparison serves for both.
    pub attention: Cell<usize>,
}

thread_local! {
    /// The steps that this thread has been granted.
    static STEPS: Cell<u64> = const { Cell::new(0) };
    /// The value of [`STEPS`] at which [`work`] raises the alarm.
    static NEXT_LOOK: Cell<u64> = const { Cell::new(0) };
    static IS_COUNTING: Cell<bool> = const { Cell::new(false) };
    /// Whether a budget may have been exceeded since the last look.
    static ALARM: Cell<bool> = const { Cell::new(false) };
    static NATIVE_BATCH: NativeBatch =
        const { NativeBatch { steps: Cell::new(0), attention: Cell::new(0) } };
    static ACCOUNTS: RefCell<Vec<Account>> = const { RefCell::new(Vec::new()) };
}

/// Keeps an account open until it is dropped.
pub(crate) struct OpenAccount;

impl OpenAccount {
    pub fn start(
        steps: Option<u64>,
        time: Option<Duration>,
        is_cancelled: Option<Arc<AtomicBool>>,
        is_interrupted: Option<fn() -> bool>,
    ) -> Self {
        // In a callback, native code's batch was granted without regard to this account.
        end_native_batch();
        let last_step = STEPS.get().saturating_add(steps.unwrap_or(u64::MAX));
        let time = time.map(|time| (time, clock::now()));
        let account = Account { steps, time, is_cancelled, is_interrupted, last_step };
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
    /// The steps that are left. It is an error if the budget is exceeded or cancelled, or has less
    /// time left than is `needed`.
    fn steps_left(&self, needed: Duration) -> Result<u64> {
        let Self { steps, time, .. } = self;
        let is_cancelled = self.is_cancelled.as_ref().is_some_and(|flag| flag.load(Relaxed))
            || self.is_interrupted.is_some_and(|ask| ask());
        let exceeded = |what| format!("the call needs more than its budget of {what}");
        match (self.last_step.checked_sub(STEPS.get()), time) {
            _ if is_cancelled => Err(Error::new(ErrorKind::Cancelled, "the call was cancelled")),
            (_, Some((_, Err(error)))) => Err(Error::new(
                error.kind(),
                "this platform has no clock, so limit steps instead of time",
            )),
            (_, Some((time, Ok(start)))) if start.elapsed().saturating_add(needed) > *time => {
                Err(Error::timeout(exceeded(format!("{time:?}"))))
            }
            (Some(left), _) => Ok(left),
            (None, _) => {
                let steps = format!("{} steps", steps.unwrap_or(u64::MAX));
                Err(Error::new(ErrorKind::StepLimit, exceeded(steps)))
            }
        }
    }
}

/// Runs `job` as if no budget limited steps or time, or could be cancelled.
pub(crate) fn uncounted<T>(job: impl FnOnce() -> T) -> T {
    struct SetAside {
        accounts: Vec<Account>,
        /// The job may count steps for a limit of its own.
        steps: u64,
    }
    impl Drop for SetAside {
        fn drop(&mut self) {
            ACCOUNTS.set(std::mem::take(&mut self.accounts));
            STEPS.set(self.steps);
            NEXT_LOOK.set(self.steps);
            IS_COUNTING.set(true);
            end_native_batch();
        }
    }
    // The job must not refund this batch, since its own steps are forgotten.
    end_native_batch();
    let _accounts = IS_COUNTING
        .replace(false)
        .then(|| SetAside { accounts: ACCOUNTS.take(), steps: STEPS.get() });
    job()
}

/// Whether steps are being counted, because a budget limits steps or time or can be cancelled.
#[inline(always)]
pub(crate) fn is_counting() -> bool {
    IS_COUNTING.get()
}

/// Whether a budget limits time or can be cancelled, so that no work may take long unchecked.
pub(crate) fn is_timed() -> bool {
    let is_timed = |account: &Account| {
        account.time.is_some() || account.is_cancelled.is_some() || account.is_interrupted.is_some()
    };
    is_counting() && ACCOUNTS.with_borrow(|accounts| accounts.iter().any(is_timed))
}

/// Counts `steps` and returns how many are left. Fails if any budget is exceeded.
pub(crate) fn spend(steps: u64) -> Result<u64> {
    spend_within(steps, Duration::ZERO)
}

/// Like [`spend`], for work that cannot be stopped once it has begun. It also fails if less time is
/// left than is `needed`.
pub(crate) fn spend_within(steps: u64, needed: Duration) -> Result<u64> {
    let left = charge_accounts(steps, needed);
    let Err(error) = &left else {
        ALARM.set(false);
        return left;
    };
    // A caller that drops the error must not hide it, as a refund of native code's batch would.
    if error.kind() == ErrorKind::StepLimit {
        NATIVE_BATCH.with(|batch| batch.steps.set(0));
    }
    raise_alarm();
    left
}

fn charge_accounts(steps: u64, needed: Duration) -> Result<u64> {
    memory::reserve(0)?;
    let mut left = u64::MAX;
    if is_counting() {
        ACCOUNTS.with_borrow(|accounts| {
            // What is refused is charged only up to the limit. A vast estimate would otherwise
            // leave the count too high for any later budget to work.
            let limit = accounts.iter().map(|account| account.last_step).min().unwrap_or(u64::MAX);
            let most = limit.saturating_add(1).saturating_sub(STEPS.get());
            STEPS.set(STEPS.get() + steps.min(most));
            for account in accounts {
                left = left.min(account.steps_left(needed)?);
            }
            Result::<()>::Ok(())
        })?;
        NEXT_LOOK.set(STEPS.get().saturating_add(left.min(STEPS_PER_LOOK)));
    }
    Ok(left)
}

/// Counts the work of a built-in that has handled `units` conses or words. This cannot fail; the
/// next [`check`] reports an exceeded budget.
#[inline(always)]
pub(crate) fn work(units: usize) {
    if units >= UNITS_PER_STEP && is_counting() {
        let steps = STEPS.get().saturating_add((units / UNITS_PER_STEP) as u64);
        STEPS.set(steps);
        if steps > NEXT_LOOK.get() {
            raise_alarm();
        }
    }
}

/// Has the next [`check`], and native code's next step, look at the budgets.
#[cold]
pub(crate) fn raise_alarm() {
    ALARM.set(true);
    end_native_batch();
}

#[inline(always)]
pub(crate) fn is_alarmed() -> bool {
    ALARM.get()
}

/// Lends `job` what is left of native code's batch, which is quicker to reach through a reference.
#[inline(always)]
pub(crate) fn with_native_batch<T>(job: impl FnOnce(&NativeBatch) -> T) -> T {
    NATIVE_BATCH.with(job)
}

/// Refunds what is left of native code's batch, so that its next step asks for another.
#[inline]
pub(crate) fn end_native_batch() {
    NATIVE_BATCH.with(|batch| {
        refund(batch.steps.replace(0).max(0) as u64);
        batch.attention.set(usize::MAX);
    });
}

/// Takes a step for native code, and lets it take more: a batch if steps are counted, and otherwise
/// any number until the alarm is raised.
pub(crate) fn renew_native_batch() -> Result<()> {
    end_native_batch();
    if is_counting() {
        let granted = grant_steps()?;
        NATIVE_BATCH.with(|batch| batch.steps.set(granted as i64 - 1));
    } else {
        check()?;
        NATIVE_BATCH.with(|batch| batch.attention.set(0));
    }
    Ok(())
}

/// Fails if a budget has been exceeded, whether or not the alarm is raised.
#[cold]
#[inline(never)]
pub(crate) fn look() -> Result<()> {
    spend(0).map(drop)
}

/// Fails if a budget has been exceeded. A built-in that looks inside each element of a list calls
/// this between elements, because even a small list may refer many times to one large value.
#[inline(always)]
pub fn check() -> Result<()> {
    if is_alarmed() { look() } else { Ok(()) }
}

/// The same for the budget of memory alone.
#[inline(always)]
pub(crate) fn check_memory() -> Result<()> {
    if is_alarmed() { memory::reserve(0) } else { Ok(()) }
}

/// Looks at the budgets now and then, in a loop that has come to this `index`.
#[inline(always)]
pub(crate) fn poll(index: usize) -> Result<()> {
    if index % UNITS_PER_LOOK == UNITS_PER_LOOK - 1 { look() } else { Ok(()) }
}

/// Counts the steps of one arithmetic operation, before it starts. If no budget
/// limits steps, more than [`MAX_STEPS_AT_ONCE`] are refused.
pub(crate) fn spend_at_once(steps: u64) -> Result<()> {
    let has_limit = || {
        is_counting()
            && ACCOUNTS
                .with_borrow(|accounts| accounts.iter().any(|account| account.steps.is_some()))
    };
    if steps > MAX_STEPS_AT_ONCE && !has_limit() {
        let message = format!(
            "one operation on numbers this large takes about {steps} steps, \
             which only a budget of steps can allow"
        );
        return Err(Error::new(ErrorKind::StepLimit, message));
    }
    spend(steps).map(drop)
}

/// Grants an engine a batch of steps, so that it need not ask at each one. Gives its size.
pub(crate) fn grant_steps() -> Result<u64> {
    // A batch leaves most of the budget for the work of built-ins.
    let more = (spend(1)? / 8).min(STEPS_PER_LOOK - 1);
    STEPS.set(STEPS.get().saturating_add(more));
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
