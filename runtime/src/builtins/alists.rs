//! Association lists and keyword-value lists.

use super::{lists, sets, symbols};
use crate::base::Result;
use crate::heap::Obj;

#[inline]
pub fn all(alist: &Obj, key: impl Fn(&Obj) -> bool, value: impl Fn(&Obj) -> bool) -> bool {
    lists::all(alist, |pair| pair.as_cons().is_some_and(|(car, cdr)| key(car) && value(cdr)))
}

#[inline]
pub fn assoc<'a>(key: &Obj, alist: &'a Obj) -> Result<Option<&'a Obj>> {
    if key.is_immediate() {
        return Ok(lists::search(alist, |pair| pair.car().bits() == key.bits())?.map(Obj::car));
    }
    if key.is_in_cell() {
        return Ok(lists::search(alist, |pair| key.equal_if_in_cell(pair.car()) == Some(true))?
            .map(Obj::car));
    }
    lists::find(alist.iter(), |pair| key.try_eq(pair.car()))
}

pub fn rassoc<'a>(value: &Obj, alist: &'a Obj) -> Result<Option<&'a Obj>> {
    lists::find(alist.iter(), |pair| value.try_eq(pair.cdr()))
}

/// What `sublis` puts in the place of `part`.
pub fn replacement<'a>(part: &Obj, alist: &'a Obj) -> Result<Option<&'a Obj>> {
    if part.is_cons() {
        return Ok(None);
    }
    Ok(assoc(part, alist)?.filter(|pair| !pair.is_nil()).map(Obj::cdr))
}

pub fn put(key: &Obj, value: &Obj, alist: &Obj) -> Result<Obj> {
    let onto = |rest: &Obj| Obj::cons(Obj::cons(key.clone(), value.clone()), rest.clone());
    sets::replace_first(alist, |pair| key.try_eq(pair.car()), onto, || onto(&Obj::NIL))
}

pub fn remove(key: &Obj, alist: &Obj) -> Result<Obj> {
    lists::filter(alist.iter(), Obj::NIL, |pair| Ok(!key.try_eq(pair.car())?))
}

pub fn zip(keys: &Obj, values: &Obj) -> Result<Obj> {
    let mut values = values.iter().cloned();
    lists::of(keys.iter().map(|key| Obj::cons(key.clone(), values.next().unwrap_or_default())))
}

pub fn is_keyword_value_list(list: &Obj) -> bool {
    let mut elements = list.iter();
    while let Some(key) = elements.next() {
        if !symbols::is_keyword(key) || elements.next().is_none() {
            return false;
        }
    }
    elements.rest().is_nil()
}

pub fn assoc_keyword<'a>(key: &Obj, list: &'a Obj) -> Result<Option<&'a Obj>> {
    lists::find(list.tails().step_by(2), |tail| key.try_eq(tail.car()))
}
