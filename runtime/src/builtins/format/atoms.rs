//! How ACL2 spells an atom, and how wide it takes that to be.

use std::borrow::Cow;

use super::page::Column;
use super::{BYTES_AT_ONCE, fault, find_place, has_byte};
use crate::base::{Result, Symbol, budget, memory};
use crate::builtins::{letters, text};
use crate::data::version::printing::Style;
use crate::data::{Packages, Version, number, syntax};
use crate::heap::Obj;

/// The base of numbers.
#[derive(Clone, Copy)]
pub struct Base {
    radix: u32,
    /// Whether each number says which base it is in.
    is_marked: bool,
}

impl Base {
    /// With no radix, it is decimal.
    pub fn new(radix: Option<&Obj>, is_marked: bool) -> Result<Self> {
        let radix = radix.map_or(Some(10), text::print_base);
        Ok(Self { radix: radix.ok_or_else(|| fault("the base is not 2, 8, 10 or 16"))?, is_marked })
    }

    fn rational(self, rational: &Obj) -> Result<Vec<u8>> {
        let (before, after) = match self.radix {
            _ if !self.is_marked => ("", ""),
            2 => ("#b", ""),
            8 => ("#o", ""),
            16 => ("#x", ""),
            _ if number::is_integer(rational) => ("", "."),
            _ => ("#10r", ""),
        };
        let digits = text::spell(rational, &Obj::small(self.radix as i32))?;
        Ok([before.as_bytes(), &digits, after.as_bytes()].concat())
    }
}

#[derive(Default)]
pub struct Spelling {
    pub bytes: Vec<u8>,
    /// The width as ACL2 counts it, which leaves out backslashes and a complex number's
    /// punctuation.
    pub width: Column,
    /// How many of the bytes ACL2 would have flushed.
    pub flushed: usize,
}

impl Spelling {
    fn counted(mut self, bytes: &[u8]) -> Self {
        self.width += bytes.len() as Column;
        self.uncounted(bytes)
    }

    fn uncounted(mut self, bytes: &[u8]) -> Self {
        self.bytes.extend_from_slice(bytes);
        self
    }

    fn delimited(mut self, delimiter: u8, bytes: &[u8]) -> Result<Self> {
        let start = self.bytes.len();
        let mut last_line_end = None;
        self.bytes.push(delimiter);
        for piece in bytes.chunks(BYTES_AT_ONCE) {
            if piece.len() == BYTES_AT_ONCE {
                memory::reserve(self.bytes.len())?;
                budget::spend(1)?;
            }
            for &byte in piece {
                if byte == delimiter || byte == b'\\' {
                    self.bytes.push(b'\\');
                }
                self.bytes.push(byte);
                if byte == b'\n' {
                    last_line_end = Some(self.bytes.len());
                }
            }
        }
        self.bytes.push(delimiter);
        self.width += bytes.len() as Column + 2;
        // ACL2 prints a string that needs no backslash in one piece, and all else by characters.
        let is_one_piece = delimiter == b'"' && self.bytes.len() - start == bytes.len() + 2;
        if !is_one_piece {
            self.flushed = last_line_end.unwrap_or(self.flushed);
        }
        Ok(self)
    }
}

pub struct Notation {
    pub base: Base,
    pub is_downcase: bool,
    /// Whether the text is for a reader that keeps small letters, so that they need no bars.
    pub keeps_case: bool,
    /// Whether a name that would not be read back as it is gets bars.
    pub has_bars: bool,
    /// The current package among all the others, unless it is `"ACL2"`.
    pub package: Option<(Packages, Box<str>)>,
    pub style: &'static Style,
}

impl Notation {
    pub fn plain() -> Self {
        let base = Base { radix: 10, is_marked: false };
        let style = Version::default().dialect().printing;
        Self { base, is_downcase: false, keeps_case: false, has_bars: true, package: None, style }
    }

