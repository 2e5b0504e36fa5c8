//! `floor`, `mod` and their relatives. Division by 0 gives a quotient of 0.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer;

use super::short_ratio::ShortRatio;
use super::{
    add_owned, as_rational, bits, cost, difference, int, is_complex, is_integer, is_natural,
    is_negative, is_number, is_positive_integer, less, long, modular, multiply, multiply_fixnums,
    negate, product, reciprocal, sum,
};
use crate::base::{Result, budget};
use crate::heap::{Int, Obj, Ref};

/// Which way a quotient goes to become an integer.
#[derive(Clone, Copy)]
enum Rounding {
    Down,
    Up,
    TowardsZero,
    /// From halfway, it goes to the even one.
    Nearest,
}

impl Rounding {
    /// Whether a quotient that was rounded down should go up by one. `excess` compares twice the
    /// remainder's magnitude with the divisor's.
    fn goes_up<N: Integer>(self, below: &N, remainder: &N, excess: impl Fn() -> Ordering) -> bool {
        !remainder.is_zero()
            && match self {
                Self::Down => false,
                Self::Up => true,
                Self::TowardsZero => *below < N::zero(),
                Self::Nearest => excess().is_gt() || excess().is_eq() && below.is_odd(),
            }
    }

    #[inline]
    fn of_small(self, x: i128, y: i128) -> i128 {
        let (below, remainder) = x.div_mod_floor(&y);
        let excess = || (2 * remainder.unsigned_abs()).cmp(&y.unsigned_abs());
        below + i128::from(self.goes_up(&below, &remainder, excess))
    }

    fn of_long(self, x: &BigInt, y: &BigInt) -> Result<BigInt> {
        if let Self::Down = self
            && let Some(places) = bits::exact_log2(y)
        {
            return Ok(x >> places);
        }
        let (below, remainder) = long::floor(x, y)?;
        let excess = || (remainder.magnitude() << 1_u8).cmp(y.magnitude());
        let goes_up = self.goes_up(&below, &remainder, excess);
        Ok(below + u8::from(goes_up))
    }
}

/// Divides `x` by `y`. If they are not both integers, it divides the numerator of `x / y` by its
/// denominator.
#[inline]
fn divide(x: &Obj, y: &Obj, rounding: Rounding) -> Result<Obj> {
    if !is_number(x) || !is_number(y) {
        return Ok(Obj::ZERO);
    }
    cost::quotient(x, y)?;
    Ok(match (x.as_int(), y.as_int()) {
        (_, Some(Int::ZERO)) => Obj::ZERO,
        (Some(_), Some(Int::Small(-1))) => negate(x),
        (Some(Int::Small(x)), Some(Int::Small(y))) => rounding.of_small(x, y).into(),
        (Some(x), Some(y)) => rounding.of_long(&x.big(), &y.big())?.into(),
        _ => divide_fractions(x, y, rounding)?,
    })
}

/// The quotient need not be in lowest terms to be rounded. `y` must not be zero.
fn divide_fractions(x: &Obj, y: &Obj, rounding: Rounding) -> Result<Obj> {
    if let Some((x, y)) = ShortRatio::of(x).zip(ShortRatio::of(y)) {
        let ShortRatio { numerator, denominator } = x * y.reciprocal();
        return Ok(rounding.of_small(numerator, denominator).into());
    }
    if let Some((x, y)) = as_rational(x).zip(as_rational(y)) {
        let numerator = long::product(x.numer(), y.denom())?;
        let denominator = long::product(x.denom(), y.numer())?;
        return Ok(rounding.of_long(&numerator, &denominator)?.into());
    }
    Ok(match as_rational(&product(x, &reciprocal(y)?)?) {
        Some(exact) => rounding.of_long(exact.numer(), exact.denom())?.into(),
        None => Obj::ZERO,
    })
}

#[inline(always)]
fn fixnums_with_positive_divisor(x: &Obj, y: &Obj) -> Option<(i64, i64)> {
    Some((x.as_fixnum()?, y.as_fixnum().filter(|&y| y > 0)?))
}

#[inline(always)]
pub fn floor(x: &Obj, y: &Obj) -> Result<Obj> {
    floor_fixnums(x, y).map_or_else(|| x.aside(y, general_floor), Ok)
}

#[inline(always)]
pub fn floor_fixnums(x: &Obj, y: &Obj) -> Option<Obj> {
    let (x, y) = fixnums_with_positive_divisor(x, y)?;
    let quotient = if y & (y - 1) == 0 { x >> y.trailing_zeros() } else { x.div_euclid(y) };
    Some(Obj::from_fixnum_word(quotient << 1))
}

fn general_floor(x: &Obj, y: &Obj) -> Result<Obj> {
    match (x.as_int(), y.as_int().and_then(power_of_two)) {
        (Some(Int::Small(x)), Some(places)) => Ok((x >> places.min(127)).into()),
        (Some(Int::Big(_)), Some(places)) => bits::shift(x, &(-i128::from(places)).into()),
        _ => divide(x, y, Rounding::Down),
    }
}

/// `k`, if `n` is `2^k`.
fn power_of_two(n: Int) -> Option<u64> {
    match n {
        Int::Small(n) => (n > 0 && n & (n - 1) == 0).then(|| n.trailing_zeros().into()),
        Int::Big(n) => bits::exact_log2(n),
    }
}

