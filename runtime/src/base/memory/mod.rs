//! How much memory the current thread has taken, against the budget of the call that it runs.

pub(crate) mod cell_set;
mod depot;
pub(crate) mod pool;

use std::cell::Cell;

use super::stack;
use crate::base::{Error, ErrorKind, Result};

pub(crate) use depot::advise_huge_pages;

struct Meter {
    /// Bytes taken less bytes given back, which may be negative: values move between threads.
    held: Cell<i64>,
    /// What the bytes in use may reach.
    ceiling: Cell<i64>,
    budget: Cell<usize>,
    /// Native code pauses when its stack is below this address. See [`ALARM`].
    floor: Cell<usize>,
    /// Whether the ceiling may have been passed since it was last looked at.
    is_suspect: Cell<bool>,
}

thread_local! {
    static METER: Meter = const {
        Meter { held: Cell::new(0), ceiling: Cell::new(i64::MAX), budget: Cell::new(usize::MAX), floor: Cell::new(ALARM), is_suspect: Cell::new(false) }
    };
}

#[inline]
pub(crate) fn acquire(bytes: usize) {
    METER.with(|meter| {
        meter.held.set(meter.held.get() + bytes as i64);
        if meter.held.get() > meter.ceiling.get() {
            meter.floor.set(ALARM);
            meter.is_suspect.set(true);
        }
    });
}

/// A floor that every stack is below. So one comparison guards the stack and the budgets.
pub(crate) const ALARM: usize = usize::MAX;

#[inline(always)]
pub(crate) fn floor() -> usize {
    METER.with(|meter| meter.floor.get())
}

#[inline]
pub(crate) fn set_floor(floor: usize) {
    METER.with(|meter| meter.floor.set(floor));
}

/// Must come before the user's code runs. That may switch to a call on another coroutine's stack,
/// which then has to put its own floor back.
#[inline]
pub(crate) fn forget_floor() {
    set_floor(ALARM);
}

#[inline]
pub(crate) fn give_back(bytes: usize) {
    METER.with(|meter| meter.held.set(meter.held.get() - bytes as i64));
}

/// The bytes that this thread has taken, less those that it has given back.
#[inline]
pub fn in_use() -> i64 {
    METER.with(|meter| meter.held.get()) - pool::idle_bytes() as i64
}

/// What is left of the budget, which is negative once it is exceeded.
#[inline]
pub(crate) fn available() -> i64 {
    METER.with(|meter| meter.ceiling.get()).saturating_sub(in_use())
}

/// Fails unless `bytes` more would be within the budget.
#[inline]
pub(crate) fn reserve(bytes: usize) -> Result<()> {
    if i64::try_from(bytes).is_ok_and(|bytes| bytes <= available()) {
        Ok(())
    } else {
        Err(exhausted())
    }
}

/// Fails if the budget has been exceeded. It costs one comparison until that is near.
#[inline(always)]
pub fn check() -> Result<()> {
    #[cold]
    #[inline(never)]
    fn look() -> Result<()> {
        reserve(0).inspect(|()| METER.with(|meter| meter.is_suspect.set(false)))
    }
    if METER.with(|meter| meter.is_suspect.get()) { look() } else { Ok(()) }
}

/// Fails unless `count` more conses would be within the budget.
#[inline]
pub(crate) fn reserve_conses(count: usize) -> Result<()> {
    reserve(count.saturating_mul(cell_set::CELL_BYTES))?;
    crate::base::budget::work(count);
    Ok(())
}

/// The budget that is in force.
pub(crate) fn budget() -> usize {
    METER.with(|meter| meter.budget.get())
}

#[cold]
pub(crate) fn exhausted() -> Error {
    let budget = budget();
    Error::new(
        ErrorKind::MemoryLimit,
        format!("the call needs more than its budget of {budget} bytes of memory"),
    )
}

#[inline]
pub(crate) fn has_ceiling() -> bool {
    METER.with(|meter| meter.ceiling.get()) != i64::MAX
}

/// Runs one level of a recursion through Rust, on a new piece of stack if this one is short. The
/// piece counts against the budget.
pub(crate) fn on_enough_stack<T>(level: impl FnOnce() -> Result<T>) -> Result<T> {
    const PIECE: usize = 1 << 20;
    if stack::remaining() >= PIECE / 4 {
        return level();
    }
    reserve(PIECE)?;
    let mut charge = Charge::default();
    charge.set(PIECE);
    stack::grow(PIECE, level)
}

/// A budget that holds until this is dropped. One inside another can only be tighter.
pub(crate) struct Ceiling {
    outer: (i64, usize),
}

impl Ceiling {
    pub(crate) fn start(bytes: usize) -> Self {
        METER.with(|meter| {
            let outer = (meter.ceiling.get(), meter.budget.get());
            let ceiling = in_use().saturating_add_unsigned(bytes as u64).min(i64::MAX - 1);
            if ceiling < outer.0 {
                meter.ceiling.set(ceiling);
                meter.budget.set(bytes);
            }
            Self { outer }
        })
    }
}

impl Drop for Ceiling {
    fn drop(&mut self) {
        METER.with(|meter| {
            meter.ceiling.set(self.outer.0);
            meter.budget.set(self.outer.1);
        });
    }
}

/// Memory that counts against the budget for as long as this lives.
#[derive(Default)]
pub(crate) struct Charge(usize);

impl Charge {
    #[inline]
    pub(crate) fn set(&mut self, bytes: usize) {
        if bytes != self.0 {
            give_back(std::mem::replace(&mut self.0, bytes));
            acquire(bytes);
        }
    }
}

impl Clone for Charge {
    fn clone(&self) -> Self {
        acquire(self.0);
        Self(self.0)
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        give_back(self.0);
    }
}
