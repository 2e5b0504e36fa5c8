//! Fast paths for stobj access, which native code inlines. A function here returns `None`, with no
//! field changed, when its fast path does not apply. The caller then runs the general built-in,
//! which does the work or reports the error.

#![allow(unsafe_code)]

use std::mem;

pub use super::array::Stored;
pub use super::packed::{PackedCharacter, Slot};
use super::primitives::{self, position};
pub use super::window::Window;
use super::{Field, Fields};
use crate::base::Result;
use crate::heap::Obj;

impl Fields {
    #[inline(always)]
    pub(super) fn vector<T: Stored>(&mut self, field: usize) -> Option<&mut Vec<T>> {
        if let Field::Array(array) = self.all.get_mut(field)? { T::vector(array) } else { None }
    }

    /// Counts an update, and returns the fields for the caller to change.
    #[inline(always)]
    fn updated(&mut self) -> &mut Self {
        self.updates += 1;
        self
    }

    #[inline(always)]
    fn scalar(&mut self, field: usize) -> Option<&mut Obj> {
        if let Field::Scalar(value) = self.all.get_mut(field)? { Some(value) } else { None }
    }
}

// Each function below reads or swaps one place, and drops the old value only after its borrow of
// the fields has ended. That is what `own_fields` requires.

/// The value of a scalar field.
#[inline(always)]
pub fn get(stobj: &Obj, field: usize) -> Option<Obj> {
    // SAFETY: see above.
    Some(unsafe { stobj.own_fields() }?.scalar(field)?.clone())
}

/// Changes a scalar field.
#[inline(always)]
pub fn set(stobj: &Obj, field: usize, new: &Obj) -> Option<Obj> {
    // SAFETY: see above.
    let fields = unsafe { stobj.own_fields() }?.updated();
    let old_bits = fields.scalar(field)?.bits();
    // `stobj-let` writes back the same child that it read. Skip that store: `admit` could mark the
    // child as shared, and every later access to the child would then take its lock.
    if old_bits != new.bits() {
        stobj.admit(new);
        // SAFETY: see above.
        let _old = mem::replace(unsafe { stobj.own_fields() }?.scalar(field)?, new.clone());
    }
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

/// The same, however the array is stored.
#[inline(always)]
pub(super) fn any_element(stobj: &Obj, field: &Obj, index: &Obj) -> Option<Obj> {
    // SAFETY: see above.
    let Field::Array(array) = unsafe { stobj.own_fields() }?.all.get(position(field)?)? else {
        return None;
    };
    array.get(position(index)?)
}

/// Changes an element, however the array is stored, unless the old one must be dropped.
#[inline(always)]
pub(super) fn set_any_element(stobj: &Obj, field: &Obj, index: &Obj, new: &Obj) -> Option<()> {
    // SAFETY: see above.
    let fields = unsafe { stobj.own_fields() }?.updated();
    let field = fields.all.get_mut(position(field)?)?;
    let index = position(index)?;
    let Field::Array(array) = field else { return None };
    if matches!(array.slots().get(index), Some(Some(old)) if !old.is_immediate()) {
        return None;
    }
    array.set_admitted(index, new)
}

#[inline(always)]
fn replace<T: Stored>(stobj: &Obj, field: usize, index: &Obj, new: T) -> Option<Obj> {
    // SAFETY: see above.
    let vector = unsafe { stobj.own_fields() }?.updated().vector(field)?;
    let _old = mem::replace(vector.get_mut(position(index)?)?, new);
    Some(Obj::NIL)
}

/// Changes an element of an array.
#[inline(always)]
pub fn set_element<T: Stored>(stobj: &Obj, field: usize, index: &Obj, new: &Obj) -> Option<Obj> {
    stobj.admit(new);
    replace(stobj, field, index, T::pack(new)?)
}

/// An element of an array of floats. Falls back on the general built-in by itself.
#[inline(always)]
pub fn float(stobj: &Obj, field: usize, index: &Obj) -> Result<f64> {
    match own_float(stobj, field, index) {
        Some(element) => Ok(element),
        None => primitives::float(stobj, &field.into(), index),
    }
}

#[inline(always)]
fn own_float(stobj: &Obj, field: usize, index: &Obj) -> Option<f64> {
    // SAFETY: see above.
    let vector = unsafe { stobj.own_fields() }?.vector(field)?;
    vector.get(position(index)?).copied()
}

/// Sets an element of an array of floats to a finite number, with the same fallback.
#[inline(always)]
pub fn set_float(stobj: &Obj, field: usize, index: &Obj, new: f64) -> Result<Obj> {
    match replace(stobj, field, index, new) {
        Some(nil) => Ok(nil),
        None => primitives::set_float(stobj, field, index, new).map(|()| Obj::NIL),
    }
}
