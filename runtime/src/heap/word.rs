//! The 64 bits of a value, which hold an immediate or a tagged address.
//!
//! They are 64 on every platform, so that the same integers are fixnums everywhere.

use std::num::NonZero;
use std::ptr::NonNull;

use super::Header;

/// A pointer where that has 64 bits, since the compiler optimises best what it knows to be one.
#[cfg(target_pointer_width = "64")]
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct Word(NonNull<Header>);

#[cfg(target_pointer_width = "64")]
impl Word {
    #[inline(always)]
    pub const fn from_bits(bits: NonZero<u64>) -> Self {
        Self(NonNull::without_provenance(NonZero::new(bits.get() as usize).unwrap()))
    }

    #[inline(always)]
    pub fn from_pointer(pointer: NonNull<Header>) -> Self {
        Self(pointer)
    }

    #[inline(always)]
    pub fn bits(self) -> u64 {
        self.0.as_ptr().addr() as u64
    }

    /// The bits, from which [`from_exposed`](Self::from_exposed) can make the word again.
    pub fn expose(self) -> u64 {
        self.0.expose_provenance().get() as u64
    }

    #[inline(always)]
    pub fn from_exposed(bits: NonZero<u64>) -> Self {
        Self(NonNull::with_exposed_provenance(NonZero::new(bits.get() as usize).unwrap()))
    }

    /// The address, with its tag. For an immediate it means nothing.
    #[inline(always)]
    pub fn pointer(self) -> *mut Header {
        self.0.as_ptr()
    }
}

/// A number, of which an address takes the low half.
#[cfg(target_pointer_width = "32")]
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct Word(NonZero<u64>);

#[cfg(target_pointer_width = "32")]
impl Word {
    #[inline(always)]
    pub const fn from_bits(bits: NonZero<u64>) -> Self {
        Self(bits)
    }

    #[inline(always)]
    pub fn from_pointer(pointer: NonNull<Header>) -> Self {
        Self(NonZero::new(pointer.expose_provenance().get() as u64).unwrap())
    }

    #[inline(always)]
    pub fn bits(self) -> u64 {
        self.0.get()
    }

    pub fn expose(self) -> u64 {
        self.bits()
    }

    #[inline(always)]
    pub fn from_exposed(bits: NonZero<u64>) -> Self {
        Self(bits)
    }

    #[inline(always)]
    pub fn pointer(self) -> *mut Header {
        std::ptr::with_exposed_provenance_mut(self.0.get() as usize)
    }
}
