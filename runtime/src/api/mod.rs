//! What users and generated code call.

mod builder;
mod environment;
pub mod generated;

pub use crate::base::budget::{Budget, Cancel};
pub use builder::Builder;
pub use environment::Environment;
