//! The files that a state has: those in memory, and the real ones that it grants.
//!
//! A function here gives `None` where ACL2 gives `nil`, as for a file that does not exist.

use std::fs::File;
use std::io::{self, BufWriter, Cursor, Read, Seek, SeekFrom, Write};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use hashbrown::HashMap;

use super::grants::{Access, Grants};
use super::input::Input;
use crate::base::memory::{self, Charge};
use crate::base::{Result, budget};

/// How much is read or written between two looks at the budget.
pub(super) const BYTES_AT_ONCE: usize = 1 << 20;

#[derive(Default)]
pub(crate) struct Files {
    pub(super) grants: Grants,
    /// Each file in memory, or `None` once it is deleted.
    in_memory: Vec<Option<Bytes>>,
    /// The place of each of those, by its name.
    places: HashMap<PathBuf, usize>,
    /// ACL2's *file clock*. Its logic takes a file to stay the same until this ticks.
    clock: u64,
    /// The files that have been read in pieces since the last tick.
    read_in_pieces: HashMap<PathBuf, Stamp>,
}

/// The bytes of a file in memory, or of a string that is being written.
#[derive(Default)]
pub(crate) struct FileBytes {
    pub bytes: Vec<u8>,
    charge: Charge,
}

/// A channel that reads a file in memory keeps the bytes that it opened.
#[derive(Clone, Default)]
struct Bytes(Arc<FileBytes>);

impl AsRef<[u8]> for Bytes {
    fn as_ref(&self) -> &[u8] {
        &self.0.bytes
    }
}

/// What tells one state of a file from another.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Stamp {
    pub length: u64,
    pub modified: SystemTime,
}

pub(super) trait Seekable: Read + Seek + Send {}

impl<T: Read + Seek + Send> Seekable for T {}

/// Where an output channel's bytes go.
pub(super) enum Output {
    Disk(PathBuf, BufWriter<File>),
    /// The file's place among those in memory.
    Memory(usize),
    Text(FileBytes),
}

/// The path that an ACL2 string names.
pub(crate) fn path_of(name: &[u8]) -> PathBuf {
    #[cfg(unix)]
    return <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(name).into();
    #[cfg(not(unix))]
    return String::from_utf8_lossy(name).into_owned().into();
}

