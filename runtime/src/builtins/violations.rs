//! The error for a guard that does not hold, and the line that says which part of it failed.
//!
//! Compiled code knows only that the whole guard is false. The parts are evaluated again once the
//! call has ended, so code that keeps to its guards pays nothing for this.

use std::io;

use super::{Context, apply, failures};
use crate::base::{Error, ErrorKind, Result, deep_within_budget};
use crate::data::Form;
use crate::data::syntax::Abbreviated;
use crate::heap::{Obj, Value};
use crate::program::{Callee, Node, SpecialForm, untranslate};
use crate::state::{self, comment_window::with_output};

const SHOWN_VALUES: usize = 8;
/// How many subterms of a conjunct are searched for variables. Shared ones can be countless.
const SEARCHED_TERMS: usize = 1000;

/// What an error keeps until it is explained.
struct Violation {
    /// The function, and the values of its arguments.
    call: Value,
    guard: Value,
}

/// Variables and their values.
#[derive(Clone)]
struct Bindings {
    variables: Value,
    values: Vec<Obj>,
}

impl Bindings {
    fn evaluate(&self, cx: &mut Context, term: &Value) -> Result<Obj> {
        apply::evaluate_own(cx, term, (&self.variables, &self.values))
    }
}

pub fn error(call: &Obj, guard: &Obj) -> Error {
    let call = call.clone().share();
    let guard = guard.clone().share();
    let function = call.car();
    let arguments = call.cdr();
    let plain = |message: String| Error::new(ErrorKind::GuardViolation, message);
    match function.acl2_name() {
        Some("THE-CHECK") => plain(format!(
            "{} is not of the type {}",
            Abbreviated(arguments.nth(2)),
            Abbreviated(arguments.nth(1))
        )),
        Some("CHECK-DCL-GUARDIAN") => plain(format!(
            "the type declaration {} is violated",
            Abbreviated(&untranslate(arguments.nth(1)))
        )),
        _ => {
            let error = plain(format!(
                "the guard of {function}, {}, is violated by the call {}",
                Abbreviated(&untranslate(&guard)),
                failures::call(function, arguments)
            ));
            error.with_evidence(Violation { call, guard })
        }
    }
}

/// If `error` is a guard violation, adds the line about the conjunct that does not hold.
#[cold]
pub(crate) fn explain(cx: &mut Context, error: &mut Error) {
    let Some(evidence) = error.take_evidence() else { return };
    let Some(violation) = evidence.downcast_ref::<Violation>() else { return };
    // What the guard prints has been printed once already.
    let (line, _) = with_output(io::sink(), || describe(cx, violation));
    // If a budget ends the search, the first line must do.
    if let Ok(Some(line)) = line {
        error.add_line(&line);
    }
}

fn describe(cx: &mut Context, Violation { call, guard }: &Violation) -> Result<Option<String>> {
    let program = cx.program();
    let callee = call.car().as_symbol().and_then(|name| program.callee(name));
    let variables = match callee {
        Some(Callee::Defined(id)) => Value::list(&program[id].formals),
        // The first line says all there is to say of a guard such as `(listp x)`.
        Some(Callee::Builtin(_)) if conjuncts(guard).is_none() => return Ok(None),
        Some(Callee::Builtin(builtin)) => builtin.formals().into(),
        None => return Ok(None),
    };
    let values = call.cdr().iter().map(|value| value.obj().clone()).collect();
    let (conjunct, bindings) = first_false(cx, guard, Bindings { variables, values })?;

    let mut shown = Vec::new();
    for part in parts_to_show(conjunct) {
        let value = bindings.evaluate(cx, part)?;
        if value.as_stobj().is_none() && !state::is_token(&value) && shown.len() < SHOWN_VALUES {
            let part = untranslate(part);
            shown.push(format!("{} = {}", Abbreviated(&part), Abbreviated(&value.share())));
        }
    }
    let mut line = format!("{} does not hold", Abbreviated(&untranslate(conjunct)));
    if !shown.is_empty() {
        line += &format!(", with {}", shown.join(", "));
    }
    Ok(Some(line))
}

/// The two sides of an `and`.
fn conjuncts(term: &Value) -> Option<[&Value; 2]> {
    let is_and = term.car().acl2_name() == Some("IF") && *term.nth(3) == Value::NIL.quoted();
    is_and.then(|| [term.nth(1), term.nth(2)])
}

/// The first conjunct of `term` that is false, given that `term` is.
fn first_false<'t>(
    cx: &mut Context,
    term: &'t Value,
    bindings: Bindings,
) -> Result<(&'t Value, Bindings)> {
    let (part, bindings) = if let Some([first, rest]) = conjuncts(term) {
        let holds = !bindings.evaluate(cx, first)?.is_nil();
        (if holds { rest } else { first }, bindings)
    } else if SpecialForm::of(term) == Some(SpecialForm::Mbe) {
        (term.nth(3), bindings)
    } else if let Node::Lambda { formals, body, arguments } = Node::of(term) {
        let values = arguments.iter().map(|argument| bindings.evaluate(cx, argument));
        (body, Bindings { variables: formals.clone(), values: values.collect::<Result<_>>()? })
    } else {
        return Ok((term, bindings));
    };
    deep_within_budget(|| first_false(cx, part, bindings))
}

/// The operands of a conjunct's test, and then its other variables.
fn parts_to_show(conjunct: &Value) -> Vec<&Value> {
    let mut test = conjunct;
    while test.car().acl2_name() == Some("NOT") || SpecialForm::of(test).is_some() {
        test = if SpecialForm::of(test).is_some() { test.nth(3) } else { test.nth(1) };
    }
    let mut parts = Vec::new();
    // An arm of an `if` may be one that must not be evaluated.
    if !matches!(test.car().acl2_name(), Some("IF" | "QUOTE")) {
        parts.extend(test.cdr().iter().filter(|term| !matches!(Node::of(term), Node::Constant(_))));
    }
    let mut waiting = vec![conjunct];
    for _ in 0..SEARCHED_TERMS {
        let Some(term) = waiting.pop() else { break };
        match Node::of(term) {
            Node::Variable(_) if !parts.contains(&term) => parts.push(term),
            Node::Call(_, arguments) | Node::Lambda { arguments, .. } => {
                let first = waiting.len();
                waiting.extend(arguments);
                waiting[first..].reverse();
            }
            _ => {}
        }
    }
    parts
}
