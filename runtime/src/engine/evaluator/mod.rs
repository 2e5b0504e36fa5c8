//! The default engine, which runs *register code*: instructions whose operands are numbered places
//! in the frame of the running function.
//!
//! When a routine is first needed, [`registers`] gives each of its variables a place, and [`emit`]
//! writes the instructions that [`code`] defines. Then [`run`] loops over them, with its frames on
//! a [`stack`] of its own. That loop checks no register and no jump, so it is sound only if the
//! code is correct; `verify` states and checks the conditions.

pub(super) mod code;
pub(super) mod emit;
mod registers;
pub(super) mod run;
mod stack;
#[cfg(any(test, feature = "verify-code"))]
pub(super) mod verify;
