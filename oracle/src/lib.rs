//! Asks real ACL2, for the tests and benchmarks of this workspace.
//!
//! `scripts/install-acl2` installs what it needs.

pub mod acl2;
pub mod arguments;
pub mod cases;
pub mod compare;
pub mod engines;
pub mod fuzz;
pub mod programs;
pub mod project;
pub mod reference;
pub mod sequences;
pub mod sources;
pub mod subject;

use std::path::{Path, PathBuf};

/// A path in the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .parent()
        .expect("this crate is in the repository")
        .join(path)
}
