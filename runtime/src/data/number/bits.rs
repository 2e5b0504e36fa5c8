//! Integers as endless strings of bits in two's complement.

use std::iter;

use num_bigint::BigInt;
use num_traits::Signed;

use super::{cost, int, is_natural, is_positive_integer, wide_count};
use crate::base::sizes::clamped;
use crate::base::{Result, budget};
use crate::heap::{Int, Obj};

macro_rules! bitwise {
    ($($name:ident $on_fixnums:ident $op:tt $most_bits:ident)*) => {$(
        #[inline(always)]
        pub fn $on_fixnums(x: &Obj, y: &Obj) -> Option<Obj> {
            let (x, y) = x.fixnum_words(y)?;
            Some(Obj::from_fixnum_word(x $op y))
        }

        #[inline(always)]
        pub fn $name(x: &Obj, y: &Obj) -> Result<Obj> {
            #[inline(never)]
            fn general(x: &Obj, y: &Obj) -> Result<Obj> {
                Ok(match (int(x), int(y)) {
                    (Int::Small(x), Int::Small(y)) => (x $op y).into(),
                    (x, y) => {
                        let bits = $most_bits(x, y);
                        cost::result(bits)?;
                        budget::work(clamped(bits / 64));
                        (&*x.big() $op &*y.big()).into()
                    }
                })
            }
            $on_fixnums(x, y).map_or_else(|| x.aside(y, general), Ok)
        }
    )*};
}

bitwise! {
    and and_fixnums & mask_bits
    or or_fixnums | longer_bits
    xor xor_fixnums ^ longer_bits
}

fn longer_bits(x: Int, y: Int) -> u64 {
    x.magnitude_bits().max(y.magnitude_bits())
}

/// The most bits in `logand`, since a natural number has none beyond its own length.
fn mask_bits(x: Int, y: Int) -> u64 {
    let naturals = [x, y].into_iter().filter(|n| !n.is_negative());
    naturals.map(Int::magnitude_bits).min().unwrap_or_else(|| longer_bits(x, y))
}

#[inline(always)]
pub fn not(x: &Obj) -> Result<Obj> {
    xor(x, &Obj::small(-1))
}

/// ACL2's `logtest`.
#[inline]
pub fn have_common_bit(x: &Obj, y: &Obj) -> bool {
    let general = |x: &Obj, y: &Obj| {
        if int(x).is_negative() && int(y).is_negative() {
            return true;
        }
        let words = clamped(mask_bits(int(x), int(y)) / 64 + 1);
        budget::work(words);
        let x = int(x).big();
        let y = int(y).big();
        all_words(&x).zip(all_words(&y)).take(words).any(|(x, y)| x & y != 0)
    };
    match (x.as_i128(), y.as_i128()) {
        (Some(x), Some(y)) => x & y != 0,
        _ => x.aside(y, general),
    }
}

/// The endless words of `n`, lowest first.
fn all_words(n: &BigInt) -> impl Iterator<Item = u64> {
    let mut borrows = true;
    n.iter_u64_digits().chain(iter::repeat(0)).map(move |word| {
        if !n.is_negative() {
            return word;
        }
        let less_one = word.wrapping_sub(borrows.into());
        borrows &= word == 0;
        !less_one
    })
}

/// The position of the lowest bit that is set, in a number that is not 0.
pub(super) fn trailing_zeros(n: &BigInt) -> u64 {
    let zeros = n.trailing_zeros().unwrap_or(0);
    budget::work(clamped(zeros / 64));
    zeros
}

