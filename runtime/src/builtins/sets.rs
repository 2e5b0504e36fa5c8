//! Lists as sets.

use hashbrown::HashSet;

use super::lists;
use crate::base::{Result, budget, memory};
use crate::heap::{ListBuilder, Obj};

#[inline]
pub fn member<'a>(element: &Obj, list: &'a Obj) -> Result<Option<&'a Obj>> {
    if element.is_immediate() {
        lists::search(list, |other| other.bits() == element.bits())
    } else if element.is_in_cell() {
        lists::search(list, |other| element.equal_if_in_cell(other) == Some(true))
    } else {
        lists::find(list.tails(), |tail| element.try_eq(tail.car()))
    }
}

pub fn adjoin(element: &Obj, list: &Obj) -> Result<Obj> {
    Ok(match member(element, list)? {
        Some(_) => list.clone(),
        None => Obj::cons(element.clone(), list.clone()),
    })
}

pub fn remove(element: &Obj, list: &Obj) -> Result<Obj> {
    lists::filter(list.iter(), Obj::NIL, |other| Ok(!element.try_eq(other)?))
}

pub fn remove_first(list: &Obj, matches: impl Fn(&Obj) -> Result<bool>) -> Result<Obj> {
    replace_first(list, matches, Obj::clone, || Obj::NIL)
}

/// Copies `list` up to the first element that `matches`. The copy ends in `found(rest)`, where
/// `rest` is what follows that element. If no element matches, it ends in `missing()`.
pub fn replace_first(
    list: &Obj,
    matches: impl Fn(&Obj) -> Result<bool>,
    found: impl FnOnce(&Obj) -> Obj,
    missing: impl FnOnce() -> Obj,
) -> Result<Obj> {
    let mut front = ListBuilder::default();
    let mut elements = list.iter();
    while let Some(element) = elements.next() {
        budget::check()?;
        if matches(element)? {
            return Ok(front.finish(found(elements.rest())));
        }
        front.push(element.clone());
    }
    Ok(front.finish(missing()))
}

/// Below this length, scanning a list beats hashing.
const SHORT: usize = 24;
/// Hashing a long list pays only once it has been searched this often.
const QUESTIONS_BEFORE_HASHING: usize = SHORT;

/// Whether `list` has at most [`SHORT`] elements. It looks no further than that.
#[inline(always)]
fn is_short(list: &Obj) -> bool {
    list.iter().nth(SHORT).is_none()
}

/// An empty set with room for all the elements of `list`. The room is reserved at once because a
/// budget cannot interrupt a set that is growing.
fn room_for(list: &Obj) -> Result<HashSet<&Obj>> {
    let mut set = HashSet::new();
    set.try_reserve(list.iter().count()).map_err(|_| memory::refused())?;
    Ok(set)
}

/// A test for membership in `list`, which starts hashing once it has been asked often.
fn members(list: &Obj) -> impl FnMut(&Obj) -> Result<bool> {
    let mut questions = 0;
    let mut hashed: Option<HashSet<&Obj>> = None;
    move |element| {
        questions += 1;
        if questions == QUESTIONS_BEFORE_HASHING && !is_short(list) {
            let set = hashed.insert(room_for(list)?);
            for other in list.iter() {
                budget::check()?;
                set.insert(other);
            }
        }
        match &hashed {
            Some(set) => {
                budget::check()?;
                Ok(set.contains(element))
            }
            None => Ok(member(element, list)?.is_some()),
        }
    }
}

pub fn is_subset(left: &Obj, right: &Obj) -> Result<bool> {
    let mut is_in_right = members(right);
    Ok(lists::find(left.iter(), |element| Ok(!is_in_right(element)?))?.is_none())
}

pub fn intersect(left: &Obj, right: &Obj) -> Result<bool> {
    Ok(lists::find(left.iter(), members(right))?.is_some())
}

pub fn intersection(left: &Obj, right: &Obj) -> Result<Obj> {
    lists::filter(left.iter(), Obj::NIL, members(right))
}

pub fn difference(left: &Obj, right: &Obj, tail: Obj) -> Result<Obj> {
    let mut is_in_right = members(right);
    lists::filter(left.iter(), tail, |element| Ok(!is_in_right(element)?))
}

pub fn remove_duplicates(list: &Obj) -> Result<Obj> {
    if is_short(list) {
        let mut later = list;
        return lists::filter(list.iter(), Obj::NIL, |element| {
            later = later.cdr();
            Ok(member(element, later)?.is_none())
        });
    }
    // It is the last occurrence that stays.
    let mut seen = room_for(list)?;
    let mut kept = Obj::NIL;
    for (index, element) in lists::scratch(list.iter())?.into_iter().rev().enumerate() {
        // `check` reacts at once to a raised alarm. `poll` looks now and then even without one.
        budget::check()?;
        budget::poll(index)?;
        if seen.insert(element) {
            kept = Obj::cons(element.clone(), kept);
        }
    }
    Ok(kept)
}

pub fn has_no_duplicates(list: &Obj) -> Result<bool> {
    let repeated = if is_short(list) {
        lists::find(list.tails(), |tail| Ok(member(tail.car(), tail.cdr())?.is_some()))?
    } else {
        let mut seen = room_for(list)?;
        lists::find(list.iter(), |element| {
            budget::check()?;
            let is_new = seen.insert(element);
            Ok(!is_new)
        })?
    };
    Ok(repeated.is_none())
}
