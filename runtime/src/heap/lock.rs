//! The lock of a stobj. It is skipped while only one thread can reach the stobj.

#![allow(unsafe_code)]

use std::cell::RefCell;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};

use super::atom::{SHARED_STOBJ, own_layout};
use super::{Header, Obj, Ref, Value};
use crate::base::deep;
use crate::heap::stobj::{Field, Fields, Stobj};

/// Contents that are reached through [`Obj::read_stobj`] and [`Obj::update_stobj`].
pub(crate) struct Lock<T> {
    /// Held whenever the contents are borrowed, unless one thread has the stobj to itself.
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

/// Whether a stobj's values still have to be shared when one thread stops having it to itself.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Contents {
    MayBeLocal,
    Shared,
}

/// A number that no other running thread has.
#[inline]
pub(crate) fn this_thread() -> usize {
    thread_local!(static MARKER: u8 = const { 0 });
    MARKER.with(|marker| std::ptr::from_ref(marker).addr())
}

impl Obj {
    #[inline]
    pub(crate) fn as_stobj(&self) -> Option<&Stobj> {
        self.stobj_if(|_| true)
    }

    #[inline(always)]
    fn as_own_stobj(&self) -> Option<&Stobj> {
        self.stobj_if(|layout| layout != SHARED_STOBJ)
    }

    #[inline(always)]
    fn as_shared_stobj(&self) -> Option<&Stobj> {
        self.stobj_if(|layout| layout == SHARED_STOBJ)
    }

    /// Runs `access` on the fields, if this is a stobj, with no regard to its windows. `access`
    /// must not share the stobj, since the lock may not be held.
    #[inline]
    fn with_stobj<T>(&self, access: impl FnOnce(&mut Fields) -> T) -> Option<T> {
        let Stobj { fields, .. } = self.as_stobj()?;
        let shared = self.as_shared_stobj();
        let _held = shared.map(|_| fields.threads.lock().unwrap_or_else(PoisonError::into_inner));
        let mut contents = fields.contents.try_borrow_mut().ok()?;
        // No field may be reached directly while they are borrowed.
        self.open_fields(0);
        let result = access(&mut contents);
        self.open_fields(contents.all.len());
        Some(result)
    }

    /// If one thread has this stobj to itself, lets it reach so many fields directly.
    #[inline(always)]
    fn open_fields(&self, count: usize) {
        if self.as_own_stobj().is_some() {
            self.set_stobj_layout(own_layout(count));
        }
    }

    /// Runs `read` on the fields, unless another thread is changing them through a window.
    #[inline]
    pub(crate) fn read_stobj<T>(&self, read: impl FnOnce(&Fields) -> T) -> Option<T> {
        self.with_stobj(|fields| fields.windows.allow_reading().then(|| read(fields)))?
    }

    /// Runs `update` on the fields, unless another thread has a window on them.
    #[inline]
    pub(super) fn update_stobj<T>(&self, update: impl FnOnce(&mut Fields) -> T) -> Option<T> {
        self.with_stobj(|fields| {
            fields.updates += 1;
            fields.windows.allow_writing().then(|| update(fields))
        })?
    }

    /// Runs `count` on the fields, to update the count of open windows.
    ///
    /// # Safety
    ///
    /// `count` may not reach an element of an array, drop or share a value, or use another stobj.
    #[inline(always)]
    pub(super) unsafe fn count_windows<T>(
        &self,
        count: impl FnOnce(&mut Fields) -> T,
    ) -> Option<T> {
        // SAFETY: by the caller.
        match unsafe { self.own_fields(0) } {
            Some(fields) => Some(count(fields)),
            None => self.aside(self, |stobj, _| stobj.with_stobj(count)),
        }
    }

    /// The fields, if this is a stobj that needs no lock and has one at `position`.
    ///
    /// # Safety
    ///
    /// No value may be dropped or shared, and no other stobj access made, while the result lives.
    #[inline(always)]
    #[allow(clippy::mut_from_ref)]
    unsafe fn own_fields(&self, position: usize) -> Option<&mut Fields> {
        let stobj = self.stobj_if(|layout| layout < own_layout(position))?;
        // SAFETY: no other thread has the stobj, the layout would open no field if they were
        // borrowed, and the caller starts no borrow.
        Some(unsafe { &mut *stobj.fields.contents.as_ptr() })
    }

    /// A field of a stobj that needs no lock, and the stobj's count of updates.
    ///
    /// # Safety
    ///
    /// As for [`own_fields`](Self::own_fields).
    #[inline(always)]
    #[allow(clippy::mut_from_ref)]
    pub(super) unsafe fn own_field(&self, position: usize) -> Option<(&mut Field, &mut u64)> {
        // SAFETY: by the caller, and the layout opens only fields that exist.
        unsafe {
            let Fields { all, updates, .. } = self.own_fields(position)?;
            Some((all.get_unchecked_mut(position), updates))
        }
    }

    /// If this is a stobj that one thread had to itself, makes every later access take its lock.
    /// If what it holds may be local, that is shared now.
    #[inline]
    pub(super) fn end_ownership(&self, contents: Contents) {
        if let Some(stobj) = self.as_own_stobj() {
            self.set_stobj_layout(SHARED_STOBJ);
            if contents == Contents::MayBeLocal {
                self.share_fields();
            } else {
                let fields = stobj.fields.contents.borrow();
                for child in fields.children() {
                    deep(|| child.end_ownership(Contents::Shared));
                }
            }
        }
    }

    /// Shares all that this stobj holds. Tables nest stobjs to any depth, so this does not recur.
    fn share_fields(&self) {
        let mut next = Some(self.clone());
        let mut waiting = Vec::new();
        while let Some(parent) = next.as_ref().and_then(Self::as_stobj) {
            for object in parent.fields.contents.borrow().objects() {
                let is_own_stobj = object.as_own_stobj().is_some();
                if is_own_stobj && object.header().is_some_and(Header::mark_shared) {
                    object.set_stobj_layout(SHARED_STOBJ);
                    waiting.push(object.clone());
                } else {
                    object.mark_shared();
                }
            }
            next = waiting.pop();
        }
    }

    /// If this is a shared stobj that nothing else refers to, lets it do without its lock. The same
    /// goes for its children, apart from those in arrays and tables, which may number millions.
    #[inline]
    fn begin_ownership(&self) {
        if let Some(stobj) = self.as_shared_stobj()
            && self.header().is_some_and(Header::is_last_shared)
        {
            let fields = stobj.fields.contents.borrow();
            self.set_stobj_layout(own_layout(fields.all.len()));
            for child in fields.children() {
                deep(|| child.begin_ownership());
            }
        }
    }

    #[inline]
    fn set_stobj_layout(&self, layout: i32) {
        if let Some(header) = self.header() {
            header.extra.store(layout as u32, Relaxed);
        }
    }
}

/// An argument of a call from Rust. If the argument is a stobj that nothing else refers to, the
/// stobj needs no lock until the claim is dropped or the stobj is shared again.
pub(crate) struct Claim<'a>(&'a mut Value);

impl<'a> Claim<'a> {
    #[inline]
    pub fn new(value: &'a mut Value) -> Self {
        value.obj().begin_ownership();
        Self(value)
    }

    #[inline]
    pub fn lend(&self) -> Ref<'_> {
        self.0.obj().lend()
    }
}

impl Drop for Claim<'_> {
    #[inline]
    fn drop(&mut self) {
        self.0.obj().end_ownership(Contents::Shared);
    }
}
