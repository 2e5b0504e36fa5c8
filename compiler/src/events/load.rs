//! Reading texts and files, form by form.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use acl2_runtime::internals::{Host, Packages, Place, Reader, SyntaxError, Version};
use acl2_runtime::{ErrorKind, Symbol, Value};

use super::Book;
use crate::model::{Entry, World};
use crate::source::{At, Fault, Trail, certified_version, normalise, typing_errors};

const MAX_FILE_BYTES: u64 = 256 << 20;

impl Host for World {
    fn packages(&self) -> &Packages {
        self.packages()
    }

    fn version(&self) -> Option<Version> {
        self.version()
    }

    fn note_difference(&mut self, syntax: String) {
        self.note_difference(syntax);
    }

    fn constant(&mut self, name: Symbol) -> Option<Value> {
        matches!(self.entries.get(&name), Some(Entry::Constant(_))).then(|| {
            self.constant(name, &Trail::default()).unwrap_or_else(|fault| {
                self.faults.push(fault);
                Value::NIL
            })
        })
    }
}

impl World {
    /// Reads a file into the sources, and gives its number there.
    pub fn open(&mut self, path: &Path, trail: &Trail) -> Result<usize, Fault> {
        let name = path.strip_prefix(&self.base).unwrap_or(path).display().to_string();
        let refuse =
            |why: &dyn std::fmt::Display| trail.fault(format!("cannot read {name}: {why}"));
        let bytes = read_file(path).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => refuse(&"there is no such file"),
            io::ErrorKind::IsADirectory => refuse(&"it is a directory"),
            _ => refuse(&error),
        })?;
        let text = normalise(bytes).map_err(|why| refuse(&why))?;
        Ok(self.sources.add(name, Some(path.to_owned()), text))
    }

    /// The next form of a file, with its trail. A syntax error ends all loading.
    pub fn next_form(&mut self, file: usize, reader: &mut Reader) -> Option<(Value, Trail)> {
        if self.is_abandoned {
            return None;
        }
        let read = reader.read(self);
        self.sources.files[file].places.extend(reader.take_places());
        match read {
            Ok(place) => {
                place.map(|Place { cell, .. }| (cell.car().clone(), Trail::default().to(&cell)))
            }
            Err(error) => {
                let fault = self.syntax_fault(file, error);
                self.abandon(fault);
                None
            }
        }
    }

    pub fn syntax_fault(
        &self,
        file: usize,
        SyntaxError { kind, span, message, .. }: SyntaxError,
    ) -> Fault {
        let token = self.sources.files[file].text.get(span.clone()).unwrap_or_default();
        let written =
            String::from_utf8_lossy(token.split(|&byte| byte == b':').next().unwrap_or_default())
                .to_uppercase();
        let fault = Fault { at: At::Text { file, span }, message, notes: Vec::new() };
        if kind != ErrorKind::UnknownPackage {
            return fault;
        }
        self.explain_unknown_package(fault, &written)
    }

    pub fn explain_unknown_package(&self, fault: Fault, name: &str) -> Fault {
        match self
            .packages()
            .names()
            .find(|known| typing_errors(&name.to_uppercase(), known).is_some())
        {
            Some(known) => fault.help(format!("did you mean {known:?}?")),
            None => fault.help(
                "define it with `defpkg` before its first use, or in the book's `.acl2` file",
            ),
        }
    }

    pub fn abandon(&mut self, fault: Fault) {
        self.faults.push(fault);
        self.is_abandoned = true;
    }

    /// Processes all the events of a file.
    pub fn load_events(&mut self, file: usize, book: &mut Book) {
        let text = self.sources.files[file].text.clone();
        let mut reader = Reader::new(&text).with_places();
        while let Some((form, trail)) = self.next_form(file, &mut reader) {
            self.top_level_event(&form, &trail, book);
            if book.is_finished {
                break;
            }
            reader.set_package(&book.package);
        }
    }

    /// Loads the file that the user named: an export, or a book after its portcullis. Gives the
    /// package that it ends in.
    pub fn load_main_file(&mut self, path: &Path) -> Result<String, Fault> {
        let path = without_dots(&self.base.join(path));
        let file = self.open(&path, &Trail::default())?;
        self.main_file = Some(self.sources.files[file].name.clone());
        if crate::export::is_export(&self.sources.files[file].text) {
            self.load_export(file);
            return Ok("ACL2".into());
        }
        let certificate =
            read_file(&path.with_extension("cert")).ok().filter(|_| self.version().is_none());
        if let Some(version) = certificate.and_then(|bytes| certified_version(&bytes)) {
            self.set_version(version);
        }
        self.load_book(file, &path, true, &Trail::default()).map(|book| book.package)
    }
}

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
