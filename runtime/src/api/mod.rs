//! The top layer: what users call, and what the macros' output calls. It may use all the others.
//!
//! Only a [`Value`](crate::heap::Value) crosses this boundary, never an object that belongs to one
//! thread. Apart from [`generated`], all that is public here is meant to be stable.

pub(crate) mod budget;
mod builder;
mod environment;
mod forms;
pub mod generated;
mod handle;
mod number;
mod tables;
mod trace;

pub use budget::{Budget, Cancel};
pub use builder::Builder;
pub use environment::Environment;
pub use handle::{BookType, Elements, Handle};
pub use number::Number;
pub use tables::keep_tables;
pub use trace::Trace;
