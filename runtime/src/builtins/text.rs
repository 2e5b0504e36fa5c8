//! Characters and strings. As in the logic, a non-character counts as code 0, and a non-string as
//! `""`.

use std::ops::Range;

use super::lists;
use crate::base::{Result, budget, memory};
use crate::data::number::{self, long};
use crate::data::order;
use crate::heap::Obj;
use crate::sym;

#[inline]
pub fn code(character: &Obj) -> u8 {
    character.as_character().unwrap_or(0)
}

/// The string's bytes, for a built-in that reads them all. Counts that work against the budget.
#[inline]
pub fn bytes(string: &Obj) -> &[u8] {
    let bytes = string.as_string().unwrap_or_default();
    budget::work(bytes.len() / 8);
    bytes
}

/// How many bytes of a string are handled between two looks at the budgets.
const BYTES_AT_ONCE: usize = 1 << 16;

/// A string of this length. `add` is given each range of positions in turn, and adds its codes.
#[inline]
pub fn build(length: usize, mut add: impl FnMut(Range<usize>, &mut Vec<u8>)) -> Result<Obj> {
    memory::reserve(length)?;
    budget::work(length / 8);
    budget::check()?;
    let mut codes = Vec::with_capacity(length);
    while codes.len() < length {
        if !codes.is_empty() {
            budget::spend(1)?;
        }
        add(codes.len()..length.min(codes.len() + BYTES_AT_ONCE), &mut codes);
    }
    Ok(Obj::string(codes))
}

/// A string with each code changed.
#[inline]
pub fn map(string: &Obj, change: impl Fn(u8) -> u8) -> Result<Obj> {
    let bytes = string.as_string().unwrap_or_default();
    build(bytes.len(), |range, codes| codes.extend(bytes[range].iter().copied().map(&change)))
}

/// ACL2's `char`.
#[inline]
pub fn character_at(string: &Obj, index: &Obj) -> Option<Obj> {
    string.as_string()?.get(number::count(index)).map(|&code| Obj::character(code))
}

#[inline]
pub fn code_char(code: &Obj) -> Obj {
    Obj::character(code.as_fixnum().and_then(|code| code.try_into().ok()).unwrap_or(0))
}

#[inline]
pub fn is_standard(code: u8) -> bool {
    matches!(code, b' '..=b'~' | b'\n')
}

pub fn is_standard_string(string: &Obj) -> bool {
    string.as_string().map_or(!string.is_cons(), |_| bytes(string).iter().copied().all(is_standard))
}

fn characters(bytes: &[u8], rest: Obj) -> Result<Obj> {
    memory::reserve_conses(bytes.len())?;
    lists::onto(bytes.iter().copied().map(Obj::character), rest)
}

pub fn coerce(sequence: &Obj, target: &Obj) -> Result<Obj> {
    if target.as_symbol() == Some(sym!("LIST")) {
        characters(bytes(sequence), Obj::NIL)
    } else {
        let codes = || sequence.iter().map(code);
        match Obj::short_string(codes()) {
            Some(string) => Ok(string),
            None => lists::scratch(codes()).map(Obj::string),
        }
    }
}

/// ACL2's `string`.
pub fn designated(x: &Obj) -> Obj {
    match x.as_symbol() {
        Some(symbol) => symbol.name_string().clone(),
        None if x.as_string().is_some() => x.clone(),
        None => Obj::string([code(x)]),
    }
}

pub fn concatenate<'a>(strings: impl Iterator<Item = &'a Obj> + Clone) -> Result<Vec<u8>> {
    let lengths = strings.clone().filter_map(Obj::as_string).map(<[u8]>::len);
    let length = lengths.fold(0, usize::saturating_add);
    memory::reserve(length)?;
    let mut joined = Vec::with_capacity(length);
    for string in strings {
        for piece in string.as_string().unwrap_or_default().chunks(BYTES_AT_ONCE) {
            budget::work(piece.len() / 8);
            budget::check()?;
            joined.extend_from_slice(piece);
        }
    }
    Ok(joined)
}

