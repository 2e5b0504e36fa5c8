//! A *type* is a set that is known at compile time to contain a value. Types let the compiler
//! remove tests, skip reference counting and use machine arithmetic.
//!
//! They form one lattice. The parts of a cons and the elements of a list are described only by
//! their [`Kinds`], so a type has a fixed size, and a recursion cannot make one grow for ever.

mod conditions;
mod kinds;
mod results;
#[cfg(test)]
mod tests;

use std::fmt;

pub use kinds::Kinds;

use crate::base::Symbol;
use crate::data::number::float;
use crate::heap::Value;

/// A set of values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    /// All the values of these kinds. A set of integers alone is an `Integer` instead.
    Among(Kinds),
    /// Integers from one bound to the other. `None` is no bound.
    Integer(Option<i128>, Option<i128>),
    /// The rationals that are doubles. Some are integers.
    Float,
    Cons {
        car: Kinds,
        cdr: Kinds,
    },
    /// True lists. `whole` says whether they may be empty.
    List {
        whole: Kinds,
        elements: Kinds,
    },
    /// What a signature declares to be this stobj. That says how its arrays are stored. It rules
    /// out no value, since a caller may break ACL2's rules.
    Stobj(Symbol),
}

use Type::{Among, Cons, Float, Integer, List, Stobj};

/// The longest run of integers that are all doubles.
const EXACT: Type = Type::between(-(1 << 53), 1 << 53);

/// `2^bits - 1`, if that fits.
fn ones(bits: i128) -> Option<i128> {
    (0..127).contains(&bits).then(|| (1 << bits) - 1)
}

impl Type {
    pub const ANY: Self = Among(Kinds::ALL);
    /// The type of a result that is never returned.
    pub const NOTHING: Self = Among(Kinds::NONE);
    pub const NIL: Self = Among(Kinds::NIL);
    pub const BOOLEAN: Self = Among(Kinds::BOOLEAN);
    pub const INTEGERS: Self = Integer(None, None);
    pub const NATURALS: Self = Integer(Some(0), None);
    pub const FIXNUMS: Self = Self::between(-(1 << 62), (1 << 62) - 1);

    pub const fn between(least: i128, most: i128) -> Self {
        Integer(Some(least), Some(most))
    }

    /// The smallest type that has all the values of these kinds.
    pub fn of_kinds(kinds: Kinds) -> Self {
        if kinds == Kinds::NONE || !kinds.is_within(Kinds::INTEGER) {
            return Among(kinds);
        }
        let has_zero = kinds.overlaps(Kinds::ZERO);
        let least_natural = if has_zero { 0 } else { 1 };
        let greatest_non_positive = if has_zero { 0 } else { -1 };
        let least = if kinds.overlaps(Kinds::NEGATIVE) { None } else { Some(least_natural) };
        let most = if kinds.overlaps(Kinds::POSITIVE) { None } else { Some(greatest_non_positive) };
        Integer(least, most)
    }

    /// The true lists of these elements, the empty one included.
    pub fn list_of(elements: Kinds) -> Self {
        List { whole: Kinds::TRUE_LIST, elements }
    }

    pub fn of_constant(value: &Value) -> Self {
        let object = value.obj();
        if let Some(n) = object.as_i128() {
            return Self::between(n, n);
        }
        if let Some(n) = object.as_int() {
            return if n.is_negative() { Self::INTEGERS } else { Integer(Some(i128::MAX), None) };
        }
        if let Some((car, cdr)) = object.as_cons() {
            return Cons { car: Kinds::of(car), cdr: Kinds::of(cdr) };
        }
        if float::exactly(object).is_some() { Float } else { Among(Kinds::of(object)) }
    }

    /// The kinds that its values may be of.
    pub fn kinds(self) -> Kinds {
        let only_if = |holds: bool, kinds| if holds { kinds } else { Kinds::NONE };
        match self {
            Among(kinds) | List { whole: kinds, .. } => kinds,
            Integer(least, most) => {
                let least = least.unwrap_or(i128::MIN);
                let most = most.unwrap_or(i128::MAX);
                only_if(least < 0, Kinds::NEGATIVE)
                    | only_if((least..=most).contains(&0), Kinds::ZERO)
                    | only_if(most > 0, Kinds::POSITIVE)
            }
            Float => Kinds::RATIONAL,
            Cons { cdr, .. } => {
                only_if(cdr.overlaps(Kinds::TRUE_LIST), Kinds::PROPER_CONS)
                    | only_if(!cdr.is_within(Kinds::TRUE_LIST), Kinds::IMPROPER_CONS)
            }
            Stobj(_) => Kinds::ALL,
        }
    }

