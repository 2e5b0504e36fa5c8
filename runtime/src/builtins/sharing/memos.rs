//! `memoize`, which makes a function remember its results.

use super::slots::Slots;
use crate::base::memory::{self, Charge};
use crate::heap::Obj;

/// A call is named by its function's index and this many values. They are the arguments, padded
/// with `nil`; if there are more, the last value is a list of the rest.
pub(crate) const KEY_PARTS: usize = 4;

/// Asking whether the process has room takes a system call. So a table asks before it grows, and
/// otherwise only this often, for what its results hold.
const PUTS_PER_ASKING: usize = 256;

type MemoKey<'a> = [&'a Obj; KEY_PARTS];

/// The results of all memoized functions.
#[derive(Default)]
pub struct Memos {
    by_function: Vec<Option<Box<Memo>>>,
    /// The result that the last successful [`find`](Self::find) found.
    pub found: Obj,
}

/// The results of one function.
#[derive(Default)]
struct Memo {
    /// For each call, its result and then the first `width` values of its key.
    entries: Vec<Obj>,
    /// The rest of every key so far is `nil`.
    width: usize,
    slots: Slots,
    charge: Charge,
}

#[inline(always)]
fn width(key: MemoKey) -> usize {
    key.iter().rposition(|part| !part.is_nil()).map_or(0, |last| last + 1)
}

#[inline(always)]
fn hash(key: &[&Obj]) -> u32 {
    let mut hash = 0_u32;
    for part in key {
        hash = (hash.rotate_left(13) ^ part.key_hash()).wrapping_mul(0x9E37_79B1);
    }
    hash
}

impl Memos {
    /// Whether the call is remembered.
    #[inline]
    pub fn find(&mut self, function: usize, key: MemoKey) -> bool {
        let memo = self.by_function.get(function).and_then(Option::as_ref);
        memo.and_then(|memo| memo.get(key)).map(|result| self.found = result.clone()).is_some()
    }

    #[inline]
    pub fn put(&mut self, function: usize, key: MemoKey, result: &Obj) {
        if function >= self.by_function.len() {
            self.by_function.resize_with(function + 1, || None);
        }
        let memo = self.by_function[function].get_or_insert_default();
        let must_grow = memo.must_grow_for(key);
        let should_ask = must_grow || memo.slots.count().is_multiple_of(PUTS_PER_ASKING);
        let wanted = 4 * memo.bytes();
        let room = if should_ask { memory::reserve(wanted) } else { memory::check_budget(wanted) };
        // Forgetting is always allowed, and better than running out of memory.
        if room.is_err() {
            return self.clear_all();
        }
        memo.put(key, result);
        if must_grow {
            memo.charge.set_for_table(memo.bytes());
        }
    }

    pub fn clear(&mut self, function: usize) {
        if let Some(Some(memo)) = self.by_function.get_mut(function) {
            memo.entries.clear();
            memo.slots.clear();
        }
    }

    pub fn clear_all(&mut self) {
        self.by_function.clear();
    }
}

impl Memo {
    #[inline]
    fn get(&self, key: MemoKey) -> Option<&Obj> {
        let width = width(key);
        let stride = self.width + 1;
        let matches = |number: usize| {
            let stored = &self.entries[number * stride + 1..][..self.width];
            width <= self.width && stored.iter().zip(key).all(|(stored, part)| part.is_key(stored))
        };
        self.slots.find(hash(&key[..width]), matches).map(|number| &self.entries[number * stride])
    }

    #[inline]
    fn put(&mut self, key: MemoKey, result: &Obj) {
        let width = width(key);
        if width > self.width {
            self.widen(width);
        }
        self.slots.push(hash(&key[..width]));
        self.entries.push(result.clone());
        for part in &key[..self.width] {
            self.entries.push(Obj::clone(part));
        }
    }

    #[inline]
    fn must_grow_for(&self, key: MemoKey) -> bool {
        let spare = self.entries.capacity() - self.entries.len();
        spare <= self.width || width(key) > self.width || self.slots.is_full()
    }

    #[cold]
    fn widen(&mut self, width: usize) {
        let entries = self.entries.chunks(self.width + 1).flat_map(|entry| {
            entry.iter().cloned().chain(std::iter::repeat_n(Obj::NIL, width - self.width))
        });
        self.entries = entries.collect();
        self.width = width;
    }

    fn bytes(&self) -> usize {
        self.slots.bytes() + self.entries.capacity() * size_of::<Obj>()
    }
}

#[test]
fn keys_that_differ_only_in_their_padding_are_told_apart() {
    let mut memos = Memos::default();
    let values = [Obj::NIL, Obj::T];
    let key = |bits: i32| [0, 1, 2, 3].map(|bit| &values[((bits >> bit) & 1) as usize]);
    for bits in 0..16 {
        assert!(!memos.find(3, key(bits)));
        memos.put(3, key(bits), &Obj::small(bits));
    }
    assert!((0..16).all(|bits| memos.find(3, key(bits)) && memos.found == Obj::small(bits)));
    assert!(!memos.find(2, key(1)));
    memos.clear(3);
    assert!(!memos.find(3, key(1)));
}
