//! Numbered counters, with which a program counts its own calls or the branches that it takes.

use std::cell::RefCell;

use crate::heap::Obj;

thread_local!(static COUNTERS: RefCell<Vec<u64>> = const { RefCell::new(Vec::new()) });

/// Runs `job` with `count` counters at zero, and gives what they have reached.
pub(crate) fn with_counters<T>(count: usize, job: impl FnOnce() -> T) -> (T, Vec<u64>) {
    let outer = COUNTERS.replace(vec![0; count]);
    let result = job();
    (result, COUNTERS.replace(outer))
}

/// Adds one to the counter with this number, if there is one.
#[inline]
pub fn count(number: &Obj) {
    let Some(index) = number.as_fixnum().and_then(|it| usize::try_from(it).ok()) else { return };
    _ = COUNTERS.try_with(|counters| {
        if let Some(counter) = counters.borrow_mut().get_mut(index) {
            *counter += 1;
        }
    });
}
