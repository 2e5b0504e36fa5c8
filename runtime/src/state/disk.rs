//! Operations on whole files and on directories. Each takes the handle on the granted directory
//! that its path cannot leave, or `None` if the state may reach everything.

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::io::{self, ErrorKind, Result};
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use cap_std::fs::{FileType, Metadata, OpenOptions};

use super::directory::{self, Directory};
use super::grants::{is_escape, names_a_directory};
use super::tree::{FileKind, IfExists, Links};
use crate::base::budget;

type Within<'d> = Option<&'d Directory>;

fn open_directory(within: Within, path: &Path) -> Result<Directory> {
    within.map_or_else(|| directory::open(path), |handle| handle.open_dir(path))
}

/// The directory that has what a path names, and its name there. It fails for `/` and `..`, and for
/// the granted directory itself, which belongs to its parent.
fn split<'p>(within: Within, path: &'p Path) -> Result<(Directory, &'p OsStr)> {
    let Some((parent, name)) = path.parent().zip(path.file_name()) else {
        // A path that leads out of the grant is still refused as such.
        open_directory(within, path)?;
        return Err(ErrorKind::InvalidInput.into());
    };
    Ok((open_directory(within, &Path::new(".").join(parent))?, name))
}

/// What the path names, without following a link at its end.
fn own_metadata(within: Within, path: &Path) -> Result<Metadata> {
    match within {
        Some(handle) => handle.symlink_metadata(path),
        None => fs::symlink_metadata(path).map(Metadata::from_just_metadata),
    }
}

fn is_missing(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory)
}

fn kind_of(file_type: FileType) -> FileKind {
    #[cfg(unix)]
    {
        use cap_std::fs::FileTypeExt;
        let special = [
            (file_type.is_fifo(), FileKind::Pipe),
            (file_type.is_socket(), FileKind::Socket),
            (file_type.is_char_device(), FileKind::CharacterDevice),
            (file_type.is_block_device(), FileKind::BlockDevice),
        ];
        if let Some(&(_, kind)) = special.iter().find(|(is_it, _)| *is_it) {
            return kind;
        }
    }
    if file_type.is_symlink() {
        FileKind::Link
    } else if file_type.is_dir() {
        FileKind::Directory
    } else {
        FileKind::Regular
    }
}

/// `None` if there is no such file.
pub(super) fn kind(within: Within, path: &Path, links: Links) -> Result<Option<FileKind>> {
    let own = match own_metadata(within, path) {
        Err(error) if is_missing(&error) => return Ok(None),
        own => kind_of(own?.file_type()),
    };
    if own != FileKind::Link || links == Links::Keep {
        return Ok(Some(own));
    }
    let target = match within {
        Some(handle) => handle.metadata(path),
        None => fs::metadata(path).map(Metadata::from_just_metadata),
    };
    match target {
        Ok(target) => Ok(Some(kind_of(target.file_type()))),
        Err(error) if is_escape(&error) => Err(error),
        Err(_) => Ok(Some(FileKind::BrokenLink)),
    }
}

/// Gives `take` each name in a directory.
pub(super) fn list(
    within: Within,
    path: &Path,
    mut take: impl FnMut(OsString) -> Result<()>,
) -> Result<()> {
    for entry in open_directory(within, path)?.entries()? {
        take(entry?.file_name())?;
    }
    Ok(())
}

/// A budget that is spent stops the work, and the caller then asks the budget for its error.
fn spend_a_step() -> Result<()> {
    budget::spend(1).map(drop).map_err(io::Error::other)
}

pub(super) fn make_directories(within: Within, path: &Path) -> Result<()> {
    let mut missing = Vec::new();
    for ancestor in path.ancestors().filter(|it| !it.as_os_str().is_empty()) {
        spend_a_step()?;
        match kind(within, ancestor, Links::Follow)? {
            Some(FileKind::Directory) => break,
            _ => missing.push(ancestor),
        }
    }
    for path in missing.into_iter().rev() {
        let made = within.map_or_else(|| fs::create_dir(path), |handle| handle.create_dir(path));
        // It may end in `..`, or another process may have made it.
        if made.is_err() && kind(within, path, Links::Follow)? != Some(FileKind::Directory) {
            return made;
        }
    }
    Ok(())
}

