//! Arithmetic for native code: on objects, and on machine integers whose ranges are known.

use super::{Obj, Ref, Result};
use crate::builtins::floats;
use crate::data::number;

/// An operand. The digits of an owned one can be reused.
pub trait OwnedOrLent {
    /// The operand, to look at.
    fn lend(&self) -> Ref<'_>;
    /// The operand as an owned one.
    fn own(self) -> Obj;
}

impl OwnedOrLent for Obj {
    #[inline(always)]
    fn lend(&self) -> Ref<'_> {
        self.lend()
    }

    #[inline(always)]
    fn own(self) -> Obj {
        self
    }
}

impl OwnedOrLent for Ref<'_> {
    #[inline(always)]
    fn lend(&self) -> Ref<'_> {
        *self
    }

    #[inline(always)]
    fn own(self) -> Obj {
        self.own()
    }
}

#[cold]
#[inline(never)]
fn slowly(
    x: impl OwnedOrLent,
    y: impl OwnedOrLent,
    operation: impl FnOnce(Obj, Obj) -> Result<Obj>,
) -> Result<Obj> {
    operation(x.own(), y.own())
}

#[inline(always)]
fn operate(
    x: impl OwnedOrLent,
    y: impl OwnedOrLent,
    on_fixnums: impl FnOnce(&Obj, &Obj) -> Option<Obj>,
    in_general: impl FnOnce(Obj, Obj) -> Result<Obj>,
) -> Result<Obj> {
    let Some(result) = on_fixnums(&x.lend(), &y.lend()) else { return slowly(x, y, in_general) };
    // Fixnums own nothing, but rustc would test each again to drop it.
    std::mem::forget((x, y));
    Ok(result)
}

/// `binary-+`.
#[inline(always)]
pub fn add(x: impl OwnedOrLent, y: impl OwnedOrLent) -> Result<Obj> {
    operate(x, y, number::add_fixnums, number::add_owned)
}

/// A difference.
#[inline(always)]
pub fn subtract(x: impl OwnedOrLent, y: impl OwnedOrLent) -> Result<Obj> {
    operate(x, y, number::subtract_fixnums, number::subtract_owned)
}

/// `binary-*`.
#[inline(always)]
pub fn multiply(x: impl OwnedOrLent, y: impl OwnedOrLent) -> Result<Obj> {
    operate(x, y, number::multiply_fixnums, number::multiply_owned)
}

/// An integer that is known to be a fixnum.
#[inline(always)]
pub const fn fixnum(n: i64) -> Ref<'static> {
    Obj::from_fixnum_word(n << 1).leak()
}

/// The integer in a fixnum: the reverse of [`fixnum`].
#[inline(always)]
pub fn word(fixnum: Ref) -> i64 {
    fixnum.bits() as i64 >> 1
}

/// Makes an object of an integer on a rare exit from a loop. If this were inlined, the compiler
/// would maintain the tagged word on every iteration.
#[cold]
#[inline(never)]
pub fn boxed_rarely(n: impl Into<Obj>) -> Obj {
    n.into()
}

/// The low 128 bits of `ifix`, which are all of a smaller integer.
#[inline(always)]
pub fn low_bits(x: Ref) -> i128 {
    number::bits::low(&x)
}

/// The double that an object is known to equal.
#[inline(always)]
pub fn float(x: Ref) -> f64 {
    number::float::exactly(&x).unwrap_or_default()
}

/// `to-df`.
#[inline(always)]
pub fn nearest_float(x: Ref) -> Result<f64> {
    floats::to_float(&x)
}

/// Tells the compiler that the branch that calls this is rarely taken.
#[cold]
#[inline]
pub fn unlikely() {}

macro_rules! functions {
    ($word:ty; $($name:ident($($operand:ident)*) -> $result:ty = $body:expr;)*) => {
        $(#[inline(always)]
        pub fn $name($($operand: $word),*) -> $result { $body })*
    };
}

macro_rules! machine_integers {
    ($($module:ident $word:ty;)*) => {$(
        /// Built-ins whose operands and results are known to fit. Divisors are positive.
        #[allow(missing_docs, non_snake_case)]
        pub mod $module {
            functions!($word;
                Add(x y) -> $word = x.wrapping_add(y);
                Subtract(x y) -> $word = x.wrapping_sub(y);
                Multiply(x y) -> $word = x.wrapping_mul(y);
                Negate(x) -> $word = x.wrapping_neg();
                Floor(x y) -> $word = x.div_euclid(y);
                Mod(x y) -> $word = x.rem_euclid(y);
                Logand(x y) -> $word = x & y;
                Logior(x y) -> $word = x | y;
                Logxor(x y) -> $word = x ^ y;
                Lognot(x) -> $word = !x;
                Ash(x y) -> $word = if y < 0 {
                    x >> y.unsigned_abs().min((<$word>::BITS - 1).into())
                } else {
                    x.wrapping_shl(y as u32)
                };
                Min(x y) -> $word = x.min(y);
                Max(x y) -> $word = x.max(y);
                Nfix(x) -> $word = x.max(0);
                Less(x y) -> bool = x < y;
                Equal(x y) -> bool = x == y;
            );
        }
    )*};
}

machine_integers!(narrow i64; wide i128;);
