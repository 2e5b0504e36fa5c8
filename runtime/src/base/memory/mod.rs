//! How much memory the current thread has taken, against the budget of the call that it runs.
//!
//! Code that allocates on behalf of ACL2 code reports the bytes to [`acquire`] and [`give_back`],
//! or holds a [`Charge`]. Reporting cannot fail: if the budget is exceeded, the next
//! [`budget::check`] ends the call. Before an allocation that may be large, call
//! [`reserve`], which can refuse it.
//!
//! Conses and other small objects live in *cells*: blocks of memory of one fixed size, which the
//! [`pool`] hands out. The pool acquires cells in batches, so its idle cells are subtracted when
//! the bytes in use are computed.

pub(crate) mod cell_set;
mod depot;
pub(crate) mod pool;

use std::cell::Cell;

use super::{budget, sizes};
use crate::base::{Error, ErrorKind, Result};

pub(crate) use depot::advise_huge_pages;

/// What a call may use if no budget says otherwise. With 32 bits, 2 GiB may be all the addresses
/// that there are, and a table that grows needs its old and its new place at once.
const DEFAULT_BUDGET: usize = if usize::BITS == 64 { 2 << 30 } else { 512 << 20 };

struct Meter {
    /// Bytes taken less bytes given back, which may be negative: values move between threads.
    held: Cell<i64>,
    /// The highest value of [`in_use`] that is within the budget.
    ceiling: Cell<i64>,
    budget: Cell<usize>,
}

thread_local! {
    static METER: Meter = const {
        Meter { held: Cell::new(0), ceiling: Cell::new(i64::MAX), budget: Cell::new(usize::MAX) }
    };
}

#[inline]
pub(crate) fn acquire(bytes: usize) {
    METER.with(|meter| {
        meter.held.set(meter.held.get() + bytes as i64);
        if meter.held.get() > meter.ceiling.get() {
            budget::raise_alarm();
        }
    });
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

/// The same, but never negative.
#[inline]
pub(crate) fn spare_bytes() -> usize {
    sizes::clamped(available().max(0) as u64)
}

/// Fails unless `bytes` more would be within the budget.
#[inline]
pub(crate) fn reserve(bytes: usize) -> Result<()> {
    // No allocation can be larger than an `isize`, whatever the budget.
    if isize::try_from(bytes).is_ok_and(|bytes| bytes as i64 <= available()) {
        Ok(())
    } else {
        Err(exhausted())
    }
}

/// Fails unless `count` more conses, and the steps to make them, would be within the budgets.
#[inline]
pub(crate) fn reserve_conses(count: usize) -> Result<()> {
    reserve(count.saturating_mul(cell_set::CELL_BYTES))?;
    budget::work(count);
    budget::check()
}

/// The budget that is in force.
pub(crate) fn budget() -> usize {
    METER.with(|meter| meter.budget.get())
}

/// The error for memory that is within the budget, but that the system will not give.
#[cold]
pub(crate) fn refused() -> Error {
    Error::new(ErrorKind::MemoryLimit, "the call needs more memory than the system allows")
}

#[cold]
pub(crate) fn exhausted() -> Error {
    let budget = budget();
    Error::new(
        ErrorKind::MemoryLimit,
        format!("the call needs more than its budget of {budget} bytes of memory"),
    )
}

/// A memory budget that holds until this is dropped. A nested ceiling can only lower the limit.
pub(crate) struct Ceiling {
    outer: (i64, usize),
}

impl Ceiling {
    /// The default for a call from Rust, unless a budget is in force already.
    #[inline]
    pub(crate) fn by_default() -> Option<Self> {
        let has_none = METER.with(|meter| meter.ceiling.get()) == i64::MAX;
        has_none.then(|| Self::start(DEFAULT_BUDGET))
    }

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
