//! The extension module of a Python wheel. The wheel's own Python describes the program to a
//! `Model`, and then calls it by numbers.

mod classes;
mod from_python;
mod limits;
mod state;
mod stobj;
mod to_python;

use std::sync::OnceLock;

use acl2_runtime::generated::{Live, state_token};
use acl2_runtime::{Environment, Value};
use pyo3::prelude::*;
use pyo3::types::{PyModule, PyTuple};

use crate::failure::{Failure, Outcome};
use crate::objects::Function;
use classes::{Classes, Type};
use state::NativeState;
use stobj::NativeStobj;

pub use pyo3;

/// What a wheel's extension module holds, which has only one program.
struct Model {
    environment: &'static Environment,
    classes: OnceLock<Classes>,
}

static MODEL: OnceLock<Model> = OnceLock::new();

/// Fills in the extension module for the program in `environment`.
///
/// # Errors
///
/// If Python has no memory for it.
pub fn initialize(module: &Bound<'_, PyModule>, environment: &'static Environment) -> PyResult<()> {
    MODEL.get_or_init(|| Model { environment, classes: OnceLock::new() });
    module.add_class::<NativeFunction>()?;
    module.add_class::<NativeState>()?;
    module.add_class::<NativeStobj>()?;
    module.add_function(wrap_pyfunction!(describe, module)?)?;
    module.add_function(wrap_pyfunction!(read, module)?)?;
    module.add_function(wrap_pyfunction!(show, module)?)?;
    module.add_function(wrap_pyfunction!(message, module)?)?;
    module.add_function(wrap_pyfunction!(limits::push_limits, module)?)?;
    module.add_function(wrap_pyfunction!(limits::pop_limits, module)?)
}

fn environment() -> &'static Environment {
    MODEL.get().expect("the module has been initialised").environment
}

fn classes() -> PyResult<&'static Classes> {
    let classes = MODEL.get().and_then(|model| model.classes.get());
    classes.ok_or_else(|| pyo3::exceptions::PyImportError::new_err("import the package itself"))
}

/// A function that lasts as long as the process, as the module does.
fn function(name: String) -> Function {
    Function::new(environment(), name.leak())
}

/// As the wheel's `Error`.
impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        let (kind, calls) = match &failure {
            Failure::Misuse(misuse, _) => (format!("{misuse:?}"), Vec::new()),
            Failure::Acl2(error) => {
                let calls = error.active_functions().iter().map(ToString::to_string).collect();
                (format!("{:?}", error.kind()), calls)
            }
        };
        Python::attach(|py| {
            let error = classes()
                .and_then(|it| it.error.bind(py).call1((failure.to_string(), kind, calls)));
            error.map_or_else(|other| other, Self::from_value)
        })
    }
}

/// Takes the classes of the module `support`, and the book's types. If the package is imported
/// again, the first description stays.
#[pyfunction]
fn describe(support: &Bound<'_, PyAny>, types: Vec<Bound<'_, PyAny>>) -> PyResult<()> {
    let classes = Classes::new(support, &types)?;
    MODEL.get().expect("the module has been initialised").classes.get_or_init(|| classes);
    Ok(())
}

/// The value that some ACL2 text stands for.
#[pyfunction]
fn read<'py>(py: Python<'py>, text: &str) -> PyResult<Bound<'py, PyAny>> {
    let value = environment().read(text).map_err(Failure::from)?;
    to_python::convert(py, &value, &Type::Any)
}

/// The text that ACL2 prints for a value.
#[pyfunction]
fn show(value: &Bound<'_, PyAny>) -> PyResult<String> {
    Ok(from_python::convert(value)?.to_string())
}

/// The text of one of ACL2's messages.
#[pyfunction]
fn message(value: &Bound<'_, PyAny>) -> PyResult<String> {
    Ok(environment().message(&from_python::convert(value)?))
}

