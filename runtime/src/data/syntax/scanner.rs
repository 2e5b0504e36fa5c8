//! The layer of the reader that deals in bytes: blanks, comments, strings and tokens.

use std::borrow::Cow;

use super::SyntaxError;
use super::token::Token;
use crate::base::{Error, Result};

pub(super) type Scanned<T> = Result<T, SyntaxError>;

/// Where the rest of a text comes from, when it arrives in pieces.
pub(crate) trait Supply {
    /// Adds at least a byte to `text`, or tells that there is no more.
    fn extend(&mut self, text: &mut Vec<u8>) -> Result<bool>;
}

pub(super) struct Scanner<'t> {
    text: Cow<'t, [u8]>,
    /// The source of more text, or `None` once the text has ended. Asking may block, so the scanner
    /// asks only when it needs another byte.
    supply: Option<&'t mut dyn Supply>,
    /// Why the supply ended the text early.
    failure: Option<Error>,
    pub at: usize,
    pub keeps_case: bool,
}

pub(crate) fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'\n' | b'\r' | 0x0C)
}

pub(super) fn ends_token(byte: u8) -> bool {
    is_blank(byte) || matches!(byte, b'"' | b'\'' | b'(' | b')' | b',' | b';' | b'`')
}

impl<'t> Scanner<'t> {
    pub fn new(text: &'t [u8]) -> Self {
        Self { text: text.into(), supply: None, failure: None, at: 0, keeps_case: false }
    }

    /// Starts at `at` in the part of a text that has arrived.
    pub fn supplied(text: Vec<u8>, at: usize, supply: &'t mut dyn Supply) -> Self {
        Self { text: text.into(), supply: Some(supply), failure: None, at, keeps_case: false }
    }

    /// All the text that has arrived, and the supply's error if it had one.
    pub fn finish(self) -> (Vec<u8>, Option<Error>) {
        (self.text.into_owned(), self.failure)
    }

    pub fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    /// The byte at `position`, which is at most one past those that have been looked at.
    #[inline]
    fn byte_at(&mut self, position: usize) -> Option<u8> {
        if position == self.text.len() {
            self.ask_for_more();
        }
        self.text.get(position).copied()
    }

    #[cold]
    fn ask_for_more(&mut self) {
        let Some(supply) = self.supply.take() else { return };
        match supply.extend(self.text.to_mut()) {
            Ok(true) => self.supply = Some(supply),
            Ok(false) => {}
            Err(error) => self.failure = Some(error),
        }
    }

    #[inline]
    pub fn peek(&mut self) -> Option<u8> {
        self.byte_at(self.at)
    }

    #[inline]
    pub fn next(&mut self) -> Option<u8> {
        self.peek().inspect(|_| self.at += 1)
    }

    /// Passes over `expected` if it comes next.
    pub fn eat(&mut self, expected: &[u8]) -> bool {
        for (offset, &byte) in expected.iter().enumerate() {
            if self.byte_at(self.at + offset) != Some(byte) {
                return false;
            }
        }
        self.at += expected.len();
        true
    }

    pub fn take_while(&mut self, accept: impl Fn(u8) -> bool) -> &[u8] {
        let start = self.at;
        while self.peek().is_some_and(&accept) {
            self.at += 1;
        }
        self.since(start)
    }

    pub fn since(&self, start: usize) -> &[u8] {
        &self.text[start..self.at]
    }

    /// An error about the text from `start` to here.
    pub fn fail<T>(&self, start: usize, message: impl Into<String>) -> Scanned<T> {
        Err(SyntaxError::new(start..self.at, message))
    }

    /// The next byte of something that began at `start` and is not complete yet.
    pub fn next_inside(&mut self, start: usize, what: &str) -> Scanned<u8> {
        self.next().ok_or_else(|| {
            SyntaxError::incomplete(start..start + 1, format!("this {what} never ends"))
        })
    }

    pub fn skip_blanks(&mut self) -> Scanned<()> {
        loop {
            self.take_while(is_blank);
            let start = self.at;
            match self.peek() {
                Some(b';') => {
                    self.take_while(|byte| byte != b'\n');
                }
                Some(b'#') if self.eat(b"#|") => self.skip_block_comment(start)?,
                _ => return Ok(()),
            }
        }
    }

    fn skip_block_comment(&mut self, start: usize) -> Scanned<()> {
        let mut depth = 1_usize;
        while depth > 0 {
            if self.eat(b"|#") {
                depth -= 1;
            } else if self.eat(b"#|") {
                depth += 1;
            } else {
                self.next_inside(start, "comment")?;
            }
        }
        Ok(())
    }

    /// The rest of a string or of a name in bars, in which `\` quotes the next byte.
    pub fn quoted(
        &mut self,
        start: usize,
        closer: u8,
        what: &str,
        bytes: &mut Vec<u8>,
    ) -> Scanned<()> {
        loop {
            match self.next_inside(start, what)? {
                byte if byte == closer => return Ok(()),
                b'\\' => bytes.push(self.next_inside(start, what)?),
                byte => bytes.push(byte),
            }
        }
    }

    pub fn token(&mut self) -> Scanned<Token> {
        let mut token = Token::default();
        while let Some(byte) = self.peek().filter(|&byte| !ends_token(byte)) {
            let start = self.at;
            self.at += 1;
            match byte {
                b'\\' => token.bytes.push(self.next_inside(start, "escape")?),
                b'|' => self.quoted(start, b'|', "name in bars", &mut token.bytes)?,
                // A third colon is enough to refuse the token.
                b':' if token.colons.len() < 3 => {
                    token.colons.push(token.bytes.len());
                    token.bytes.push(byte);
                }
                _ if self.keeps_case => token.bytes.push(byte),
                _ => token.bytes.push(byte.to_ascii_uppercase()),
            }
            token.has_escape |= byte == b'\\' || byte == b'|';
        }
        if self.has_failed() {
            return self.fail(self.at, "the rest of this token could not be read");
        }
        Ok(token)
    }
}
