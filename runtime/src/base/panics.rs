//! Panics in the user's Rust: in a callback, or in the sink for output.
//!
//! The evaluator frees the values in its frames when an error passes through them, but not when a
//! panic does. So a panic is caught and stored, an error is returned in its place, and the panic is
//! resumed at the end of the call from Rust.

use std::any::Any;
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};

use crate::base::{Error, ErrorKind, Result};

thread_local! {
    static HELD: Cell<Option<Box<dyn Any + Send>>> = const { Cell::new(None) };
}

/// Runs the user's code. If it panics, stores the panic for [`resume`] and returns an error.
pub(crate) fn hold<T>(code: impl FnOnce() -> Result<T>) -> Result<T> {
    // That code may keep what it is given, or start calls of its own.
    super::memory::pool::end_separation();
    panic::catch_unwind(AssertUnwindSafe(code)).unwrap_or_else(|payload| {
        _ = HELD.try_with(|held| held.set(Some(payload)));
        Err(Error::new(ErrorKind::Custom, "Rust code that ACL2 called has panicked"))
    })
}

/// Resumes the panic that [`hold`] stored, if there is one.
pub(crate) fn resume() {
    if let Ok(Some(payload)) = HELD.try_with(Cell::take) {
        panic::resume_unwind(payload);
    }
}
