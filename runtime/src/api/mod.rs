//! What users and generated code call.

mod budget;
mod builder;
mod environment;
pub mod generated;

pub use budget::{Budget, Cancel};
pub use builder::Builder;
pub use environment::Environment;
