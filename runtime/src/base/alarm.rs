//! The one comparison by which native code guards both its stack and its budgets.
//!
//! Before each call or iteration, native code compares its place on the stack with a *floor*, and
//! pauses to look into things if it is below. Stacks grow downwards, so the highest possible floor
//! is an alarm: it makes the code pause at once.

use std::cell::Cell;

use super::stack;

thread_local! {
    static FLOOR: Cell<usize> = const { Cell::new(usize::MAX) };
}

/// Whether native code must pause before a call or an iteration.
#[inline(always)]
pub fn must_pause() -> bool {
    stack::position() < FLOOR.get()
}

/// Lets native code run until its stack reaches this address.
#[inline]
pub(crate) fn set_floor(address: usize) {
    FLOOR.set(address);
}

/// Makes native code pause at its next chance, where it sets its own floor again.
///
/// This must also come before the user's Rust runs, which may switch to a call on the stack of
/// another coroutine.
#[inline]
pub(crate) fn raise() {
    set_floor(usize::MAX);
}
