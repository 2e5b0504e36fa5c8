//! Running the verified checker of SAT proofs in ACL2, and real proofs for it to check.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use acl2_runtime::internals::Version;
use anyhow::Result;

use crate::acl2::with_book;
use crate::paths::repository;
use crate::project::output;

/// The directory that `scripts/sat-proofs` fills.
pub fn proofs() -> Result<PathBuf> {
    let directory = repository("target/sat-proofs");
    output(Command::new(repository("scripts/sat-proofs")).arg(&directory))?;
    Ok(directory)
}

/// The newest ACL2, saved with the checker loaded.
pub fn image() -> Result<PathBuf> {
    with_book(Version::NEWEST, "projects/sat/lrat/incremental/run")
}

/// A command with which ACL2 checks a proof in `directory`.
pub fn acl2_command(directory: &Path, [formula, proof]: [&str; 2]) -> Result<Command> {
    let input = tempfile::NamedTempFile::new()?;
    fs::write(&input, format!("(lrat::lrat-check-fn {formula:?} {proof:?} nil state)"))?;
    let mut command = acl2_evidence::acl2::command(&image()?);
    command.current_dir(directory).stdin(input.reopen()?);
    Ok(command)
}

/// What that prints, and its exit status. A hard error leaves ACL2 at the prompt, so then the
/// status is 0.
pub fn check_in_acl2(directory: &Path, files: [&str; 2]) -> Result<(String, i32)> {
    const PROMPT: &str = "ACL2 !>";
    let output = acl2_command(directory, files)?.output()?;
    let printed = String::from_utf8(output.stdout)?;
    let answer = printed.split(PROMPT).nth(1).unwrap_or_default();
    Ok((answer.to_owned(), output.status.code().unwrap_or(-1)))
}
