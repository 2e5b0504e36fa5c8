//! A stobj, inside the wheel's class for it. A field is given by its position.

use std::panic::{AssertUnwindSafe, catch_unwind};

use acl2_runtime::Value;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList};

use super::classes::Type;
use super::limits::run_detached;
use super::{NativeFunction, environment, from_python, to_python};
use crate::failure::{Failure, Misuse, Outcome};
use crate::objects::Stobj;

#[pyclass(frozen, name = "Stobj")]
pub struct NativeStobj(pub Stobj);

/// An index or a count.
fn natural(number: &Bound<'_, PyAny>) -> PyResult<usize> {
    let complaint = |_| Failure::Misuse(Misuse::Index, format!("{number:?} is no index or count"));
    Ok(number.extract().map_err(complaint)?)
}

impl NativeStobj {
    /// In Rust, making a stobj panics if there is no memory for it.
    fn make(stobj: impl FnOnce() -> Outcome<Stobj>) -> PyResult<Self> {
        let made = catch_unwind(AssertUnwindSafe(stobj));
        let complaint = "there is no memory for a new stobj";
        Ok(Self(made.map_err(|_| Failure::Misuse(Misuse::MemoryLimit, complaint.into()))??))
    }

    /// The one inside `object`, which must be the stobj at `index` among the program's.
    pub fn behind(object: &Bound<'_, PyAny>, index: usize) -> PyResult<Py<Self>> {
        let native = object.getattr(intern!(object.py(), "_native")).ok();
        let Some(Ok(native)) = native.map(Bound::cast_into::<Self>) else {
            return Err(from_python::refusal(object, "a stobj"));
        };
        native.get().0.expect(environment(), index)?;
        Ok(native.unbind())
    }
}

#[pymethods]
impl NativeStobj {
    #[new]
    fn new(index: usize) -> PyResult<Self> {
        Self::make(|| Ok(Stobj::new(environment(), index)))
    }

    fn copy(&self) -> PyResult<Self> {
        Self::make(|| self.0.duplicate())
    }

    fn get<'py>(&self, field: usize, of: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let value = self.0.field(field)?.get();
        to_python::convert(of.py(), &value, &Type::new(of)?)
    }

    fn set(
        &self,
        field: usize,
        recognizer: &NativeFunction,
        value: &Bound<'_, PyAny>,
    ) -> PyResult<()> {
        let py = value.py();
        let value = from_python::convert(value)?;
        run_detached(py, || self.0.field(field)?.set(&recognizer.function, &value))
    }

    fn length(&self, field: usize) -> PyResult<usize> {
        Ok(self.0.field(field)?.length())
    }

    fn resize(&self, field: usize, length: &Bound<'_, PyAny>) -> PyResult<()> {
        let py = length.py();
        let length = natural(length)?;
        run_detached(py, || self.0.field(field)?.resize(length))
    }

    fn read<'py>(
        &self,
        field: usize,
        of: &Bound<'py, PyAny>,
        offset: &Bound<'py, PyAny>,
        count: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyList>> {
        let py = of.py();
        let of = Type::new(of)?;
        let values: Vec<_> =
            self.0.field(field)?.read(natural(offset)?, natural(count)?)?.collect();
        let objects = values.iter().map(|value| to_python::convert(py, value, &of));
        PyList::new(py, objects.collect::<PyResult<Vec<_>>>()?)
    }

    /// The same for an array of any bytes.
    fn read_bytes<'py>(
        &self,
        field: usize,
        offset: &Bound<'py, PyAny>,
        count: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyBytes>> {
        let py = offset.py();
        let (offset, count) = (natural(offset)?, natural(count)?);
        let mut field = self.0.field(field)?;
        let elements = field.packed(offset, count)?;
        PyBytes::new_with(py, count, |bytes| {
            bytes.copy_from_slice(elements);
            Ok(())
        })
    }

    fn write(
        &self,
        field: usize,
        recognizer: &NativeFunction,
        offset: &Bound<'_, PyAny>,
        data: &Bound<'_, PyAny>,
    ) -> PyResult<()> {
        let elements = data.try_iter().map_err(|_| from_python::refusal(data, "a sequence"))?;
        let offset = natural(offset)?;
        // An iterator may never end, and one element too many is enough for an error.
        let room = self.length(field)?.saturating_sub(offset);
        let mut values: Vec<Value> = Vec::new();
        for element in elements.take(room + 1) {
            data.py().check_signals()?;
            values.push(from_python::convert(&element?)?);
        }
        run_detached(data.py(), || {
            self.0.field(field)?.write(&recognizer.function, offset, &values)
        })
    }

    /// The same for an array of any bytes.
    fn write_bytes(&self, field: usize, offset: &Bound<'_, PyAny>, data: &[u8]) -> PyResult<()> {
        self.0.field(field)?.packed(natural(offset)?, data.len())?.copy_from_slice(data);
        Ok(())
    }

    fn look_up<'py>(
        &self,
        field: usize,
        of: &Bound<'py, PyAny>,
        key: &Bound<'py, PyAny>,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        let key = from_python::convert(key)?;
        let value = self.0.field(field)?.look_up(&key);
        value.map(|value| to_python::convert(of.py(), &value, &Type::new(of)?)).transpose()
    }

    fn put(
        &self,
        field: usize,
        recognizer: &NativeFunction,
        key: &Bound<'_, PyAny>,
        value: &Bound<'_, PyAny>,
    ) -> PyResult<()> {
        let py = key.py();
        let key = from_python::convert(key)?;
        let value = from_python::convert(value)?;
        run_detached(py, || self.0.field(field)?.put(&recognizer.function, &key, &value))
    }

    fn remove(&self, field: usize, key: &Bound<'_, PyAny>) -> PyResult<()> {
        let key = from_python::convert(key)?;
        Ok(self.0.field(field)?.remove(&key)?)
    }
}
