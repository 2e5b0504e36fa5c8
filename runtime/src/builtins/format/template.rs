//! Cuts a format string into text and directives.

use super::page::skip_blanks;
use super::{BYTES_AT_ONCE, fault, find_place};
use crate::base::{Result, budget, memory};

/// These stay on the line of what comes before them.
const PUNCTUATION: &[u8] = b".,:;?!)]";

pub enum Piece<'t> {
    /// Text with no tilde.
    Text(&'t [u8]),
    /// The punctuation that an outer template has handed to this one.
    Mark(u8),
    /// A directive with no variable, such as `~%`.
    Layout(u8),
    /// A directive with a variable.
    Directive(Directive<'t>, u8),
}

pub enum Directive<'t> {
    /// `~x` and `~y`. In upper case, they have a second variable, which says how to shorten it.
    Object { after: AfterObject, evisceration: Option<u8> },
    /// `~#`, with its cases.
    Choice(Vec<&'t [u8]>),
    /// Any other, by its letter.
    Simple(u8),
}

/// What follows the object that a directive prints.
#[derive(Clone, Copy, PartialEq)]
pub enum AfterObject {
    /// `~x`: the line goes on, if the object fits in one.
    SameLine,
    /// `~y`.
    NewLine,
}

/// What is left of a format string.
#[derive(Clone, Copy)]
pub struct Template<'t> {
    text: &'t [u8],
    /// Punctuation that follows in an outer template, and that counts as this one's end.
    mark: Option<u8>,
}

impl<'t> Template<'t> {
    pub fn new(text: &'t [u8]) -> Self {
        Self { text, mark: None }
    }

    /// A template for text that stands at this point. It takes the punctuation that follows.
    pub fn inner<'i>(&mut self, text: &'i [u8]) -> Template<'i> {
        Template { text, mark: self.take_mark() }
    }

    pub fn text(&self) -> &'t [u8] {
        self.text
    }

    pub fn skip_blanks(&mut self) -> Result<()> {
        self.text = skip_blanks(self.text)?;
        Ok(())
    }

    /// Takes punctuation, if it is next.
    pub fn take_mark(&mut self) -> Option<u8> {
        if self.text.is_empty() { self.mark.take() } else { self.take_own_mark() }
    }

    /// Like [`take_mark`](Self::take_mark), but never takes an outer template's punctuation.
    pub fn take_own_mark(&mut self) -> Option<u8> {
        let (&mark, rest) =
            self.text.split_first().filter(|(byte, _)| PUNCTUATION.contains(byte))?;
        self.text = rest;
        Some(mark)
    }

    /// Takes the next piece. Some text is consumed even if the piece is ill-formed.
    pub fn take_piece(&mut self) -> Result<Option<Piece<'t>>> {
        let tilde = find_place(self.text.len(), |place| self.text[place] == b'~')?;
        match tilde.unwrap_or(self.text.len()) {
            _ if self.text.is_empty() => Ok(self.mark.take().map(Piece::Mark)),
            0 => self.take_directive().map(Some),
            length => Ok(self.text.split_off(..length).map(Piece::Text)),
        }
    }

    fn take_byte(&mut self) -> Result<u8> {
        let byte = self.text.split_off_first().copied();
        byte.ok_or_else(|| fault("the text ends inside a directive"))
    }

    fn take_directive(&mut self) -> Result<Piece<'t>> {
        let _tilde = self.take_byte()?;
        let letter = self.take_byte()?;
        if b"%|~ -\n".contains(&letter) {
            return Ok(Piece::Layout(letter));
        }
        if !b"xypqXYPQ#@*&vsSfFnNtc_".contains(&letter) {
            return Err(fault("there is an unknown directive"));
        }
        let variable = self.take_byte()?;
        let directive = match letter.to_ascii_lowercase() {
            lower @ (b'x' | b'p' | b'y' | b'q') => Directive::Object {
                after: match lower {
                    b'y' | b'q' => AfterObject::NewLine,
                    _ => AfterObject::SameLine,
                },
                evisceration: if lower == letter { None } else { Some(self.take_byte()?) },
            },
            b'#' => Directive::Choice(self.take_cases()?),
            _ => Directive::Simple(letter),
        };
        Ok(Piece::Directive(directive, variable))
    }

    /// Takes `~[a~/b~]`.
    fn take_cases(&mut self) -> Result<Vec<&'t [u8]>> {
        let text = self.text.strip_prefix(b"~[").ok_or_else(|| fault("a ~# has no ~["))?;
        let mut cases = Vec::new();
        let mut start = 0;
        let mut depth = 0;
        let mut at = 0;
        while let Some(pair) = text.get(at..at + 2) {
            match (pair, depth) {
                (b"~/" | b"~]", 0) => {
                    cases.push(&text[start..at]);
                    start = at + 2;
                    if pair == b"~]" {
                        self.text = &text[start..];
                        return Ok(cases);
                    }
                }
                (b"~[", _) => depth += 1,
                (b"~]", _) => depth -= 1,
                _ => {}
            }
            at += if pair[0] == b'~' { 2 } else { 1 };
            if at % BYTES_AT_ONCE < 2 && at >= BYTES_AT_ONCE {
                memory::reserve(2 * size_of_val(&cases[..]))?;
                budget::spend(BYTES_AT_ONCE as u64 / 16)?;
            }
        }
        Err(fault("a ~[ has no ~]"))
    }
}
