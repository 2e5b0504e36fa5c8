//! Lends a stobj's packed arrays to Rust code, as slices.
//!
//! A slice does not say when it is last used. So a loan lasts until the [`Lender`] is next borrowed in
//! a way that shows the slice to be gone. Until then it counts as a window that belongs to no thread,
//! and the stobj refuses whatever conflicts with it. That matters only if something else refers to
//! the stobj too, which takes an export that breaks ACL2's rules.

#![allow(unsafe_code)]

use std::ptr;
use std::sync::{Mutex, MutexGuard, PoisonError};

use bytemuck::Pod;

use super::array::Stored;
use crate::heap::{Obj, Value};

/// The slices that may still be in use.
#[derive(Clone, Copy, PartialEq)]
enum Loan {
    None,
    Shared,
    Mutable,
}

/// A reference to a stobj, and the loan that it has made.
pub(crate) struct Lender {
    stobj: Value,
    loan: Mutex<Loan>,
}

impl Loan {
    fn end(&mut self, stobj: &Obj) {
        let writes = *self == Self::Mutable;
        // SAFETY: this only counts.
        unsafe { stobj.count_windows(|fields| fields.close_window(writes)) };
        *self = Self::None;
    }

    /// The elements of an array, for as long as this loan lasts. If there is no loan yet, this becomes
    /// the one that is `wanted`.
    fn elements<T: Stored>(&mut self, wanted: Self, stobj: &Obj, field: usize) -> Option<*mut [T]> {
        // SAFETY: this takes only the address of the elements.
        unsafe {
            stobj.count_windows(|fields| {
                if *self == Self::None {
                    fields.windows.lend(wanted == Self::Mutable)?;
                    *self = wanted;
                }
                let vector = fields.vector::<T>(field)?;
                Some(ptr::slice_from_raw_parts_mut(vector.as_mut_ptr(), vector.len()))
            })?
        }
    }
}

impl Lender {
    pub fn new(stobj: Value) -> Self {
        Self { stobj, loan: Mutex::new(Loan::None) }
    }

    /// The loan, which is no longer mutable, since `self` is borrowed again.
    fn shared_loan(&self) -> MutexGuard<'_, Loan> {
        let mut loan = self.loan.lock().unwrap_or_else(PoisonError::into_inner);
        if *loan == Loan::Mutable {
            loan.end(self.stobj.obj());
        }
        loan
    }

    /// The stobj, to be read.
    pub fn stobj(&self) -> &Value {
        drop(self.shared_loan());
        &self.stobj
    }

    /// The stobj, to be changed or replaced.
    #[inline]
    pub fn stobj_mut(&mut self) -> &mut Value {
        let loan = self.loan.get_mut().unwrap_or_else(PoisonError::into_inner);
        if *loan != Loan::None {
            loan.end(self.stobj.obj());
        }
        &mut self.stobj
    }

    /// `None` unless the field is an array that is stored as `T`, and nothing else may be writing.
    pub fn slice<T: Stored + Pod>(&self, field: usize) -> Option<&[T]> {
        let elements = self.shared_loan().elements::<T>(Loan::Shared, self.stobj.obj(), field)?;
        // SAFETY: only `&mut self` ends a shared loan, and until then the stobj is alive, is not
        // claimed, and refuses every change (invariant 7).
        Some(unsafe { &*elements })
    }

    /// The same, if nothing else is reading either.
    pub fn slice_mut<T: Stored + Pod>(&mut self, field: usize) -> Option<&mut [T]> {
        self.stobj_mut();
        let loan = self.loan.get_mut().unwrap_or_else(PoisonError::into_inner);
        let elements = loan.elements::<T>(Loan::Mutable, self.stobj.obj(), field)?;
        // SAFETY: the loan lasts until `self` is borrowed again, and until then the stobj is alive,
        // is not claimed, and refuses every access (invariant 7). Any bytes are an element.
        Some(unsafe { &mut *elements })
    }
}

impl Drop for Lender {
    fn drop(&mut self) {
        self.stobj_mut();
    }
}

#[test]
fn a_loan_keeps_every_other_reference_from_what_conflicts_with_it() {
    use super::{Array, Field, Stobj, primitives};
    let mut bytes = Array::between([&Obj::ZERO, &Obj::small(255)]);
    bytes.resize(2, &Value::ZERO).unwrap();
    let stobj = Stobj::with_fields(crate::base::Symbol::T, vec![Field::Array(bytes)]).share();
    let read = || primitives::element(stobj.obj(), &Obj::ZERO, &Obj::ZERO).map(Obj::share).ok();
    let write = || primitives::set_element(stobj.obj(), &Obj::ZERO, &Obj::ZERO, &Obj::small(9));
    let resize = || primitives::resize(stobj.obj(), &Obj::ZERO, |it| Some(it.resize(0, &0.into())));
    let mut lender = Lender::new(stobj.clone());
    let mut other = Lender::new(stobj.clone());

    let slice = lender.slice_mut::<u8>(0).unwrap();
    assert!(read().is_none() && write().is_err() && resize().is_err());
    assert!(other.slice::<u8>(0).is_none() && other.slice_mut::<u8>(0).is_none());
    slice[0] = 7;

    let slice = lender.slice::<u8>(0).unwrap();
    assert!(read() == Some(7.into()) && write().is_err() && resize().is_err());
    assert!(other.slice::<u8>(0) == Some(slice) && other.slice_mut::<u8>(0).is_none());
    assert!(slice == [7, 0] && lender.slice::<u16>(0).is_none());

    drop(lender);
    assert!(write().is_ok() && resize().is_ok());
}
