//! The shapes that are made of other shapes.

use std::collections::{BTreeMap, BTreeSet};
use std::marker::PhantomData;

use super::{Kind, Read, Reading, Shape, Writing};
use crate::heap::Value;

/// Reads each element of a list. An end other than `nil` could not be kept, so it is refused.
#[inline]
fn elements<T>(
    list: &Value,
    reading: &mut Reading,
    mut read: impl FnMut(&Value, &mut Reading) -> Read<T>,
) -> Read<Vec<T>> {
    let mut rest = list.iter();
    let length = rest.by_ref().count();
    if !rest.rest().is_nil() {
        return reading.refuse("a list that ends in NIL", list);
    }
    reading.take(length.saturating_mul(size_of::<T>().max(1)))?;
    let mut elements = Vec::with_capacity(length);
    for (index, element) in list.iter().enumerate() {
        elements.push(read(element, reading).map_err(|mismatch| mismatch.at(index))?);
    }
    Ok(elements)
}

/// Fails unless the `key` of each element is above that of the one before.
fn ascending(list: &Value, reading: &Reading, key: fn(&Value) -> &Value) -> Read<()> {
    let is_ascending = list.iter().map(key).is_sorted_by(|left, right| left < right);
    if is_ascending { Ok(()) } else { reading.refuse("a list in ascending order", list) }
}

/// Rust's order is not ACL2's. Pairs with distinct keys are in the order of those keys.
fn sorted(elements: impl Iterator<Item = Value>) -> Value {
    let mut elements: Vec<_> = elements.collect();
    elements.sort();
    elements.into()
}

/// A list.
pub struct List<S>(PhantomData<S>);

impl<S: Shape> Shape for List<S> {
    type Rust = Vec<S::Rust>;
    type Lent = [S::Rust];
    const PARTS: &'static [&'static Kind] = &[Kind::of::<S>()];

    #[inline]
    fn read(value: &Value, reading: &mut Reading) -> Read<Self::Rust> {
        elements(value, reading, S::read)
    }

    fn write(data: &[S::Rust], writing: &mut Writing) -> Value {
        data.iter().map(|element| writing.part::<S>(element)).collect()
    }

    fn check(value: &Value, reading: &mut Reading) -> Read<()> {
        elements(value, reading, S::check).map(drop)
    }
}

/// An ordered set.
pub struct Set<S>(PhantomData<S>);

impl<S: Shape<Rust: Ord>> Shape for Set<S> {
    type Rust = BTreeSet<S::Rust>;
    type Lent = Self::Rust;
    const PARTS: &'static [&'static Kind] = List::<S>::PARTS;

    fn read(value: &Value, reading: &mut Reading) -> Read<Self::Rust> {
        let elements = elements(value, reading, S::read)?;
        ascending(value, reading, |element| element).map(|()| elements.into_iter().collect())
    }

    fn write(data: &Self::Rust, writing: &mut Writing) -> Value {
        sorted(data.iter().map(|element| writing.part::<S>(element)))
    }

    fn check(value: &Value, reading: &mut Reading) -> Read<()> {
        List::<S>::check(value, reading)?;
        ascending(value, reading, |element| element)
    }
}

/// A cons of a key and a value.
pub struct Pair<K, V>(PhantomData<(K, V)>);

impl<K: Shape, V: Shape> Pair<K, V> {
    fn cons(key: &K::Rust, value: &V::Rust, writing: &mut Writing) -> Value {
        Value::cons(writing.part::<K>(key), writing.part::<V>(value))
    }
}

