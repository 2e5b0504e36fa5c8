//! The exact conversions between a double and the rational that it equals.
//!
//! An ACL2 float is stored as that rational in an [`Obj`], but as a bare `f64` in a stobj's array
//! and while an engine computes with it.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Float, One, Signed, ToPrimitive};

use super::{BoxedAtom, Obj};

/// The bits in the significand of a double.
pub const PRECISION: i64 = f64::MANTISSA_DIGITS as i64;
/// The least double above zero is two to this power.
pub const LEAST_EXPONENT: i64 = f64::MIN_EXP as i64 - PRECISION;

/// The double must be finite.
impl From<f64> for Obj {
    fn from(x: f64) -> Self {
        let (significand, exponent, sign) = x.integer_decode();
        if significand == 0 {
            return Self::ZERO;
        }
        let zeros = significand.trailing_zeros();
        let odd = i64::from(sign) * (significand >> zeros) as i64;
        match i32::from(exponent) + zeros as i32 {
            exponent @ 0..64 => (i128::from(odd) << exponent).into(),
            exponent @ 0.. => (BigInt::from(odd) << exponent).into(),
            exponent @ -63..0 => {
                Self::ratio(BigRational::new_raw(odd.into(), (1_u64 << -exponent).into()))
            }
            exponent => Self::ratio(BigRational::new_raw(odd.into(), BigInt::one() << -exponent)),
        }
    }
}

/// `significand * 2^exponent`, where that needs no rounding or else overflows.
pub fn scale(significand: u64, exponent: i64) -> f64 {
    let power = |exponent: i64| f64::from_bits(((exponent + 1023) as u64) << (PRECISION - 1));
    // Multiply in two steps, since `power` cannot make the subnormal powers of two.
    let exponent = exponent.clamp(-2000, 2000);
    significand as f64 * power(exponent / 2) * power(exponent - exponent / 2)
}

/// `n * 2^exponent`, if that is a double.
fn dyadic(n: &BigInt, exponent: i64) -> Option<f64> {
    // No double is so long, and looking for the lowest bit of a vast number would be slow.
    if n.bits() > f64::MAX_EXP as u64 {
        return None;
    }
    let zeros = n.trailing_zeros()?;
    let exponent = exponent + zeros as i64;
    if n.bits() - zeros > PRECISION as u64 || exponent < LEAST_EXPONENT {
        return None;
    }
    let odd = n.magnitude().to_u64().map(|word| word >> zeros);
    let magnitude = scale(odd.or_else(|| (n.magnitude() >> zeros).to_u64())?, exponent);
    magnitude.is_finite().then_some(if n.is_negative() { -magnitude } else { magnitude })
}

/// The double that `x` equals, if there is one.
#[inline]
pub fn exactly(x: &Obj) -> Option<f64> {
    if let Some(n) = x.as_fixnum() {
        let float = n as f64;
        return (float as i64 == n).then_some(float);
    }
    match x.as_boxed() {
        Some(BoxedAtom::Ratio(ratio)) => {
            if let Some(numerator) = ratio.numer().to_i64()
                && let Some(denominator) = ratio.denom().to_u64()
            {
                // In lowest terms the numerator is odd, so all its bits count.
                let fits = numerator.unsigned_abs() >> PRECISION == 0;
                let is_exact = fits && denominator.is_power_of_two();
                return is_exact.then(|| numerator as f64 / denominator as f64);
            }
            let twos = ratio.denom().bits() - 1;
            if twos > LEAST_EXPONENT.unsigned_abs() || ratio.denom().trailing_zeros() != Some(twos)
            {
                return None;
            }
            dyadic(ratio.numer(), -(twos as i64))
        }
        _ => dyadic(&x.as_int()?.big(), 0),
    }
}
