//! `expt` and `mod-expt`.

use super::{
    bits, cost, division, general, int, is_natural, is_number, multiply, negate, reciprocal,
};
use crate::base::Result;
use crate::heap::{Int, Obj};

#[inline(always)]
pub fn expt(base: &Obj, exponent: &Obj) -> Result<Obj> {
    match (base.as_fixnum(), exponent.as_fixnum()) {
        (Some(2), Some(0..)) => bits::shift(&Obj::small(1), exponent),
        _ => base.aside(exponent, general_expt),
    }
}

fn general_expt(base: &Obj, exponent: &Obj) -> Result<Obj> {
    let small = || base.as_fixnum()?.checked_pow(exponent.as_fixnum()?.try_into().ok()?);
    if let Some(power) = small() {
        return Ok(power.into());
    }
    if int(exponent) == Int::ZERO {
        return Ok(Obj::small(1));
    }
    if !is_number(base) || *base == Obj::ZERO {
        return Ok(Obj::ZERO);
    }
    if int(exponent).is_negative() {
        let power = expt(base, &negate(exponent))?;
        return cost::reciprocal(&power).map(|()| reciprocal(&power));
    }
    let size = general::size_in_bits(base);
    // The powers of 1, -1, i and -i go round in four steps, however large the exponent.
    if size <= 8 && by_squaring(base, 4) == Obj::small(1) {
        return Ok(by_squaring(base, super::wide_count(&bits::and(exponent, &Obj::small(3)))));
    }
    let exponent = super::wide_count(exponent);
    cost::power(base, size.saturating_mul(exponent))?;
    Ok(by_squaring(base, exponent))
}

fn by_squaring(base: &Obj, exponent: u64) -> Obj {
    (0..u64::BITS - exponent.leading_zeros()).rev().fold(Obj::small(1), |power, bit| {
        let square = multiply(&power, &power);
        if exponent >> bit & 1 == 1 { multiply(&square, base) } else { square }
    })
}

pub fn mod_expt(base: &Obj, exponent: &Obj, modulus: &Obj) -> Result<Obj> {
    match (base.as_int(), modulus.as_int()) {
        (Some(n), Some(m)) if m != Int::ZERO && is_natural(exponent) => {
            cost::modular_power(base, exponent, modulus)?;
            Ok(n.big().modpow(&int(exponent).big(), &m.big()).into())
        }
        _ => {
            let power = expt(base, exponent)?;
            cost::quotient(&power, modulus).map(|()| division::modulo(&power, modulus))
        }
    }
}
