//! The tables of `hons` and `memoize`. They last for one call from Rust.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashMap, HashTable};

use super::trees;
use crate::base::Result;
use crate::base::memory::{self, Charge};
use crate::heap::Obj;

/// One cons for each value that has been honsed.
#[derive(Default)]
pub struct Honses {
    /// Each comes after its parts.
    conses: Vec<Obj>,
    positions: HashTable<usize>,
    hasher: DefaultHashBuilder,
    /// How many were alive at the last sweep.
    survivors: usize,
    charge: Charge,
}

/// A cons's parts: an atom by its value, and a cons by its address, since equal ones are honsed to
/// one. So no look-up goes deeper.
fn parts(cons: &Obj) -> [(Option<&Obj>, usize); 2] {
    [cons.car(), cons.cdr()]
        .map(|part| if part.is_cons() { (None, part.bits()) } else { (Some(part), 0) })
}

impl Honses {
    fn find(&self, cons: &Obj) -> Option<Obj> {
        let wanted = parts(cons);
        let position = self.positions.find(self.hasher.hash_one(wanted), |&position| {
            parts(&self.conses[position]) == wanted
        })?;
        Some(self.conses[*position].clone())
    }

    fn add(&mut self, cons: Obj) {
        let hash = |cons: &Obj| self.hasher.hash_one(parts(cons));
        self.positions.insert_unique(hash(&cons), self.conses.len(), |&position| {
            hash(&self.conses[position])
        });
        self.conses.push(cons);
    }

    /// Drops the conses that only this table refers to, newest first so that their parts follow.
    fn sweep(&mut self) {
        let alive: Vec<_> =
            std::mem::take(&mut self.conses).into_iter().rev().filter(Obj::is_aliased).collect();
        self.positions.clear();
        self.survivors = alive.len();
        alive.into_iter().rev().for_each(|cons| self.add(cons));
    }

    /// A value equal to `value` that is one object with all other such results.
    pub fn copy(&mut self, value: &Obj) -> Result<Obj> {
        let is_known = |this: &Self, part: &Obj| {
            if part.is_cons() { this.find(part) } else { Some(part.clone()) }
        };
        if let Some(known) = is_known(self, value) {
            return Ok(known);
        }
        if self.conses.len() > 2 * self.survivors + 4096 {
            self.sweep();
        }
        let this = std::cell::RefCell::new(self);
        trees::fold(
            value,
            |part| Ok(is_known(&this.borrow(), part)),
            |_, car, cdr| {
                let (cons, mut this) = (Obj::cons(car, cdr), this.borrow_mut());
                if let Some(known) = this.find(&cons) {
                    return known;
                }
                // With their hashes at hand, two that differ are told apart at once.
                this.hasher.hash_one(&cons);
                this.add(cons.clone());
                let bytes = this.positions.allocation_size() * 2;
                this.charge.set(bytes);
                cons
            },
        )
    }
}

/// The results of memoized functions, by their calls.
#[derive(Default)]
pub struct Memos {
    results: HashMap<Obj, Obj>,
    charge: Charge,
}

impl Memos {
    /// The list of the call's results, or `nil`.
    pub fn get(&self, call: &Obj) -> Option<&Obj> {
        self.results.get(call)
    }

    pub fn put(&mut self, call: &Obj, results: &Obj) {
        // Forgetting is always allowed, and better than running out of memory.
        if memory::reserve(4 * self.results.allocation_size()).is_err() {
            *self = Self::default();
        }
        self.results.insert(call.clone(), results.clone());
        self.charge.set(self.results.allocation_size());
    }
}
