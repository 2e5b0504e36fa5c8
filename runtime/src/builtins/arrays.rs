//! ACL2's arrays: alists with a header, made fast by [`indexes`].

use super::indexes::ArrayShape;
use super::{alists, indexes, lists};
use crate::base::{Error, ErrorKind, Result, Symbol, budget};
use crate::data::number::{self, less};
use crate::heap::Obj;
use crate::sym;

/// The bounds that versions of ACL2 have on an array's `:maximum-length`.
pub const NARROW: i64 = (1 << 31) - 1;
pub const WIDE: i64 = (1 << 60) - 1;

/// The most pairs to sort between two budget checks. Keys are small, so this many sort quickly.
const SORTED_AT_ONCE: usize = 1 << 16;

pub fn header(array: &Obj) -> Result<Obj> {
    indexes::get(&Obj::symbol(sym!(":HEADER")), array)
}

/// The keywords and values of the header.
fn settings(array: &Obj) -> Result<Obj> {
    Ok(indexes::value(&Obj::symbol(sym!(":HEADER")), array)?.unwrap_or_default())
}

fn setting(settings: &Obj, key: Symbol) -> Option<&Obj> {
    let mut elements = settings.iter();
    while elements.next()?.as_symbol() != Some(key) {
        // Skip the value of this other keyword.
        elements.next();
    }
    Some(elements.rest().car())
}

fn entry(header: &Obj, key: Symbol) -> Option<&Obj> {
    setting(header.cdr(), key)
}

pub fn property(array: &Obj, key: Symbol) -> Result<Obj> {
    Ok(setting(&settings(array)?, key).cloned().unwrap_or_default())
}

/// Whether `key` is an index within `dimensions`.
fn is_index(key: &Obj, dimensions: &Obj, rank: usize) -> bool {
    let is_below = |index: &Obj, bound| {
        matches!(index.as_fixnum(), Some(0..)) && number::is_integer(bound) && less(index, bound)
    };
    match rank {
        1 => is_below(key, dimensions.car()),
        _ => is_below(key.car(), dimensions.car()) && is_below(key.cdr(), dimensions.cdr().car()),
    }
}

/// Whether every key is `:header` or an index.
pub fn is_bounded(alist: &Obj, dimensions: &Obj, rank: usize) -> bool {
    alists::all(
        alist,
        |key| key.as_symbol() == Some(sym!(":HEADER")) || is_index(key, dimensions, rank),
        |_| true,
    )
}

fn is_true_list(list: &Obj) -> bool {
    lists::all(list, |_| true)
}

pub fn is_array(name: &Obj, array: &Obj, rank: usize, bound: i64) -> Result<bool> {
    let check = |header: Obj| {
        let dimensions = entry(&header, sym!(":DIMENSIONS"))?;
        let limit = entry(&header, sym!(":MAXIMUM-LENGTH"))?.as_fixnum()?;
        let size = dimensions.iter().try_fold(1_i64, |size, length| {
            size.checked_mul(length.as_fixnum().filter(|&length| length > 0)?)
        })?;
        let actual_rank = dimensions.iter().count();
        let is_well_formed =
            alists::is_keyword_value_list(header.cdr()) && is_true_list(dimensions) && size < limit;
        (is_well_formed && is_bounded(array, dimensions, actual_rank))
            .then_some(ArrayShape { rank: actual_rank, limit })
    };
    if name.as_symbol().is_none() {
        return Ok(false);
    }
    let shape = indexes::shape(array, || header(array).map(check))?;
    Ok(shape.is_some_and(|shape| shape.rank == rank && shape.limit <= bound))
}

#[inline]
pub fn get(array: &Obj, key: &Obj) -> Result<Obj> {
    let value = match key.as_symbol() {
        Some(symbol) if symbol == sym!(":HEADER") => None,
        // `assoc` treats an atom in the alist as a pair with the key `nil`. An index does not.
        Some(Symbol::NIL) => {
            alists::assoc(key, array)?.filter(|pair| !pair.is_nil()).map(|pair| pair.cdr().clone())
        }
        _ => indexes::value(key, array)?,
    };
    match value {
        Some(value) => Ok(value),
        None => property(array, sym!(":DEFAULT")),
    }
}

pub fn set(array: &Obj, key: Obj, value: &Obj, rank: usize) -> Result<Obj> {
    let keeps_shape = is_index(&key, &property(array, sym!(":DIMENSIONS"))?, rank);
    let array = indexes::extend(Obj::cons(key, value.clone()), array, keeps_shape);
    if is_too_long(&array)? { compress(&array, rank) } else { Ok(array) }
}

fn is_too_long(array: &Obj) -> Result<bool> {
    Ok(less(&property(array, sym!(":MAXIMUM-LENGTH"))?, &indexes::length(array).into()))
}

/// The header, then in order the pairs that are neither shadowed nor the default.
pub fn compress(array: &Obj, rank: usize) -> Result<Obj> {
    let header = header(array)?;
    let order = entry(&header, sym!(":ORDER"));
    let order = if rank == 1 { order.and_then(Obj::as_symbol) } else { None };
    if order == Some(Symbol::NIL) || order == Some(sym!(":NONE")) {
        let message =
            "hard error in COMPRESS1: an array with no :ORDER is longer than its :MAXIMUM-LENGTH";
        return if is_too_long(array)? {
            Err(Error::new(ErrorKind::HardError, message))
        } else {
            Ok(array.clone())
        };
    }
    let [dimensions, default] = [sym!(":DIMENSIONS"), sym!(":DEFAULT")]
        .map(|key| entry(&header, key).cloned().unwrap_or_default());
    let is_element = |pair: &&Obj| is_index(pair.car(), &dimensions, rank);
    let mut pairs = lists::scratch(array.iter().filter(is_element))?;
    for run in pairs.chunks_mut(SORTED_AT_ONCE) {
        run.sort_by_key(|pair| pair.car());
        budget::work(run.len() * run.len().ilog2() as usize);
        budget::check()?;
    }
    let mut pairs = lists::merge_runs(pairs, SORTED_AT_ONCE, Obj::car)?;
    pairs.dedup_by_key(|pair| pair.car());
    if order == Some(sym!(">")) {
        pairs.reverse();
    }
    indexes::forget(array);
    let differs_from_default = |pair: &Obj| Ok(!default.try_eq(pair.cdr())?);
    Ok(Obj::cons(header, lists::filter(pairs, Obj::NIL, differs_from_default)?))
}
