//! The built-ins that a stobj's accessors and updaters are made of. `field` is a position.

use hashbrown::Equivalent;

use super::{Array, Field, Stobj, Table, misuse};
use crate::internals::Program;
use crate::{Error, Obj, Result, Value};

impl Equivalent<Value> for Obj {
    fn equivalent(&self, key: &Value) -> bool {
        self == key.obj()
    }
}

#[inline(always)]
pub(super) fn position(n: &Obj) -> Option<usize> {
    // A negative one is beyond every length.
    n.as_fixnum().map(|n| n as usize)
}

/// Runs `access` on a field. `None` means that a guard does not hold.
#[inline(always)]
fn with_field<T>(
    stobj: &Obj,
    field: &Obj,
    access: impl FnOnce(&mut Field) -> Option<T>,
) -> Result<T> {
    let outcome =
        stobj.with_stobj(|fields| access(fields.all.get_mut(position(field)?)?)).flatten();
    outcome.ok_or_else(not_found)
}

#[cold]
pub(super) fn not_found() -> Error {
    misuse("an index is out of bounds, or a value is not of its field's type")
}

#[inline(always)]
fn with_array<T>(
    stobj: &Obj,
    field: &Obj,
    access: impl FnOnce(&mut Array) -> Option<T>,
) -> Result<T> {
    with_field(
        stobj,
        field,
        |field| if let Field::Array(array) = field { access(array) } else { None },
    )
}

fn with_table<T>(stobj: &Obj, field: &Obj, access: impl FnOnce(&mut Table) -> T) -> Result<T> {
    with_field(stobj, field, |field| {
        if let Field::Table(table) = field { Some(access(table)) } else { None }
    })
}

pub fn create(program: &Program, name: &Obj) -> Result<Obj> {
    Stobj::create(program, name.as_symbol().ok_or_else(|| misuse("its name is not a symbol"))?)
}

pub fn get(stobj: &Obj, field: &Obj) -> Result<Value> {
    with_field(stobj, field, |field| {
        if let Field::Scalar(value) = field { Some(value.clone()) } else { None }
    })
}

pub fn set(stobj: &Obj, field: &Obj, new: &Obj) -> Result<()> {
    let new = new.clone().share();
    with_field(stobj, field, |field| {
        if let Field::Scalar(value) = field { Some(std::mem::replace(value, new)) } else { None }
    })
    .map(drop)
}

pub fn length(stobj: &Obj, field: &Obj) -> Result<usize> {
    with_array(stobj, field, |array| Some(array.len()))
}

pub fn element(stobj: &Obj, field: &Obj, index: &Obj) -> Result<Obj> {
    with_array(stobj, field, |array| array.get(position(index)?))
}

pub fn set_element(stobj: &Obj, field: &Obj, index: &Obj, new: &Obj) -> Result<()> {
    with_array(stobj, field, |array| array.set(position(index)?, new))
}

pub fn resize(program: &Program, stobj: &Obj, field: &Obj, length: &Obj) -> Result<()> {
    if !crate::number::is_natural(length) {
        return Err(misuse("the length of an array must be a natural number"));
    }
    if stobj.with_stobj(|fields| fields.windows) != Some(0) {
        return Err(misuse("it is resized during a loop over it"));
    }
    with_array(stobj, field, |array| {
        let layout = program.layout(stobj.as_stobj()?.name).ok()?.fields.get(position(field)?)?;
        Some(array.resize(crate::number::count(length), &layout.element, program))
    })?
}

pub fn lookup(stobj: &Obj, field: &Obj, key: &Obj) -> Result<Option<Value>> {
    with_table(stobj, field, |table| table.entries.get(key).cloned())
}

pub fn put(stobj: &Obj, field: &Obj, key: &Obj, value: &Obj) -> Result<()> {
    with_table(stobj, field, |table| table.insert(key.clone().share(), value.clone().share()))
}

pub fn remove(stobj: &Obj, field: &Obj, key: &Obj) -> Result<()> {
    with_table(stobj, field, |table| _ = table.entries.remove(key))
}

pub fn count(stobj: &Obj, field: &Obj) -> Result<usize> {
    with_table(stobj, field, |table| table.entries.len())
}

pub fn clear(stobj: &Obj, field: &Obj) -> Result<()> {
    with_table(stobj, field, |table| *table = Table::default())
}
