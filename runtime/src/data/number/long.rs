//! Arithmetic on long integers that a deadline or a `Cancel` can stop.
//!
//! Nothing can interrupt `num-bigint`. So under such a budget, a slow operation is split into
//! pieces, and the budgets are checked after each. That takes up to twice as long.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::base::{Result, budget};

/// The most products of two words in one piece, which then takes some milliseconds.
const PIECE: u64 = if cfg!(test) { 1 << 6 } else { 1 << 23 };

/// The estimated effort of a gcd, as a multiple of the square of the length in words.
const GCD_EFFORT_FACTOR: u64 = 32;
/// The estimated effort that a modular squaring takes however short the modulus is.
const SQUARING_OVERHEAD: u64 = 32;
/// The estimated effort of a division, as a multiple of that of a multiplication.
const DIVISION_EFFORT_FACTOR: u64 = 8;

fn words(n: &BigInt) -> u64 {
    n.bits().div_ceil(64)
}

/// About how many products of two words it takes to multiply numbers of these lengths.
fn effort(x: u64, y: u64) -> u64 {
    let shorter = x.min(y);
    // Long multiplication takes `shorter` products for each word of the longer number. Above 64
    // words, `8 * sqrt(shorter)` is less, and approximates the faster methods of `num-bigint`.
    x.max(y).saturating_mul(shorter.min(8 * shorter.isqrt()))
}

fn needs_pieces(effort: u64) -> bool {
    effort > PIECE && budget::is_timed()
}

/// Fails if a budget has been exceeded.
fn look() -> Result<()> {
    budget::spend(0).map(drop)
}

/// What lies above this many words of `n`, with its sign.
fn high_part(n: &BigInt, words: u64) -> BigInt {
    BigInt::from_biguint(n.sign(), n.magnitude() >> (64 * words))
}

/// What lies above and below this many words of `n`, each with its sign.
fn split(n: &BigInt, words: u64) -> Result<(BigInt, BigInt)> {
    let high = high_part(n, words);
    look()?;
    let low = n.iter_u32_digits().take(2 * words as usize).collect();
    Ok((high, BigInt::new(n.sign(), low)))
}

/// The reverse of [`split`].
fn join(high: BigInt, low: BigInt, words: u64) -> Result<BigInt> {
    look()?;
    let high = high << (64 * words);
    look()?;
    Ok(high + low)
}

pub(super) fn product(x: &BigInt, y: &BigInt) -> Result<BigInt> {
    // A factor of one word takes one pass, which splitting would not shorten.
    if words(x).min(words(y)) < 2 || !needs_pieces(effort(words(x), words(y))) {
        return Ok(x * y);
    }
    let (x, y) = if words(x) < words(y) { (y, x) } else { (x, y) };
    let half = words(x) / 2;
    let (x_high, x_low) = split(x, half)?;
    if words(y) <= half {
        return join(product(&x_high, y)?, product(&x_low, y)?, half);
    }
    // Karatsuba's method.
    let (y_high, y_low) = split(y, half)?;
    let high = product(&x_high, &y_high)?;
    let low = product(&x_low, &y_low)?;
    look()?;
    let middle = product(&(x_high - x_low), &(y_low - y_high))? + &high + &low;
    join(join(high, middle, half)?, low, half)
}

/// The quotient, rounded towards zero, and the remainder. `y` must not be zero.
pub(super) fn truncate(x: &BigInt, y: &BigInt) -> Result<(BigInt, BigInt)> {
    let quotient_words = words(x).saturating_sub(words(y));
    let has_short_quotient = words(y) > quotient_words + 2;
    // `num-bigint` takes as long for a short quotient as for one of the divisor's length.
    let division =
        effort(quotient_words.max(words(y)), words(y)).saturating_mul(DIVISION_EFFORT_FACTOR);
    // With a quotient of under four words, a divisor that is not much longer is tiny too.
    let is_too_small_to_split = !has_short_quotient && quotient_words < 4;
    if words(x) < words(y) || is_too_small_to_split || !needs_pieces(division) {
        return Ok(x.div_rem(y));
    }
    if !has_short_quotient {
        let half = quotient_words / 2;
        let (x_high, x_low) = split(x, half)?;
        let (high, carried) = truncate(&x_high, y)?;
        let (low, remainder) = truncate(&join(carried, x_low, half)?, y)?;
        return Ok((join(high, low, half)?, remainder));
    }
    // The high words alone give a quotient whose magnitude is at most one too large.
    let dropped = words(y) - quotient_words - 2;
    let (mut quotient, _) = truncate(&high_part(x, dropped), &high_part(y, dropped))?;
    let multiple = product(&quotient, y)?;
    look()?;
    let mut remainder = x - multiple;
    if !remainder.is_zero() && remainder.sign() != x.sign() {
        let unit = quotient.signum();
        remainder += y * &unit;
        quotient -= unit;
    }
    Ok((quotient, remainder))
}

