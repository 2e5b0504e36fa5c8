//! The two engines.

pub(crate) mod evaluator;
mod live;
mod machine;
pub mod native;

pub(crate) use live::make_live;
pub use machine::Machine;
