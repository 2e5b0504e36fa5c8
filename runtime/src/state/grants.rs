//! Which real files ACL2 code may reach. Every use of the file system goes through here.
//!
//! A path is only used to choose a granted directory. What follows the directory's name is then
//! resolved by `cap-std`, from a handle on that directory, and cannot leave it.

use std::fs::{self, File};
use std::path::{Component, Path, PathBuf};
use std::{env, fmt, io};

use super::directory::{self, Directory};
use super::files::{name_of, path_of};
use crate::base::{Error, ErrorKind, Result};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Access {
    Read,
    Write,
}

struct Grant {
    access: Access,
    handle: Directory,
    /// The directory's absolute path as it was given, with its links resolved, and that as ACL2
    /// code is told it, which differs on Windows.
    paths: [PathBuf; 3],
}

impl Grant {
    /// What follows the directory's name in an absolute path, if the path starts with that.
    fn rest_of<'p>(&self, path: &'p Path) -> Option<&'p Path> {
        let [_, resolved, _] = &self.paths;
        let lowercase = |path: &Path| PathBuf::from(path.to_string_lossy().to_lowercase());
        // Windows mostly ignores case. Only the file system knows whether it does here.
        let in_another_case = |name: &PathBuf| {
            let start: PathBuf = path.components().take(name.components().count()).collect();
            let is_same = lowercase(&start) == lowercase(name)
                && fs::canonicalize(&start).is_ok_and(|it| it == *resolved);
            if is_same { path.strip_prefix(start).ok() } else { None }
        };
        let exactly = self.paths.iter().find_map(|name| path.strip_prefix(name).ok());
        exactly.or_else(|| self.paths.iter().find_map(in_another_case))
    }
}

#[derive(Default)]
pub(crate) struct Grants {
    directories: Vec<Grant>,
    allow_everything: bool,
}

/// The directory in which a path is resolved: a granted one, or with `None`, no matter which.
type Within<'g> = Option<&'g Grant>;

impl Grants {
    pub(super) fn allow_everything(&mut self) {
        self.allow_everything = true;
    }

    pub(super) fn allow(&mut self, directory: &Path, access: Access) -> Result<()> {
        let grant = || {
            let handle = directory::open(directory)?;
            let resolved = fs::canonicalize(directory)?;
            let told = path_of(&name_of(&resolved));
            Ok(Grant { access, handle, paths: [absolute(directory)?, resolved, told] })
        };
        self.directories.push(grant().map_err(|error: io::Error| {
            let message = format!("cannot open the directory {}: {error}", directory.display());
            Error::new(ErrorKind::Input, message)
        })?);
        Ok(())
    }

    pub(super) fn open(&self, path: &Path) -> Result<Option<File>> {
        self.reach(path, Access::Read, |within, path| match within {
            Some(grant) => Ok(grant.handle.open(path)?.into_std()),
            None => File::open(path),
        })
    }

    /// Makes an empty file. As in ACL2, the directories on the way to it are made too.
    pub(super) fn create(&self, path: &Path) -> Result<Option<File>> {
        self.change_file(path, |within, path| {
            let parent = path.parent().unwrap_or(path);
            // If that fails for a reason that matters, so does the next step, and it says why.
            match within {
                Some(grant) => {
                    _ = grant.handle.create_dir_all(parent);
                    Ok(grant.handle.create(path)?.into_std())
                }
                None => {
                    _ = fs::create_dir_all(parent);
                    File::create(path)
                }
            }
        })
    }

    pub(super) fn delete(&self, path: &Path) -> Result<Option<()>> {
        self.change_file(path, |within, path| match within {
            Some(grant) => grant.handle.remove_file(path),
            None => fs::remove_file(path),
        })
    }

    /// The absolute path with its links resolved, and whether it names a directory. As in ACL2, a
    /// link that leads nowhere counts as a file.
    pub(super) fn canonical(&self, path: &Path) -> Result<Option<(PathBuf, bool)>> {
        self.reach(path, Access::Read, |within, path| match resolve(within, path) {
            Ok(whole) => {
                let is_directory =
                    within.map_or_else(|| path.is_dir(), |it| it.handle.is_dir(path));
                Ok((whole, is_directory))
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                Ok((dangling_link(within, path)?, false))
            }
            Err(error) => Err(error),
        })
    }

    /// Like [`reach`](Self::reach), to make or delete a file. A name that ends in `/` is no file's,
    /// though Windows would take it for one.
    fn change_file<T>(
        &self,
        path: &Path,
        change: impl Fn(Within, &Path) -> io::Result<T>,
    ) -> Result<Option<T>> {
        self.reach(path, Access::Write, |within, path| {
            if !names_a_directory(path) {
                return change(within, path);
            }
            // A path that leads out of the grant is still refused as such.
            if let Some(grant) = within {
                grant.handle.canonicalize(path)?;
            }
            Err(io::ErrorKind::IsADirectory.into())
        })
    }

