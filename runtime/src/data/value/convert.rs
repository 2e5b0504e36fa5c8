//! Conversions between [`Value`] and Rust's types. None loses anything.

use std::str::FromStr;

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::Zero;

use crate::base::{Error, ErrorKind, Result, Symbol};
use crate::data::syntax::{self, Abbreviated};
use crate::data::{Packages, number};
use crate::heap::{Int, Obj, Value};

#[cold]
pub(crate) fn mismatch(value: &Value, expected: &str) -> Error {
    Error::new(
        ErrorKind::Conversion,
        format!("expected {expected}, but found {}", Abbreviated(value)),
    )
}

/// Implements `TryFrom` by value and by reference, from a function that gives an `Option`.
macro_rules! try_from {
    ($target:ty, $expected:expr, |$value:ident| $convert:expr) => {
        impl TryFrom<&Value> for $target {
            type Error = Error;

            #[inline]
            fn try_from($value: &Value) -> Result<Self> {
                $convert.ok_or_else(|| mismatch($value, $expected))
            }
        }

        impl TryFrom<Value> for $target {
            type Error = Error;

            #[inline]
            fn try_from(value: Value) -> Result<Self> {
                Self::try_from(&value)
            }
        }
    };
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl From<$integer> for Value {
            #[inline]
            fn from(n: $integer) -> Self {
                i128::try_from(n).map_or_else(|_| BigInt::from(n).into(), Obj::from).share()
            }
        }

        impl From<&$integer> for Value {
            #[inline]
            fn from(n: &$integer) -> Self {
                (*n).into()
            }
        }

        try_from!($integer, concat!("an integer that fits in ", stringify!($integer)), |value| {
            value.integer().and_then(|n| match n {
                Int::Small(n) => n.try_into().ok(),
                Int::Big(n) => n.try_into().ok(),
            })
        });
    )*};
}

integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);

try_from!(bool, "T or NIL", |value| (value.is_nil() || *value == Value::T)
    .then(|| !value.is_nil()));
try_from!(BigInt, "an integer", |value| value.integer().map(|n| n.big().into_owned()));
try_from!(BigUint, "a natural number", |value| value.integer().and_then(|n| match n {
    Int::Small(n) => u64::try_from(n).map_or_else(|_| n.try_into().ok(), |n| Some(n.into())),
    Int::Big(n) => n.to_biguint(),
}));
try_from!(BigRational, "a rational", |value| number::as_rational(value.obj())
    .map(|ratio| ratio.into_owned()));
try_from!(f64, "a rational that is exactly a double", |value| number::float::exactly(value.obj()));
try_from!(Symbol, "a symbol", |value| value.immediate().and_then(Obj::as_symbol));
try_from!(String, "a string in UTF-8", |value| value
    .string_codes()
    .and_then(|bytes| String::from_utf8(bytes.into()).ok()));

/// The rational that the double equals, which is what an ACL2 float is. Infinities and NaN are
/// refused, and `-0.0` is 0.
impl TryFrom<f64> for Value {
    type Error = Error;

    fn try_from(float: f64) -> Result<Self> {
        if !float.is_finite() {
            let message = format!("ACL2 has no number for {float}");
            return Err(Error::new(ErrorKind::Conversion, message));
        }
        Ok(Obj::from(float).share())
    }
}

/// From a list that ends in `nil`.
impl<T: TryFrom<Value, Error: Into<Error>>> TryFrom<&Value> for Vec<T> {
    type Error = Error;

    fn try_from(list: &Value) -> Result<Self> {
        let mut elements = list.iter();
        let convert = |element: &Value| T::try_from(element.clone()).map_err(Into::into);
        let converted = elements.by_ref().map(convert).collect::<Result<_>>()?;
        if elements.rest().is_nil() {
            Ok(converted)
        } else {
            Err(mismatch(list, "a list that ends in NIL"))
        }
    }
}

/// From a list that ends in `nil`.
impl<T: TryFrom<Value, Error: Into<Error>>> TryFrom<Value> for Vec<T> {
    type Error = Error;

    fn try_from(list: Value) -> Result<Self> {
        Self::try_from(&list)
    }
}

macro_rules! from {
    ($($(#[$doc:meta])* |$source:ident: $type:ty| $convert:expr;)*) => {$(
        $(#[$doc])*
        impl From<$type> for Value {
            #[inline]
            fn from($source: $type) -> Self {
                $convert
            }
        }
    )*};
}

from! {
    |value: &Value| value.clone();
    |truth: bool| Obj::boolean(truth).share();
    |symbol: Symbol| Obj::symbol(symbol).share();
    |symbol: &Symbol| (*symbol).into();
    |n: BigInt| Obj::from(n).share();
    |n: &BigInt| n.clone().into();
    |n: BigUint| u64::try_from(&n).map_or_else(|_| BigInt::from(n).into(), Self::from);
    /// The ratio need not be in lowest terms. As in ACL2, a denominator of 0 gives 0.
    |ratio: BigRational| {
        let (numerator, denominator) = ratio.into_raw();
        if denominator.is_zero() {
            return 0.into();
        }
        let reduced = crate::base::budget::uncounted(|| number::reduce(numerator, denominator));
        Obj::ratio(reduced.expect("only a budget can stop it")).share()
    };
    |ratio: &BigRational| ratio.clone().into();
    /// A string with a character for each byte of the UTF-8.
    |text: &str| Self::string(text);
    /// A string with a character for each byte of the UTF-8.
    |text: &String| Self::string(text);
    /// A string with a character for each byte of the UTF-8.
    |text: String| Obj::string(text.into_bytes()).share();
}

/// A list.
impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(elements: Vec<T>) -> Self {
        Self::list(elements)
    }
}

/// A list.
impl<T: Into<Value>, const N: usize> From<[T; N]> for Value {
    fn from(elements: [T; N]) -> Self {
        Self::list(elements)
    }
}

/// A list.
impl<T: Clone + Into<Value>> From<&[T]> for Value {
    fn from(elements: &[T]) -> Self {
        Self::list(elements.iter().cloned())
    }
}

/// A list.
impl<T: Clone + Into<Value>, const N: usize> From<&[T; N]> for Value {
    fn from(elements: &[T; N]) -> Self {
        elements.as_slice().into()
    }
}

/// A list.
impl<T: Clone + Into<Value>> From<&Vec<T>> for Value {
    fn from(elements: &Vec<T>) -> Self {
        elements.as_slice().into()
    }
}

/// Reads exactly one value, in the package `"ACL2"` and with only the built-in packages known.
impl FromStr for Value {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        syntax::read_one(text, &Packages::default())
    }
}

/// Reads a symbol as [`Value`] does.
impl FromStr for Symbol {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Value::from_str(text)?.try_into()
    }
}