/// The quotient, rounded down, and the remainder, which has the sign of `y`.
pub(super) fn floor(x: &BigInt, y: &BigInt) -> Result<(BigInt, BigInt)> {
    let (quotient, remainder) = truncate(x, y)?;
    if remainder.is_zero() || remainder.sign() == y.sign() {
        Ok((quotient, remainder))
    } else {
        Ok((quotient - 1_u8, remainder + y))
    }
}

/// The greatest common divisor, which is not negative.
pub(super) fn gcd(x: &BigInt, y: &BigInt) -> Result<BigInt> {
    let (Some(x_twos), Some(y_twos)) = (x.trailing_zeros(), y.trailing_zeros()) else {
        return Ok((x + y).abs());
    };
    let mut larger = BigInt::from(x.magnitude() >> x_twos);
    let mut smaller = BigInt::from(y.magnitude() >> y_twos);
    if larger < smaller {
        std::mem::swap(&mut larger, &mut smaller);
    }
    while !smaller.is_zero() && !smaller.is_one() {
        if let (Some(larger), Some(smaller)) = (larger.to_u64(), smaller.to_u64()) {
            return Ok(BigInt::from(larger.gcd(&smaller)) << x_twos.min(y_twos));
        }
        if needs_pieces(words(&larger).saturating_pow(2).saturating_mul(GCD_EFFORT_FACTOR)) {
            look()?;
        }
        (larger, smaller) = match leading_steps(&larger, &smaller) {
            Some([a, b, c, d]) => (&larger * a + &smaller * b, larger * c + smaller * d),
            None => {
                let (_, remainder) = truncate(&larger, &smaller)?;
                (smaller, remainder)
            }
        };
    }
    let odd_part = if smaller.is_one() { smaller } else { larger };
    Ok(odd_part << x_twos.min(y_twos))
}

/// Lehmer's method: the matrix of as many of Euclid's steps as the leading bits decide, if any.
fn leading_steps(larger: &BigInt, smaller: &BigInt) -> Option<[i64; 4]> {
    let dropped = larger.bits().saturating_sub(61);
    let mut x = (larger >> dropped).to_i64()?;
    let mut y = (smaller >> dropped).to_i64()?;
    let [mut a, mut b, mut c, mut d] = [1, 0, 0, 1];
    while y + c > 0 && y + d > 0 && (x + a) / (y + c) == (x + b) / (y + d) {
        let quotient = (x + a) / (y + c);
        (a, c) = (c, a - quotient * c);
        (b, d) = (d, b - quotient * d);
        (x, y) = (y, x - quotient * y);
    }
    (b != 0).then_some([a, b, c, d])
}

/// `base` to a natural power, modulo a number that is not zero.
pub(super) fn modular_power(base: &BigInt, exponent: &BigInt, modulus: &BigInt) -> Result<BigInt> {
    let (_, base) = floor(base, modulus)?;
    let squaring = words(modulus).saturating_pow(2).saturating_add(SQUARING_OVERHEAD);
    if !needs_pieces(squaring.saturating_mul(exponent.bits())) {
        return Ok(base.modpow(exponent, modulus));
    }
    let mut power = BigInt::one();
    for bit in (0..exponent.bits()).rev() {
        look()?;
        (_, power) = floor(&product(&power, &power)?, modulus)?;
        if exponent.bit(bit) {
            (_, power) = floor(&product(&power, &base)?, modulus)?;
        }
    }
    Ok(power)
}

