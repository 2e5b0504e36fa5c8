//! The lock of a stobj, which costs nothing while only one thread can reach it.

use std::cell::RefCell;
use std::sync::{Mutex, PoisonError};

use super::{Atom, Header, Obj};
use crate::stobj::Stobj;

/// Contents that are reached through [`Obj::with_stobj`].
pub(crate) struct Lock<T> {
    /// Held whenever the contents are borrowed, once the object is shared.
    threads: Mutex<()>,
    contents: RefCell<T>,
}

impl<T> Lock<T> {
    pub fn new(contents: T) -> Self {
        Self { threads: Mutex::new(()), contents: RefCell::new(contents) }
    }

    pub fn get_mut(&mut self) -> &mut T {
        self.contents.get_mut()
    }
}

impl Obj {
    /// Runs `access` on the fields, if this is a stobj. It must not pass the stobj to another
    /// thread, which no code in this crate does.
    #[inline(always)]
    pub(crate) fn with_stobj<T>(
        &self,
        access: impl FnOnce(&mut crate::stobj::Fields) -> T,
    ) -> Option<T> {
        let Atom::Stobj(Stobj { fields, .. }) = self.as_boxed()? else { return None };
        let is_local = self.header().is_some_and(Header::is_local);
        let _held =
            (!is_local).then(|| fields.threads.lock().unwrap_or_else(PoisonError::into_inner));
        Some(access(&mut *fields.contents.try_borrow_mut().ok()?))
    }
}
