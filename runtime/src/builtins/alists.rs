//! Association lists and keyword-value lists.

use super::{lists, sets, symbols};
use crate::Obj;

#[inline]
pub fn all(alist: &Obj, key: impl Fn(&Obj) -> bool, value: impl Fn(&Obj) -> bool) -> bool {
    lists::all(alist, |pair| pair.as_cons().is_some_and(|pair| key(pair.0) && value(pair.1)))
}

#[inline]
pub fn assoc<'a>(key: &Obj, alist: &'a Obj) -> Option<&'a Obj> {
    alist.iter().find(|pair| pair.car() == key)
}

pub fn rassoc<'a>(value: &Obj, alist: &'a Obj) -> Option<&'a Obj> {
    alist.iter().find(|pair| pair.cdr() == value)
}

/// What `sublis` puts in the place of `part`.
pub fn replacement<'a>(part: &Obj, alist: &'a Obj) -> Option<&'a Obj> {
    if part.is_cons() {
        return None;
    }
    assoc(part, alist).filter(|pair| !pair.is_nil()).map(Obj::cdr)
}

pub fn put(key: &Obj, value: &Obj, alist: &Obj) -> Obj {
    let onto = |rest: &Obj| Obj::cons(Obj::cons(key.clone(), value.clone()), rest.clone());
    sets::replace_first(alist, |pair| pair.car() == key, onto, || onto(&Obj::NIL))
}

pub fn remove(key: &Obj, alist: &Obj) -> Obj {
    alist.iter().filter(|pair| pair.car() != key).cloned().collect()
}

pub fn zip(keys: &Obj, values: &Obj) -> Obj {
    let mut values = values.iter().cloned();
    keys.iter().map(|key| Obj::cons(key.clone(), values.next().unwrap_or_default())).collect()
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

pub fn assoc_keyword<'a>(key: &Obj, list: &'a Obj) -> Option<&'a Obj> {
    list.tails().step_by(2).find(|tail| tail.car() == key)
}
