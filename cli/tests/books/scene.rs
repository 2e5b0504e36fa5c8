//! A directory of books, with ACL2 and our command to run in it.

use std::ffi::{OsStr, OsString};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use acl2_evidence::acl2::command;
use acl2_oracle::acl2::{executable, system_books};
use acl2_oracle::repository;
use acl2_runtime::internals::Version;
use tempfile::TempDir;

/// What a command printed: its results if it succeeded, and otherwise its errors.
pub type Outcome = Result<String, String>;

pub struct Scene {
    directory: TempDir,
    /// The ACL2 that is run.
    pub version: Version,
    variables: Vec<(&'static str, OsString)>,
}

impl Scene {
    pub fn new() -> Self {
        let directory = tempfile::tempdir().unwrap();
        Self { directory, version: Version::NEWEST, variables: Vec::new() }
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.directory.path().join(name)
    }

    /// Sets an environment variable for all that is run.
    pub fn set(&mut self, name: &'static str, value: impl AsRef<OsStr>) {
        self.variables.push((name, value.as_ref().to_owned()));
    }

    pub fn write(&self, name: &str, text: &str) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    pub fn book(&self, name: &str, events: &str) {
        self.write(&format!("{name}.lisp"), &format!("(in-package \"ACL2\")\n{events}\n"));
    }

    pub fn script(&self, name: &str, commands: &str) {
        self.write(name, &format!("#!/bin/sh\n{commands}\n"));
        fs::set_permissions(self.path(name), fs::Permissions::from_mode(0o755)).unwrap();
    }

    pub fn link(&self, name: &str, target: impl AsRef<Path>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        symlink(target, path).unwrap();
    }

    /// Types `input` at ACL2's prompt, and gives what it printed.
    pub fn type_in(&self, input: &str) -> String {
        self.write("typed", input);
        let mut acl2 = command(&executable(self.version).unwrap());
        acl2.current_dir(&self.directory).envs(self.variables.clone());
        let output = acl2.stdin(fs::File::open(self.path("typed")).unwrap()).output().unwrap();
        String::from_utf8_lossy(&output.stdout).into_owned()
    }

    pub fn certify(&self, book: &str, portcullis: &str) {
        let printed = self.type_in(&format!("{portcullis} (certify-book {book:?} ? nil)"));
        assert!(printed.contains("Step 4"), "{printed}");
    }

    /// ACL2's value for a form, once it has included a book.
    pub fn real(&self, book: &str, form: &str) -> String {
        let printed = self.type_in(&format!("(include-book {book:?}) {}", question(form)));
        answers(&printed).pop().unwrap_or_else(|| panic!("{printed}"))
    }

    /// Our command, or the one that `$CARGO_ACL2` names. The arguments are separated by spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let program = env::var_os("CARGO_ACL2").unwrap_or(env!("CARGO_BIN_EXE_cargo-acl2").into());
        let mut command = Command::new(program);
        command.args(arguments.split(' ')).current_dir(&self.directory);
        command.env("ACL2", repository(&format!("target/acl2-{}/acl2", self.version)));
        command.env("ACL2_SYSTEM_BOOKS", system_books(self.version));
        command.env("CARGO_TARGET_DIR", repository("target/scratch/target"));
        // Most books here are loaded once, so an image would not pay.
        command.env("CARGO_ACL2_CACHE_SIZE", "0");
        command.envs(self.variables.clone());
        command
    }

    pub fn run(&self, arguments: &str) -> Outcome {
        outcome(&mut self.command(arguments))
    }

    /// Our value for a form, with a book as source.
    pub fn source(&self, book: &str, form: &str) -> Outcome {
        outcome(self.command(&format!("eval {book}.lisp -e")).arg(form))
    }

    /// Our value for a form, with an export of a book.
    pub fn exported(&self, book: &str, form: &str) -> Outcome {
        self.run(&format!("export {book}.lisp --all -o out.lsp"))?;
        outcome(self.command("eval out.lsp -e").arg(form))
    }

    /// Asserts that ACL2, the source and an export all give `expected`.
    #[track_caller]
    pub fn assert_all_give(&self, book: &str, form: &str, expected: &str) {
        assert_eq!(self.real(book, form), expected, "ACL2");
        assert_eq!(self.source(book, form).as_deref(), Ok(expected), "source");
        assert_eq!(self.exported(book, form).as_deref(), Ok(expected), "export");
    }
}

pub fn outcome(command: &mut Command) -> Outcome {
    let output = command.output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).trim_end().to_owned();
    match output.status.code() {
        Some(0) => Ok(text(&output.stdout)),
        Some(1) => Err(text(&[output.stdout, output.stderr].concat())),
        _ => panic!("{command:?} crashed: {output:?}"),
    }
}

/// A form that has ACL2 print the value of `form` for [`answers`].
pub fn question(form: &str) -> String {
    format!("(cw \"~%ANSWER ~f0~%\" {form})")
}

pub fn answers(printed: &str) -> Vec<String> {
    printed.lines().filter_map(|line| line.strip_prefix("ANSWER ")).map(String::from).collect()
}

#[track_caller]
pub fn assert_fails_with(outcome: Outcome, cause: &str) {
    let error = outcome.unwrap_err();
    assert!(error.split_whitespace().collect::<Vec<_>>().join(" ").contains(cause), "{error}");
}
