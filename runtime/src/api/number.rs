//! What a typed function takes for a number of any size.

use std::borrow::Borrow;

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;

use crate::heap::Value;

/// An argument for a parameter whose type is `T`, which is [`BigUint`], [`BigInt`] or [`BigRational`].
///
/// It is a `T`, anything that borrows as one, or any of Rust's own integers. The call is an
/// [`Error`](crate::base::Error) if the number is not of the book's type, as -1 is no natural number.
/// Rust infers `Kind`, which only keeps the implementations apart.
pub trait Number<T, Kind>: Sized {
    #[doc(hidden)]
    fn into_value(self) -> Value;
}

/// The kind of a [`Number`] that borrows as its type.
pub enum Borrowed {}

/// The kind of a [`Number`] that is one of Rust's integers.
pub enum Primitive {}

macro_rules! borrowed {
    ($($big:ty)*) => {$(
        impl<N: Borrow<$big>> Number<$big, Borrowed> for N {
            fn into_value(self) -> Value {
                self.borrow().clone().into()
            }
        }
    )*};
}

borrowed!(BigUint BigInt BigRational);

macro_rules! primitive {
    ($($integer:ty)*) => {$(
        impl<T> Number<T, Primitive> for $integer {
            fn into_value(self) -> Value {
                self.into()
            }
        }

        impl<T> Number<T, Primitive> for &$integer {
            fn into_value(self) -> Value {
                self.into()
            }
        }
    )*};
}

primitive!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
