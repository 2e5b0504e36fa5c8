//! Makes a live stobj from its logical value. That takes an engine, to run the stobj's recognizer.

use super::Machine;
use crate::base::{Error, ErrorKind, Result, Symbol, budget, try_deep};
use crate::builtins::stobjs;
use crate::data::syntax::Abbreviated;
use crate::heap::Value;
use crate::heap::stobj::{Field, Stobj, Table};
use crate::program::{Element, FieldKind, FieldLayout, Program};
use crate::state;
use crate::sym;

/// A live stobj with this logical value, which its recognizer must accept. There is only one
/// `state`, whatever the value.
pub(crate) fn make_live(machine: &Machine, name: Symbol, value: &Value) -> Result<Value> {
    if name == sym!("STATE") {
        return Ok(state::token().into());
    }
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
        .map(|(layout, value)| try_deep(|| live_field(machine, program, layout, value)));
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
        FieldKind::Scalar => Field::Scalar(live(&Value::NIL, value)?.into_obj()),
        FieldKind::Array(_) => {
            let mut array = stobjs::new_array(program, &layout.element, value.iter().count())?;
            for (index, element) in value.iter().enumerate() {
                if array.set(index, &live(&Value::NIL, element)?).is_none() {
                    return Ok(None);
                }
            }
            Field::Array(array)
        }
        FieldKind::Table => {
            let mut table = Table::default();
            for pair in value.iter().filter(|pair| pair.is_cons()) {
                budget::check()?;
                if !table.entries.contains_key(pair.car().obj()) {
                    let key = pair.car().obj().clone();
                    let element = live(pair.car(), pair.cdr())?;
                    table.insert(key, element.into_obj());
                }
            }
            Field::Table(Box::new(table))
        }
    }))
}
