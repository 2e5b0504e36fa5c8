//! `equal` and hashing, and the walk over two values that `lexorder` uses too.
//!
//! None of these recurs far, so none can overflow the stack. Each takes time linear in the
//! number of distinct conses, even when shared structure makes exponentially many paths lead to one
//! cons.

mod hash;
pub(crate) mod keys;
pub(crate) mod notes;
pub(crate) mod pairs;

use crate::base::{Result, budget};
use crate::heap::{BoxedAtom, Obj, Ref};

impl PartialEq for Obj {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.bits() == other.bits()
            || !Self::are_immediate_bits(self.bits() | other.bits())
                && equal_objects(self.lend(), other.lend())
    }
}

impl Eq for Obj {}

/// An atom up to this size is compared or hashed again each time, which is cheaper than remembering
/// the result.
const FORGETFUL_BYTES: usize = 1 << 10;

fn is_long_atom(object: &Obj) -> bool {
    object.as_boxed().is_some_and(|atom| atom.footprint() > FORGETFUL_BYTES)
}

impl Obj {
    /// `==`, after a check of the budgets. A built-in that makes many comparisons uses this so that
    /// it can be stopped between them.
    #[inline(always)]
    pub(crate) fn try_eq(&self, other: &Self) -> Result<bool> {
        if self.is_immediate() || other.is_immediate() {
            return Ok(self.bits() == other.bits());
        }
        budget::check()?;
        Ok(self == other)
    }
}

/// How many conses are compared by plain recursion, before a walk that takes longer to start.
const FEW_CONSES: usize = 100;

#[inline(never)]
fn equal_objects(left: Ref, right: Ref) -> bool {
    if left.is_cons() && right.is_cons() {
        return equal_conses(left, right);
    }
    equal_atoms(&left, &right)
}

#[inline(never)]
fn equal_conses(left: Ref, right: Ref) -> bool {
    if let (Some(left), Some(right)) = (left.stored_hash(), right.stored_hash())
        && left != right
    {
        return false;
    }
    equal_if_small(left, right).unwrap_or_else(|| equal_at_length(&left, &right))
}

/// For two words that differ. `None` if the answer takes more than [`FEW_CONSES`], or a long atom.
#[inline(always)]
fn equal_if_small(left: Ref, right: Ref) -> Option<bool> {
    // Records mostly differ in an early field, so this walks their spines with no call.
    let mut conses_left = FEW_CONSES;
    let answer = equal_along_cdrs(left, right, &mut conses_left);
    budget::work(FEW_CONSES - conses_left);
    answer
}

#[inline(never)]
fn equal_within(left: Ref, right: Ref, conses_left: &mut usize) -> Option<bool> {
    equal_along_cdrs(left, right, conses_left)
}

#[inline(always)]
fn equal_along_cdrs(mut left: Ref, mut right: Ref, conses_left: &mut usize) -> Option<bool> {
    while left.is_cons() && right.is_cons() {
        *conses_left = conses_left.checked_sub(1)?;
        let left_car = left.car();
        let right_car = right.car();
        let cars_agree = if left_car.bits() == right_car.bits() {
            true
        } else if left_car.is_cons() {
            equal_within(left_car, right_car, conses_left)?
        } else {
            equal_short_atoms(&left_car, &right_car)?
        };
        left = left.cdr();
        right = right.cdr();
        if !cars_agree || left.bits() == right.bits() {
            return Some(cars_agree);
        }
    }
    equal_short_atoms(&left, &right)
}

/// For two words that differ, of which one at least is an atom. `None` if it is a long one.
#[inline(always)]
fn equal_short_atoms(left: &Obj, right: &Obj) -> Option<bool> {
    if let Some(answer) = left.equal_if_in_cell(right) {
        return Some(answer);
    }
    left.as_boxed().map_or(Some(false), |atom| equal_unless_long(atom, right.lend()))
}

#[inline(never)]
fn equal_unless_long(left: &BoxedAtom, right: Ref) -> Option<bool> {
    let is_short = left.footprint() <= FORGETFUL_BYTES;
    is_short.then(|| right.as_boxed().is_some_and(|right| equal_boxed(left, right)))
}

#[inline(never)]
fn equal_at_length(left: &Obj, right: &Obj) -> bool {
    let differ = |left: &Obj, right: &Obj| (!equal_atoms(left, right)).then_some(());
    pairs::first_difference(left, right, differ).is_none()
}

#[inline(always)]
fn equal_atoms(left: &Obj, right: &Obj) -> bool {
    if let Some(answer) = left.equal_if_in_cell(right) {
        return answer;
    }
    left.as_boxed().zip(right.as_boxed()).is_some_and(|(left, right)| equal_boxed(left, right))
}

#[inline(never)]
fn equal_boxed(left: &BoxedAtom, right: &BoxedAtom) -> bool {
    budget::work(left.footprint().min(right.footprint()) / 64);
    left == right
}
