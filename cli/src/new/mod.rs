//! `cargo acl2 new`: a crate to start from.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use acl2_evidence::transient::Scratch;
use anyhow::{Context, Result, ensure};

use crate::build::cargo::our_crate;
use crate::output::directory_of;
use crate::report::note;

const MANIFEST: &str = include_str!("template/Cargo.toml.in");

/// The files that are the same in every new crate.
const FILES: [(&str, &str); 4] = [
    (".gitignore", "/target\n*.cert\n*.cert.out\n*.fasl\n*.port\n"),
    ("book.lisp", include_str!("template/book.lisp")),
    ("book.lsp", include_str!("template/book.lsp")),
    ("src/lib.rs", include_str!("template/lib.rs.in")),
];

/// Make a crate with a small book, its export, a typed call and tests. Needs no ACL2
#[derive(clap::Args)]
pub struct New {
    /// The directory to make. Its last part names the crate
    #[arg(value_name = "NAME")]
    directory: PathBuf,
}

impl New {
    pub fn run(self) -> Result<()> {
        let shown = self.directory.display();
        make(&self.directory).with_context(|| format!("cannot make the crate {shown}"))?;
        note(&format!("made the crate {shown}; run `cargo test` there\n"));
        Ok(())
    }
}

fn make(directory: &Path) -> Result<()> {
    ensure!(directory.symlink_metadata().is_err(), "it exists already");
    let name = directory.file_name().unwrap_or_default().to_string_lossy();
    check_name(&name)?;
    let parent = directory_of(directory);
    ensure!(parent.is_dir(), "there is no directory {}", parent.display());

    // The crate appears whole, or not at all.
    let scratch = Scratch::private_directory(".acl2-", parent)?;
    let draft = scratch.path().join("crate");
    write_files(&draft, &name)?;
    Ok(fs::rename(draft, directory)?)
}

fn check_name(name: &str) -> Result<()> {
    let is_allowed = |it: char| it.is_ascii_alphanumeric() || it == '-' || it == '_';
    ensure!(
        name.starts_with(|it: char| it.is_ascii_alphabetic()) && name.chars().all(is_allowed),
        "a crate's name starts with a letter, and has only letters, digits, `-` and `_`"
    );
    let taken = ["acl2", "alloc", "core", "crate", "proc_macro", "self", "std", "super", "test"];
    ensure!(!taken.contains(&&*name.replace('-', "_")), "the name `{name}` is taken");
    Ok(())
}

fn write_files(directory: &Path, name: &str) -> io::Result<()> {
    fs::create_dir_all(directory.join("src"))?;
    let manifest = MANIFEST.replace("$NAME", name).replace("$ACL2", &our_crate("", &[]));
    fs::write(directory.join("Cargo.toml"), manifest)?;
    for (path, text) in FILES {
        fs::write(directory.join(path), text)?;
    }
    Ok(())
}
