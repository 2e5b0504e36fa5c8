//! The printer, which writes what the reader reads back in the package `"ACL2"`.

use std::fmt;

use super::scanner::ends_token;
use super::sharp::CHARACTER_NAMES;
use super::token::is_potential_number;
use crate::repr::Atom;
use crate::{BigInt, BigRational, Obj, Symbol, Value, number, sym};

/// A value cut short for a message. It takes little time to print, whatever its size.
pub struct Abbreviated<'a>(pub &'a Value);

const ABBREVIATED_BYTES: usize = 200;

#[derive(Clone, Copy, PartialEq)]
enum Style {
    /// Bytes that are not UTF-8 are in the syntax of exports.
    Utf8,
    /// All bytes are as they are.
    Bytes,
    /// Likewise, and `(quote x)` is `'x`, as ACL2 has it in messages.
    Code(Base),
}

/// The base for rationals, and whether to mark it.
pub(crate) type Base = (u32, bool);
pub(crate) const DECIMAL: Base = (10, false);

struct Printer {
    text: Vec<u8>,
    style: Style,
    limit: usize,
}

/// The bytes that ACL2 would print.
pub fn print(value: &Value) -> Vec<u8> {
    Printer::run(value.obj(), Style::Bytes, usize::MAX)
}

/// A value for a message, cut off after `limit` bytes.
pub fn print_as_code(value: &Value, limit: usize) -> Vec<u8> {
    print_in_base(value, limit, DECIMAL)
}

pub(crate) fn print_in_base(value: &Value, limit: usize, base: Base) -> Vec<u8> {
    Printer::run(value.obj(), Style::Code(base), limit)
}

impl Printer {
    fn run(root: &Obj, style: Style, limit: usize) -> Vec<u8> {
        let mut printer = Self { text: Vec::new(), style, limit };
        printer.value(root);
        if printer.text.len() > limit {
            printer.text.truncate(limit);
            printer.write("...");
        }
        printer.text
    }

    fn write(&mut self, text: impl AsRef<[u8]>) {
        self.text.extend_from_slice(text.as_ref());
    }

    fn value(&mut self, mut next: &Obj) {
        let mut tails = Vec::new();
        while self.text.len() <= self.limit {
            let is_quotation = next.car().as_symbol() == Some(sym!("QUOTE"))
                && next.cdr().is_cons()
                && next.cdr().cdr().is_nil();
            if is_quotation && matches!(self.style, Style::Code(_)) {
                self.write("'");
                next = next.cdr().car();
                continue;
            }
            if let Some((car, cdr)) = next.as_cons() {
                self.write("(");
                tails.push(cdr);
                next = car;
                continue;
            }
            self.atom(next);
            loop {
                let Some(tail) = tails.pop() else { return };
                if let Some((car, cdr)) = tail.as_cons() {
                    self.write(" ");
                    tails.push(cdr);
                    next = car;
                    break;
                }
                if !tail.is_nil() {
                    self.write(" . ");
                    self.atom(tail);
                }
                self.write(")");
            }
        }
    }

    fn in_base(&mut self, ratio: &BigRational, (base, is_marked): Base) {
        let digits = |n: &BigInt| n.to_str_radix(base).to_uppercase();
        let (before, after) = match base {
            _ if !is_marked => ("", ""),
            2 => ("#b", ""),
            8 => ("#o", ""),
            16 => ("#x", ""),
            _ if ratio.is_integer() => ("", "."),
            _ => ("#10r", ""),
        };
        let denominator =
            if ratio.is_integer() { String::new() } else { format!("/{}", digits(ratio.denom())) };
        self.write(format!("{before}{}{denominator}{after}", digits(ratio.numer())));
    }

    fn atom(&mut self, atom: &Obj) {
        if let Style::Code(base) = self.style
            && base != DECIMAL
            && let Some(ratio) = number::as_rational(atom)
        {
            return self.in_base(&ratio, base);
        }
        match atom.as_boxed() {
            Some(Atom::Big(n)) if n.bits() / 64 > self.limit as u64 => {
                self.write(format!("<an integer of {} bits>", n.bits()))
            }
            Some(Atom::Big(n)) => self.write(n.to_string()),
            Some(Atom::Ratio(ratio)) => self.write(ratio.to_string()),
            Some(Atom::Complex(parts)) => self.write(format!("#C({} {})", parts[0], parts[1])),
            Some(Atom::String(bytes)) => self.string(bytes),
            Some(Atom::Stobj(stobj)) => self.write(format!("<{}>", stobj.name)),
            None => match (atom.as_symbol(), atom.as_character()) {
                (Some(symbol), _) => self.symbol(symbol),
                (_, Some(code)) => self.character(code),
                _ => self.write(atom.as_i128().unwrap_or_default().to_string()),
            },
        }
    }

    fn can_write(&self, bytes: &[u8]) -> bool {
        self.style != Style::Utf8 || str::from_utf8(bytes).is_ok()
    }

    fn character(&mut self, code: u8) {
        match CHARACTER_NAMES.iter().find(|&&(_, named)| named == code) {
            Some((name, _)) => self.write(format!("#\\{name}")),
            None if self.can_write(&[code]) => self.write([b'#', b'\\', code]),
            None => self.write(format!("#%{code}")),
        }
    }

    fn string(&mut self, bytes: &[u8]) {
        if self.can_write(bytes) {
            return self.delimited(b'"', bytes);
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

    fn delimited(&mut self, delimiter: u8, bytes: &[u8]) {
        self.text.push(delimiter);
        for &byte in bytes {
            if byte == delimiter || byte == b'\\' {
                self.text.push(b'\\');
            }
            self.text.push(byte);
        }
        self.text.push(delimiter);
    }

    fn symbol(&mut self, symbol: Symbol) {
        if !self.can_write(symbol.name()) {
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
            self.delimited(b'|', name);
        }
    }
}

impl fmt::Display for Obj {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = Printer::run(self, Style::Utf8, usize::MAX);
        f.pad(&String::from_utf8_lossy(&text))
    }
}

impl fmt::Debug for Obj {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for Abbreviated<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = Printer::run(self.0.obj(), Style::Utf8, ABBREVIATED_BYTES);
        f.write_str(&String::from_utf8_lossy(&text))
    }
}
