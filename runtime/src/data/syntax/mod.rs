//! ACL2's syntax: the one reader, and the printer.

mod backquote;
mod labels;
mod pretty;
mod printer;
mod reader;
mod scanner;
mod sharp;
mod token;

use std::ops::Range;

use crate::base::{Error, ErrorKind, Result, Symbol};
use crate::data::{Packages, Version};
use crate::heap::Value;

/// Integers with more bits are printed in hexadecimal, which takes linear time.
const MAX_DECIMAL_BITS: u64 = 1 << 24;

pub(crate) use labels::is_vast_within_budget;
pub use printer::{Abbreviated, print, print_as_code, print_for_c};
pub use reader::{Place, Reader};
pub(crate) use scanner::{Supply, is_blank};
pub(crate) use sharp::read_decimal;

/// Bytes of a text.
pub type Span = Range<usize>;

/// Why a text could not be read, and where.
#[derive(Debug)]
pub struct SyntaxError {
    /// [`ErrorKind::Syntax`], [`ErrorKind::UnknownPackage`], or that of a budget.
    pub kind: ErrorKind,
    /// The bytes at fault.
    pub span: Span,
    /// What is wrong with them.
    pub message: String,
    /// Whether more text could put it right.
    pub is_incomplete: bool,
}

impl SyntaxError {
    fn new(span: Span, message: impl Into<String>) -> Self {
        Self { kind: ErrorKind::Syntax, span, message: message.into(), is_incomplete: false }
    }

    fn of(error: &Error, span: Span) -> Self {
        Self { kind: error.kind(), ..Self::new(span, error.to_string()) }
    }

    fn incomplete(span: Span, message: impl Into<String>) -> Self {
        Self { is_incomplete: true, ..Self::new(span, message) }
    }
}

/// What the reader needs to know besides the text.
pub trait Host {
    /// The packages that exist.
    fn packages(&self) -> &Packages;

    /// The version of ACL2 that the text is for, if that is known.
    fn version(&self) -> Option<Version> {
        None
    }

    /// Called for syntax that another version of ACL2 would have read differently.
    fn note_difference(&mut self, _syntax: String) {}

    /// The value of `#.name`.
    fn constant(&mut self, _name: Symbol) -> Option<Value> {
        None
    }
}

impl Host for &Packages {
    fn packages(&self) -> &Packages {
        self
    }
}

/// The line and column of a byte, counted from 1. Columns count the characters of UTF-8.
pub fn line_and_column(text: &[u8], offset: usize) -> (usize, usize) {
    let before = &text[..offset.min(text.len())];
    let line = before.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
    (
        before.iter().filter(|&&byte| byte == b'\n').count() + 1,
        String::from_utf8_lossy(line).chars().count() + 1,
    )
}

/// Reads a text that holds exactly one value.
pub(crate) fn read_one(text: &str, mut packages: &Packages) -> Result<Value> {
    let mut reader = Reader::new(text.as_bytes()).with_extensions();
    let value = reader.read(&mut packages).and_then(|first| {
        let first = first.ok_or_else(|| SyntaxError::new(0..0, "there is no value to read"))?;
        match reader.read(&mut packages)? {
            Some(second) => {
                Err(SyntaxError::new(second.span, "expected one value, but here is a second"))
            }
            None => Ok(first.cell.car().clone()),
        }
    });
    value.map_err(|error| {
        let (line, column) = line_and_column(text.as_bytes(), error.span.start);
        Error::new(error.kind, format!("{} (line {line}, column {column})", error.message))
    })
}