/// Whether a long integer is divided by a power of two, which `floor` does by a shift.
fn is_shift(x: &Obj, y: &Obj) -> bool {
    matches!(x.as_int(), Some(Int::Big(_))) && y.as_int().and_then(power_of_two).is_some()
}

pub fn ceiling(x: &Obj, y: &Obj) -> Result<Obj> {
    if !is_shift(x, y) {
        return divide(x, y, Rounding::Up);
    }
    let is_exact = bits::trailing_zeros(&int(x).big()) + 1 >= int(y).magnitude_bits();
    add_owned(floor(x, y)?, Obj::small((!is_exact).into()))
}

pub fn truncate(x: &Obj, y: &Obj) -> Result<Obj> {
    if !is_shift(x, y) {
        divide(x, y, Rounding::TowardsZero)
    } else if is_negative(x) {
        ceiling(x, y)
    } else {
        floor(x, y)
    }
}

pub fn round(x: &Obj, y: &Obj) -> Result<Obj> {
    if is_complex(x) || is_complex(y) {
        return round_complex(x, y);
    }
    divide(x, y, Rounding::Nearest)
}

/// Outside its guard, `round` still compares the exact quotient with what `floor` gives for it.
fn round_complex(x: &Obj, y: &Obj) -> Result<Obj> {
    cost::exact_quotient(x, y)?;
    nearest_integer(&product(x, &reciprocal(y)?)?)
}

fn nearest_integer(exact: &Obj) -> Result<Obj> {
    if is_negative(exact) {
        return Ok(negate(&nearest_integer(&negate(exact))?));
    }
    let one = Obj::small(1);
    let below = divide(exact, &one, Rounding::Down)?;
    let twice_excess = product(&difference(exact, &below)?, &Obj::small(2))?;
    let goes_up = less(&one, &twice_excess) || (twice_excess == one && !is_even(&below));
    sum(&below, &Obj::small(goes_up.into()))
}

#[inline(always)]
pub fn modulo(x: &Obj, y: &Obj) -> Result<Obj> {
    modulo_fixnums(x, y).map_or_else(|| x.aside(y, general_modulo), Ok)
}

#[inline(always)]
pub fn modulo_fixnums(x: &Obj, y: &Obj) -> Option<Obj> {
    let (x, y) = fixnums_with_positive_divisor(x, y)?;
    let remainder = if y & (y - 1) == 0 { x & (y - 1) } else { x.rem_euclid(y) };
    Some(Obj::from_fixnum_word(remainder << 1))
}

fn general_modulo(x: &Obj, y: &Obj) -> Result<Obj> {
    Ok(match (x.as_int(), y.as_int()) {
        (Some(Int::Small(x)), Some(Int::Small(y @ 1..))) => {
            (if y & (y - 1) == 0 { x & (y - 1) } else { x.rem_euclid(y) }).into()
        }
        (Some(_), Some(Int::Big(_))) if !is_negative(x) && less(x, y) => x.clone(),
        (Some(_), Some(Int::Small(y @ 1..))) if y & (y - 1) == 0 => (bits::low(x) & (y - 1)).into(),
        (Some(n), Some(m)) if power_of_two(m).is_some() => {
            cost::result(m.magnitude_bits().saturating_mul(2))?;
            (&*n.big() & (&*m.big() - 1_u8)).into()
        }
        (Some(n), Some(m)) if m != Int::ZERO => {
            cost::quotient(x, y)?;
            long::floor(&n.big(), &m.big())?.1.into()
        }
        _ => less_multiple(x, &divide(x, y, Rounding::Down)?, y)?,
    })
}

/// `(mod (* x y) modulus)`.
#[inline(always)]
pub fn product_modulo(x: &Obj, y: &Obj, modulus: &Obj) -> Result<Obj> {
    match multiply_fixnums(x, y) {
        Some(product) => modulo(&product, modulus),
        None => general_product_modulo(x.lend(), y.lend(), modulus.lend()),
    }
}

fn general_product_modulo(x: Ref, y: Ref, modulus: Ref) -> Result<Obj> {
    if let (Some(x), Some(y), Some(modulus)) = (x.as_int(), y.as_int(), modulus.as_int())
        && let Some(result) = modular::product(x, y, modulus)
    {
        return Ok(result);
    }
    modulo(&multiply(&x, &y)?, &modulus)
}

pub fn remainder(x: &Obj, y: &Obj) -> Result<Obj> {
    less_multiple(x, &truncate(x, y)?, y)
}

/// `x - quotient * y`, which the division has paid for.
fn less_multiple(x: &Obj, quotient: &Obj, y: &Obj) -> Result<Obj> {
    if *quotient == Obj::ZERO {
        return Ok(if is_number(x) { x.clone() } else { Obj::ZERO });
    }
    budget::check()?;
    let multiple = product(quotient, y)?;
    budget::check()?;
    difference(x, &multiple)
}

pub fn nonnegative_quotient(x: &Obj, y: &Obj) -> Result<Obj> {
    if is_natural(x) && is_positive_integer(y) { floor(x, y) } else { Ok(Obj::ZERO) }
}

/// Whether half of `x` is an integer.
#[inline]
pub fn is_even(x: &Obj) -> bool {
    match int(x) {
        Int::Small(n) => n & 1 == 0 && (is_integer(x) || !is_number(x)),
        Int::Big(n) => n.is_even(),
    }
}
