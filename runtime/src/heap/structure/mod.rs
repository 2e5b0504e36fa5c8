//! `equal` and hashing, and the walk over two values that `lexorder` uses too.
//!
//! None of these uses recursion, so none can overflow the stack. Each takes time linear in the
//! number of distinct conses, even when shared structure makes exponentially many paths lead to one
//! cons.

mod hash;
pub(crate) mod pairs;

use crate::base::{Result, budget};
use crate::heap::Obj;

impl PartialEq for Obj {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.bits() == other.bits()
            || !self.is_immediate() && !other.is_immediate() && self.aside(other, equal_objects)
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
        budget::check().map(|()| self == other)
    }
}

fn equal_objects(left: &Obj, right: &Obj) -> bool {
    if let (Some(left), Some(right)) = (left.stored_hash(), right.stored_hash())
        && left != right
    {
        return false;
    }
    pairs::first_difference(left, right, |left, right| (!equal_atoms(left, right)).then_some(()))
        .is_none()
}

#[inline]
fn equal_atoms(left: &Obj, right: &Obj) -> bool {
    match (left.as_boxed(), right.as_boxed()) {
        (Some(left), Some(right)) => {
            budget::work(left.footprint().min(right.footprint()) / 64);
            left == right
        }
        (None, None) => match left.as_string() {
            Some(bytes) => right.as_string() == Some(bytes),
            None => left.as_i128().is_some_and(|n| right.as_i128() == Some(n)),
        },
        _ => false,
    }
}
