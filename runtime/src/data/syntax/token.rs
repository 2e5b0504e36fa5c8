//! What a token means: a number or a symbol.

use num_bigint::BigInt;
use num_traits::Zero;

use super::{Span, SyntaxError};
use crate::base::{Error, ErrorKind, Symbol};
use crate::data::number::long;
use crate::data::package::{COMMON_LISP, KEYWORD};
use crate::data::{Packages, number};
use crate::heap::{Obj, Value};

/// The most digits in a number. Every integer that the printer writes in decimal has fewer.
const MAX_DIGITS: usize = 6_000_000;
/// The most digits in the shorter of a ratio's numerator and denominator.
pub(super) const MAX_RATIO_DIGITS: usize = 120_000;

/// A run of constituent characters, with case folded and escapes removed.
#[derive(Default)]
pub(super) struct Token {
    pub bytes: Vec<u8>,
    /// Where the colons that were not escaped are.
    pub colons: Vec<usize>,
    pub has_escape: bool,
}

impl Token {
    pub fn is_dot(&self) -> bool {
        !self.has_escape && self.bytes == b"."
    }

    pub fn value(
        &self,
        span: Span,
        current: &str,
        packages: &Packages,
        is_budgeted: bool,
    ) -> Result<Value, SyntaxError> {
        let symbol = |package, name| {
            if !is_budgeted {
                return Ok(packages.intern(package, name).into());
            }
            match Symbol::new_within_budget(packages.home(package, name), name) {
                Ok(symbol) => Ok(symbol.into()),
                Err(error) => Err(SyntaxError::of(&error, span.clone())),
            }
        };
        let fail = |message: &str| Err(SyntaxError::new(span.clone(), message));
        let bytes = &self.bytes[..];
        if !self.has_escape && matches!(bytes.first(), Some(b'0'..=b'9' | b'+' | b'-' | b'.')) {
            let digits = bytes.strip_suffix(b".").filter(|digits| !digits.contains(&b'/'));
            if let Some(number) = rational(digits.unwrap_or(bytes), 10) {
                return number.map_err(|error| SyntaxError::of(&error, span.clone()));
            }
            if is_float(bytes) {
                return fail(
                    "ACL2 reads no bare floating-point numbers; \
                     write 3/2, #f1.5 or, from 8.6 on, #d1.5",
                );
            }
            if bytes.iter().all(|&byte| byte == b'.') {
                return fail("a dot belongs only before the last element of a list");
            }
        }
        let (prefix, name) = match self.colons[..] {
            [] => return symbol(current, bytes),
            [colon] => (&bytes[..colon], &bytes[colon + 1..]),
            [colon, second] if second == colon + 1 => (&bytes[..colon], &bytes[second + 1..]),
            _ => return fail("this symbol has too many colons"),
        };
        if name.is_empty() && !self.has_escape {
            return fail("a symbol's name is missing after the colon");
        }
        let package = package(
            if prefix.is_empty() { KEYWORD.as_bytes() } else { prefix },
            span.clone(),
            packages,
        )?;
        if self.colons.len() == 1 && package != KEYWORD && package != COMMON_LISP {
            return fail(
                "ACL2's packages export nothing, so a package's name needs two colons after it",
            );
        }
        symbol(package, name)
    }
}

pub(super) fn package<'p>(
    name: &[u8],
    span: Span,
    packages: &'p Packages,
) -> Result<&'p str, SyntaxError> {
    let name =
        if name == b"CL" && packages.find(name).is_none() { COMMON_LISP.as_bytes() } else { name };
    packages.expect(name).map_err(|error| SyntaxError::of(&error, span))
}

fn without_sign(text: &[u8]) -> &[u8] {
    text.strip_prefix(b"+").or_else(|| text.strip_prefix(b"-")).unwrap_or(text)
}

/// The error for text that is no number.
pub(super) fn malformed(message: &str) -> Error {
    Error::new(ErrorKind::Syntax, message)
}

fn are_digits(text: &[u8], radix: u32) -> bool {
    !text.is_empty() && text.iter().all(|&digit| char::from(digit).is_digit(radix))
}

/// `None` if the text does not have the shape of an integer, or is too long.
pub(super) fn integer(text: &[u8], radix: u32) -> Option<Result<BigInt, Error>> {
    let digits = without_sign(text);
    if is_too_long(digits, radix) || !are_digits(digits, radix) {
        return None;
    }
    Some(long::from_digits(digits, radix).map(|n| if text[0] == b'-' { -n } else { n }))
}

/// Whether converting the digits, or reducing the ratio, would take more than a few seconds.
fn is_too_long(text: &[u8], radix: u32) -> bool {
    let (numerator, denominator) = split(text, b"/");
    let is_converted = !radix.is_power_of_two() || denominator.is_some();
    is_converted && text.len() > MAX_DIGITS
        || denominator
            .is_some_and(|denominator| denominator.len().min(numerator.len()) > MAX_RATIO_DIGITS)
}

/// `None` if the text does not have the shape of an integer or a ratio.
pub(super) fn rational(text: &[u8], radix: u32) -> Option<Result<Value, Error>> {
    let (numerator, denominator) = split(text, b"/");
    if is_too_long(text, radix) {
        let is_number =
            without_sign(text).iter().all(|&byte| byte == b'/' || char::from(byte).is_digit(radix));
        let message = "this number is too long to read; hexadecimal integers have no limit";
        return is_number.then(|| Err(malformed(message)));
    }
    if denominator.is_some_and(|digits| !are_digits(digits, radix)) {
        return None;
    }
    let numerator = integer(numerator, radix)?;
    Some(numerator.and_then(|numerator| {
        let Some(digits) = denominator else { return Ok(numerator.into()) };
        let denominator = long::from_digits(digits, radix)?;
        if denominator.is_zero() {
            return Err(malformed("the denominator of this ratio is 0"));
        }
        Ok(Obj::ratio(number::reduce(numerator, denominator)?).share())
    }))
}

/// Splits at the first of the `markers`, which is dropped.
pub(super) fn split<'a>(text: &'a [u8], markers: &[u8]) -> (&'a [u8], Option<&'a [u8]>) {
    text.iter()
        .position(|byte| markers.contains(byte))
        .map_or((text, None), |at| (&text[..at], Some(&text[at + 1..])))
}

pub(super) fn is_float(text: &[u8]) -> bool {
    let are_digits = |text: &[u8]| text.iter().all(u8::is_ascii_digit);
    let (mantissa, exponent) = split(without_sign(text), b"ESFDL");
    let (whole, fraction) = split(mantissa, b".");
    let fraction = fraction.unwrap_or_default();
    are_digits(whole)
        && are_digits(fraction)
        && match exponent.map(without_sign) {
            Some(exponent) => {
                !exponent.is_empty() && are_digits(exponent) && whole.len() + fraction.len() > 0
            }
            None => !fraction.is_empty(),
        }
}

/// Whether Common Lisp reserves this name for numbers, so that a symbol needs bars.
pub(super) fn is_potential_number(name: &[u8]) -> bool {
    matches!(name.first(), Some(b'0'..=b'9' | b'+' | b'-' | b'.' | b'^' | b'_'))
        && !matches!(name.last(), Some(b'+' | b'-'))
        && name.iter().any(u8::is_ascii_digit)
        && name.iter().all(|byte| byte.is_ascii_alphanumeric() || b"+-./^_".contains(byte))
        && !name.windows(2).any(|pair| pair.iter().all(u8::is_ascii_alphabetic))
}
