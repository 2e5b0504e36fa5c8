//! The two engines.

pub(crate) mod evaluator;
mod machine;
pub mod native;

pub use machine::Machine;
