//! `cargo acl2 export`: has ACL2 load a book and write out some of its functions.

mod book;
mod progress;
mod session;
mod symbol;
mod transcript;

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use acl2_compiler::{NonExecutable, Options};
use anyhow::{Context, Result, bail, ensure};

use book::Book;
use session::Roots;
use symbol::Symbol;

/// Export functions of an ACL2 book, with all that they call (runs `$ACL2`, or else `acl2`)
#[derive(clap::Args)]
pub struct Export {
    /// Look for BOOK among the community books
    #[arg(long)]
    system: bool,

    /// The book to load, certified or not, with or without `.lisp`
    book: PathBuf,

    /// The functions to export, as ACL2 reads them in package "ACL2"
    #[arg(value_name = "FUNCTION", required_unless_present = "all")]
    functions: Vec<Symbol>,

    /// Export every loaded function that can be exported, and list the rest
    #[arg(long, conflicts_with = "functions")]
    all: bool,

    /// The file to write, by convention `*.lsp`
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
}

impl Export {
    /// Writes the export. After an error, an earlier output file is as it was.
    pub fn run(self) -> Result<()> {
        let book = if self.system { Book::system(&self.book)? } else { Book::local(&self.book)? };
        // A link is written through, not replaced.
        let output = fs::canonicalize(&self.output).unwrap_or_else(|_| self.output.clone());
        let cannot_write = || format!("cannot write {}", self.output.display());
        check_destination(&output, &book).with_context(cannot_write)?;

        let roots = if self.all { Roots::All } else { Roots::Named(&self.functions) };
        let exported = session::export(&book, roots)?;
        // A closed standard error is no reason to lose the export.
        let _ = io::stderr().write_all(exported.notes.as_bytes());

        let file = write_beside(&output, &exported.text).with_context(cannot_write)?;
        let options = Options { non_executable: NonExecutable::Runtime, ..Options::default() };
        crate::check::load(Some(file.path()), options)
            .context("ACL2 wrote an export that cannot be used")?;
        file.persist(&output).with_context(cannot_write)?;
        Ok(())
    }
}

/// Catches before ACL2 starts what would otherwise fail after it has finished.
fn check_destination(output: &Path, book: &Book) -> Result<()> {
    ensure!(!output.is_dir(), "it is a directory");
    ensure!(!book.is_stored_at(output), "it is the book itself");
    let directory = directory_of(output);
    if !directory.is_dir() {
        bail!("there is no directory {}", directory.display());
    }
    Ok(())
}

fn directory_of(file: &Path) -> &Path {
    match file.parent() {
        Some(parent) if !parent.as_os_str().is_empty() => parent,
        _ => Path::new("."),
    }
}

/// Writes a temporary file on the file system of `output`, so that renaming it is atomic.
fn write_beside(output: &Path, text: &[u8]) -> io::Result<tempfile::NamedTempFile> {
    // Opened as an ordinary file, to get the usual permissions rather than private ones.
    let mut file = tempfile::Builder::new()
        .prefix(".export-")
        .suffix(".lsp")
        .make_in(directory_of(output), |path| fs::File::create_new(path))?;
    if let Ok(earlier) = fs::metadata(output) {
        file.as_file().set_permissions(earlier.permissions())?;
    }
    file.write_all(text)?;
    file.as_file().sync_all()?;
    Ok(file)
}
