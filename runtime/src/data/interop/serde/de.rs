//! From a value to Rust data.

use hashbrown::HashSet;
use num_rational::BigRational;
use num_traits::ToPrimitive;
use serde::de::value::{MapDeserializer, SeqDeserializer};
use serde::de::{self, DeserializeSeed, IntoDeserializer, Visitor};

use super::{keyword_name, wrapped};
use crate::base::{Error, Result, deep, stack};
use crate::data::value::mismatch;
use crate::data::{Form, View};
use crate::heap::Value;

/// Rust data that is nested deeper than this could overflow the stack when it is dropped.
const MAX_DEPTH: usize = 1000;

type Names = &'static [&'static str];

#[derive(Clone, Copy)]
pub struct Deserializer<'v> {
    value: &'v Value,
    depth: usize,
    /// The fields or variants that a keyword may stand for.
    names: Names,
    is_variant: bool,
}

impl<'v> Deserializer<'v> {
    pub fn new(value: &'v Value) -> Self {
        Self { value, depth: 0, names: &[], is_variant: false }
    }

    fn part(self, value: &'v Value) -> Self {
        Self { depth: self.depth + 1, ..Self::new(value) }
    }

    fn expect<T>(self, what: &str, found: Option<T>) -> Result<T> {
        found.ok_or_else(|| mismatch(self.value, what))
    }

    fn descend<T>(self, visit: impl FnOnce() -> Result<T>) -> Result<T> {
        if stack::is_exhausted() {
            Err(mismatch(self.value, "fewer levels, since this platform's stack cannot grow"))
        } else if self.depth < MAX_DEPTH {
            deep(visit)
        } else {
            Err(mismatch(self.value, &format!("at most {MAX_DEPTH} levels")))
        }
    }

    fn is_alist(self, is_key: impl Fn(&Value) -> bool) -> bool {
        self.value.is_true_list()
            && self.value.iter().all(|pair| pair.is_cons() && is_key(pair.car()))
    }

    /// Whether the value looks like a serialized struct, rather than a list of variants or of
    /// lists.
    fn is_record(self) -> bool {
        let keys: HashSet<_> = self.value.iter().map(Value::car).collect();
        self.is_alist(|key| key.keyword_name().is_some() || key.as_bytes().is_some())
            && keys.iter().any(|key| key.keyword_name().is_some())
            && keys.len() == self.value.iter().count()
    }

    fn alist<V: Visitor<'v>>(self, names: Names, visitor: V) -> Result<V::Value> {
        if !self.is_alist(|_| true) {
            return Err(mismatch(self.value, "an alist"));
        }
        let mut seen = HashSet::new();
        let firsts = self.value.iter().filter(|pair| seen.insert(pair.car()));
        let pairs =
            firsts.map(|pair| (Self { names, ..self.part(pair.car()) }, self.part(pair.cdr())));
        self.descend(|| de::Deserializer::deserialize_any(MapDeserializer::new(pairs), visitor))
    }

    fn float(self, narrow: impl Fn(f64) -> f64) -> Result<f64> {
        let exact = BigRational::try_from(self.value)?;
        let nearest = exact.to_f64().map(narrow);
        let is_exact =
            |&x: &f64| BigRational::from_float(x).is_some_and(|it| Value::from(it) == *self.value);
        self.expect("a rational that the float holds exactly", nearest.filter(is_exact))
    }
}

impl<'v> IntoDeserializer<'v, Error> for Deserializer<'v> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

macro_rules! by_try_from {
    ($($method:ident $visit:ident;)*) => {$(
        fn $method<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value> {
            visitor.$visit(self.value.try_into()?)
        }
    )*};
}

macro_rules! like {
    ($($method:ident($($ignored:ty),*) $other:ident;)*) => {$(
        fn $method<V: Visitor<'v>>(self, $(_: $ignored,)* visitor: V) -> Result<V::Value> {
            self.$other(visitor)
        }
    )*};
}

