//! Integers as endless strings of bits in two's complement.

use num_bigint::BigInt;

use super::{cost, int, is_natural, is_positive_integer, wide_count};
use crate::base::Result;
use crate::heap::{Int, Obj};

macro_rules! bitwise {
    ($($name:ident $op:tt)*) => {$(
        #[inline(always)]
        pub fn $name(x: &Obj, y: &Obj) -> Obj {
            #[inline(never)]
            fn general(x: &Obj, y: &Obj) -> Obj {
                match (int(x), int(y)) {
                    (Int::Small(x), Int::Small(y)) => (x $op y).into(),
                    (x, y) => (&*x.big() $op &*y.big()).into(),
                }
            }
            if let Some((x, y)) = x.fixnum_words(y) { Obj::from_fixnum_word(x $op y) } else { x.aside(y, general) }
        }
    )*};
}

bitwise!(and & or | xor ^);

#[inline(always)]
pub fn not(x: &Obj) -> Obj {
    xor(x, &Obj::small(-1))
}

/// The low 128 bits of `ifix`.
#[inline(always)]
pub fn low(x: &Obj) -> i128 {
    let general = |x: &Obj, _: &Obj| match int(x) {
        Int::Small(n) => n,
        n @ Int::Big(digits) => {
            let low = digits
                .iter_u64_digits()
                .zip([0, 64])
                .fold(0, |low, (digit, place)| low | i128::from(digit) << place);
            if n.is_negative() { low.wrapping_neg() } else { low }
        }
    };
    if let Some(n) = x.as_fixnum() { n.into() } else { x.aside(x, general) }
}

/// ACL2's `boole$`, whose operations are numbered in the order of their Common Lisp names.
pub fn boole(operation: &Obj, x: &Obj, y: &Obj) -> Obj {
    match operation.as_fixnum() {
        Some(0) => x.clone(),
        Some(1) => y.clone(),
        Some(2) => and(x, y),
        Some(3) => and(&not(x), y),
        Some(4) => and(x, &not(y)),
        Some(5) => not(x),
        Some(6) => not(y),
        Some(8) => not(&xor(x, y)),
        Some(9) => or(x, y),
        Some(10) => not(&and(x, y)),
        Some(11) => not(&or(x, y)),
        Some(12) => or(&not(x), y),
        Some(13) => or(x, &not(y)),
        Some(14) => Obj::small(1),
        Some(15) => xor(x, y),
        _ => Obj::ZERO,
    }
}

/// ACL2's `ash`.
#[inline(always)]
pub fn shift(x: &Obj, places: &Obj) -> Result<Obj> {
    match (x.as_fixnum(), places.as_fixnum()) {
        (Some(n), Some(places @ ..=0)) => Ok(Obj::from_fixnum_word(n >> (-places).min(63) << 1)),
        (Some(n), Some(places @ ..63)) if n << 1 << places >> places >> 1 == n => {
            Ok(Obj::from_fixnum_word(n << 1 << places))
        }
        _ => x.aside(places, |x, places| general_shift(int(x), int(places))),
    }
}

fn general_shift(x: Int, places: Int) -> Result<Obj> {
    let distance = match places {
        Int::Small(places) => u64::try_from(places.unsigned_abs()).unwrap_or(u64::MAX),
        Int::Big(_) => u64::MAX,
    };
    let width = x.magnitude_bits().saturating_add(distance);
    Ok(match (x, places.is_negative()) {
        (Int::ZERO, _) => Obj::ZERO,
        (Int::Small(n), true) => (n >> distance.min(127)).into(),
        (Int::Big(n), true) => (n >> distance.min(n.bits())).into(),
        (Int::Small(n), false) if width < 128 => (n << distance).into(),
        (_, false) => {
            cost::bits(width)?;
            (&*x.big() << distance).into()
        }
    })
}

/// ACL2's `logbitp`.
#[inline(always)]
pub fn is_set(index: &Obj, x: &Obj) -> bool {
    match (index.as_fixnum(), x.as_fixnum()) {
        (Some(index @ 0..), Some(n)) => n >> index.min(63) & 1 == 1,
        _ => index.aside(x, |index, x| match int(x) {
            Int::Small(n) => n >> wide_count(index).min(127) & 1 == 1,
            Int::Big(n) => n.bit(wide_count(index).min(n.bits() + 1)),
        }),
    }
}

/// Measures the bits that differ from the sign.
#[inline]
fn measure(x: &Obj, small: impl Fn(i128) -> u32, big: impl Fn(&BigInt) -> u64) -> u64 {
    match int(x) {
        Int::Small(n) => small(n ^ (n >> 127)).into(),
        n @ Int::Big(digits) if n.is_negative() => {
            crate::base::budget::work(digits.iter_u64_digits().len());
            big(&!digits)
        }
        Int::Big(digits) => big(digits),
    }
}

/// ACL2's `integer-length`.
#[inline]
pub fn length(x: &Obj) -> u64 {
    measure(x, |n| 128 - n.leading_zeros(), BigInt::bits)
}

/// ACL2's `logcount`.
pub fn population(x: &Obj) -> u64 {
    crate::base::budget::work((int(x).magnitude_bits() / 64) as usize);
    measure(x, i128::count_ones, |n| n.magnitude().count_ones())
}

#[inline(always)]
pub fn is_unsigned_byte(width: &Obj, x: &Obj) -> bool {
    match (width.as_fixnum(), x.as_fixnum()) {
        (Some(width @ 0..63), Some(n)) => n >> width == 0,
        (Some(63..), Some(n)) => n >= 0,
        _ => width.aside(x, |width, x| {
            is_natural(width) && is_natural(x) && length(x) <= wide_count(width)
        }),
    }
}

#[inline(always)]
pub fn is_signed_byte(width: &Obj, x: &Obj) -> bool {
    match (width.as_fixnum(), x.as_fixnum()) {
        (Some(width @ 1..), Some(n)) => (n ^ (n >> 63)) >> (width - 1).min(63) == 0,
        _ => width.aside(x, |width, x| {
            is_positive_integer(width) && x.as_int().is_some() && length(x) < wide_count(width)
        }),
    }
}
