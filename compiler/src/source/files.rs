//! Reading files from the disk, and keeping track of which have been included.

use std::collections::HashMap;
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use acl2_runtime::Symbol;

use super::diagnostic::{Fault, Trail};

const MAX_FILE_BYTES: u64 = 256 << 20;

/// The bytes of a file, unless they are too many.
pub(crate) fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let file = fs::File::open(path)?;
    let mut bytes = Vec::new();
    // A pipe or a device does not tell its length.
    let is_too_large = file.metadata()?.len() > MAX_FILE_BYTES
        || file.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_FILE_BYTES;
    if is_too_large {
        Err(io::Error::other(format!("it is larger than {} MiB", MAX_FILE_BYTES >> 20)))
    } else {
        Ok(bytes)
    }
}

/// Drops `.` and `..` where that cannot change which file is meant.
pub(crate) fn without_dots(path: &Path) -> PathBuf {
    let mut resolved = PathBuf::new();
    for component in path.components() {
        let is_link = || resolved.symlink_metadata().is_ok_and(|metadata| metadata.is_symlink());
        if component.as_os_str() == ".." && resolved.file_name().is_some() && !is_link() {
            resolved.pop();
        } else {
            resolved.push(component);
        }
    }
    resolved
}

/// The file that a link leads to.
pub(crate) fn real_file(path: &Path) -> PathBuf {
    if path.is_symlink() {
        path.canonicalize().unwrap_or_else(|_| path.to_owned())
    } else {
        path.to_owned()
    }
}

/// The state of `include-book` and `ld`.
#[derive(Default)]
pub(crate) struct Includes {
    /// The files that have been started, and whether each is finished.
    is_finished: HashMap<PathBuf, bool>,
    /// What `add-include-book-dir!` has named, which outlasts its book.
    pub directories: HashMap<Symbol, PathBuf>,
    /// How many files are being read, each from within the one before.
    pub depth: usize,
}

impl Includes {
    pub fn start(&mut self, path: &Path) {
        self.is_finished.insert(identity(path), false);
    }

    pub fn finish(&mut self, path: &Path) {
        self.is_finished.insert(identity(path), true);
    }

    pub fn has_started(&self, path: &Path) -> bool {
        self.is_finished.contains_key(&identity(path))
    }

    pub fn is_being_read(&self, path: &Path) -> bool {
        self.is_finished.get(&identity(path)) == Some(&false)
    }

    /// Whether the file has yet to be read. Fails if the file is being read now.
    pub fn is_unread(&self, path: &Path, trail: &Trail) -> Result<bool, Fault> {
        match self.is_finished.get(&identity(path)) {
            Some(false) => trail.fail(
                "this file is still being read: it includes itself, directly or through others",
            ),
            known => Ok(known.is_none()),
        }
    }
}

/// The same for all paths that lead to one entry of one directory.
fn identity(path: &Path) -> PathBuf {
    match (path.parent().map(Path::canonicalize), path.file_name()) {
        (Some(Ok(directory)), Some(name)) => directory.join(name),
        _ => path.to_owned(),
    }
}
