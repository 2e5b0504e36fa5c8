//! Lists, and the functions that take strings as well.

use std::iter;

use super::text;
use crate::repr::{ListBuilder, meter};
use crate::{Obj, Result, number};

/// Whether `list` ends in `nil` and all its elements pass.
#[inline]
pub fn all(list: &Obj, passes: impl Fn(&Obj) -> bool) -> bool {
    let mut elements = list.iter();
    elements.all(passes) && elements.rest().is_nil()
}

pub fn length(sequence: &Obj) -> usize {
    sequence.as_string().map_or_else(|| sequence.iter().count(), <[u8]>::len)
}

#[inline]
pub fn nthcdr<'a>(n: &Obj, list: &'a Obj) -> &'a Obj {
    let mut elements = list.iter();
    let is_long_enough = (0..number::count(n)).all(|_| elements.next().is_some());
    if is_long_enough { elements.rest() } else { elements.rest().cdr() }
}

pub fn last(list: &Obj) -> &Obj {
    list.tails().last().unwrap_or(list)
}

pub fn take(count: usize, list: &Obj) -> Result<Obj> {
    resize(list, count, &Obj::NIL)
}

pub fn resize(list: &Obj, count: usize, filler: &Obj) -> Result<Obj> {
    meter::reserve_conses(count)?;
    Ok(list.iter().chain(iter::repeat(filler)).take(count).cloned().collect())
}

pub fn repeat(count: usize, element: &Obj, rest: &Obj) -> Result<Obj> {
    meter::reserve_conses(count)?;
    Ok(Obj::list_onto(iter::repeat_n(element, count).cloned(), rest.clone()))
}

pub fn update(index: usize, element: &Obj, mut list: &Obj) -> Result<Obj> {
    meter::reserve_conses(index)?;
    let mut updated = ListBuilder::default();
    for _ in 0..index {
        updated.push(list.car().clone());
        list = list.cdr();
    }
    Ok(updated.finish(Obj::cons(element.clone(), list.cdr().clone())))
}

/// It stops at the budget, since a list that doubles would pass it by its own size.
pub fn append(list: &Obj, rest: &Obj) -> Result<Obj> {
    let mut front = ListBuilder::default();
    for element in list.iter() {
        meter::check()?;
        front.push(element.clone());
    }
    Ok(front.finish(rest.clone()))
}

#[inline]
pub fn revappend(list: &Obj, rest: Obj) -> Obj {
    list.iter().fold(rest, |rest, element| Obj::cons(element.clone(), rest))
}

pub fn reverse(sequence: &Obj) -> Obj {
    match sequence.as_string() {
        Some(bytes) => Obj::string(bytes.iter().rev().copied().collect::<Vec<_>>()),
        None => revappend(sequence, Obj::NIL),
    }
}

pub fn subsequence(sequence: &Obj, start: &Obj, end: &Obj) -> Result<Obj> {
    let end = if end.is_nil() { length(sequence).into() } else { end.clone() };
    let count = number::count(&number::subtract(&end, start));
    let Some(bytes) = sequence.as_string() else { return take(count, nthcdr(start, sequence)) };
    meter::reserve(count)?;
    let rest = bytes.get(number::count(start)..).unwrap_or_default();
    let mut part = rest[..count.min(rest.len())].to_vec();
    part.resize(count, 0);
    Ok(Obj::string(part))
}

pub fn position(element: &Obj, sequence: &Obj) -> Option<usize> {
    match sequence.as_string() {
        Some(_) => {
            text::bytes(sequence).iter().position(|&code| element.as_character() == Some(code))
        }
        None => sequence.iter().position(|other| other == element),
    }
}

pub fn substitute(new: &Obj, old: &Obj, sequence: &Obj) -> Obj {
    match sequence.as_string() {
        Some(bytes) => {
            let replace =
                |&code: &u8| if old.as_character() == Some(code) { text::code(new) } else { code };
            Obj::string(bytes.iter().map(replace).collect::<Vec<_>>())
        }
        None => sequence
            .iter()
            .map(|element| if element == old { new } else { element })
            .cloned()
            .collect(),
    }
}

pub fn sort(list: &Obj) -> Obj {
    if !list.cdr().is_cons() {
        return list.clone();
    }
    let mut elements: Vec<_> = list.iter().collect();
    elements.sort_unstable();
    elements.into_iter().cloned().collect()
}
