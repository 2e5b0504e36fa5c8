//! The text so far, and the rules by which its lines are broken.

use super::atoms::Notation;
use super::controls::Controls;
use super::{BYTES_AT_ONCE, find_place, too_long};
use crate::base::{Result, budget};
use crate::data::syntax;
use crate::data::version::printing::Style;
use crate::heap::{Obj, Value};

/// A place in a line, or a width. What is left of a line can be negative.
pub type Column = i64;

/// Where lines may be broken.
#[derive(Clone, Copy, PartialEq)]
pub enum Breaks {
    /// At a space or a hyphen, and failing that inside a word, after a backslash.
    Anywhere,
    /// Never after a backslash, so that what is printed can be read again.
    Readable,
    /// Only where the text says so.
    Never,
}

#[derive(Clone, Copy)]
pub struct Margins {
    /// Past this, a line ends at the next chance.
    pub soft: Column,
    /// Past this column, a line ends at once.
    pub hard: Column,
    /// The longest piece of an object that stays on one line when the object takes several.
    pub piece: Column,
}

impl Margins {
    const FAR: Column = Column::MAX / 2;
    pub const NONE: Self = Self { soft: Self::FAR, hard: Self::FAR, piece: Self::FAR };
}

pub struct Page {
    pub bytes: Vec<u8>,
    /// How many of the bytes ACL2 would have flushed, as it does with each newline that it prints
    /// as a character.
    pub flushed: usize,
    /// The column as ACL2 counts it, which after some atoms is not the true one.
    pub column: Column,
    pub breaks: Breaks,
    pub margins: Margins,
    pub notation: Notation,
    pub style: &'static Style,
    /// The program's own headings, which take precedence over those of the style.
    pub headings: Value,
    /// Whether a part of an object has been left out for its depth or its length.
    pub has_elided: bool,
    limit: usize,
}

/// The text after the blanks that begin it.
pub fn skip_blanks(text: &[u8]) -> Result<&[u8]> {
    let start = find_place(text.len(), |place| !matches!(text[place], b' ' | b'\t' | b'\n'))?;
    Ok(&text[start.unwrap_or(text.len())..])
}

impl Page {
    pub fn new(Controls { margins, breaks, notation }: Controls, limit: usize) -> Self {
        Self {
            bytes: Vec::new(),
            flushed: 0,
            column: 0,
            breaks,
            margins,
            style: notation.style,
            notation,
            headings: Value::NIL,
            has_elided: false,
            limit,
        }
    }

    /// How many more bytes may be written.
    pub fn room(&self) -> usize {
        self.limit - self.bytes.len()
    }

    /// Writes bytes as they are.
    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        let taken = &bytes[..bytes.len().min(self.room())];
        for piece in taken.chunks(BYTES_AT_ONCE) {
            self.write_piece(piece)?;
        }
        if taken.len() < bytes.len() { Err(too_long()) } else { Ok(()) }
    }

    #[inline]
    fn write_piece(&mut self, piece: &[u8]) -> Result<()> {
        let start = self.bytes.len();
        self.bytes.extend_from_slice(piece);
        match piece.iter().rposition(|&byte| byte == b'\n') {
            Some(newline) => {
                self.flushed = start + newline + 1;
                self.column = (piece.len() - newline - 1) as Column;
            }
            None => self.column += piece.len() as Column,
        }
        if start / BYTES_AT_ONCE < self.bytes.len() / BYTES_AT_ONCE {
            budget::spend(BYTES_AT_ONCE as u64 / 16)?;
        }
        Ok(())
    }

    pub fn newline(&mut self) -> Result<()> {
        self.write(b"\n")
    }

    /// Ends the line, and indents the next.
    pub fn new_line_at(&mut self, column: Column) -> Result<()> {
        self.newline()?;
        self.spaces(column)?;
        self.column = column;
        Ok(())
    }

    pub fn is_past_soft_margin(&self) -> bool {
        self.column > self.margins.soft
    }

    /// Breaks a line that is past the hard margin, if that is allowed.
    pub fn break_if_overlong(&mut self) -> Result<()> {
        if self.column > self.margins.hard && self.breaks == Breaks::Anywhere {
            self.write(b"\\\n")?;
        }
        Ok(())
    }

    /// Spaces go on in the next line at the hard margin, even where a word would not.
    pub fn spaces(&mut self, mut count: Column) -> Result<()> {
        const SPACES: [u8; 128] = [b' '; 128];
        while count > 0 {
            self.break_if_overlong()?;
            if self.column > self.margins.hard {
                self.newline()?;
            }
            let run = count.min(self.margins.hard + 1 - self.column).min(SPACES.len() as Column);
            self.write(&SPACES[..run as usize])?;
            count -= run;
        }
        Ok(())
    }

    /// Fills lines with the text of a template.
    pub fn prose(&mut self, mut text: &[u8]) -> Result<()> {
        while let [byte, rest @ ..] = text {
            let line_end: &[u8] = match byte {
                b' ' if self.is_past_soft_margin() => b"\n",
                b'-' if self.column >= self.margins.soft => b"-\n",
                _ => {
                    self.break_if_overlong()?;
                    self.write(&[*byte])?;
                    text = rest;
                    continue;
                }
            };
            self.write(line_end)?;
            text = skip_blanks(rest)?;
        }
        Ok(())
    }

    /// Fills lines with a string or a name that `~s` prints.
    pub fn name(&mut self, mut text: &[u8]) -> Result<()> {
        let fills = self.breaks == Breaks::Anywhere || self.style.always_fills_names;
        while let [byte, rest @ ..] = text {
            self.break_if_overlong()?;
            let may_end = fills && self.is_past_soft_margin();
            let line_end: &[u8] = match byte {
                b' ' if may_end => b"\n",
                b'-' if may_end && !rest.is_empty() => b"-\n",
                b'_' if may_end && !rest.is_empty() => b"_-\n",
                _ => {
                    self.write(&[*byte])?;
                    text = rest;
                    continue;
                }
            };
            self.write(line_end)?;
            text = skip_blanks(rest)?;
        }
        Ok(())
    }

    /// Writes an atom so that it can be read.
    pub fn atom(&mut self, atom: &Obj) -> Result<()> {
        if self.breaks == Breaks::Never {
            // Unlike `spell`, this replaces a number that is too long for a message by a
            // description.
            return self.write(&syntax::print_as_code(&atom.clone().share(), self.room()));
        }
        let start = self.column;
        let spelling = self.notation.spell(atom)?;
        let flushed = self.flushed;
        self.write(&spelling.bytes)?;
        if spelling.flushed == 0 {
            self.flushed = flushed;
        }
        self.column = start + spelling.width;
        Ok(())
    }

    /// Goes to `indent` in a new line, unless this one has room for `width` more.
    pub fn make_room(&mut self, width: Column, indent: Column) -> Result<()> {
        if self.column + width > self.margins.hard { self.new_line_at(indent) } else { Ok(()) }
    }

    /// Writes an atom here if it fits, or else at `indent` in a new line.
    pub fn atom_where_it_fits(&mut self, atom: &Obj, indent: Column) -> Result<()> {
        if self.breaks != Breaks::Never {
            self.make_room(self.notation.width(atom)?, indent)?;
        }
        self.atom(atom)
    }
}
