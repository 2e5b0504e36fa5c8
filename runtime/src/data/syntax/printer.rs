//! The printer, which writes what the reader reads back in the package `"ACL2"`.

use std::fmt;

use hashbrown::HashMap;

use super::scanner::ends_token;
use super::sharp::CHARACTER_NAMES;
use super::token::is_potential_number;
use super::{MAX_DECIMAL_BITS, labels};
use crate::base::Symbol;
use crate::data::number;
use crate::heap::{BoxedAtom, Obj, Value};
use crate::sym;
use num_rational::BigRational;

/// A value cut short for a message. It takes little time to print, whatever its size.
pub struct Abbreviated<'a>(pub &'a Value);

const ABBREVIATED_BYTES: usize = 200;
/// How many bytes are printed before the printer stops to find out whether the value needs labels.
const UNMEASURED_BYTES: usize = 1 << 18;

#[derive(Clone, Copy, PartialEq)]
enum Encoding {
    /// Bytes that are not UTF-8 are in the syntax of exports.
    Utf8,
    /// Like `Utf8`, but so are zero bytes.
    CString,
    /// All bytes are as they are.
    Bytes,
    /// Like `Bytes`, but `(quote x)` is printed as `'x`, as in ACL2's messages.
    Code,
}

struct Printer {
    text: Vec<u8>,
    encoding: Encoding,
    limit: usize,
    /// Whether a number was too long to print, and was replaced by a description.
    has_left_out: bool,
    /// The parts that get labels, each with its number once it has been printed.
    labels: HashMap<u64, Option<usize>>,
    label_count: usize,
}

/// The bytes that ACL2 would print.
pub fn print(value: &Value) -> Vec<u8> {
    Printer::run(value.obj(), Encoding::Bytes, usize::MAX)
}

/// A value for a message, cut off after `limit` bytes.
pub fn print_as_code(value: &Value, limit: usize) -> Vec<u8> {
    Printer::run(value.obj(), Encoding::Code, limit)
}

/// Text that reads as the value, and has no zero byte.
pub fn print_for_c(value: &Value) -> String {
    String::from_utf8_lossy(&Printer::run(value.obj(), Encoding::CString, usize::MAX)).into_owned()
}

/// The text of `Display`.
pub(super) fn one_line(value: &Obj, limit: usize) -> String {
    String::from_utf8_lossy(&Printer::run(value, Encoding::Utf8, limit)).into_owned()
}

/// Like [`one_line`], but `None` if the text has more than `limit` bytes.
pub(super) fn within(value: &Obj, limit: usize) -> Option<String> {
    let mut printer = Printer::new(Encoding::Utf8, limit);
    printer.value(value, limit);
    let fits = printer.text.len() <= limit && !printer.has_left_out;
    fits.then(|| String::from_utf8_lossy(&printer.text).into_owned())
}

/// Adds a string between its quotes, or a name between its bars.
fn write_delimited(text: &mut Vec<u8>, delimiter: u8, bytes: &[u8]) {
    text.push(delimiter);
    for &byte in bytes {
        if byte == delimiter || byte == b'\\' {
            text.push(b'\\');
        }
        text.push(byte);
    }
    text.push(delimiter);
}

impl Printer {
    fn new(encoding: Encoding, limit: usize) -> Self {
        Self {
            text: Vec::new(),
            encoding,
            limit,
            has_left_out: false,
            labels: HashMap::new(),
            label_count: 0,
        }
    }

    fn run(root: &Obj, encoding: Encoding, limit: usize) -> Vec<u8> {
        let mut printer = Self::new(encoding, limit);
        printer.value(root, limit.min(UNMEASURED_BYTES));
        if (UNMEASURED_BYTES + 1..=limit).contains(&printer.text.len()) {
            printer = Self { labels: labels::needed(root), ..Self::new(encoding, limit) };
            printer.value(root, limit);
        }
        if printer.text.len() > limit {
            printer.text.truncate(limit);
            printer.write("...");
        }
        printer.text
    }

    fn write(&mut self, text: impl AsRef<[u8]>) {
        self.text.extend_from_slice(text.as_ref());
    }

    /// Writes the part's label, if it has one. Returns true if the part was printed before, so that
    /// the label alone is enough.
    fn label(&mut self, part: &Obj) -> bool {
        let Some(label) = self.labels.get_mut(&part.bits()) else { return false };
        let is_known = label.is_some();
        self.label_count += usize::from(!is_known);
        let number = *label.get_or_insert(self.label_count);
        self.write(format!("#{number}{}", if is_known { '#' } else { '=' }));
        is_known
    }

    /// Writes a value, but may stop early once the text has more than `enough` bytes.
    fn value(&mut self, mut next: &Obj, enough: usize) {
        // A part of a list that is still to come, or `None` for a parenthesis.
        let mut tails = Vec::new();
        while self.text.len() <= enough {
            let is_done = self.label(next);
            let is_quotation = next.car().as_symbol() == Some(sym!("QUOTE"))
                && next.cdr().is_cons()
                && next.cdr().cdr().is_nil();
            if !is_done && is_quotation && self.encoding == Encoding::Code {
                self.write("'");
                next = next.cdr().car();
                continue;
            }
            if !is_done && let Some((car, cdr)) = next.as_cons() {
                self.write("(");
                tails.push(Some(cdr));
                next = car;
                continue;
            }
            if !is_done {
                self.atom(next);
            }
            next = loop {
                let Some(tail) = tails.pop() else { return };
                let Some(tail) = tail.filter(|tail| !tail.is_nil()) else {
                    self.write(")");
                    continue;
                };
                if let Some((car, cdr)) = tail.as_cons()
                    && !self.labels.contains_key(&tail.bits())
                {
                    self.write(" ");
                    tails.push(Some(cdr));
                    break car;
                }
                self.write(" . ");
                tails.push(None);
                break tail;
            };
        }
    }

