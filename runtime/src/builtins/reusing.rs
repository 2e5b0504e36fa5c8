//! Variants of list built-ins that native code calls when it owns the list and has no more use for
//! it. They update its conses in place wherever nothing else refers to them.

#![allow(non_snake_case)]

use std::mem;

use super::lists;
use crate::base::{Result, budget};
use crate::heap::Obj;

/// `binary-append`.
pub fn Append(mut list: Obj, rest: &Obj) -> Result<Obj> {
    let mut end = &mut list;
    let mut count = 0;
    let shared = loop {
        match end.own_cdr() {
            Ok(cdr) => {
                end = cdr;
                count += 1;
            }
            Err(shared) => break shared,
        }
    };
    budget::work(count);
    *shared = if shared.is_cons() { lists::append(shared, rest)? } else { rest.clone() };
    Ok(list)
}

/// `revappend`.
pub fn Revappend(mut list: Obj, rest: &Obj) -> Result<Obj> {
    let mut reversed = rest.clone();
    let mut count = 0;
    while let Ok(cdr) = list.own_cdr() {
        let next = mem::replace(cdr, reversed);
        reversed = mem::replace(&mut list, next);
        count += 1;
    }
    budget::work(count);
    lists::revappend(&list, reversed)
}

/// `reverse`.
pub fn Reverse(sequence: Obj) -> Result<Obj> {
    if sequence.is_cons() { Revappend(sequence, &Obj::NIL) } else { lists::reverse(&sequence) }
}

#[test]
fn a_reused_cons_forgets_its_hash_and_a_shared_tail_is_left_alone() {
    let hashed = |list: Obj| {
        std::hash::Hash::hash(&list, &mut std::hash::DefaultHasher::new());
        list
    };
    let list = |numbers: &[i64], tail: &Obj| {
        hashed(Obj::list_onto(numbers.iter().map(|&n| Obj::from(n)), tail.clone()))
    };
    let nil = &Obj::NIL;
    let tail = &list(&[3, 4], &Obj::NIL);
    assert!(hashed(Append(list(&[1, 2], tail), tail).unwrap()) == list(&[1, 2, 3, 4, 3, 4], nil));
    assert!(
        hashed(Revappend(list(&[1, 2], tail), tail).unwrap()) == list(&[4, 3, 2, 1, 3, 4], nil)
    );
    assert!(*tail == list(&[3, 4], nil));
}
