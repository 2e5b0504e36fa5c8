//! A state, inside the wheel's class `State`.

use std::io::{self, Cursor};
use std::path::PathBuf;

use acl2_runtime::State;
use pyo3::intern;
use pyo3::prelude::*;

use super::from_python::{bytes_of, refusal};
use crate::objects::Exclusive;

#[pyclass(frozen, name = "State")]
pub struct NativeState(pub Exclusive<State>);

impl NativeState {
    /// The one inside `object`.
    pub fn behind(object: &Bound<'_, PyAny>) -> PyResult<Py<Self>> {
        let native = object.getattr(intern!(object.py(), "_native")).ok();
        match native.map(Bound::cast_into::<Self>) {
            Some(Ok(native)) => Ok(native.unbind()),
            _ => Err(refusal(object, "a State")),
        }
    }
}

#[pymethods]
impl NativeState {
    #[new]
    fn new() -> Self {
        Self(Exclusive::new(State::new()))
    }

    #[staticmethod]
    fn host() -> Self {
        Self(Exclusive::new(State::host()))
    }

    fn allow_read(&self, directory: PathBuf) -> PyResult<()> {
        Ok(self.0.grant(&directory, |state, directory| state.allow_read(directory))?)
    }

    fn allow_write(&self, directory: PathBuf) -> PyResult<()> {
        Ok(self.0.grant(&directory, |state, directory| state.allow_write(directory))?)
    }

    fn allow_clock(&self) -> PyResult<()> {
        Ok(self.0.change(State::allow_clock)?)
    }

    fn allow_stdio(&self) -> PyResult<()> {
        Ok(self.0.change(|state| state.with_stdin(io::stdin()).with_stdout(io::stdout()))?)
    }

    fn with_stdin(&self, bytes: Vec<u8>) -> PyResult<()> {
        Ok(self.0.change(|state| state.with_stdin(Cursor::new(bytes)))?)
    }

    fn with_file(&self, name: PathBuf, bytes: &[u8]) -> PyResult<()> {
        Ok(self.0.change(|state| state.with_file(name, bytes))?)
    }

    fn file(&self, name: PathBuf) -> PyResult<Option<Vec<u8>>> {
        Ok(self.0.take()?.file(name).map(Vec::from))
    }

    fn with_env(&self, name: &Bound<'_, PyAny>, value: &Bound<'_, PyAny>) -> PyResult<()> {
        let name = bytes_of(name)?;
        let value = bytes_of(value)?;
        Ok(self.0.change(|state| state.with_env(name, value))?)
    }

    fn with_args(&self, arguments: Vec<Bound<'_, PyAny>>) -> PyResult<()> {
        let arguments = arguments.iter().map(bytes_of).collect::<PyResult<Vec<_>>>()?;
        Ok(self.0.change(|state| state.with_args(arguments))?)
    }

    fn with_seed(&self, seed: u64) -> PyResult<()> {
        Ok(self.0.change(|state| state.with_seed(seed))?)
    }
}
