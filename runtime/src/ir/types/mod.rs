//! Range analysis. A *type* is a set that is known at compile time to contain a value. Ranges let
//! the compiler remove tests, skip reference counting and use machine arithmetic.

use crate::builtins::floats::doubles;
use crate::data::number::float;
use crate::heap::Value;
use crate::program::Builtin;

/// A set of values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Any,
    /// Symbols and characters, which have no reference count.
    Immediate,
    /// Integers from one bound to the other. `None` is no bound.
    Integer(Option<i128>, Option<i128>),
    /// The rationals that are doubles. Some are integers.
    Float,
}

use Type::{Any, Float, Immediate, Integer};

const INTEGERS: Type = Integer(None, None);
const NATURALS: Type = Integer(Some(0), None);
/// No list, string or array can be longer, and no integer can have more bits.
const LENGTHS: Type = Type::between(0, 1 << 60);

/// The longest run of integers that are all doubles.
const EXACT: Type = Type::between(-(1 << 53), 1 << 53);

/// `2^bits - 1`, if that fits.
fn ones(bits: i128) -> Option<i128> {
    (0..127).contains(&bits).then(|| (1 << bits) - 1)
}

impl Type {
    pub const FIXNUMS: Self = Self::between(-(1 << 62), (1 << 62) - 1);

    pub const fn between(least: i128, most: i128) -> Self {
        Integer(Some(least), Some(most))
    }

    pub fn of_constant(value: &Value) -> Self {
        match (value.obj().as_i128(), value.obj().as_int()) {
            (Some(n), _) => Self::between(n, n),
            (_, Some(n)) if !n.is_negative() => Integer(Some(i128::MAX), None),
            (_, Some(_)) => INTEGERS,
            _ if value.obj().is_immediate() => Immediate,
            _ if float::exactly(value.obj()).is_some() => Float,
            _ => Any,
        }
    }

    pub fn bounds(self) -> Option<(i128, i128)> {
        if let Integer(least, most) = self { least.zip(most) } else { None }
    }

    /// The type's only member, if it is a single integer.
    pub fn only(self) -> Option<i128> {
        self.bounds().filter(|(least, most)| least == most).map(|(least, _)| least)
    }

    pub fn is_integer(self) -> bool {
        matches!(self, Integer(..))
    }

    pub fn is_fixnum(self) -> bool {
        self.is_within(Self::FIXNUMS)
    }

    /// Whether no value in it has a reference count.
    pub fn is_uncounted(self) -> bool {
        self == Immediate || self.is_fixnum()
    }

    pub fn is_within(self, other: Self) -> bool {
        self.union(other) == other
    }

    fn is_positive(self) -> bool {
        self.is_within(Integer(Some(1), None))
    }

    /// A type that includes both.
    pub fn union(self, other: Self) -> Self {
        match (self, other) {
            (Integer(least, most), Integer(other_least, other_most)) => {
                let most = most.zip(other_most).map(|(most, other)| most.max(other));
                Integer(least.min(other_least), most)
            }
            (Immediate, Immediate) => Immediate,
            (Float, Float) => Float,
            (Float, n @ Integer(..)) | (n @ Integer(..), Float) if n.is_within(EXACT) => Float,
            _ => Any,
        }
    }

    /// A type that includes what is in both, unless that is nothing.
    pub fn intersection(self, other: Self) -> Option<Self> {
        match (self, other) {
            (Any, ty) | (ty, Any) => Some(ty),
            (Integer(least, most), Integer(other_least, other_most)) => {
                let most = most.into_iter().chain(other_most).min();
                let ty = Integer(least.max(other_least), most);
                ty.bounds().is_none_or(|(least, most)| least <= most).then_some(ty)
            }
            (Float, n @ Integer(..)) | (n @ Integer(..), Float) => Some(n),
            _ => (self == other).then_some(self),
        }
    }

    /// The type of `ifix`.
    fn fixed(self) -> Self {
        if self.is_integer() { self } else { INTEGERS }
    }

