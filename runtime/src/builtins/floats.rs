//! ACL2's operations on floats. [`doubles`] has each on `f64`, which is what the engines call; the
//! built-ins of the same names take their arguments out of objects and go through those.

use super::undefined;
use crate::base::{Error, ErrorKind, Result};
use crate::data::number::float;
use crate::heap::Obj;
use crate::program::Builtin;

/// The operands as doubles. Outside its guard, ACL2's logic gives an operation no value.
#[inline]
fn operands<const N: usize>(builtin: Builtin, objects: [&Obj; N]) -> Result<[f64; N]> {
    let mut floats = [0.0; N];
    for (float, object) in floats.iter_mut().zip(objects) {
        *float =
            float::exactly(object).ok_or_else(|| undefined::error(builtin.name(), &objects))?;
    }
    Ok(floats)
}

#[inline]
pub fn unary(builtin: Builtin, operation: fn(f64) -> Result<f64>, x: &Obj) -> Result<Obj> {
    let [x] = operands(builtin, [x])?;
    operation(x).map(Obj::from)
}

#[inline]
pub fn binary(
    builtin: Builtin,
    operation: fn(f64, f64) -> Result<f64>,
    objects: [&Obj; 2],
) -> Result<Obj> {
    let [x, y] = operands(builtin, objects)?;
    operation(x, y).map(Obj::from)
}

/// `to-df`, for `builtin`.
pub fn nearest(builtin: Builtin, x: &Obj) -> Result<f64> {
    let nearest = float::nearest(x)?.ok_or_else(|| undefined::error(builtin.name(), &[x]))?;
    if nearest.is_finite() {
        Ok(nearest)
    } else {
        Err(not_finite(builtin, nearest, std::slice::from_ref(x)))
    }
}

/// `to-df`.
#[inline(always)]
pub fn to_float(x: &Obj) -> Result<f64> {
    x.as_fixnum().map_or_else(|| nearest(Builtin::ToDf, x), |n| Ok(n as f64))
}

/// `dfp`. ACL2 decides it by converting `x` to a float, so this test can overflow too.
pub fn is_float(x: &Obj) -> Result<bool> {
    let is_float = float::exactly(x).is_some();
    if !is_float && crate::data::number::is_rational(x) {
        nearest(Builtin::Dfp, x)?;
    }
    Ok(is_float)
}

pub fn rationalize(x: &Obj) -> Result<Obj> {
    operands(Builtin::DfRationalize, [x]).map(|[x]| float::simplest(x))
}

#[cold]
fn not_finite(builtin: Builtin, result: f64, operands: &[Obj]) -> Error {
    let call = undefined::spell_call(builtin.name(), operands.iter());
    let outcome = if result.is_nan() { "is not a real number" } else { "is too large for a float" };
    Error::new(ErrorKind::FloatingPoint, format!("the result of {call} {outcome}"))
}

#[inline(always)]
fn finite<const N: usize>(builtin: Builtin, operands: [f64; N], result: f64) -> Result<f64> {
    #[cold]
    #[inline(never)]
    fn fail<const N: usize>(builtin: Builtin, first: f64, last: f64, result: f64) -> Error {
        not_finite(builtin, result, &[first, last].map(Obj::from)[..N])
    }
    // Unlike `is_finite`, this test stays in the processor's registers for floats.
    if (result * 0.0).is_nan() {
        return Err(fail::<N>(builtin, operands[0], operands[N - 1], result));
    }
    Ok(result)
}

// The inverse hyperbolic functions of `std` overflow early and lose digits near their zeros. These
// rearrange the logarithms, by range, so that nothing cancels.

/// Beyond this, adding 1 to a square makes no difference.
const LARGE: f64 = (1 << 28) as f64;

fn asinh(x: f64) -> f64 {
    let size = x.abs();
    let square = x * x;
    let magnitude = match size {
        _ if size < 1.0 / LARGE => size,
        _ if size > LARGE => size.ln() + std::f64::consts::LN_2,
        _ if size > 2.0 => (2.0 * size + 1.0 / ((square + 1.0).sqrt() + size)).ln(),
        _ => (size + square / (1.0 + (1.0 + square).sqrt())).ln_1p(),
    };
    magnitude.copysign(x)
}

