//! Finds numbered entries by their hashes. The entries themselves are kept elsewhere, in the order
//! in which they were made.
//!
//! The speed of a large table is set by its cache misses. A slot here is one word that has the hash
//! too, so a search reads no entry but the right one, and growing reads none at all.

use crate::base::memory;

/// A hash in the high half, and one more than the entry's number in the low half.
type HashSlot = u64;
const EMPTY: HashSlot = 0;

/// Open addressing. At most five slots in eight are full.
#[derive(Default)]
pub struct Slots {
    slots: Vec<HashSlot>,
    count: usize,
}

impl Slots {
    /// Where a search starts. This grows with the hash, so growing fills the new slots in order.
    #[inline(always)]
    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.slots.len() as u64) >> 32) as usize
    }

    #[inline(always)]
    fn after(&self, position: usize) -> usize {
        (position + 1) & (self.slots.len() - 1)
    }

    /// The number of the entry with this hash that `matches`.
    #[inline(always)]
    pub fn find(&self, hash: u32, mut matches: impl FnMut(usize) -> bool) -> Option<usize> {
        let mut position = self.home(hash);
        loop {
            let slot = *self.slots.get(position)?;
            let number = (slot as u32).checked_sub(1)? as usize;
            if (slot >> 32) as u32 == hash && matches(number) {
                return Some(number);
            }
            position = self.after(position);
        }
    }

    /// How many entries have been filed.
    #[inline]
    pub fn count(&self) -> usize {
        self.count
    }

    /// Whether the next entry makes it grow.
    #[inline]
    pub fn is_full(&self) -> bool {
        8 * (self.count as u64 + 1) > 5 * self.slots.len() as u64
    }

    /// Files the next entry. Entries beyond 2<sup>31</sup> are never found, which only costs time.
    #[inline]
    pub fn push(&mut self, hash: u32) {
        let was_full = self.is_full();
        self.count += 1;
        if self.count < 1 << 31 {
            if was_full {
                self.grow();
            }
            self.place(u64::from(hash) << 32 | self.count as u64);
        }
    }

    #[inline]
    fn place(&mut self, slot: HashSlot) {
        let mut position = self.home((slot >> 32) as u32);
        while self.slots[position] != EMPTY {
            position = self.after(position);
        }
        self.slots[position] = slot;
    }

    #[cold]
    fn grow(&mut self) {
        let size = (2 * self.slots.len()).max(64);
        let mut slots = Vec::with_capacity(size);
        memory::advise_huge_pages(slots.spare_capacity_mut());
        slots.resize(size, EMPTY);
        let old = std::mem::replace(&mut self.slots, slots);
        for slot in old {
            if slot != EMPTY {
                self.place(slot);
            }
        }
    }

    /// Forgets all entries. If the slots were well used, they are kept for the next entries.
    pub fn clear(&mut self) {
        if 8 * std::mem::take(&mut self.count) < self.slots.len() {
            self.slots = Vec::new();
        }
        self.slots.fill(EMPTY);
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.slots[..])
    }
}

#[test]
fn entries_are_found_after_growth_even_with_equal_hashes() {
    let mut slots = Slots::default();
    let hash = |n: usize| !(n as u32 / 3).wrapping_mul(0x9E37_79B9);
    for number in 0..1000 {
        slots.push(hash(number));
    }
    for number in 0..1100 {
        assert_eq!(slots.find(hash(number), |it| it == number), (number < 1000).then_some(number));
    }
    slots.clear();
    assert_eq!(slots.find(hash(5), |_| true), None);
}
