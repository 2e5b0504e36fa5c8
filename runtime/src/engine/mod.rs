//! The layer that runs a program. It may use `ir` and the layers below that.
//!
//! There are two engines, which give the same values, errors and output. The [`evaluator`] turns
//! routines into instructions when they are first needed. With [`native`], the macro has already
//! turned the routines into Rust. A [`Machine`] holds a program, and starts each call in native
//! code if it has any for the function, or else in the evaluator.

pub(crate) mod evaluator;
mod live;
mod machine;
pub mod native;
mod profiling;
mod results;
mod tracing;

pub(crate) use live::make_live;
pub use machine::Machine;
pub use profiling::{Cost, Profile};
pub(crate) use results::Results;
pub(crate) use tracing::with_trace;
