//! A hash that agrees with `equal`, and that each cons remembers.

use std::hash::{BuildHasher, Hash, Hasher};
use std::num::NonZero;
use std::sync::LazyLock;

use hashbrown::{DefaultHashBuilder, HashMap};

use super::is_long_atom;
use crate::Obj;

/// Seeded afresh in each process, so that colliding keys cannot be prepared.
static HASHER: LazyLock<DefaultHashBuilder> = LazyLock::new(DefaultHashBuilder::default);

/// A cons has room for this many bits of hash, and a bit that says that they are there.
const MASK: u32 = (1 << 30) - 1;

#[inline]
fn known_hash(object: &Obj) -> Option<u64> {
    Some(if object.is_immediate() {
        HASHER.hash_one(object.bits())
    } else if object.is_cons() {
        (object.stored_hash()?.get() >> 1).into()
    } else {
        crate::budget::work(object.as_boxed().map_or(0, |atom| atom.footprint() / 32));
        HASHER.hash_one((object.as_i128(), object.as_string().ok_or(object.as_boxed())))
    })
}

fn hash_conses(root: &Obj) -> u64 {
    let mut above = Vec::new();
    let mut long_atoms = None::<HashMap<usize, Option<u64>>>;
    let mut hash_of = |part: &Obj| {
        if !is_long_atom(part) {
            return known_hash(part);
        }
        *long_atoms.get_or_insert_default().entry(part.bits()).or_insert_with(|| known_hash(part))
    };
    let mut cons = root;
    loop {
        let below = match hash_of(cons.car()).map(|car| (car, hash_of(cons.cdr()))) {
            None => cons.car(),
            Some((_, None)) => cons.cdr(),
            Some((car, Some(cdr))) => {
                let hash = permute(permute(car as u32).wrapping_add(cdr as u32));
                cons.store_hash(NonZero::<u32>::MIN | hash << 1);
                match above.pop() {
                    Some(parent) => cons = parent,
                    None => return hash.into(),
                }
                continue;
            }
        };
        above.push(cons);
        cons = below;
    }
}

/// One to one, since a step that lost anything would make the tails of a long list of equal
/// elements run into a short cycle of hashes.
#[inline]
fn permute(bits: u32) -> u32 {
    [0x2C1B_3C6D, 0x297A_2D39].into_iter().fold(bits, |bits, odd| {
        let product = bits.wrapping_add(1).wrapping_mul(odd) & MASK;
        product ^ product >> 15
    })
}

impl Hash for Obj {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(known_hash(self).unwrap_or_else(|| hash_conses(self)));
    }
}