    /// The type of an operation that is monotonic in each operand.
    fn corners(self, other: Self, operation: fn(i128, i128) -> Option<i128>) -> Option<Self> {
        let ((a, b), (c, d)) = self.bounds().zip(other.bounds())?;
        let ends = [operation(a, c)?, operation(a, d)?, operation(b, c)?, operation(b, d)?];
        Some(Integer(ends.into_iter().min(), ends.into_iter().max()))
    }

    /// The smallest type of the form `0..2^k` or `-2^k..2^k` that includes this one.
    fn whole_bits(self) -> Option<Self> {
        let (least, most) = self.bounds()?;
        let bits = i128::BITS - most.max(!least).leading_zeros();
        let mask = ones(bits.into())?;
        Some(Self::between(if least < 0 { !mask } else { 0 }, mask))
    }

    /// The type of a built-in's result.
    pub fn of_call(builtin: Builtin, operands: &[Self]) -> Self {
        use Builtin::*;
        let natural_if = |holds: bool| if holds { NATURALS } else { INTEGERS };
        let are_natural = || natural_if(operands.iter().all(|ty| ty.is_within(NATURALS)));
        match (builtin, operands) {
            (Add, &[x @ Integer(..), y @ Integer(..)]) => {
                x.corners(y, i128::checked_add).unwrap_or_else(are_natural)
            }
            (Subtract, &[x @ Integer(..), y @ Integer(..)]) => {
                x.corners(y, i128::checked_sub).unwrap_or(INTEGERS)
            }
            (Multiply, &[x @ Integer(..), y @ Integer(..)]) => {
                x.corners(y, i128::checked_mul).unwrap_or_else(are_natural)
            }
            (Negate, &[x]) => Self::of_call(Subtract, &[Self::between(0, 0), x]),
            (Lognot, &[x]) => Self::of_call(Subtract, &[Self::between(-1, -1), x.fixed()]),
            (Logand, &[x, y]) if x.is_within(NATURALS) || y.is_within(NATURALS) => {
                let natural_bounds =
                    [x, y].into_iter().filter_map(Self::bounds).filter(|&(least, _)| least >= 0);
                Integer(Some(0), natural_bounds.map(|(_, most)| most).min())
            }
            (Logand | Logior | Logxor, &[x, y]) => {
                x.union(y).whole_bits().unwrap_or_else(are_natural)
            }
            (Ash, &[x, places]) => {
                x.corners(places, shift).unwrap_or_else(|| natural_if(x.is_within(NATURALS)))
            }
            (Expt, &[base, power]) if base.only() == Some(2) && power.is_within(NATURALS) => {
                Self::between(1, 1).corners(power, shift).unwrap_or(Integer(Some(1), None))
            }
            (Floor, &[x, y]) if y.is_positive() => {
                x.corners(y, i128::checked_div_euclid).unwrap_or_else(are_natural)
            }
            (Mod, &[Integer(..), y @ Integer(_, most)])
            | (MultiplyMod, &[Integer(..), Integer(..), y @ Integer(_, most)])
                if y.is_positive() =>
            {
                Integer(Some(0), most.map(|most| most - 1))
            }
            (Min | Max, &[x, y]) => x.union(y),
            (Ifix, &[x]) => x.fixed(),
            (Nfix, &[x]) => {
                x.fixed().union(Self::between(0, 0)).intersection(NATURALS).unwrap_or(NATURALS)
            }
            (Floor | Ceiling | Truncate | Round | Numerator, _) => INTEGERS,
            (Len | Length | StobjLength | StobjCount | IntegerLength | Logcount, _) => LENGTHS,
            (CaseKey, _) => Self::FIXNUMS,
            (CharCode, _) => Self::between(0, 255),
            (Char | CodeChar | StobjSet | StobjSetElement | StobjSetFloat, _)
            | (BeginUpdate | EndUpdate | MemoFind | MemoPut, _) => Immediate,
            (ToDf | StobjFloat, _) => Float,
            _ if doubles::has(builtin) => Float,
            _ if builtin.kind() == crate::program::Kind::Test => Immediate,
            _ => Any,
        }
    }

