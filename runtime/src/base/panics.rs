//! Panics in the user's Rust: in a callback, or in the sink for output.
//!
//! The evaluator frees its frames only for an error. So a panic travels as one to the end of the
//! call from Rust, and unwinds from there.

use std::any::Any;
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};

use crate::base::{Error, ErrorKind, Result};

thread_local! {
    static HELD: Cell<Option<Box<dyn Any + Send>>> = const { Cell::new(None) };
}

/// Runs the user's code, and holds its panic back.
pub(crate) fn hold<T>(code: impl FnOnce() -> Result<T>) -> Result<T> {
    panic::catch_unwind(AssertUnwindSafe(code)).unwrap_or_else(|payload| {
        _ = HELD.try_with(|held| held.set(Some(payload)));
        Err(Error::new(ErrorKind::Custom, "Rust code that ACL2 called has panicked"))
    })
}

/// Lets a panic go on, if one is held.
pub(crate) fn resume() {
    if let Ok(Some(payload)) = HELD.try_with(Cell::take) {
        panic::resume_unwind(payload);
    }
}
