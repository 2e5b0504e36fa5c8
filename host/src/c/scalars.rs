//! The values that C passes as they are.

use acl2_runtime::internals::Abbreviated;
use acl2_runtime::{Value, View};

use crate::failure::{Failure, Outcome};

/// A C type that stands for some of ACL2's values.
pub trait Scalar: Copy {
    /// The value that it stands for.
    fn to_value(self) -> Outcome<Value>;
    /// The one that stands for `value`, if any does.
    fn of(value: &Value) -> Outcome<Self>;
}

/// C's `bool`. Rust's own would be undefined for any byte but 0 and 1.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Boolean(u8);

/// The code of a character.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Character(u8);

impl From<bool> for Boolean {
    fn from(truth: bool) -> Self {
        Self(truth.into())
    }
}

impl Scalar for Boolean {
    fn to_value(self) -> Outcome<Value> {
        Ok((self.0 != 0).into())
    }

    fn of(value: &Value) -> Outcome<Self> {
        Ok(bool::try_from(value)?.into())
    }
}

impl Scalar for Character {
    fn to_value(self) -> Outcome<Value> {
        Ok(Value::character(self.0))
    }

    fn of(value: &Value) -> Outcome<Self> {
        match value.view() {
            View::Character(code) => Ok(Self(code)),
            _ => Err(Failure::conversion(format!("{} is not a character", Abbreviated(value)))),
        }
    }
}

impl Scalar for f64 {
    fn to_value(self) -> Outcome<Value> {
        Ok(self.try_into()?)
    }

    fn of(value: &Value) -> Outcome<Self> {
        Ok(value.try_into()?)
    }
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl Scalar for $integer {
            #[inline]
            fn to_value(self) -> Outcome<Value> {
                Ok(self.into())
            }

            #[inline]
            fn of(value: &Value) -> Outcome<Self> {
                Ok(value.try_into()?)
            }
        }
    )*};
}

integers!(u8 u16 u32 u64 i8 i16 i32 i64);
