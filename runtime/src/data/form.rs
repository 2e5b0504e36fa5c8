//! Helpers for code that takes Lisp forms apart.

use crate::base::Symbol;
use crate::heap::{Obj, Value};
use crate::sym;

/// Looks at a [`Value`] as a piece of a program.
pub trait Form {
    /// Whether this is the very same object, rather than an equal one.
    fn is_identical(&self, other: &Value) -> bool;
    /// A number that no other live object has.
    fn identity(&self) -> u64;
    /// The integer, if this is a natural number of modest size.
    fn as_count(&self) -> Option<usize>;
    /// The name of a symbol that needs no prefix in the package `"ACL2"`, to `match` on.
    fn acl2_name(&self) -> Option<&'static str>;
    /// The name of a keyword, to `match` on.
    fn keyword_name(&self) -> Option<&'static str>;
    /// The elements, if this is a list of exactly `N`.
    fn parts<const N: usize>(&self) -> Option<[&Value; N]>;
    /// The symbols, if this is a list of nothing else.
    fn as_symbols(&self) -> Option<Vec<Symbol>>;
    /// The element at `index`, or `nil`.
    fn nth(&self, index: usize) -> &Value;
    /// What is left of a list after `count` elements.
    fn drop_first(&self, count: usize) -> &Value;
    /// The conses of a list, whose cars are its elements.
    fn cells(&self) -> impl Iterator<Item = &Value>;
    /// The value after the keyword `key` in a list of alternating keywords and values.
    fn property(&self, key: &str) -> Option<&Value>;
    /// `(quote self)`.
    fn quoted(&self) -> Value;
}

impl Form for Value {
    fn is_identical(&self, other: &Value) -> bool {
        self.identity() == other.identity()
    }

    fn identity(&self) -> u64 {
        self.word()
    }

    fn as_count(&self) -> Option<usize> {
        self.immediate()?.as_fixnum()?.try_into().ok()
    }

    fn acl2_name(&self) -> Option<&'static str> {
        self.as_symbol()?.acl2_name()
    }

    fn keyword_name(&self) -> Option<&'static str> {
        let keyword = self.as_symbol().filter(|symbol| symbol.is_keyword())?;
        str::from_utf8(keyword.name()).ok()
    }

    fn parts<const N: usize>(&self) -> Option<[&Value; N]> {
        let mut elements = self.iter();
        let mut parts = [self; N];
        for part in &mut parts {
            *part = elements.next()?;
        }
        elements.rest().is_nil().then_some(parts)
    }

    fn as_symbols(&self) -> Option<Vec<Symbol>> {
        if !self.is_true_list() {
            return None;
        }
        self.obj().iter().map(Obj::as_symbol).collect()
    }

    fn nth(&self, index: usize) -> &Value {
        self.drop_first(index).car()
    }

    fn drop_first(&self, count: usize) -> &Value {
        let mut elements = self.iter();
        for _ in 0..count {
            if elements.next().is_none() {
                break;
            }
        }
        elements.rest()
    }

    fn cells(&self) -> impl Iterator<Item = &Value> {
        std::iter::successors(Some(self), |cell| Some(cell.cdr())).take_while(|cell| cell.is_cons())
    }

    fn property(&self, key: &str) -> Option<&Value> {
        self.cells()
            .step_by(2)
            .find(|cell| cell.car().keyword_name() == Some(key))
            .map(|cell| cell.cdr().car())
    }

    fn quoted(&self) -> Value {
        Value::list([sym!("QUOTE").into(), self.clone()])
    }
}
