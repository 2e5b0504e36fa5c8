//! From Rust data to a value.

use num_rational::BigRational;
use serde::ser::{self, Serialize};

use super::{field_key, keyword, to_value, wrapped};
use crate::base::{Error, ErrorKind, Result};
use crate::heap::Value;

pub struct Serializer;

/// The elements of a list so far.
#[derive(Default)]
pub struct ListSerializer(Vec<Value>);

macro_rules! by_from {
    ($($method:ident $type:ty;)*) => {$(
        fn $method(self, data: $type) -> Result<Value> {
            Ok(data.into())
        }
    )*};
}

impl ser::Serializer for Serializer {
    type Ok = Value;
    type Error = Error;
    type SerializeSeq = ListSerializer;
    type SerializeTuple = ListSerializer;
    type SerializeTupleStruct = ListSerializer;
    type SerializeTupleVariant = ListSerializer;
    type SerializeMap = ListSerializer;
    type SerializeStruct = ListSerializer;
    type SerializeStructVariant = ListSerializer;

    by_from! {
        serialize_bool bool; serialize_str &str; serialize_bytes &[u8];
        serialize_i8 i8; serialize_i16 i16; serialize_i32 i32; serialize_i64 i64;
        serialize_i128 i128;
        serialize_u8 u8; serialize_u16 u16; serialize_u32 u32; serialize_u64 u64;
        serialize_u128 u128;
    }

    fn serialize_f32(self, x: f32) -> Result<Value> {
        self.serialize_f64(x.into())
    }

    fn serialize_f64(self, x: f64) -> Result<Value> {
        let exact = BigRational::from_float(x).map(Value::from);
        exact.ok_or_else(|| Error::new(ErrorKind::Conversion, format!("ACL2 has no number {x}")))
    }

    fn serialize_char(self, c: char) -> Result<Value> {
        Ok(c.to_string().into())
    }

    fn serialize_none(self) -> Result<Value> {
        Ok(Value::NIL)
    }

    fn serialize_some<T: Serialize + ?Sized>(self, data: &T) -> Result<Value> {
        let value = to_value(data)?;
        Ok(if value.is_nil() || wrapped(&value).is_some() {
            Value::list([keyword("some"), value])
        } else {
            value
        })
    }

    fn serialize_unit(self) -> Result<Value> {
        Ok(Value::NIL)
    }

    fn serialize_unit_struct(self, _: &str) -> Result<Value> {
        Ok(Value::NIL)
    }

    fn serialize_unit_variant(self, _: &str, _: u32, variant: &str) -> Result<Value> {
        Ok(keyword(variant))
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &str, data: &T) -> Result<Value> {
        to_value(data)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &str,
        _: u32,
        variant: &str,
        data: &T,
    ) -> Result<Value> {
        Ok(Value::list([keyword(variant), to_value(data)?]))
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<ListSerializer> {
        Ok(ListSerializer::default())
    }

    fn serialize_tuple(self, _: usize) -> Result<ListSerializer> {
        Ok(ListSerializer::default())
    }

    fn serialize_tuple_struct(self, _: &str, _: usize) -> Result<ListSerializer> {
        Ok(ListSerializer::default())
    }

    fn serialize_tuple_variant(
        self,
        _: &str,
        _: u32,
        variant: &str,
        _: usize,
    ) -> Result<ListSerializer> {
        Ok(ListSerializer(vec![keyword(variant)]))
    }

    fn serialize_map(self, _: Option<usize>) -> Result<ListSerializer> {
        Ok(ListSerializer::default())
    }

    fn serialize_struct(self, _: &str, _: usize) -> Result<ListSerializer> {
        Ok(ListSerializer::default())
    }

    fn serialize_struct_variant(
        self,
        _: &str,
        _: u32,
        variant: &str,
        _: usize,
    ) -> Result<ListSerializer> {
        Ok(ListSerializer(vec![keyword(variant)]))
    }
}

macro_rules! lists {
    ($($kind:ident $method:ident($($key:ident)?);)*) => {$(
        impl ser::$kind for ListSerializer {
            type Ok = Value;
            type Error = Error;

            fn $method<T: Serialize + ?Sized>(&mut self, $($key: &str,)? data: &T) -> Result<()> {
                let element = to_value(data)?;
                $(let element = Value::cons(field_key($key), element);)?
                self.0.push(element);
                Ok(())
            }

            fn end(self) -> Result<Value> {
                Ok(self.0.into())
            }
        }
    )*};
}

lists! {
    SerializeSeq serialize_element();
    SerializeTuple serialize_element();
    SerializeTupleStruct serialize_field();
    SerializeTupleVariant serialize_field();
    SerializeStruct serialize_field(key);
    SerializeStructVariant serialize_field(key);
}

impl ser::SerializeMap for ListSerializer {
    type Ok = Value;
    type Error = Error;

    fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
        to_value(key).map(|key| self.0.push(key))
    }

    fn serialize_value<T: Serialize + ?Sized>(&mut self, data: &T) -> Result<()> {
        let pair = Value::cons(self.0.pop().unwrap_or_default(), to_value(data)?);
        self.0.push(pair);
        Ok(())
    }

    fn end(self) -> Result<Value> {
        Ok(self.0.into())
    }
}
