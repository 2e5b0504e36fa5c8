//! `cargo acl2 export`: has ACL2 load a book and write out some of its functions.

mod book;
mod compare;
mod progress;
mod recipe;
mod session;
mod symbol;
mod transcript;

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use acl2_compiler::{NonExecutable, Options, Session};
use anyhow::{Context, Result, bail, ensure};

use book::BookPath;
use recipe::Recipe;
use symbol::SymbolText;

/// Export functions of an ACL2 book, with all that they call (runs `$ACL2`, or else `acl2`)
#[derive(clap::Args)]
pub struct ExportCommand {
    /// Look for BOOK among the community books
    #[arg(long)]
    system: bool,

    /// The book to load, certified or not, with or without `.lisp`
    #[arg(required_unless_present = "check")]
    book: Option<PathBuf>,
    /// The functions to export, as ACL2 reads them in package "ACL2"
    #[arg(value_name = "FUNCTION", required_unless_present_any = ["all", "check"])]
    functions: Vec<SymbolText>,
    /// Export every loaded function that can be exported, and list the rest
    #[arg(long, conflicts_with = "functions")]
    all: bool,
    /// Store ACL2's answer to a form, which `include_acl2!` makes into a `#[test]`
    #[arg(long = "test", value_name = "FORM", allow_hyphen_values = true)]
    tests: Vec<String>,
    /// The file to write, by convention `*.lsp`
    #[arg(short, long, value_name = "FILE", required_unless_present = "check")]
    output: Option<PathBuf>,
    /// Write nothing, but fail if this export no longer matches its book
    #[arg(long, value_name = "FILE", exclusive = true)]
    check: Option<PathBuf>,
}

impl ExportCommand {
    /// Writes or checks the export. After an error, an earlier output file is as it was.
    pub fn run(self) -> Result<()> {
        let (book, given) = match (self.check, self.book, self.output) {
            (None, Some(book), Some(output)) => (book, output),
            (file, ..) => return check(&file.unwrap_or_default()),
        };
        let book = if self.system { BookPath::system(&book)? } else { BookPath::local(&book)? };
        // A link is written through, not replaced.
        let output = fs::canonicalize(&given).unwrap_or_else(|_| given.clone());
        let cannot_write = || format!("cannot write {}", given.display());
        check_destination(&output, &book).with_context(cannot_write)?;
        let exported = session::export(&Recipe::new(
            book,
            directory_of(&output),
            self.functions,
            self.tests,
        )?)?;
        note(&(exported.notes + &exported.warning));
        let file = write_beside(&output, &exported.text).with_context(cannot_write)?;
        let export = load(file.path()).context("ACL2 wrote an export that cannot be used")?;
        for test in export.tests().iter().filter(|test| test.value.is_none()) {
            note(&format!(
                "note: `{}` is an error in ACL2, so its test expects one\n",
                String::from_utf8_lossy(&test.text)
            ));
        }
        if crate::check::load(Some(file.path()), Options::default()).is_err() {
            note(NEEDS_AN_OPTION);
        }
        file.persist(&output).with_context(cannot_write)?;
        Ok(())
    }
}

const NEEDS_AN_OPTION: &str = "note: the export can reach a function that cannot be run, so it needs \
    `--non-executable runtime`, or `non_executable = runtime` or `attach` in the macro\n";

fn note(lines: &str) {
    // A closed standard error is no reason to lose the export.
    let _ = io::stderr().write_all(lines.as_bytes());
}

fn load(export: &Path) -> Result<Session> {
    crate::check::load(
        Some(export),
        Options { non_executable: NonExecutable::Runtime, ..Options::default() },
    )
}

/// Makes the export again, and compares.
fn check(file: &Path) -> Result<()> {
    let (export, name) = (load(file)?, file.display());
    let recipe = Recipe::of_export(&export, directory_of(&fs::canonicalize(file)?))
        .with_context(|| format!("cannot check {name}"))?;
    let exported = session::export(&recipe)?;
    note(&exported.warning);
    let mut copy = tempfile::NamedTempFile::new().context("cannot make a scratch file")?;
    copy.write_all(&exported.text).context("cannot write a scratch file")?;
    let current = load(copy.path()).context("ACL2 wrote an export that cannot be used")?;
    if let Some((old, new)) = export.export().zip(current.export())
        && old.release != new.release
    {
        note(&format!(
            "note: {name} is from ACL2 {} and keeps its meaning; this is {}, so ACL2's own definitions are not compared, but a macro of its own may expand differently\n",
            old.release, new.release
        ));
    }
    if let Some(forms) = compare::differences(&export, &current) {
        bail!(
            "{name} no longer matches {}, so export it again. These forms differ:\n{forms}",
            recipe.book
        );
    }
    Ok(writeln!(io::stdout(), "{name}: matches {}", recipe.book)?)
}

/// Catches before ACL2 starts what would otherwise fail after it has finished.
fn check_destination(output: &Path, book: &BookPath) -> Result<()> {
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
