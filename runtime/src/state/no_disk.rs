//! What stands for `disk.rs` on a platform that has no files.

use std::ffi::OsString;
use std::fs::File;
use std::io::{Error, ErrorKind, Result};
use std::path::Path;

use super::directory::Directory;
use super::tree::{FileKind, IfExists, Links};

type Within<'d> = Option<&'d Directory>;

fn unsupported<T>() -> Result<T> {
    Err(Error::new(ErrorKind::Unsupported, "this platform has no files"))
}

pub(super) fn kind(_: Within, _: &Path, _: Links) -> Result<Option<FileKind>> {
    unsupported()
}

pub(super) fn list(_: Within, _: &Path, _: impl FnMut(OsString) -> Result<()>) -> Result<()> {
    unsupported()
}

pub(super) fn make_directories(_: Within, _: &Path) -> Result<()> {
    unsupported()
}

pub(super) fn remove_tree(_: Within, _: &Path) -> Result<()> {
    unsupported()
}

pub(super) fn replace(
    _: Within,
    _: &Path,
    _: IfExists,
    _: impl FnMut(&mut File) -> Result<()>,
) -> Result<()> {
    unsupported()
}
