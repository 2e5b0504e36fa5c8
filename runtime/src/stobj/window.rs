//! An array that a loop of native code has found once, for all its iterations.

#![allow(unsafe_code)]

use std::ptr::{self, NonNull};

use super::Fields;
use super::array::Stored;
use super::primitives::{not_found, position};
use crate::repr::this_thread;
use crate::{Obj, Result};

/// While it is open, the stobj's arrays cannot be resized, and other threads cannot reach it.
pub struct Window<T> {
    stobj: Obj,
    elements: NonNull<[T]>,
}

impl<T: Stored> Window<T> {
    /// `None` unless the field is an array that is stored as `T`.
    #[inline(always)]
    pub fn open(stobj: &Obj, field: usize) -> Option<Self> {
        let elements = with_fields(stobj, |fields| {
            let vector = fields.vector::<T>(field)?;
            // Unlike a slice's, this pointer stays valid when the vector is borrowed again.
            let elements =
                NonNull::new(ptr::slice_from_raw_parts_mut(vector.as_mut_ptr(), vector.len()))?;
            (fields.windows, fields.viewer) = (fields.windows.checked_add(1)?, this_thread());
            Some(elements)
        })??;
        // The mask changes no real length. It shows rustc that the length is a fixnum, so that the
        // ACL2 code's check of an index can serve as ours.
        let length = elements.len() & (usize::MAX >> 2);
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
        // SAFETY: the vector is alive and has not moved, only this thread reaches it, and no
        // borrow of a stobj's fields lasts while other code runs.
        Ok(unsafe { &*self.place(index)? }.unpack())
    }

    /// Changes an element.
    #[inline(always)]
    pub fn set_element(&self, index: &Obj, new: &Obj) -> Result<Obj> {
        let new = T::pack(new).ok_or_else(not_found)?;
        // SAFETY: as for `element`.
        drop(unsafe { self.place(index)?.replace(new) });
        Ok(Obj::NIL)
    }
}

impl<T> Drop for Window<T> {
    #[inline(always)]
    fn drop(&mut self) {
        with_fields(&self.stobj, |fields| fields.windows -= 1);
    }
}

#[inline(always)]
fn with_fields<T>(stobj: &Obj, count: impl FnOnce(&mut Fields) -> T) -> Option<T> {
    // SAFETY: both callers only count windows.
    match unsafe { stobj.own_fields() } {
        Some(fields) => Some(count(fields)),
        None => stobj.aside(stobj, |stobj, _| stobj.with_stobj(count)),
    }
}
