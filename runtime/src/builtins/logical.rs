//! The *logical value* of a stobj: what it is in ACL2's logic, a list with an element for each
//! field.

use crate::base::deep;
use crate::heap::stobj::{Field, Visited};
use crate::heap::{Obj, Value};

/// The logical value of a stobj. Any other value is its own.
pub(crate) fn of(value: &Value) -> Value {
    Visited::default().logical(value)
}

/// The logical values of a call's results. `results` is a list of them, unless `count` is 1.
pub(crate) fn of_results(results: &Value, count: usize) -> Value {
    if count == 1 { of(results) } else { results.iter().map(of).collect() }
}

/// An array is a list, and a table is an alist in the order of its keys.
pub(crate) fn of_field(stobj: &Value, index: usize) -> Value {
    Visited::default().field(stobj, index)
}

impl Visited {
    fn logical(&mut self, value: &Value) -> Value {
        match value.obj().read_stobj(|fields| fields.all.len()).filter(|_| self.is_new(value.obj()))
        {
            Some(count) => (0..count).map(|index| self.field(value, index)).collect(),
            None => value.clone(),
        }
    }

    fn field(&mut self, stobj: &Value, index: usize) -> Value {
        let field =
            stobj.obj().read_stobj(|fields| fields.all.get(index).map(Field::copy)).flatten();
        deep(|| match field {
            Some(Field::Scalar(value)) => self.logical(&value.share()),
            Some(Field::Array(array)) => {
                // Copies of a stobj share their blanks, so each is visited afresh.
                let blank = of(&array.blank);
                let elements = (0..array.len()).filter_map(|index| array.get(index));
                let logical =
                    |it: Obj| if it.is_nil() { blank.clone() } else { self.logical(&it.share()) };
                elements.map(logical).collect()
            }
            Some(Field::Table(table)) => {
                let mut pairs: Vec<_> = table.entries.into_iter().collect();
                pairs.sort_unstable_by(|(left, _), (right, _)| left.cmp(right));
                pairs
                    .into_iter()
                    .map(|(key, value)| Value::cons(key.share(), self.logical(&value.share())))
                    .collect()
            }
            None => Value::NIL,
        })
    }
}