/// A path as ACL2 spells it, with `/` between its parts on every platform.
pub(crate) fn name_of(path: &Path) -> Vec<u8> {
    let name = path.as_os_str().as_encoded_bytes();
    if !cfg!(windows) {
        return name.into();
    }
    // After the prefix that `canonicalize` adds, Windows would not take `/` for a separator.
    let name = match name.strip_prefix(br"\\?\UNC") {
        Some(share) => [b"/", share].concat(),
        None => name.strip_prefix(br"\\?\").unwrap_or(name).into(),
    };
    name.into_iter().map(|byte| if byte == b'\\' { b'/' } else { byte }).collect()
}

/// Makes room for `count` more bytes, within the budget.
pub(super) fn make_room(bytes: &mut Vec<u8>, charge: &mut Charge, count: usize) -> Result<()> {
    if bytes.capacity() - bytes.len() < count {
        let more = count.max(bytes.len() / 2);
        memory::reserve(more)?;
        bytes.try_reserve_exact(more).map_err(|_| memory::exhausted())?;
        charge.set(bytes.capacity());
    }
    Ok(())
}

impl FileBytes {
    pub fn append(&mut self, more: &[u8]) -> Result<()> {
        make_room(&mut self.bytes, &mut self.charge, more.len())?;
        self.bytes.extend_from_slice(more);
        Ok(())
    }
}

impl Bytes {
    /// Copies the bytes first if a channel is reading them.
    fn append(&mut self, more: &[u8]) -> Result<()> {
        if let Some(contents) = Arc::get_mut(&mut self.0) {
            return contents.append(more);
        }
        let mut copy = FileBytes::default();
        copy.append(self.as_ref())?;
        budget::work(copy.bytes.len() / 8);
        copy.append(more)?;
        self.0 = Arc::new(copy);
        Ok(())
    }
}

/// The one spelling of a name in memory.
fn without_dots(name: &Path) -> PathBuf {
    name.components().filter(|part| *part != Component::CurDir).collect()
}

impl Files {
    pub(super) fn place_in_memory(&self, name: &Path) -> Option<usize> {
        if self.places.is_empty() {
            return None;
        }
        self.places.get(&without_dots(name)).copied()
    }

    pub(super) fn keep_in_memory(&mut self, name: &Path, bytes: &[u8]) {
        let contents = FileBytes { bytes: bytes.into(), charge: Charge::default() };
        let file = Some(Bytes(Arc::new(contents)));
        match self.place_in_memory(name) {
            Some(place) => self.in_memory[place] = file,
            None => {
                self.places.insert(without_dots(name), self.in_memory.len());
                self.in_memory.push(file);
            }
        }
    }

    /// What follows `directory` in each name of a file in memory that starts with it.
    pub(super) fn names_in_memory_below(&self, directory: &Path) -> Vec<PathBuf> {
        let directory = without_dots(directory);
        let below = self.places.keys().filter_map(|name| name.strip_prefix(&directory).ok());
        below.filter(|rest| rest.is_relative()).map(PathBuf::from).collect()
    }

    pub(super) fn replace_in_memory(&mut self, place: usize, contents: FileBytes) {
        self.in_memory[place] = Some(Bytes(Arc::new(contents)));
    }

    pub(super) fn in_memory(&self, name: &Path) -> Option<&[u8]> {
        self.in_memory[self.place_in_memory(name)?].as_ref().map(Bytes::as_ref)
    }

    /// Moves the file clock on, and gives its new time.
    pub fn tick(&mut self) -> u64 {
        self.read_in_pieces.clear();
        self.clock += 1;
        self.clock
    }

    pub(super) fn open(&self, path: &Path) -> Result<Option<(Box<dyn Seekable>, Stamp)>> {
        if let Some(place) = self.place_in_memory(path) {
            return Ok(self.in_memory[place].clone().map(|bytes| {
                let stamp =
                    Stamp { length: bytes.as_ref().len() as u64, modified: SystemTime::UNIX_EPOCH };
                (Box::new(Cursor::new(bytes)) as _, stamp)
            }));
        }
        let Some(file) = self.grants.open(path)? else { return Ok(None) };
        let facts = file.metadata().map_err(|error| Access::Read.failure(path, &error))?;
        let modified = facts.modified().unwrap_or(SystemTime::UNIX_EPOCH);
        Ok(Some((Box::new(file), Stamp { length: facts.len(), modified })))
    }

    pub(super) fn input(&self, path: &Path) -> Result<Option<Input>> {
        Ok(self.open(path)?.map(|(source, _)| Input::new(path.into(), source)))
    }

    pub fn stamp(&self, path: &Path) -> Result<Option<Stamp>> {
        Ok(self.open(path)?.map(|(_, stamp)| stamp))
    }

    /// Up to `count` bytes from `start` on. No more of the file than that is ever in memory.
    pub fn read_piece(&mut self, path: &Path, start: u64, count: u64) -> Result<Option<Vec<u8>>> {
        let fail = |cause: &dyn std::fmt::Display| Access::Read.failure(path, cause);
        let Some((mut source, stamp)) = self.open(path)? else { return Ok(None) };
        // What is proved of a program holds only if all its pieces are of the same file.
        if *self.read_in_pieces.entry(path.into()).or_insert(stamp) != stamp {
            return Err(fail(&"it has changed since the last piece was read"));
        }
        let left = stamp.length.checked_sub(start);
        let count = count.min(left.ok_or_else(|| fail(&format!("it ends before byte {start}")))?);
        let count = usize::try_from(count).map_err(|_| memory::exhausted())?;
        memory::reserve(count)?;
        let mut piece = Vec::new();
        piece.try_reserve_exact(count).map_err(|_| memory::exhausted())?;
        source.seek(SeekFrom::Start(start)).map_err(|error| fail(&error))?;
        while piece.len() < count {
            let length = piece.len();
            let more = BYTES_AT_ONCE.min(count - length);
            budget::spend(more as u64 / 1024)?;
            piece.resize(length + more, 0);
            source.read_exact(&mut piece[length..]).map_err(|error| fail(&error))?;
        }
        Ok(Some(piece))
    }

    pub(super) fn output(&mut self, path: &Path) -> Result<Option<Output>> {
        let Some(place) = self.place_in_memory(path) else {
            let file = self.grants.create(path)?;
            return Ok(file.map(|file| Output::Disk(path.into(), BufWriter::new(file))));
        };
        self.in_memory[place] = Some(Bytes::default());
        Ok(Some(Output::Memory(place)))
    }

    pub(super) fn append_in_memory(&mut self, place: usize, more: &[u8]) -> Result<()> {
        self.in_memory[place].as_mut().map_or(Ok(()), |bytes| bytes.append(more))
    }

    /// Tells whether there was such a file.
    pub fn delete(&mut self, path: &Path) -> Result<bool> {
        self.tick();
        let Some(place) = self.place_in_memory(path) else {
            return Ok(self.grants.delete(path)?.is_some());
        };
        Ok(self.in_memory[place].take().is_some())
    }

    /// The path with its links resolved, and whether it names a directory.
    pub fn canonical(&self, path: &Path) -> Result<Option<(PathBuf, bool)>> {
        match self.place_in_memory(path).map(|place| &self.in_memory[place]) {
            Some(file) => Ok(file.as_ref().map(|_| (without_dots(path), false))),
            None => self.grants.canonical(path),
        }
    }
}

impl Output {
    /// Does something to the file on disk, if that is what this is.
    pub fn on_disk(&mut self, act: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
        let Self::Disk(path, file) = self else { return Ok(()) };
        act(file).map_err(|error| Access::Write.failure(path, &error))
    }
}
