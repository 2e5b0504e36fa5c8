//! The pointers that C passes. Each may be null, and otherwise is as the header describes it. Only
//! C can make one, so the functions that take them are safe to call.

#![allow(unsafe_code)]

use std::ffi::{CStr, c_char};
use std::ptr::NonNull;

use crate::failure::{Failure, Outcome};

#[cold]
pub(super) fn null(name: &str) -> Failure {
    Failure::conversion(format!("`{name}` is a null pointer"))
}

/// Where a result is to go.
#[repr(transparent)]
pub struct Out<T>(Option<NonNull<T>>);

/// An [`Out`] that is not null.
pub struct Destination<T>(NonNull<T>);

impl<T> Out<T> {
    /// Fails if it is null. `name` is that of its parameter.
    #[inline]
    pub fn check(self, name: &str) -> Outcome<Destination<T>> {
        self.0.map(Destination).ok_or_else(|| null(name))
    }
}

impl<T> Destination<T> {
    /// Stores the result, and does not drop what was there.
    #[inline]
    pub fn set(self, result: T) {
        // SAFETY: the header asks for a place that a `T` can be written to.
        unsafe { self.0.write_unaligned(result) }
    }
}

/// A string that ends in a zero byte.
#[repr(transparent)]
pub struct Text(*const c_char);

impl Text {
    /// Its bytes. `name` is that of its parameter.
    pub fn bytes(&self, name: &str) -> Outcome<&[u8]> {
        if self.0.is_null() {
            return Err(null(name));
        }
        // SAFETY: the header asks for a C string, which lasts for the call.
        Ok(unsafe { CStr::from_ptr(self.0) }.to_bytes())
    }

    /// The same, which must be UTF-8.
    pub fn to_str(&self, name: &str) -> Outcome<&str> {
        let bytes = self.bytes(name)?;
        str::from_utf8(bytes).map_err(|_| Failure::conversion(format!("`{name}` is not UTF-8")))
    }
}

/// The first of some elements. Another parameter has their count.
#[repr(transparent)]
pub struct Elements<T>(*mut T);

/// Elements and their count.
pub struct Buffer<T> {
    first: NonNull<T>,
    count: usize,
}

impl<T: Copy> Elements<T> {
    /// Fails if it is null or is not aligned, unless `count` is zero.
    ///
    /// # Safety
    ///
    /// `count` must be the count that C gave with it.
    pub unsafe fn counted(self, count: usize, name: &str) -> Outcome<Buffer<T>> {
        if count == 0 {
            return Ok(Buffer { first: NonNull::dangling(), count });
        }
        let first = NonNull::new(self.0).ok_or_else(|| null(name))?;
        if !first.is_aligned() || count > isize::MAX as usize / size_of::<T>() {
            return Err(Failure::conversion(format!("`{name}` is no array of {count} elements")));
        }
        Ok(Buffer { first, count })
    }
}

impl<T: Copy> Buffer<T> {
    /// How many elements there are.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The elements, for a parameter that the header has as `const`.
    pub(super) fn as_slice(&self) -> &[T] {
        // SAFETY: the header asks for that many initialised elements, which last for the call.
        unsafe { std::slice::from_raw_parts(self.first.as_ptr(), self.count) }
    }

    /// Overwrites the elements, for a parameter that is not `const`.
    pub(super) fn fill(self, elements: &[T]) {
        assert_eq!(elements.len(), self.count);
        // SAFETY: the header asks for room for that many, and C has no pointer into `elements`.
        unsafe { self.first.as_ptr().copy_from_nonoverlapping(elements.as_ptr(), self.count) }
    }
}
