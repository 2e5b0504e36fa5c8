//! Arithmetic, with ACL2's rule that an argument of the wrong type counts as 0.
//!
//! Each operation tries fixnums inline, then 128 bits, then `num-bigint`.

pub(crate) mod bits;
pub(crate) mod cost;
pub(crate) mod division;
pub(crate) mod float;
mod general;
pub(crate) mod long;
mod modular;
pub(crate) mod power;
mod short_ratio;

use std::cmp::Ordering;

use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use num_traits::Signed;

use crate::base::Result;
use crate::base::sizes::clamped;
use crate::heap::{BoxedAtom, Int, Obj};

use general::Complex;
pub(crate) use general::{as_rational, reduce, size_in_bits};
use short_ratio::ShortRatio;

impl Int<'_> {
    pub(crate) const ZERO: Self = Self::Small(0);

    #[inline]
    pub(crate) fn is_negative(self) -> bool {
        match self {
            Self::Small(n) => n < 0,
            Self::Big(n) => n.sign() == Sign::Minus,
        }
    }

    /// The number of bits in the magnitude.
    pub(crate) fn magnitude_bits(self) -> u64 {
        match self {
            Self::Small(n) => (128 - n.unsigned_abs().leading_zeros()).into(),
            Self::Big(n) => n.bits(),
        }
    }
}

/// ACL2's `ifix`.
#[inline]
pub(crate) fn int(x: &Obj) -> Int<'_> {
    x.as_int().unwrap_or(Int::ZERO)
}

/// ACL2's `nfix`, but at most `u64::MAX`.
#[inline]
pub(crate) fn wide_count(x: &Obj) -> u64 {
    let large = || match int(x) {
        n if n.is_negative() => 0,
        Int::Small(n) => n.try_into().unwrap_or(u64::MAX),
        Int::Big(_) => u64::MAX,
    };
    x.as_fixnum().map_or_else(large, |n| n.max(0) as u64)
}

/// ACL2's `nfix`, as a number of things in memory: at most `usize::MAX`.
#[inline]
pub(crate) fn count(x: &Obj) -> usize {
    clamped(wide_count(x))
}

#[inline(always)]
pub fn is_integer(x: &Obj) -> bool {
    x.as_fixnum().is_some() || x.aside(x, |x, _| x.as_int().is_some())
}

#[inline(always)]
pub fn is_natural(x: &Obj) -> bool {
    match x.as_fixnum() {
        Some(n) => n >= 0,
        None => x.aside(x, |x, _| x.as_int().is_some_and(|n| !n.is_negative())),
    }
}

#[inline(always)]
pub fn is_positive_integer(x: &Obj) -> bool {
    if let Some(n) = x.as_fixnum() { n > 0 } else { is_natural(x) }
}

#[inline]
pub fn is_rational(x: &Obj) -> bool {
    is_integer(x) || matches!(x.as_boxed(), Some(BoxedAtom::Ratio(_)))
}

#[inline]
pub fn is_complex(x: &Obj) -> bool {
    matches!(x.as_boxed(), Some(BoxedAtom::Complex(_)))
}

#[inline]
pub fn is_number(x: &Obj) -> bool {
    is_rational(x) || is_complex(x)
}

#[inline(always)]
pub fn add_fixnums(x: &Obj, y: &Obj) -> Option<Obj> {
    let (x, y) = x.fixnum_words(y)?;
    x.checked_add(y - 1).map(Obj::from_fixnum_word)
}

#[inline(always)]
pub fn subtract_fixnums(x: &Obj, y: &Obj) -> Option<Obj> {
    let (x, y) = x.fixnum_words(y)?;
    x.checked_sub(y - 1).map(Obj::from_fixnum_word)
}

#[inline(always)]
pub fn multiply_fixnums(x: &Obj, y: &Obj) -> Option<Obj> {
    let (x, y) = x.fixnum_words(y)?;
    (x >> 1).checked_mul(y - 1).map(Obj::from_fixnum_word)
}

