//! What stands for `disk.rs` on a platform that has no files.

use std::fs::File;
use std::io::{Error, ErrorKind, Result};
use std::path::Path;

use super::directory::Directory;
use super::tree::IfExists;

type Within<'d> = Option<&'d Directory>;

fn unsupported<T>() -> Result<T> {
    Err(Error::new(ErrorKind::Unsupported, "this platform has no files"))
}

pub(super) fn replace(
    _: Within,
    _: &Path,
    _: IfExists,
    _: impl FnMut(&mut File) -> Result<()>,
) -> Result<()> {
    unsupported()
}
