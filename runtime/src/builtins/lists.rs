//! Lists, and the functions that take strings as well.

use std::iter;

use super::text;
use crate::base::{Result, budget, memory};
use crate::data::number;
use crate::heap::{ListBuilder, Obj};

/// Whether `list` ends in `nil` and all its elements pass.
#[inline]
pub fn all(list: &Obj, passes: impl Fn(&Obj) -> bool) -> bool {
    let mut elements = list.iter();
    elements.all(passes) && elements.rest().is_nil()
}

/// Like [`all`], for a test that looks inside the elements. Checks the budgets between elements.
pub fn all_deeply(list: &Obj, passes: impl Fn(&Obj) -> bool) -> Result<bool> {
    let mut elements = list.iter();
    let failure = find(&mut elements, |element| budget::check().map(|()| !passes(element)))?;
    Ok(failure.is_none() && elements.rest().is_nil())
}

/// The first of `items` that `matches`.
#[inline(always)]
pub fn find<T: Copy>(
    items: impl Iterator<Item = T>,
    mut matches: impl FnMut(T) -> Result<bool>,
) -> Result<Option<T>> {
    for item in items {
        if matches(item)? {
            return Ok(Some(item));
        }
    }
    Ok(None)
}

/// A list of the `elements` that are to be kept, which ends in `tail`.
#[inline]
pub fn filter<'a>(
    elements: impl IntoIterator<Item = &'a Obj>,
    tail: Obj,
    mut keeps: impl FnMut(&Obj) -> Result<bool>,
) -> Result<Obj> {
    let mut kept = ListBuilder::default();
    for element in elements {
        if keeps(element)? {
            kept.push(element.clone());
        }
    }
    Ok(kept.finish(tail))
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
    memory::reserve_conses(count)?;
    Ok(list.iter().chain(iter::repeat(filler)).take(count).cloned().collect())
}

pub fn repeat(count: usize, element: &Obj, rest: &Obj) -> Result<Obj> {
    memory::reserve_conses(count)?;
    Ok(Obj::list_onto(iter::repeat_n(element, count).cloned(), rest.clone()))
}

pub fn update(index: usize, element: &Obj, mut list: &Obj) -> Result<Obj> {
    memory::reserve_conses(index)?;
    let mut updated = ListBuilder::default();
    for _ in 0..index {
        updated.push(list.car().clone());
        list = list.cdr();
    }
    Ok(updated.finish(Obj::cons(element.clone(), list.cdr().clone())))
}

/// Checks the budget at each element. Otherwise a list that is doubled repeatedly could overshoot
/// the memory budget by its own size.
pub fn append(list: &Obj, rest: &Obj) -> Result<Obj> {
    let mut front = ListBuilder::default();
    for element in list.iter() {
        budget::check_memory()?;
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
    memory::reserve(count)?;
    let rest = bytes.get(number::count(start)..).unwrap_or_default();
    let mut part = rest[..count.min(rest.len())].to_vec();
    part.resize(count, 0);
    Ok(Obj::string(part))
}

pub fn position(element: &Obj, sequence: &Obj) -> Result<Option<usize>> {
    Ok(match sequence.as_string() {
        Some(_) => {
            text::bytes(sequence).iter().position(|&code| element.as_character() == Some(code))
        }
        None => find(sequence.iter().enumerate(), |(_, other)| element.try_eq(other))?
            .map(|(index, _)| index),
    })
}

pub fn substitute(new: &Obj, old: &Obj, sequence: &Obj) -> Result<Obj> {
    match sequence.as_string() {
        Some(bytes) => {
            let replace =
                |&code: &u8| if old.as_character() == Some(code) { text::code(new) } else { code };
            Ok(Obj::string(bytes.iter().map(replace).collect::<Vec<_>>()))
        }
        None => sequence
            .iter()
            .map(|element| Ok(if old.try_eq(element)? { new } else { element }.clone()))
            .collect(),
    }
}

/// A merge sort, since those of `std` cannot be stopped between comparisons.
pub fn sort(list: &Obj) -> Result<Obj> {
    if !list.cdr().is_cons() {
        return Ok(list.clone());
    }
    let mut items: Vec<_> = list.iter().collect();
    let (mut merged, mut width) = (Vec::with_capacity(items.len()), 1);
    while width < items.len() {
        for runs in items.chunks(2 * width) {
            let (mut left, mut right) = runs.split_at(width.min(runs.len()));
            while let (Some(first), Some(second)) = (left.first(), right.first()) {
                budget::check()?;
                let lesser = if second < first { &mut right } else { &mut left };
                merged.extend(lesser.split_off_first());
            }
            merged.extend(left.iter().chain(right));
        }
        budget::work(items.len());
        items.clear();
        (items, merged, width) = (merged, items, 2 * width);
    }
    Ok(items.into_iter().cloned().collect())
}