impl<K: Shape, V: Shape> Shape for Pair<K, V> {
    type Rust = (K::Rust, V::Rust);
    type Lent = Self::Rust;
    const PARTS: &'static [&'static Kind] = &[Kind::of::<K>(), Kind::of::<V>()];

    fn read(pair: &Value, reading: &mut Reading) -> Read<Self::Rust> {
        if !pair.is_cons() {
            return reading.refuse("a pair", pair);
        }
        Ok((reading.part::<K>(".0", pair.car())?, reading.part::<V>(".1", pair.cdr())?))
    }

    fn write((key, value): &Self::Rust, writing: &mut Writing) -> Value {
        Self::cons(key, value, writing)
    }

    fn check(pair: &Value, reading: &mut Reading) -> Read<()> {
        if !pair.is_cons() {
            return reading.refuse("a pair", pair);
        }
        K::check(pair.car(), reading)?;
        V::check(pair.cdr(), reading)
    }
}

/// An alist, in which order matters and a key may occur again.
pub type Alist<K, V> = List<Pair<K, V>>;

/// An ordered map.
pub struct Map<K, V>(PhantomData<(K, V)>);

impl<K: Shape<Rust: Ord>, V: Shape> Shape for Map<K, V> {
    type Rust = BTreeMap<K::Rust, V::Rust>;
    type Lent = Self::Rust;
    const PARTS: &'static [&'static Kind] = Alist::<K, V>::PARTS;

    fn read(value: &Value, reading: &mut Reading) -> Read<Self::Rust> {
        let pairs = Alist::<K, V>::read(value, reading)?;
        ascending(value, reading, Value::car).map(|()| pairs.into_iter().collect())
    }

    fn write(data: &Self::Rust, writing: &mut Writing) -> Value {
        sorted(data.iter().map(|(key, value)| Pair::<K, V>::cons(key, value, writing)))
    }

    fn check(value: &Value, reading: &mut Reading) -> Read<()> {
        Alist::<K, V>::check(value, reading)?;
        ascending(value, reading, Value::car)
    }
}

/// `nil`, or a value of a shape that lacks it.
pub struct Maybe<S>(PhantomData<S>);

impl<S: Shape> Shape for Maybe<S> {
    type Rust = Option<S::Rust>;
    type Lent = Self::Rust;
    const PARTS: &'static [&'static Kind] = &[Kind::of::<S>()];

    #[inline]
    fn read(value: &Value, reading: &mut Reading) -> Read<Self::Rust> {
        if value.is_nil() { Ok(None) } else { S::read(value, reading).map(Some) }
    }

    fn write(data: &Self::Rust, writing: &mut Writing) -> Value {
        let value = data.as_ref().map(|some| writing.part::<S>(some));
        writing.has_lost_some |= value.as_ref().is_some_and(Value::is_nil);
        value.unwrap_or_default()
    }

    fn check(value: &Value, reading: &mut Reading) -> Read<()> {
        if value.is_nil() { Ok(()) } else { S::check(value, reading) }
    }
}

/// The same value as `S` has, in a `Box`.
pub struct Boxed<S>(PhantomData<S>);

impl<S: Shape> Shape for Boxed<S> {
    type Rust = Box<S::Rust>;
    type Lent = S::Rust;

    #[inline]
    fn read(value: &Value, reading: &mut Reading) -> Read<Self::Rust> {
        reading.take(size_of::<S::Rust>())?;
        S::read(value, reading).map(Box::new)
    }

    fn write(data: &S::Rust, writing: &mut Writing) -> Value {
        writing.part::<S>(data)
    }
}

/// Those values of `S` that the function at `RECOGNIZER` accepts.
pub struct Refined<S, const RECOGNIZER: usize>(PhantomData<S>);

impl<S: Shape, const RECOGNIZER: usize> Shape for Refined<S, RECOGNIZER> {
    type Rust = S::Rust;
    type Lent = S::Lent;
    const PARTS: &'static [&'static Kind] = S::PARTS;

    fn read(value: &Value, reading: &mut Reading) -> Read<Self::Rust> {
        reading.checked(RECOGNIZER, value, S::read)
    }

    fn write(data: &Self::Lent, writing: &mut Writing) -> Value {
        S::write(data, writing)
    }

    fn check(value: &Value, reading: &mut Reading) -> Read<()> {
        reading.check(RECOGNIZER, value)
    }
}
