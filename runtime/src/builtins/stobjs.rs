//! The built-ins on stobjs that need the program, since they make fields of the declared types.

use crate::base::{Result, Symbol, budget, deep_within_budget};
use crate::data::number;
use crate::heap::stobj::primitives::{self, position};
use crate::heap::stobj::{Array, Field, Stobj, misuse};
use crate::heap::{Obj, Value};
use crate::program::{Element, FieldKind, FieldLayout, Program};

/// A new stobj, as its creator makes it.
pub(crate) fn new(program: &Program, name: Symbol) -> Result<Obj> {
    let field = |FieldLayout { kind, element, .. }: &FieldLayout| {
        Ok(match (*kind, element) {
            (FieldKind::Scalar, Element::Value(initial, _)) => Field::Scalar(initial.obj().clone()),
            (FieldKind::Scalar, Element::Stobj(child)) => Field::Scalar(new(program, *child)?),
            (FieldKind::Scalar, Element::KeyedStobj) => Field::Scalar(Obj::NIL),
            (FieldKind::Table, _) => Field::Table(Box::default()),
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
        Element::Value(initial, _) => return array.resize(length, initial),
        Element::Stobj(name) if length > 0 && array.blank.is_nil() => {
            array.blank = new(program, *name)?.share();
        }
        Element::Stobj(_) | Element::KeyedStobj => {}
    }
    array.resize(length, &Value::NIL)
}

/// Makes the stobj in a place of an array that is reached for the first time.
pub(super) fn first_child(
    program: &Program,
    parent: &Obj,
    field: &Obj,
    index: &Obj,
) -> Result<Obj> {
    let Some(Element::Stobj(name)) = element_type(program, parent, field) else {
        return Err(misuse("the elements of the array are not stobjs"));
    };
    let child = new(program, *name)?;
    // This fails only while another thread reads the parent, when no one may change the child.
    _ = primitives::set_element(parent, field, index, &child);
    Ok(child)
}

fn element_type<'p>(program: &'p Program, stobj: &Obj, field: &Obj) -> Option<&'p Element> {
    let layout = program.layout(stobj.as_stobj()?.name).ok()?;
    let index = position(field)?;
    Some(&layout.fields.get(index)?.element)
}

pub(super) fn create(program: &Program, name: &Obj) -> Result<Obj> {
    new(program, name.as_symbol().ok_or_else(|| misuse("its name is not a symbol"))?)
}

pub(crate) fn resize(program: &Program, stobj: &Obj, field: &Obj, length: &Obj) -> Result<()> {
    if !number::is_natural(length) {
        return Err(misuse("the length of an array must be a natural number"));
    }
    primitives::resize(stobj, field, |array| {
        let element = element_type(program, stobj, field)?;
        Some(set_length(array, number::count(length), element, program))
    })
}
