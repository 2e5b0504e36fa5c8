use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

const MAX_FILE_BYTES: u64 = 256 << 20;

/// The bytes of a file, unless they are too many.
pub(crate) fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    let (file, mut bytes) = (fs::File::open(path)?, Vec::new());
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
