//! The built-ins that a stobj's accessors and updaters are made of. `field` is always the index of
//! a field.

use super::array::Stored;
use super::{Array, Field, Table, direct, misuse};
use crate::base::{Error, Result, budget, memory, sizes};
use crate::heap::Obj;
use crate::heap::structure::keys::Key;

#[inline(always)]
pub(crate) fn position(n: &Obj) -> Option<usize> {
    n.as_fixnum().map(sizes::as_index)
}

/// Runs `read` on a field. `read` returns `None` if a guard does not hold, which becomes an error.
#[inline(always)]
fn read_field<T>(stobj: &Obj, field: &Obj, read: impl FnOnce(&Field) -> Option<T>) -> Result<T> {
    let outcome = stobj.read_stobj(|fields| read(fields.all.get(position(field)?)?));
    outcome.flatten().ok_or_else(not_found)
}

/// Like [`read_field`], but `update` may change the field.
#[inline(always)]
fn update_field<T>(
    stobj: &Obj,
    field: &Obj,
    update: impl FnOnce(&mut Field) -> Option<T>,
) -> Result<T> {
    let outcome = stobj.update_stobj(|fields| update(fields.all.get_mut(position(field)?)?));
    outcome.flatten().ok_or_else(not_found)
}

#[cold]
pub(super) fn not_found() -> Error {
    misuse("an index is out of bounds, or a value is not of its field's type")
}

#[inline(always)]
fn read_array<T>(stobj: &Obj, field: &Obj, read: impl FnOnce(&Array) -> Option<T>) -> Result<T> {
    read_field(stobj, field, |field| if let Field::Array(it) = field { read(it) } else { None })
}

#[inline(always)]
fn update_array<T>(
    stobj: &Obj,
    field: &Obj,
    update: impl FnOnce(&mut Array) -> Option<T>,
) -> Result<T> {
    update_field(stobj, field, |field| if let Field::Array(it) = field { update(it) } else { None })
}

fn read_table<T>(stobj: &Obj, field: &Obj, read: impl FnOnce(&Table) -> T) -> Result<T> {
    read_field(
        stobj,
        field,
        |field| if let Field::Table(it) = field { Some(read(it)) } else { None },
    )
}

fn update_table(stobj: &Obj, field: &Obj, update: impl FnOnce(&mut Table)) -> Result<()> {
    update_field(stobj, field, |field| {
        let Field::Table(table) = field else { return None };
        update(table);
        Some(())
    })
}

/// The stobj's count of updates, which differs after each change.
pub fn updates(stobj: &Obj) -> Option<u64> {
    stobj.read_stobj(|fields| fields.updates)
}

#[inline]
pub fn get(stobj: &Obj, field: &Obj) -> Result<Obj> {
    match position(field).and_then(|field| direct::get(stobj, field)) {
        Some(value) => Ok(value),
        None => locked_get(stobj, field),
    }
}

#[inline(never)]
fn locked_get(stobj: &Obj, field: &Obj) -> Result<Obj> {
    read_field(stobj, field, |field| {
        if let Field::Scalar(value) = field { Some(value.clone()) } else { None }
    })
}

#[inline]
pub fn set(stobj: &Obj, field: &Obj, new: &Obj) -> Result<()> {
    let own = position(field).and_then(|field| direct::set(stobj, field, new));
    own.map_or_else(|| locked_set(stobj, field, new), |_| Ok(()))
}

#[inline(never)]
fn locked_set(stobj: &Obj, field: &Obj, new: &Obj) -> Result<()> {
    stobj.admit(new);
    update_field(stobj, field, |field| {
        let Field::Scalar(value) = field else { return None };
        Some(std::mem::replace(value, new.clone()))
    })
    .map(drop)
}

#[inline]
pub fn length(stobj: &Obj, field: &Obj) -> Result<usize> {
    direct::any_length(stobj, field).map_or_else(|| locked_length(stobj, field), Ok)
}

