//! Makes a small change to a value, which mostly keeps its type.

use num_bigint::BigInt;

use super::atoms::{Atoms, Bounds};
use super::solver::Solver;
use crate::data::View;
use crate::heap::Value;

/// How far into a value a change may be.
const DEEPEST: usize = 24;

pub fn vary(value: &Value, atoms: &mut Atoms, solver: &Solver) -> Value {
    vary_within(value, atoms, solver, DEEPEST)
}

fn vary_within(value: &Value, atoms: &mut Atoms, solver: &Solver, depth_left: usize) -> Value {
    if atoms.once_in(if value.is_nil() { 2 } else { 12 })
        && let Some(example) = solver.any_example(atoms)
    {
        return if value.is_nil() && atoms.once_in(2) { Value::list([example]) } else { example };
    }
    match value.view() {
        View::Integer(integer) => vary_integer(&integer, atoms).into(),
        View::Character(_) => Value::character(atoms.character()),
        View::String(text) => Value::string(vary_text(text, atoms)),
        View::Symbol(_) if *value == Value::T => Value::NIL,
        View::Symbol(_) if value.is_nil() && atoms.once_in(2) => Value::T,
        View::Symbol(symbol) if symbol.is_keyword() => atoms.keyword(),
        View::Symbol(_) => atoms.symbol(),
        View::Cons(..) if depth_left > 0 => {
            let mut rest = value.iter();
            let mut elements: Vec<_> = rest.by_ref().cloned().collect();
            let mut end = rest.rest().clone();
            let position = atoms.below(elements.len());
            match atoms.below(10) {
                0 => _ = elements.remove(position),
                1 => elements.insert(atoms.below(elements.len()), elements[position].clone()),
                2 => elements = resize(&elements, atoms),
                3..6 if !end.is_nil() => end = vary_within(&end, atoms, solver, depth_left - 1),
                _ => {
                    elements[position] =
                        vary_within(&elements[position], atoms, solver, depth_left - 1)
                }
            }
            elements.into_iter().rfold(end, |rest, element| Value::cons(element, rest))
        }
        _ => atoms.any(),
    }
}

fn vary_integer(integer: &BigInt, atoms: &mut Atoms) -> BigInt {
    // A word may have leading zeros.
    let width =
        (integer.bits() as usize + 1).next_multiple_of(if atoms.once_in(2) { 1 } else { 32 });
    let place = atoms.below(width + 1);
    match atoms.below(9) {
        0 => integer + 1,
        1 => integer - 1,
        2 | 3 => integer ^ (BigInt::from(1) << place),
        // A field of a word gets a constant.
        4 => {
            let field = atoms.near_constant().unwrap_or_default();
            let mask: BigInt = (BigInt::from(1) << (field.bits() as usize + atoms.below(3))) - 1;
            (integer & !(mask << place)) | (field << place)
        }
        5 | 6 => atoms.near_constant().unwrap_or_default(),
        7 => integer & ((BigInt::from(1) << place) - 1),
        _ => atoms.integer(&Bounds::default()),
    }
}

fn vary_text(text: &[u8], atoms: &mut Atoms) -> Vec<u8> {
    if !text.is_empty() && atoms.once_in(8) {
        return resize(text, atoms);
    }
    let start = atoms.below(text.len() + 1);
    let end = text.len().min(start + atoms.below(3));
    let inserted = if atoms.once_in(2) { atoms.text() } else { vec![atoms.character()] };
    [&text[..start], &inserted, &text[end..]].concat()
}

/// The elements, cut short or repeated to another length.
fn resize<T: Clone>(elements: &[T], atoms: &mut Atoms) -> Vec<T> {
    elements.iter().cycle().take(atoms.length()).cloned().collect()
}
