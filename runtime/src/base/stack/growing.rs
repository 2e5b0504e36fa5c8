//! A stack that can grow: deep recursion goes on in a new piece.
//!
//! `stacker` assumes that code runs on the thread's stack, or on the piece that it allocated last.
//! A coroutine runs on neither, so this module checks that the current position is within the
//! bounds of one of the two before it trusts them.

#![allow(unsafe_code)]

use std::cell::Cell;

use super::position;

/// The lowest and the highest address of a stack.
#[derive(Clone, Copy)]
struct Bounds(usize, usize);

thread_local! {
    /// The piece that was last entered or returned to. It is never one that has been freed.
    static PIECE: Cell<Option<Bounds>> = const { Cell::new(None) };
}

impl Bounds {
    /// The bytes that are left, if this is the stack in use.
    #[inline]
    fn remaining(self) -> Option<usize> {
        let here = position();
        (self.0..=self.1).contains(&here).then(|| here - self.0)
    }
}

/// The bytes that are left, which on a coroutine's stack are taken to be none.
#[inline]
pub(crate) fn remaining() -> usize {
    PIECE.get().and_then(Bounds::remaining).or_else(remaining_of_thread).unwrap_or(0)
}

/// Runs `job` on a new piece of stack.
#[cold]
pub(crate) fn grow<T>(bytes: usize, job: impl FnOnce() -> T) -> T {
    // The piece of a suspended coroutine may be gone by the time that `job` ends.
    let _outer = RestorePiece(PIECE.get().filter(|piece| piece.remaining().is_some()));
    stacker::grow(bytes, || {
        let here = position();
        // Windows gives at least as much as a thread has, but a budget was charged only `bytes`.
        PIECE.set(stacker::remaining_stack().map(|left| Bounds(here - left.min(bytes), here)));
        job()
    })
}

struct RestorePiece(Option<Bounds>);

impl Drop for RestorePiece {
    fn drop(&mut self) {
        PIECE.set(self.0);
    }
}

#[cfg(target_os = "linux")]
#[inline]
fn remaining_of_thread() -> Option<usize> {
    fn ask() -> Option<Bounds> {
        let mut attributes = std::mem::MaybeUninit::uninit();
        let mut low = std::ptr::null_mut();
        let mut size = 0;
        // SAFETY: The attributes are read and destroyed only once they have been filled in.
        unsafe {
            if libc::pthread_getattr_np(libc::pthread_self(), attributes.as_mut_ptr()) != 0 {
                return None;
            }
            let status = libc::pthread_attr_getstack(attributes.as_ptr(), &mut low, &mut size);
            libc::pthread_attr_destroy(attributes.as_mut_ptr());
            (status == 0).then(|| Bounds(low.addr(), low.addr() + size))
        }
    }
    thread_local!(static THREAD: Option<Bounds> = ask());
    THREAD.with(|bounds| bounds.and_then(Bounds::remaining))
}

/// On these systems only the stack's lower bound is known, so a coroutine's stack at a higher
/// address is mistaken for the thread's.
#[cfg(not(target_os = "linux"))]
fn remaining_of_thread() -> Option<usize> {
    stacker::remaining_stack()
}

/// Whether a recursion must stop for want of stack, which here it never must.
#[inline(always)]
pub(crate) fn is_exhausted() -> bool {
    false
}

/// How much of the stack native code may use, if `margin` is to be left.
#[inline]
pub(crate) fn room_for_native_code(margin: usize) -> Option<usize> {
    remaining().checked_sub(margin)
}

/// Nothing, since no part of a frame is hidden here.
pub struct HiddenFrame<const BYTES: usize>;

impl<const BYTES: usize> HiddenFrame<BYTES> {
    /// Does nothing.
    #[inline(always)]
    pub fn enter() -> Self {
        Self
    }
}
