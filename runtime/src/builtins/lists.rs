//! Lists, and the functions that take strings as well.

use std::iter;

use super::text;
use crate::base::{Result, budget, memory};
use crate::data::number;
use crate::heap::{ListBuilder, Obj};

/// Whether `list` ends in `nil` and all its elements pass.
#[inline]
pub fn all(list: &Obj, passes: impl Fn(&Obj) -> bool) -> bool {
    tail_from(list, |element| !passes(element)).is_nil()
}

/// Like [`all`], for a test that looks inside the elements. Checks the budgets between elements.
pub fn all_deeply(list: &Obj, passes: impl Fn(&Obj) -> bool) -> Result<bool> {
    let mut elements = list.iter();
    let failure = find(&mut elements, |element| {
        budget::check()?;
        Ok(!passes(element))
    })?;
    Ok(failure.is_none() && elements.rest().is_nil())
}

/// The first of `items` that `matches`.
#[inline(always)]
pub fn find<T: Copy>(
    items: impl Iterator<Item = T>,
    mut matches: impl FnMut(T) -> Result<bool>,
) -> Result<Option<T>> {
    for (index, item) in items.enumerate() {
        budget::poll(index)?;
        if matches(item)? {
            return Ok(Some(item));
        }
    }
    Ok(None)
}

/// The first tail of `list` whose car `matches`, or else its final cdr. The test must be quick,
/// since nothing stops the walk.
#[inline(always)]
fn tail_from(mut list: &Obj, matches: impl Fn(&Obj) -> bool) -> &Obj {
    let mut visited = 0;
    while let Some((car, cdr)) = list.as_cons()
        && !matches(car)
    {
        list.prefetch_if_far(visited);
        list = cdr;
        visited += 1;
    }
    budget::work(visited);
    list
}

/// The first tail of `list` whose car `matches`, by [`tail_from`]. The budgets are checked afterwards,
/// for a caller that searches again and again.
#[inline(always)]
pub fn search(list: &Obj, matches: impl Fn(&Obj) -> bool) -> Result<Option<&Obj>> {
    let tail = tail_from(list, matches);
    budget::check()?;
    Ok(tail.is_cons().then_some(tail))
}

/// A list of the `elements` that are to be kept, which ends in `tail`.
#[inline]
pub fn filter<'a>(
    elements: impl IntoIterator<Item = &'a Obj>,
    tail: Obj,
    mut keeps: impl FnMut(&Obj) -> Result<bool>,
) -> Result<Obj> {
    let mut kept = ListBuilder::default();
    for (index, element) in elements.into_iter().enumerate() {
        budget::poll(index)?;
        if keeps(element)? {
            kept.push(element.clone());
        }
    }
    Ok(kept.finish(tail))
}

/// A list of `elements` that ends in `tail`.
#[inline]
pub fn onto(elements: impl IntoIterator<Item = Obj>, tail: Obj) -> Result<Obj> {
    let mut list = ListBuilder::default();
    for (index, element) in elements.into_iter().enumerate() {
        budget::poll(index)?;
        list.push(element);
    }
    Ok(list.finish(tail))
}

#[inline]
pub fn of(elements: impl IntoIterator<Item = Obj>) -> Result<Obj> {
    onto(elements, Obj::NIL)
}

/// The items in a vector, which the budget of memory does not count.
pub fn scratch<T>(items: impl Iterator<Item = T>) -> Result<Vec<T>> {
    let mut vector = Vec::new();
    for (index, item) in items.enumerate() {
        budget::poll(index)?;
        vector.try_reserve(1).map_err(|_| memory::refused())?;
        vector.push(item);
    }
    Ok(vector)
}

pub fn length(sequence: &Obj) -> usize {
    sequence.as_string().map_or_else(|| sequence.iter().count(), <[u8]>::len)
}

#[inline]
pub fn nthcdr<'a>(n: &Obj, list: &'a Obj) -> &'a Obj {
    let mut elements = list.iter();
    let mut left = number::count(n);
    while left > 0 && elements.next().is_some() {
        left -= 1;
    }
    if left == 0 { elements.rest() } else { elements.rest().cdr() }
}

pub fn last(list: &Obj) -> &Obj {
    list.tails().last().unwrap_or(list)
}

pub fn take(count: usize, list: &Obj) -> Result<Obj> {
    resize(list, count, &Obj::NIL)
}

pub fn resize(list: &Obj, count: usize, filler: &Obj) -> Result<Obj> {
    memory::reserve_conses(count)?;
    of(list.iter().chain(iter::repeat(filler)).take(count).cloned())
}

