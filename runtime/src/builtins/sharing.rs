//! The tables of `hons` and `memoize`. They last for one call from Rust.
//!
//! `hons` is a `cons` that returns the same object for equal arguments (hash consing), so that
//! equal values can be compared by address. `memoize` makes a function remember its results.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashMap, HashTable};

use super::trees;
use crate::base::Result;
use crate::base::memory::{self, Charge};
use crate::heap::Obj;

/// One cons for each value that has been honsed.
#[derive(Default)]
pub struct Honses {
    /// The honsed conses, each after its car and cdr.
    conses: Vec<Obj>,
    positions: HashTable<usize>,
    hasher: DefaultHashBuilder,
    /// How many were alive at the last sweep.
    survivors: usize,
    charge: Charge,
}

/// The key of a cons in the table: its car and cdr, with an atom taken by value and a cons by
/// address. Equal honsed conses are one object, so a look-up never needs to go deeper.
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

    /// Drops the conses that only this table refers to. It goes newest first, so that dropping a
    /// cons lets its parts be dropped in the same pass.
    fn sweep(&mut self) {
        let alive: Vec<_> =
            std::mem::take(&mut self.conses).into_iter().rev().filter(Obj::is_aliased).collect();
        self.positions.clear();
        self.survivors = alive.len();
        alive.into_iter().rev().for_each(|cons| self.add(cons));
    }

    /// ACL2's `hons-copy`: a value equal to `value`, which is the same object for all equal conses.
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
                // Hashing stores the hash in the cons, which lets `equal` tell two different honses
                // apart at once.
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