/// Defines an operation on borrowed operands, one that reuses the digits of an owned one, and one
/// for a caller that has charged for it already.
macro_rules! operation {
    (
        $name:ident, $owned:ident, $paid:ident:
        $cost:ident, $fixnums:ident, $checked:ident, $op:tt
    ) => {
        #[inline]
        pub fn $name(x: &Obj, y: &Obj) -> Result<Obj> {
            match $fixnums(x, y) {
                Some(result) => Ok(result),
                None => x.aside(y, |x, y| cost::$cost(x, y).and_then(|()| $paid(x, y))),
            }
        }

        #[inline(never)]
        pub(crate) fn $paid(x: &Obj, y: &Obj) -> Result<Obj> {
            Ok(match (x.as_int(), y.as_int()) {
                (Some(Int::Small(x)), Some(Int::Small(y))) => {
                    x.$checked(y).map_or_else(|| (BigInt::from(x) $op y).into(), Obj::from)
                }
                (Some(Int::Small(x)), Some(Int::Big(y))) => (x $op y).into(),
                (Some(Int::Big(x)), Some(Int::Small(y))) => (x $op y).into(),
                (Some(Int::Big(x)), Some(Int::Big(y))) => on_long_integers!(x $op y).into(),
                _ if !is_number(x) => $paid(&Obj::ZERO, y)?,
                _ if !is_number(y) => $paid(x, &Obj::ZERO)?,
                _ => match ShortRatio::of(x).zip(ShortRatio::of(y)) {
                    Some((x, y)) => (x $op y).into(),
                    None => Complex::of(x).$name(&Complex::of(y))?.into(),
                },
            })
        }

        #[inline(never)]
        pub fn $owned(x: Obj, y: Obj) -> Result<Obj> {
            cost::$cost(&x, &y)?;
            Ok(match (x.into_unique_big(), y) {
                (Ok(x), y) => match y.as_int() {
                    Some(Int::Small(y)) if i64::try_from(y).is_ok() => (x $op y as i64).into(),
                    Some(Int::Small(y)) => (x $op y).into(),
                    Some(Int::Big(y)) => on_long_integers!(x $op y).into(),
                    None => $paid(&x.into(), &y)?,
                },
                (Err(x), y) => match (x.as_int(), y.into_unique_big()) {
                    (Some(Int::Small(x)), Ok(y)) => (x $op y).into(),
                    (Some(Int::Big(x)), Ok(y)) => on_long_integers!(x $op y).into(),
                    (_, y) => $paid(&x, &y.map_or_else(|y| y, Obj::from))?,
                },
            })
        }
    };
}

/// Of these operations, only a product may take so long that it must be able to stop.
macro_rules! on_long_integers {
    ($x:ident * $y:ident) => {
        long::product(&$x, &$y)?
    };
    ($x:ident $op:tt $y:ident) => {
        $x $op $y
    };
}

operation!(add, add_owned, sum: sum, add_fixnums, checked_add, +);
operation!(subtract, subtract_owned, difference: sum, subtract_fixnums, checked_sub, -);
operation!(multiply, multiply_owned, product: product, multiply_fixnums, checked_mul, *);

#[inline]
pub fn negate(x: &Obj) -> Obj {
    let general = |x: &Obj, _: &Obj| match x.as_int() {
        Some(Int::Small(n)) => n.checked_neg().map_or_else(|| (-BigInt::from(n)).into(), Obj::from),
        Some(Int::Big(n)) => (-n).into(),
        None => Complex::of(x).negate().into(),
    };
    subtract_fixnums(&Obj::ZERO, x).unwrap_or_else(|| x.aside(x, general))
}

/// The reciprocal, for a caller that has charged for it.
pub fn reciprocal(x: &Obj) -> Result<Obj> {
    Ok(match ShortRatio::of(x) {
        Some(ratio) if *x != Obj::ZERO => ratio.reciprocal().into(),
        _ => match x.as_int() {
            Some(Int::Big(n)) => Obj::ratio(BigRational::new_raw(n.signum(), n.abs())),
            _ => Complex::of(x).reciprocal()?.into(),
        },
    })
}

/// By real part, then by imaginary part.
pub(crate) fn compare(x: &Obj, y: &Obj) -> Ordering {
    cost::count_comparison(x, y);
    let beyond = |n: Int| if n.is_negative() { Ordering::Less } else { Ordering::Greater };
    match (x.as_int(), y.as_int()) {
        (Some(Int::Small(x)), Some(Int::Small(y))) => x.cmp(&y),
        (Some(Int::Big(x)), Some(Int::Big(y))) => x.cmp(y),
        (Some(big @ Int::Big(_)), Some(_)) => beyond(big),
        (Some(_), Some(big)) => beyond(big).reverse(),
        _ => match ShortRatio::of(x).zip(ShortRatio::of(y)) {
            Some((x, y)) => x.compare(y),
            None => Complex::of(x).compare(&Complex::of(y)),
        },
    }
}

#[inline(always)]
pub fn less(x: &Obj, y: &Obj) -> bool {
    if let Some((x, y)) = x.fixnum_words(y) { x < y } else { x.aside(y, compare).is_lt() }
}

#[inline]
pub fn is_negative(x: &Obj) -> bool {
    less(x, &Obj::ZERO)
}

/// `rfix`, as a part for a complex number.
pub fn as_part(x: &Obj) -> BigRational {
    as_rational(x).unwrap_or_default().into_owned()
}

pub fn complex(real: &Obj, imaginary: &Obj) -> Result<Obj> {
    let part = |x| cost::pass(x).map(|()| as_part(x));
    Ok(Obj::complex(part(real)?, part(imaginary)?))
}

pub fn real_part(x: &Obj) -> Obj {
    if is_rational(x) { x.clone() } else { Obj::ratio(Complex::of(x).real.into_owned()) }
}

pub fn imaginary_part(x: &Obj) -> Obj {
    if is_complex(x) { Obj::ratio(Complex::of(x).imaginary.into_owned()) } else { Obj::ZERO }
}

pub fn numerator(x: &Obj) -> Obj {
    match x.as_boxed() {
        Some(BoxedAtom::Ratio(ratio)) => ratio.numer().clone().into(),
        _ if is_integer(x) => x.clone(),
        _ => Obj::ZERO,
    }
}

pub fn denominator(x: &Obj) -> Obj {
    match x.as_boxed() {
        Some(BoxedAtom::Ratio(ratio)) => ratio.denom().clone().into(),
        _ => Obj::small(1),
    }
}
