//! A file that a command writes: whole, or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tempfile::NamedTempFile;

pub struct Output {
    given: PathBuf,
    /// A link is written through, not replaced.
    resolved: PathBuf,
}

impl Output {
    /// Catches at once what would otherwise fail only after minutes of work. `input` must survive.
    pub fn new(given: PathBuf, input: Option<PathBuf>) -> Result<Self> {
        let resolved = fs::canonicalize(&given).unwrap_or_else(|_| given.clone());
        let output = Self { given, resolved };
        let check = || {
            let input = input.and_then(|input| fs::canonicalize(input).ok());
            ensure!(!output.resolved.is_dir(), "it is a directory");
            ensure!(input.as_ref() != Some(&output.resolved), "it is the book itself");
            ensure!(
                output.directory().is_dir(),
                "there is no directory {}",
                output.directory().display()
            );
            Ok(())
        };
        check().with_context(|| output.complaint()).map(|()| output)
    }

    pub fn complaint(&self) -> String {
        format!("cannot write {}", self.given.display())
    }

    pub fn directory(&self) -> &Path {
        directory_of(&self.resolved)
    }

    pub fn is_same(&self, other: &Self) -> bool {
        let place = |it: &Self| {
            (fs::canonicalize(it.directory()).ok(), it.resolved.file_name().map(PathBuf::from))
        };
        place(self) == place(other)
    }

    /// Writes a temporary file on the same file system, so that renaming it is atomic.
    pub fn draft(&self, bytes: &[u8]) -> Result<NamedTempFile> {
        let write = || -> io::Result<_> {
            // Opened as an ordinary file, to get the usual permissions rather than private ones.
            let mut file = tempfile::Builder::new()
                .prefix(".acl2-")
                .make_in(self.directory(), |path| fs::File::create_new(path))?;
            if let Ok(earlier) = fs::metadata(&self.resolved) {
                file.as_file().set_permissions(earlier.permissions())?;
            }
            file.write_all(bytes)?;
            file.as_file().sync_all().map(|()| file)
        };
        write().with_context(|| self.complaint())
    }

    pub fn replace_by(&self, draft: NamedTempFile) -> Result<()> {
        draft.persist(&self.resolved).map(drop).with_context(|| self.complaint())
    }
}

pub fn directory_of(file: &Path) -> &Path {
    match file.parent() {
        Some(parent) if !parent.as_os_str().is_empty() => parent,
        _ => Path::new("."),
    }
}
