//! Backquote, which the reader turns into calls of `cons` and `append`.

use hashbrown::HashSet;

use crate::base::{Symbol, budget, deep, stack};
use crate::data::Form;
use crate::heap::Value;
use crate::sym;

/// The package of the symbols that mark commas. No text can name a symbol in it.
const MARKERS: &str = "";

/// Limits the conses of a template, since `#1=` labels let a short text stand for a huge one.
const MAX_CELLS: usize = 1 << 22;

fn comma_marker() -> Value {
    Symbol::new(MARKERS, b",").into()
}

fn splice_marker() -> Value {
    Symbol::new(MARKERS, b",@").into()
}

/// What stands for `,form` or `,@form` until the enclosing backquote is complete.
pub(super) fn comma(form: Value, splices: bool) -> Value {
    let marker = if splices { splice_marker() } else { comma_marker() };
    Value::list([marker, form])
}

/// Whether `form` has a comma that no backquote has taken.
pub(super) fn has_comma(form: &Value) -> bool {
    let markers = [comma_marker(), splice_marker()];
    let mut seen = HashSet::new();
    let mut waiting = vec![form];
    while let Some(part) = waiting.pop() {
        if !part.is_cons() {
            if markers.contains(part) {
                return true;
            }
        } else if seen.insert(part.obj().bits()) {
            waiting.extend([part.cdr(), part.car()]);
        }
    }
    false
}

pub(super) fn expand(template: &Value) -> Result<Value, String> {
    let mut expander =
        Expander { comma: comma_marker(), splice: splice_marker(), cells_left: MAX_CELLS };
    let code = expander.code(template)?;
    budget::work(MAX_CELLS - expander.cells_left);
    Ok(code.unwrap_or_else(|| template.quoted()))
}

struct Expander {
    comma: Value,
    splice: Value,
    cells_left: usize,
}

impl Expander {
    /// The code that builds `template`, or `None` if it is to be quoted.
    fn code(&mut self, template: &Value) -> Result<Option<Value>, String> {
        let mut cells = Vec::new();
        let mut rest = template;
        while rest.is_cons() && *rest.car() != self.comma {
            if *rest.car() == self.splice {
                return Err("`,@` must be an element of a list".into());
            }
            self.cells_left = self
                .cells_left
                .checked_sub(1)
                .ok_or_else(|| format!("a backquote has more than {MAX_CELLS} conses"))?;
            cells.push(rest);
            rest = rest.cdr();
        }
        let tail = rest.is_cons().then(|| rest.cdr().car().clone());
        let code = cells.into_iter().rev().try_fold(tail, |tail, cell| self.prepend(cell, tail))?;
        // ACL2 never quotes a `lambda` whole, lest it be taken for a function object.
        let is_lambda = *template.car() == sym!("LAMBDA").into();
        if is_lambda && code.is_none() {
            let call = [sym!("CONS").into(), template.car().quoted(), template.cdr().quoted()];
            return Ok(Some(Value::list(call)));
        }
        Ok(code)
    }

    fn prepend(&mut self, cell: &Value, tail: Option<Value>) -> Result<Option<Value>, String> {
        let call = |function: Symbol, head, tail: Option<Value>| {
            Value::list([function.into(), head, tail.unwrap_or_else(|| cell.cdr().quoted())])
        };
        if *cell.car().car() == self.splice {
            let spliced = cell.car().cdr().car().clone();
            return Ok(Some(if cell.cdr().is_nil() {
                spliced
            } else {
                call(sym!("APPEND"), spliced, tail)
            }));
        }
        stack::check().map_err(|error| error.to_string())?;
        Ok(match (deep(|| self.code(cell.car()))?, tail) {
            (None, None) => None,
            (head, tail) => {
                Some(call(sym!("CONS"), head.unwrap_or_else(|| cell.car().quoted()), tail))
            }
        })
    }
}
