//! Letters and their cases from ACL2 8.6 on, which are those of Latin-1 as SBCL has them.
//!
//! ACL2 leaves the case of characters above 127 to the Lisp that it runs on, and cannot compute
//! these functions on a value that is not a character.

use super::{lists, text, undefined};
use crate::base::{Error, ErrorKind, Result, Symbol};
use crate::heap::Obj;
use crate::sym;

/// The distance from a capital to its small letter.
const CASE_GAP: u8 = 32;

pub fn is_upper(code: u8) -> bool {
    matches!(code, b'A'..=b'Z' | 0xC0..=0xD6 | 0xD8..=0xDE)
}

/// `ß` and `ÿ` have no capital in Latin-1, so they have no case.
pub fn is_lower(code: u8) -> bool {
    is_upper(code.wrapping_sub(CASE_GAP))
}

pub fn is_letter(code: u8) -> bool {
    is_upper(code) || is_lower(code) || matches!(code, 0xAA | 0xB5 | 0xBA | 0xDF | 0xFF)
}

pub fn upcase(code: u8) -> u8 {
    if is_lower(code) { code - CASE_GAP } else { code }
}

pub fn downcase(code: u8) -> u8 {
    if is_upper(code) { code + CASE_GAP } else { code }
}

/// ACL2 8.6 treats `ÿ` as a small letter, as Unicode does.
pub const SMALL_Y_DIAERESIS: u8 = 0xFF;

/// Fails if `codes` has `ÿ`, whose capital has the code 376 and so is not an ACL2 character.
pub fn check_capitals(codes: &[u8]) -> Result<()> {
    let message = "the capital of the character with code 255 is not a character of ACL2";
    if codes.contains(&SMALL_Y_DIAERESIS) {
        return Err(Error::new(ErrorKind::NonExecutable, message));
    }
    Ok(())
}

/// The code of the character `x`. For any other value, ACL2's logic calls a function that cannot be
/// run, which `constrained` names for the error.
#[inline]
pub fn code(x: &Obj, constrained: impl FnOnce() -> Symbol) -> Result<u8> {
    x.as_character().ok_or_else(|| undefined::error(constrained(), &[x]))
}

#[inline]
pub fn folded(x: &Obj) -> Result<u8> {
    code(x, || sym!("CHAR-DOWNCASE-NON-STANDARD")).map(downcase)
}

pub fn equal_ignoring_case(left: &Obj, right: &Obj) -> Result<bool> {
    match (left.as_string(), right.as_string(), lists::length(left)) {
        (.., length) if length != lists::length(right) => Ok(false),
        (Some(_), Some(_), _) | (.., 0) => {
            let mut pairs = text::bytes(left).iter().zip(text::bytes(right));
            Ok(pairs.all(|(&left, &right)| downcase(left) == downcase(right)))
        }
        // A list has a length, but `char` finds only `nil` in it.
        _ => folded(&Obj::NIL).map(|_| false),
    }
}
