//! A place in a `static` for one of native code's constants, which is then one load away.

#![allow(unsafe_code)]

use std::num::NonZero;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::{Acquire, Release};

use super::{Obj, Ref, Value, Word};

/// The word of an immortal value. It is `nil` until it is set.
pub struct Constant(AtomicU64);

impl Constant {
    /// One that is `nil`.
    #[expect(clippy::new_without_default, reason = "it is made only in a `static`")]
    pub const fn new() -> Self {
        Self(AtomicU64::new(Obj::NIL_BITS))
    }

    /// Makes `value` immortal, and stores it.
    pub(crate) fn set(&self, value: &Value) {
        value.make_immortal();
        self.0.store(value.obj().0.expose(), Release);
    }

    /// The value. Making this reference and dropping it leave its count alone.
    #[inline(always)]
    pub fn object(&self) -> Obj {
        // SAFETY: only the word of a value is ever stored, and none of those is zero.
        Obj(Word::from_exposed(unsafe { NonZero::new_unchecked(self.0.load(Acquire)) }))
    }

    /// The value, to look at.
    #[inline(always)]
    pub fn lend(&self) -> Ref<'static> {
        self.object().leak()
    }
}
