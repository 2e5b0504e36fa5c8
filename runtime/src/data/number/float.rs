//! Rounding rationals to doubles, and printing doubles, as ACL2 on SBCL does.
//!
//! ACL2's logic represents a float by the rational of the same value, and so does [`Obj`]. There is
//! no infinity, NaN or negative zero.

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::{Float, One, Signed, ToPrimitive, Zero};

use super::{as_rational, cost, long};
use crate::base::Result;
use crate::heap::doubles::{LEAST_EXPONENT, PRECISION, scale};
use crate::heap::{Int, Obj};

pub use crate::heap::doubles::exactly;

/// The double that ACL2 makes of `x`, which is infinite on overflow. `None` unless it is rational.
pub fn nearest(x: &Obj) -> Result<Option<f64>> {
    if let Some(float) = x.as_i128().map(|n| n as f64).or_else(|| exactly(x)) {
        return Ok(Some(float));
    }
    if let Some(Int::Big(n)) = x.as_int()
        && n.bits() > f64::MAX_EXP as u64
    {
        return Ok(Some(if n.is_negative() { -f64::INFINITY } else { f64::INFINITY }));
    }
    cost::reciprocal(x)?;
    as_rational(x).map(|ratio| rounded(&ratio)).transpose()
}

/// Rounds to 53 bits, with ties to even. Below the normal doubles, SBCL then drops the bits that
/// there is no room for, and so do we.
fn rounded(ratio: &BigRational) -> Result<f64> {
    let numerator = ratio.numer().magnitude();
    let denominator = ratio.denom().magnitude();
    // This leaves a quotient of 62 or 63 bits.
    let shift = 62 + denominator.bits() as i64 - numerator.bits() as i64;
    let widen = |n: &BigUint, bits: i64| BigInt::from(n << bits.max(0));
    let (quotient, remainder) =
        long::truncate(&widen(numerator, shift), &widen(denominator, -shift))?;
    let is_inexact = !remainder.is_zero();
    let quotient = quotient.to_u64().unwrap_or_default() | u64::from(is_inexact);
    let (significand, exponent, _) = (quotient as f64).integer_decode();
    let exponent = i64::from(exponent) - shift;
    let lost = (LEAST_EXPONENT - exponent).max(0);
    let magnitude = scale(significand >> lost.min(63), exponent + lost);
    Ok(if ratio.is_negative() { -magnitude } else { magnitude })
}

/// The bounds of the numbers that round to `x`, which is positive, if the last bit that is kept is
/// worth no less than two to the `least_exponent`.
fn neighbourhood(x: f64, least_exponent: i64) -> [BigRational; 2] {
    let (significand, exponent, _) = x.integer_decode();
    let last_bit = i64::from(exponent) + i64::from(significand.ilog2()) + 1 - PRECISION;
    let half = BigRational::from_integer(2.into()).pow(last_bit.max(least_exponent) as i32 - 1);
    let x = BigRational::from_float(x).unwrap_or_default();
    [&x - &half, x + half]
}

/// Common Lisp's `rationalize`: the simplest rational that rounds to `x`.
pub fn simplest(x: f64) -> Obj {
    if x.fract() == 0.0 {
        return x.into();
    }
    let [mut low, mut high] = neighbourhood(x.abs(), LEAST_EXPONENT);
    // The continued fractions of the two bounds start alike. The answer has those terms, and ends
    // where the two first differ.
    let mut terms = Vec::new();
    while low.ceil() >= high {
        let whole = low.ceil() - BigRational::one();
        (low, high) = ((high - &whole).recip(), (low - &whole).recip());
        terms.push(whole);
    }
    let magnitude = terms.into_iter().rfold(low.ceil(), |rest, term| term + rest.recip());
    Obj::ratio(if x < 0.0 { -magnitude } else { magnitude })
}

/// The fewest digits that tell `x`, which is positive, from its neighbours, as `d.ddde5`.
fn scientific(x: f64) -> String {
    if x.is_normal() {
        return format!("{x:e}");
    }
    // SBCL prints a subnormal number as if it had all 53 bits.
    let [mut low, high] = neighbourhood(x, i64::MIN);
    if x.to_bits().is_power_of_two() {
        // The neighbour below is then twice as near.
        low = (&high + low * BigInt::from(3)) / BigInt::from(4);
    }
    let is_near = |text: &String| {
        let value = crate::data::syntax::read_decimal(text.to_uppercase().as_bytes());
        value.is_some_and(|value| low < value && value < high)
    };
    // The nearest decimal may be too far below, while the next is near enough above.
    let candidates = |places: usize| {
        let nearest = format!("{x:.places$e}");
        let (digits, exponent) = nearest.split_once('e').unwrap_or_default();
        let next = (digits.replace('.', "").parse::<u64>().unwrap_or(0) + 1).to_string();
        let next = format!("{}.{}e{exponent}", &next[..1], &next[1..]);
        [nearest, next]
    };
    (0..16).flat_map(candidates).find(is_near).unwrap_or(format!("{x:.16e}"))
}

/// ACL2's `df-string`.
pub fn spell(x: f64) -> String {
    let with_point = |digits: &str| {
        if digits.contains('.') { digits.to_owned() } else { format!("{digits}.0") }
    };
    let sign = if x < 0.0 { "-" } else { "" };
    if x.is_zero() || (1e-3..1e7).contains(&x.abs()) {
        return format!("{sign}{}", with_point(&x.abs().to_string()));
    }
    let text = scientific(x.abs());
    let (digits, exponent) = text.split_once('e').unwrap_or((&text, "0"));
    let plus = if exponent.starts_with('-') { "" } else { "+" };
    format!("{sign}{}E{plus}{exponent}", with_point(digits))
}

#[test]
fn doubles_make_the_round_trip_and_ratios_round_as_division_does() {
    let mut bits = 1_u64;
    for _ in 0..20_000 {
        bits = bits.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        // The shift brings in small exponents, down to the subnormal numbers.
        for x in
            [bits, bits >> (bits % 64)].map(f64::from_bits).into_iter().filter(|x| x.is_finite())
        {
            let object = Obj::from(x);
            let ratio = BigRational::from_float(x).unwrap();
            assert!(object == Obj::ratio(ratio.clone()), "{x:e}");
            assert_eq!((exactly(&object), rounded(&ratio).unwrap()), (Some(x), x));
        }
        let numerator = bits >> 11;
        let denominator = (bits & 0xFFFF_FFFF) + 1;
        let ratio = BigRational::new(numerator.into(), denominator.into());
        assert_eq!(rounded(&ratio).unwrap(), numerator as f64 / denominator as f64);
    }
}