/// Where `left` first differs from `right`, if it comes before.
#[inline]
pub fn precedes(left: &Obj, right: &Obj) -> Option<usize> {
    let Some((left, right)) = left.short_string_key().zip(right.short_string_key()) else {
        return precedes_at_length(left, right);
    };
    let (left_codes, left_length) = left;
    let (right_codes, _) = right;
    let same = (left_codes ^ right_codes).leading_zeros() / u8::BITS;
    (left < right).then_some(same.min(left_length) as usize)
}

fn precedes_at_length(left: &Obj, right: &Obj) -> Option<usize> {
    let left = left.as_string().unwrap_or_default();
    let right = right.as_string().unwrap_or_default();
    let same = order::common_prefix(left, right);
    (left.get(same) < right.get(same)).then_some(same)
}

pub fn equal_ignoring_case(left: &Obj, right: &Obj) -> bool {
    if lists::length(left) != lists::length(right) {
        return false;
    }
    // Each element of a list counts as code 0.
    match (left.as_string(), right.as_string()) {
        (Some(_), Some(_)) => bytes(left).eq_ignore_ascii_case(bytes(right)),
        _ => bytes(left).iter().chain(bytes(right)).all(|&code| code == 0),
    }
}

pub fn digit_to_char(n: &Obj) -> Obj {
    Obj::character(*b"0123456789ABCDEF".get(number::count(n)).unwrap_or(&b'0'))
}

pub fn digit_value(character: &Obj, radix: &Obj) -> Option<Obj> {
    let digit = Obj::small(char::from(code(character)).to_digit(36)? as i32);
    number::less(&digit, radix).then_some(digit)
}

pub fn print_base(base: &Obj) -> Option<u32> {
    base.as_fixnum().filter(|base| matches!(base, 2 | 8 | 10 | 16)).map(|base| base as u32)
}

/// The digits of a positive integer in a legal base; otherwise none.
fn digits(n: &Obj, base: &Obj) -> Result<Vec<u8>> {
    match print_base(base) {
        Some(base) if number::is_positive_integer(n) => long::digits(&number::int(n).big(), base),
        _ => Ok(Vec::new()),
    }
}

pub fn explode_natural(n: &Obj, base: &Obj, rest: &Obj) -> Result<Obj> {
    number::cost::digits(n)?;
    let digits = digits(n, base)?;
    characters(if digits.is_empty() && rest.is_nil() { b"0" } else { &digits }, rest.clone())
}

pub fn explode_atom(atom: &Obj, base: &Obj) -> Result<Obj> {
    if let Some(bytes) = atom.as_string() {
        return characters(bytes, Obj::NIL);
    }
    number::cost::digits(atom)?;
    characters(&spell(atom, base)?, Obj::NIL)
}

/// `explode-atom` from ACL2 8.6 on, whose logic has a spelling for what is no atom.
pub fn explode_anything(x: &Obj, base: &Obj) -> Result<Obj> {
    if x.is_cons() { characters(b"SOME BAD ATOM", Obj::NIL) } else { explode_atom(x, base) }
}

/// An atom as `princ$` prints it.
pub fn spell(atom: &Obj, base: &Obj) -> Result<Vec<u8>> {
    let part = |of: fn(&Obj) -> Obj| spell(&of(atom), base);
    Ok(if number::is_complex(atom) {
        let real = part(number::real_part)?;
        let imaginary = part(number::imaginary_part)?;
        [b"#C(", &real[..], b" ", &imaginary[..], b")"].concat()
    } else if number::is_natural(atom) {
        let digits = digits(atom, base)?;
        if digits.is_empty() { b"0".into() } else { digits }
    } else if number::is_integer(atom) {
        [b"-", &part(number::negate)?[..]].concat()
    } else if number::is_rational(atom) {
        [&part(number::numerator)?[..], b"/", &part(number::denominator)?[..]].concat()
    } else if atom.is_cons() {
        Vec::new()
    } else {
        bytes(&designated(atom)).into()
    })
}
