//! The functions `NAME_state_...`.

use std::io;
use std::path::Path;

use acl2_runtime::{State, Value};

use super::{Buffer, Object};
use crate::failure::{Failure, Outcome};
use crate::objects::Exclusive;

/// The object for a state.
pub fn object(state: State) -> Outcome<Object> {
    Ok(Object::State(Box::new(Exclusive::new(state))))
}

/// Lets the code read the files in a directory.
pub fn allow_read(state: &Exclusive<State>, directory: &str) -> Outcome {
    state.grant(Path::new(directory), |state, directory| state.allow_read(directory))
}

/// Lets the code write there.
pub fn allow_write(state: &Exclusive<State>, directory: &str) -> Outcome {
    state.grant(Path::new(directory), |state, directory| state.allow_write(directory))
}

/// Gives the code the process's standard input and output.
pub fn allow_stdio(state: &Exclusive<State>) -> Outcome {
    state.change(|state| state.with_stdin(io::stdin()).with_stdout(io::stdout()))
}

/// Gives the code these bytes as its standard input.
pub fn set_stdin(state: &Exclusive<State>, bytes: &Buffer<u8>) -> Outcome {
    state.change(|state| state.with_stdin(io::Cursor::new(bytes.as_slice().to_vec())))
}

/// Gives the code a file that exists only in memory.
pub fn set_file(state: &Exclusive<State>, name: &str, bytes: &Buffer<u8>) -> Outcome {
    state.change(|state| state.with_file(name, bytes.as_slice()))
}

/// The contents of such a file, as a string.
pub fn file(state: &Exclusive<State>, name: &str) -> Outcome<Value> {
    let contents = state.take()?.file(name).map(Value::string);
    contents.ok_or_else(|| Failure::conversion(format!("the state has no file {name:?} in memory")))
}

/// Sets the command line, from a list of strings.
pub fn set_arguments(state: &Exclusive<State>, list: &Value) -> Outcome {
    let arguments = list.iter().map(super::values::bytes).collect::<Outcome<Vec<_>>>()?;
    state.change(|state| state.with_args(arguments))
}
