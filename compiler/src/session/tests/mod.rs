//! Tests that load a few lines of ACL2 source and link them.

mod linking;
mod translation;

use std::path::Path;

use acl2_runtime::internals::Program;

use super::{Options, Session};

/// The program for `roots`, or the message of each error.
fn link(source: &str, roots: &[&str]) -> Result<Program, Vec<String>> {
    let functions = Some(roots.iter().map(|root| root.to_string()).collect());
    let mut session = Session::new(Path::new(""), Options { functions, ..Options::default() });
    session.load_text("test", source.into());
    session.link().map_err(|errors| errors.into_iter().map(|error| error.message).collect())
}

#[track_caller]
fn errors(source: &str, roots: &[&str]) -> Vec<String> {
    link(source, roots).err().expect("the program should be refused")
}
