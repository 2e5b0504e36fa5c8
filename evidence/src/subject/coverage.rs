//! A copy of a program that tells which of its branches a call takes.

use std::collections::HashMap;
use std::ops::Range;

use acl2_runtime::internals::{
    Body, Builtin, Counters, Form, Function, FunctionId, Machine, Node, Program, SpecialForm, deep,
    function, term, walk,
};
use acl2_runtime::{BigInt, Value, sym};

/// The number of something that a call may do: take one arm of an `if`, or give a comparison two
/// integers that are equal or next to each other.
pub type Point = usize;

pub struct Coverage {
    /// Its functions have the same numbers as the program's.
    pub machine: Machine,
    pub counters: Counters,
    /// For each point, whether it is an arm of an `if`.
    is_branch: Vec<bool>,
    /// The points in the body of each function.
    points: Vec<Range<Point>>,
}

impl Coverage {
    pub fn new(program: &Program) -> Self {
        let mut counting = program.without_functions(program.guard_checking);
        let mut marker = Marker::default();
        let mut points = Vec::new();
        for definition in program.definitions() {
            let original = function(definition);
            let first = marker.is_branch.len();
            marker.done.clear();
            let body = match original.term() {
                Some(body) => Body::Term(term(marker.mark(body.as_ref()))),
                None => Body::NonExecutable,
            };
            counting.define(Function { body, ..original.clone() });
            points.push(first..marker.is_branch.len());
        }
        Self {
            machine: Machine::new(counting),
            counters: Counters::new(marker.is_branch.len()),
            is_branch: marker.is_branch,
            points,
        }
    }

    /// The branches of the whole program.
    pub fn all_branches(&self) -> impl Iterator<Item = Point> {
        (0..self.is_branch.len()).filter(|&point| self.is_branch[point])
    }

    /// The branches of a function, with those of its loops. If it only passes its arguments on, as
    /// a macro alias does, they are those of the function that it calls.
    pub fn branches_of(&self, program: &Program, id: FunctionId) -> Vec<Point> {
        let mut functions = vec![id];
        let mut next = 0;
        while let Some(&caller) = functions.get(next) {
            next += 1;
            let Some(body) = program[caller].term() else { continue };
            let only_passes_on =
                body.as_ref().cdr().as_symbols().as_ref() == Some(&program[caller].formals);
            walk(body.as_ref(), |_, node| {
                if let Node::Call(name, _) = node
                    && let Some(callee) = program.find(name)
                    && (only_passes_on || program[callee].is_part)
                    && !functions.contains(&callee)
                {
                    functions.push(callee);
                }
            });
        }
        let points = functions.iter().flat_map(|id| self.points[id.index()].clone());
        points.filter(|&point| self.is_branch[point]).collect()
    }
}

#[derive(Default)]
struct Marker {
    is_branch: Vec<bool>,
    /// What each subterm has become, so that a shared one is marked once.
    done: HashMap<u64, Value>,
}

impl Marker {
    fn mark(&mut self, term: &Value) -> Value {
        if let Some(marked) = self.done.get(&term.identity()) {
            return marked.clone();
        }
        let marked = deep(|| self.mark_afresh(term));
        self.done.insert(term.identity(), marked.clone());
        marked
    }

    fn mark_afresh(&mut self, term: &Value) -> Value {
        let (name, arguments) = match Node::of(term) {
            Node::Variable(_) | Node::Constant(_) => return term.clone(),
            Node::Lambda { formals, body, arguments } => {
                let lambda = Value::list([term.car().car(), formals, &self.mark(body)]);
                return Value::cons(lambda, self.mark_all(arguments));
            }
            Node::Call(name, arguments) => (name, arguments),
        };
        let [first, second, third] = [0, 1, 2].map(|index| arguments.nth(index));
        match Builtin::named(name) {
            Some(Builtin::If) => {
                let test = self.mark(first);
                // The first arm of an `or` is its test again.
                let then = if first == second { test.clone() } else { self.arm(second) };
                Value::list([name.into(), test, then, self.arm(third)])
            }
            // The tests of declared types are no part of what the function computes.
            Some(Builtin::CheckDclGuardian) => term.clone(),
            Some(Builtin::TheCheck) => Value::list([term.car(), first, second, &self.mark(third)]),
            Some(builtin) if has_edges(builtin, [first, second]) => {
                let operands = Value::list([sym!("X"), sym!("Y")]);
                let first_point = Value::from(self.is_branch.len()).quoted();
                self.is_branch.extend([false; 3]);
                let count = Value::cons(sym!("%%COUNT-NEAR"), Value::cons(first_point, &operands));
                let body = after(count, Value::cons(name, &operands));
                let lambda = Value::list([sym!("LAMBDA").into(), operands, body]);
                Value::cons(lambda, self.mark_all(arguments))
            }
            _ => Value::cons(name, self.mark_all(arguments)),
        }
    }

    fn mark_all(&mut self, terms: &Value) -> Value {
        terms.iter().map(|term| self.mark(term)).collect()
    }

    fn arm(&mut self, term: &Value) -> Value {
        let point = Value::from(self.is_branch.len()).quoted();
        self.is_branch.push(true);
        after(Value::list([sym!("%%COUNT-POINT").into(), point]), self.mark(term))
    }
}

/// Whether a call compares numbers, so that a fault may show only when they are nearly equal.
fn has_edges(builtin: Builtin, operands: [&Value; 2]) -> bool {
    let is_integer =
        |term| matches!(Node::of(term), Node::Constant(value) if BigInt::try_from(value).is_ok());
    match builtin {
        Builtin::Less => true,
        Builtin::Equal | Builtin::Eql | Builtin::NumbersEqual => {
            operands.into_iter().any(is_integer)
        }
        _ => false,
    }
}

/// A term that evaluates `first`, and then gives the values of `last`.
fn after(first: Value, last: Value) -> Value {
    let key = Value::from(SpecialForm::Progn.key()).quoted();
    Value::list([sym!("RETURN-LAST").into(), key, first, last])
}
