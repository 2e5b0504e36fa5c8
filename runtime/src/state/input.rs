//! What an input channel reads from. It holds only a buffer's worth, or one object's text.

use std::io::{self, Read};
use std::mem;
use std::path::PathBuf;

use super::console::Console;
use super::files::make_room;
use super::grants::Access;
use crate::base::memory::{self, Charge};
use crate::base::{Error, Result, budget, panics};
use crate::data::syntax::{Host, Reader, Supply, SyntaxError, is_blank};
use crate::data::{Packages, Version};
use crate::heap::Value;

/// How much is asked of the source at a time.
const CHUNK_BYTES: usize = 1 << 14;

pub(crate) struct Input {
    source: Source,
    buffer: Vec<u8>,
    /// How much of the buffer has been handed out.
    taken: usize,
    /// How many lines ended before the buffer.
    lines_before: usize,
}

struct Source {
    name: PathBuf,
    bytes: Box<dyn Read + Send>,
    /// For the buffer that it fills.
    charge: Charge,
}

/// A source during one read, with the console whose prompt must show before the program waits.
struct Prompted<'a> {
    source: &'a mut Source,
    console: &'a mut Console,
}

/// How an object is to be read.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Manner {
    Usual,
    KeepingCase,
    /// It is passed over, and counts as `nil`.
    Skipping,
}

/// What the reader may know. It has no constants, so `#.` is an error and never runs anything.
#[derive(Clone, Copy)]
pub(crate) struct Vocabulary<'p> {
    pub packages: &'p Packages,
    pub current_package: &'p str,
    pub version: Option<Version>,
}

impl Host for Vocabulary<'_> {
    fn packages(&self) -> &Packages {
        self.packages
    }

    fn version(&self) -> Option<Version> {
        self.version
    }
}

impl Default for Input {
    fn default() -> Self {
        Self::new(PathBuf::new(), io::empty())
    }
}

impl Input {
    pub(super) fn new(name: PathBuf, source: impl Read + Send + 'static) -> Self {
        let source = Source { name, bytes: Box::new(source), charge: Charge::default() };
        Self { source, buffer: Vec::new(), taken: 0, lines_before: 0 }
    }

    #[inline]
    pub(super) fn peek_byte(&mut self, console: &mut Console) -> Result<Option<u8>> {
        self.peek_ahead(0, console)
    }

    #[inline]
    pub(super) fn read_byte(&mut self, console: &mut Console) -> Result<Option<u8>> {
        self.peek_byte(console).inspect(|byte| self.taken += usize::from(byte.is_some()))
    }

    /// The next object, or `None` at the end of the file. As in Lisp, the byte after the object is
    /// examined, and consumed if it is a blank.
    pub(super) fn read_object(
        &mut self,
        mut host: Vocabulary,
        manner: Manner,
        console: &mut Console,
    ) -> Result<Option<Value>> {
        if !self.pass_blank_lines(console)? {
            return Ok(None);
        }
        let mut supply = Prompted { source: &mut self.source, console };
        let mut reader = Reader::of_channel(mem::take(&mut self.buffer), self.taken, &mut supply);
        reader.set_package(host.current_package);
        if manner == Manner::KeepingCase {
            reader.keep_case();
        }
        let outcome = match manner {
            Manner::Skipping => reader.skip(&mut host).map(|found| found.then_some(Value::NIL)),
            _ => reader.read(&mut host).map(|place| Some(place?.cell.car().clone())),
        };
        if outcome.is_ok() {
            reader.take_blank();
        }
        let end = reader.position();
        let failure;
        (self.buffer, failure) = reader.finish();
        if let Some(error) = failure {
            return Err(error);
        }
        let object = outcome.map_err(|error| self.fault(&error))?;
        self.taken = end;
        // The reader only adds to the buffer.
        if self.taken >= CHUNK_BYTES.max(self.buffer.len() / 2) {
            self.drop_taken();
        }
        Ok(object)
    }

    /// Hands out the lines that have only blanks and comments, so that they need not be kept.
    /// Tells whether anything else follows.
    fn pass_blank_lines(&mut self, console: &mut Console) -> Result<bool> {
        let mut length = 0;
        let mut is_in_comment = false;
        while let Some(byte) = self.peek_ahead(length, console)? {
            length += 1;
            match byte {
                b'\n' => {
                    self.taken += mem::take(&mut length);
                    is_in_comment = false;
                }
                b';' => is_in_comment = true,
                _ if is_in_comment || is_blank(byte) => {}
                _ => return Ok(true),
            }
        }
        self.taken += length;
        Ok(false)
    }

    /// The byte after the next `offset`, which are all in the buffer.
    #[inline]
    fn peek_ahead(&mut self, offset: usize, console: &mut Console) -> Result<Option<u8>> {
        if self.taken + offset == self.buffer.len() {
            self.fill(console)?;
        }
        Ok(self.buffer.get(self.taken + offset).copied())
    }

    #[cold]
    fn fill(&mut self, console: &mut Console) -> Result<()> {
        if self.taken > 0 {
            self.drop_taken();
        }
        Prompted { source: &mut self.source, console }.extend(&mut self.buffer).map(drop)
    }

    /// Drops what has been handed out, and the room that a long object took.
    fn drop_taken(&mut self) {
        self.lines_before += lines(self.buffer.drain(..mem::take(&mut self.taken)).as_slice());
        self.buffer.shrink_to(4 * CHUNK_BYTES);
        self.source.charge.set(self.buffer.capacity());
    }

    fn fault(&self, error: &SyntaxError) -> Error {
        let line = self.lines_before + lines(&self.buffer[..error.span.start]) + 1;
        Error::new(error.kind, format!("{}:{line}: {}", self.source.name.display(), error.message))
    }
}

impl Supply for Prompted<'_> {
    fn extend(&mut self, text: &mut Vec<u8>) -> Result<bool> {
        self.console.flush()?;
        let Source { name, bytes, charge } = &mut *self.source;
        let length = text.len();
        make_room(text, charge, CHUNK_BYTES)?;
        // The reader copies a string or a name, which may be all of the text.
        memory::reserve(length)?;
        budget::spend(1)?;
        text.resize(length + CHUNK_BYTES, 0);
        let count = panics::hold(|| {
            loop {
                match bytes.read(&mut text[length..]) {
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                    read => return read.map_err(|error| Access::Read.failure(name, &error)),
                }
            }
        });
        text.truncate(length + count.as_ref().unwrap_or(&0));
        budget::work((text.len() - length) / 8);
        Ok(count? > 0)
    }
}

fn lines(text: &[u8]) -> usize {
    text.iter().filter(|&&byte| byte == b'\n').count()
}
