//! The hash table of an alist's index.
//!
//! The speed of a large table is set by its cache misses. This table stores each key and value in
//! the slot itself, so a look-up costs one miss where a general table of conses would cost three.

use std::hash::BuildHasher;

use hashbrown::DefaultHashBuilder;

use crate::base::memory::{self, Charge};
use crate::heap::Obj;

type Bucket = Option<(Obj, Obj)>;

/// Open addressing. The number of slots is 0 or a power of two, and at most half are full.
#[derive(Default)]
pub struct PairTable {
    slots: Vec<Bucket>,
    count: usize,
    hasher: DefaultHashBuilder,
    charge: Charge,
}

impl PairTable {
    pub fn len(&self) -> usize {
        self.count
    }

    /// The slot that has `key`, or else the empty one where it would go.
    #[inline]
    fn position(&self, key: &Obj) -> usize {
        let mask = self.slots.len().wrapping_sub(1);
        let mut position = self.hasher.hash_one(key) as usize & mask;
        while matches!(self.slots.get(position), Some(Some((other, _))) if other != key) {
            position = (position + 1) & mask;
        }
        position
    }

    /// A pair that is equal to the one that was inserted.
    #[inline]
    pub fn get(&self, key: &Obj) -> Option<Obj> {
        let (key, value) = self.slots.get(self.position(key))?.clone()?;
        Some(Obj::cons(key, value))
    }

    pub fn insert(&mut self, key: &Obj, value: &Obj, replaces: bool) {
        if 2 * self.count >= self.slots.len() {
            self.grow();
        }
        let position = self.position(key);
        let slot = &mut self.slots[position];
        self.count += usize::from(slot.is_none());
        if replaces || slot.is_none() {
            *slot = Some((key.clone(), value.clone()));
        }
    }

    #[cold]
    fn grow(&mut self) {
        let size = (2 * self.slots.len()).max(64);
        let mut slots = Vec::with_capacity(size);
        memory::advise_huge_pages(slots.spare_capacity_mut());
        slots.resize(size, None);
        for (key, value) in std::mem::replace(&mut self.slots, slots).into_iter().flatten() {
            let position = self.position(&key);
            self.slots[position] = Some((key, value));
        }
        self.charge.set(size_of_val(&self.slots[..]));
    }
}