/// Deletes what a directory has, up to the first directory in it, and gives the name of that.
fn remove_files(directory: &Directory) -> Result<Option<OsString>> {
    for entry in directory.entries()? {
        spend_a_step()?;
        let entry = entry?;
        if entry.file_type()?.is_dir() {
            return Ok(Some(entry.file_name()));
        }
        remove_file(directory, &entry.file_name())?;
    }
    Ok(None)
}

fn remove_file(parent: &Directory, name: &OsStr) -> Result<()> {
    match parent.remove_file(name) {
        // There a link to a directory is deleted as a directory is.
        Err(_) if cfg!(windows) && parent.remove_dir(name).is_ok() => Ok(()),
        outcome => outcome,
    }
}

/// It does not recur, since ACL2 code chooses the depth.
fn remove_directory(parent: Directory, name: &OsStr) -> Result<()> {
    let mut directory = parent.open_dir(name)?;
    let mut parents = vec![(parent, name.to_owned())];
    while let Some((parent, name)) = parents.pop() {
        if let Some(child) = remove_files(&directory)? {
            let inner = directory.open_dir(&child)?;
            parents.extend([(parent, name), (directory, child)]);
            directory = inner;
        } else {
            directory = parent;
            directory.remove_dir(name)?;
        }
    }
    Ok(())
}

/// Deletes a file, a link, or a directory with all that it has. No link in it is followed.
pub(super) fn remove_tree(within: Within, path: &Path) -> Result<()> {
    let remove = || {
        let (parent, name) = split(within, path)?;
        if parent.symlink_metadata(name)?.is_dir() {
            remove_directory(parent, name)
        } else {
            remove_file(&parent, name)
        }
    };
    match remove() {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        outcome => outcome,
    }
}

/// Has `write` make a file. An old one is replaced only once the new one is whole.
pub(super) fn replace(
    within: Within,
    path: &Path,
    if_exists: IfExists,
    mut write: impl FnMut(&mut File) -> Result<()>,
) -> Result<()> {
    let resolved = match within.map_or_else(|| fs::canonicalize(path), |it| it.canonicalize(path)) {
        Err(error) if error.kind() == ErrorKind::NotFound => path.into(),
        resolved => resolved?,
    };
    let old = own_metadata(within, &resolved).ok();
    if old.is_some() && if_exists == IfExists::Fail {
        return Err(ErrorKind::AlreadyExists.into());
    }
    // A device, a pipe or a link that leads nowhere is written to, and stays what it is.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        let mut file = match within {
            Some(handle) => handle.create(path)?.into_std(),
            None => File::create(path)?,
        };
        return write(&mut file);
    }
    let (parent, name) = split(within, &resolved)?;
    if names_a_directory(path) {
        return Err(ErrorKind::IsADirectory.into());
    }
    static DRAFTS: AtomicU64 = AtomicU64::new(0);
    let draft = format!(".acl2-{}-{}.tmp", std::process::id(), DRAFTS.fetch_add(1, Relaxed));
    let mut options = OpenOptions::new();
    options.write(true).create_new(true);
    // The old file may be private, so nobody else may open the draft before it has that file's mode.
    #[cfg(unix)]
    if old.is_some() {
        cap_std::fs::OpenOptionsExt::mode(&mut options, 0o600);
    }
    let file = parent.open_with(&draft, &options)?;
    let finish = || {
        if let Some(old) = old {
            file.set_permissions(old.permissions())?;
        }
        let mut file = file.into_std();
        write(&mut file)?;
        file.sync_all()?;
        drop(file);
        parent.rename(&draft, &parent, name)
    };
    finish().inspect_err(|_: &io::Error| _ = parent.remove_file(&draft))
}
