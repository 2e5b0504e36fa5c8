//! The book named on the command line.

use std::fmt;
use std::fs;
use std::path::{self, Path, PathBuf};

use acl2_compiler::Session;
use acl2_evidence::acl2::quote;
use acl2_runtime::internals::Form;
use anyhow::{Context, Result, ensure};

const EXTENSION: &str = ".lisp";

/// A book's name as `include-book` wants it: no extension, and `/` between directories.
#[derive(Clone)]
pub struct BookPath {
    /// Absolute, unless the book is a community book.
    pub name: String,
    pub is_system: bool,
    as_given: PathBuf,
}

impl BookPath {
    pub fn named(path: &Path, is_system: bool) -> Result<Self> {
        if is_system { Self::system(path) } else { Self::local(path) }
    }

    pub fn system(path: &Path) -> Result<Self> {
        Ok(Self { is_system: true, ..Self::new(path, path)? })
    }

    pub fn local(path: &Path) -> Result<Self> {
        let absolute = path::absolute(path).context("cannot find the book")?;
        // ACL2 resolves `..` as text, which goes wrong after a symbolic link.
        let resolved = match (absolute.parent().map(fs::canonicalize), absolute.file_name()) {
            (Some(Ok(directory)), Some(name)) => directory.join(name),
            _ => absolute,
        };
        let book = Self::new(&resolved, path)?;
        let source = book.source();
        ensure!(
            source.is_file(),
            "there is no book at {} (a community book needs --system)",
            source.display()
        );
        Ok(book)
    }

    /// The book that a loaded file is, or was exported from.
    pub fn behind(file: &Path, session: &Session) -> Result<Self> {
        let Some(export) = session.export() else { return Self::local(file) };
        let source = export.origin.as_ref().context(
            "the export does not record its book; make it once more with `cargo acl2 export`",
        )?;
        let name = format!("{}{EXTENSION}", String::try_from(source.nth(1))?);
        match source.drop_first(2).property("SYSTEM") {
            Some(_) => Self::system(Path::new(&name)),
            None => Self::local(&fs::canonicalize(file)?.with_file_name(name)),
        }
    }

    /// The arguments by which `include-book` finds it.
    pub fn location(&self) -> String {
        quote(&self.name) + if self.is_system { " :dir :system" } else { "" }
    }

    fn new(path: &Path, as_given: &Path) -> Result<Self> {
        let name = lisp_path(path)?;
        Ok(Self {
            name: name.strip_suffix(EXTENSION).unwrap_or(&name).to_owned(),
            is_system: false,
            as_given: as_given.to_owned(),
        })
    }

    fn source(&self) -> PathBuf {
        PathBuf::from(format!("{}{EXTENSION}", self.name))
    }

    /// Its file, unless only ACL2 knows where that is.
    pub fn file(&self) -> Option<PathBuf> {
        (!self.is_system).then(|| self.source())
    }
}

impl fmt::Display for BookPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_given.display().fmt(f)
    }
}

fn lisp_path(path: &Path) -> Result<String> {
    let text =
        path.to_str().with_context(|| format!("the path {} is not UTF-8", path.display()))?;
    Ok(text.replace(path::MAIN_SEPARATOR, "/"))
}
