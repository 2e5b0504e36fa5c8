//! Compares values that hold ACL2's arrays.
//!
//! In raw Lisp, `aset1` can compress an array one update later than the logic does. From then on
//! the two alists have different lengths, although each index has the same element in both.

use std::collections::HashMap;

use acl2_runtime::internals::{Form, deep};
use acl2_runtime::{Symbol, Value, sym};

/// What an array's readers can see of it.
struct Array<'a> {
    header: &'a Value,
    /// Those that are not the default, by their indices.
    elements: HashMap<&'a Value, &'a Value>,
}

/// Whether this is a header, or a pair whose key could index one dimension or two.
fn is_entry(entry: &Value) -> bool {
    let key = entry.car();
    let is_index = |value: &Value| u64::try_from(value).is_ok();
    *key == sym!(":HEADER").into() || is_index(key) || (is_index(key.car()) && is_index(key.cdr()))
}

fn property(header: &Value, name: Symbol) -> Option<&Value> {
    let position = header.iter().step_by(2).position(|key| *key == name.into())?;
    Some(header.nth(2 * position + 1))
}

impl<'a> Array<'a> {
    fn of(alist: &'a Value) -> Option<Self> {
        let mut elements = HashMap::new();
        let mut entries = alist.iter();
        for entry in entries.by_ref() {
            if !is_entry(entry) {
                return None;
            }
            elements.entry(entry.car()).or_insert(entry.cdr());
        }
        let header = elements.remove(&Value::from(sym!(":HEADER")))?;
        property(header, sym!(":DIMENSIONS")).and(property(header, sym!(":MAXIMUM-LENGTH")))?;
        let default = property(header, sym!(":DEFAULT")).cloned().unwrap_or_default();
        elements.retain(|_, element| **element != default);
        entries.rest().is_nil().then_some(Self { header, elements })
    }

    fn reads_as(&self, other: &Self) -> bool {
        let is_in_other = |(index, element): (&&Value, &&Value)| {
            other.elements.get(index).is_some_and(|it| deep(|| are_equivalent(element, it)))
        };
        self.header == other.header
            && self.elements.len() == other.elements.len()
            && self.elements.iter().all(is_in_other)
    }
}

/// Whether two values are equal, apart from arrays that were last compressed at different times.
pub fn are_equivalent(mut left: &Value, mut right: &Value) -> bool {
    let mut may_start_array = true;
    while left.is_cons() && right.is_cons() {
        if may_start_array
            && let (Some(ours), Some(theirs)) = (Array::of(left), Array::of(right))
            && left.iter().count() != right.iter().count()
        {
            return ours.reads_as(&theirs);
        }
        if !deep(|| are_equivalent(left.car(), right.car())) {
            return false;
        }
        may_start_array = !is_entry(left.car());
        left = left.cdr();
        right = right.cdr();
    }
    left == right
}

#[test]
fn arrays_are_equivalent_only_if_each_element_is_the_same() {
    use acl2_runtime::internals::{Packages, Reader};

    let read = |entries: &str| {
        let header = "(:header :name :default :dimensions (2) :maximum-length 9 :default 7)";
        let text = entries.replace('H', header);
        let place = Reader::new(text.as_bytes()).read(&mut &Packages::default());
        place.ok().flatten().unwrap().cell.car().clone()
    };
    for (left, right, expected) in [
        ("(t ((0 . 1) (0 . 2) (1 . 7) H))", "(t (H (0 . 1)))", true),
        ("(t (0 . 1) (0 . 2) H)", "(t H (0 . 1))", true),
        ("((0 (0 . 1) (0 . 1) H) (1 . 7) H)", "((0 (0 . 1) H) H)", true),
        ("((0 . 1) (1 . 2) H)", "((0 . 1) H)", false),
        ("((0 . 1) (0 . 2) H)", "((0 . 2) H)", false),
        ("(H (0 . 1) (1 . 2))", "(H (1 . 2) (0 . 1))", false),
        ("((:header x) (0 . 1) (0 . 2))", "((:header x) (0 . 1))", false),
    ] {
        assert_eq!(are_equivalent(&read(left), &read(right)), expected, "{left} and {right}");
    }
}
