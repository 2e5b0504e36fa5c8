//! Values that are known to be of a book's type.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::sync::LazyLock;

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;

use super::Environment;
use super::generated::shapes::{self, Kind, Shape};
use crate::base::{Error, ErrorKind, Result, Symbol};
use crate::data::value::mismatch;
use crate::heap::Value;
use crate::program::Program;

/// A [`Value`] that is known to be of the book's type `T`, and so need not be converted or checked again.
///
/// It is cheap to clone, and is `Send` and `Sync`. Typed functions take and give handles for the
/// types in the macros' option `handles`, and a signature may name one. Handles compare as their values do.
pub struct Handle<T> {
    value: Value,
    environment: &'static Environment,
    /// Its shape, whose data is a `T`. A `Vec` alone would not tell which type of list it is.
    kind: &'static Kind,
    data: PhantomData<fn() -> T>,
}

/// A type that a [`Handle`] can hold: one that the macros have made, or one that its fields may have.
///
/// It is not meant to be implemented by hand.
pub trait BookType: Sized + 'static {
    /// One level of it, with handles for its compound parts. For a struct or an enum `T` of a book,
    /// that is the generated `TView`.
    type View;

    #[doc(hidden)]
    type Shape: Shape<Rust = Self>;

    /// Adds the environments of the structs and enums that it is made of.
    #[doc(hidden)]
    fn add_environments(_found: &mut Vec<&'static Environment>) {}

    #[doc(hidden)]
    fn view_of(handle: &Handle<Self>) -> Result<Self::View>;
}

impl<T: BookType> Handle<T> {
    /// A handle on some data, which may be nested to any depth.
    ///
    /// # Errors
    ///
    /// If the book's recognizer refuses the data, as it does a `u8` of 32 for five bits.
    pub fn new(data: T) -> Result<Self> {
        let environment = environment_of::<T>()?;
        shapes::written::<T::Shape>(environment, "data", data)?.try_into()
    }

    /// The outermost level. It takes time that does not grow with the parts, except that a
    /// union whose cases have no tags is told apart by their recognizers.
    ///
    /// # Errors
    ///
    /// If Rust's type cannot hold a part of that level, such as a string that is not UTF-8.
    pub fn view(&self) -> Result<T::View> {
        T::view_of(self)
    }
}

impl<T: 'static> Handle<T> {
    /// All of the data.
    ///
    /// # Errors
    ///
    /// As for `TryFrom<Value>`. In particular, Rust cannot drop data that is nested more than 1,000
    /// levels deep, so that must be walked by [`view`](Self::view).
    pub fn get(&self) -> Result<T> {
        let data = shapes::read_trusted(self.environment, "handle", &self.value, self.kind.read)?;
        Ok(*data.downcast().expect("a handle's kind reads its type"))
    }
}

impl<T> Handle<T> {
    /// `value` must be of the kind.
    pub(super) fn of(value: Value, environment: &'static Environment, kind: &'static Kind) -> Self {
        Self { value, environment, kind, data: PhantomData }
    }

    pub(super) fn environment(&self) -> &'static Environment {
        self.environment
    }

    /// Whether it was made as one of this kind, in this environment.
    pub(super) fn is_of(&self, environment: &Environment, kind: &Kind) -> bool {
        std::ptr::eq(self.environment, environment) && self.kind == kind
    }

    /// A handle on a part, whose kind is at `position` among those of the parts.
    fn part<P>(&self, position: usize, value: &Value) -> Handle<P> {
        Handle::of(value.clone(), self.environment, self.kind.parts[position])
    }
}

/// The environment that has the recognizers of `T`.
fn environment_of<T: BookType>() -> Result<&'static Environment> {
    static EMPTY: LazyLock<Environment> = LazyLock::new(|| Environment::new(Program::default()));
    let mut found = Vec::new();
    T::add_environments(&mut found);
    if found.windows(2).any(|pair| !std::ptr::eq(pair[0], pair[1])) {
        let message = "a handle cannot hold the types of two different macros";
        return Err(Error::new(ErrorKind::Conversion, message));
    }
    Ok(found.pop().unwrap_or_else(|| &EMPTY))
}

/// From a value of any depth, which the type's recognizer must accept.
impl<T: BookType> TryFrom<Value> for Handle<T> {
    type Error = Error;

    fn try_from(value: Value) -> Result<Self> {
        Self::try_from(&value)
    }
}

/// From a value of any depth, which the type's recognizer must accept.
impl<T: BookType> TryFrom<&Value> for Handle<T> {
    type Error = Error;

    fn try_from(value: &Value) -> Result<Self> {
        shapes::read::<shapes::Handled<T::Shape>>(environment_of::<T>()?, "handle", value)
    }
}

