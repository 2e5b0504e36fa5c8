//! Conversions for the Rust types that the macros make of a book's types.
//!
//! A [`Shape`] says how some Rust data stands for a value. The macros implement it for each struct
//! and enum, out of the shapes here.
//!
//! A *template* says where a product has its fields. It looks like the product's values, with each
//! field's number in its place.

mod atoms;
mod checking;
mod collections;
mod handles;
mod reading;
mod writing;

use std::borrow::Borrow;

use crate::api::{Environment, Number};
use crate::base::{Error, ErrorKind, Result, stack};
use crate::heap::Value;

pub use crate::base::deep;
pub use atoms::{Any, Bits, Character, Plain, Positive, Text};
pub use collections::{Alist, Boxed, List, Map, Maybe, Pair, Refined, Set};
pub use handles::{Handled, Kind, Sign, read_result, read_trusted, view};
pub use reading::{Read, Reading, find_fields};
pub use writing::{Writing, fill_template};

/// How Rust data stands for a value.
pub trait Shape: 'static {
    /// The data.
    type Rust: Borrow<Self::Lent> + 'static;
    /// What a reference to it may point to, such as `str` for a `String`.
    type Lent: ?Sized;
    /// The shape of a collection's elements, of what an option may hold, or of a pair's halves.
    const PARTS: &'static [&'static Kind] = &[];

    /// The data for a value, if it is of this shape.
    fn read(value: &Value, reading: &mut Reading) -> Read<Self::Rust>;
    /// The value for some data.
    fn write(data: &Self::Lent, writing: &mut Writing) -> Value;

    /// Fails unless the value is of this shape. It goes into no struct or enum, but runs their
    /// recognizers, and so has no limit of depth.
    fn check(value: &Value, reading: &mut Reading) -> Read<()> {
        Self::read(value, reading).map(drop)
    }
}

/// The template for `std::prod-cons`, which is a cons unless both parts are `nil`, and then `nil`.
pub fn prod_cons_template(first: Value, second: Value) -> Value {
    Value::cons(Value::character(0), Value::cons(first, second))
}

/// The parts of a template that is a cons, and whether it stands for `prod-cons`.
#[inline]
fn template_parts(template: &Value) -> (&Value, &Value, bool) {
    let is_prod = template.car().obj().as_character().is_some();
    let pair = if is_prod { template.cdr() } else { template };
    (pair.car(), pair.cdr(), is_prod)
}

/// Converts a value. `name` is what an error's path starts with.
pub fn read<S: Shape>(
    environment: &'static Environment,
    name: &str,
    value: &Value,
) -> Result<S::Rust> {
    S::read(value, &mut Reading::new(environment)).map_err(|mismatch| mismatch.into_error(name))
}

/// Converts what `lend` finds in `data`, and drops that, however deep it is.
pub fn write<S: Shape, D>(
    environment: &'static Environment,
    data: D,
    lend: impl FnOnce(&D) -> &S::Lent,
) -> Value {
    write_with::<S, D>(&mut Writing::new(environment), data, lend)
}

fn write_with<S: Shape, D>(
    writing: &mut Writing,
    data: D,
    lend: impl FnOnce(&D) -> &S::Lent,
) -> Value {
    /// The most stack that dropping one level takes, even unoptimised.
    const LEVEL_BYTES: usize = 1 << 10;
    let value = S::write(lend(&data), writing);
    let needed = (writing.greatest_depth() + 16) * LEVEL_BYTES;
    if writing.has_stopped {
        // It is too deep to drop as well.
        std::mem::forget(data);
    } else if std::mem::needs_drop::<D>() && needed > stack::remaining() {
        stack::grow(needed, || drop(data));
    }
    value
}

/// The same, which fails if the value does not stand for the data.
fn write_whole<S: Shape, D>(
    writing: &mut Writing,
    name: &str,
    data: D,
    lend: impl FnOnce(&D) -> &S::Lent,
) -> Result<Value> {
    writing.may_stop = true;
    let value = write_with::<S, D>(writing, data, lend);
    if writing.has_stopped {
        return Err(stack::exhausted());
    }
    if writing.has_lost_some {
        let message = format!("a `Some` in `{name}` would be NIL, which stands for `None`");
        return Err(Error::new(ErrorKind::Conversion, message));
    }
    Ok(value)
}

/// The value that stands for some data, which has not been checked.
pub(crate) fn written<S: Shape>(
    environment: &'static Environment,
    name: &str,
    data: S::Rust,
) -> Result<Value> {
    write_whole::<S, _>(&mut Writing::new(environment), name, data, Borrow::borrow)
}

/// Converts an argument, which must also be of its type. Rust's types allow more than the book's
/// do, as `u8` does for five bits.
pub fn argument<S: Shape, D>(
    environment: &'static Environment,
    name: &str,
    data: D,
    lend: impl FnOnce(&D) -> &S::Lent,
) -> Result<Value> {
    let mut writing = Writing::new(environment);
    let value = write_whole::<S, D>(&mut writing, name, data, lend)?;
    let mut reading = Reading::new(environment);
    reading.trusts_handles = !writing.has_other_handle;
    S::read(&value, &mut reading).map_err(|mismatch| mismatch.into_error(name))?;
    Ok(value)
}

/// An argument that is a number, which must be of the shape `S`.
pub fn number<S: Shape, Kind>(
    environment: &'static Environment,
    name: &str,
    number: impl Number<S::Rust, Kind>,
) -> Result<Value> {
    let value = number.into_value();
    read::<S>(environment, name, &value).map(|_| value)
}
