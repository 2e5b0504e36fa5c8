//! The [`direct`] accesses to a stobj, with the types of native code. Each is compiled once for a
//! field, and then inlined. `None` says that the general built-in must be called instead.

#![allow(missing_docs)]

use super::{Owned, Ref};
use crate::heap::stobj::direct::{self, Stored};

#[inline]
pub fn get<const FIELD: usize>(stobj: Ref) -> Option<Owned> {
    direct::get(&stobj, FIELD).map(Owned::new)
}

#[inline]
pub fn set<const FIELD: usize>(stobj: Ref, new: Ref) -> Option<Owned> {
    direct::set(&stobj, FIELD, &new).map(Owned::new)
}

#[inline]
pub fn length<const FIELD: usize, T: Stored>(stobj: Ref) -> Option<Owned> {
    direct::length::<T>(&stobj, FIELD).map(Owned::new)
}

#[inline]
pub fn element<const FIELD: usize, T: Stored>(stobj: Ref, index: Ref) -> Option<Owned> {
    direct::element::<T>(&stobj, FIELD, &index).map(Owned::new)
}

#[inline]
pub fn set_element<const FIELD: usize, T: Stored>(
    stobj: Ref,
    index: Ref,
    new: Ref,
) -> Option<Owned> {
    direct::set_element::<T>(&stobj, FIELD, &index, &new).map(Owned::new)
}
