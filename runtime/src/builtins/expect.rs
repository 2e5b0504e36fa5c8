//! The arguments of the built-ins on `state`. As in ACL2, a bad one is an error in every mode of
//! guard checking, since the logic says nothing about the real world outside the guard.

use std::path::PathBuf;

use crate::base::{Error, ErrorKind, Result, Symbol};
use crate::data::syntax::Abbreviated;
use crate::heap::Obj;
use crate::state::files::path_of;

#[cold]
pub fn misfit(argument: &Obj, wanted: &str) -> Error {
    let message = format!("{} is not {wanted}", Abbreviated(&argument.clone().share()));
    Error::new(ErrorKind::GuardViolation, message)
}

#[inline]
pub fn symbol(argument: &Obj) -> Result<Symbol> {
    argument.as_symbol().ok_or_else(|| misfit(argument, "a symbol, as a global or a channel is"))
}

pub fn path(argument: &Obj) -> Result<PathBuf> {
    argument.as_string().map(path_of).ok_or_else(|| misfit(argument, "the name of a file"))
}
