//! The directives that print a word, a number or blank space.

use super::page::Page;
use super::template::Template;
use super::{count, misfit};
use crate::base::{Result, Symbol};
use crate::data::number;
use crate::heap::Obj;

const NUMBER_NAMES: [[&str; 2]; 14] = [
    ["zero", "zeroth"],
    ["one", "first"],
    ["two", "second"],
    ["three", "third"],
    ["four", "fourth"],
    ["five", "fifth"],
    ["six", "sixth"],
    ["seven", "seventh"],
    ["eight", "eighth"],
    ["nine", "ninth"],
    ["ten", "tenth"],
    ["eleven", "eleventh"],
    ["twelve", "twelfth"],
    ["thirteen", "thirteenth"],
];

/// Obeys a directive that has no variable.
pub fn layout(page: &mut Page, letter: u8, rest: &mut Template) -> Result<()> {
    match letter {
        b'%' => page.newline(),
        b'|' if page.column > 0 => page.newline(),
        b' ' if page.is_past_soft_margin() || page.column > page.margins.hard => page.write(b"\n "),
        b' ' => page.write(b" "),
        b'~' => page.prose(b"~"),
        b'-' if page.is_past_soft_margin() => {
            rest.skip_blanks()?;
            page.write(b"-\n")
        }
        b'\n' => rest.skip_blanks(),
        _ => Ok(()),
    }
}

/// `~s`.
pub fn filled(page: &mut Page, value: &Obj) -> Result<()> {
    match value.as_symbol() {
        Some(symbol) if has_bars(page, symbol)? => page.atom_where_it_fits(value, 0),
        Some(symbol) => bare_symbol(page, symbol, Page::name, b"-\n"),
        None => string_or_number(page, value, Page::name),
    }
}

/// `~S`.
pub fn unbroken(page: &mut Page, value: &Obj) -> Result<()> {
    match value.as_symbol() {
        Some(symbol) if has_bars(page, symbol)? => page.atom(value),
        Some(symbol) => bare_symbol(page, symbol, Page::write, b""),
        None => string_or_number(page, value, Page::write),
    }
}

type Writer = fn(&mut Page, &[u8]) -> Result<()>;

fn has_bars(page: &Page, symbol: Symbol) -> Result<bool> {
    if let Some(package) = page.notation.prefix(symbol)
        && page.notation.needs_bars(package)?
    {
        return Ok(true);
    }
    page.notation.needs_bars(symbol.name())
}

/// `hyphen` follows a package that ends past the soft margin.
fn bare_symbol(page: &mut Page, symbol: Symbol, write: Writer, hyphen: &[u8]) -> Result<()> {
    if let Some(package) = page.notation.prefix(symbol) {
        write(page, package)?;
        page.prose(b"::")?;
        if page.is_past_soft_margin() {
            page.write(hyphen)?;
        }
    } else if symbol.is_keyword() {
        page.write(b":")?;
    }
    page.break_if_overlong()?;
    write(page, symbol.name())
}

fn string_or_number(page: &mut Page, value: &Obj, write: Writer) -> Result<()> {
    match value.as_string() {
        Some(text) => write(page, text),
        None if number::is_number(value) => page.atom(value),
        None => Err(misfit()),
    }
}

/// `~t`, which moves to a column. If the line has already reached that column, it starts a new
/// line.
pub fn tab(page: &mut Page, column: &Obj) -> Result<()> {
    let column = count(column).filter(|&column| column <= page.margins.hard).ok_or_else(misfit)?;
    if page.column < column { page.spaces(column - page.column) } else { page.new_line_at(column) }
}

/// `~_`.
pub fn gap(page: &mut Page, width: &Obj) -> Result<()> {
    let width = count(width).ok_or_else(misfit)?;
    let is_too_wide = page.column + width > page.margins.hard;
    page.spaces(width)?;
    if is_too_wide { page.newline() } else { Ok(()) }
}

/// `~c`, whose value is a pair of an integer and a width.
pub fn right_aligned(page: &mut Page, pair: &Obj) -> Result<()> {
    let integer = pair.car();
    let width = count(pair.cdr()).ok_or_else(misfit)?;
    if !number::is_integer(integer) {
        return Err(misfit());
    }
    let padding = (width - page.notation.width(integer)?).max(0);
    let start = page.column + padding;
    page.spaces(padding)?;
    // The count goes on as if the padding had not been broken.
    page.column = start;
    page.atom(integer)
}

/// The word for a small number.
pub fn number_name(number: &Obj, is_ordinal: bool, is_capitalised: bool) -> Option<Vec<u8>> {
    let [cardinal, ordinal] = *NUMBER_NAMES.get(count(number)? as usize)?;
    let mut name = Vec::from(if is_ordinal { ordinal } else { cardinal });
    if is_capitalised {
        name[0].make_ascii_uppercase();
    }
    Some(name)
}

/// The suffix of an ordinal. ACL2 chooses it by the last digit, even for 111.
pub fn ordinal_ending(integer: &Obj) -> &'static [u8] {
    match u8::try_from(number::int(integer).big().magnitude() % 10_u8) {
        _ if matches!(integer.as_fixnum(), Some(-13..=-11)) => b"th",
        Ok(1) => b"st",
        Ok(2) => b"nd",
        Ok(3) => b"rd",
        _ => b"th",
    }
}
