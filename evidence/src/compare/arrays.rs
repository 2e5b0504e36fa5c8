//! Compares values that hold ACL2's arrays.
//!
//! In raw Lisp, `aset1` can compress an array one update later than the logic does. From then on
//! the two alists differ, although each index has the same element in both.

use std::collections::HashMap;

use acl2_runtime::internals::deep;
use acl2_runtime::{Value, sym};

/// What an array's readers can see of it.
#[derive(PartialEq)]
struct Array<'a> {
    header: &'a Value,
    /// Those that are not the default, by their indices.
    elements: HashMap<&'a Value, &'a Value>,
}

impl<'a> Array<'a> {
    fn of(alist: &'a Value) -> Option<Self> {
        let mut elements = HashMap::new();
        let mut entries = alist.iter();
        for entry in entries.by_ref() {
            if !entry.is_cons() {
                return None;
            }
            elements.entry(entry.car()).or_insert(entry.cdr());
        }
        let header = elements.remove(&Value::from(sym!(":HEADER")))?;
        let mut from_default = header.iter().skip_while(|it| **it != sym!(":DEFAULT").into());
        let default = from_default.nth(1).cloned().unwrap_or_default();
        elements.retain(|_, element| **element != default);
        entries.rest().is_nil().then_some(Self { header, elements })
    }
}

/// Whether two values are equal, apart from the order and the hidden entries of their arrays.
pub fn are_equivalent(mut left: &Value, mut right: &Value) -> bool {
    if left == right || Array::of(left).is_some_and(|array| Some(array) == Array::of(right)) {
        return true;
    }
    while left.is_cons() && right.is_cons() {
        if !deep(|| are_equivalent(left.car(), right.car())) {
            return false;
        }
        left = left.cdr();
        right = right.cdr();
    }
    left == right
}

#[test]
fn arrays_are_equivalent_only_if_each_element_is_the_same() {
    let header = Value::list([sym!(":HEADER").into(), sym!(":DEFAULT").into(), Value::from(7)]);
    let array = |entries: &[(u8, u8)]| {
        let entries = entries.iter().map(|&(index, element)| Value::cons(index, element));
        Value::list([Value::T, entries.chain([header.clone()]).collect()])
    };
    assert!(are_equivalent(&array(&[(0, 1), (0, 2), (1, 7)]), &array(&[(0, 1)])));
    assert!(!are_equivalent(&array(&[(0, 1), (0, 2)]), &array(&[(0, 2), (0, 1)])));
    assert!(!are_equivalent(&array(&[(0, 1), (1, 2)]), &array(&[(0, 1)])));
    let alist = |count| Value::list(vec![Value::cons(0, 1); count]);
    assert!(!are_equivalent(&alist(1), &alist(2)));
}