pub fn repeat(count: usize, element: &Obj, rest: &Obj) -> Result<Obj> {
    memory::reserve_conses(count)?;
    onto(iter::repeat_n(element, count).cloned(), rest.clone())
}

pub fn update(index: usize, element: &Obj, mut list: &Obj) -> Result<Obj> {
    memory::reserve_conses(index)?;
    let mut updated = ListBuilder::default();
    for place in 0..index {
        budget::poll(place)?;
        updated.push(list.car().clone());
        list = list.cdr();
    }
    Ok(updated.finish(Obj::cons(element.clone(), list.cdr().clone())))
}

pub fn evens(list: &Obj) -> Result<Obj> {
    let mut kept = ListBuilder::default();
    for (index, element) in list.iter().enumerate() {
        budget::poll(index)?;
        if index % 2 == 0 {
            kept.push(element.clone());
        }
    }
    Ok(kept.finish(Obj::NIL))
}

pub fn append(list: &Obj, rest: &Obj) -> Result<Obj> {
    onto(list.iter().cloned(), rest.clone())
}

#[inline]
pub fn revappend(list: &Obj, mut rest: Obj) -> Result<Obj> {
    for (index, element) in list.iter().enumerate() {
        budget::poll(index)?;
        rest = Obj::cons(element.clone(), rest);
    }
    Ok(rest)
}

pub fn reverse(sequence: &Obj) -> Result<Obj> {
    match sequence.as_string() {
        Some(bytes) => text::build(bytes.len(), |range, codes| {
            codes.extend(bytes[bytes.len() - range.end..bytes.len() - range.start].iter().rev());
        }),
        None => revappend(sequence, Obj::NIL),
    }
}

pub fn subsequence(sequence: &Obj, start: &Obj, end: &Obj) -> Result<Obj> {
    let end = if end.is_nil() { length(sequence).into() } else { end.clone() };
    let count = number::count(&number::subtract(&end, start)?);
    let Some(bytes) = sequence.as_string() else { return take(count, nthcdr(start, sequence)) };
    let rest = bytes.get(number::count(start)..).unwrap_or_default();
    text::build(count, |range, codes| {
        codes.extend_from_slice(&rest[range.start.min(rest.len())..range.end.min(rest.len())]);
        codes.resize(range.end, 0);
    })
}

pub fn position(element: &Obj, sequence: &Obj) -> Result<Option<usize>> {
    let Some(bytes) = sequence.as_string() else {
        let found = find(sequence.iter().enumerate(), |(_, other)| element.try_eq(other))?;
        return Ok(found.map(|(index, _)| index));
    };
    let found = bytes.iter().position(|&code| element.as_character() == Some(code));
    budget::work(found.unwrap_or(bytes.len()) / 8);
    Ok(found)
}

pub fn substitute(new: &Obj, old: &Obj, sequence: &Obj) -> Result<Obj> {
    if sequence.as_string().is_some() {
        let replace = |code| if old.as_character() == Some(code) { text::code(new) } else { code };
        return text::map(sequence, replace);
    }
    let mut list = ListBuilder::default();
    for (index, element) in sequence.iter().enumerate() {
        budget::poll(index)?;
        list.push(if old.try_eq(element)? { new } else { element }.clone());
    }
    Ok(list.finish(Obj::NIL))
}

/// ACL2's `merge-sort-lexorder`.
pub fn sort(list: &Obj) -> Result<Obj> {
    if !list.cdr().is_cons() {
        return Ok(list.clone());
    }
    of(merge_runs(scratch(list.iter())?, 1, |element| element)?.into_iter().cloned())
}

/// Sorts items of which each run of `width` is sorted, and keeps the order of those with equal
/// keys. The sorts of `std` cannot be stopped between comparisons.
pub fn merge_runs(
    mut items: Vec<&Obj>,
    mut width: usize,
    key: impl Fn(&Obj) -> &Obj,
) -> Result<Vec<&Obj>> {
    let mut merged = Vec::new();
    while width < items.len() {
        merged.try_reserve_exact(items.len()).map_err(|_| memory::refused())?;
        budget::work(items.len());
        for runs in items.chunks(2 * width) {
            let (mut left, mut right) = runs.split_at(width.min(runs.len()));
            while let (Some(first), Some(second)) = (left.first(), right.first()) {
                budget::check()?;
                budget::poll(merged.len())?;
                let lesser = if key(second) < key(first) { &mut right } else { &mut left };
                merged.extend(lesser.split_off_first());
            }
            merged.extend(left.iter().chain(right));
        }
        items.clear();
        std::mem::swap(&mut items, &mut merged);
        width *= 2;
    }
    Ok(items)
}
