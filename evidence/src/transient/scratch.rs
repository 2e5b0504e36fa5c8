//! A directory or a file that lasts only for a part of a command.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{io, thread};

use super::{ALIVE, lock};

/// A temporary directory or file, which is removed when this is dropped.
pub struct Scratch(PathBuf);

impl Scratch {
    /// A new directory among the system's temporary files.
    pub fn directory(prefix: &str) -> io::Result<Self> {
        let mut alive = lock(&ALIVE);
        let path = tempfile::Builder::new().prefix(prefix).tempdir()?.keep();
        alive.paths.insert(path.clone());
        Ok(Self(path))
    }

    /// A new directory in `parent`, which on Unix only the user can enter.
    pub fn private_directory(prefix: &str, parent: &Path) -> io::Result<Self> {
        let mut alive = lock(&ALIVE);
        let mut builder = tempfile::Builder::new();
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
        let path = builder.prefix(prefix).tempdir_in(parent)?.keep();
        alive.paths.insert(path.clone());
        Ok(Self(path))
    }

    /// A new file in `directory`, with the usual permissions rather than private ones.
    pub fn file(prefix: &str, directory: &Path) -> io::Result<(Self, File)> {
        let mut alive = lock(&ALIVE);
        let create = |path: &Path| File::create_new(path);
        let (file, path) =
            tempfile::Builder::new().prefix(prefix).make_in(directory, create)?.keep()?;
        alive.paths.insert(path.clone());
        Ok((Self(path), file))
    }

    /// Where it is.
    pub fn path(&self) -> &Path {
        &self.0
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let mut alive = lock(&ALIVE);
        alive.paths.remove(&self.0);
        remove(&self.0);
    }
}

/// It tries several times, since a process that is being killed may still make a file.
pub(super) fn remove(path: &Path) {
    for _ in 0..20 {
        let outcome = if path.is_dir() { fs::remove_dir_all(path) } else { fs::remove_file(path) };
        if outcome.is_ok() || !path.exists() {
            return;
        }
        thread::sleep(Duration::from_millis(10));
    }
}
