//! Which results of a term are floats, which ACL2 prints as `#d1.5` and not as `3/2`.
//!
//! A float is a rational like any other, so only the code that made it can tell.

use std::collections::HashMap;

use acl2_runtime::internals::{Builtin, Callee, Form, Kind, Node, Program, deep};
use acl2_runtime::native::doubles;
use acl2_runtime::{Symbol, Value};

/// For each of a term's values, whether it is a float. `None` if it never gives any.
type Floats = Option<Vec<bool>>;

/// How many subterms are looked at. It is far more than lie on the way to any real result.
const FUEL: usize = 100_000;

/// For each value that `term` gives, whether it is a float.
pub fn among_results(program: &Program, term: &Value) -> Vec<bool> {
    FloatSearch { program, known: HashMap::new(), fuel: FUEL }.term(term, &[]).unwrap_or_default()
}

struct FloatSearch<'a> {
    program: &'a Program,
    known: HashMap<(Symbol, Vec<Floats>), Floats>,
    fuel: usize,
}

impl FloatSearch<'_> {
    fn term(&mut self, term: &Value, bindings: &[(Symbol, Floats)]) -> Floats {
        self.fuel = self.fuel.checked_sub(1)?;
        let program = self.program;
        let mut part = |part: &Value| deep(|| self.term(part, bindings));
        let one = |floats: Floats, index: usize| floats?.get(index).map(|&it| vec![it]);
        let (name, arguments) = match Node::of(term) {
            Node::Constant(_) => return Some(vec![false]),
            Node::Variable(name) => {
                let (_, floats) = bindings.iter().find(|(bound, _)| *bound == name)?;
                return floats.clone();
            }
            Node::Lambda { formals, body, arguments } => {
                let names = formals.iter().filter_map(Value::as_symbol);
                let bindings: Vec<_> = names.zip(arguments.iter().map(part)).collect();
                return deep(|| self.term(body, &bindings));
            }
            Node::Call(name, arguments) => (name, arguments),
        };
        match program.callee(name)? {
            Callee::Builtin(Builtin::If) => {
                let mut branches = [1, 2].into_iter().filter_map(|it| part(arguments.nth(it)));
                let first = branches.next()?;
                // A loop that is left early has `nil` in the place of its result.
                Some(branches.fold(first, |mut floats, other| {
                    floats.resize(floats.len().max(other.len()), false);
                    for (is_float, is_float_in_other) in floats.iter_mut().zip(other) {
                        *is_float |= is_float_in_other;
                    }
                    floats
                }))
            }
            Callee::Builtin(Builtin::ReturnLast | Builtin::TheCheck) => part(arguments.nth(2)),
            Callee::Builtin(Builtin::Hide) => part(arguments.nth(0)),
            Callee::Builtin(Builtin::MvNth) => {
                one(part(arguments.nth(1)), arguments.nth(0).nth(1).as_count()?)
            }
            // ACL2 lets no float into a cons, so one that has any is an `mv`.
            Callee::Builtin(Builtin::Cons) => {
                let first = one(part(arguments.nth(0)), 0).unwrap_or(vec![false]);
                Some([first, part(arguments.nth(1)).unwrap_or_default()].concat())
            }
            Callee::Builtin(builtin) if builtin.kind() == Kind::Failure => None,
            Callee::Builtin(Builtin::ToDf | Builtin::DfPi | Builtin::StobjFloat) => {
                Some(vec![true])
            }
            Callee::Builtin(builtin) => Some(vec![doubles::has(builtin)]),
            Callee::Defined(id) => {
                let is_float = |floats: Floats| Some(vec![floats == Some(vec![true])]);
                let given: Vec<_> = arguments.iter().map(part).map(is_float).collect();
                let call = (name, given);
                if let Some(known) = self.known.get(&call) {
                    return known.clone();
                }
                self.known.insert(call.clone(), None);
                let formals = program[id].formals.iter().copied();
                let (_, given) = &call;
                let bindings: Vec<_> = formals.zip(given.iter().cloned()).collect();
                let floats = deep(|| self.term(program[id].term()?.as_ref(), &bindings));
                self.known.insert(call, floats.clone());
                floats
            }
        }
    }
}
