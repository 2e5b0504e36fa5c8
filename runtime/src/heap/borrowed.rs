//! Borrowing a value by copying its word, so that native code can keep it in a register.

#![allow(unsafe_code)]

use std::marker::PhantomData;
use std::ops::Deref;
use std::ptr;

use super::{Obj, Word};

/// A borrowed value. It acts like `&'a Obj`, but is a copy of the word rather than a pointer to it.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Ref<'a>(Word, PhantomData<&'a Obj>);

impl Obj {
    /// Borrows the value.
    #[inline(always)]
    pub fn lend(&self) -> Ref<'_> {
        Ref(self.0, PhantomData)
    }

    /// Borrows the value for good, which costs nothing if it is immediate.
    #[inline(always)]
    pub const fn leak(self) -> Ref<'static> {
        let word = self.0;
        std::mem::forget(self);
        Ref(word, PhantomData)
    }

    /// Calls `slow` on the two operands, out of line. They are passed by value, so that the
    /// caller's fast path need not spill them to memory just to take their addresses.
    #[inline(always)]
    pub(crate) fn aside<T>(&self, other: &Self, slow: impl FnOnce(&Self, &Self) -> T) -> T {
        #[cold]
        #[inline(never)]
        fn call<T>(x: Ref, y: Ref, slow: impl FnOnce(&Obj, &Obj) -> T) -> T {
            slow(&x, &y)
        }
        call(self.lend(), other.lend(), slow)
    }
}

impl Ref<'_> {
    /// The car, or `nil` for an atom.
    #[inline(always)]
    pub fn car(self) -> Self {
        let Ref(word, _) = match self.as_cons() {
            Some((car, _)) => car.lend(),
            None => Obj::NIL.leak(),
        };
        // A part lives as long as the whole.
        Self(word, PhantomData)
    }

    /// The cdr, or `nil` for an atom.
    #[inline(always)]
    pub fn cdr(self) -> Self {
        let Ref(word, _) = match self.as_cons() {
            Some((_, cdr)) => cdr.lend(),
            None => Obj::NIL.leak(),
        };
        Self(word, PhantomData)
    }

    /// An owned reference to the same value.
    #[inline(always)]
    pub fn own(self) -> Obj {
        Obj::clone(&self)
    }
}

impl Deref for Ref<'_> {
    type Target = Obj;

    #[inline(always)]
    fn deref(&self) -> &Obj {
        // SAFETY: the layouts are the same, and the lender keeps the object alive.
        unsafe { &*ptr::from_ref(self).cast() }
    }
}
