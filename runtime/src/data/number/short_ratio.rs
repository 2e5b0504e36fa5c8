//! Arithmetic on ratios whose terms each fit in a machine word, with no call of the allocator.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Sub};

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::ToPrimitive;

use crate::heap::{BoxedAtom, Obj};

/// A ratio with a positive denominator, which need not be in lowest terms.
#[derive(Clone, Copy)]
pub(super) struct ShortRatio {
    pub numerator: i128,
    pub denominator: i128,
}

impl ShortRatio {
    /// A rational whose terms are below 2<sup>63</sup> in size, so that one operation on two of
    /// them cannot overflow.
    #[inline]
    pub fn of(x: &Obj) -> Option<Self> {
        let (numerator, denominator) = match x.as_boxed() {
            Some(BoxedAtom::Ratio(ratio)) => (ratio.numer().to_i64()?, ratio.denom().to_i64()?),
            _ => (x.as_fixnum()?, 1),
        };
        let ratio = Self { numerator: numerator.into(), denominator: denominator.into() };
        (numerator != i64::MIN).then_some(ratio)
    }

    /// The numerator must not be zero.
    pub fn reciprocal(self) -> Self {
        let Self { numerator, denominator } = self;
        Self { numerator: denominator * numerator.signum(), denominator: numerator.abs() }
    }

    pub fn compare(self, other: Self) -> Ordering {
        (self - other).numerator.cmp(&0)
    }

    fn in_lowest_terms(self) -> Self {
        let twos = (self.numerator | self.denominator).trailing_zeros();
        let numerator = self.numerator >> twos;
        let denominator = self.denominator >> twos;
        let odd_part = denominator >> denominator.trailing_zeros();
        if odd_part == 1 {
            return Self { numerator, denominator };
        }
        let divisor = match u64::try_from(odd_part) {
            Ok(word) => word.gcd(&(numerator.rem_euclid(odd_part) as u64)).into(),
            Err(_) => odd_part.gcd(&numerator),
        };
        Self { numerator: numerator / divisor, denominator: denominator / divisor }
    }
}

impl Add for ShortRatio {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            numerator: self.numerator * other.denominator + other.numerator * self.denominator,
            denominator: self.denominator * other.denominator,
        }
    }
}

impl Sub for ShortRatio {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.add(Self { numerator: -other.numerator, ..other })
    }
}

impl Mul for ShortRatio {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self {
            numerator: self.numerator * other.numerator,
            denominator: self.denominator * other.denominator,
        }
    }
}

impl From<ShortRatio> for Obj {
    fn from(ratio: ShortRatio) -> Self {
        let ShortRatio { numerator, denominator } = ratio.in_lowest_terms();
        if denominator == 1 {
            return numerator.into();
        }
        // `num-bigint` makes one word with no allocation, but only from a type of that size.
        let term = |n: i128| i64::try_from(n).map_or_else(|_| BigInt::from(n), BigInt::from);
        Self::ratio(BigRational::new_raw(term(numerator), term(denominator)))
    }
}

#[test]
fn ratios_of_every_size_agree_with_num_rational() {
    use super::{add, compare, division, multiply, reciprocal, subtract};
    let mut random = fastrand::Rng::with_seed(1);
    let mut positive = move || {
        let odd = [1, 1, 3, i64::MAX as u64, u64::MAX, random.u64(1..)][random.usize(..6)];
        BigInt::from(odd) << [0, 0, 1, 31, 62, 63, 64, 200][random.usize(..8)]
    };
    for round in 0..20_000 {
        let x = BigRational::new(positive() * [1, -1, 0][round % 3], positive());
        let y = BigRational::new(positive() * [1, -1][round % 2], positive());
        let [a, b] = [&x, &y].map(|ratio| Obj::ratio(ratio.clone()));
        let quotient = &x / &y;
        let results = [
            (add(&a, &b), &x + &y),
            (subtract(&a, &b), &x - &y),
            (multiply(&a, &b), &x * &y),
            (reciprocal(&b), y.recip()),
            (division::floor(&a, &b), quotient.floor()),
            (division::ceiling(&a, &b), quotient.ceil()),
            (division::truncate(&a, &b), quotient.trunc()),
        ];
        for (actual, expected) in results {
            assert!(actual.unwrap() == Obj::ratio(expected), "{x} {y}");
        }
        assert_eq!(compare(&a, &b), (&x - &y).numer().cmp(&BigInt::ZERO), "{x} {y}");
    }
}