    /// The values of its last operand that a test accepts, if they are exactly a type.
    pub fn accepted_by(test: Builtin, operands: &[Self]) -> Option<Self> {
        use Builtin::*;
        Some(match (test, operands) {
            (IsFloat, _) => Float,
            (Integerp, _) => INTEGERS,
            (Natp, _) => NATURALS,
            (Posp, _) => Integer(Some(1), None),
            (Bitp, _) => Self::between(0, 1),
            (UnsignedBytep, [bits, _]) => Self::between(0, ones(bits.only()?)?),
            (SignedBytep, [bits, _]) => {
                let most = ones(bits.only()?.checked_sub(1)?)?;
                Self::between(!most, most)
            }
            (IntegerRangep, [least, above, _]) => {
                let least = least.only()?;
                let most = above.only()?.checked_sub(1)?;
                Integer(Some(least), None).intersection(Integer(None, Some(most)))?
            }
            _ => return None,
        })
    }

    /// The result of a test, if the types decide it.
    pub fn decide(test: Builtin, operands: &[Self]) -> Option<bool> {
        use Builtin::*;
        let subject = *operands.last()?;
        if let Some(accepted) = Self::accepted_by(test, operands) {
            if subject.intersection(accepted).is_none() {
                return Some(false);
            }
            return subject.is_within(accepted).then_some(true);
        }
        match (test, operands) {
            (Rationalp | Acl2Numberp | Eqlablep, [Integer(..) | Float]) => Some(true),
            (Consp, [Integer(..) | Immediate | Float]) | (Not, [Integer(..) | Float]) => {
                Some(false)
            }
            (Equal, &[x, y]) => x.intersection(y).is_none().then_some(false),
            (Less, &[x @ Integer(..), y @ Integer(..)]) => {
                let is_impossible = |is_less| Self::ordered(x, y, is_less).is_none();
                [false, true].into_iter().find(|&result| is_impossible(!result))
            }
            _ => None,
        }
    }

    /// The two types, narrowed by knowing that `(< x y)` gave `is_less`. `None` if that is
    /// impossible.
    pub fn ordered(x: Self, y: Self, is_less: bool) -> Option<[Self; 2]> {
        let below = |low: Self, high: Self, gap: i128| {
            let (Integer(least, _), Integer(_, most)) = (low, high) else {
                return Some([low, high]);
            };
            let ceiling = Integer(None, most.map(|most| most.saturating_sub(gap)));
            let floor = Integer(least.map(|least| least.saturating_add(gap)), None);
            Some([low.intersection(ceiling)?, high.intersection(floor)?])
        };
        if is_less { below(x, y, 1) } else { below(y, x, 0).map(|[y, x]| [x, y]) }
    }
}

