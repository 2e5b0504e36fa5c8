//! `hons`: a `cons` that returns the same object for equal arguments. Such a cons is *normed*, and
//! so is every atom.
//!
//! A normed cons has its hash stored, so `equal` and the tables need not go into it. Nothing but
//! speed depends on there being only one of each.

use std::cell::RefCell;

use super::slots::Slots;
use crate::base::Result;
use crate::base::memory::Charge;
use crate::builtins::trees;
use crate::heap::Obj;
use crate::heap::structure::notes::{CONSES_PER_NOTE, Notes};

/// How many conses `copy` handles by plain recursion, before a walk that takes longer to start.
const FEW_CONSES: usize = 32;

/// One cons for each value that has been honsed.
#[derive(Default)]
pub struct Honses {
    /// Each comes after its car and cdr.
    conses: Vec<Obj>,
    slots: Slots,
    /// How many were alive at the last sweep.
    survivors: usize,
    /// The normed copies of large values that are not normed, which may well be copied again.
    copies: Notes,
    charge: Charge,
}

/// Equality for normed values.
#[inline(always)]
fn are_same(left: &Obj, right: &Obj) -> bool {
    left.bits() == right.bits() || !left.is_cons() && left == right
}

impl Honses {
    /// ACL2's `hons`.
    #[inline]
    pub fn cons(&mut self, car: &Obj, cdr: &Obj) -> Result<Obj> {
        if car.is_normed() && cdr.is_normed() {
            return Ok(self.of_normed(car, cdr));
        }
        let car = self.copy(car)?;
        let cdr = self.copy(cdr)?;
        Ok(self.of_normed(&car, &cdr))
    }

    /// ACL2's `hons-copy`: the normed value that equals `value`.
    pub fn copy(&mut self, value: &Obj) -> Result<Obj> {
        if let Some(normed) = self.copy_within(value, &mut { FEW_CONSES }) {
            return Ok(normed);
        }
        let this = RefCell::new(self);
        let mut copied = 0;
        let copy_cons = |cons: &Obj, car: Obj, cdr: Obj| {
            let this = &mut **this.borrow_mut();
            let normed = this.of_normed(&car, &cdr);
            copied += 1;
            if copied % CONSES_PER_NOTE == 0 || cons.bits() == value.bits() {
                this.copies.set(cons, normed.clone());
            }
            Ok(normed)
        };
        trees::fold(value, |part| Ok(this.borrow().known(part)), copy_cons)
    }

    /// `None` if it takes more conses than are left.
    fn copy_within(&mut self, value: &Obj, conses_left: &mut usize) -> Option<Obj> {
        self.known(value).or_else(|| {
            *conses_left = conses_left.checked_sub(1)?;
            let car = self.copy_within(value.car(), conses_left)?;
            let cdr = self.copy_within(value.cdr(), conses_left)?;
            Some(self.of_normed(&car, &cdr))
        })
    }

    /// The normed value, if it can be had without going into `value`.
    #[inline]
    fn known(&self, value: &Obj) -> Option<Obj> {
        if value.is_normed() {
            return Some(value.clone());
        }
        if let Some(copy) = self.copies.get(value) {
            return Some(copy.clone());
        }
        value.stored_hash()?;
        self.find(value.short_hash(), value.car(), value.cdr())
    }

    #[inline(always)]
    fn find(&self, hash: u32, car: &Obj, cdr: &Obj) -> Option<Obj> {
        let matches = |number: usize| {
            are_same(self.conses[number].car(), car) && are_same(self.conses[number].cdr(), cdr)
        };
        self.slots.find(hash, matches).map(|number| self.conses[number].clone())
    }

    fn of_normed(&mut self, car: &Obj, cdr: &Obj) -> Obj {
        let hash = Obj::short_hash_of_cons(car, cdr);
        self.find(hash, car, cdr).unwrap_or_else(|| {
            if self.conses.len() > 2 * self.survivors + 4096 {
                self.sweep();
            }
            let cons = Obj::normed_cons(car.clone(), cdr.clone(), hash);
            self.slots.push(hash);
            self.conses.push(cons.clone());
            self.charge
                .set_for_table(self.slots.bytes() + self.conses.capacity() * size_of::<Obj>());
            cons
        })
    }

    /// Drops the conses that only this table refers to. It goes newest first, so that dropping a
    /// cons lets its parts be dropped in the same pass.
    #[cold]
    fn sweep(&mut self) {
        let before = self.conses.len();
        self.conses.reverse();
        self.conses.retain(Obj::is_aliased);
        self.conses.reverse();
        self.survivors = self.conses.len();
        if self.survivors < before {
            self.slots.clear();
            for cons in &self.conses {
                self.slots.push(cons.short_hash());
            }
        }
    }
}

impl Drop for Honses {
    fn drop(&mut self) {
        for cons in self.conses.drain(..).rev() {
            cons.end_norming();
        }
    }
}

#[test]
fn equal_values_become_one_object_and_the_dead_are_freed() {
    let before = crate::base::memory::in_use();
    let mut honses = Honses::default();
    let list = |length| (0..length).map(|n| Obj::cons(Obj::small(n), Obj::string(*b"s"))).collect();
    let long: Obj = honses.copy(&list(100)).unwrap();
    for n in 0..100_000 {
        _ = honses.cons(&Obj::small(n), &long);
    }
    assert!(honses.conses.len() < 5000);
    // A shared cons has no mark, and must be found in the table.
    for value in [list(100), long.clone().share().into_obj()] {
        assert_eq!(honses.copy(&value).unwrap().bits(), long.bits());
    }
    let short = honses.cons(&Obj::T, &Obj::T).unwrap();
    drop((honses, long));
    assert!(!short.is_normed());
    drop(short);
    assert_eq!(crate::base::memory::in_use(), before);
}
