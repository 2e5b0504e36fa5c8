//! A cons can remember that it has passed a *recognizer*: a pure test of one argument, such as
//! whether it is a well-formed syntax tree. The test then need not go into that cons again.
//!
//! The mark shares a field with the cons's hash, which takes precedence. A cons that is changed in
//! place loses both.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use super::Obj;
use super::cons::{HASHED, NORMED};

/// A number that stands for one recognizer in the whole process. It is even, and a hash is odd.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mark(u32);

impl Mark {
    /// The first of `count` new marks. Once a billion have been taken, no cons keeps the new ones.
    pub(crate) fn reserve(count: usize) -> Self {
        static NEXT: AtomicU32 = AtomicU32::new(2);
        let width = u32::try_from(2 * count).unwrap_or(u32::MAX);
        let advance = |next: u32| next.checked_add(width).filter(|&end| end <= NORMED);
        Self(NEXT.fetch_update(Relaxed, Relaxed, advance).unwrap_or(NORMED))
    }

    /// The one at `index` among those that were reserved with this one.
    #[inline(always)]
    pub(crate) fn nth(self, index: u32) -> Self {
        Self(self.0 + 2 * index)
    }
}

impl Obj {
    /// Whether this is a cons that has the mark.
    #[inline(always)]
    pub(crate) fn has_mark(&self, mark: Mark) -> bool {
        self.cons_header().is_some_and(|header| header.extra.load(Relaxed) == mark.0)
    }

    /// Gives a cons the mark, if it has room. Returns whether it has just gained it.
    #[inline(always)]
    pub(crate) fn set_mark(&self, mark: Mark) -> bool {
        let Some(header) = self.cons_header() else { return false };
        let old = header.extra.load(Relaxed);
        if old == mark.0 || old & HASHED != 0 || mark.0 >= NORMED {
            return false;
        }
        if header.is_local() {
            header.extra.store(mark.0, Relaxed);
            return true;
        }
        // A shared cons keeps its first mark, so that threads do not fight over it.
        old == 0 && header.extra.compare_exchange(0, mark.0, Relaxed, Relaxed).is_ok()
    }

    /// Gives the mark to each tail of a list, up to one that has it or has no room.
    #[inline]
    pub(crate) fn mark_tails(&self, mark: Mark) {
        let mut tail = self;
        while tail.set_mark(mark) {
            tail = tail.cdr();
        }
    }
}

#[test]
fn a_mark_gives_way_to_a_hash_and_to_a_change() {
    let first = Mark::reserve(2);
    let second = first.nth(1);
    let mut list: Obj = (0..3).map(Obj::small).collect();
    list.mark_tails(first);
    assert!(list.tails().all(|tail| tail.has_mark(first) && !tail.has_mark(second)));
    assert!(list.stored_hash().is_none() && !list.is_normed() && !Obj::NIL.has_mark(first));
    assert!(list.own_cdr().is_ok() && !list.has_mark(first));
    let hash = list.short_hash();
    assert!(!list.cdr().has_mark(first) && !list.set_mark(second) && list.short_hash() == hash);
    assert_ne!(Mark::reserve(1), second);
}
