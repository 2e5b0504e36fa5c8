//! The evaluator: register code, made from the [`ir`](crate::ir) at a function's first call.

pub(super) mod code;
pub(super) mod emit;
mod registers;
pub(super) mod run;
mod stack;
#[cfg(any(test, feature = "verify-code"))]
pub(super) mod verify;
