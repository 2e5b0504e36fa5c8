//! How the fields of a book's types are written in a human-readable format of `serde`.
//!
//! By their own traits, a big integer is a list of its digits, and a map has keys that JSON refuses.
//! The macros give each field that holds one a [`Format`], which also reads what those traits wrote.

use std::any::type_name;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::marker::PhantomData;

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};
use serde::de::value::SeqAccessDeserializer;
use serde::de::{self, DeserializeOwned, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::base::Error;

/// A way to write and read a `T`.
pub trait Format<T> {
    /// Writes it.
    fn write<S: Serializer>(data: &T, serializer: S) -> Result<S::Ok, S::Error>;
    /// Reads it.
    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error>;
}

/// Whether the format that has the error `E` is `to_value` or `from_value`. They count as
/// human-readable, but a value has one layout for data, which must not change.
fn is_for_values<E>() -> bool {
    type_name::<E>() == type_name::<Error>()
}

/// For `serialize_with`.
pub fn write<F: Format<T>, T: Serialize, S: Serializer>(
    data: &T,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    if serializer.is_human_readable() && !is_for_values::<S::Error>() {
        F::write(data, serializer)
    } else {
        data.serialize(serializer)
    }
}

/// For `deserialize_with`.
pub fn read<'de, F: Format<T>, T: DeserializeOwned, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    if deserializer.is_human_readable() && !is_for_values::<D::Error>() {
        F::read(deserializer)
    } else {
        T::deserialize(deserializer)
    }
}

/// Data, or a reference to it, whose `serde` traits are those of the format `F`.
struct In<F, T>(T, PhantomData<F>);

fn lend<F, T>(data: &T) -> In<F, &T> {
    In(data, PhantomData)
}

impl<F: Format<T>, T> Serialize for In<F, &T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        F::write(self.0, serializer)
    }
}

impl<'de, F: Format<T>, T> Deserialize<'de> for In<F, T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Self(F::read(deserializer)?, PhantomData))
    }
}

/// What the type's own traits do.
pub struct Usual;

impl<T: Serialize + DeserializeOwned> Format<T> for Usual {
    fn write<S: Serializer>(data: &T, serializer: S) -> Result<S::Ok, S::Error> {
        data.serialize(serializer)
    }

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
        T::deserialize(deserializer)
    }
}

/// An integer is a number if it fits in 64 bits, and otherwise a decimal string. A rational is its
/// numerator and its denominator.
pub struct Number;

fn write_integer<S: Serializer>(
    integer: &(impl ToPrimitive + fmt::Display),
    serializer: S,
) -> Result<S::Ok, S::Error> {
    match (integer.to_u64(), integer.to_i64()) {
        (Some(natural), _) => serializer.serialize_u64(natural),
        (_, Some(negative)) => serializer.serialize_i64(negative),
        _ => serializer.collect_str(integer),
    }
}

/// Reads an integer that is written as by [`Number`], or as by the traits of `T`.
struct IntegerVisitor<T>(PhantomData<T>);

impl<T: TryFrom<BigInt>> IntegerVisitor<T> {
    fn narrow<E: de::Error>(integer: impl Into<BigInt>) -> Result<T, E> {
        T::try_from(integer.into()).map_err(|_| E::custom("a natural number cannot be negative"))
    }
}

impl<'de, T: TryFrom<BigInt> + DeserializeOwned> Visitor<'de> for IntegerVisitor<T> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an integer of at most 64 bits, or a string of decimal digits")
    }

    fn visit_i64<E: de::Error>(self, integer: i64) -> Result<T, E> {
        Self::narrow(integer)
    }

    fn visit_u64<E: de::Error>(self, integer: u64) -> Result<T, E> {
        Self::narrow(integer)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<T, E> {
        match text.parse::<BigInt>() {
            Ok(integer) => Self::narrow(integer),
            Err(_) => Err(E::invalid_value(de::Unexpected::Str(text), &self)),
        }
    }

    fn visit_seq<A: SeqAccess<'de>>(self, parts: A) -> Result<T, A::Error> {
        T::deserialize(SeqAccessDeserializer::new(parts))
    }
}

macro_rules! integers {
    ($($integer:ty)*) => {$(
        impl Format<$integer> for Number {
            fn write<S: Serializer>(data: &$integer, serializer: S) -> Result<S::Ok, S::Error> {
                write_integer(data, serializer)
            }

            fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<$integer, D::Error> {
                deserializer.deserialize_any(IntegerVisitor(PhantomData))
            }
        }
    )*};
}

integers!(BigInt BigUint);

