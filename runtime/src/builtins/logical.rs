//! Between a live stobj and its value in the logic: a list with an element for each field.

use crate::base::{Error, ErrorKind, Result, Symbol, budget, deep};
use crate::data::Form;
use crate::data::syntax::Abbreviated;
use crate::engine::Machine;
use crate::heap::Value;
use crate::heap::stobj::{Field, Stobj, Table, Visited};
use crate::program::Program;
use crate::program::{Element, FieldKind, FieldLayout};

/// The logical value of a stobj. Any other value is its own.
pub(crate) fn of(value: &Value) -> Value {
    Visited::default().logical(value)
}

/// The same for what a call gave: a list, unless `count` is 1.
pub(crate) fn of_results(results: &Value, count: usize) -> Value {
    if count == 1 { of(results) } else { results.iter().map(of).collect() }
}

/// An array is a list, and a table is an alist in the order of its keys.
pub(crate) fn of_field(stobj: &Value, index: usize) -> Value {
    Visited::default().field(stobj, index)
}

impl Visited {
    fn logical(&mut self, value: &Value) -> Value {
        match value.obj().read_stobj(|fields| fields.all.len()).filter(|_| self.is_new(value)) {
            Some(count) => (0..count).map(|index| self.field(value, index)).collect(),
            None => value.clone(),
        }
    }

    fn field(&mut self, stobj: &Value, index: usize) -> Value {
        let field =
            stobj.obj().read_stobj(|fields| fields.all.get(index).map(Field::copy)).flatten();
        deep(|| match field {
            Some(Field::Scalar(value)) => self.logical(&value),
            Some(Field::Array(array)) => (0..array.len())
                .filter_map(|index| array.get(index))
                .map(|element| self.logical(&element.share()))
                .collect(),
            Some(Field::Table(table)) => {
                let mut pairs: Vec<_> = table.entries.iter().collect();
                pairs.sort_unstable_by_key(|&(key, _)| key);
                pairs
                    .into_iter()
                    .map(|(key, value)| Value::cons(key, self.logical(value)))
                    .collect()
            }
            None => Value::NIL,
        })
    }
}

/// A live stobj with this logical value, which its recognizer must accept.
pub(crate) fn make_live(machine: &Machine, name: Symbol, value: &Value) -> Result<Value> {
    let program = machine.program();
    let layout = program.layout(name)?;
    let mismatch = || {
        Error::new(
            ErrorKind::Conversion,
            format!("{} does not satisfy {}", Abbreviated(value), layout.recognizer),
        )
    };
    let recognizer = program.find(layout.recognizer).ok_or_else(mismatch)?;
    if machine.call(recognizer, std::slice::from_ref(value))?.is_nil() {
        return Err(mismatch());
    }
    let fields = layout
        .fields
        .iter()
        .zip(value)
        .map(|(layout, value)| deep(|| live_field(machine, program, layout, value)));
    let fields = fields.collect::<Result<Option<Vec<_>>>>()?.ok_or_else(mismatch)?;
    Ok(Stobj::with_fields(name, fields).share())
}

fn live_field(
    machine: &Machine,
    program: &Program,
    layout: &FieldLayout,
    value: &Value,
) -> Result<Option<Field>> {
    let live = |key: &Value, element: &Value| match &layout.element {
        Element::Value(..) => Ok(element.clone()),
        Element::Stobj(name) => make_live(machine, *name, element),
        Element::KeyedStobj => make_live(machine, key.try_into()?, element),
    };
    Ok(Some(match layout.kind {
        FieldKind::Scalar => Field::Scalar(live(&Value::NIL, value)?),
        FieldKind::Array(_) => {
            let mut array =
                super::stobjs::new_array(program, &layout.element, value.iter().count())?;
            for (index, element) in value.iter().enumerate() {
                if array.set(index, live(&Value::NIL, element)?.obj()).is_none() {
                    return Ok(None);
                }
            }
            Field::Array(array)
        }
        FieldKind::Table => {
            let mut table = Table::default();
            for pair in value.iter().filter(|pair| pair.is_cons()) {
                budget::check()?;
                if !table.entries.contains_key(pair.car()) {
                    table.insert(pair.car().clone(), live(pair.car(), pair.cdr())?);
                }
            }
            Field::Table(table)
        }
    }))
}
