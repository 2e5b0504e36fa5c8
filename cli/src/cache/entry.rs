//! The directory of one image, and the lock that keeps it from being removed while it is used.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use acl2_evidence::transient::Scratch;
use anyhow::{Context, Result};

/// How the names of our directories begin. Nothing else in the cache's directory is ever removed.
const IMAGE: &str = "cargo-acl2-image-";
const DRAFT: &str = "cargo-acl2-draft-";

/// It holds the whole key rather than a hash, so that two keys cannot be taken for each other.
const KEY_FILE: &str = "key";
/// An empty file, whose time of modification is that of the last use.
const LOCK_FILE: &str = "lock";

/// An image that this command uses or is making.
pub struct Entry {
    directory: PathBuf,
    /// Removes a draft that is never published, also after a signal.
    _draft: Option<Scratch>,
    lock: File,
}

impl Entry {
    pub(super) fn draft(cache: &Path, key: &[u8]) -> io::Result<Self> {
        let draft = Scratch::private_directory(DRAFT, cache)?;
        let directory = draft.path().to_owned();
        let lock = open_lock(&directory)?;
        lock.try_lock_shared()?;
        fs::write(directory.join(KEY_FILE), key)?;
        Ok(Self { directory, _draft: Some(draft), lock })
    }

    /// Where its files are. That changes when a draft is kept.
    pub fn directory(&self) -> &Path {
        &self.directory
    }

    pub(super) fn size(&self) -> u64 {
        size_of_files(&self.directory)
    }

    /// When a draft was begun, by the clock that dates files.
    pub(super) fn created(&self) -> SystemTime {
        last_use(&self.directory)
    }

    pub(super) fn mark_used(&self) {
        // At worst it is removed sooner than it should be.
        _ = self.lock.set_modified(SystemTime::now());
    }

    pub(super) fn publish(&mut self) -> io::Result<()> {
        let name = name_of(&self.directory).replacen(DRAFT, IMAGE, 1);
        let published = self.directory.with_file_name(name);
        self.mark_used();
        fs::rename(&self.directory, &published)?;
        self.directory = published;
        Ok(())
    }
}

/// An image or a draft as it was listed. Another command may remove it at any time.
pub struct Stored {
    directory: PathBuf,
    /// In bytes.
    pub size: u64,
}

/// What came of trying to remove an image.
#[derive(PartialEq)]
pub enum Removal {
    Done,
    InUse,
}

/// All the images and drafts in a cache.
pub fn list(cache: &Path) -> Result<Vec<Stored>> {
    let mut all = Vec::new();
    let listing = fs::read_dir(cache);
    for item in listing.with_context(|| format!("cannot read {}", cache.display()))?.flatten() {
        let directory = item.path();
        let name = name_of(&directory);
        let is_ours = name.starts_with(IMAGE) || name.starts_with(DRAFT);
        // A link to a directory does not count.
        if is_ours && item.file_type().is_ok_and(|kind| kind.is_dir()) {
            all.push(Stored { size: size_of_files(&directory), directory });
        }
    }
    Ok(all)
}

impl Stored {
    pub fn is_draft(&self) -> bool {
        name_of(&self.directory).starts_with(DRAFT)
    }

    pub fn last_use(&self) -> SystemTime {
        last_use(&self.directory)
    }

    /// Locks it for use, if it is a published image with this key.
    pub fn open(&self, key: &[u8]) -> Option<Entry> {
        if self.is_draft() {
            return None;
        }
        let lock = File::options().write(true).read(true).open(self.directory.join(LOCK_FILE));
        let lock = lock.ok()?;
        lock.try_lock_shared().ok()?;
        if fs::read(self.directory.join(KEY_FILE)).ok()? != key {
            return None;
        }
        Some(Entry { directory: self.directory.clone(), _draft: None, lock })
    }

    pub fn remove(&self) -> Result<Removal> {
        match remove_unless_locked(&self.directory) {
            // Another command was first.
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(Removal::Done),
            outcome => {
                outcome.with_context(|| format!("cannot remove {}", self.directory.display()))
            }
        }
    }
}

fn remove_unless_locked(directory: &Path) -> io::Result<Removal> {
    let lock = open_lock(directory)?;
    match lock.try_lock() {
        Ok(()) => fs::remove_dir_all(directory).map(|()| Removal::Done),
        Err(TryLockError::WouldBlock) => Ok(Removal::InUse),
        Err(TryLockError::Error(error)) => Err(error),
    }
}

fn open_lock(directory: &Path) -> io::Result<File> {
    let file = directory.join(LOCK_FILE);
    File::options().read(true).write(true).create(true).truncate(false).open(file)
}

fn last_use(directory: &Path) -> SystemTime {
    let time = fs::metadata(directory.join(LOCK_FILE)).and_then(|lock| lock.modified());
    time.unwrap_or(SystemTime::UNIX_EPOCH)
}

fn name_of(directory: &Path) -> String {
    directory.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

fn size_of_files(directory: &Path) -> u64 {
    let Ok(listing) = fs::read_dir(directory) else { return 0 };
    listing.flatten().filter_map(|item| item.metadata().ok()).map(|file| file.len()).sum()
}
