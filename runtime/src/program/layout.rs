//! What fields a stobj has.

use crate::base::{Result, Symbol};
use crate::data::Form;
use crate::heap::Value;
use crate::heap::stobj::Stobj;
use crate::program::Program;

/// The fields of a stobj. An abstract stobj has those of its foundation.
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
    /// At first, this many.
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
                _ => FieldKind::Array(field.nth(1).as_count()?),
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
    pub(crate) fn initial(&self, program: &Program) -> Result<Value> {
        match self {
            Self::Value(initial, _) => Ok(initial.clone()),
            Self::Stobj(name) => Ok(Stobj::create(program, *name)?.share()),
            Self::KeyedStobj => Ok(Value::NIL),
        }
    }
}
