//! `floor`, `mod` and their relatives. Division by 0 gives a quotient of 0.

use num_bigint::BigInt;
use num_integer::Integer;

use super::{
    add, as_rational, bits, cost, int, is_integer, is_natural, is_negative, is_positive_integer,
    less, modular, multiply, multiply_fixnums, negate, reciprocal, subtract,
};
use crate::base::Result;
use crate::heap::{Int, Obj, Ref};

/// Applies an integer division to `x` and `y`. If they are not both integers, applies it to the
/// numerator and denominator of `x / y`.
#[inline]
fn divide(
    x: &Obj,
    y: &Obj,
    small: impl Fn(&i128, &i128) -> i128,
    big: impl Fn(&BigInt, &BigInt) -> BigInt,
) -> Obj {
    match (x.as_int(), y.as_int()) {
        (_, Some(Int::ZERO)) => Obj::ZERO,
        (Some(_), Some(Int::Small(-1))) => negate(x),
        (Some(Int::Small(x)), Some(Int::Small(y))) => small(&x, &y).into(),
        (Some(x), Some(y)) => big(&x.big(), &y.big()).into(),
        _ => as_rational(&multiply(x, &reciprocal(y)))
            .map_or(Obj::ZERO, |exact| big(exact.numer(), exact.denom()).into()),
    }
}

#[inline(always)]
fn fixnums_with_positive_divisor(x: &Obj, y: &Obj) -> Option<(i64, i64)> {
    Some((x.as_fixnum()?, y.as_fixnum().filter(|&y| y > 0)?))
}

#[inline(always)]
pub fn floor(x: &Obj, y: &Obj) -> Obj {
    match fixnums_with_positive_divisor(x, y) {
        Some((x, y)) if y & (y - 1) == 0 => Obj::from_fixnum_word(x >> y.trailing_zeros() << 1),
        Some((x, y)) => Obj::from_fixnum_word(x.div_euclid(y) << 1),
        None => x.aside(y, general_floor),
    }
}

fn general_floor(x: &Obj, y: &Obj) -> Obj {
    match (x.as_int(), y.as_int().and_then(power_of_two)) {
        (Some(Int::Small(x)), Some(places)) => (x >> places.min(127)).into(),
        (Some(Int::Big(x)), Some(places)) => (x >> places).into(),
        _ => divide(x, y, Integer::div_floor, Integer::div_floor),
    }
}

/// `k`, if `n` is `2^k`.
pub(super) fn power_of_two(n: Int) -> Option<u64> {
    let zeros = match n {
        Int::Small(n) => n.trailing_zeros().into(),
        Int::Big(n) => n.trailing_zeros()?,
    };
    (!n.is_negative() && zeros + 1 == n.magnitude_bits()).then_some(zeros)
}

pub fn ceiling(x: &Obj, y: &Obj) -> Obj {
    divide(x, y, Integer::div_ceil, Integer::div_ceil)
}

pub fn truncate(x: &Obj, y: &Obj) -> Obj {
    divide(x, y, |x, y| x / y, |x, y| x / y)
}

/// To the nearest integer, and from halfway to the even one.
pub fn round(x: &Obj, y: &Obj) -> Obj {
    let exact = multiply(x, &reciprocal(y));
    if is_negative(&exact) {
        return negate(&round(&negate(&exact), &Obj::small(1)));
    }
    let below = floor(&exact, &Obj::small(1));
    let twice_excess = multiply(&subtract(&exact, &below), &Obj::small(2));
    let goes_up =
        less(&Obj::small(1), &twice_excess) || twice_excess == Obj::small(1) && !is_even(&below);
    add(&below, &Obj::small(goes_up.into()))
}

#[inline(always)]
pub fn modulo(x: &Obj, y: &Obj) -> Obj {
    match fixnums_with_positive_divisor(x, y) {
        Some((x, y)) if y & (y - 1) == 0 => Obj::from_fixnum_word((x & (y - 1)) << 1),
        Some((x, y)) => Obj::from_fixnum_word(x.rem_euclid(y) << 1),
        None => x.aside(y, general_modulo),
    }
}

fn general_modulo(x: &Obj, y: &Obj) -> Obj {
    match (x.as_int(), y.as_int()) {
        (Some(Int::Small(x)), Some(Int::Small(y @ 1..))) => {
            (if y & (y - 1) == 0 { x & (y - 1) } else { x.rem_euclid(y) }).into()
        }
        (Some(_), Some(Int::Big(_))) if !is_negative(x) && less(x, y) => x.clone(),
        (Some(_), Some(Int::Small(y @ 1..))) if y & (y - 1) == 0 => (bits::low(x) & (y - 1)).into(),
        (Some(n), Some(m)) if power_of_two(m).is_some() => (&*n.big() & (&*m.big() - 1_u8)).into(),
        (Some(Int::Big(x)), Some(Int::Big(y))) if x.sign() == y.sign() => (x % y).into(),
        (Some(x), Some(y)) if y != Int::ZERO => x.big().mod_floor(&y.big()).into(),
        _ => subtract(x, &multiply(&floor(x, y), y)),
    }
}

/// `(mod (* x y) modulus)`.
#[inline(always)]
pub fn product_modulo(x: &Obj, y: &Obj, modulus: &Obj) -> Result<Obj> {
    match multiply_fixnums(x, y) {
        Some(product) => cost::quotient(&product, modulus).map(|()| modulo(&product, modulus)),
        None => general_product_modulo(x.lend(), y.lend(), modulus.lend()),
    }
}

fn general_product_modulo(x: Ref, y: Ref, modulus: Ref) -> Result<Obj> {
    if let (Some(x), Some(y), Some(modulus)) = (x.as_int(), y.as_int(), modulus.as_int())
        && let Some(result) = modular::product(x, y, modulus)
    {
        return Ok(result);
    }
    cost::product(&x, &y)?;
    let product = multiply(&x, &y);
    cost::quotient(&product, &modulus).map(|()| modulo(&product, &modulus))
}

pub fn remainder(x: &Obj, y: &Obj) -> Obj {
    subtract(x, &multiply(&truncate(x, y), y))
}

pub fn nonnegative_quotient(x: &Obj, y: &Obj) -> Obj {
    if is_natural(x) && is_positive_integer(y) { floor(x, y) } else { Obj::ZERO }
}

/// Whether half of `x` is an integer.
#[inline]
pub fn is_even(x: &Obj) -> bool {
    match int(x) {
        Int::Small(n) => n & 1 == 0 && (is_integer(x) || !super::is_number(x)),
        Int::Big(n) => n.is_even(),
    }
}
