//! Conversions for functions that are given Rust types with the macros' option `signatures`, where
//! `From` and `TryFrom` alone are not enough.

use std::borrow::Borrow;

use crate::base::{Error, ErrorKind, Result};
use crate::data::Form;
use crate::data::value::mismatch;
use crate::heap::Value;

/// An argument.
pub fn argument<T: Into<Value>>(data: T) -> Result<Value> {
    Ok(data.into())
}

/// An argument that is a float.
pub fn float(float: impl Borrow<f64>) -> Result<Value> {
    Value::try_from(*float.borrow())
}

/// A borrowed argument. Method lookup prefers [`ByReference`] for it, and else takes [`ByClone`].
pub struct Lent<'a, T>(pub &'a T);

/// For a type whose references convert.
pub trait ByReference {
    /// The argument.
    fn argument(&self) -> Result<Value>;
}

impl<'a, T> ByReference for Lent<'a, T>
where
    &'a T: Into<Value>,
{
    fn argument(&self) -> Result<Value> {
        argument(self.0)
    }
}

/// For a type that converts by value.
pub trait ByClone {
    /// The argument.
    fn argument(&self) -> Result<Value>;
}

impl<T: Clone + Into<Value>> ByClone for &Lent<'_, T> {
    fn argument(&self) -> Result<Value> {
        argument(self.0.clone())
    }
}

/// An argument that is a list.
pub fn list_of<T>(
    elements: impl IntoIterator<Item = T>,
    convert: impl FnMut(T) -> Result<Value>,
) -> Result<Value> {
    let mut converted = elements.into_iter().map(convert);
    let list = converted.by_ref().collect();
    // Converting takes deep data apart safely, which dropping it may not.
    for element in converted {
        drop(element);
    }
    list
}

/// An argument that is `nil` for `None`.
pub fn or_nil<T>(option: Option<T>, convert: impl FnOnce(T) -> Result<Value>) -> Result<Value> {
    match option.map(convert).transpose()? {
        Some(value) if value.is_nil() => Err(Error::new(
            ErrorKind::Conversion,
            "this `Some` would be NIL, which stands for `None`",
        )),
        value => Ok(value.unwrap_or_default()),
    }
}

/// A result.
pub fn result<T: TryFrom<Value, Error: Into<Error>>>(value: &Value) -> Result<T> {
    T::try_from(value.clone()).map_err(Into::into)
}

/// A result that is `None` for `nil`.
pub fn unless_nil<T>(
    value: &Value,
    convert: impl FnOnce(&Value) -> Result<T>,
) -> Result<Option<T>> {
    if value.is_nil() { Ok(None) } else { convert(value).map(Some) }
}

/// A result that is a list, as a `Vec` or an array.
pub fn elements<T, C: TryFrom<Vec<T>>>(
    list: &Value,
    convert: impl FnMut(&Value) -> Result<T>,
) -> Result<C> {
    if !list.is_true_list() {
        return Err(mismatch(list, "a list that ends in NIL"));
    }
    let elements = list.iter().map(convert).collect::<Result<Vec<_>>>()?;
    elements.try_into().map_err(|_| mismatch(list, "a list as long as the array"))
}

/// The parts of a result that is a tuple.
pub fn parts<const N: usize>(list: &Value) -> Result<[&Value; N]> {
    list.parts().ok_or_else(|| mismatch(list, &format!("a list of {N} elements")))
}
