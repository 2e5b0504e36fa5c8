//! The records that show whether an image is still whole, and still of the files as they are.

use std::fs::{self, File, Metadata};
use std::io::{self, BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use anyhow::{Context, Result, ensure};

/// A line for each file that went into the image: its stamp, a tab and its path.
const STAMPS_FILE: &str = "stamps";
/// A line for each other file of the image's directory.
const CHECKSUMS_FILE: &str = "checksums";

/// Whether an image may be used.
pub enum Condition {
    Good,
    /// A file that went into it has changed.
    Stale,
    Damaged,
}

/// Records the image in `directory`, which was made from `sources` after the time `start`.
pub fn write(directory: &Path, sources: &[PathBuf], start: SystemTime) -> Result<()> {
    let mut stamps = String::new();
    for source in sources {
        let name = source.display();
        stamps += &format!("{}\t{name}\n", stamp(source));
        // The image may then have the old text under the new stamp.
        let has_changed = fs::metadata(source).is_ok_and(|file| last_change(&file) > start);
        ensure!(!has_changed, "{name} changed while ACL2 was loading");
    }
    fs::write(directory.join(STAMPS_FILE), stamps).context("cannot write to the cache")?;
    let checksums = checksums(directory).context("cannot read the image")?;
    fs::write(directory.join(CHECKSUMS_FILE), checksums).context("cannot write to the cache")
}

/// Compares the image in `directory`, and its sources, with what [`write()`] recorded.
pub fn examine(directory: &Path) -> Condition {
    let read = |file| fs::read_to_string(directory.join(file));
    let (Ok(recorded), Ok(actual), Ok(stamps)) =
        (read(CHECKSUMS_FILE), checksums(directory), read(STAMPS_FILE))
    else {
        return Condition::Damaged;
    };
    if recorded != actual {
        return Condition::Damaged;
    }
    for (recorded, source) in stamps.lines().filter_map(|line| line.split_once('\t')) {
        if stamp(Path::new(source)) != recorded {
            return Condition::Stale;
        }
    }
    Condition::Good
}

/// Text that differs after any change to a file, even one that keeps its length and its date.
fn stamp(file: &Path) -> String {
    let Ok(file) = fs::metadata(file) else { return "absent".into() };
    let nanoseconds = |time: SystemTime| {
        time.duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default().as_nanos()
    };
    let modified = file.modified().map_or(0, nanoseconds);
    format!("{} {modified} {}", file.len(), nanoseconds(last_change(&file)))
}

/// Unlike the time of modification, this cannot be set back.
#[cfg(unix)]
fn last_change(file: &Metadata) -> SystemTime {
    use std::os::unix::fs::MetadataExt;
    use std::time::Duration;

    let seconds = file.ctime().try_into().unwrap_or(0);
    let nanoseconds = file.ctime_nsec().try_into().unwrap_or(0);
    SystemTime::UNIX_EPOCH + Duration::new(seconds, nanoseconds)
}

#[cfg(not(unix))]
fn last_change(file: &Metadata) -> SystemTime {
    file.modified().unwrap_or(SystemTime::UNIX_EPOCH)
}

fn checksums(directory: &Path) -> io::Result<String> {
    let mut lines = Vec::new();
    for item in fs::read_dir(directory)? {
        let item = item?;
        let name = item.file_name();
        if name != CHECKSUMS_FILE {
            let length = item.metadata()?.len();
            lines.push(format!("{} {length} {:08x}\n", name.display(), checksum(&item.path())?));
        }
    }
    lines.sort();
    Ok(lines.concat())
}

fn checksum(file: &Path) -> io::Result<u32> {
    let mut reader = BufReader::with_capacity(1 << 18, File::open(file)?);
    let mut hasher = crc32fast::Hasher::new();
    loop {
        let block = reader.fill_buf()?;
        let length = block.len();
        if length == 0 {
            return Ok(hasher.finalize());
        }
        hasher.update(block);
        reader.consume(length);
    }
}
