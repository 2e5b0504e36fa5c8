//! The built-ins on stobjs that need the program, since they make fields of the declared types.

use crate::base::{Result, Symbol, budget, deep_within_budget};
use crate::data::number;
use crate::heap::stobj::primitives::{self, position};
use crate::heap::stobj::{Array, Field, Filling, Stobj, Table, misuse};
use crate::heap::{Obj, Value};
use crate::program::{Element, FieldKind, FieldLayout, Program};

/// A new stobj, as its creator makes it.
pub(crate) fn new(program: &Program, name: Symbol) -> Result<Obj> {
    let field = |FieldLayout { kind, element, .. }: &FieldLayout| {
        Ok(match (*kind, element) {
            (FieldKind::Scalar, Element::Value(initial, _)) => Field::Scalar(initial.clone()),
            (FieldKind::Scalar, Element::Stobj(child)) => {
                Field::Scalar(new(program, *child)?.share())
            }
            (FieldKind::Scalar, Element::KeyedStobj) => Field::Scalar(Value::NIL),
            (FieldKind::Table, _) => Field::Table(Table::default()),
            (FieldKind::Array(length), _) => Field::Array(new_array(program, element, length)?),
        })
    };
    budget::check_memory()?;
    let fields = deep_within_budget(|| program.layout(name)?.fields.iter().map(field).collect())?;
    Ok(Stobj::with_fields(name, fields))
}

/// An array with the initial element in each place.
pub(crate) fn new_array(program: &Program, element: &Element, length: usize) -> Result<Array> {
    let mut array = element.empty_array();
    set_length(&mut array, length, element, program).map(|()| array)
}

fn set_length(
    array: &mut Array,
    length: usize,
    element: &Element,
    program: &Program,
) -> Result<()> {
    match element {
        Element::Value(initial, _) => array.resize(length, Filling::Same(initial)),
        Element::Stobj(name) => {
            array.resize(length, Filling::Each(&|| Ok(new(program, *name)?.share())))
        }
        Element::KeyedStobj => array.resize(length, Filling::Same(&Value::NIL)),
    }
}

pub(super) fn create(program: &Program, name: &Obj) -> Result<Obj> {
    new(program, name.as_symbol().ok_or_else(|| misuse("its name is not a symbol"))?)
}

pub(super) fn resize(program: &Program, stobj: &Obj, field: &Obj, length: &Obj) -> Result<()> {
    if !number::is_natural(length) {
        return Err(misuse("the length of an array must be a natural number"));
    }
    primitives::resize(stobj, field, |array| {
        let layout = program.layout(stobj.as_stobj()?.name).ok()?.fields.get(position(field)?)?;
        Some(set_length(array, number::count(length), &layout.element, program))
    })
}