impl<T> From<Handle<T>> for Value {
    fn from(handle: Handle<T>) -> Self {
        handle.value
    }
}

impl<T> From<&Handle<T>> for Value {
    fn from(handle: &Handle<T>) -> Self {
        handle.value.clone()
    }
}

impl<T> AsRef<Value> for Handle<T> {
    fn as_ref(&self) -> &Value {
        &self.value
    }
}

impl<T> Clone for Handle<T> {
    fn clone(&self) -> Self {
        Self::of(self.value.clone(), self.environment, self.kind)
    }
}

impl<T> fmt::Debug for Handle<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Handle").field(&self.value).finish()
    }
}

impl<T> PartialEq for Handle<T> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl<T> Eq for Handle<T> {}

impl<T> PartialOrd for Handle<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> Ord for Handle<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.value.cmp(&other.value)
    }
}

impl<T> Hash for Handle<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.value.hash(state);
    }
}

/// The elements of a [`Handle`] on a list, a set or a map, in ACL2's order.
pub struct Elements<T> {
    /// What is left, with the kind of its elements.
    rest: Handle<T>,
}

impl<T> Iterator for Elements<T> {
    type Item = Handle<T>;

    fn next(&mut self) -> Option<Handle<T>> {
        let Handle { value: rest, environment, kind, .. } = &mut self.rest;
        if !rest.is_cons() {
            return None;
        }
        let element = Handle::of(rest.car().clone(), environment, kind);
        *rest = rest.cdr().clone();
        Some(element)
    }
}

impl<T> fmt::Debug for Elements<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Elements").field(&self.rest.value).finish()
    }
}

macro_rules! collections {
    ($(<$($part:ident $(: $bound:ident)?),*> $collection:ty: $element:ty, $shape:ident;)*) => {$(
        impl<$($part),*> Handle<$collection> {
            /// A handle on each element.
            pub fn iter(&self) -> Elements<$element> {
                Elements { rest: self.part(0, &self.value) }
            }
        }

        impl<$($part),*> IntoIterator for &Handle<$collection> {
            type Item = Handle<$element>;
            type IntoIter = Elements<$element>;

            fn into_iter(self) -> Self::IntoIter {
                self.iter()
            }
        }

        impl<$($part),*> IntoIterator for Handle<$collection> {
            type Item = Handle<$element>;
            type IntoIter = Elements<$element>;

            fn into_iter(self) -> Self::IntoIter {
                self.iter()
            }
        }

        impl<$($part: BookType $(+ $bound)?),*> BookType for $collection {
            type View = Vec<Handle<$element>>;
            type Shape = shapes::$shape<$($part::Shape),*>;

            fn add_environments(found: &mut Vec<&'static Environment>) {
                $($part::add_environments(found);)*
            }

            fn view_of(handle: &Handle<Self>) -> Result<Self::View> {
                Ok(handle.iter().collect())
            }
        }
    )*};
}

collections! {
    <T> Vec<T>: T, List;
    <T: Ord> BTreeSet<T>: T, Set;
    <K: Ord, V> BTreeMap<K, V>: (K, V), Map;
}

impl<T: BookType> BookType for Option<T> {
    type View = Option<Handle<T>>;
    type Shape = shapes::Maybe<T::Shape>;

    fn add_environments(found: &mut Vec<&'static Environment>) {
        T::add_environments(found);
    }

    fn view_of(handle: &Handle<Self>) -> Result<Self::View> {
        Ok((!handle.value.is_nil()).then(|| handle.part(0, &handle.value)))
    }
}

/// A pair of an alist or of a map.
impl<K: BookType, V: BookType> BookType for (K, V) {
    type View = (Handle<K>, Handle<V>);
    type Shape = shapes::Pair<K::Shape, V::Shape>;

    fn add_environments(found: &mut Vec<&'static Environment>) {
        K::add_environments(found);
        V::add_environments(found);
    }

    fn view_of(handle: &Handle<Self>) -> Result<Self::View> {
        let pair = &handle.value;
        if !pair.is_cons() {
            return Err(mismatch(pair, "a pair"));
        }
        Ok((handle.part(0, pair.car()), handle.part(1, pair.cdr())))
    }
}

macro_rules! atoms {
    ($($($atom:ty),* => $shape:ty;)*) => {$($(
        impl BookType for $atom {
            type View = Self;
            type Shape = $shape;

            fn view_of(handle: &Handle<Self>) -> Result<Self> {
                handle.get()
            }
        }
    )*)*};
}

atoms! {
    Value => shapes::Any;
    String => shapes::Text;
    bool, Symbol, BigInt, BigUint, BigRational => shapes::Plain<Self>;
    u8, u16, u32, u64, u128, i8, i16, i32, i64, i128 => shapes::Plain<Self>;
}
