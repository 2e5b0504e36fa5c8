//! What fields a stobj has.

use crate::base::{Symbol, sizes};
use crate::data::Form;
use crate::heap::stobj::Array;
use crate::heap::{Obj, Value};

/// The fields of a stobj. An abstract stobj has the fields of its *foundation*, the concrete stobj
/// that implements it.
#[derive(Clone, Debug)]
pub struct Layout {
    /// The stobj's name.
    pub name: Symbol,
    /// The function that recognises the logical values of these fields.
    pub recognizer: Symbol,
    /// The fields, in order.
    pub fields: Vec<FieldLayout>,
    /// What [`from_form`](Self::from_form) was given.
    pub form: Value,
}

/// One field.
#[derive(Clone, Debug)]
pub struct FieldLayout {
    /// Its name.
    pub name: Symbol,
    /// How many elements it has.
    pub kind: FieldKind,
    /// What they are.
    pub element: Element,
}

/// How many elements a field has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldKind {
    /// One.
    Scalar,
    /// An array, with this initial length.
    Array(usize),
    /// One for each key.
    Table,
}

/// What a field holds.
#[derive(Clone, Debug)]
pub enum Element {
    /// Ordinary values: the initial one, and a list of the least and the greatest if they are
    /// integers or characters, or `:df` if they are floats.
    Value(Value, Value),
    /// Stobjs with this name.
    Stobj(Symbol),
    /// For each key, the stobj with that name.
    KeyedStobj,
}

impl Layout {
    /// Reads `(name recognizer (field kind element...) ...)`. A kind is `:scalar`, `:table` or a
    /// length, and an element is `:value initial range`, `:stobj name` or `:keyed-stobj`.
    pub fn from_form(form: &Value) -> Option<Self> {
        let field = |field: &Value| {
            let kind = match field.nth(1).keyword_name() {
                Some("SCALAR") => FieldKind::Scalar,
                Some("TABLE") => FieldKind::Table,
                _ => FieldKind::Array(sizes::clamped(field.nth(1).try_into().ok()?)),
            };
            let element = match field.nth(2).keyword_name()? {
                "VALUE" => Element::Value(field.nth(3).clone(), field.nth(4).clone()),
                "STOBJ" => Element::Stobj(field.nth(3).as_symbol()?),
                _ => Element::KeyedStobj,
            };
            Some(FieldLayout { name: field.car().as_symbol()?, kind, element })
        };
        let fields = form.drop_first(2).iter().map(field).collect::<Option<_>>()?;
        Some(Self {
            name: form.car().as_symbol()?,
            recognizer: form.nth(1).as_symbol()?,
            fields,
            form: form.clone(),
        })
    }
}

impl Element {
    /// An empty array with the storage that suits elements of this kind.
    pub(crate) fn empty_array(&self) -> Array {
        match self {
            Self::Value(_, range) if range.keyword_name() == Some("DF") => Array::of_floats(),
            Self::Value(_, range) => Array::between([0, 1].map(|end| range.nth(end).obj())),
            Self::Stobj(_) | Self::KeyedStobj => Array::between([&Obj::NIL; 2]),
        }
    }

    /// The name of the type that an array stores these as.
    pub fn stored_as(&self) -> &'static str {
        self.empty_array().stored_as()
    }
}
