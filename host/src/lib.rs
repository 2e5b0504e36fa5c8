//! What the C libraries and the Python wheels of `cargo acl2 build` have in common. Only the code
//! that the command writes uses this, and nothing here is stable.
//!
//! A host language cannot be checked when it is compiled, so each use of a stobj or a state is
//! checked here when it runs. Each layer uses only those before it: `failure`, `objects`, [`c`],
//! and `python`.

#![deny(unsafe_code)]

pub mod c;
mod failure;
mod objects;
#[cfg(feature = "python")]
pub mod python;

pub use failure::{Failure, Misuse, Outcome};
pub use objects::{Exclusive, Field, Function, Packed, Stobj};
