//! What an input channel reads from. It holds only a buffer's worth, or one object's text.

use std::io::{self, Read};
use std::path::PathBuf;

use super::grants::Access;
use crate::base::memory::{self, Charge};
use crate::base::{Error, Result, budget, panics};
use crate::data::syntax::{Host, Reader, SyntaxError};
use crate::data::{Packages, Version};
use crate::heap::Value;

/// How much is asked of the source at a time.
const CHUNK_BYTES: usize = 1 << 14;

pub(crate) struct Input {
    name: PathBuf,
    source: Box<dyn Read + Send>,
    buffer: Vec<u8>,
    /// How much of the buffer has been handed out.
    taken: usize,
    /// How many lines ended before the buffer.
    lines_before: usize,
    charge: Charge,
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
        let (source, charge) = (Box::new(source), Charge::default());
        Self { name, source, buffer: Vec::new(), taken: 0, lines_before: 0, charge }
    }

    #[inline]
    pub fn peek_byte(&mut self) -> Result<Option<u8>> {
        if self.taken == self.buffer.len() {
            self.fill()?;
        }
        Ok(self.buffer.get(self.taken).copied())
    }

    #[inline]
    pub fn read_byte(&mut self) -> Result<Option<u8>> {
        self.peek_byte().inspect(|byte| self.taken += usize::from(byte.is_some()))
    }

    /// The next object, or `None` at the end of the file.
    pub fn read_object(&mut self, mut host: Vocabulary, manner: Manner) -> Result<Option<Value>> {
        let mut has_ended = false;
        loop {
            let rest = &self.buffer[self.taken..];
            // The buffer may end in the middle of a token, which must not be taken for a whole one.
            let whole = rest.iter().rposition(|byte| byte.is_ascii_whitespace() || *byte == b')');
            let text = if has_ended { rest } else { &rest[..whole.map_or(0, |last| last + 1)] };
            let mut reader = Reader::new(text).within_budget();
            reader.set_package(host.current_package);
            if manner == Manner::KeepingCase {
                reader.keep_case();
            }
            let outcome = match manner {
                Manner::Skipping => reader.skip(&mut host).map(|found| found.then_some(Value::NIL)),
                _ => reader.read(&mut host).map(|place| Some(place?.cell.car().clone())),
            };
            let end = reader.position();
            match outcome {
                Ok(object) if has_ended || object.is_some() && end < text.len() => {
                    self.taken += end;
                    return Ok(object);
                }
                Err(error) if has_ended || !error.is_incomplete => return Err(self.fault(&error)),
                Ok(None) => {
                    self.taken += blank_lines(text, &mut host);
                    has_ended = !self.fill_for_another_try()?;
                }
                _ => has_ended = !self.fill_for_another_try()?,
            }
        }
    }

    fn fault(&self, error: &SyntaxError) -> Error {
        let line = self.lines_before + lines(&self.buffer[..self.taken + error.span.start]) + 1;
        Error::new(error.kind, format!("{}:{line}: {}", self.name.display(), error.message))
    }

    /// Each try reads an object from its start, so the text of a long one is doubled between tries.
    /// A short one gets only what has arrived, as someone may be typing it.
    fn fill_for_another_try(&mut self) -> Result<bool> {
        let pending = self.buffer.len() - self.taken;
        let has_more = self.fill()?;
        while has_more && (CHUNK_BYTES..2 * pending).contains(&self.buffer.len()) && self.fill()? {}
        Ok(has_more)
    }

    /// Drops what has been handed out and reads some more. Tells whether there was more.
    #[cold]
    fn fill(&mut self) -> Result<bool> {
        self.lines_before += lines(self.buffer.drain(..std::mem::take(&mut self.taken)).as_slice());
        let length = self.buffer.len();
        if self.buffer.capacity() < length + CHUNK_BYTES {
            memory::reserve(length + CHUNK_BYTES)?;
        }
        budget::spend(1)?;
        self.buffer.resize(length + CHUNK_BYTES, 0);
        self.charge.set(self.buffer.capacity());
        let count = panics::hold(|| {
            loop {
                match self.source.read(&mut self.buffer[length..]) {
                    Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                    read => return read.map_err(|error| Access::Read.failure(&self.name, &error)),
                }
            }
        });
        self.buffer.truncate(length + count.as_ref().unwrap_or(&0));
        Ok(count? > 0)
    }
}

/// The length of the whole lines of `text`, if they have no object and end outside any comment.
fn blank_lines(text: &[u8], host: &mut Vocabulary) -> usize {
    let length = text.iter().rposition(|&byte| byte == b'\n').map_or(0, |last| last + 1);
    if matches!(Reader::new(&text[..length]).skip(host), Ok(false)) { length } else { 0 }
}

fn lines(text: &[u8]) -> usize {
    text.iter().filter(|&&byte| byte == b'\n').count()
}
