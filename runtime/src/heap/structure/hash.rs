//! A hash that agrees with `equal`, and that each cons remembers.

use std::hash::{BuildHasher, Hash, Hasher};
use std::num::NonZero;
use std::sync::LazyLock;

use hashbrown::{DefaultHashBuilder, HashMap};

use super::is_long_atom;
use crate::heap::Obj;

/// Seeded afresh in each process, so that colliding keys cannot be prepared.
static HASHER: LazyLock<DefaultHashBuilder> = LazyLock::new(DefaultHashBuilder::default);

/// A cons stores 30 bits of hash, beside one bit that says that the hash has been computed.
const MASK: u32 = (1 << 30) - 1;

#[inline(always)]
fn known_hash(object: &Obj) -> Option<u64> {
    Some(if object.is_cons() {
        (object.stored_hash()?.get() >> 1).into()
    } else if object.is_immediate() {
        HASHER.hash_one(object.bits())
    } else {
        hash_atom(object)
    })
}

fn hash_atom(atom: &Obj) -> u64 {
    if let Some((layout, bytes)) = atom.cell_contents() {
        return HASHER.hash_one((layout, u128::from_ne_bytes(bytes)));
    }
    crate::base::budget::work(atom.as_boxed().map_or(0, |atom| atom.footprint() / 32));
    HASHER.hash_one(atom.as_boxed())
}

fn hash_conses(root: &Obj) -> u64 {
    let mut above = Vec::new();
    let mut long_atoms = None::<HashMap<u64, Option<u64>>>;
    let mut hash_of = |part: &Obj| {
        if !is_long_atom(part) {
            return known_hash(part);
        }
        *long_atoms.get_or_insert_default().entry(part.bits()).or_insert_with(|| known_hash(part))
    };
    let mut cons = root;
    let mut hashed = 0;
    loop {
        let below = match hash_of(cons.car()).map(|car| (car, hash_of(cons.cdr()))) {
            None => cons.car(),
            Some((_, None)) => cons.cdr(),
            Some((car, Some(cdr))) => {
                let hash = combine(car as u32, cdr as u32);
                cons.store_hash(NonZero::<u32>::MIN | hash << 1);
                hashed += 1;
                let Some(parent) = above.pop() else {
                    crate::base::budget::work(hashed);
                    return hash.into();
                };
                cons = parent;
                continue;
            }
        };
        above.push(cons);
        cons = below;
    }
}

/// The hash of a cons, from those of its car and cdr. It is one-to-one in either argument when the
/// other is fixed, and also when the two are equal. Otherwise the hashes along a long list of equal
/// elements, or a tower of `(cons x x)`, would fall into a short cycle.
#[inline]
fn combine(car: u32, cdr: u32) -> u32 {
    // The car times x, modulo x³⁰ + x + 1 over GF(2), where x and x + 1 both have inverses.
    let shifted = (car << 1) ^ (((car >> 29) & 1) * 0b11);
    [0x2C1B_3C6D, 0x297A_2D39].into_iter().fold(shifted ^ cdr, |bits, odd| {
        let product = bits.wrapping_add(1).wrapping_mul(odd) & MASK;
        product ^ product >> 15
    })
}

impl Obj {
    #[inline(always)]
    fn full_hash(&self) -> u64 {
        known_hash(self).unwrap_or_else(|| hash_conses(self))
    }

    /// A hash whose high bits are good, and of which a cons stores all.
    #[inline(always)]
    pub(crate) fn short_hash(&self) -> u32 {
        (self.full_hash() as u32) << 2
    }

    /// The [`short_hash`](Self::short_hash) that a cons of these would have.
    #[inline(always)]
    pub(crate) fn short_hash_of_cons(car: &Self, cdr: &Self) -> u32 {
        combine(car.full_hash() as u32, cdr.full_hash() as u32) << 2
    }
}

impl Hash for Obj {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.full_hash());
    }
}

#[test]
fn lists_and_towers_do_not_run_into_a_cycle() {
    let steps: [fn(u32) -> u32; 3] = [|x| combine(5, x), |x| combine(x, 5), |x| combine(x, x)];
    for step in steps {
        let hashes = std::iter::successors(Some(1), |&hash| Some(step(hash))).take(200_000);
        assert_eq!(hashes.collect::<hashbrown::HashSet<_>>().len(), 200_000);
    }
}
