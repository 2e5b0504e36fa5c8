//! `floor`, `mod` and their relatives. Division by 0 gives a quotient of 0.

use num_bigint::BigInt;
use num_integer::Integer;

use super::{
    add, as_rational, int, is_integer, is_natural, is_negative, is_positive_integer, less,
    multiply, negate, reciprocal, subtract,
};
use crate::Obj;
use crate::repr::Int;

/// Applies an integer division. Unless both are integers, to the terms of the exact quotient.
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

#[inline]
fn fixnums_with_positive_divisor(x: &Obj, y: &Obj) -> Option<(i64, i64)> {
    Some((x.as_fixnum()?, y.as_fixnum().filter(|&y| y > 0)?))
}

#[inline]
pub fn floor(x: &Obj, y: &Obj) -> Obj {
    match fixnums_with_positive_divisor(x, y) {
        Some((x, y)) => Obj::from_fixnum_word(x.div_euclid(y) << 1),
        None => general_floor(x, y),
    }
}

fn general_floor(x: &Obj, y: &Obj) -> Obj {
    divide(x, y, Integer::div_floor, Integer::div_floor)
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

#[inline]
pub fn modulo(x: &Obj, y: &Obj) -> Obj {
    match fixnums_with_positive_divisor(x, y) {
        Some((x, y)) if y & (y - 1) == 0 => Obj::from_fixnum_word((x & (y - 1)) << 1),
        Some((x, y)) => Obj::from_fixnum_word(x.rem_euclid(y) << 1),
        None => general_modulo(x, y),
    }
}

fn general_modulo(x: &Obj, y: &Obj) -> Obj {
    match (x.as_int(), y.as_int()) {
        (Some(Int::Small(x)), Some(Int::Small(y @ 1..))) => {
            (if y & (y - 1) == 0 { x & (y - 1) } else { x.rem_euclid(y) }).into()
        }
        (Some(_), Some(Int::Big(_))) if !is_negative(x) && less(x, y) => x.clone(),
        (Some(Int::Big(x)), Some(Int::Big(y))) if x.sign() == y.sign() => (x % y).into(),
        (Some(x), Some(y)) if y != Int::ZERO => x.big().mod_floor(&y.big()).into(),
        _ => subtract(x, &multiply(&floor(x, y), y)),
    }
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
