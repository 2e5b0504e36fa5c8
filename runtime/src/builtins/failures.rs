//! The errors that ACL2 code raises.

use super::format;
use crate::base::{Error, ErrorKind, Symbol};
use crate::data::Form;
use crate::data::syntax::Abbreviated;
use crate::heap::{Obj, Value};

/// Keeps a message about a huge value from being huge too.
const MESSAGE_BYTES: usize = 4000;
const SHOWN_ARGUMENTS: usize = 40;

fn shared(object: &Obj) -> Value {
    object.clone().share()
}

pub fn hard_error(context: &Obj, text: &Obj, alist: &Obj) -> Error {
    // From 8.6 on, the text may be paired with a summary for ACL2's own use.
    let text = if text.is_cons() { text.cdr() } else { text };
    let message = format::message(text, alist, MESSAGE_BYTES);
    let message = String::from_utf8_lossy(message.trim_ascii());
    let context = shared(context);
    let place = match context.as_bytes() {
        Some(bytes) => String::from_utf8_lossy(&bytes[..bytes.len().min(MESSAGE_BYTES)]).into(),
        None if context.is_nil() => return Error::with_complaint(message.into_owned()),
        None => Abbreviated(&context).to_string(),
    };
    Error::new(ErrorKind::HardError, format!("hard error in {place}: {message}"))
}

pub fn non_executable(function: &Obj, arguments: &Obj) -> Error {
    let function = shared(function);
    let arguments = shared(arguments);
    let message = if function.keyword_name() == Some("NON-EXEC") {
        format!("reached (NON-EXEC {}), which cannot be run", Abbreviated(&arguments))
    } else {
        format!(
            "{} cannot be run, since {} is not executable",
            call(&function, &arguments),
            Abbreviated(&function)
        )
    };
    Error::new(ErrorKind::NonExecutable, message)
}

/// A status that is out of range becomes 1, so that it counts as a failure.
pub fn exit(status: &Obj) -> Error {
    let status = status.as_fixnum().and_then(|status| status.try_into().ok());
    Error::exit(status.unwrap_or(1))
}

pub fn lacking(function: &Obj, what: &Obj) -> Error {
    let what = String::from_utf8_lossy(what.as_string().unwrap_or_default());
    Error::new(ErrorKind::NonExecutable, format!("{function} cannot be run, since it needs {what}"))
}

pub fn too_large(function: &Obj) -> Error {
    Error::new(
        ErrorKind::MemoryLimit,
        format!("{function} has too many values in use at once to be run"),
    )
}

/// Abbreviates each argument by itself, so that a long one does not hide the next.
pub(super) fn call(function: &Value, arguments: &Value) -> String {
    let shown = [function].into_iter().chain(arguments.iter().take(SHOWN_ARGUMENTS));
    let parts: Vec<_> = shown.map(|part| Abbreviated(part).to_string()).collect();
    let more = if arguments.drop_first(SHOWN_ARGUMENTS).is_cons() { " ..." } else { "" };
    format!("({}{more})", parts.join(" "))
}

/// For a call to which the logic gives no value.
pub fn undefined(function: &Obj, arguments: &Obj) -> Error {
    let function = function.as_symbol().unwrap_or(Symbol::NIL);
    super::undefined::error(function, &arguments.iter().collect::<Vec<_>>())
}
