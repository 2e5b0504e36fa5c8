//! The lowest layer: errors, and the accounts of what a call uses.

pub(crate) mod alarm;
pub(crate) mod budget;
mod error;
pub(crate) mod memory;
pub(crate) mod panics;
pub(crate) mod stack;
mod symbol;

pub(crate) use error::Result;
pub use error::{Error, ErrorKind};
pub use stack::deep;
pub(crate) use stack::deep_within_budget;
pub use symbol::Symbol;