impl Format<BigRational> for Number {
    fn write<S: Serializer>(data: &BigRational, serializer: S) -> Result<S::Ok, S::Error> {
        (lend::<Self, _>(data.numer()), lend::<Self, _>(data.denom())).serialize(serializer)
    }

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<BigRational, D::Error> {
        let (numerator, denominator): (BigInt, BigInt) = Pair::<Self, Self>::read(deserializer)?;
        if denominator.is_zero() {
            return Err(de::Error::custom("a denominator cannot be 0"));
        }
        Ok(BigRational::new_raw(numerator, denominator))
    }
}

/// An option, a list or a set, whose elements have the format `F`.
pub struct Each<F>(PhantomData<F>);

impl<F: Format<T>, T> Format<Option<T>> for Each<F> {
    fn write<S: Serializer>(data: &Option<T>, serializer: S) -> Result<S::Ok, S::Error> {
        data.as_ref().map(lend::<F, T>).serialize(serializer)
    }

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<T>, D::Error> {
        Ok(Option::<In<F, T>>::deserialize(deserializer)?.map(|some| some.0))
    }
}

impl<F: Format<T>, T> Format<Vec<T>> for Each<F> {
    fn write<S: Serializer>(data: &Vec<T>, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(data.iter().map(lend::<F, T>))
    }

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<T>, D::Error> {
        let elements = Vec::<In<F, T>>::deserialize(deserializer)?;
        Ok(elements.into_iter().map(|element| element.0).collect())
    }
}

impl<F: Format<T>, T: Ord> Format<BTreeSet<T>> for Each<F> {
    fn write<S: Serializer>(data: &BTreeSet<T>, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(data.iter().map(lend::<F, T>))
    }

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<BTreeSet<T>, D::Error> {
        <Self as Format<Vec<T>>>::read(deserializer).map(BTreeSet::from_iter)
    }
}

/// A pair whose halves have the formats `KF` and `VF`.
pub struct Pair<KF, VF>(PhantomData<(KF, VF)>);

impl<KF: Format<K>, VF: Format<V>, K, V> Format<(K, V)> for Pair<KF, VF> {
    fn write<S: Serializer>((key, value): &(K, V), serializer: S) -> Result<S::Ok, S::Error> {
        (lend::<KF, K>(key), lend::<VF, V>(value)).serialize(serializer)
    }

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<(K, V), D::Error> {
        let (key, value) = <(In<KF, K>, In<VF, V>)>::deserialize(deserializer)?;
        Ok((key.0, value.0))
    }
}

/// A map whose keys can be written as strings, which stays a map.
pub struct Object<KF, VF>(PhantomData<(KF, VF)>);

impl<KF: Format<K>, VF: Format<V>, K: Ord, V> Format<BTreeMap<K, V>> for Object<KF, VF> {
    fn write<S: Serializer>(data: &BTreeMap<K, V>, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(data.iter().map(|(k, v)| (lend::<KF, K>(k), lend::<VF, V>(v))))
    }

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<BTreeMap<K, V>, D::Error> {
        deserializer.deserialize_map(MapVisitor::<KF, VF, K, V>(PhantomData))
    }
}

/// Any other map, as a list of pairs.
pub struct Pairs<KF, VF>(PhantomData<(KF, VF)>);

impl<KF: Format<K>, VF: Format<V>, K: Ord, V> Format<BTreeMap<K, V>> for Pairs<KF, VF> {
    fn write<S: Serializer>(data: &BTreeMap<K, V>, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(data.iter().map(|(k, v)| (lend::<KF, K>(k), lend::<VF, V>(v))))
    }

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<BTreeMap<K, V>, D::Error> {
        deserializer.deserialize_any(MapVisitor::<KF, VF, K, V>(PhantomData))
    }
}

struct MapVisitor<KF, VF, K, V>(PhantomData<(KF, VF, K, V)>);

impl<'de, KF: Format<K>, VF: Format<V>, K: Ord, V> Visitor<'de> for MapVisitor<KF, VF, K, V> {
    type Value = BTreeMap<K, V>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map, or a list of pairs")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
        let mut map = BTreeMap::new();
        while let Some((key, value)) = entries.next_entry::<In<KF, K>, In<VF, V>>()? {
            map.insert(key.0, value.0);
        }
        Ok(map)
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut pairs: A) -> Result<Self::Value, A::Error> {
        let mut map = BTreeMap::new();
        while let Some((key, value)) = pairs.next_element::<(In<KF, K>, In<VF, V>)>()? {
            map.insert(key.0, value.0);
        }
        Ok(map)
    }
}
