//! A *window*: a pointer straight to the elements of one of a stobj's arrays.
//!
//! Native code opens one before a loop, so that the iterations need not find the array or take the
//! stobj's lock. The stobj counts its open windows, and refuses whatever would make one unsafe.

#![allow(unsafe_code)]

use std::ptr::{self, NonNull};

use super::Fields;
use super::array::Stored;
use super::primitives::{not_found, position};
use crate::base::Result;
use crate::heap::{Obj, this_thread};

/// The windows that are open on a stobj. Either they all belong to one thread, or they all only
/// read.
#[derive(Default)]
pub(crate) struct Windows {
    count: u32,
    /// The thread that has the windows open, or `None` if several threads do, or a loan is among them.
    viewer: Option<usize>,
    can_write: bool,
}

impl Windows {
    #[inline]
    pub fn are_closed(&self) -> bool {
        self.count == 0
    }

    #[inline]
    pub fn allow_writing(&self) -> bool {
        self.are_closed() || self.viewer == Some(this_thread())
    }

    #[inline]
    pub fn allow_reading(&self) -> bool {
        self.allow_writing() || !self.can_write
    }

    /// Counts one more open window, unless it would race with another thread's windows.
    #[inline(always)]
    fn open(&mut self, writes: bool) -> Option<()> {
        let is_alone = self.allow_writing();
        let can_write = writes || (self.can_write && !self.are_closed());
        if can_write && !is_alone {
            return None;
        }
        let count = self.count.checked_add(1)?;
        *self = Self { count, viewer: is_alone.then(this_thread), can_write };
        Some(())
    }

    /// Counts a [loan](super::Lender) as a window of no thread, unless it would conflict with one.
    pub(super) fn lend(&mut self, writes: bool) -> Option<()> {
        if !self.are_closed() && (writes || self.can_write) {
            return None;
        }
        *self = Self { count: self.count.checked_add(1)?, viewer: None, can_write: writes };
        Some(())
    }
}

impl Fields {
    #[inline(always)]
    pub(super) fn close_window(&mut self, has_written: bool) {
        self.windows.count -= 1;
        self.updates += u64::from(has_written);
    }
}

/// A pointer to the elements of an array. While the window is open, the stobj's arrays cannot be
/// resized and other threads cannot change the stobj. With `WRITES`, they cannot read it either.
pub struct Window<T, const WRITES: bool> {
    stobj: Obj,
    elements: NonNull<[T]>,
}

impl<T: Stored, const WRITES: bool> Window<T, WRITES> {
    /// `None` unless the field is an array that is stored as `T`.
    #[inline(always)]
    pub fn open(stobj: &Obj, field: usize) -> Option<Self> {
        // SAFETY: this takes only the address of the elements.
        let elements = unsafe {
            stobj.count_windows(|fields| {
                let vector = fields.vector::<T>(field)?;
                // Unlike a slice's, this pointer stays valid when the vector is borrowed again.
                let elements = ptr::slice_from_raw_parts_mut(vector.as_mut_ptr(), vector.len());
                let elements = NonNull::new(elements)?;
                fields.windows.open(WRITES).map(|()| elements)
            })
        }??;
        // The mask changes no real length. It shows rustc that the length is a fixnum, so that
        // rustc can merge our bounds check with the one that the ACL2 code makes.
        let length = (elements.len() as u64 & u64::MAX >> 2) as usize;
        let elements = NonNull::slice_from_raw_parts(elements.cast(), length);
        Some(Self { stobj: stobj.clone(), elements })
    }

    /// The length of the array.
    #[inline(always)]
    pub fn length(&self) -> Result<Obj> {
        Ok(Obj::from_fixnum_word(2 * self.elements.len() as i64))
    }

    #[inline(always)]
    fn place(&self, index: &Obj) -> Result<*mut T> {
        let index =
            position(index).filter(|&index| index < self.elements.len()).ok_or_else(not_found)?;
        Ok(self.elements.cast::<T>().as_ptr().wrapping_add(index))
    }

    /// An element.
    #[inline(always)]
    pub fn element(&self, index: &Obj) -> Result<Obj> {
        // SAFETY: the vector is alive and has not moved, no other thread changes it, and no borrow
        // of a stobj's fields lasts while other code runs.
        Ok(unsafe { &*self.place(index)? }.unpack())
    }
}

impl<T: Stored> Window<T, true> {
    #[inline(always)]
    fn replace(&self, index: &Obj, new: T) -> Result<Obj> {
        // SAFETY: as for `element`, and no other thread reads it.
        drop(unsafe { self.place(index)?.replace(new) });
        Ok(Obj::NIL)
    }

    /// Changes an element.
    #[inline(always)]
    pub fn set_element(&self, index: &Obj, new: &Obj) -> Result<Obj> {
        self.stobj.admit(new);
        self.replace(index, T::pack(new).ok_or_else(not_found)?)
    }
}

impl<const WRITES: bool> Window<f64, WRITES> {
    /// An element, as it is stored.
    #[inline(always)]
    pub fn float(&self, index: &Obj) -> Result<f64> {
        // SAFETY: as for `element`.
        Ok(unsafe { *self.place(index)? })
    }
}

impl Window<f64, true> {
    /// Changes an element to a finite number.
    #[inline(always)]
    pub fn set_float(&self, index: &Obj, new: f64) -> Result<Obj> {
        self.replace(index, new)
    }
}

impl<T, const WRITES: bool> Drop for Window<T, WRITES> {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: this only counts.
        unsafe { self.stobj.count_windows(|fields| fields.close_window(WRITES)) };
    }
}