    /// The kinds of the elements, if each of its values is a true list.
    fn elements(self) -> Option<Kinds> {
        match self {
            List { elements, .. } => Some(elements),
            Cons { car, cdr: Kinds::NIL } => Some(car),
            _ if self.is_among(Kinds::NIL) => Some(Kinds::NONE),
            _ => self.is_among(Kinds::TRUE_LIST).then_some(Kinds::ALL),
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
        self.is_among(Kinds::IMMEDIATE) || self.is_fixnum()
    }

    /// Whether each of its values is of one of these kinds.
    pub fn is_among(self, kinds: Kinds) -> bool {
        self.kinds().is_within(kinds)
    }

    /// Whether each of its values is known to be in `other`.
    pub fn is_within(self, other: Self) -> bool {
        match (self, other) {
            _ if self == other || self == Self::NOTHING => true,
            (_, Among(kinds)) => self.is_among(kinds),
            (Integer(..), Integer(..)) => self.union(other) == other,
            (Integer(..), Float) => self.is_within(EXACT),
            (_, Cons { car, cdr }) => {
                self.is_among(Kinds::CONS) && self.car().is_among(car) && self.cdr().is_among(cdr)
            }
            (_, List { whole, elements }) => {
                self.is_among(whole) && self.elements().is_some_and(|own| own.is_within(elements))
            }
            _ => false,
        }
    }

    /// A type that includes both.
    pub fn union(self, other: Self) -> Self {
        let kinds = self.kinds() | other.kinds();
        match (self, other) {
            (Integer(least, most), Integer(other_least, other_most)) => {
                let most = most.zip(other_most).map(|(most, other)| most.max(other));
                // `None` sorts first, so the lack of a lower bound wins.
                Integer(least.min(other_least), most)
            }
            _ if self.is_within(other) => other,
            _ if other.is_within(self) => self,
            (Cons { car, cdr }, Cons { car: other_car, cdr: other_cdr }) => {
                Cons { car: car | other_car, cdr: cdr | other_cdr }
            }
            _ => match self.elements().zip(other.elements()) {
                Some((own, others)) => List { whole: kinds, elements: own | others },
                None => Self::of_kinds(kinds),
            },
        }
    }

    /// A type that contains every value that is in both, or `None` if there is none.
    pub fn intersection(self, other: Self) -> Option<Self> {
        match (self, other) {
            (Integer(least, most), Integer(other_least, other_most)) => {
                let most = most.into_iter().chain(other_most).min();
                // `None` sorts first, so any lower bound wins over none.
                let both = Integer(least.max(other_least), most);
                both.bounds().is_none_or(|(least, most)| least <= most).then_some(both)
            }
            (List { elements, .. }, List { whole, elements: others }) => {
                List { whole, elements: elements.intersection(others) }.restricted_to(self.kinds())
            }
            (Among(_), _) | (Stobj(_), Integer(..) | Float | Cons { .. } | List { .. }) => {
                other.restricted_to(self.kinds())
            }
            (Float, Integer(..)) | (Cons { .. }, List { .. }) => other.restricted_to(self.kinds()),
            _ => self.restricted_to(other.kinds()),
        }
    }

    /// A type that contains its values of these kinds, or `None` if it has none.
    fn restricted_to(self, kinds: Kinds) -> Option<Self> {
        let left = self.kinds().intersection(kinds);
        match self {
            _ if left == Kinds::NONE => None,
            _ if left == self.kinds() => Some(self),
            Integer(..) => self.intersection(Self::of_kinds(left)),
            Float if left.overlaps(Kinds::RATIO) => Some(self),
            Cons { .. } => Some(self),
            List { elements, .. } if left != Kinds::NIL => Some(List { whole: left, elements }),
            Stobj(_) if left.overlaps(Kinds::STOBJ) => Some(self),
            _ => Some(Self::of_kinds(left)),
        }
    }

    /// A type that includes both, and has jumped so far ahead that a sequence of these soon ends.
    pub(in crate::ir) fn widened(self, next: Self) -> Self {
        const BITS: [i128; 7] = [0, 1, 8, 16, 32, 62, 64];
        let union = self.union(next);
        let (Integer(old_least, old_most), Integer(least, most)) = (self, union) else {
            return union;
        };
        let limits = || BITS.into_iter().filter_map(ones);
        let widened_least = match least {
            _ if least == old_least => least,
            Some(0..) => Some(0),
            _ => None,
        };
        let widened_most = match most {
            Some(most) if Some(most) != old_most => limits().find(|&limit| limit >= most),
            _ => most,
        };
        Integer(widened_least, widened_most)
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Among(kinds) => write!(f, "{kinds}"),
            Self::FIXNUMS => f.write_str("fixnum"),
            Self::INTEGERS => f.write_str("integer"),
            Integer(Some(least), None) => write!(f, "{least}.."),
            Integer(None, Some(most)) => write!(f, "..={most}"),
            Integer(Some(least), Some(most)) => write!(f, "{least}..={most}"),
            Float => f.write_str("float"),
            Cons { car: Kinds::ALL, cdr: Kinds::ALL } => f.write_str("cons"),
            Cons { car, cdr } => write!(f, "({car} . {cdr})"),
            List { whole: Kinds::TRUE_LIST, elements } => write!(f, "list of {elements}"),
            List { elements, .. } => write!(f, "non-empty list of {elements}"),
            Stobj(name) => write!(f, "stobj {name}"),
        }
    }
}
