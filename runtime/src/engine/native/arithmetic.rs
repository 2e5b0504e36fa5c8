//! Arithmetic for native code: on objects, and on machine integers whose ranges are known.

use super::{Obj, Owned, Ref, Result, Run};
use crate::data::number;

pub use crate::builtins::floats::to_float;

/// An operand. One that is handed over needs no release if it is a fixnum, and its digits can be
/// reused if it is large.
pub trait OwnedOrLent {
    /// The operand, to look at.
    fn lend(&self) -> Ref<'_>;
    /// The operand as an owned one.
    fn own(self) -> Obj;
}

impl OwnedOrLent for Owned {
    #[inline(always)]
    fn lend(&self) -> Ref<'_> {
        self.lend()
    }

    #[inline(always)]
    fn own(self) -> Obj {
        self.into_obj()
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
    run: &mut Run,
    x: impl OwnedOrLent,
    y: impl OwnedOrLent,
    operation: fn(Obj, Obj) -> Result<Obj>,
) -> Option<Owned> {
    run.within_budget(operation(x.own(), y.own()))
}

macro_rules! on_objects {
    ($($name:ident: $on_fixnums:path, $in_general:expr;)*) => {
        /// Built-ins that are inlined for fixnums, and call the general code for other operands.
        #[allow(missing_docs, non_snake_case)]
        pub mod objects {
            use super::{Owned, OwnedOrLent, Run, slowly};
            use crate::data::number::{self, bits, division};

            $(#[inline]
            pub fn $name(run: &mut Run, x: impl OwnedOrLent, y: impl OwnedOrLent) -> Option<Owned> {
                match $on_fixnums(&x.lend(), &y.lend()) {
                    Some(result) => Some(Owned::new(result)),
                    None => slowly(run, x, y, $in_general),
                }
            })*
        }
    };
}

on_objects! {
    Add: number::add_fixnums, number::add_owned;
    Subtract: number::subtract_fixnums, number::subtract_owned;
    Multiply: number::multiply_fixnums, number::multiply_owned;
    Logand: bits::and_fixnums, |x, y| bits::and(&x, &y);
    Logior: bits::or_fixnums, |x, y| bits::or(&x, &y);
    Logxor: bits::xor_fixnums, |x, y| bits::xor(&x, &y);
    Ash: bits::shift_fixnums, |x, y| bits::shift(&x, &y);
    Floor: division::floor_fixnums, |x, y| division::floor(&x, &y);
    Mod: division::modulo_fixnums, |x, y| division::modulo(&x, &y);
}

/// An integer that is known to be a fixnum.
#[inline(always)]
pub const fn fixnum(n: i64) -> Ref<'static> {
    Obj::from_fixnum_word(n << 1).leak()
}

/// The same, to be stored or returned.
#[inline(always)]
pub const fn owned_fixnum(n: i64) -> Owned {
    Owned::new(Obj::from_fixnum_word(n << 1))
}

/// A value that is known to be a fixnum, which has no count to add to.
#[inline(always)]
pub fn as_owned_fixnum(fixnum: Ref) -> Owned {
    Owned::new(Obj::from_fixnum_word(fixnum.bits() as i64))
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
#[inline]
pub fn low_bits(x: Ref) -> i128 {
    number::bits::low(&x)
}

/// The double that an object is known to equal.
#[inline]
pub fn float(x: Ref) -> f64 {
    number::float::exactly(&x).unwrap_or_default()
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
