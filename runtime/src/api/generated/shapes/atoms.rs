//! The shapes of values that have no parts.

use std::marker::PhantomData;

use num_bigint::{BigInt, BigUint};

use super::reading::Mismatch;
use super::{Read, Reading, Shape, Writing};
use crate::base::Error;
use crate::data::number::{self, bits};
use crate::heap::{Obj, Value};

/// Any value, as it is.
pub struct Any;

impl Shape for Any {
    type Rust = Value;
    type Lent = Value;

    #[inline]
    fn read(value: &Value, _: &mut Reading) -> Read<Value> {
        Ok(value.clone())
    }

    fn write(data: &Value, _: &mut Writing) -> Value {
        data.clone()
    }
}

/// What `TryFrom` and `From` convert.
pub struct Plain<T>(PhantomData<T>);

impl<T: Clone + Into<Value> + for<'v> TryFrom<&'v Value, Error = Error> + 'static> Shape
    for Plain<T>
{
    type Rust = T;
    type Lent = T;

    #[inline]
    fn read(value: &Value, reading: &mut Reading) -> Read<T> {
        reading.take(value.boxed().map_or(0, |atom| atom.footprint()))?;
        T::try_from(value).map_err(Mismatch::failed)
    }

    fn write(data: &T, _: &mut Writing) -> Value {
        data.clone().into()
    }
}

/// A string, which must be UTF-8.
pub struct Text;

impl Shape for Text {
    type Rust = String;
    type Lent = str;

    #[inline]
    fn read(value: &Value, reading: &mut Reading) -> Read<String> {
        reading.take(value.as_bytes().map_or(0, <[u8]>::len))?;
        String::try_from(value).map_err(Mismatch::failed)
    }

    fn write(data: &str, _: &mut Writing) -> Value {
        data.into()
    }

    fn check(value: &Value, reading: &mut Reading) -> Read<()> {
        if value.as_bytes().is_some() { Ok(()) } else { reading.refuse("a string", value) }
    }
}

/// A character, as its code.
pub struct Character;

impl Shape for Character {
    type Rust = u8;
    type Lent = u8;

    #[inline]
    fn read(value: &Value, _: &mut Reading) -> Read<u8> {
        value.obj().as_character().ok_or_else(|| Mismatch::expected("a character", value))
    }

    fn write(data: &u8, _: &mut Writing) -> Value {
        Value::character(*data)
    }
}

/// An integer above 0.
pub struct Positive;

impl Shape for Positive {
    type Rust = BigUint;
    type Lent = BigUint;

    #[inline]
    fn read(value: &Value, reading: &mut Reading) -> Read<BigUint> {
        if number::is_positive_integer(value.obj()) {
            Plain::read(value, reading)
        } else {
            reading.refuse("a positive integer", value)
        }
    }

    fn write(data: &BigUint, _: &mut Writing) -> Value {
        BigInt::from(data.clone()).into()
    }
}

/// An integer of `BITS` bits, in a Rust type that may have more.
pub struct Bits<T, const IS_SIGNED: bool, const BITS: u32>(PhantomData<T>);

impl<T: 'static, const IS_SIGNED: bool, const BITS: u32> Shape for Bits<T, IS_SIGNED, BITS>
where
    Plain<T>: Shape<Rust = T, Lent = T>,
{
    type Rust = T;
    type Lent = T;

    #[inline]
    fn read(value: &Value, reading: &mut Reading) -> Read<T> {
        let fits = if IS_SIGNED { bits::is_signed_byte } else { bits::is_unsigned_byte };
        if fits(&Obj::from(i64::from(BITS)), value.obj()) {
            return Plain::read(value, reading);
        }
        let what = format!(
            "{} integer of {BITS} bits",
            if IS_SIGNED { "a signed" } else { "an unsigned" }
        );
        Err(Mismatch::failed(crate::data::value::mismatch(value, &what)))
    }

    fn write(data: &T, writing: &mut Writing) -> Value {
        Plain::write(data, writing)
    }
}
