//! `expt` and `mod-expt`.

use super::{
    bits, cost, division, general, int, is_natural, is_number, long, negate, product, reciprocal,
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
        cost::pass(exponent)?;
        let power = expt(base, &negate(exponent))?;
        cost::reciprocal(&power)?;
        return reciprocal(&power);
    }
    let size = general::size_in_bits(base);
    // The powers of 1, -1, i and -i go round in four steps, however large the exponent.
    if size <= 8 && by_squaring(base, 4)? == Obj::small(1) {
        return by_squaring(base, bits::low(exponent) as u64 % 4);
    }
    let exponent = super::wide_count(exponent);
    cost::power(base, size.saturating_mul(exponent))?;
    by_squaring(base, exponent)
}

fn by_squaring(base: &Obj, exponent: u64) -> Result<Obj> {
    let mut power = Obj::small(1);
    for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
        power = product(&power, &power)?;
        if (exponent >> bit) & 1 == 1 {
            power = product(&power, base)?;
        }
    }
    Ok(power)
}

pub fn mod_expt(base: &Obj, exponent: &Obj, modulus: &Obj) -> Result<Obj> {
    match (base.as_int(), modulus.as_int()) {
        (Some(n), Some(m)) if m != Int::ZERO && is_natural(exponent) => {
            cost::modular_power(base, exponent, modulus)?;
            Ok(long::modular_power(&n.big(), &int(exponent).big(), &m.big())?.into())
        }
        _ => division::modulo(&expt(base, exponent)?, modulus),
    }
}
