//! The variables of native code that hold a counted reference.

use std::mem::ManuallyDrop;

use crate::heap::{Blank, Constant, Obj, Ref};

/// An [`Obj`] that has no destructor, so that rustc writes no code to drop it on an early return or
/// a panic. That code would be most of a function. The IR says where each one is given up, and the
/// borrow checker still rejects a use after that.
#[repr(transparent)]
pub struct Owned(ManuallyDrop<Obj>);

/// The memory for so many conses.
#[inline]
pub fn blanks<const N: usize>() -> [Blank; N] {
    #[cold]
    #[inline(never)]
    fn one_by_one<const N: usize>() -> [Blank; N] {
        std::array::from_fn(|_| Blank::new())
    }
    ready_blanks().unwrap_or_else(one_by_one)
}

/// The same, if that takes no call.
#[inline]
pub fn ready_blanks<const N: usize>() -> Option<[Blank; N]> {
    Blank::ready()
}

impl Owned {
    /// The symbol `nil`.
    pub const NIL: Self = Self::new(Obj::NIL);

    /// Takes over an object's reference.
    #[inline(always)]
    pub const fn new(object: Obj) -> Self {
        Self(ManuallyDrop::new(object))
    }

    /// A new reference to a value.
    #[inline]
    pub fn of(value: Ref) -> Self {
        Self::new(value.own())
    }

    /// A constant, which has no count.
    #[inline(always)]
    pub fn constant(constant: &Constant) -> Self {
        Self::new(constant.object())
    }

    /// `t` or `nil`.
    #[inline(always)]
    pub fn boolean(truth: bool) -> Self {
        Self::new(Obj::boolean(truth))
    }

    /// The object for a machine number.
    #[inline]
    pub fn number(number: impl Into<Obj>) -> Self {
        Self::new(number.into())
    }

    /// A new cons.
    #[inline]
    pub fn cons(blank: Blank, car: Self, cdr: Self) -> Self {
        Self::new(blank.fill(car.into_obj(), cdr.into_obj()))
    }

    /// `cons-with-hint`.
    #[inline]
    pub fn cons_with_hint(car: Ref, cdr: Ref, hint: Ref) -> Self {
        Self::new(Obj::cons_with_hint(&car, &cdr, &hint))
    }

    /// The object, which is then dropped as usual.
    #[inline(always)]
    pub fn into_obj(self) -> Obj {
        ManuallyDrop::into_inner(self.0)
    }

    /// Borrows the value.
    #[inline(always)]
    pub fn lend(&self) -> Ref<'_> {
        self.0.lend()
    }

    /// Borrows a value that has no count, for good.
    #[inline(always)]
    pub fn leak(self) -> Ref<'static> {
        self.into_obj().leak()
    }

    /// The car and the cdr, which are moved out if nothing else refers to the cons.
    #[inline]
    pub fn split(self) -> (Self, Self) {
        let (car, cdr) = self.into_obj().split();
        (Self::new(car), Self::new(cdr))
    }

    /// Gives up the reference.
    #[inline]
    pub fn release(self) {
        drop(self.into_obj());
    }

    /// The same, as the body of a function that does nothing else.
    #[inline]
    pub fn release_alone(self) {
        self.into_obj().drop_mostly_inline();
    }

    /// The same in the least code, on the way out of a call that has failed.
    #[cold]
    #[inline(never)]
    pub fn release_rarely(self) {
        self.release();
    }
}