    /// Does `act` in the first directory that grants the path. Gives `None` where ACL2 would answer
    /// `nil`, as for a file that does not exist.
    fn reach<T>(
        &self,
        path: &Path,
        access: Access,
        act: impl Fn(Within, &Path) -> io::Result<T>,
    ) -> Result<Option<T>> {
        match self.within_grant(path, access, act)? {
            Ok(result) => Ok(Some(result)),
            Err(error) if is_about_the_name(&error) => Ok(None),
            Err(error) => Err(access.failure(path, &error)),
        }
    }

    /// The same with the directory's handle, if there is one. Any failure within a grant is left
    /// for the caller to report.
    pub(super) fn attempt<T>(
        &self,
        path: &Path,
        access: Access,
        mut act: impl FnMut(Option<&Directory>, &Path) -> io::Result<T>,
    ) -> Result<io::Result<T>> {
        // A grant would take it for the current directory.
        if path.as_os_str().is_empty() {
            return Ok(Err(io::ErrorKind::NotFound.into()));
        }
        self.within_grant(path, access, |within, path| act(within.map(|it| &it.handle), path))
    }

    fn within_grant<T>(
        &self,
        path: &Path,
        access: Access,
        mut act: impl FnMut(Within, &Path) -> io::Result<T>,
    ) -> Result<io::Result<T>> {
        if self.allow_everything {
            return Ok(act(None, path));
        }
        if self.directories.is_empty() {
            return Err(access.refusal(path));
        }
        let whole = absolute(path).map_err(|error| access.failure(path, &error))?;
        for grant in self.directories.iter().filter(|grant| grant.access == access) {
            let Some(rest) = grant.rest_of(&whole) else { continue };
            let inside = Path::new(".").join(rest);
            let inside = if names_a_directory(path) { inside.join("") } else { inside };
            match act(Some(grant), &inside) {
                Err(error) if is_escape(&error) => {}
                outcome => return Ok(outcome),
            }
        }
        Err(access.refusal(path))
    }
}

impl fmt::Debug for Grants {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.allow_everything {
            return f.write_str("everything");
        }
        f.debug_list().entries(self.directories.iter().map(|it| (it.access, &it.paths[0]))).finish()
    }
}

impl Access {
    fn words(self) -> (&'static str, ErrorKind) {
        match self {
            Self::Read => ("read", ErrorKind::Input),
            Self::Write => ("write", ErrorKind::Output),
        }
    }

    fn refusal(self, path: &Path) -> Error {
        let (verb, _) = self.words();
        let message = format!(
            "the code may not {verb} {}, which is outside what its state grants; \
             grant its directory with `State::allow_{verb}`, or `--allow-{verb}`",
            path.display()
        );
        Error::new(ErrorKind::NotGranted, message)
    }

    pub(super) fn failure(self, path: &Path, cause: &dyn fmt::Display) -> Error {
        let (verb, kind) = self.words();
        Error::new(kind, format!("cannot {verb} {}: {cause}", path.display()))
    }
}

/// The absolute path with no links in it.
fn resolve(within: Within, path: &Path) -> io::Result<PathBuf> {
    match within {
        Some(Grant { handle, paths: [_, resolved, _], .. }) => {
            Ok(resolved.join(handle.canonicalize(path)?).components().collect())
        }
        None => fs::canonicalize(path),
    }
}

/// The absolute path of a link itself. It fails if `path` names no link.
fn dangling_link(within: Within, path: &Path) -> io::Result<PathBuf> {
    let (directory, name) = path.parent().zip(path.file_name()).ok_or(io::ErrorKind::NotFound)?;
    let directory = Path::new(".").join(directory);
    let link = directory.join(name);
    let target = match within {
        Some(grant) => grant.handle.read_link(&link),
        None => fs::read_link(&link),
    };
    target.map_err(|_| io::ErrorKind::NotFound)?;
    Ok(resolve(within, &directory)?.join(name))
}

/// The path from the root. Only a `..` at its start is resolved here, which is right because the
/// current directory's path has no links in it.
fn absolute(path: &Path) -> io::Result<PathBuf> {
    let mut whole = if path.is_absolute() { PathBuf::new() } else { env::current_dir()? };
    let mut parts = path.components().filter(|part| *part != Component::CurDir).peekable();
    while parts.next_if_eq(&Component::ParentDir).is_some() {
        whole.pop();
    }
    whole.extend(parts);
    Ok(whole)
}

/// Whether it ends in `/` or `/.`, which the components of a path do not show.
pub(super) fn names_a_directory(path: &Path) -> bool {
    let bytes = path.as_os_str().as_encoded_bytes();
    let last = bytes.strip_suffix(b".").unwrap_or(bytes).last();
    last.is_some_and(|&byte| std::path::is_separator(byte.into()))
}

/// Whether it is `cap-std` that refused the path, rather than the operating system.
pub(super) fn is_escape(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::PermissionDenied && error.raw_os_error().is_none()
}

/// Whether there is simply no such file to be had, as opposed to a fault such as a full disk.
fn is_about_the_name(error: &io::Error) -> bool {
    use io::ErrorKind::*;
    matches!(
        error.kind(),
        NotFound
            | PermissionDenied
            | ReadOnlyFilesystem
            | IsADirectory
            | NotADirectory
            | InvalidInput
            | InvalidFilename
    )
}