impl<'v> de::Deserializer<'v> for Deserializer<'v> {
    type Error = Error;

    by_try_from! {
        deserialize_bool visit_bool; deserialize_byte_buf visit_byte_buf;
        deserialize_i8 visit_i8; deserialize_i16 visit_i16; deserialize_i32 visit_i32;
        deserialize_i64 visit_i64; deserialize_i128 visit_i128;
        deserialize_u8 visit_u8; deserialize_u16 visit_u16; deserialize_u32 visit_u32;
        deserialize_u64 visit_u64; deserialize_u128 visit_u128;
    }

    like! {
        deserialize_string() deserialize_str; deserialize_bytes() deserialize_byte_buf;
        deserialize_unit_struct(&str) deserialize_unit; deserialize_tuple(usize) deserialize_seq;
        deserialize_tuple_struct(&str, usize) deserialize_seq;
    }

    fn deserialize_any<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value> {
        match self.value.view() {
            View::Integer(_) if u64::try_from(self.value).is_ok() => self.deserialize_u64(visitor),
            View::Integer(_) if i64::try_from(self.value).is_ok() => self.deserialize_i64(visitor),
            View::Integer(_) if u128::try_from(self.value).is_ok() => {
                self.deserialize_u128(visitor)
            }
            View::Integer(_) => self.deserialize_i128(visitor),
            View::Ratio(_) | View::Complex(..) => self.deserialize_f64(visitor),
            View::Character(_) => self.deserialize_char(visitor),
            View::String(_) => self.deserialize_str(visitor),
            View::Symbol(_) if self.value.is_nil() => visitor.visit_unit(),
            View::Symbol(_) if *self.value == Value::T => visitor.visit_bool(true),
            View::Symbol(_) => self.deserialize_identifier(visitor),
            View::Cons(..) if self.is_record() => self.deserialize_map(visitor),
            View::Cons(..) => self.deserialize_seq(visitor),
        }
    }

    fn deserialize_f32<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_f32(self.float(|x| (x as f32).into())? as f32)
    }

    fn deserialize_f64<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_f64(self.float(|x| x)?)
    }

    fn deserialize_char<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value> {
        match self.value.obj().as_character().filter(u8::is_ascii) {
            Some(code) => visitor.visit_char(code.into()),
            None => self.deserialize_str(visitor),
        }
    }

    fn deserialize_str<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value> {
        let text = self.value.as_bytes().and_then(|bytes| str::from_utf8(bytes).ok());
        visitor.visit_borrowed_str(self.expect("a string in UTF-8", text)?)
    }

    fn deserialize_option<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value> {
        if self.value.is_nil() {
            return visitor.visit_none();
        }
        self.descend(|| visitor.visit_some(self.part(wrapped(self.value).unwrap_or(self.value))))
    }

    fn deserialize_unit<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value> {
        if !self.value.is_nil() {
            return Err(mismatch(self.value, "NIL"));
        }
        visitor.visit_unit()
    }

    fn deserialize_newtype_struct<V: Visitor<'v>>(self, _: &str, visitor: V) -> Result<V::Value> {
        self.descend(|| visitor.visit_newtype_struct(self.part(self.value)))
    }

    fn deserialize_seq<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value> {
        if !self.value.is_true_list() {
            return Err(mismatch(self.value, "a list that ends in NIL"));
        }
        let elements = self.value.iter().map(|element| self.part(element));
        self.descend(|| SeqDeserializer::new(elements).deserialize_any(visitor))
    }

    fn deserialize_map<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value> {
        self.alist(&[], visitor)
    }

    fn deserialize_struct<V: Visitor<'v>>(
        self,
        _: &str,
        fields: Names,
        visitor: V,
    ) -> Result<V::Value> {
        self.alist(fields, visitor)
    }

    fn deserialize_enum<V: Visitor<'v>>(
        self,
        _: &str,
        names: Names,
        visitor: V,
    ) -> Result<V::Value> {
        self.descend(|| visitor.visit_enum(Self { names, is_variant: true, ..self }))
    }

    fn deserialize_identifier<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value> {
        let Some(name) = self.value.keyword_name() else {
            self.expect("a keyword", self.value.as_bytes())?;
            return self.deserialize_str(visitor);
        };
        let mut known: Vec<_> =
            self.names.iter().filter(|known| keyword_name(known) == name).collect();
        // If several names match, as with an alias, prefer the one in Rust's usual case.
        let is_usual = |known: &str| self.is_variant == known.contains(char::is_uppercase);
        if known.iter().any(|known| is_usual(known)) {
            known.retain(|known| is_usual(known));
        }
        match known[..] {
            [] => visitor.visit_string(name.to_ascii_lowercase().replace('-', "_")),
            [known] => visitor.visit_borrowed_str(known),
            [first, second, ..] => {
                Err(de::Error::custom(format_args!("`{first}` and `{second}` are both :{name}")))
            }
        }
    }

    fn deserialize_ignored_any<V: Visitor<'v>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_unit()
    }
}

impl<'v> de::EnumAccess<'v> for Deserializer<'v> {
    type Error = Error;
    type Variant = Self;

    fn variant_seed<S: DeserializeSeed<'v>>(self, seed: S) -> Result<(S::Value, Self)> {
        let tag = if self.value.is_cons() { self.value.car() } else { self.value };
        Ok((seed.deserialize(Self { value: tag, ..self })?, self.part(self.value.cdr())))
    }
}

impl<'v> de::VariantAccess<'v> for Deserializer<'v> {
    type Error = Error;

    fn unit_variant(self) -> Result<()> {
        de::Deserialize::deserialize(self)
    }

    fn newtype_variant_seed<S: DeserializeSeed<'v>>(self, seed: S) -> Result<S::Value> {
        let [field] = self.expect("one field", self.value.parts())?;
        seed.deserialize(Self { value: field, ..self })
    }

    fn tuple_variant<V: Visitor<'v>>(self, _: usize, visitor: V) -> Result<V::Value> {
        de::Deserializer::deserialize_seq(self, visitor)
    }

    fn struct_variant<V: Visitor<'v>>(self, fields: Names, visitor: V) -> Result<V::Value> {
        self.alist(fields, visitor)
    }
}
