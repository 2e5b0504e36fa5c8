//! Lists as sets.

use hashbrown::HashSet;

use crate::Obj;
use crate::repr::ListBuilder;

#[inline]
pub fn member<'a>(element: &Obj, list: &'a Obj) -> Option<&'a Obj> {
    if element.is_immediate() {
        list.tails().find(|tail| tail.car().bits() == element.bits())
    } else {
        list.tails().find(|tail| tail.car() == element)
    }
}

pub fn adjoin(element: &Obj, list: &Obj) -> Obj {
    match member(element, list) {
        Some(_) => list.clone(),
        None => Obj::cons(element.clone(), list.clone()),
    }
}

pub fn remove(element: &Obj, list: &Obj) -> Obj {
    list.iter().filter(|&other| other != element).cloned().collect()
}

pub fn remove_first(list: &Obj, matches: impl Fn(&Obj) -> bool) -> Obj {
    replace_first(list, matches, Obj::clone, || Obj::NIL)
}

/// Copies `list` up to the first element that `matches`, and ends the copy with `found` of what
/// follows that element, or else with `missing`.
pub fn replace_first(
    list: &Obj,
    matches: impl Fn(&Obj) -> bool,
    found: impl FnOnce(&Obj) -> Obj,
    missing: impl FnOnce() -> Obj,
) -> Obj {
    let mut front = ListBuilder::default();
    let mut elements = list.iter();
    while let Some(element) = elements.next() {
        if matches(element) {
            return front.finish(found(elements.rest()));
        }
        front.push(element.clone());
    }
    front.finish(missing())
}

/// Below this length, scanning a list beats hashing.
const SHORT: usize = 24;

/// A test for membership in `list`, which starts hashing once it has been asked often.
fn members(list: &Obj) -> impl FnMut(&Obj) -> bool {
    let mut questions = 0;
    let mut set: Option<HashSet<&Obj>> = None;
    move |element| {
        questions += 1;
        if questions == SHORT && list.iter().nth(SHORT).is_some() {
            set = Some(list.iter().collect());
        }
        set.as_ref().map_or_else(|| member(element, list).is_some(), |set| set.contains(element))
    }
}

pub fn is_subset(left: &Obj, right: &Obj) -> bool {
    left.iter().all(members(right))
}

pub fn intersect(left: &Obj, right: &Obj) -> bool {
    left.iter().any(members(right))
}

pub fn intersection(left: &Obj, right: &Obj) -> Obj {
    let mut is_in_right = members(right);
    left.iter().filter(|element| is_in_right(element)).cloned().collect()
}

pub fn difference(left: &Obj, right: &Obj, tail: Obj) -> Obj {
    let mut is_in_right = members(right);
    Obj::list_onto(left.iter().filter(|element| !is_in_right(element)).cloned(), tail)
}

/// The last occurrence of each element.
fn distinct(list: &Obj) -> Vec<&Obj> {
    let mut elements: Vec<_> = list.iter().collect();
    if elements.len() <= SHORT {
        let mut later = list;
        elements.retain(|element| {
            later = later.cdr();
            member(element, later).is_none()
        });
    } else {
        let mut seen = HashSet::new();
        elements.reverse();
        elements.retain(|&element| seen.insert(element));
        elements.reverse();
    }
    elements
}

pub fn remove_duplicates(list: &Obj) -> Obj {
    distinct(list).into_iter().cloned().collect()
}

pub fn has_no_duplicates(list: &Obj) -> bool {
    distinct(list).len() == list.iter().count()
}
