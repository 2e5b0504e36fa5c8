//! The types of the results of built-ins.

use super::Type::{Among, Float, Integer, List};
use super::{Kinds, Type, ones};
use crate::builtins::floats::doubles;
use crate::program::{Builtin, Element, Kind, Program};

impl Type {
    /// No list, string or array can be longer, and no integer can have more bits.
    pub const LENGTHS: Self = Self::between(0, 1 << 60);

    /// The type of a built-in's result.
    pub fn of_call(program: &Program, builtin: Builtin, operands: &[Self]) -> Self {
        use Builtin::*;
        match (builtin, operands) {
            (Cons | ConsWithHint, &[car, cdr, ..]) => Self::cons(car, cdr),
            (Car, &[cons]) => cons.car(),
            (Cdr, &[cons]) => cons.cdr(),
            (Append | Revappend, &[front, rest]) => match rest.elements() {
                Some(elements) => Self::list_of(front.all_cars() | elements),
                None => Self::ANY,
            },
            (TrueListFix, &[list]) => Self::list_of(list.all_cars()),
            (Take | StripCars | StripCdrs, _) => Self::list_of(Kinds::ALL),
            (Pairlis, _) => Self::list_of(Kinds::CONS),
            (MakeCharacterList, _) => Self::list_of(Kinds::CHARACTER),
            (SymbolName | SymbolPackageName | StringAppend | StringAppendLst, _) => {
                Among(Kinds::STRING)
            }
            (CodeChar, _) => Among(Kinds::CHARACTER),
            (Char, _) => Among(Kinds::CHARACTER | Kinds::NIL),
            (StobjSet | StobjSetElement | StobjSetFloat, _) => Self::NIL,
            (BeginUpdate | EndUpdate | MemoPut, _) => Self::NIL,
            (StobjGet, &[stobj, field]) => match stobj.field(program, field) {
                Some(&Element::Stobj(child)) => Self::Stobj(child),
                _ => Self::ANY,
            },
            (StobjElement, &[stobj, field, _]) => {
                let bounds = stobj.field(program, field).and_then(|it| it.empty_array().bounds());
                bounds.map_or(Self::ANY, |(least, most)| Self::between(least, most))
            }
            (MemoFind, _) => Self::BOOLEAN,
            _ if builtin.kind() == Kind::Test => Self::BOOLEAN,
            _ => Self::of_arithmetic(builtin, operands),
        }
    }

    /// What a field of this stobj holds, if both are known.
    pub fn field(self, program: &Program, field: Self) -> Option<&Element> {
        let Self::Stobj(name) = self else { return None };
        let index = usize::try_from(field.only()?).ok()?;
        Some(&program.layout(name).ok()?.fields.get(index)?.element)
    }

    fn cons(car: Self, cdr: Self) -> Self {
        match cdr {
            List { elements, .. } => {
                List { whole: Kinds::PROPER_CONS, elements: car.kinds() | elements }
            }
            _ => Self::Cons { car: car.kinds(), cdr: cdr.kinds() },
        }
    }

    pub(super) fn car(self) -> Self {
        match self {
            Self::Cons { car, .. } => Self::of_kinds(car),
            List { whole, elements } => Self::of_kinds(elements | whole.intersection(Kinds::NIL)),
            _ if self.kinds().overlaps(Kinds::CONS) => Self::ANY,
            _ => Self::NIL,
        }
    }

    pub(super) fn cdr(self) -> Self {
        match self {
            Self::Cons { cdr, .. } => Self::of_kinds(cdr),
            List { elements, .. } => Self::list_of(elements),
            _ if self.kinds().overlaps(Kinds::IMPROPER_CONS) => Self::ANY,
            _ if self.kinds().overlaps(Kinds::PROPER_CONS) => Among(Kinds::TRUE_LIST),
            _ => Self::NIL,
        }
    }

    /// The kinds of the elements, whether or not it is a true list.
    fn all_cars(self) -> Kinds {
        self.elements().unwrap_or(Kinds::ALL)
    }

    /// The same for a built-in that gives a number.
    fn of_arithmetic(builtin: Builtin, operands: &[Self]) -> Self {
        use Builtin::*;
        let natural_if = |holds: bool| if holds { Self::NATURALS } else { Self::INTEGERS };
        let are_natural = || natural_if(operands.iter().all(|ty| ty.is_within(Self::NATURALS)));
        match (builtin, operands) {
            (Add, &[x @ Integer(..), y @ Integer(..)]) => {
                x.corners(y, i128::checked_add).unwrap_or_else(are_natural)
            }
            (Subtract, &[x @ Integer(..), y @ Integer(..)]) => {
                x.corners(y, i128::checked_sub).unwrap_or(Self::INTEGERS)
            }
            (Multiply, &[x @ Integer(..), y @ Integer(..)]) => {
                x.corners(y, i128::checked_mul).unwrap_or_else(are_natural)
            }
            (Negate, &[x]) => Self::of_arithmetic(Subtract, &[Self::between(0, 0), x]),
            (Lognot, &[x]) => Self::of_arithmetic(Subtract, &[Self::between(-1, -1), x.fixed()]),
            (Logand, &[x, y]) if x.is_within(Self::NATURALS) || y.is_within(Self::NATURALS) => {
                let natural_bounds =
                    [x, y].into_iter().filter_map(Self::bounds).filter(|&(least, _)| least >= 0);
                Integer(Some(0), natural_bounds.map(|(_, most)| most).min())
            }
            (Logand | Logior | Logxor, &[x, y]) => {
                x.union(y).whole_bits().unwrap_or_else(are_natural)
            }
            (Ash, &[x, places]) => {
                x.corners(places, shift).unwrap_or_else(|| natural_if(x.is_within(Self::NATURALS)))
            }
            (Expt, &[base, power]) if base.only() == Some(2) && power.is_within(Self::NATURALS) => {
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
            (Nfix, &[x]) => x
                .fixed()
                .union(Self::between(0, 0))
                .intersection(Self::NATURALS)
                .unwrap_or(Self::NATURALS),
            (Floor | Ceiling | Truncate | Round | Numerator, _) => Self::INTEGERS,
            (Len | Length | StobjLength | StobjCount | IntegerLength | Logcount, _) => {
                Self::LENGTHS
            }
            (CaseKey, _) => Self::FIXNUMS,
            (CharCode, _) => Self::between(0, 255),
            (ToDf | StobjFloat, _) => Float,
            _ if doubles::has(builtin) => Float,
            (Add | Subtract | Multiply | Fix, _) => Among(Kinds::NUMBER),
            (Rfix | Realfix, _) => Among(Kinds::RATIONAL),
            _ => Self::ANY,
        }
    }

    fn is_positive(self) -> bool {
        self.is_among(Kinds::POSITIVE)
    }

    /// The type of `ifix`.
    fn fixed(self) -> Self {
        if self.is_integer() { self } else { Self::INTEGERS }
    }

    /// The range of `operation` over both ranges. It must be monotonic in each operand.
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
}

/// `ash`, if the result fits.
fn shift(n: i128, places: i128) -> Option<i128> {
    match places {
        ..=0 => Some(n >> places.unsigned_abs().min(127)),
        _ => n.checked_mul(ones(places)? + 1),
    }
}
