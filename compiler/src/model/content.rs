//! What a field of a stobj holds, as its declared type tells.

use acl2_runtime::internals::{Element, FieldKind, FieldLayout, Form};
use acl2_runtime::{BigInt, Symbol, Value};

/// What each place of a field holds.
#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    /// An integer in this range.
    Integer(Integers),
    /// A character, with whether every one is allowed.
    Character(bool),
    /// A `double-float`.
    Float,
    /// `t` or `nil`.
    Boolean,
    /// A value of any other type.
    Any,
    /// The stobj with this name.
    Stobj(Symbol),
    /// For each key, the stobj of that name.
    KeyedStobj,
}

/// A range of integers.
#[derive(Clone, Copy, PartialEq)]
pub struct Integers {
    /// Whether some are negative.
    pub is_signed: bool,
    /// How many bits they need, the sign included, if they are bounded.
    pub bits: Option<u64>,
    /// Whether the range has every integer of that many bits.
    pub is_whole: bool,
}

/// A field's entry in the declaration of a stobj, which `prelude/stobjs.lisp` describes.
#[derive(Clone, Copy)]
pub struct Declared<'v>(pub &'v Value);

impl Declared<'_> {
    /// The function that recognizes the field's logical values.
    pub fn recognizer(self) -> Option<Symbol> {
        self.0.nth(3).as_symbol()
    }

    /// Whether it is resizable, if it is an array.
    pub fn is_resizable(self) -> bool {
        !self.0.nth(8).is_nil()
    }

    /// What each of its places holds.
    pub fn content(self, layout: &FieldLayout) -> Content {
        let of = self.0.nth(1);
        match (&layout.element, layout.kind) {
            (Element::Stobj(name), _) => Content::Stobj(*name),
            (Element::KeyedStobj, _) => Content::KeyedStobj,
            (_, FieldKind::Scalar) => content_of(of),
            (_, FieldKind::Array(_)) => content_of(of.nth(1)),
            (_, FieldKind::Table) => content_of(of.nth(3)),
        }
    }
}

/// What the values of one of Lisp's types are.
fn content_of(of: &Value) -> Content {
    let head = if of.is_cons() { of.car() } else { of };
    let integer = |position| BigInt::try_from(of.nth(position)).ok();
    let bytes = |is_signed| {
        let bits = u64::try_from(of.nth(1)).ok();
        Content::Integer(Integers { is_signed, bits, is_whole: true })
    };
    let is_boolean = |member: &Value| bool::try_from(member).is_ok();
    match head.acl2_name() {
        Some("UNSIGNED-BYTE") => bytes(false),
        Some("SIGNED-BYTE") => bytes(true),
        Some("BIT") => between(Some(0.into()), Some(1.into())),
        Some("MOD") => between(Some(0.into()), integer(1).map(|count| count - 1)),
        Some("INTEGER") => between(integer(1), integer(2)),
        Some("CHARACTER") => Content::Character(true),
        Some("STANDARD-CHAR") => Content::Character(false),
        Some("DOUBLE-FLOAT") => Content::Float,
        Some("SATISFIES") if of.nth(1).acl2_name() == Some("BOOLEANP") => Content::Boolean,
        Some("MEMBER") if of.cdr().iter().all(is_boolean) => Content::Boolean,
        _ => Content::Any,
    }
}

fn between(least: Option<BigInt>, greatest: Option<BigInt>) -> Content {
    let is_signed = least.as_ref().is_none_or(|least| *least < BigInt::ZERO);
    let (Some(least), Some(greatest)) = (least, greatest) else {
        return Content::Integer(Integers { is_signed, bits: None, is_whole: false });
    };
    let length = |n: &BigInt| if *n < BigInt::ZERO { (!n).bits() } else { n.bits() };
    let magnitude = length(&least).max(length(&greatest));
    let count = greatest - least + 1;
    let bits = magnitude + u64::from(is_signed);
    let is_whole = BigInt::from(1) << bits == count;
    Content::Integer(Integers { is_signed, bits: Some(bits), is_whole })
}

impl Integers {
    /// The name of the narrowest Rust type that has them all, if it is a primitive one.
    pub fn primitive(self) -> Option<String> {
        let bits = self.bits.filter(|&bits| bits <= 128)?;
        let letter = if self.is_signed { 'i' } else { 'u' };
        Some(format!("{letter}{}", bits.next_power_of_two().max(8)))
    }

    /// Whether they are all the values of the Rust type that has this name.
    pub fn fill(self, rust_type: &str) -> bool {
        let is_a_width = self.bits.is_some_and(|bits| bits >= 8 && bits.is_power_of_two());
        self.is_whole && is_a_width && self.primitive().is_some_and(|name| name == rust_type)
    }
}
