//! How much of a library exports and loads, and what stops the rest.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;

use acl2_evidence::compare::load;
use acl2_evidence::subject::Subject;
use acl2_runtime::internals::Version;
use anyhow::{Result, ensure};

use crate::project::{cargo_acl2, output};

/// What `export --all` made of a library's functions.
#[derive(Default)]
pub struct Coverage {
    exported: usize,
    not_executable: usize,
    /// How many functions each part of the prover stops.
    need_the_prover: BTreeMap<String, usize>,
    /// How many functions each other obstacle stops.
    refused: BTreeMap<String, usize>,
}

/// Exports all of a community book with this executable, has `check` accept it, and links it.
pub fn export_all(acl2: &Path, version: Version, book: &str) -> Result<(Subject, Coverage)> {
    let directory = tempfile::tempdir()?;
    let export = directory.path().join("all.lsp");
    let mut command = cargo_acl2(["export", "--system", book, "--all", "-o"]);
    let result = command.arg(&export).env("ACL2", acl2).output()?;
    let notes = String::from_utf8_lossy(&result.stderr);
    ensure!(result.status.success(), "{notes}");
    let mut check = cargo_acl2(["check"]);
    if notes.contains("--non-executable runtime") {
        check.args(["--non-executable", "runtime"]);
    }
    output(check.arg(&export))?;

    let subject = load(&export, version)?;
    let mut coverage = Coverage { exported: subject.roots.len(), ..Coverage::default() };
    for line in notes.lines().filter_map(|line| line.strip_prefix("skipped: ")) {
        let obstacle = line.rsplit(" -> ").next().unwrap_or(line).replace(", which ", " ");
        *match &obstacle {
            it if it.ends_with(" is not executable") => &mut coverage.not_executable,
            it if it.ends_with(" of the prover") => {
                coverage.need_the_prover.entry(obstacle).or_default()
            }
            _ => coverage.refused.entry(obstacle).or_default(),
        } += 1;
    }
    Ok((subject, coverage))
}

impl fmt::Display for Coverage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { exported, not_executable, need_the_prover, refused } = self;
        let wanted = exported + refused.values().sum::<usize>();
        let share = 100.0 * *exported as f64 / wanted as f64;
        let prover: usize = need_the_prover.values().sum();
        write!(f, "exported {exported} of {wanted} ({share:.1}%); ")?;
        write!(f, "{not_executable} more are not executable, and {prover} need the prover")?;
        for (kind, obstacles) in [("refused", refused), ("not wanted", need_the_prover)] {
            for (obstacle, count) in obstacles {
                write!(f, "\n  {kind}, {count}: {obstacle}")?;
            }
        }
        Ok(())
    }
}
