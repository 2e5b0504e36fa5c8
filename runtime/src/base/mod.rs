//! The lowest layer: errors, and the accounts of the steps, memory and stack that a call uses.
//!
//! It uses no other layer, and knows nothing of ACL2's values. The accounts are thread-local, which
//! works because a call runs on one thread from start to end.

pub(crate) mod budget;
pub(crate) mod clock;
mod error;
pub(crate) mod memory;
pub(crate) mod panics;
pub(crate) mod sizes;
pub(crate) mod stack;
mod symbol;

pub use error::{Error, ErrorKind, Result};
pub use stack::deep;
pub(crate) use stack::{deep_within_budget, try_deep};
pub use symbol::Symbol;
