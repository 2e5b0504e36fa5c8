//! Reference counts. The sign says whether an object is *local* to one thread, and counted with
//! plain loads and stores, or *shared* between threads, and counted atomically.
//!
//! | count | meaning |
//! |---|---|
//! | positive | local, with that many references |
//! | negative, above [`STICKY`] | shared, with minus that many references |
//! | [`STICKY`] or below | immortal: constants, and shared counts that overflowed |
//! | [`OVERFLOWED`] | immortal, but what it points to may still be local |

use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

// The atomics are imported through the parent module, so that `tests/loom.rs` can substitute
// loom's.
use super::{AtomicI32, AtomicU32, Header, fence};

const STICKY: i32 = -(1 << 30);
/// Far from both ends of the sticky range, so that racing updates cannot leave it.
const IMMORTAL: i32 = STICKY - (1 << 29);
/// Where a local count lands when it wraps.
const OVERFLOWED: i32 = i32::MIN;

impl Header {
    #[inline(always)]
    pub(super) fn local(extra: u32) -> Self {
        Self { count: AtomicI32::new(1), extra: AtomicU32::new(extra) }
    }

    #[inline(always)]
    pub(super) fn is_unique(&self) -> bool {
        self.count.load(Relaxed) == 1
    }

    #[inline(always)]
    pub(super) fn is_local(&self) -> bool {
        self.count.load(Relaxed) > 0
    }

    /// For an object that a `Value` reaches, whether it has yet to be marked as shared. If not, then
    /// neither has any of its parts.
    #[inline(always)]
    pub(super) fn is_sealed(&self) -> bool {
        // This is true of a positive count and of `OVERFLOWED`, in one comparison.
        self.count.load(Acquire).wrapping_sub(1) >= 0
    }

    pub(super) fn is_immortal(&self) -> bool {
        self.count.load(Relaxed) <= STICKY
    }

    /// Whether this is the one reference to a shared object, and other threads are done with it.
    #[inline]
    pub(super) fn is_last_shared(&self) -> bool {
        self.count.load(Acquire) == -1
    }

    /// Whether there may be a second reference.
    #[inline]
    pub(super) fn is_aliased(&self) -> bool {
        self.references() != 1
    }

    #[inline]
    pub(super) fn references(&self) -> usize {
        self.count.load(Relaxed).unsigned_abs() as usize
    }

    #[inline(always)]
    pub(super) fn retain(&self) {
        let count = self.count.load(Relaxed);
        if count > 0 {
            self.count.store(count.wrapping_add(1), Relaxed);
        } else if count > STICKY {
            self.retain_shared();
        }
    }

    #[cold]
    fn retain_shared(&self) {
        if self.count.fetch_sub(1, Relaxed) - 1 <= STICKY {
            self.count.store(IMMORTAL, Relaxed);
        }
    }

    /// Gives up one reference, and tells whether it was the last.
    #[inline(always)]
    pub(super) fn release(&self) -> bool {
        let count = self.count.load(Relaxed);
        if count > 1 {
            self.count.store(count - 1, Relaxed);
            false
        } else {
            count == 1 || (count > STICKY && self.release_shared())
        }
    }

    /// Gives up one reference, unless that would be the last or needs an atomic instruction. Tells
    /// whether it did.
    #[inline(always)]
    pub(super) fn release_if_plain(&self) -> bool {
        let count = self.count.load(Relaxed);
        if count > 1 {
            self.count.store(count - 1, Relaxed);
        }
        count > 1 || count <= STICKY
    }

    /// [`release`](Self::release) for the loop that frees a tree, most of whose parts have one
    /// reference. No other thread can then add one, so even a shared part needs no atomic update.
    #[inline(always)]
    pub(super) fn release_part(&self) -> bool {
        match self.count.load(Relaxed) {
            1 => true,
            count @ 2.. => {
                self.count.store(count - 1, Relaxed);
                false
            }
            count => count > STICKY && (self.is_last_shared() || self.release_shared()),
        }
    }

    #[cold]
    fn release_shared(&self) -> bool {
        let was_last = self.count.fetch_add(1, Release) == -1;
        if was_last {
            // Other threads' reads must be over before the memory is reused.
            fence(Acquire);
        }
        was_last
    }

    /// Turns a local count into a shared one. Returns whether the count was local.
    #[inline]
    pub(super) fn mark_shared(&self) -> bool {
        let shared = match self.count.load(Relaxed) {
            OVERFLOWED => IMMORTAL,
            count if count >= -STICKY => IMMORTAL,
            count if count > 0 => -count,
            _ => return false,
        };
        self.count.store(shared, Relaxed);
        true
    }

    /// Marks an object that other threads may be looking at, once all its parts have been marked.
    #[inline]
    pub(super) fn unseal(&self) {
        fence(Release);
        self.mark_shared();
    }

    /// Makes a shared object immortal. Returns whether it was mortal before.
    pub(super) fn mark_immortal(&self) -> bool {
        self.count.swap(IMMORTAL, Relaxed) > STICKY
    }
}
