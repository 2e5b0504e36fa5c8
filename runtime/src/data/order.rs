//! ACL2's total order, `lexorder`.

use std::cmp::Ordering;

use crate::base::{Symbol, budget};
use crate::data::number;
use crate::heap::structure::pairs;
use crate::heap::{BoxedAtom, Obj, Value};

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Rational,
    Complex,
    Character,
    String,
    Symbol,
    Cons,
}

fn rank(object: &Obj) -> Rank {
    match object.as_boxed() {
        Some(BoxedAtom::Complex(_)) => Rank::Complex,
        _ if object.as_string().is_some() => Rank::String,
        _ if object.is_cons() => Rank::Cons,
        _ if object.as_symbol().is_some() => Rank::Symbol,
        _ if object.as_character().is_some() => Rank::Character,
        _ => Rank::Rational,
    }
}

/// Compares without looking inside conses, which all come last.
#[inline]
pub(crate) fn compare_atoms(left: &Obj, right: &Obj) -> Ordering {
    match (left.short_string_key(), right.short_string_key()) {
        (Some(left), Some(right)) => left.cmp(&right),
        _ => compare_by_rank(left, right),
    }
}

fn compare_by_rank(left: &Obj, right: &Obj) -> Ordering {
    rank(left).cmp(&rank(right)).then_with(|| match rank(left) {
        Rank::Rational | Rank::Complex => number::compare(left, right),
        Rank::Character => left.as_character().cmp(&right.as_character()),
        Rank::String => {
            let left = left.as_string().unwrap_or_default();
            let right = right.as_string().unwrap_or_default();
            let same = common_prefix(left, right);
            left.get(same).cmp(&right.get(same))
        }
        Rank::Symbol => {
            let length = |symbol: Symbol| symbol.name().len() + symbol.package().len();
            budget::work(left.as_symbol().map_or(0, length) / 64);
            left.as_symbol().cmp(&right.as_symbol())
        }
        Rank::Cons => Ordering::Equal,
    })
}

/// How many bytes two strings start with alike.
#[inline]
pub(crate) fn common_prefix(left: &[u8], right: &[u8]) -> usize {
    let pieces = left.chunks_exact(64).zip(right.chunks_exact(64));
    let mut same = 64 * pieces.take_while(|(left, right)| left == right).count();
    let bytes = left[same..].iter().zip(&right[same..]);
    same += bytes.take_while(|(left, right)| left == right).count();
    budget::work(same / 64);
    same
}

fn compare(left: &Obj, right: &Obj) -> Ordering {
    if left.is_cons() && right.is_cons() {
        compare_conses(left, right)
    } else {
        compare_atoms(left, right)
    }
}

#[inline(never)]
fn compare_conses(left: &Obj, right: &Obj) -> Ordering {
    let differ = |left: &Obj, right: &Obj| match compare_atoms(left, right) {
        Ordering::Equal => None,
        order => Some(order),
    };
    pairs::first_difference(left, right, differ).unwrap_or(Ordering::Equal)
}

impl Ord for Obj {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.fixnum_words(other)
            .map_or_else(|| compare(self, other), |(left, right)| left.cmp(&right))
    }
}

impl PartialOrd for Obj {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Value {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.obj().cmp(other.obj())
    }
}

impl PartialOrd for Value {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
