//! `cargo acl2 prove` and `cargo acl2 test`, and theorems as property tests. Most need ACL2, and
//! `cargo test -- --ignored` runs those.

mod loops;
mod mutants;
mod proofs;
mod properties;
mod testing;

use std::fs;
use std::path::PathBuf;

use acl2_evidence::acl2::command;
use acl2_oracle::acl2::executable;
use acl2_oracle::project::{cargo_acl2, output};
use acl2_oracle::repository;
use acl2_runtime::internals::Version;
use tempfile::TempDir;

/// A copy of `sample.lisp` with its export, for one version of ACL2.
struct Sample {
    directory: TempDir,
    acl2: PathBuf,
}

impl Sample {
    /// Only the directory, for another book.
    fn empty(version: Version) -> Self {
        Self { directory: tempfile::tempdir().unwrap(), acl2: executable(version).unwrap() }
    }

    fn new(version: Version) -> Self {
        let sample = Self::empty(version);
        for name in ["sample.lisp", "sample.acl2"] {
            fs::copy(repository("tests/tools/evidence").join(name), sample.file(name)).unwrap();
        }
        let mut export = cargo_acl2(["export", "--all", "-o"]);
        export.args(["sample.lsp", "sample.lisp"].map(|name| sample.file(name)));
        output(export.env("ACL2", &sample.acl2)).unwrap();
        sample
    }

    fn file(&self, name: &str) -> PathBuf {
        self.directory.path().join(name)
    }

    /// Certifies a book after the commands of its `.acl2` file, if it has one.
    fn certify(&self, book: &str) {
        let input = format!("(ld \"{book}.acl2\") (certify-book \"{book}\" ? nil)");
        fs::write(self.file("input"), input).unwrap();
        let mut acl2 = command(&self.acl2);
        acl2.current_dir(&self.directory).stdin(fs::File::open(self.file("input")).unwrap());
        let printed = output(&mut acl2).unwrap();
        assert!(self.file(&format!("{book}.cert")).is_file(), "{printed}");
    }

    /// Whether the command succeeded on a file, and all that it printed.
    fn run(&self, command: &[&str], file: &str) -> (bool, String) {
        let mut command = cargo_acl2(command);
        let output = command.arg(self.file(file)).env("ACL2", &self.acl2).output().unwrap();
        (
            output.status.success(),
            String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into(),
        )
    }

    /// Writes the export again as `edited.lsp`, with one change.
    fn edit(&self, old: &str, new: &str) {
        let text = fs::read_to_string(self.file("sample.lsp")).unwrap();
        assert!(text.contains(old), "{text}");
        fs::write(self.file("edited.lsp"), text.replacen(old, new, 1)).unwrap();
    }
}
