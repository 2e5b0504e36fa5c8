//! WebAssembly's stack, which cannot grow.
//!
//! There are really two. The *visible* one is in the module's memory, and holds only what has an
//! address. The rest of each frame is on the *hidden* stack of the engine that runs the module,
//! whose overflow would leave the instance broken. So each frame that may recur takes at least as
//! much of the visible stack as of the hidden one, and we measure the visible one.

#![allow(unsafe_code)]

use std::hint::black_box;
use std::mem::MaybeUninit;

use super::position;

/// How much of the visible stack we use. That takes less than 500 KiB of the hidden one, of which
/// Wasmtime has 512 by default, and V8 984.
const USABLE_BYTES: usize = 768 << 10;
/// What is kept back for the work at the bottom of a recursion.
const RESERVE_BYTES: usize = 64 << 10;

// SAFETY: the linker defines these, and only their addresses are used.
unsafe extern "C" {
    static __stack_low: u8;
    static __stack_high: u8;
}

/// The bytes that are left.
#[inline]
pub(crate) fn remaining() -> usize {
    let low = (&raw const __stack_low).addr();
    let high = (&raw const __stack_high).addr();
    position().saturating_sub(low.max(high.saturating_sub(USABLE_BYTES)))
}

/// Runs `job` where it is, since there is no other stack to be had.
pub(crate) fn grow<T>(_bytes: usize, job: impl FnOnce() -> T) -> T {
    job()
}

/// Whether a recursion must stop for want of stack.
#[inline]
pub(crate) fn is_exhausted() -> bool {
    remaining() < RESERVE_BYTES
}

/// How much of the stack native code may use. The evaluator takes over after that, and needs the
/// rest to compile what it runs.
#[inline]
pub(crate) fn room_for_native_code(_margin: usize) -> Option<usize> {
    remaining().checked_sub(RESERVE_BYTES).map(|room| room / 4)
}

/// Stands on the visible stack for a frame of up to `BYTES` on the hidden one, while it lives.
pub struct HiddenFrame<const BYTES: usize>(MaybeUninit<[u8; BYTES]>);

impl<const BYTES: usize> HiddenFrame<BYTES> {
    /// Takes the space.
    #[inline(always)]
    pub fn enter() -> Self {
        Self(MaybeUninit::uninit())
    }
}

impl<const BYTES: usize> Drop for HiddenFrame<BYTES> {
    #[inline(always)]
    fn drop(&mut self) {
        // Otherwise the compiler would see that the space is not used.
        black_box(&raw const self.0);
    }
}
