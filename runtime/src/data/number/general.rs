//! The general case of arithmetic: complex rationals.
//!
//! We use `num-rational` to store large ratios, but not to compute with them. It reduces with a
//! binary gcd, which is quadratic when one term is huge and the other is small, as in `(/ n 2)`.

use std::borrow::Cow;
use std::cmp::Ordering;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::{bits, long};
use crate::base::Result;
use crate::heap::{BoxedAtom, Obj};

pub(crate) fn as_rational(x: &Obj) -> Option<Cow<'_, BigRational>> {
    match x.as_boxed() {
        Some(BoxedAtom::Ratio(ratio)) => Some(Cow::Borrowed(ratio)),
        _ => Some(Cow::Owned(x.as_int()?.big().into_owned().into())),
    }
}

/// A ratio in lowest terms. The denominator must not be zero.
pub(crate) fn reduce(numerator: BigInt, denominator: BigInt) -> Result<BigRational> {
    // Floats and fixed-point numbers have such denominators, and need no gcd.
    if let Some(twos) = bits::exact_log2(&denominator) {
        let common = numerator.trailing_zeros().map_or(twos, |zeros| zeros.min(twos));
        return Ok(BigRational::new_raw(numerator >> common, denominator >> common));
    }
    let divisor = long::gcd(&numerator, &denominator)? * denominator.signum();
    if divisor.is_one() {
        return Ok(BigRational::new_raw(numerator, denominator));
    }
    let (numerator, _) = long::truncate(&numerator, &divisor)?;
    let (denominator, _) = long::truncate(&denominator, &divisor)?;
    Ok(BigRational::new_raw(numerator, denominator))
}

/// The bits in all the terms of a number.
pub(crate) fn size_in_bits(x: &Obj) -> u64 {
    let terms = |ratio: &BigRational| ratio.numer().bits() + ratio.denom().bits();
    match x.as_boxed() {
        Some(BoxedAtom::Ratio(ratio)) => terms(ratio),
        Some(BoxedAtom::Complex(parts)) => 2 * parts.iter().map(terms).sum::<u64>(),
        _ => super::int(x).magnitude_bits(),
    }
}

fn sum(x: &BigRational, y: &BigRational) -> Result<BigRational> {
    if y.is_zero() {
        return Ok(x.clone());
    }
    let numerator = long::product(x.numer(), y.denom())? + long::product(y.numer(), x.denom())?;
    reduce(numerator, long::product(x.denom(), y.denom())?)
}

fn product(x: &BigRational, y: &BigRational) -> Result<BigRational> {
    if x.is_zero() || y.is_zero() {
        return Ok(BigRational::zero());
    }
    reduce(long::product(x.numer(), y.numer())?, long::product(x.denom(), y.denom())?)
}

/// `num-rational` compares by recursion on the continued fraction, whose depth has no bound.
fn compare(x: &BigRational, y: &BigRational) -> Ordering {
    // Cross-multiply only numbers of similar magnitude. That costs no more than making them did.
    let magnitude = |x: &BigRational| x.numer().bits() as i64 - x.denom().bits() as i64;
    let gap = magnitude(x) - magnitude(y);
    match x.numer().sign().cmp(&y.numer().sign()) {
        Ordering::Equal if gap.abs() < 2 || x.is_zero() => {
            (x.numer() * y.denom()).cmp(&(y.numer() * x.denom()))
        }
        Ordering::Equal if x.is_negative() => 0.cmp(&gap),
        Ordering::Equal => gap.cmp(&0),
        order => order,
    }
}

pub(super) struct Complex<'a> {
    pub real: Cow<'a, BigRational>,
    pub imaginary: Cow<'a, BigRational>,
}

impl<'a> Complex<'a> {
    /// ACL2's `fix`.
    pub fn of(x: &'a Obj) -> Self {
        match x.as_boxed() {
            Some(BoxedAtom::Complex(parts)) => {
                let [real, imaginary] = &**parts;
                Self { real: Cow::Borrowed(real), imaginary: Cow::Borrowed(imaginary) }
            }
            _ => Self { real: as_rational(x).unwrap_or_default(), imaginary: Cow::default() },
        }
    }

    fn new(real: BigRational, imaginary: BigRational) -> Self {
        Self { real: Cow::Owned(real), imaginary: Cow::Owned(imaginary) }
    }

    fn are_real(&self, other: &Self) -> bool {
        self.imaginary.is_zero() && other.imaginary.is_zero()
    }

    pub fn add(&self, other: &Self) -> Result<Self> {
        Ok(Self::new(sum(&self.real, &other.real)?, sum(&self.imaginary, &other.imaginary)?))
    }

    pub fn negate(&self) -> Self {
        Self::new(-&*self.real, -&*self.imaginary)
    }

    pub fn subtract(&self, other: &Self) -> Result<Self> {
        self.add(&other.negate())
    }

    pub fn multiply(&self, other: &Self) -> Result<Self> {
        if self.are_real(other) {
            return Ok(Self::new(product(&self.real, &other.real)?, BigRational::zero()));
        }
        let a = &*self.real;
        let b = &*self.imaginary;
        let c = &*other.real;
        let d = &*other.imaginary;
        let real = sum(&product(a, c)?, &-product(b, d)?)?;
        let imaginary = sum(&product(a, d)?, &product(b, c)?)?;
        Ok(Self::new(real, imaginary))
    }

    /// The reciprocal. As in ACL2, the reciprocal of 0 is 0.
    pub fn reciprocal(&self) -> Result<Self> {
        let a = &*self.real;
        let b = &*self.imaginary;
        if b.is_zero() {
            return Ok(Self::new(if a.is_zero() { a.clone() } else { a.recip() }, b.clone()));
        }
        let scale = sum(&product(a, a)?, &product(b, b)?)?.recip();
        Ok(Self::new(product(a, &scale)?, -product(b, &scale)?))
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        compare(&self.real, &other.real).then_with(|| compare(&self.imaginary, &other.imaginary))
    }
}

impl From<Complex<'_>> for Obj {
    fn from(number: Complex<'_>) -> Self {
        Self::complex(number.real.into_owned(), number.imaginary.into_owned())
    }
}
