//! The tables of `hons` and `memoize`. They last for one call from Rust, unless they are kept.

mod honses;
mod memos;
mod slots;

use std::cell::RefCell;

use honses::Honses;
use memos::Memos;

pub(crate) use memos::KEY_PARTS;

#[derive(Default)]
pub(super) struct Tables {
    pub honses: Honses,
    pub memos: Memos,
}

/// Tables, each with the number of the program that they belong to.
type Kept = Vec<(u64, Box<Tables>)>;

thread_local! {
    /// `None` unless tables are being kept. A call takes its tables out while it uses them.
    static KEPT: RefCell<Option<Kept>> = const { RefCell::new(None) };
}

fn with_kept<T>(job: impl FnOnce(&mut Option<Kept>) -> Option<T>) -> Option<T> {
    KEPT.try_with(|kept| job(&mut kept.borrow_mut())).ok()?
}

impl Tables {
    /// The tables that were kept for a program, or else new ones.
    #[cold]
    pub fn of(program: u64) -> Box<Self> {
        let kept = with_kept(|kept| {
            let position = kept.as_ref()?.iter().position(|&(owner, _)| owner == program)?;
            Some(kept.as_mut()?.swap_remove(position).1)
        });
        kept.unwrap_or_default()
    }

    /// Keeps the tables for the program's next call, if that was asked for.
    pub fn put_away(self: Box<Self>, program: u64) {
        with_kept(|kept| {
            let kept = kept.as_mut()?;
            kept.retain(|&(owner, _)| owner != program);
            kept.push((program, self));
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
        let started = with_kept(|kept| kept.is_none().then(|| *kept = Some(Vec::new())));
        Self { is_first: started.is_some() }
    }
}

impl Drop for Keeper {
    fn drop(&mut self) {
        if self.is_first {
            with_kept(Option::take);
        }
    }
}