    fn rational(&mut self, ratio: &BigRational) {
        let is_short = ratio.numer().bits().max(ratio.denom().bits()) <= MAX_DECIMAL_BITS;
        self.write(if is_short { ratio.to_string() } else { format!("#x{ratio:X}") });
    }

    fn atom(&mut self, atom: &Obj) {
        let bits = if atom.as_boxed().is_some() { number::size_in_bits(atom) } else { 0 };
        if bits / 64 > self.limit as u64 {
            self.has_left_out = true;
            return self.write(format!("<a number of {bits} bits>"));
        }
        match atom.as_boxed() {
            Some(BoxedAtom::Big(n)) if n.bits() > MAX_DECIMAL_BITS => {
                self.write(format!("#x{n:X}"))
            }
            Some(BoxedAtom::Big(n)) => self.write(n.to_string()),
            Some(BoxedAtom::Ratio(ratio)) => self.rational(ratio),
            Some(BoxedAtom::Complex(parts)) => {
                let [real, imaginary] = &**parts;
                self.write("#C(");
                self.rational(real);
                self.write(" ");
                self.rational(imaginary);
                self.write(")");
            }
            Some(BoxedAtom::String(bytes)) => self.string(bytes),
            Some(BoxedAtom::Stobj(stobj)) => self.write(format!("<{}>", stobj.name)),
            None => match (atom.as_symbol(), atom.as_character(), atom.as_string()) {
                (Some(symbol), ..) => self.symbol(symbol),
                (_, Some(code), _) => self.character(code),
                (.., Some(bytes)) => self.string(bytes),
                _ => self.write(atom.as_i128().unwrap_or_default().to_string()),
            },
        }
    }

    fn can_write(&self, bytes: &[u8]) -> bool {
        match self.encoding {
            Encoding::Utf8 => str::from_utf8(bytes).is_ok(),
            Encoding::CString => str::from_utf8(bytes).is_ok() && !bytes.contains(&0),
            Encoding::Bytes | Encoding::Code => true,
        }
    }

    fn character(&mut self, code: u8) {
        match CHARACTER_NAMES.iter().find(|&&(_, named)| named == code) {
            Some((name, _)) => self.write(format!("#\\{name}")),
            None if self.can_write(&[code]) => self.write([b'#', b'\\', code]),
            None => self.write(format!("#%{code}")),
        }
    }

    /// Cuts `bytes` just past the limit, since the rest would not be shown. The cut never falls
    /// inside a UTF-8 character, which would make valid text look invalid.
    fn shown<'b>(&self, bytes: &'b [u8]) -> &'b [u8] {
        let mut ends = (self.limit.saturating_add(1)..bytes.len()).enumerate();
        let end = ends.find(|&(extra, end)| extra == 3 || bytes[end] & 0xC0 != 0x80);
        end.map_or(bytes, |(_, end)| &bytes[..end])
    }

    fn string(&mut self, bytes: &[u8]) {
        let bytes = self.shown(bytes);
        if self.can_write(bytes) {
            return write_delimited(&mut self.text, b'"', bytes);
        }
        self.write("#\"");
        for &byte in bytes {
            match byte {
                b' '..=b'~' if byte != b'"' && byte != b'\\' => self.text.push(byte),
                _ => self.write(format!("\\{byte:02X}")),
            }
        }
        self.write("\"");
    }

    fn symbol(&mut self, symbol: Symbol) {
        if !self.can_write(self.shown(symbol.name())) {
            self.write("#$(");
            self.string(symbol.package().as_bytes());
            self.write(" ");
            self.string(symbol.name());
            return self.write(")");
        }
        if symbol.is_keyword() {
            self.write(":");
        } else if !symbol.is_in_acl2() {
            self.name(symbol.package().as_bytes());
            self.write("::");
        }
        self.name(symbol.name());
    }

    fn name(&mut self, name: &[u8]) {
        let name = self.shown(name);
        let is_plain = |&byte: &u8| {
            byte.is_ascii_graphic()
                && !byte.is_ascii_lowercase()
                && !ends_token(byte)
                && !b"#:\\|".contains(&byte)
        };
        if name.iter().all(is_plain)
            && name.iter().any(|&byte| byte != b'.')
            && !is_potential_number(name)
        {
            self.write(name);
        } else {
            write_delimited(&mut self.text, b'|', name);
        }
    }
}

impl fmt::Display for Obj {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&if f.alternate() { super::pretty::lines(self) } else { one_line(self, usize::MAX) })
    }
}

impl fmt::Debug for Obj {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for Abbreviated<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&one_line(self.0.obj(), ABBREVIATED_BYTES))
    }
}
