//! What types say of a test's answer, and what its answer says of the types.

use super::Type::{Float, Integer};
use super::{Kinds, Type, ones};
use crate::program::Builtin;

impl Type {
    /// The values of its last operand that a test accepts, if they are exactly a type.
    fn accepted_by(test: Builtin, operands: &[Self]) -> Option<Self> {
        use Builtin::*;
        if let Some(kinds) = Kinds::accepted_by(test) {
            return Some(Self::of_kinds(kinds));
        }
        Some(match (test, operands) {
            (IsFloat, _) => Float,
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
            _ => Self::list_of(Kinds::elements_accepted_by(test)?),
        })
    }

    /// The result of a test, if the types decide it.
    pub fn decide(test: Builtin, operands: &[Self]) -> Option<bool> {
        let subject = *operands.last()?;
        if let Some(accepted) = Self::accepted_by(test, operands) {
            if subject.intersection(accepted).is_none() {
                return Some(false);
            }
            return subject.is_within(accepted).then_some(true);
        }
        match (test, operands) {
            (Builtin::Equal, &[x, y]) => x.intersection(y).is_none().then_some(false),
            (Builtin::Less, &[x @ Integer(..), y @ Integer(..)]) => {
                let may_be_less = Self::ordered(x, y, true).is_some();
                let may_not_be_less = Self::ordered(x, y, false).is_some();
                (may_be_less != may_not_be_less).then_some(may_be_less)
            }
            _ => None,
        }
    }

    /// Narrows the types of a test's operands, given its answer. It leaves them as they are if
    /// that answer is impossible.
    pub fn narrow(test: Builtin, operands: &mut [Self], holds: bool) {
        if let (Builtin::Less, &mut [x, y]) = (test, &mut *operands) {
            operands.copy_from_slice(&Self::ordered(x, y, holds).unwrap_or([x, y]));
            return;
        }
        let possible = match holds {
            true => Self::accepted_by(test, operands),
            false => Kinds::accepted_by(test).map(|it| Self::of_kinds(Kinds::ALL.without(it))),
        };
        if let Some(possible) = possible
            && let Some(subject) = operands.last_mut()
            && let Some(narrowed) = subject.intersection(possible)
        {
            *subject = narrowed;
        }
    }

    /// The two types, narrowed by knowing that `(< x y)` gave `is_less`. `None` if that is
    /// impossible.
    pub(super) fn ordered(x: Self, y: Self, is_less: bool) -> Option<[Self; 2]> {
        if is_less {
            return at_least_apart(x, y, 1);
        }
        let [y, x] = at_least_apart(y, x, 0)?;
        Some([x, y])
    }
}

/// The two types, narrowed by knowing that `low + gap <= high`. `None` if that is impossible.
fn at_least_apart(low: Type, high: Type, gap: i128) -> Option<[Type; 2]> {
    let (Integer(least, _), Integer(_, most)) = (low, high) else { return Some([low, high]) };
    let ceiling = Integer(None, most.map(|most| most.saturating_sub(gap)));
    let floor = Integer(least.map(|least| least.saturating_add(gap)), None);
    Some([low.intersection(ceiling)?, high.intersection(floor)?])
}
