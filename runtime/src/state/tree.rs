//! Whole files and directories, whether in memory or on disk.
//!
//! A function here fails if it would go beyond a grant or a budget. What else the system refuses is
//! its [`Outcome`], which ACL2 code may be told.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use super::disk;
use super::files::{BYTES_AT_ONCE, FileBytes, Files};
use super::grants::Access;
use crate::base::{Error, Result, budget};

pub(crate) type Outcome<T> = Result<io::Result<T>>;

/// What to do about a file that is there already.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum IfExists {
    Replace,
    Fail,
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