fn acosh(x: f64) -> f64 {
    let excess = x - 1.0;
    match x {
        ..1.0 => f64::NAN,
        LARGE.. => x.ln() + std::f64::consts::LN_2,
        _ if x > 2.0 => (2.0 * x - 1.0 / (x + (x * x - 1.0).sqrt())).ln(),
        _ => (excess + (2.0 * excess + excess * excess).sqrt()).ln_1p(),
    }
}

fn atanh(x: f64) -> f64 {
    let size = x.abs();
    let twice = 2.0 * x.abs();
    let magnitude = match size {
        _ if size < 1.0 / LARGE => size,
        ..0.5 => 0.5 * (twice + twice * size / (1.0 - size)).ln_1p(),
        _ => 0.5 * (twice / (1.0 - size)).ln_1p(),
    };
    magnitude.copysign(x)
}

/// ACL2 has no power of a negative base, even with a whole exponent, and allows the base 0 only
/// with a positive exponent.
fn power(x: f64, y: f64) -> f64 {
    if x > 0.0 || (x == 0.0 && y > 0.0) { library::pow(x, y) } else { f64::NAN }
}

/// For the base 0 this gives 0, as Common Lisp does.
fn logarithm(x: f64, base: f64) -> f64 {
    if x > 0.0 { x.ln() / base.ln() } else { f64::NAN }
}

/// MinGW's library loses more and more digits of these as the angle or the exponent grows.
#[cfg(all(windows, target_env = "gnu"))]
use libm as library;

#[cfg(not(all(windows, target_env = "gnu")))]
#[allow(non_upper_case_globals)]
mod library {
    pub const sin: fn(f64) -> f64 = f64::sin;
    pub const cos: fn(f64) -> f64 = f64::cos;
    pub const pow: fn(f64, f64) -> f64 = f64::powf;
    pub const tan: fn(f64) -> f64 = f64::tan;
}

macro_rules! doubles {
    (
        exact { $($name:ident($($operand:ident)*) = $body:expr;)* }
        approximate { $($rough:ident($($input:ident)*) = $formula:expr;)* }
    ) => {
        /// The built-ins whose operands and result are floats.
        #[allow(missing_docs, non_snake_case)]
        pub mod doubles {
            use super::*;

            /// Whether this module has the built-in.
            pub fn has(builtin: Builtin) -> bool {
                matches!(builtin, $(Builtin::$name)|*) || is_approximate(builtin)
            }

            /// Whether its last bits depend on the platform. Such a call is never computed ahead of
            /// time, by us or by rustc, since the host of a build may not agree with the target.
            pub fn is_approximate(builtin: Builtin) -> bool {
                matches!(builtin, $(Builtin::$rough)|*)
            }

            /// Runs one of these on as many of `operands` as it takes.
            pub fn call(builtin: Builtin, operands: [f64; 2]) -> Result<f64> {
                match (builtin, operands) {
                    $((Builtin::$name, [$($operand,)* ..]) => $name($($operand),*),)*
                    $((Builtin::$rough, [$($input,)* ..]) => $rough($($input),*),)*
                    _ => Err(undefined::error(builtin.name(), &[])),
                }
            }

            $(#[inline(always)]
            pub fn $name($($operand: f64),*) -> Result<f64> {
                finite(Builtin::$name, [$($operand),*], $body)
            })*

            $(#[inline(always)]
            pub fn $rough($($input: f64),*) -> Result<f64> {
                $(let $input = std::hint::black_box($input);)*
                finite(Builtin::$rough, [$($input),*], $formula)
            })*
        }
    };
}

doubles! {
    exact {
        DfAdd(x y) = x + y;
        DfMultiply(x y) = x * y;
        DfDivide(x y) = x / y;
        DfNegate(x) = -x;
        DfReciprocal(x) = 1.0 / x;
        DfAbs(x) = x.abs();
        DfSqrt(x) = x.sqrt();
    }

    approximate {
        DfExp(x) = x.exp();
        DfExpt(x y) = power(x, y);
        DfLn(x) = x.ln();
        DfLog(x y) = logarithm(x, y);
        DfSin(x) = library::sin(x);
        DfCos(x) = library::cos(x);
        DfTan(x) = library::tan(x);
        DfAsin(x) = x.asin();
        DfAcos(x) = x.acos();
        DfAtan(x) = x.atan();
        DfSinh(x) = x.sinh();
        DfCosh(x) = x.cosh();
        DfTanh(x) = x.tanh();
        DfAsinh(x) = asinh(x);
        DfAcosh(x) = acosh(x);
        DfAtanh(x) = atanh(x);
    }
}
