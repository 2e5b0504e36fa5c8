//! Keeps recursion within the machine's stack.
//!
//! A recursion whose depth depends on its input runs each level through [`deep`]. Since not every
//! stack can grow, it must also stop when [`is_exhausted`], as [`try_deep`] does, unless it is
//! known to be shallow.

#[cfg_attr(target_family = "wasm", path = "webassembly.rs")]
#[cfg_attr(not(target_family = "wasm"), path = "growing.rs")]
mod platform;

use std::mem::MaybeUninit;

use super::memory::{self, Charge};
use super::{Error, ErrorKind, Result};

pub use platform::HiddenFrame;
pub(crate) use platform::{grow, is_exhausted, remaining, room_for_native_code};

/// The frames of one level of a recursion in this crate.
type Level = HiddenFrame<512>;

#[inline(always)]
pub(crate) fn position() -> usize {
    let marker = MaybeUninit::<u8>::uninit();
    marker.as_ptr().addr()
}

/// Fails if the stack [`is_exhausted`].
#[inline]
pub(crate) fn check() -> Result<()> {
    if is_exhausted() { Err(exhausted()) } else { Ok(()) }
}

#[cold]
pub(crate) fn exhausted() -> Error {
    Error::new(
        ErrorKind::MemoryLimit,
        "this is nested too deep for a platform whose stack cannot grow",
    )
}

/// Runs one level of a recursion, on a new piece of stack if the current one is nearly used up.
#[inline]
pub fn deep<T>(level: impl FnOnce() -> T) -> T {
    let _level = Level::enter();
    if remaining() >= 128 << 10 { level() } else { grow(2 << 20, level) }
}

/// Like [`deep`], but fails if the stack [`is_exhausted`].
pub(crate) fn try_deep<T>(level: impl FnOnce() -> Result<T>) -> Result<T> {
    check().and_then(|()| deep(level))
}

/// The same for a recursion that ACL2 code controls: a new piece counts against its budget.
pub(crate) fn deep_within_budget<T>(level: impl FnOnce() -> Result<T>) -> Result<T> {
    const PIECE: usize = 1 << 20;
    // The printer and `apply$` go through more frames at each level than a walk over a term does.
    let _level = HiddenFrame::<1024>::enter();
    if cfg!(target_family = "wasm") || remaining() >= PIECE / 4 {
        return check().and_then(|()| level());
    }
    memory::reserve_stack(PIECE)?;
    let mut charge = Charge::default();
    charge.set(PIECE);
    grow(PIECE, level)
}