/// `ash`, if the result fits.
fn shift(n: i128, places: i128) -> Option<i128> {
    match places {
        ..=0 => Some(n >> places.unsigned_abs().min(127)),
        _ => n.checked_mul(ones(places)? + 1),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::builtins::{Context, stobjs};
    use crate::heap::Obj;
    use crate::ir::Atom;
    use crate::ir::lower::fold;
    use crate::program::{Kind, Layout, Program};

    /// Ranges, each with values at its ends and inside.
    fn samples() -> Vec<(Type, Value)> {
        let edges =
            [i128::MIN, -(1 << 62) - 1, -7, -1, 0, 1, 2, 8, 64, (1 << 62) - 1, 1 << 64, i128::MAX];
        let mut samples = vec![(Immediate, Value::NIL), (Immediate, Value::character(7))];
        samples.extend(
            ["1/2", "-3", "(1)", "#c(0 1)", "\"a\""].map(|text| (Any, text.parse().unwrap())),
        );
        samples.extend(["1/2", "-3", "0"].map(|text| (Float, text.parse().unwrap())));
        for (index, &n) in edges.iter().enumerate() {
            let next = edges[(index + 3) % edges.len()];
            let types = [
                Type::between(n, n),
                Type::between(n.min(next), n.max(next)),
                Integer(Some(n), None),
                Integer(None, Some(n)),
            ];
            samples.extend(types.map(|ty| (ty, n.into())));
        }
        samples
    }

    fn holds(ty: Type, value: &Value) -> bool {
        match ty {
            Any => true,
            Float => float::exactly(value.obj()).is_some(),
            _ => Type::of_constant(value).is_within(ty),
        }
    }

    /// These cannot be folded, so they are called: on a stobj with each kind of field, too.
    #[test]
    fn every_result_of_an_effect_is_in_its_range() {
        let form = "(st stp (a :scalar :value nil) (b 4 :value 0 (0 255)) (c 4 :value 0 :df)
                            (d :table :value nil))";
        let layout = Layout::from_form(&form.parse().unwrap()).unwrap();
        let mut program = Program::default();
        program.define_stobj(layout.clone());
        let mut samples = vec![stobjs::new(&program, layout.name).unwrap()];
        let others: Value = "(0 1 2 3 1/2 (a) 18446744073709551616)".parse().unwrap();
        samples.extend(others.obj().iter().cloned());
        let mut context = Context::new(&program, None, None);
        let mut random = fastrand::Rng::with_seed(1);
        for &builtin in Builtin::ALL.iter().filter(|builtin| builtin.kind() == Kind::Effect) {
            let ty = Type::of_call(builtin, &vec![Any; builtin.arity()]);
            if ty == Any {
                continue;
            }
            let mut answered = 0;
            for _ in 0..3000 {
                let mut arguments: Vec<_> = (0..builtin.arity())
                    .map(|_| random.choice(&samples).unwrap().clone())
                    .collect();
                if matches!(builtin, Builtin::MemoFind | Builtin::MemoPut) {
                    arguments[0] = Obj::ZERO;
                }
                if let Ok(result) = builtin.call(&mut context, arguments).map(Obj::share) {
                    assert!(holds(ty, &result), "{builtin:?} gave {result}, not {ty:?}");
                    answered += 1;
                }
            }
            assert!(answered > 0, "{builtin:?} was never tried");
        }
    }

    #[test]
    fn every_result_is_in_its_range() {
        let samples = samples();
        let mut narrowed = 0;
        for builtin in
            Builtin::ALL.iter().copied().filter(|builtin| matches!(builtin.arity(), 1..=3))
        {
            let count = samples.len().pow(builtin.arity() as u32);
            for number in (0..count).step_by(if builtin.arity() == 3 { 17 } else { 1 }) {
                let sample =
                    |place| &samples[number / samples.len().pow(place as u32) % samples.len()];
                let types: Vec<_> = (0..builtin.arity()).map(|place| sample(place).0).collect();
                let ty = Type::of_call(builtin, &types);
                let decided = Type::decide(builtin, &types);
                if ty == Any || builtin.kind() == Kind::Test && decided.is_none() {
                    continue;
                }
                let values: Vec<_> = (0..builtin.arity())
                    .map(|place| Atom::Const(sample(place).1.clone()))
                    .collect();
                let Some(Atom::Const(result)) = fold(builtin, &values) else { continue };
                let is_right =
                    holds(ty, &result) && decided.is_none_or(|truth| result == truth.into());
                assert!(is_right, "{builtin:?} on {values:?} in {types:?} is {result}, not {ty:?}");
                narrowed += 1;
            }
        }
        assert!(narrowed > 20_000);
    }

    #[test]
    fn masks_and_comparisons_give_words() {
        let word = Type::between(0, u32::MAX.into());
        assert_eq!(
            Type::of_call(Builtin::Logand, &[Any, Type::of_constant(&u32::MAX.into())]),
            word
        );
        assert_eq!(Type::of_call(Builtin::Logxor, &[word, Type::between(0, 5)]), word);
        assert!(!Type::of_call(Builtin::Multiply, &[word, word]).is_fixnum());
        assert_eq!(
            Type::ordered(NATURALS, Type::between(256, 256), true).unwrap()[0],
            Type::between(0, 255)
        );
    }
}
