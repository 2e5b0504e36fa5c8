//! Running our own command, and building crates as a user would.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use acl2_evidence::transient::manifest::{Manifest, copy_lock_file, path_dependency};
use acl2_runtime::internals::Version;
use anyhow::{Context, Result, ensure};

use crate::acl2::executable;
use crate::paths::repository;

/// Runs a command, and gives what it printed if it succeeded.
pub fn output(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(
        output.status.success(),
        "{command:?} failed:\n{}",
        String::from_utf8_lossy(&output.stderr)
    );
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

/// The most memory that a process has held, from the text of its `/proc/PID/status`.
pub fn peak_mib(status: &str) -> Result<u64> {
    let peak = status.split_whitespace().skip_while(|word| *word != "VmHWM:").nth(1);
    Ok(peak.context("no peak")?.parse::<u64>()? / 1024)
}

/// Where the scratch projects are built: under `target/scratch`, or in `$SCRATCH_TARGET_DIR`.
fn target_directory() -> PathBuf {
    match std::env::var_os("SCRATCH_TARGET_DIR") {
        Some(directory) => directory.into(),
        None => repository("target/scratch/target"),
    }
}

/// Cargo, with a target directory of its own, since a test's Cargo may still hold the usual one.
pub fn cargo(directory: &Path) -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.current_dir(directory).env("CARGO_TARGET_DIR", target_directory());
    command
}

/// `cargo acl2` with these arguments, built from this repository. It runs the newest ACL2 unless
/// `ACL2` is set again. It keeps no image, since most books are loaded only once.
pub fn cargo_acl2(arguments: impl IntoIterator<Item: AsRef<OsStr>>) -> Command {
    let mut command = cargo(&repository(""));
    command.args(["run", "--quiet", "--release", "--package", "cargo-acl2", "--"]).args(arguments);
    command.envs(executable(Version::NEWEST).map(|acl2| ("ACL2", acl2)));
    command.env("CARGO_ACL2_CACHE_SIZE", "0");
    command
}

/// Builds a book of `tests/programs/` that has a `main`, with this ACL2 and these flags.
pub fn build_program(book: &str, acl2: &Path, flags: &[&str]) -> Result<PathBuf> {
    let executable = repository("target/scratch").join(book);
    fs::create_dir_all(repository("target/scratch"))?;
    let mut command = cargo_acl2(["build", &format!("tests/programs/{book}.lisp")]);
    output(command.args(flags).args(["--main", "main", "-o"]).arg(&executable).env("ACL2", acl2))?;
    Ok(executable)
}

/// A binary crate that depends on this repository's `acl2`.
pub struct Project {
    name: String,
    /// Where its manifest is.
    pub directory: PathBuf,
}

impl Project {
    /// Makes it under `target/`, with a path dependency.
    pub fn new(name: &str) -> Result<Self> {
        let dependency = format!("acl2 = {}", path_dependency(&repository(""), &[]));
        Self::at(name, repository("target/scratch").join(name), &dependency)
    }

    /// The same with the feature `serde`, and that crate.
    pub fn with_serde(name: &str) -> Result<Self> {
        let ours = path_dependency(&repository(""), &["serde"]);
        let dependencies = format!("acl2 = {ours}\nserde = \"1\"");
        Self::at(name, repository("target/scratch").join(name), &dependencies)
    }

    /// Makes it in `directory`, with these lines as its dependencies.
    pub fn at(name: &str, directory: PathBuf, dependencies: &str) -> Result<Self> {
        fs::create_dir_all(&directory)?;
        Manifest { name, dependencies, other_tables: "" }.write(&directory)?;
        copy_lock_file(&repository(""), &directory)?;
        Ok(Self { name: name.into(), directory })
    }

    /// Writes one of its files.
    pub fn write(&self, path: &str, contents: impl AsRef<[u8]>) -> Result<()> {
        let path = self.directory.join(path);
        fs::create_dir_all(path.parent().unwrap_or(&path))?;
        Ok(fs::write(path, contents)?)
    }

    /// Builds the project, and gives a command that runs its binary.
    pub fn build(&self, is_release: bool) -> Result<Command> {
        self.build_binary(&self.name, is_release)
    }

    /// The same for one of several binaries.
    pub fn build_binary(&self, name: &str, is_release: bool) -> Result<Command> {
        let mut command = cargo(&self.directory);
        command.args(["build", "--quiet", "--bin", name]);
        if is_release {
            command.arg("--release");
        }
        output(&mut command)?;
        let profile = if is_release { "release" } else { "debug" };
        Ok(Command::new(target_directory().join(profile).join(name)))
    }

    /// A command that builds and runs it for one of the targets of `scripts/cross`.
    pub fn run_on(&self, target: &str, is_release: bool) -> Command {
        let mut command = Command::new(repository("target/cross/cargo"));
        command.current_dir(&self.directory).args(["run", "--quiet", "--target", target]);
        if is_release {
            command.arg("--release");
        }
        command
    }
}
