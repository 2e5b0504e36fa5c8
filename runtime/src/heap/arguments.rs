//! Lends a built-in its arguments without copying them out of the evaluator's registers.

#![allow(unsafe_code)]

use super::Obj;

/// The most arguments that a built-in has.
pub(crate) const MAX_ARITY: usize = 6;

/// The arguments of a built-in, as indices into an array of objects. The struct is only two words,
/// so that it is passed in the processor's registers.
#[derive(Clone, Copy)]
pub(crate) struct Arguments<'a> {
    first: *const Obj,
    positions: &'a [u16; MAX_ARITY],
}

impl<'a> Arguments<'a> {
    pub fn of(values: &'a [Obj; MAX_ARITY]) -> Self {
        Self { first: values.as_ptr(), positions: &[0, 1, 2, 3, 4, 5] }
    }

    /// # Safety
    ///
    /// Each of `positions`, counted from `first`, must hold a value for as long as `'a`.
    #[inline(always)]
    pub unsafe fn scattered(first: *const Obj, positions: &'a [u16; MAX_ARITY]) -> Self {
        Self { first, positions }
    }

    /// The arguments, padded to [`MAX_ARITY`] with values that mean nothing.
    #[inline(always)]
    pub fn all(self) -> [&'a Obj; MAX_ARITY] {
        // They are spelled out because `array::from_fn` is slow in a debug build.
        [self.get(0), self.get(1), self.get(2), self.get(3), self.get(4), self.get(5)]
    }

    #[inline(always)]
    fn get(&self, index: usize) -> &'a Obj {
        // SAFETY: both constructors ensure that each position holds a value for as long as `'a`.
        unsafe { &*self.first.add(self.positions[index] as usize) }
    }
}
