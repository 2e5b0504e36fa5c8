//! Modular multiplication of numbers of a few words, as in elliptic curves, with no allocation for
//! intermediate results.
//!
//! At such sizes `num-bigint` spends more on its vectors, and on the quotient, than on the answer.

use num_bigint::{BigInt, Sign};

use crate::heap::{Int, Obj};

/// The most words in a factor or a modulus.
const WORDS: usize = 9;

/// The words of a natural number, lowest first, if they fit in `buffer`.
#[inline(always)]
fn words<'a>(n: Int, buffer: &'a mut [u64; WORDS]) -> Option<&'a mut [u64]> {
    let count = n.magnitude_bits().div_ceil(64) as usize;
    match n {
        _ if n.is_negative() => return None,
        Int::Small(n) => {
            buffer[0] = n as u64;
            buffer[1] = (n >> 64) as u64;
        }
        Int::Big(n) => {
            for (word, digit) in buffer.iter_mut().zip(n.iter_u64_digits()) {
                *word = digit;
            }
        }
    }
    buffer.get_mut(..count)
}

/// `(mod (* x y) modulus)`, unless one is negative or too large, or the modulus is 0.
pub(super) fn product(x: Int, y: Int, modulus: Int) -> Option<Obj> {
    if let (Int::Small(x @ 0..), Int::Small(y @ 0..), Int::Small(modulus @ 1..)) = (x, y, modulus) {
        let product = (x as u128).checked_mul(y as u128)?;
        let modulus = modulus as u128;
        let remainder =
            if modulus.is_power_of_two() { product & (modulus - 1) } else { product % modulus };
        return Some((remainder as i128).into());
    }
    let [mut a, mut b, mut c] = [[0; WORDS]; 3];
    let x = words(x, &mut a)?;
    let y = words(y, &mut b)?;
    let modulus = words(modulus, &mut c)?;
    // With a known length the loops are unrolled. These are the usual 256 and 384 bits.
    Some(match (modulus.len(), x.len().max(y.len())) {
        (0, _) => return None,
        (4, ..=4) => product_of_words(&a[..4], &b[..4], &mut c[..4]),
        (6, ..=6) => product_of_words(&a[..6], &b[..6], &mut c[..6]),
        _ => product_of_words(x, y, modulus),
    })
}

#[inline(always)]
fn product_of_words(x: &[u64], y: &[u64], modulus: &mut [u64]) -> Obj {
    let places = modulus[modulus.len() - 1].leading_zeros();
    let mut buffer = [0; 2 * WORDS + 1];
    let product = &mut buffer[..modulus.len().max(x.len() + y.len()) + 1];
    for (index, &factor) in x.iter().enumerate() {
        product[index + y.len()] = add_multiple(&mut product[index..], y, factor);
    }
    shift_left(product, places);
    shift_left(modulus, places);
    reduce(product, modulus);

    let mut halves = [0; 2 * WORDS];
    for (pair, halves) in product[..=modulus.len()].windows(2).zip(halves.chunks_exact_mut(2)) {
        let word = (join(pair[1], pair[0]) >> places) as u64;
        halves.copy_from_slice(&[word as u32, (word >> 32) as u32]);
    }
    BigInt::from_slice(Sign::Plus, &halves[..2 * modulus.len()]).into()
}

#[inline(always)]
fn join(high: u64, low: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

#[inline(always)]
fn shift_left(words: &mut [u64], places: u32) {
    if places == 0 {
        return;
    }
    let mut below = 0;
    for word in words {
        let unshifted = *word;
        *word = (join(unshifted, below) << places >> 64) as u64;
        below = unshifted;
    }
}

/// Adds `factor * term` to as many words of `sum` as `term` has, and gives the carry.
#[inline(always)]
fn add_multiple(sum: &mut [u64], term: &[u64], factor: u64) -> u64 {
    sum.iter_mut().zip(term).fold(0, |carry, (word, &term)| {
        let total = u128::from(term) * u128::from(factor) + u128::from(*word) + u128::from(carry);
        *word = total as u64;
        (total >> 64) as u64
    })
}

/// Subtracts `factor * term` from as many words of `difference` as `term` has, and gives the
/// borrow.
#[inline(always)]
fn subtract_multiple(difference: &mut [u64], term: &[u64], factor: u64) -> u64 {
    difference.iter_mut().zip(term).fold(0, |borrow, (word, &term)| {
        let total = u128::from(term) * u128::from(factor) + u128::from(borrow);
        let is_short;
        (*word, is_short) = word.overflowing_sub(total as u64);
        (total >> 64) as u64 + u64::from(is_short)
    })
}

/// Long division that keeps only the remainder. The top bit of `modulus` must be set, and the top
/// word of `number` must be below its top word.
#[inline(always)]
fn reduce(number: &mut [u64], modulus: &[u64]) {
    let count = modulus.len();
    let top = modulus[modulus.len() - 1];
    for start in (0..number.len() - count).rev() {
        let (low, high) = number[start..].split_at_mut(count);
        let leading = join(high[0], low[count - 1]);
        if leading < top.into() {
            continue;
        }
        // This is at most 2 too large (Knuth, The Art of Computer Programming, 4.3.1, Theorem B).
        let quotient = if high[0] < top { (leading / u128::from(top)) as u64 } else { u64::MAX };
        high[0] = high[0].wrapping_sub(subtract_multiple(low, modulus, quotient));
        while high[0] != 0 {
            high[0] = high[0].wrapping_add(add_multiple(low, modulus, 1));
        }
    }
}

#[test]
fn products_agree_with_num_bigint() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut number = || {
        let count = random.usize(..=WORDS);
        let mut word =
            || [0, 1, 1 << 63, u64::MAX - 1, u64::MAX, random.u64(..)][random.usize(..6)];
        (0..count).fold(BigInt::ZERO, |high, _| (high << 64) + word())
    };
    let mut answered = 0;
    for _ in 0..20_000 {
        let x = number();
        let y = number();
        let modulus = number();
        let [a, b, c] = [&x, &y, &modulus].map(|n| Obj::from(n.clone()));
        if let Some(result) = product(super::int(&a), super::int(&b), super::int(&c)) {
            assert!(result == (&x * &y % &modulus).into(), "{x} * {y} % {modulus}");
            answered += 1;
        }
    }
    assert!(answered > 15_000);
}
