//! Rewrites of arithmetic that follow from the types of its operands.

use super::builder::RoutineBuilder;
use crate::ir::{Atom, Pass, Type};
use crate::program::Builtin::{self, *};

/// `k`, if the type is just `2^k`.
fn exponent(ty: Type) -> Option<u32> {
    exact_log2(ty.only()?)
}

/// The logarithm of `n`, if `n` is a power of two.
fn exact_log2(n: i128) -> Option<u32> {
    let n = u128::try_from(n).ok()?;
    n.is_power_of_two().then(|| n.ilog2())
}

fn constant(n: i128) -> Atom {
    Atom::Const(n.into())
}

impl RoutineBuilder<'_> {
    /// The result of a call, if there is a cheaper way to it.
    pub(super) fn cheaper(
        &mut self,
        builtin: Builtin,
        operands: &[Atom],
        types: &[Type],
    ) -> Option<Atom> {
        if !self.settings.passes.has(Pass::Words) {
            return None;
        }
        let x = operands.first()?.clone();
        Some(match (builtin, types) {
            (Mod, &[Type::Integer(..), y]) if exponent(y).is_some() => {
                self.compute(Logand, vec![x, constant(y.only()? - 1)])
            }
            (Floor, &[Type::Integer(..), y]) => {
                let places = constant(-i128::from(exponent(y)?));
                self.compute(Ash, vec![x, places])
            }
            // Fuse the product with the `mod`, so that the large product need not be allocated.
            (Mod, [product, _]) if product.bounds().is_none() => {
                let factors = self.origin(Multiply, &x)?;
                self.compute(MultiplyMod, [&factors[..], &operands[1..]].concat())
            }
            // A twin may find that the product is small after all.
            (MultiplyMod, &[x_type, y_type, _]) => {
                Type::of_call(self.settings.program, Multiply, &[x_type, y_type]).bounds()?;
                let product = self.compute(Multiply, operands[..2].to_vec());
                self.type_of(&product).bounds()?;
                self.compute(Mod, vec![product, operands[2].clone()])
            }
            (Logand, &[_, mask]) => self.masked(&x, mask.only()?)?,
            (Logand | Logior | Logxor | Lognot | Ash, _) => {
                let unfixed = self.origin(Ifix, &x)?;
                self.compute(builtin, [&unfixed[..], &operands[1..]].concat())
            }
            _ => return None,
        })
    }

    /// A cheaper form of `(logand x mask)` for a mask of low bits. The low bits of a sum or a
    /// product depend only on the low bits of its operands, so masking those first keeps the
    /// arithmetic small.
    fn masked(&mut self, x: &Atom, mask: i128) -> Option<Atom> {
        let bits = exact_log2(mask.checked_add(1)?)?;
        let ty = self.type_of(x);
        let and = |this: &mut Self, x| this.compute(Logand, vec![x, constant(mask)]);
        if ty.is_within(Type::between(0, mask)) {
            return Some(x.clone());
        }
        if let Some(unfixed) = self.origin(Ifix, x) {
            return Some(and(self, unfixed[0].clone()));
        }
        if ty.bounds().is_some() || !ty.is_integer() || bits > 64 || !self.is_native() {
            return None;
        }
        let (builtin, operands) = [Add, Subtract, Multiply]
            .into_iter()
            .find_map(|builtin| Some((builtin, self.origin(builtin, x)?)))?;
        // An integer result does not prove that the operands are integers: 1/2 + 1/2 is 1.
        if !operands.iter().all(|operand| self.type_of(operand).is_integer()) {
            return None;
        }
        let mut words: Vec<_> = operands.into_iter().map(|operand| and(self, operand)).collect();
        if builtin == Multiply && bits == 64 {
            words.push(constant(mask + 1));
            return Some(self.compute(MultiplyMod, words));
        }
        let result = self.compute(builtin, words);
        Some(and(self, result))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ir::{Op, example};

    #[test]
    fn a_sum_of_bit_vectors_needs_no_object() {
        let routine = example("'t", "(mod (binary-+ (ifix x) (ifix y)) (expt '2 '32))");
        assert_eq!(routine.operations(), [Logand, Logand, Add, Logand].map(Op::Builtin));
        let mut arithmetic = routine.steps().filter(|step| step.op != Op::Convert);
        assert!(arithmetic.all(|step| routine.is_unboxed(step.results[0])));
    }

    #[test]
    fn a_guard_makes_masks_and_tests_needless() {
        let routine = example(
            "(if (natp x) (< x '256) 'nil)",
            "(if (integerp x) (binary-logand (nfix x) '255) y)",
        );
        assert_eq!(routine.operations(), []);
        assert_eq!(routine.types.raw[..2], [Type::between(0, 255), Type::ANY]);
    }

    #[test]
    fn a_sum_of_fractions_is_made_before_it_is_masked() {
        let routine =
            example("'t", "(if (integerp (binary-+ x y)) (mod (binary-+ x y) '256) 'nil)");
        assert_eq!(routine.operations(), [Add, Logand].map(Op::Builtin));
    }
}
