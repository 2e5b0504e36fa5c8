//! `expt` and `mod-expt`.

use super::{
    bits, division, general, int, is_natural, is_number, multiply, negate, reciprocal, reserve_bits,
};
use crate::repr::Int;
use crate::{Obj, Result};

#[inline]
pub fn expt(base: &Obj, exponent: &Obj) -> Result<Obj> {
    match (base.as_fixnum(), exponent.as_fixnum()) {
        (Some(2), Some(0..)) => bits::shift(&Obj::small(1), exponent),
        _ => general_expt(base, exponent),
    }
}

fn general_expt(base: &Obj, exponent: &Obj) -> Result<Obj> {
    if int(exponent) == Int::ZERO {
        return Ok(Obj::small(1));
    }
    if !is_number(base) || *base == Obj::ZERO {
        return Ok(Obj::ZERO);
    }
    if int(exponent).is_negative() {
        return expt(base, &negate(exponent)).map(|power| reciprocal(&power));
    }
    let size = general::size_in_bits(base);
    // The powers of 1, -1, i and -i go round in four steps, however large the exponent.
    if size <= 8 && by_squaring(base, 4) == Obj::small(1) {
        return Ok(by_squaring(base, super::count(&bits::and(exponent, &Obj::small(3)))));
    }
    let exponent = super::count(exponent);
    reserve_bits(size.saturating_mul(exponent as u64))?;
    Ok(by_squaring(base, exponent))
}

fn by_squaring(base: &Obj, exponent: usize) -> Obj {
    (0..usize::BITS - exponent.leading_zeros()).rev().fold(Obj::small(1), |power, bit| {
        let square = multiply(&power, &power);
        if exponent >> bit & 1 == 1 { multiply(&square, base) } else { square }
    })
}

pub fn mod_expt(base: &Obj, exponent: &Obj, modulus: &Obj) -> Result<Obj> {
    match (base.as_int(), modulus.as_int()) {
        (Some(base), Some(modulus)) if modulus != Int::ZERO && is_natural(exponent) => {
            Ok(base.big().modpow(&int(exponent).big(), &modulus.big()).into())
        }
        _ => Ok(division::modulo(&expt(base, exponent)?, modulus)),
    }
}
