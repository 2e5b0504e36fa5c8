//! The checksum by which a certificate may name the contents of its book.
//!
//! It must be the very number that ACL2 computes. Each part of an object is multiplied by a factor
//! for its kind, modulo a prime, and the products are joined by exclusive or.

use std::collections::HashMap;

use acl2_runtime::internals::Form;
use acl2_runtime::{BigInt, BigRational, BigUint, Value, View};

const PRIME: u32 = (1 << 31) - 1;

const NATURAL_SEED: u32 = 28_371_987;
const DIGIT: u32 = 392_894_102;
const NEGATIVE: u32 = 283_748_912;
const NUMERATOR: u32 = 111_298_397;
const DENOMINATOR: u32 = 391_892_127;
const REAL: u32 = 981_827_319;
const IMAGINARY: u32 = 18_783_723;
const CHARACTER: u32 = 619_823_821;
const LENGTH: u32 = 718_273_893;
const WORD: u32 = 506_249_751;
const PACKAGE: u32 = 938_187_814;
const CAR: u32 = 627_718_124;
const CDR: u32 = 278_917_287;

/// ACL2's `check-sum-obj`. It visits a shared cons once, and does not recurse.
pub(crate) fn checksum(object: &Value) -> u32 {
    let mut conses = HashMap::new();
    let mut waiting = vec![object];
    let mut sum = 0;
    while let Some(&next) = waiting.last() {
        if let Some(known) = known_sum(next, &conses) {
            sum = known;
            waiting.pop();
            continue;
        }
        match (known_sum(next.car(), &conses), known_sum(next.cdr(), &conses)) {
            (None, _) => waiting.push(next.car()),
            (_, None) => waiting.push(next.cdr()),
            (Some(car), Some(cdr)) => {
                conses.insert(next.identity(), scaled(car, CAR) ^ scaled(cdr, CDR));
            }
        }
    }
    sum
}

/// The sum of an atom, or of one of the `conses` that are done.
fn known_sum(object: &Value, conses: &HashMap<u64, u32>) -> Option<u32> {
    Some(match object.view() {
        View::Cons(..) => *conses.get(&object.identity())?,
        View::Integer(integer) => of_integer(&integer),
        View::Ratio(ratio) => of_rational(ratio),
        View::Complex(real, imaginary) => {
            scaled(of_rational(real), REAL) ^ scaled(of_rational(imaginary), IMAGINARY)
        }
        View::Character(code) => scaled(code.into(), CHARACTER),
        View::String(text) => of_string(text),
        View::Symbol(symbol) => {
            scaled(of_string(symbol.package().as_bytes()), PACKAGE) ^ of_string(symbol.name())
        }
    })
}

fn scaled(number: u32, factor: u32) -> u32 {
    (u64::from(number) * u64::from(factor) % u64::from(PRIME)) as u32
}

/// A natural number is taken in digits of 31 bits.
fn of_natural(number: &BigUint) -> u32 {
    let mut sum = NATURAL_SEED;
    for start in (0..number.bits()).step_by(31) {
        let digit = (0..31).map(|bit| u32::from(number.bit(start + bit)) << bit).sum();
        sum ^= scaled(digit, DIGIT);
    }
    sum
}

fn of_integer(number: &BigInt) -> u32 {
    let sum = of_natural(number.magnitude());
    if *number < BigInt::ZERO { scaled(sum, NEGATIVE) } else { sum }
}

fn of_rational(number: &BigRational) -> u32 {
    let numerator = of_integer(number.numer());
    if number.is_integer() {
        return numerator;
    }
    scaled(numerator, NUMERATOR) ^ scaled(of_integer(number.denom()), DENOMINATOR)
}

/// A string is taken in words of four characters, which overlap by one, less the top bit of each.
fn of_string(text: &[u8]) -> u32 {
    let mut sum = scaled(text.len() as u32 + 1, LENGTH);
    for start in (0..text.len()).step_by(3) {
        let characters = &text[start..text.len().min(start + 4)];
        let mut word = [0; 4];
        word[..characters.len()].copy_from_slice(characters);
        sum ^= scaled(u32::from_be_bytes(word) & PRIME, WORD);
    }
    sum
}
