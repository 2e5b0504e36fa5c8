//! The tables of `hons` and `memoize`. They last for one call from Rust, unless they are kept.

mod honses;
mod memos;
mod slots;

use std::cell::RefCell;
use std::sync::{Arc, Weak};

use crate::heap::structure::keys;

use honses::Honses;
use memos::Memos;

pub(crate) use memos::KEY_PARTS;

#[derive(Default)]
pub(super) struct Tables {
    pub honses: Honses,
    pub memos: Memos,
}

/// Stands for a program, whose tables are kept no longer than this lives.
#[derive(Default)]
pub(crate) struct Owner(Arc<()>);

/// Tells an [`Owner`] from any other, without keeping it alive.
pub(crate) type OwnerId = Weak<()>;

impl Owner {
    pub fn downgrade(&self) -> OwnerId {
        Arc::downgrade(&self.0)
    }

    pub fn is(&self, other: &OwnerId) -> bool {
        Arc::as_ptr(&self.0) == other.as_ptr()
    }
}

/// Drops this thread's tables for the program. Each other thread drops its own when it next calls
/// [`Tables::put_away`].
impl Drop for Owner {
    fn drop(&mut self) {
        if take_kept(self).is_some() {
            keys::forget();
        }
    }
}

/// Tables, each with the program that they belong to.
type Kept = Vec<(Weak<()>, Box<Tables>)>;

thread_local! {
    /// `None` unless tables are being kept. A call takes its tables out while it uses them.
    static KEPT: RefCell<Option<Kept>> = const { RefCell::new(None) };
}

fn with_kept<T>(job: impl FnOnce(&mut Option<Kept>) -> Option<T>) -> Option<T> {
    KEPT.try_with(|kept| job(&mut kept.borrow_mut())).ok()?
}

fn take_kept(program: &Owner) -> Option<Box<Tables>> {
    with_kept(|kept| {
        let position = kept.as_ref()?.iter().position(|(owner, _)| program.is(owner))?;
        let (_, tables) = kept.as_mut()?.swap_remove(position);
        Some(tables)
    })
}

/// Ends a call's use of the keys that it has compared, unless tables are being kept.
#[inline]
pub(super) fn release_keys() {
    if !keys::are_forgotten() && !is_keeping() {
        keys::forget();
    }
}

pub(super) fn is_keeping() -> bool {
    with_kept(|kept| Some(kept.is_some())).unwrap_or(false)
}

impl Tables {
    /// The tables that were kept for a program, or else new ones.
    #[cold]
    pub fn of(program: &Owner) -> Box<Self> {
        take_kept(program).unwrap_or_default()
    }

    /// Drops the program's tables and the compared keys, since a failed call may have added to them.
    #[cold]
    pub fn discard(program: &Owner) {
        drop(take_kept(program));
        keys::forget();
    }

    /// Keeps the tables for the program's next call, if that was asked for.
    pub fn put_away(self: Box<Self>, program: &Owner) {
        with_kept(|kept| {
            let kept = kept.as_mut()?;
            kept.retain(|(owner, _)| owner.strong_count() > 0 && !program.is(owner));
            kept.push((Arc::downgrade(&program.0), self));
            Some(())
        });
    }
}

/// Keeps this thread's tables from call to call, until the first `Keeper` is dropped.
pub(crate) struct Keeper {
    is_first: bool,
}

impl Keeper {
    pub fn start() -> Self {
        let is_first = with_kept(|kept| {
            let is_first = kept.is_none();
            if is_first {
                *kept = Some(Vec::new());
            }
            Some(is_first)
        });
        Self { is_first: is_first.unwrap_or(false) }
    }
}

impl Drop for Keeper {
    fn drop(&mut self) {
        if self.is_first {
            with_kept(Option::take);
            keys::forget();
        }
    }
}
