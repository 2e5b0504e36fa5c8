//! A hash that agrees with `equal`, and that each cons remembers.

use std::hash::{BuildHasher, Hash, Hasher};
use std::num::NonZero;
use std::sync::LazyLock;

use hashbrown::DefaultHashBuilder;

use crate::Obj;

/// Seeded afresh in each process, so that colliding keys cannot be prepared.
static HASHER: LazyLock<DefaultHashBuilder> = LazyLock::new(DefaultHashBuilder::default);

#[inline]
pub(crate) fn hash(object: &Obj) -> u64 {
    known_hash(object).unwrap_or_else(|| hash_conses(object))
}

#[inline]
fn known_hash(object: &Obj) -> Option<u64> {
    Some(if object.is_immediate() {
        HASHER.hash_one(object.bits())
    } else if object.is_cons() {
        spread(object.stored_hash()?)
    } else {
        HASHER.hash_one((object.as_i128(), object.as_boxed()))
    })
}

fn hash_conses(root: &Obj) -> u64 {
    let mut above = Vec::new();
    let mut cons = root;
    loop {
        let below = match known_hash(cons.car()).map(|car| (car, known_hash(cons.cdr()))) {
            None => cons.car(),
            Some((_, None)) => cons.cdr(),
            Some(fields) => {
                let hash = NonZero::<u32>::MIN | (HASHER.hash_one(fields) >> 33) as u32;
                cons.store_hash(hash);
                match above.pop() {
                    Some(parent) => cons = parent,
                    None => return spread(hash),
                }
                continue;
            }
        };
        above.push(cons);
        cons = below;
    }
}

/// Hash tables use both ends of a hash.
#[inline]
fn spread(hash: NonZero<u32>) -> u64 {
    u64::from(hash.get() >> 1).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

impl Hash for Obj {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(hash(self));
    }
}
