//! The types that an array's elements are stored as. In each, bytes of zero are an element, so an
//! array of zeros needs no memory until it is touched.

#![allow(unsafe_code)]

use bytemuck::{Pod, Zeroable, ZeroableInOption};

use crate::heap::{Obj, doubles};

/// A type that an array's elements are stored as.
pub trait Packed: Clone + Zeroable {
    /// The least and the greatest, for a type of integers.
    const BOUNDS: Option<(i128, i128)> = None;
    /// Whether an element may be an object with a count.
    const IS_OBJECT: bool = false;

    /// The object in this form, if it has one.
    fn pack(object: &Obj) -> Option<Self>;
    /// The element as an object.
    fn unpack(&self) -> Obj;
    /// Whether it equals the element whose bytes are all zero.
    fn is_zero(&self) -> bool;
    /// Drops it, in little code.
    #[inline(always)]
    fn discard(self) {}
}

/// An element that is a character.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct PackedCharacter(u8);

// SAFETY: any byte is a character's code.
unsafe impl Zeroable for PackedCharacter {}
// SAFETY: it is transparently a byte.
unsafe impl Pod for PackedCharacter {}

impl Packed for PackedCharacter {
    #[inline]
    fn pack(object: &Obj) -> Option<Self> {
        object.as_character().map(Self)
    }
    #[inline]
    fn unpack(&self) -> Obj {
        Obj::character(self.0)
    }
    fn is_zero(&self) -> bool {
        self.0 == 0
    }
}

/// An element that may be any value. `None` is the integer 0.
pub type Slot = Option<Obj>;

// SAFETY: an `Obj` is transparently a `NonNull` or a `NonZero`, for which zero is `None`.
unsafe impl ZeroableInOption for Obj {}

impl Packed for Slot {
    const IS_OBJECT: bool = true;

    #[inline(always)]
    fn discard(self) {
        if let Some(object) = self {
            object.drop_out_of_line();
        }
    }
    #[inline]
    fn pack(object: &Obj) -> Option<Self> {
        Some(Some(object.clone()))
    }
    #[inline(always)]
    fn unpack(&self) -> Obj {
        match self {
            Some(object) => object.clone(),
            None => Obj::ZERO,
        }
    }
    fn is_zero(&self) -> bool {
        self.as_ref().is_none_or(|object| object.as_fixnum() == Some(0))
    }
}

impl Packed for f64 {
    #[inline]
    fn pack(object: &Obj) -> Option<Self> {
        doubles::exactly(object)
    }
    #[inline]
    fn unpack(&self) -> Obj {
        (*self).into()
    }
    fn is_zero(&self) -> bool {
        *self == 0.0
    }
}

macro_rules! packed_integers {
    ($($integer:ty)*) => {$(
        impl Packed for $integer {
            const BOUNDS: Option<(i128, i128)> = Some((Self::MIN as i128, Self::MAX as i128));

            #[inline]
            fn pack(object: &Obj) -> Option<Self> {
                if Self::BITS < 64 {
                    return object.as_fixnum()?.try_into().ok();
                }
                object.as_i128()?.try_into().ok()
            }
            #[inline]
            fn unpack(&self) -> Obj {
                i128::from(*self).into()
            }
            fn is_zero(&self) -> bool {
                *self == 0
            }
        }
    )*};
}

packed_integers!(u8 i8 u16 i16 u32 i32 u64 i64);
