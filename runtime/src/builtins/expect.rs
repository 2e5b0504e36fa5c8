//! The arguments of the built-ins on `state`. A bad one is an error in every mode of guard
//! checking, since the logic says nothing about the real world outside the guard.

use std::path::PathBuf;

use super::Context;
use crate::base::{Error, ErrorKind, Result, Symbol};
use crate::data::syntax::Abbreviated;
use crate::heap::Obj;
use crate::state::files::path_of;

/// Longer file names are refused. No system allows them, and a budget could not interrupt the work
/// on one.
const LONGEST_NAME: usize = 1 << 20;

#[cold]
pub fn misfit(argument: &Obj, wanted: &str) -> Error {
    let message = format!("{} is not {wanted}", Abbreviated(&argument.clone().share()));
    Error::new(ErrorKind::GuardViolation, message)
}

#[inline]
pub fn symbol(argument: &Obj) -> Result<Symbol> {
    argument.as_symbol().ok_or_else(|| misfit(argument, "a symbol, as a global or a channel is"))
}

/// As in ACL2, a leading `~/` is the home directory: here, the `HOME` of the call's state.
pub fn path(cx: &mut Context, argument: &Obj) -> Result<PathBuf> {
    let name = argument.as_string().filter(|name| name.len() <= LONGEST_NAME);
    let name = name.ok_or_else(|| misfit(argument, "the name of a file"))?;
    let Some(rest) = name.strip_prefix(b"~").filter(|it| matches!(it, [] | [b'/', ..])) else {
        return Ok(path_of(name));
    };
    let home = cx.state().surroundings.variable(&"HOME".into()).ok_or_else(|| {
        let message =
            format!("{argument} needs a home directory; give `HOME` with `State::with_env`");
        Error::new(ErrorKind::NotGranted, message)
    })?;
    Ok(path_of(&[home.obj().as_string().unwrap_or_default(), rest].concat()))
}
