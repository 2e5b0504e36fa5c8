//! The hash table of an alist's index.
//!
//! The speed of a large table is set by its cache misses. This table stores each key and value in
//! the slot itself, so a look-up costs one miss where a general table of conses would cost three.
//! Where the keys are most of the small natural numbers, as in an array, it needs no hashing at
//! all.

use std::hash::BuildHasher;

use hashbrown::DefaultHashBuilder;

use crate::base::memory::{self, Charge};
use crate::base::sizes;
use crate::heap::Obj;

type Bucket = Option<(Obj, Obj)>;

/// What an insertion does if the table has the key already.
#[derive(Clone, Copy, PartialEq)]
pub enum OnDuplicate {
    Keep,
    Replace,
}

#[derive(Default)]
pub struct PairTable {
    /// The values of the keys `0..dense.len()`, indexed by key. At least a quarter are `Some`.
    dense: Vec<Option<Obj>>,
    dense_count: usize,
    /// The other pairs, by open addressing. The length is 0 or a power of two, and at most half
    /// are full.
    slots: Vec<Bucket>,
    count: usize,
    hasher: DefaultHashBuilder,
    charge: Charge,
}

impl PairTable {
    pub fn len(&self) -> usize {
        self.dense_count + self.count
    }

    /// The slot that has `key`, or else the empty one where it would go.
    #[inline]
    fn position(&self, key: &Obj) -> usize {
        let mask = self.slots.len().wrapping_sub(1);
        let mut position = self.hasher.hash_one(key) as usize & mask;
        while let Some(Some((occupant, _))) = self.slots.get(position)
            && !key.is_key(occupant)
        {
            position = (position + 1) & mask;
        }
        position
    }

    /// The value for a key.
    #[inline]
    pub fn get(&self, key: &Obj) -> Option<&Obj> {
        match self.dense.get(as_index(key)) {
            Some(value) => value.as_ref(),
            None => self.slots.get(self.position(key))?.as_ref().map(|(_, value)| value),
        }
    }

    pub fn insert(&mut self, key: &Obj, value: &Obj, on_duplicate: OnDuplicate) {
        if as_index(key) >= self.dense.len() && 2 * self.count >= self.slots.len() {
            self.grow();
        }
        self.place(key.clone(), value.clone(), on_duplicate);
    }

    #[inline]
    fn place(&mut self, key: Obj, value: Obj, on_duplicate: OnDuplicate) {
        if let Some(slot) = self.dense.get_mut(as_index(&key)) {
            self.dense_count += usize::from(slot.is_none());
            if on_duplicate == OnDuplicate::Replace || slot.is_none() {
                *slot = Some(value);
            }
            return;
        }
        let position = self.position(&key);
        let slot = &mut self.slots[position];
        self.count += usize::from(slot.is_none());
        if on_duplicate == OnDuplicate::Replace || slot.is_none() {
            *slot = Some((key, value));
        }
    }

    #[cold]
    fn grow(&mut self) {
        let mut counts_by_bit_length = [0; usize::BITS as usize + 1];
        for (key, _) in self.slots.iter().flatten() {
            let bit_length = usize::BITS - as_index(key).leading_zeros();
            counts_by_bit_length[bit_length as usize] += 1;
        }
        // Extend `dense` to the largest power of two that would be at least a quarter full.
        let mut keys_that_fit = 0;
        let mut keys_to_move = 0;
        for (bits, count) in counts_by_bit_length.into_iter().enumerate().take(usize::BITS as usize)
        {
            keys_that_fit += count;
            let filled = (self.dense_count + keys_that_fit) as u64;
            let length = 1_u64 << bits;
            if count > 0 && 4 * filled >= length {
                self.dense.resize(length as usize, None);
                keys_to_move = keys_that_fit;
            }
        }
        let size = (3 * (self.count - keys_to_move)).next_power_of_two().max(64);
        let mut slots = Vec::with_capacity(size);
        memory::advise_huge_pages(slots.spare_capacity_mut());
        slots.resize(size, None);
        self.count = 0;
        for (key, value) in std::mem::replace(&mut self.slots, slots).into_iter().flatten() {
            self.place(key, value, OnDuplicate::Keep);
        }
        self.charge.set_for_table(size_of_val(&self.slots[..]) + size_of_val(&self.dense[..]));
    }
}

/// The key if it is a natural number, and otherwise a number beyond every length.
#[inline(always)]
fn as_index(key: &Obj) -> usize {
    key.as_fixnum().map_or(usize::MAX, sizes::as_index)
}

#[test]
fn it_agrees_with_a_map_as_keys_move_to_the_dense_part() {
    let mut table = PairTable::default();
    let mut map = hashbrown::HashMap::new();
    for n in 0..5000 {
        // Most keys are small and repeat. Negative keys, and large ones at the end, must be hashed.
        let small_key = n * n % 1009;
        let key = if n % 5 == 0 {
            -small_key
        } else if n < 4000 {
            small_key
        } else {
            small_key * 1001
        };
        let on_duplicate = if n % 2 == 0 { OnDuplicate::Replace } else { OnDuplicate::Keep };
        table.insert(&Obj::small(key), &Obj::small(n), on_duplicate);
        if on_duplicate == OnDuplicate::Replace || !map.contains_key(&key) {
            map.insert(key, Obj::small(n));
        }
    }
    assert!(table.dense_count > 400 && table.len() == map.len());
    let mut keys = map.keys().copied().chain(-2000..2000);
    assert!(keys.all(|key| table.get(&Obj::small(key)) == map.get(&key)));
}