/// `k`, if `n` is `2^k`.
pub(super) fn exact_log2(n: &BigInt) -> Option<u64> {
    let zeros = trailing_zeros(n);
    (n.is_positive() && zeros + 1 == n.bits()).then_some(zeros)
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
pub fn boole(operation: &Obj, x: &Obj, y: &Obj) -> Result<Obj> {
    match operation.as_fixnum() {
        Some(0) => Ok(x.clone()),
        Some(1) => Ok(y.clone()),
        Some(2) => and(x, y),
        Some(3) => and(&not(x)?, y),
        Some(4) => and(x, &not(y)?),
        Some(5) => not(x),
        Some(6) => not(y),
        Some(8) => not(&xor(x, y)?),
        Some(9) => or(x, y),
        Some(10) => not(&and(x, y)?),
        Some(11) => not(&or(x, y)?),
        Some(12) => or(&not(x)?, y),
        Some(13) => or(x, &not(y)?),
        Some(14) => Ok(Obj::small(1)),
        Some(15) => xor(x, y),
        _ => Ok(Obj::ZERO),
    }
}

/// ACL2's `ash`.
#[inline(always)]
pub fn shift(x: &Obj, places: &Obj) -> Result<Obj> {
    match shift_fixnums(x, places) {
        Some(result) => Ok(result),
        None => x.aside(places, |x, places| general_shift(int(x), int(places))),
    }
}

#[inline(always)]
pub fn shift_fixnums(x: &Obj, places: &Obj) -> Option<Obj> {
    let n = x.as_fixnum()?;
    match places.as_fixnum()? {
        places @ ..=0 => Some(Obj::from_fixnum_word(n >> (-places).min(63) << 1)),
        places @ ..63 if n << 1 << places >> places >> 1 == n => {
            Some(Obj::from_fixnum_word(n << 1 << places))
        }
        _ => None,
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
        (Int::Big(n), true) => {
            cost::result(n.bits().saturating_sub(distance))?;
            if n.is_negative() {
                // Rounding down looks for a bit that is lost.
                trailing_zeros(n);
            }
            (n >> distance.min(n.bits())).into()
        }
        (Int::Small(n), false) if width < 128 => (n << distance).into(),
        (_, false) => {
            cost::shift_left(width)?;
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
            Int::Big(n) => {
                let index = wide_count(index);
                let bit = n.magnitude().bit(index.min(n.bits()));
                // Negation turns over the bits above the lowest that is set.
                bit != (n.is_negative() && index > trailing_zeros(n))
            }
        }),
    }
}

/// ACL2's `integer-length`.
#[inline]
pub fn length(x: &Obj) -> u64 {
    match int(x) {
        Int::Small(n) => (128 - (n ^ (n >> 127)).leading_zeros()).into(),
        Int::Big(n) => n.bits() - u64::from(n.is_negative() && trailing_zeros(n) + 1 == n.bits()),
    }
}

/// ACL2's `logcount`: the bits that differ from the sign.
pub fn population(x: &Obj) -> u64 {
    match int(x) {
        Int::Small(n) => (n ^ (n >> 127)).count_ones().into(),
        Int::Big(n) => {
            budget::work(n.iter_u64_digits().len());
            let ones = n.magnitude().count_ones();
            if n.is_negative() { ones - 1 + trailing_zeros(n) } else { ones }
        }
    }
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

#[test]
fn long_integers_have_the_bits_of_their_twos_complement() {
    let powers = [0_u32, 1, 63, 64, 127, 128, 192, 300].map(|bits| BigInt::from(1_u8) << bits);
    let near = powers.iter().flat_map(|n| [n - 1, n.clone(), n + 1, n * 6]);
    let numbers: Vec<BigInt> = near.flat_map(|n| [-&n, n]).collect();
    for n in &numbers {
        let x = Obj::from(n.clone());
        let unsigned = if n.is_negative() { !n } else { n.clone() };
        assert_eq!(length(&x), unsigned.bits(), "{n}");
        assert_eq!(population(&x), unsigned.magnitude().count_ones(), "{n}");
        for index in 0..310_u64 {
            assert_eq!(is_set(&index.into(), &x), n.bit(index), "{n} at {index}");
        }
        for m in &numbers {
            let y = Obj::from(m.clone());
            assert!(and(&x, &y).unwrap() == (n & m).into(), "{n} {m}");
            assert_eq!(have_common_bit(&x, &y), n & m != BigInt::ZERO, "{n} {m}");
        }
    }
}
