//! Any `serde` type to and from a [`Value`].

mod de;
mod ser;
mod text;

use std::fmt::Display;

use serde::{Deserialize, Serialize};

use crate::base::{Error, ErrorKind, Result, Symbol, try_deep};
use crate::data::Form;
use crate::heap::Value;

/// Converts any Rust data to a value.
///
/// | Rust | ACL2 |
/// |---|---|
/// | `bool`, integer, string | `t` or `nil`, integer, string |
/// | float | the rational that it is exactly |
/// | `char` | a string, since it may be several of ACL2's characters |
/// | `()`, unit struct, `None` | `nil` |
/// | `Some(x)` | `x`; but `(:some x)` if `x` is `nil` or has that shape itself |
/// | sequence, tuple, bytes | list |
/// | map | alist |
/// | newtype struct | its field |
/// | `Size { line_count: 1 }` | `((:line-count . 1))` |
/// | a field whose name is not in snake case | that name as a string, in place of the keyword |
/// | `Kind::NotFound` | `:not-found` |
/// | `Kind::Pair(1, 2)` | `(:pair 1 2)` |
/// | `Kind::Point { x: 1 }` | `(:point (:x . 1))` |
///
/// ```
/// # use acl2_runtime as acl2;
/// #[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
/// struct Packet {
///     source_port: u16,
///     flags: Vec<bool>,
/// }
///
/// let packet = Packet { source_port: 80, flags: vec![true, false] };
/// let value = acl2::to_value(&packet)?;
/// assert_eq!(value.to_string(), "((:SOURCE-PORT . 80) (:FLAGS T NIL))");
/// assert_eq!(acl2::from_value::<Packet>(&value)?, packet);
/// # Ok::<(), acl2::Error>(())
/// ```
///
/// # Errors
///
/// If a float is not finite, or the type's `Serialize` fails.
pub fn to_value<T: Serialize + ?Sized>(data: &T) -> Result<Value> {
    try_deep(|| data.serialize(ser::Serializer))
}

/// The reverse of [`to_value`]. In an alist the first pair for a key counts, as in ACL2.
///
/// `nil` stands for false, the empty list and `None` alike, so a value does not say which Rust type
/// it is meant to be. Attributes that rely on self-describing data, such as `untagged` and
/// `flatten`, see `nil` as `()`, a keyword as its name in snake case, and an alist as a map only if
/// some key is a keyword. To them, a map with strings for keys looks like a list of lists.
///
/// # Errors
///
/// If the value does not fit the type exactly, or is more than 1,000 levels deep.
pub fn from_value<'v, T: Deserialize<'v>>(value: &'v Value) -> Result<T> {
    T::deserialize(de::Deserializer::new(value))
}

/// The name of the keyword for a field or a variant: `line_count` and `LineCount` are `LINE-COUNT`.
fn keyword_name(name: &str) -> String {
    let mut previous = '_';
    let mut spelled = String::new();
    for c in name.chars() {
        if c.is_ascii_uppercase() && (previous.is_ascii_lowercase() || previous.is_ascii_digit()) {
            spelled.push('-');
        }
        spelled.push(if c == '_' { '-' } else { c.to_ascii_uppercase() });
        previous = c;
    }
    spelled
}

fn keyword(name: &str) -> Value {
    Symbol::keyword(keyword_name(name)).into()
}

/// The alist key for a field. A name that is not in snake case stays a string, because it could not
/// be recovered from a keyword without the list of fields.
fn field_key(name: &str) -> Value {
    let is_snake_case = name.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_'));
    if is_snake_case { keyword(name) } else { name.into() }
}

/// `x`, if the value is `(:some x)`.
fn wrapped(value: &Value) -> Option<&Value> {
    let [tag, inner] = value.parts()?;
    (tag.keyword_name() == Some("SOME")).then_some(inner)
}

impl serde::ser::Error for Error {
    fn custom<T: Display>(message: T) -> Self {
        Self::new(ErrorKind::Conversion, message.to_string())
    }
}

impl serde::de::Error for Error {
    fn custom<T: Display>(message: T) -> Self {
        Self::new(ErrorKind::Conversion, message.to_string())
    }
}
