//! Calls to which ACL2's logic gives no value that it can compute.

use crate::base::{Error, ErrorKind, Symbol};
use crate::data::syntax::Abbreviated;
use crate::heap::Obj;

/// The text of a call, for a message.
pub fn spell_call<'a>(function: Symbol, arguments: impl Iterator<Item = &'a Obj>) -> String {
    let spell = |argument: &Obj| format!(" {}", Abbreviated(&argument.clone().share()));
    format!("({function}{})", arguments.map(spell).collect::<String>())
}

#[cold]
pub fn error(function: Symbol, arguments: &[&Obj]) -> Error {
    let call = spell_call(function, arguments.iter().copied());
    Error::new(ErrorKind::NonExecutable, format!("ACL2 cannot compute a value for {call}"))
}
