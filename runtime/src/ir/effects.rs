//! What a step may do besides giving its results.
//!
//! Fields are told apart by their positions alone, whichever stobj they are in. Two variables may
//! hold the same stobj under congruent names, so the name would not be safe to go by.

use super::Operand;
use crate::program::{Builtin, Kind};

/// A set of positions of fields. The last bit stands for all the positions from there on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FieldSet(u64);

impl FieldSet {
    const NONE: Self = Self(0);
    const ALL: Self = Self(u64::MAX);

    /// The fields that an operand may name.
    pub(super) fn named_by(operand: &Operand) -> Self {
        match operand.ty.only() {
            Some(position @ 0..) => Self(1 << position.min(63)),
            _ => Self::ALL,
        }
    }
}

/// An upper bound on what a step or a routine does. Any of them may fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Effects {
    /// The fields whose value or elements it may change.
    written: FieldSet,
    /// The arrays whose length it may change.
    resized: FieldSet,
    /// Whether it depends only on its operands, and changes nothing.
    is_pure: bool,
}

impl Effects {
    pub const NONE: Self = Self { written: FieldSet::NONE, resized: FieldSet::NONE, is_pure: true };
    pub const ALL: Self = Self { written: FieldSet::ALL, resized: FieldSet::ALL, is_pure: false };

    pub(super) fn of_builtin(builtin: Builtin, operands: &[Operand]) -> Self {
        use Builtin::*;
        let impure = Self { is_pure: false, ..Self::NONE };
        let field = || FieldSet::named_by(&operands[1]);
        match builtin {
            Apply | Ev | Callback => Self::ALL,
            StobjSet | StobjSetElement | StobjSetFloat | StobjFirstChild | StobjPut
            | StobjRemove | StobjClear => Self { written: field(), ..impure },
            StobjResize => Self { written: field(), resized: field(), ..impure },
            // Counting must not change which calls the optimiser leaves out.
            Count | CountNear => Self::NONE,
            _ if builtin.kind() == Kind::Effect => impure,
            _ => Self::NONE,
        }
    }

    pub(super) fn union(self, other: Self) -> Self {
        Self {
            written: FieldSet(self.written.0 | other.written.0),
            resized: FieldSet(self.resized.0 | other.resized.0),
            is_pure: self.is_pure && other.is_pure,
        }
    }

    pub(super) fn is_pure(self) -> bool {
        self.is_pure
    }

    /// Whether the built-in `reader` may give something else for `field` afterwards.
    pub(super) fn may_change(self, reader: Builtin, field: FieldSet) -> bool {
        let changed = if reader == Builtin::StobjLength { self.resized } else { self.written };
        changed.0 & field.0 != 0
    }
}