    /// The package that is written before a symbol other than a keyword, if it needs one.
    pub fn prefix(&self, symbol: Symbol) -> Option<&'static [u8]> {
        let is_at_home = match &self.package {
            Some((packages, current)) => packages.home(current, symbol.name()) == symbol.package(),
            None => symbol.is_in_acl2(),
        };
        (!symbol.is_keyword() && !is_at_home).then(|| symbol.package().as_bytes())
    }

    /// A name with no bars, in the case that is asked for.
    pub fn in_case<'n>(&self, name: &'n [u8]) -> Cow<'n, [u8]> {
        if self.is_downcase {
            name.iter().copied().map(letters::downcase).collect()
        } else {
            name.into()
        }
    }

    pub fn spell(&self, atom: &Obj) -> Result<Spelling> {
        let start = Spelling::default();
        let spelling = if let Some(symbol) = atom.as_symbol() {
            let start = match self.prefix(symbol) {
                Some(package) => self.name(start, package)?.counted(b"::"),
                None if symbol.is_keyword() => start.counted(b":"),
                None => start,
            };
            self.name(start, symbol.name())?
        } else if let Some(bytes) = atom.as_string() {
            start.delimited(b'"', bytes)?
        } else if number::is_number(atom) {
            number::cost::digits(atom)?;
            self.number(atom)?
        } else {
            start.counted(&syntax::print(&atom.clone().share()))
        };
        budget::work(spelling.bytes.len());
        Ok(spelling)
    }

    pub fn width(&self, atom: &Obj) -> Result<Column> {
        match atom.as_string() {
            Some(bytes) => Ok(bytes.len() as Column + 2),
            None => Ok(self.spell(atom)?.width),
        }
    }

    fn number(&self, number: &Obj) -> Result<Spelling> {
        let start = Spelling::default();
        if number::is_rational(number) {
            return Ok(start.counted(&self.base.rational(number)?));
        }
        let real = self.base.rational(&number::real_part(number))?;
        let imaginary = self.base.rational(&number::imaginary_part(number))?;
        Ok(start
            .uncounted(b"#C(")
            .counted(&real)
            .uncounted(b" ")
            .counted(&imaginary)
            .uncounted(b")"))
    }

    fn name(&self, start: Spelling, name: &[u8]) -> Result<Spelling> {
        if name.len() >= BYTES_AT_ONCE {
            memory::reserve(name.len())?;
        }
        if self.needs_bars(name)? {
            start.delimited(b'|', name)
        } else {
            Ok(start.counted(&self.in_case(name)))
        }
    }

    pub fn needs_bars(&self, name: &[u8]) -> Result<bool> {
        let is_barred = |byte: u8| {
            (is_always_barred(byte) || self.style.also_barred.contains(&byte))
                && !(self.keeps_case && byte.is_ascii_lowercase())
        };
        // With a point, a number is decimal in any base.
        let is_hexadecimal = self.base.radix == 16 && !name.contains(&b'.');
        Ok(self.has_bars
            && (!has_byte(name, |byte| byte != b'.')?
                || has_byte(name, is_barred)?
                || looks_like_number(name, if is_hexadecimal { 16 } else { 10 })?))
    }
}

fn is_always_barred(byte: u8) -> bool {
    let is_blank_or_control = matches!(byte, 0..=b' ' | 0x7F..=0xA0);
    let is_lower_case = matches!(byte, b'a'..=b'z' | 0xE0..=0xF6 | 0xF8..=0xFF);
    // A Lisp that normalises Unicode would read these as other characters.
    let is_unstable = matches!(byte, 0xA8 | 0xAA | 0xAF | 0xB2..=0xB5 | 0xB8..=0xBA | 0xBC..=0xBE);
    is_blank_or_control || is_lower_case || is_unstable || b"\"#'(),:;\\`|".contains(&byte)
}

/// Whether some Lisp might read the name as a number.
fn looks_like_number(name: &[u8], radix: u32) -> Result<bool> {
    let is_digit = |byte: u8| char::from(byte).is_digit(radix);
    let may_begin = |byte: u8| is_digit(byte) || b"+-.^_".contains(&byte);
    let is_foreign = |byte: u8| !may_begin(byte) && !byte.is_ascii_alphabetic() && byte != b'/';
    let starts_word = |place: usize| {
        name[place..place + 2].iter().all(u8::is_ascii_alphabetic) && !is_digit(name[place + 1])
    };
    Ok(name.first().copied().is_some_and(may_begin)
        && !matches!(name.last(), Some(b'+' | b'-'))
        && has_byte(name, is_digit)?
        && !has_byte(name, is_foreign)?
        && find_place(name.len() - 1, starts_word)?.is_none())
}
