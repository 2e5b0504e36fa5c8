//! Estimates what arithmetic on large numbers will cost, and refuses it if that is over a budget.
//!
//! The check comes first because a product that fits in memory may still take hours. Costs are in
//! steps of about 10 ns.

use std::time::Duration;

use super::general::size_in_bits;
use super::is_integer;
use crate::base::sizes::clamped;
use crate::base::{Result, budget, memory};
use crate::heap::{BoxedAtom, Obj};

#[inline]
fn words(x: &Obj) -> u64 {
    match x.as_boxed() {
        None => 2,
        Some(BoxedAtom::Big(n)) => n.iter_u64_digits().len() as u64,
        Some(_) => size_in_bits(x) / 64 + 1,
    }
}

fn multiplying(x: u64, y: u64) -> u64 {
    x.max(y).saturating_mul(x.min(y).isqrt()) / if x.min(y) < 32 { 16 } else { 1 }
}

/// The steps to reduce a fraction whose smaller term has this many words.
fn reducing(words: u64) -> u64 {
    words.saturating_mul(words).saturating_mul(8)
}

/// Numbers of up to this many words are not worth a look at the budgets before they are copied.
const FEW_WORDS: u64 = 1 << 12;
/// About how long it takes to write a word to new memory, in nanoseconds.
const NANOSECONDS_PER_WORD: u64 = 4;

/// Fails unless a result of this many words, with the room to compute it, is within the budget.
fn afford(words: u64, steps: u64) -> Result<()> {
    let bytes = clamped(words.saturating_mul(16));
    memory::check_budget(bytes)?;
    budget::spend_at_once(steps)?;
    memory::reserve(bytes)
}

/// Fails unless there are the memory, the steps and the time to write a number of this many words,
/// which cannot be interrupted. The steps are counted once it is done.
fn writing(words: u64) -> Result<()> {
    memory::reserve(clamped(words.saturating_mul(8)))?;
    let time = Duration::from_nanos(words.saturating_mul(NANOSECONDS_PER_WORD));
    let steps = words / budget::UNITS_PER_STEP as u64;
    if steps > budget::spend_within(0, time)? {
        budget::spend(steps)?;
    }
    Ok(())
}

/// Charges for a shift whose result has this many bits, with the room to compute it.
pub(super) fn shift_left(bits: u64) -> Result<()> {
    memory::reserve(clamped(bits / 4))?;
    result(bits)
}

/// Charges for writing a result of this many bits in one pass.
#[inline]
pub(super) fn result(bits: u64) -> Result<()> {
    if bits / 64 > FEW_WORDS { writing(bits / 64) } else { Ok(()) }
}

/// Charges for an operation that goes once over `x`, and whose result may be as long.
#[inline]
pub fn pass(x: &Obj) -> Result<()> {
    result(words(x).saturating_mul(64))
}

/// Charges for an operation on numbers that are not both integers. The charge also covers a later
/// comparison of the result, because `<` cannot fail and so cannot be refused.
fn fractions(x: &Obj, y: &Obj, denominator_words: u64) -> Result<()> {
    let size = words(x) + words(y);
    afford(2 * size, multiplying(size, size).saturating_add(reducing(denominator_words)))
}

fn denominator_words(x: &Obj) -> u64 {
    match x.as_boxed() {
        Some(BoxedAtom::Ratio(ratio)) => ratio.denom().bits() / 64,
        Some(BoxedAtom::Complex(parts)) => parts.iter().map(|part| part.denom().bits() / 32).sum(),
        _ => 0,
    }
}

#[inline(always)]
fn unless_small(x: &Obj, y: &Obj, cost: impl FnOnce(&Obj, &Obj) -> Result<()>) -> Result<()> {
    if x.fixnum_words(y).is_some() { Ok(()) } else { x.aside(y, cost) }
}

#[inline]
fn is_fraction(x: &Obj) -> bool {
    matches!(x.as_boxed(), Some(BoxedAtom::Ratio(_) | BoxedAtom::Complex(_)))
}

/// Whether arithmetic on `x` takes only about one step.
#[inline]
fn is_short(x: &Obj) -> bool {
    x.as_boxed().is_none_or(|atom| match atom {
        BoxedAtom::Ratio(ratio) => {
            [ratio.numer(), ratio.denom()].iter().all(|term| term.iter_u64_digits().len() == 1)
        }
        _ => false,
    })
}

/// Charges for a sum or a difference.
#[inline]
pub(super) fn sum(x: &Obj, y: &Obj) -> Result<()> {
    if (is_fraction(x) || is_fraction(y)) && !(is_short(x) && is_short(y)) {
        fractions(x, y, denominator_words(x) + denominator_words(y))
    } else {
        pass(x)?;
        pass(y)?;
        budget::check()
    }
}

#[inline]
pub(super) fn product(x: &Obj, y: &Obj) -> Result<()> {
    if is_fraction(x) || is_fraction(y) {
        return sum(x, y);
    }
    match (words(x), words(y)) {
        (..=16, ..=16) => budget::check(),
        (x, y) => afford(x + y, multiplying(x, y)),
    }
}

/// Charges for a quotient or a remainder.
#[inline(always)]
pub(super) fn quotient(x: &Obj, y: &Obj) -> Result<()> {
    unless_small(x, y, |x, y| match (words(x), words(y)) {
        (left, right) if !is_integer(x) || !is_integer(y) => {
            fractions(x, y, right + denominator_words(x)).and(afford(left, 0))
        }
        (..=32, _) => Ok(()),
        (x, y) => afford(x, multiplying(x.saturating_sub(y), y).saturating_mul(3).max(x / 16)),
    })
}

/// Charges for a division that computes an exact ratio even when it is given integers.
pub(super) fn exact_quotient(x: &Obj, y: &Obj) -> Result<()> {
    fractions(x, y, words(x).min(words(y)) + denominator_words(x) + denominator_words(y))
}

pub fn reciprocal(x: &Obj) -> Result<()> {
    if is_short(x) {
        return Ok(());
    }
    fractions(x, &Obj::ZERO, if super::is_complex(x) { 2 * words(x) } else { 0 })
}

/// Charges for a power whose result has `result_bits` bits.
pub(super) fn power(base: &Obj, result_bits: u64) -> Result<()> {
    let half = result_bits / 128;
    let reduction =
        if denominator_words(base) > 0 || matches!(base.as_boxed(), Some(BoxedAtom::Ratio(_))) {
            reducing(half)
        } else {
            0
        };
    afford(2 * half, multiplying(half, half).saturating_mul(2).saturating_add(reduction))
}

pub(super) fn modular_power(base: &Obj, exponent: &Obj, modulus: &Obj) -> Result<()> {
    quotient(base, modulus)?;
    afford(
        32 * words(modulus),
        words(modulus).saturating_pow(2).saturating_mul(16 * words(exponent)),
    )
}

/// Charges for converting a number to digits.
pub fn digits(x: &Obj) -> Result<()> {
    afford(32 * words(x), multiplying(words(x), words(x)).saturating_mul(4))
}

/// Counts a comparison that is about to be made.
pub(super) fn count_comparison(x: &Obj, y: &Obj) {
    let left = words(x);
    let right = words(y);
    let has_fraction = is_fraction(x) || is_fraction(y);
    budget::work(clamped(if has_fraction {
        multiplying(left, right) * 16
    } else {
        left.min(right)
    }));
}