#[inline(never)]
fn locked_length(stobj: &Obj, field: &Obj) -> Result<usize> {
    read_array(stobj, field, |array| Some(array.len()))
}

#[inline]
pub fn element(stobj: &Obj, field: &Obj, index: &Obj) -> Result<Obj> {
    match direct::any_element(stobj, field, index) {
        Some(element) => Ok(element),
        None => locked_element(stobj, field, index),
    }
}

#[inline(never)]
fn locked_element(stobj: &Obj, field: &Obj, index: &Obj) -> Result<Obj> {
    read_array(stobj, field, |array| array.get(position(index)?))
}

/// An element of an array, or the array's blank if it is a stobj that has not been made yet.
pub fn element_or_blank(stobj: &Obj, field: &Obj, index: &Obj) -> Result<Obj> {
    read_array(stobj, field, |array| array.get_or_blank(position(index)?))
}

#[inline]
pub fn set_element(stobj: &Obj, field: &Obj, index: &Obj, new: &Obj) -> Result<()> {
    stobj.admit(new);
    match direct::set_any_element(stobj, field, index, new) {
        Some(()) => Ok(()),
        None => locked_set_element(stobj, field, index, new),
    }
}

#[inline(never)]
fn locked_set_element(stobj: &Obj, field: &Obj, index: &Obj, new: &Obj) -> Result<()> {
    update_array(stobj, field, |array| array.set_admitted(position(index)?, new))
}

pub fn float(stobj: &Obj, field: &Obj, index: &Obj) -> Result<f64> {
    read_array(stobj, field, |array| array.floats().get(position(index)?).copied())
}

pub fn set_float(stobj: &Obj, field: usize, index: &Obj, new: f64) -> Result<()> {
    update_array(stobj, &field.into(), |array| {
        let element = f64::vector(array)?.get_mut(position(index)?)?;
        *element = new;
        Some(())
    })
}

/// Runs `resize` on an array. Fails if a window is open on the stobj, since resizing may move the
/// elements that the window points to.
pub fn resize(
    stobj: &Obj,
    field: &Obj,
    resize: impl FnOnce(&mut Array) -> Option<Result<()>>,
) -> Result<()> {
    if stobj.read_stobj(|fields| fields.windows.are_closed()) != Some(true) {
        return Err(misuse("it is resized during a loop over it"));
    }
    update_array(stobj, field, resize)?
}

pub fn lookup(stobj: &Obj, field: &Obj, key: &Obj) -> Result<Option<Obj>> {
    budget::check()?;
    read_table(stobj, field, |table| table.entries.get(&Key(key)).cloned())
}

pub fn put(stobj: &Obj, field: &Obj, key: &Obj, value: &Obj) -> Result<()> {
    // The last key may have taken long to hash and compare.
    budget::check()?;
    stobj.admit(key);
    stobj.admit(value);
    update_table(stobj, field, |table| table.insert(key.clone(), value.clone()))
}

pub fn remove(stobj: &Obj, field: &Obj, key: &Obj) -> Result<()> {
    update_table(stobj, field, |table| {
        table.entries.remove(&Key(key));
    })
}

pub fn count(stobj: &Obj, field: &Obj) -> Result<usize> {
    read_table(stobj, field, |table| table.entries.len())
}

/// The keys of a table, in no particular order.
pub fn keys(stobj: &Obj, field: &Obj) -> Result<Obj> {
    memory::reserve_conses(count(stobj, field)?)?;
    read_table(stobj, field, |table| {
        let mut keys = Obj::NIL;
        for (index, key) in table.entries.keys().enumerate() {
            budget::poll(index)?;
            keys = Obj::cons(key.clone(), keys);
        }
        Ok(keys)
    })?
}

pub fn clear(stobj: &Obj, field: &Obj) -> Result<()> {
    update_table(stobj, field, |table| *table = Table::default())
}
