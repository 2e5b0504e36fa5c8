//! Whole files and directories, whether in memory or on disk.
//!
//! A function here fails if it would go beyond a grant or a budget. What else the system refuses is
//! its [`Outcome`], which ACL2 code may be told.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use super::disk;
use super::files::{BYTES_AT_ONCE, FileBytes, Files, name_of};
use super::grants::Access;
use crate::base::{Error, Result, budget};

pub(crate) type Outcome<T> = Result<io::Result<T>>;

/// What to do about a file that is there already.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum IfExists {
    Replace,
    Fail,
}

/// What to do about a symbolic link at the end of a path.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Links {
    Follow,
    Keep,
}

#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(not(unix), allow(dead_code))]
pub(crate) enum FileKind {
    Regular,
    Directory,
    Link,
    BrokenLink,
    Pipe,
    Socket,
    CharacterDevice,
    BlockDevice,
}

/// Gives `take` all of `source`, a piece at a time.
fn pour(source: &mut dyn Read, mut take: impl FnMut(&[u8]) -> io::Result<()>) -> io::Result<()> {
    let mut piece = Vec::new();
    loop {
        piece.clear();
        if source.take(BYTES_AT_ONCE as u64).read_to_end(&mut piece)? == 0 {
            return Ok(());
        }
        budget::spend(1 + piece.len() as u64 / 1024).map_err(io::Error::other)?;
        take(&piece)?;
    }
}

/// Takes an error of ours back out of what the system has reported.
fn sort_out<T>(outcome: io::Result<T>) -> Outcome<T> {
    match outcome.map_err(io::Error::downcast::<Error>) {
        Ok(result) => Ok(Ok(result)),
        Err(Ok(ours)) => Err(ours),
        Err(Err(theirs)) => Ok(Err(theirs)),
    }
}

impl Files {
    /// All of a file, which must exist.
    pub fn read_whole(&self, path: &Path) -> Result<FileBytes> {
        let missing =
            || Access::Read.failure(path, &"there is no such file, or it cannot be opened");
        let (mut source, _) = self.open(path)?.ok_or_else(missing)?;
        let mut contents = FileBytes::default();
        let outcome = pour(&mut source, |piece| contents.append(piece).map_err(io::Error::other));
        sort_out(outcome)?.map_err(|error| Access::Read.failure(path, &error))?;
        Ok(contents)
    }

    /// Makes a file have these bytes. After an error it is as it was.
    pub fn write_whole(&mut self, path: &Path, mut bytes: &[u8]) -> Result<()> {
        let outcome = self.fill(path, &mut bytes, IfExists::Replace)?;
        outcome.map_err(|error| Access::Write.failure(path, &error))
    }

    /// `None` if there is no such file.
    pub fn kind(&self, path: &Path, links: Links) -> Outcome<Option<FileKind>> {
        if self.place_in_memory(path).is_some() {
            return Ok(Ok(self.in_memory(path).map(|_| FileKind::Regular)));
        }
        if path.as_os_str().is_empty() {
            return Ok(Ok(None));
        }
        self.grants.attempt(path, Access::Read, |within, path| disk::kind(within, path, links))
    }

    /// The names in a directory, with those of the files in memory that have it in their paths.
    pub fn list(&self, directory: &Path) -> Outcome<BTreeSet<Vec<u8>>> {
        let mut names = BTreeSet::new();
        let mut add = |name: OsString| {
            budget::spend(1).map_err(io::Error::other)?;
            names.insert(name_of(name.as_ref()));
            Ok(())
        };
        let list = |within: Option<&_>, path: &Path| disk::list(within, path, &mut add);
        let outcome = sort_out(self.grants.attempt(directory, Access::Read, list)?)?;
        for rest in self.names_in_memory_below(directory) {
            if rest.components().count() != 1 {
                continue;
            }
            if self.in_memory(&directory.join(&rest)).is_some() {
                names.insert(name_of(&rest));
            } else {
                names.remove(&name_of(&rest));
            }
        }
        Ok(outcome.map(|()| names))
    }

    pub fn make_directories(&mut self, path: &Path) -> Outcome<()> {
        self.tick();
        let outcome = self.grants.attempt(path, Access::Write, disk::make_directories)?;
        budget::check()?;
        Ok(outcome)
    }

    /// As `rm -rf` does, it succeeds if there is no such file, and refuses `.` and `..`.
    pub fn remove_tree(&mut self, path: &Path) -> Outcome<()> {
        if self.place_in_memory(path).is_some() {
            return self.delete(path).map(|_| Ok(()));
        }
        self.tick();
        let name = name_of(path);
        let last = name.split(|&byte| byte == b'/').rfind(|part| !part.is_empty());
        if matches!(last, None | Some(b"." | b"..")) {
            return Ok(Err(io::ErrorKind::InvalidInput.into()));
        }
        let outcome = self.grants.attempt(path, Access::Write, disk::remove_tree)?;
        budget::check()?;
        if outcome.is_ok() {
            for rest in self.names_in_memory_below(path) {
                self.delete(&path.join(rest))?;
            }
        }
        Ok(outcome)
    }

    /// Copies a regular file. After a failure, `to` is as it was.
    pub fn copy(&mut self, from: &Path, to: &Path, if_exists: IfExists) -> Outcome<()> {
        let is_regular = matches!(self.kind(from, Links::Follow)?, Ok(Some(FileKind::Regular)));
        let source = if is_regular { self.open(from)? } else { None };
        match source {
            Some((mut source, _)) => self.fill(to, &mut source, if_exists),
            None => Ok(Err(io::Error::other("there is no regular file to be read"))),
        }
    }

    fn fill(&mut self, path: &Path, source: &mut dyn Read, if_exists: IfExists) -> Outcome<()> {
        self.tick();
        let Some(place) = self.place_in_memory(path) else {
            let mut write = |file: &mut File| pour(source, |piece| file.write_all(piece));
            let replace = |within: Option<&_>, path: &Path| {
                disk::replace(within, path, if_exists, &mut write)
            };
            return sort_out(self.grants.attempt(path, Access::Write, replace)?);
        };
        if if_exists == IfExists::Fail && self.in_memory(path).is_some() {
            return Ok(Err(io::ErrorKind::AlreadyExists.into()));
        }
        let mut contents = FileBytes::default();
        let outcome = pour(source, |piece| contents.append(piece).map_err(io::Error::other));
        Ok(sort_out(outcome)?.map(|()| self.replace_in_memory(place, contents)))
    }
}