/// What a parameter takes.
#[derive(FromPyObject)]
enum Input {
    /// The stobj at this place among the program's.
    Stobj(usize),
    /// `"value"` or `"state"`.
    Other(String),
}

/// What becomes of a result.
enum Output {
    /// It goes back into the parameter at this position.
    Updates(usize),
    Returned(Type),
}

/// A function of the program.
#[pyclass(frozen, name = "Function")]
struct NativeFunction {
    function: Function,
    inputs: Vec<Input>,
    outputs: Vec<Output>,
}

/// An argument, once it has been converted or found.
enum Argument {
    Value(Value),
    Stobj(Py<NativeStobj>),
    State(Py<NativeState>),
}

#[pymethods]
impl NativeFunction {
    /// Each of `outputs` is the position of a parameter, or else the description of a type.
    #[new]
    fn new(name: String, inputs: Vec<Input>, outputs: Vec<Bound<'_, PyAny>>) -> PyResult<Self> {
        let output = |description: &Bound<'_, PyAny>| match description.extract() {
            Ok(position) => Ok(Output::Updates(position)),
            Err(_) => Type::new(description).map(Output::Returned),
        };
        let outputs = outputs.iter().map(output).collect::<PyResult<_>>()?;
        Ok(Self { function: function(name), inputs, outputs })
    }

    /// Gives nothing, the only result, or a tuple of the results.
    #[pyo3(signature = (*arguments))]
    fn __call__<'py>(&self, arguments: &Bound<'py, PyTuple>) -> PyResult<Bound<'py, PyAny>> {
        let py = arguments.py();
        let mut converted = Vec::new();
        for (input, argument) in self.inputs.iter().zip(arguments) {
            converted.push(match input {
                Input::Stobj(index) => Argument::Stobj(NativeStobj::behind(&argument, *index)?),
                Input::Other(kind) if kind == "state" => {
                    Argument::State(NativeState::behind(&argument)?)
                }
                Input::Other(_) => Argument::Value(from_python::convert(&argument)?),
            });
        }
        let results = limits::run_detached(py, || self.call(&converted))?;

        let mut returned = Vec::new();
        for (output, result) in self.outputs.iter().zip(&results) {
            if let Output::Returned(of) = output {
                returned.push(to_python::convert(py, result, of)?);
            }
        }
        match returned.len() {
            0 => Ok(py.None().into_bound(py)),
            1 => Ok(returned.swap_remove(0)),
            _ => Ok(PyTuple::new(py, returned)?.into_any()),
        }
    }
}

impl NativeFunction {
    /// The results, with `nil` for each that has gone back into a parameter.
    fn call(&self, arguments: &[Argument]) -> Outcome<Vec<Value>> {
        let mut state = None;
        let mut stobjs = Vec::new();
        let mut values = Vec::new();
        for argument in arguments {
            let mut stobj = None;
            let mut value = Value::NIL;
            match argument {
                Argument::Value(given) => value = given.clone(),
                Argument::Stobj(given) => stobj = Some(given.get().0.take()?),
                Argument::State(given) => {
                    state = Some(given.get().0.take()?);
                    value = state_token();
                }
            }
            stobjs.push(stobj);
            values.push(value);
        }
        let places = stobjs.iter_mut().zip(&mut values);
        let passed =
            places.map(|(stobj, value)| stobj.as_mut().map_or(value, |live| live.argument()));
        let result = self.function.call_with_any(passed.collect(), state.as_deref_mut())?;

        let mut results =
            if self.outputs.len() == 1 { vec![result] } else { result.iter().cloned().collect() };
        for (output, result) in self.outputs.iter().zip(&mut results) {
            match output {
                Output::Updates(position) => {
                    if let Some(Some(live)) = stobjs.get_mut(*position) {
                        live.receive(std::mem::take(result));
                    }
                }
                Output::Returned(_) => *result = Live::logical(result),
            }
        }
        Ok(results)
    }
}
