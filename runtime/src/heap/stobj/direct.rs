//! Fast paths for stobj access, which native code inlines. A function here returns `None`, with no
//! field changed, when its fast path does not apply. The caller then runs the general built-in,
//! which does the work or reports the error.

#![allow(unsafe_code)]

use std::mem;

pub use super::array::Stored;
pub use super::packed::{PackedCharacter, Slot};
use super::primitives;
pub use super::window::Window;
use super::{Array, Field, Fields};
use crate::base::{Result, sizes};
use crate::heap::Obj;

impl Fields {
    #[inline(always)]
    pub(super) fn vector<T: Stored>(&mut self, field: usize) -> Option<&mut Vec<T>> {
        T::vector(self.all.get_mut(field)?.array()?)
    }
}

impl Field {
    #[inline(always)]
    fn scalar(&mut self) -> Option<&mut Obj> {
        if let Self::Scalar(value) = self { Some(value) } else { None }
    }

    #[inline(always)]
    fn array(&mut self) -> Option<&mut Array> {
        if let Self::Array(array) = self { Some(array) } else { None }
    }
}

/// The position that an index gives. Anything but a natural fixnum gives one beyond every length,
/// so that the bounds check also tests the tag.
#[inline(always)]
fn position_or_beyond(index: &Obj) -> usize {
    sizes::clamped(index.bits().wrapping_sub(1).rotate_right(1))
}

// Each function below reads or swaps one place, and drops the old value only after its borrow of
// the field has ended. That is what `own_field` requires.

/// The value of a scalar field.
#[inline(always)]
pub fn get(stobj: &Obj, field: usize) -> Option<Obj> {
    // SAFETY: see above.
    let (field, _) = unsafe { stobj.own_field(field) }?;
    Some(field.scalar()?.clone())
}

/// Changes a scalar field.
#[inline(always)]
pub fn set(stobj: &Obj, field: usize, new: &Obj) -> Option<Obj> {
    let is_admitted = stobj.admits(new);
    // SAFETY: see above.
    let (field, updates) = unsafe { stobj.own_field(field) }?;
    let place = field.scalar()?;
    *updates += 1;
    if is_admitted {
        mem::replace(place, new.clone()).drop_out_of_line();
        return Some(Obj::NIL);
    }
    // `stobj-let` writes back the same child that it read. The general built-in would mark the
    // child as shared, and every later access to it would then take its lock.
    (place.bits() == new.bits()).then_some(Obj::NIL)
}

/// The length of an array.
#[inline(always)]
pub fn length<T: Stored>(stobj: &Obj, field: usize) -> Option<Obj> {
    // SAFETY: see above.
    let (field, _) = unsafe { stobj.own_field(field) }?;
    Some(Obj::from_fixnum_word(2 * T::vector(field.array()?)?.len() as i64))
}

/// The same, however the array is stored.
#[inline(always)]
pub(super) fn any_length(stobj: &Obj, field: &Obj) -> Option<usize> {
    // SAFETY: see above.
    let (field, _) = unsafe { stobj.own_field(position_or_beyond(field)) }?;
    Some(field.array()?.len())
}

/// An element of an array.
#[inline(always)]
pub fn element<T: Stored>(stobj: &Obj, field: usize, index: &Obj) -> Option<Obj> {
    // SAFETY: see above.
    let (field, _) = unsafe { stobj.own_field(field) }?;
    Some(T::vector(field.array()?)?.get(position_or_beyond(index))?.unpack())
}

/// The same, however the array is stored.
#[inline(always)]
pub(super) fn any_element(stobj: &Obj, field: &Obj, index: &Obj) -> Option<Obj> {
    // SAFETY: see above.
    let (field, _) = unsafe { stobj.own_field(position_or_beyond(field)) }?;
    field.array()?.get(position_or_beyond(index))
}

/// Changes an element, however the array is stored, unless the old one must be dropped.
#[inline(always)]
pub(super) fn set_any_element(stobj: &Obj, field: &Obj, index: &Obj, new: &Obj) -> Option<()> {
    // SAFETY: see above.
    let (field, updates) = unsafe { stobj.own_field(position_or_beyond(field)) }?;
    let array = field.array()?;
    let index = position_or_beyond(index);
    if matches!(array.slots().get(index), Some(Some(old)) if !old.is_immediate()) {
        return None;
    }
    *updates += 1;
    array.set_admitted(index, new)
}

#[inline(always)]
fn replace<T: Stored>(
    stobj: &Obj,
    field: usize,
    index: &Obj,
    new: impl FnOnce() -> Option<T>,
) -> Option<Obj> {
    // SAFETY: see above.
    let (field, updates) = unsafe { stobj.own_field(field) }?;
    let place = T::vector(field.array()?)?.get_mut(position_or_beyond(index))?;
    *updates += 1;
    mem::replace(place, new()?).discard();
    Some(Obj::NIL)
}

/// Changes an element of an array.
#[inline(always)]
pub fn set_element<T: Stored>(stobj: &Obj, field: usize, index: &Obj, new: &Obj) -> Option<Obj> {
    if T::IS_OBJECT && !stobj.admits(new) {
        return None;
    }
    replace(stobj, field, index, || T::pack(new))
}

/// An element of an array of floats. Falls back on the general built-in by itself.
#[inline(always)]
pub fn float(stobj: &Obj, field: usize, index: &Obj) -> Result<f64> {
    match own_float(stobj, field, index) {
        Some(element) => Ok(element),
        None => stobj.aside(index, |stobj, index| primitives::float(stobj, &field.into(), index)),
    }
}

#[inline(always)]
fn own_float(stobj: &Obj, field: usize, index: &Obj) -> Option<f64> {
    // SAFETY: see above.
    let (field, _) = unsafe { stobj.own_field(field) }?;
    f64::vector(field.array()?)?.get(position_or_beyond(index)).copied()
}

/// Sets an element of an array of floats to a finite number, with the same fallback.
#[inline(always)]
pub fn set_float(stobj: &Obj, field: usize, index: &Obj, new: f64) -> Result<Obj> {
    match replace(stobj, field, index, || Some(new)) {
        Some(nil) => Ok(nil),
        None => stobj.aside(index, |stobj, index| {
            primitives::set_float(stobj, field, index, new).map(|()| Obj::NIL)
        }),
    }
}
