//! Sets of the kinds of value, which are the coarsest types.

use std::fmt;
use std::ops::BitOr;

use crate::data::number;
use crate::heap::Obj;
use crate::program::Builtin;

/// A set of kinds. Each value is of exactly one kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kinds(u16);

impl Kinds {
    pub const NIL: Self = Self(1 << 0);
    pub const T: Self = Self(1 << 1);
    const OTHER_SYMBOL: Self = Self(1 << 2);
    pub const CHARACTER: Self = Self(1 << 3);
    pub const STRING: Self = Self(1 << 4);
    pub const NEGATIVE: Self = Self(1 << 5);
    pub const ZERO: Self = Self(1 << 6);
    pub const POSITIVE: Self = Self(1 << 7);
    /// A rational that is not an integer.
    pub const RATIO: Self = Self(1 << 8);
    const COMPLEX: Self = Self(1 << 9);
    /// A cons whose last cdr is `nil`.
    pub const PROPER_CONS: Self = Self(1 << 10);
    pub const IMPROPER_CONS: Self = Self(1 << 11);
    pub const STOBJ: Self = Self(1 << 12);

    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self((1 << 13) - 1);
    pub const BOOLEAN: Self = Self::NIL.or(Self::T);
    pub const SYMBOL: Self = Self::BOOLEAN.or(Self::OTHER_SYMBOL);
    /// Symbols and characters, which have no reference count.
    pub const IMMEDIATE: Self = Self::SYMBOL.or(Self::CHARACTER);
    pub const NATURAL: Self = Self::ZERO.or(Self::POSITIVE);
    pub const INTEGER: Self = Self::NATURAL.or(Self::NEGATIVE);
    pub const RATIONAL: Self = Self::INTEGER.or(Self::RATIO);
    pub const NUMBER: Self = Self::RATIONAL.or(Self::COMPLEX);
    pub const CONS: Self = Self::PROPER_CONS.or(Self::IMPROPER_CONS);
    pub const TRUE_LIST: Self = Self::NIL.or(Self::PROPER_CONS);
    const EQLABLE: Self = Self::IMMEDIATE.or(Self::NUMBER);

    /// For listings. A set comes before its subsets.
    const NAMES: [(Self, &str); 20] = [
        (Self::NUMBER, "number"),
        (Self::RATIONAL, "rational"),
        (Self::INTEGER, "integer"),
        (Self::NATURAL, "natural"),
        (Self::SYMBOL, "symbol"),
        (Self::BOOLEAN, "boolean"),
        (Self::CONS, "cons"),
        (Self::NIL, "nil"),
        (Self::T, "t"),
        (Self::OTHER_SYMBOL, "other symbol"),
        (Self::CHARACTER, "character"),
        (Self::STRING, "string"),
        (Self::NEGATIVE, "negative"),
        (Self::ZERO, "zero"),
        (Self::POSITIVE, "positive"),
        (Self::RATIO, "ratio"),
        (Self::COMPLEX, "complex"),
        (Self::PROPER_CONS, "proper cons"),
        (Self::IMPROPER_CONS, "improper cons"),
        (Self::STOBJ, "stobj"),
    ];

    const fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn intersection(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn is_within(self, other: Self) -> bool {
        self.without(other) == Self::NONE
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.intersection(other) != Self::NONE
    }

    /// The kind of a value. For a cons it is both kinds, so that no list is walked.
    pub(super) fn of(value: &Obj) -> Self {
        match value {
            _ if value.is_nil() => Self::NIL,
            _ if value.bits() == Obj::T.bits() => Self::T,
            _ if value.is_cons() => Self::CONS,
            _ if value.as_symbol().is_some() => Self::OTHER_SYMBOL,
            _ if value.as_character().is_some() => Self::CHARACTER,
            _ if value.as_string().is_some() => Self::STRING,
            _ if value.as_fixnum() == Some(0) => Self::ZERO,
            _ if number::is_natural(value) => Self::POSITIVE,
            _ if number::is_integer(value) => Self::NEGATIVE,
            _ if number::is_rational(value) => Self::RATIO,
            _ if number::is_complex(value) => Self::COMPLEX,
            _ => Self::STOBJ,
        }
    }

    /// The kinds that a recognizer accepts, if it looks at nothing else.
    pub(super) fn accepted_by(test: Builtin) -> Option<Self> {
        use Builtin::*;
        Some(match test {
            Not | Null => Self::NIL,
            Booleanp => Self::BOOLEAN,
            Symbolp => Self::SYMBOL,
            Characterp => Self::CHARACTER,
            Stringp => Self::STRING,
            Posp => Self::POSITIVE,
            Natp => Self::NATURAL,
            Integerp => Self::INTEGER,
            Rationalp => Self::RATIONAL,
            ComplexRationalp => Self::COMPLEX,
            Acl2Numberp => Self::NUMBER,
            Eqlablep => Self::EQLABLE,
            Consp => Self::CONS,
            Atom | Endp => Self::ALL.without(Self::CONS),
            Listp => Self::CONS | Self::NIL,
            TrueListp => Self::TRUE_LIST,
            ProperConsp => Self::PROPER_CONS,
            ImproperConsp => Self::IMPROPER_CONS,
            IsLive => Self::STOBJ,
            _ => return None,
        })
    }

    /// For the recognizer of the true lists of some kinds of element, those kinds.
    pub(super) fn elements_accepted_by(test: Builtin) -> Option<Self> {
        use Builtin::*;
        Self::accepted_by(match test {
            BooleanListp => Booleanp,
            SymbolListp => Symbolp,
            CharacterListp => Characterp,
            StringListp => Stringp,
            PosListp => Posp,
            NatListp => Natp,
            IntegerListp => Integerp,
            RationalListp => Rationalp,
            Acl2NumberListp => Acl2Numberp,
            EqlableListp => Eqlablep,
            AtomListp => Atom,
            Alistp => Consp,
            _ => return None,
        })
    }
}

impl BitOr for Kinds {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.or(other)
    }
}

impl fmt::Display for Kinds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Self::ALL {
            return f.write_str("any");
        }
        if *self == Self::NONE {
            return f.write_str("nothing");
        }
        let mut names = Vec::new();
        let mut left = *self;
        for (kinds, name) in Self::NAMES {
            if kinds.is_within(left) {
                names.push(name);
                left = left.without(kinds);
            }
        }
        f.write_str(&names.join(" | "))
    }
}
