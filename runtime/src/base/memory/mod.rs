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

#[cfg(target_os = "linux")]
mod address_space;
pub(crate) mod cell_set;
mod depot;
pub(crate) mod pool;

use std::cell::Cell;

use super::{budget, sizes};
use crate::base::{Error, ErrorKind, Result};

pub(crate) use depot::{advise_huge_pages, advise_small_pages};

/// What a call may use if no budget says otherwise. With 32 bits, 2 GiB may be all the addresses
/// that there are, and a table that grows needs its old and its new place at once.
const DEFAULT_BUDGET: usize = if usize::BITS == 64 { 2 << 30 } else { 512 << 20 };

/// How much a thread may take before it asks again whether the process has room.
const BYTES_PER_PROBE: usize = 2 << 20;

struct Meter {
    /// Bytes taken less bytes given back, which may be negative: values move between threads.
    held: Cell<i64>,
    /// The highest value of [`in_use`] that is within the budget.
    ceiling: Cell<i64>,
    budget: Cell<usize>,
    /// The bytes that may still be taken before the next [`probe`].
    assured: Cell<i64>,
    /// The size of the largest hash table that the call has grown.
    largest_table: Cell<usize>,
}

thread_local! {
    static METER: Meter = const {
        Meter {
            held: Cell::new(0),
            ceiling: Cell::new(i64::MAX),
            budget: Cell::new(usize::MAX),
            assured: Cell::new(BYTES_PER_PROBE as i64),
            largest_table: Cell::new(0),
        }
    };
}

#[cfg(test)]
thread_local!(static PEAK: Cell<i64> = const { Cell::new(0) });

/// The most that this thread has held since it last asked, with the idle cells of its pool.
#[cfg(test)]
pub(crate) fn take_peak() -> i64 {
    PEAK.replace(in_use())
}

#[inline]
pub(crate) fn acquire(bytes: usize) {
    METER.with(|meter| {
        meter.held.set(meter.held.get() + bytes as i64);
        meter.assured.set(meter.assured.get() - bytes as i64);
        #[cfg(test)]
        PEAK.set(PEAK.get().max(meter.held.get()));
        if meter.held.get() > meter.ceiling.get() || meter.assured.get() < 0 {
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
pub(crate) fn check_budget(bytes: usize) -> Result<()> {
    // No allocation can be larger than an `isize`, whatever the budget.
    if isize::try_from(bytes).is_ok_and(|bytes| bytes as i64 <= available()) {
        Ok(())
    } else {
        Err(exhausted())
    }
}

/// The same, and also unless they would be within the limits of the process.
#[inline]
pub(crate) fn reserve(bytes: usize) -> Result<()> {
    check_budget(bytes)?;
    if bytes as i64 <= METER.with(|meter| meter.assured.get()) { Ok(()) } else { probe(bytes) }
}

/// Fails unless the process has room for `bytes` more, and for the largest table to grow.
#[cold]
fn probe(bytes: usize) -> Result<()> {
    let growth = METER.with(|meter| meter.largest_table.get()).saturating_mul(3);
    let wanted = bytes.saturating_add(growth);
    if !address_space::has_room(wanted) {
        pool::free_idle_cells();
        if !address_space::has_room(wanted) {
            return Err(refused());
        }
    }
    METER.with(|meter| meter.assured.set(BYTES_PER_PROBE as i64));
    Ok(())
}

/// Like [`reserve`], for a piece of stack, which does not come from the allocator.
pub(crate) fn reserve_stack(bytes: usize) -> Result<()> {
    reserve(bytes)?;
    if address_space::has_room_for_stack(bytes) { Ok(()) } else { Err(refused()) }
}

/// Only on Linux are the limits of the process asked for.
#[cfg(not(target_os = "linux"))]
mod address_space {
    pub fn has_room(_bytes: usize) -> bool {
        true
    }

    pub fn has_room_for_stack(_bytes: usize) -> bool {
        true
    }
}

/// Runs `job` with no limit, and keeps what it takes out of the budget that is in force for as long
/// as the [`Exemption`] lives.
pub(crate) fn exempt<T>(job: impl FnOnce() -> T) -> (T, Exemption) {
    let (outer_ceiling, outer_budget) =
        METER.with(|meter| (meter.ceiling.replace(i64::MAX), meter.budget.get()));
    let _restored = Ceiling { outer_ceiling, outer_budget };
    let before = in_use();
    // The job may run calls of its own, which must not make this one forget what it has to look at.
    let largest_table = METER.with(|meter| meter.largest_table.get());
    let was_alarmed = budget::is_alarmed();
    let result = budget::uncounted(job);
    METER.with(|meter| meter.largest_table.set(meter.largest_table.get().max(largest_table)));
    if was_alarmed {
        METER.with(|meter| meter.assured.set(-1));
        budget::raise_alarm();
    }
    let has_budget = outer_ceiling != i64::MAX;
    let bytes = if has_budget { sizes::clamped((in_use() - before).max(0) as u64) } else { 0 };
    give_back(bytes);
    (result, Exemption(bytes))
}

/// Bytes that are in use but not counted. It must be dropped along with what holds them.
#[derive(Default)]
pub(crate) struct Exemption(usize);

impl Exemption {
    /// Keeps the other's bytes exempt for as long as this one lives.
    pub(crate) fn absorb(&mut self, mut other: Self) {
        self.0 += std::mem::take(&mut other.0);
    }
}

impl Drop for Exemption {
    fn drop(&mut self) {
        acquire(self.0);
    }
}

/// Fails unless `count` more conses, and the steps to make them, would be within the budgets.
#[inline]
pub(crate) fn reserve_conses(count: usize) -> Result<()> {
    check_budget(count.saturating_mul(cell_set::CELL_BYTES))?;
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
    outer_ceiling: i64,
    outer_budget: usize,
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
            let outer_ceiling = meter.ceiling.get();
            let outer_budget = meter.budget.get();
            let ceiling = in_use().saturating_add_unsigned(bytes as u64).min(i64::MAX - 1);
            if ceiling < outer_ceiling {
                meter.ceiling.set(ceiling);
                meter.budget.set(bytes);
            }
            Self { outer_ceiling, outer_budget }
        })
    }
}

impl Drop for Ceiling {
    fn drop(&mut self) {
        METER.with(|meter| {
            meter.ceiling.set(self.outer_ceiling);
            meter.budget.set(self.outer_budget);
            if self.outer_ceiling == i64::MAX {
                meter.largest_table.set(0);
            }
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

    /// The same for a hash table. Growing one cannot fail, so room is kept for its next size.
    #[inline]
    pub(crate) fn set_for_table(&mut self, bytes: usize) {
        if bytes > BYTES_PER_PROBE {
            METER.with(|meter| meter.largest_table.set(meter.largest_table.get().max(bytes)));
        }
        self.set(bytes);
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
