//! Comparing the keys of tables.
//!
//! A table is often asked many times for a key that is equal to the one it has, but is another
//! object. ACL2 does not go through the whole key each time. So each thread remembers which large
//! keys and parts of keys it has found to be equal, until [`forget`] is called.

use std::cell::RefCell;
use std::hash::{Hash, Hasher};

use super::notes::{CONSES_PER_NOTE, Notes};
use super::{equal_atoms, equal_if_small, is_long_atom};
use crate::base::{Result, budget};
use crate::heap::Obj;

#[derive(Default)]
struct Known {
    /// A union-find structure: each note is an equal object that is nearer the root of its class.
    parents: Notes,
    /// The hashes of long atoms, which have no room to store one.
    hashes: Notes,
}

thread_local! {
    static KNOWN: RefCell<Option<Box<Known>>> = const { RefCell::new(None) };
}

/// Gives `None` if the thread is ending.
fn with_known<T>(job: impl FnOnce(&mut Known) -> T) -> Option<T> {
    KNOWN.try_with(|known| job(known.borrow_mut().get_or_insert_default())).ok()
}

/// Lets go of all the keys that this thread remembers.
#[inline]
pub(crate) fn forget() {
    _ = KNOWN.try_with(RefCell::take);
}

#[inline]
pub(crate) fn are_forgotten() -> bool {
    KNOWN.try_with(|known| known.borrow().is_none()).unwrap_or(true)
}

impl Obj {
    /// `==`, for a key and the one that a table has `stored`.
    #[inline(always)]
    pub(crate) fn is_key(&self, stored: &Self) -> bool {
        self.bits() == stored.bits()
            || !self.is_immediate() && !stored.is_immediate() && self.aside(stored, equal_keys)
    }

    /// The same, after a check of the budgets.
    #[inline(always)]
    pub(crate) fn try_is_key(&self, stored: &Self) -> Result<bool> {
        if self.is_immediate() || stored.is_immediate() {
            return Ok(self.bits() == stored.bits());
        }
        budget::check()?;
        Ok(self.is_key(stored))
    }

    /// [`short_hash`](Self::short_hash), which for a long atom is computed only once.
    #[inline(always)]
    pub(crate) fn key_hash(&self) -> u32 {
        if self.as_boxed().is_some() { hash_of_boxed(self) } else { self.short_hash() }
    }
}

/// A key to look for in a map whose keys are objects.
pub(crate) struct Key<'a>(pub &'a Obj);

impl Hash for Key<'_> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl hashbrown::Equivalent<Obj> for Key<'_> {
    #[inline]
    fn equivalent(&self, stored: &Obj) -> bool {
        self.0.is_key(stored)
    }
}

#[inline(never)]
fn hash_of_boxed(atom: &Obj) -> u32 {
    if !is_long_atom(atom) {
        return atom.short_hash();
    }
    with_known(|known| known.hash_of(atom)).unwrap_or_else(|| atom.short_hash())
}

fn equal_keys(key: &Obj, stored: &Obj) -> bool {
    if let (Some(left), Some(right)) = (key.stored_hash(), stored.stored_hash())
        && left != right
    {
        return false;
    }
    equal_if_small(key.lend(), stored.lend()).unwrap_or_else(|| equal_large_keys(key, stored))
}

#[inline(never)]
fn equal_large_keys(key: &Obj, stored: &Obj) -> bool {
    // Conses keep their hashes, which tell unequal keys apart from then on.
    if key.is_cons() && key.short_hash() != stored.short_hash() {
        return false;
    }
    with_known(|known| known.are_equal(key, stored)).unwrap_or_else(|| key == stored)
}

impl Known {
    fn hash_of(&mut self, atom: &Obj) -> u32 {
        if let Some(hash) = self.hashes.get(atom).and_then(Obj::as_fixnum) {
            return hash as u32;
        }
        let hash = atom.short_hash();
        self.hashes.set(atom, i64::from(hash).into());
        hash
    }

    /// The root of an object's class. The object then points straight to it.
    fn root(&mut self, object: &Obj) -> Option<Obj> {
        let mut root = self.parents.get(object)?;
        let mut is_direct = true;
        while let Some(parent) = self.parents.get(root) {
            root = parent;
            is_direct = false;
        }
        let root = root.clone();
        if !is_direct {
            self.parents.set(object, root.clone());
        }
        Some(root)
    }

    fn are_united(&mut self, left: &Obj, right: &Obj) -> bool {
        let left = self.root(left).map_or(left.bits(), |root| root.bits());
        let right = self.root(right).map_or(right.bits(), |root| root.bits());
        left == right
    }

    fn unite(&mut self, key: &Obj, stored: &Obj) {
        let key = self.root(key).unwrap_or_else(|| key.clone());
        let stored = self.root(stored).unwrap_or_else(|| stored.clone());
        if key.bits() != stored.bits() {
            self.parents.set(&key, stored);
        }
    }

    fn are_equal(&mut self, key: &Obj, stored: &Obj) -> bool {
        enum KeyTask<'a> {
            Compare(&'a Obj, &'a Obj),
            /// The parts of these conses have been found equal.
            Note(&'a Obj, &'a Obj),
        }
        let mut tasks = vec![KeyTask::Compare(key, stored)];
        let mut conses = 0;
        while let Some(task) = tasks.pop() {
            match task {
                KeyTask::Compare(left, right) if left.bits() == right.bits() => {}
                KeyTask::Compare(left, right) if self.are_united(left, right) => {}
                KeyTask::Compare(left, right) if left.is_cons() && right.is_cons() => {
                    conses += 1;
                    let is_sampled = conses % CONSES_PER_NOTE == 0;
                    if is_sampled {
                        budget::work(CONSES_PER_NOTE);
                    }
                    // Without a note, a shared part would be compared once for each path to it.
                    if is_sampled || conses == 1 || left.is_aliased() || right.is_aliased() {
                        tasks.push(KeyTask::Note(left, right));
                    }
                    tasks.push(KeyTask::Compare(left.cdr(), right.cdr()));
                    tasks.push(KeyTask::Compare(left.car(), right.car()));
                }
                KeyTask::Compare(left, right) if !equal_atoms(left, right) => return false,
                KeyTask::Compare(left, right) if is_long_atom(left) => self.unite(left, right),
                KeyTask::Compare(..) => {}
                KeyTask::Note(left, right) => self.unite(left, right),
            }
        }
        true
    }
}

#[test]
fn keys_agree_with_equal_and_dead_ones_are_freed() {
    let before = crate::base::memory::in_use();
    let list = |last| Obj::list_onto((0..1000).map(Obj::small), Obj::small(last));
    let tower = |leaf| (0..200).fold(list(leaf), |below, _| Obj::cons(below.clone(), below));
    let stored = [list(0), list(1), tower(0), tower(1)];
    for _ in 0..100 {
        for (number, key) in [list(0), list(1), tower(0), tower(1)].iter().enumerate() {
            for (other_number, other) in stored.iter().enumerate() {
                assert_eq!(key.is_key(other), number == other_number);
                assert_eq!(other.is_key(key), number == other_number);
            }
        }
    }
    // All the keys together have 400,000 conses.
    assert!(crate::base::memory::in_use() - before < 1 << 20);
    drop(stored);
    forget();
    assert_eq!(crate::base::memory::in_use(), before);
}
