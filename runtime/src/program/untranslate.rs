//! Turns a term back into something like source, for messages and docs.

use crate::base::{Symbol, deep, stack};
use crate::data::Form;
use crate::heap::Value;
use crate::program::{Node, SpecialForm};
use crate::sym;

/// Beyond this many calls and arguments, a term is left as it is.
const MAX_PARTS: usize = 3000;

/// `term` with `let`, `and`, `or`, `<=`, `+` and the like restored, and needless quotes dropped.
pub fn untranslate(term: &Value) -> Value {
    restore(term, &mut MAX_PARTS.clone())
}

fn restore(term: &Value, parts_left: &mut usize) -> Value {
    let (function, arguments) = match Node::of(term) {
        _ if stack::is_exhausted() => return term.clone(),
        Node::Constant(value) if is_self_evaluating(value) => return value.clone(),
        Node::Call(function, arguments) if term.iter().nth(*parts_left).is_none() => {
            (function, arguments)
        }
        Node::Variable(name) => return without_mark(name),
        Node::Lambda { formals, body, arguments } if term.iter().nth(*parts_left).is_none() => {
            *parts_left -= term.iter().count();
            let mut part = |term: &Value| deep(|| restore(term, parts_left));
            let names = formals.iter().filter_map(Value::as_symbol).map(without_mark);
            let values = arguments.iter().map(&mut part);
            let rebound = names.zip(values).filter(|(name, value)| name != value);
            let bindings: Value = rebound.map(|(name, value)| Value::list([name, value])).collect();
            return Value::list([sym!("LET").into(), bindings, part(body)]);
        }
        _ => return term.clone(),
    };
    *parts_left -= term.iter().count();
    let mut part = |term: &Value| deep(|| restore(term, parts_left));
    let [first, second, third] = [0, 1, 2].map(|index| arguments.nth(index));
    match function.acl2_name() {
        Some("IF") if *third == Value::NIL.quoted() => join(sym!("AND"), part(first), part(second)),
        Some("IF") if first == second => join(sym!("OR"), part(first), part(third)),
        _ if SpecialForm::of(term) == Some(SpecialForm::RightFirst) => part(third),
        Some("BINARY-+") => join(sym!("+"), part(first), part(second)),
        Some("BINARY-*") => join(sym!("*"), part(first), part(second)),
        Some("UNARY--") => Value::list([sym!("-").into(), part(first)]),
        Some("NOT") if SpecialForm::of(first) == Some(SpecialForm::RightFirst) => {
            part(&Value::list([term.car(), first.nth(3)]))
        }
        Some("NOT") if first.car().acl2_name() == Some("<") => {
            Value::list([sym!("<=").into(), part(first.nth(2)), part(first.nth(1))])
        }
        _ => Value::cons(function, Value::list(arguments.iter().map(part))),
    }
}

/// Removes the `%%` with which our macros prefix the variables that they bind, since it would only
/// confuse the reader of a message.
fn without_mark(variable: Symbol) -> Value {
    variable.name().strip_prefix(b"%%").map_or(variable, Symbol::acl2).into()
}

fn is_self_evaluating(value: &Value) -> bool {
    value.as_symbol().map_or(!value.is_cons(), |symbol| {
        symbol.is_keyword() || symbol == Symbol::NIL || symbol == Symbol::T
    })
}

/// A call of an associative `operator`, with calls of it among the operands flattened.
fn join(operator: Symbol, left: Value, right: Value) -> Value {
    let operands = |form: Value| {
        if form.car().as_symbol() == Some(operator) && form.iter().nth(MAX_PARTS).is_none() {
            form.cdr().clone()
        } else {
            Value::list([form])
        }
    };
    Value::cons(operator, Value::list(operands(left).iter().chain(&operands(right))))
}