fn power(base: u32, exponent: usize) -> Result<BigInt> {
    let mut power = BigInt::one();
    for bit in (0..usize::BITS - exponent.leading_zeros()).rev() {
        power = product(&power, &power)?;
        if (exponent >> bit) & 1 == 1 {
            power *= base;
        }
    }
    Ok(power)
}

/// The digits of a natural number, as characters in upper case.
pub(crate) fn digits(n: &BigInt, radix: u32) -> Result<Vec<u8>> {
    let conversion = if radix.is_power_of_two() {
        words(n).saturating_mul(64)
    } else {
        effort(words(n), words(n)).saturating_mul(8)
    };
    if words(n) < 2 || !needs_pieces(conversion) {
        let mut digits = n.to_str_radix(radix).into_bytes();
        digits.make_ascii_uppercase();
        return Ok(digits);
    }
    // This leaves at least one digit for the high part.
    let half = n.bits() / u64::from(radix.next_power_of_two().ilog2()) / 2;
    let (high, low) = if radix.is_power_of_two() {
        let bits = half * u64::from(radix.ilog2());
        let high = n >> bits;
        let low = n - (&high << bits);
        (high, low)
    } else {
        truncate(n, &power(radix, half as usize)?)?
    };
    look()?;
    let mut all = digits(&high, radix)?;
    let low = digits(&low, radix)?;
    all.resize(all.len() + half as usize - low.len(), b'0');
    all.extend(low);
    Ok(all)
}

/// The number that these characters spell, each of which must be a digit. It parses each half and
/// combines them, since `num-bigint`'s own parser is quadratic.
pub(crate) fn from_digits(digits: &[u8], radix: u32) -> Result<BigInt> {
    let is_linear = radix.is_power_of_two();
    if digits.len() <= 4096 || (is_linear && !needs_pieces(8 * digits.len() as u64)) {
        return Ok(BigUint::parse_bytes(digits, radix).unwrap_or_default().into());
    }
    let (high_digits, low_digits) = digits.split_at(digits.len() / 2);
    let high = from_digits(high_digits, radix)?;
    let low = from_digits(low_digits, radix)?;
    if is_linear {
        look()?;
        return Ok((high << (low_digits.len() * radix.ilog2() as usize)) + low);
    }
    if budget::is_counting() {
        budget::spend(effort(words(&high), words(&high)) / 4)?;
    }
    Ok(product(&high, &power(radix, low_digits.len())?)? + low)
}

#[test]
fn the_pieces_agree_with_num_bigint() {
    let _timed = budget::OpenAccount::start(None, None, Some(Default::default()), None);
    let mut random = fastrand::Rng::with_seed(1);
    let mut number = |most_words: usize| {
        let mut n = BigInt::ZERO;
        for _ in 0..random.usize(..=most_words) {
            let word = [0, 1, u64::MAX, random.u64(..), random.u64(..)][random.usize(..5)];
            n = (n << 64) + word;
        }
        if random.bool() { n } else { -n }
    };
    for round in 0..1500 {
        let common = number(round % 4);
        let x = number(60) * &common + number(round % 2);
        let y = number(40) * common;
        assert_eq!(product(&x, &y).unwrap(), &x * &y, "{x} {y}");
        assert_eq!(gcd(&x, &y).unwrap(), x.gcd(&y), "{x} {y}");
        let radix = [2, 8, 10, 16][round % 4];
        let text = x.magnitude().to_str_radix(radix).to_uppercase();
        assert_eq!(digits(&x.abs(), radix).unwrap(), text.as_bytes());
        if y.is_zero() {
            continue;
        }
        assert_eq!(truncate(&x, &y).unwrap(), x.div_rem(&y), "{x} {y}");
        assert_eq!(floor(&x, &y).unwrap(), x.div_mod_floor(&y), "{x} {y}");
        if round % 25 == 0 {
            let exponent = number(1).abs();
            assert_eq!(modular_power(&x, &exponent, &y).unwrap(), x.modpow(&exponent, &y));
            let long = text.repeat(12);
            let expected = BigInt::parse_bytes(long.as_bytes(), radix).unwrap();
            assert_eq!(from_digits(long.as_bytes(), radix).unwrap(), expected);
        }
    }
}
