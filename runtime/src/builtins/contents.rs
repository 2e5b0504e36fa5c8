//! What a stobj holds, in the short form in which `cargo acl2 test` compares it with ACL2's.

use crate::base::deep;
use crate::heap::stobj::Field;
use crate::heap::{Obj, Value};
use crate::program::{Element, Program};

/// How many elements at the start of an array are compared. ACL2's side has the same number.
const COMPARED_ELEMENTS: usize = 1 << 17;

/// A list with an entry for each field of `stobj`. Any other value is its own contents.
///
/// An array is its length, and then a pair of a count and an element for each run of equal
/// elements. A table is an alist in the order of its keys. A table of stobjs is `nil`, since ACL2
/// has no way to list its keys.
pub fn stobj_contents(program: &Program, stobj: &Value) -> Value {
    contents(program, stobj.obj())
}

fn contents(program: &Program, object: &Obj) -> Value {
    let Some(Ok(layout)) = object.as_stobj().map(|stobj| program.layout(stobj.name)) else {
        return object.clone().share();
    };
    let of = |part: &Obj| deep(|| contents(program, part));
    let mut entries = Vec::new();
    for (index, declared) in layout.fields.iter().enumerate() {
        let parts = object.read_stobj(|fields| fields.all.get(index).map(parts_of)).flatten();
        entries.push(match parts {
            _ if matches!(declared.element, Element::KeyedStobj) => Value::NIL,
            Some(Parts::Scalar(value)) => of(&value),
            Some(Parts::Array(length, runs)) => {
                let mut joined: Vec<(usize, Value)> = Vec::new();
                for (count, element) in runs {
                    add_run(&mut joined, count, of(&element));
                }
                Value::cons(
                    length,
                    Value::list(joined.into_iter().map(|(n, it)| Value::cons(n, it))),
                )
            }
            Some(Parts::Table(mut pairs)) => {
                pairs.sort_unstable_by(|(left, _), (right, _)| left.cmp(right));
                pairs.iter().map(|(key, value)| Value::cons(of(key), of(value))).collect()
            }
            None => Value::NIL,
        });
    }
    entries.into()
}

/// What a field holds, taken out so that its stobj need not stay locked.
enum Parts {
    Scalar(Obj),
    Array(usize, Vec<(usize, Obj)>),
    Table(Vec<(Obj, Obj)>),
}

fn parts_of(field: &Field) -> Parts {
    match field {
        Field::Scalar(value) => Parts::Scalar(value.clone()),
        Field::Array(array) => {
            let mut runs = Vec::new();
            for index in 0..array.len().min(COMPARED_ELEMENTS) {
                add_run(&mut runs, 1, array.get_or_blank(index).unwrap_or_default());
            }
            Parts::Array(array.len(), runs)
        }
        Field::Table(table) => Parts::Table(table.entries.clone().into_iter().collect()),
    }
}

fn add_run<T: PartialEq>(runs: &mut Vec<(usize, T)>, count: usize, element: T) {
    match runs.last_mut() {
        Some((so_far, last)) if *last == element => *so_far += count,
        _ => runs.push((count, element)),
    }
}
