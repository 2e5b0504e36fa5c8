//! Stobj access that native code inlines. Each gives `None`, having changed nothing, wherever
//! the built-in has to do the work or to report an error.

#![allow(unsafe_code)]

use std::mem;

pub use super::array::{Character, Stored};
use super::primitives::position;
pub use super::window::Window;
use super::{Field, Fields};
use crate::Obj;
pub use crate::Value;

impl Fields {
    #[inline(always)]
    pub(super) fn vector<T: Stored>(&mut self, field: usize) -> Option<&mut Vec<T>> {
        if let Field::Array(array) = self.all.get_mut(field)? { T::vector(array) } else { None }
    }

    #[inline(always)]
    fn scalar(&mut self, field: usize) -> Option<&mut Value> {
        if let Field::Scalar(value) = self.all.get_mut(field)? { Some(value) } else { None }
    }
}

// Each of these reads or swaps one place. What it replaces is dropped after the borrow has ended.

/// The value of a scalar field.
#[inline(always)]
pub fn get(stobj: &Obj, field: usize) -> Option<Obj> {
    // SAFETY: see above.
    Some(unsafe { stobj.own_fields() }?.scalar(field)?.obj().clone())
}

/// Changes a scalar field.
#[inline(always)]
pub fn set(stobj: &Obj, field: usize, new: &Obj) -> Option<Obj> {
    let new = new.clone().share();
    // SAFETY: see above.
    let _old = mem::replace(unsafe { stobj.own_fields() }?.scalar(field)?, new);
    Some(Obj::NIL)
}

/// The length of an array.
#[inline(always)]
pub fn length<T: Stored>(stobj: &Obj, field: usize) -> Option<Obj> {
    // SAFETY: see above.
    let length = unsafe { stobj.own_fields() }?.vector::<T>(field)?.len();
    Some(Obj::from_fixnum_word(2 * length as i64))
}

/// An element of an array.
#[inline(always)]
pub fn element<T: Stored>(stobj: &Obj, field: usize, index: &Obj) -> Option<Obj> {
    // SAFETY: see above.
    Some(unsafe { stobj.own_fields() }?.vector::<T>(field)?.get(position(index)?)?.unpack())
}

/// Changes an element of an array.
#[inline(always)]
pub fn set_element<T: Stored>(stobj: &Obj, field: usize, index: &Obj, new: &Obj) -> Option<Obj> {
    let (index, new) = (position(index)?, T::pack(new)?);
    // SAFETY: see above.
    let _old = mem::replace(unsafe { stobj.own_fields() }?.vector(field)?.get_mut(index)?, new);
    Some(Obj::NIL)
}
