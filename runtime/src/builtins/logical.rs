//! The *logical value* of a stobj: what it is in ACL2's logic, a list with an element for each
//! field.

use hashbrown::HashMap;

use crate::base::deep;
use crate::heap::stobj::{Field, Visited};
use crate::heap::{BoxedAtom, Obj, Value};

/// The logical value of a stobj. Any other value is its own.
pub(crate) fn of(value: &Value) -> Value {
    match value.obj().as_stobj() {
        Some(_) => Converted::all_in([value.obj()]).take(value.obj().clone()),
        None => value.clone(),
    }
}

/// The logical values of a call's results. `results` is a list of them, unless `count` is 1.
pub(crate) fn of_results(results: Value, count: usize) -> Value {
    let is_stobj = |value: &Value| matches!(value.boxed(), Some(BoxedAtom::Stobj(_)));
    match count {
        1 if is_stobj(&results) => of(&results),
        2.. if results.iter().any(is_stobj) => results.iter().map(of).collect(),
        _ => results,
    }
}

/// An array is a list, and a table is an alist in the order of its keys.
pub(crate) fn of_field(stobj: &Value, index: usize) -> Value {
    let Some(field) = copy_of_field(stobj.obj(), index) else { return Value::NIL };
    Converted::all_in(field.objects()).field(field)
}

fn copy_of_field(stobj: &Obj, index: usize) -> Option<Field> {
    stobj.read_stobj(|fields| fields.all.get(index).map(Field::copy))?
}

/// The logical values of some stobjs, which wait to become parts of their parents'. Tables nest
/// stobjs to any depth, so children are converted first rather than by recursion.
#[derive(Default)]
struct Converted(HashMap<Obj, Value>);

impl Converted {
    /// Converts the stobjs among `objects`.
    fn all_in<'o>(objects: impl IntoIterator<Item = &'o Obj>) -> Self {
        let mut converted = Self::default();
        for stobj in parents_first(objects).into_iter().rev() {
            let Some(count) = stobj.read_stobj(|fields| fields.all.len()) else { continue };
            let field = |index| copy_of_field(&stobj, index).map(|field| converted.field(field));
            let value = (0..count).map(field).map(Option::unwrap_or_default).collect();
            converted.0.insert(stobj, value);
        }
        converted
    }

    fn take(&mut self, object: Obj) -> Value {
        let converted = object.as_stobj().and_then(|_| self.0.remove(&object));
        converted.unwrap_or_else(|| object.share())
    }

    fn field(&mut self, field: Field) -> Value {
        match field {
            Field::Scalar(value) => self.take(value),
            Field::Array(array) => {
                // Copies of a stobj share their blanks, so each is converted afresh. A blank's
                // tables are empty, so this goes no deeper than making it did.
                let blank = deep(|| of(&array.blank));
                let elements = (0..array.len()).filter_map(|index| array.get(index));
                elements.map(|it| if it.is_nil() { blank.clone() } else { self.take(it) }).collect()
            }
            Field::Table(table) => {
                let mut pairs: Vec<_> = table.entries.into_iter().collect();
                pairs.sort_unstable_by(|(left, _), (right, _)| left.cmp(right));
                let pair = |(key, value): (Obj, Obj)| Value::cons(key.share(), self.take(value));
                pairs.into_iter().map(pair).collect()
            }
        }
    }
}

/// The stobjs among `objects`, and the stobjs nested in them.
fn parents_first<'o>(objects: impl IntoIterator<Item = &'o Obj>) -> Vec<Obj> {
    let mut visited = Visited::default();
    let mut is_new_stobj = |object: &&Obj| object.as_stobj().is_some() && visited.is_new(object);
    let mut stobjs: Vec<_> = objects.into_iter().filter(&mut is_new_stobj).cloned().collect();
    let mut next = 0;
    while let Some(parent) = stobjs.get(next).cloned() {
        parent.read_stobj(|it| stobjs.extend(it.objects().filter(&mut is_new_stobj).cloned()));
        next += 1;
    }
    stobjs
}
