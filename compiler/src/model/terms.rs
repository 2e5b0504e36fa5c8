//! Building and rewriting translated terms.

use std::collections::HashMap;

use acl2_runtime::internals::{Form, Node, SpecialForm, deep, symbol};
use acl2_runtime::{Value, sym};

/// A call of one of ACL2's functions, named in upper case.
pub fn call(function: &str, arguments: impl IntoIterator<Item = Value>) -> Value {
    Value::cons(symbol(function), Value::list(arguments))
}

pub fn nil() -> Value {
    Value::NIL.quoted()
}

/// `body`, with `formals` bound to `arguments`. It can see no other variable.
pub fn bind(formals: &[Value], arguments: impl IntoIterator<Item = Value>, body: Value) -> Value {
    Value::cons(Value::list([sym!("LAMBDA").into(), formals.into(), body]), Value::list(arguments))
}

/// `(return-last 'key first last)`, with the key of `form`.
pub fn return_last(form: SpecialForm, first: Value, last: Value) -> Value {
    call("RETURN-LAST", [Value::from(form.key()).quoted(), first, last])
}

/// The arguments, if `term` is a call of `function`.
pub fn arguments_of<'a, const N: usize>(term: &'a Value, function: &str) -> Option<[&'a Value; N]> {
    if term.car().acl2_name() == Some(function) { term.cdr().parts() } else { None }
}

/// The value of a quoted constant.
pub fn constant(term: &Value) -> Option<&Value> {
    arguments_of(term, "QUOTE").map(|[value]| value)
}

/// What `list` translates to.
pub fn list(elements: impl DoubleEndedIterator<Item = Value>) -> Value {
    elements.rfold(nil(), |rest, element| call("CONS", [element, rest]))
}

/// The elements of a term that [`list`] could have made.
pub fn elements(mut term: &Value) -> Option<Vec<&Value>> {
    let mut elements = Vec::new();
    while let Some([element, rest]) = arguments_of(term, "CONS") {
        elements.push(element);
        term = rest;
    }
    (*term == nil()).then_some(elements)
}

/// The result for each subterm seen so far, so that a shared subterm is rewritten once.
#[derive(Default)]
pub struct Rewritten(HashMap<u64, (Value, Option<Value>)>);

impl Rewritten {
    fn get(&self, term: &Value) -> Option<Option<Value>> {
        self.0.get(&term.identity()).map(|(_, new)| new.clone())
    }

    /// The old term is kept, so that no other takes its address.
    fn remember(&mut self, term: &Value, new: Option<Value>) -> Option<Value> {
        self.0.insert(term.identity(), (term.clone(), new.clone()));
        new
    }
}

/// Replaces subterms from the outside in.
pub trait Rewriter {
    /// Whether it goes into the bodies of lambdas, where the variables are others.
    const ENTERS_LAMBDAS: bool = true;

    /// What takes the place of `term`. With `None`, its parts are rewritten.
    fn replacement(&mut self, term: &Value) -> Option<Value>;

    fn rewritten(&mut self) -> &mut Rewritten;

    fn rewrite(&mut self, term: &Value) -> Value {
        if !term.is_cons() {
            return term.clone();
        }
        if let Some(Some(known)) = self.rewritten().get(term) {
            return known;
        }
        let new = deep(|| self.replacement(term).unwrap_or_else(|| self.rewrite_parts(term)));
        self.rewritten().remember(term, Some(new.clone()));
        new
    }

    fn rewrite_parts(&mut self, term: &Value) -> Value {
        let head = match Node::of(term) {
            Node::Variable(_) | Node::Constant(_) => return term.clone(),
            Node::Lambda { body, .. } if Self::ENTERS_LAMBDAS => {
                with_last(term.car(), self.rewrite(body))
            }
            _ => term.car().clone(),
        };
        let arguments: Vec<_> = term.cdr().iter().map(|argument| self.rewrite(argument)).collect();
        let is_same = head.is_identical(term.car())
            && arguments.iter().zip(term.cdr()).all(|(new, old)| new.is_identical(old));
        if is_same { term.clone() } else { Value::cons(head, arguments) }
    }
}

/// `list` with another last element, or itself if that is the same.
fn with_last(list: &Value, last: Value) -> Value {
    let mut elements: Vec<_> = list.iter().cloned().collect();
    match elements.last_mut() {
        Some(old) if !old.is_identical(&last) => *old = last,
        _ => return list.clone(),
    }
    elements.into()
}

/// Applies `change` to each subterm that may give `term` its value. `None` if it refuses any.
pub fn map_results(term: &Value, change: &mut dyn FnMut(&Value) -> Option<Value>) -> Option<Value> {
    fn visit(
        term: &Value,
        change: &mut dyn FnMut(&Value) -> Option<Value>,
        done: &mut Rewritten,
    ) -> Option<Value> {
        if let Some(known) = done.get(term) {
            return known;
        }
        let mut part = |part| deep(|| visit(part, change, done));
        let new = match (Node::of(term), arguments_of(term, "IF"), SpecialForm::of(term)) {
            (Node::Lambda { body, arguments, .. }, ..) => {
                part(body).map(|body| Value::cons(with_last(term.car(), body), arguments))
            }
            (_, Some([test, yes, no]), _) => {
                part(yes).zip(part(no)).map(|(yes, no)| call("IF", [test.clone(), yes, no]))
            }
            (.., Some(SpecialForm::Progn)) => part(term.nth(3)).map(|last| with_last(term, last)),
            _ => change(term),
        };
        done.remember(term, new)
    }
    visit(term, change, &mut Rewritten::default())
}
