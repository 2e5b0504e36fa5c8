//! Asks real ACL2, for the tests and benchmarks of this workspace.
//!
//! `scripts/install-acl2` installs what it needs.

#![forbid(unsafe_code)]

pub mod acl2;
pub mod cases;
pub mod coverage;
pub mod engines;
pub mod fuzz;
pub mod hosts;
pub mod mutants;
mod paths;
pub mod programs;
pub mod project;
pub mod sat;
pub mod sources;
pub mod types;

pub use paths::repository;
