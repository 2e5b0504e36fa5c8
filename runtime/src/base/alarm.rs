//! The one comparison by which native code guards both its stack and its budgets.
//!
//! *Native code* is the Rust that the macros generate from ACL2 functions. Before each call or
//! iteration, it compares its stack position with an address called the *floor*. If it is below the
//! floor, it pauses to check the stack and the budgets. Stacks grow downwards, so setting the floor
//! to the highest address acts as an alarm: the very next comparison causes a pause.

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
/// Call this before running the user's Rust too. That code may switch to another coroutine, whose
/// stack the current floor does not describe.
#[inline]
pub(crate) fn raise() {
    set_floor(usize::MAX);
}
