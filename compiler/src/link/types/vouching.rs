//! What need not be checked in a call that takes or gives handles.
//!
//! A handle vouches for a conjunct of the guard that only tests its type. Where the whole guard of a
//! verified function holds, its `:returns` theorem vouches for the results.

use std::collections::HashSet;

use acl2_runtime::internals::{
    Body, Class, Function, FunctionId, Node, Program, symbol, term, walk,
};
use acl2_runtime::{GuardChecking, Symbol, Term, Value};

use super::Resolver;
use super::recognizers::{called_on, conjuncts};
use crate::model::terms::{call, nil};
use crate::model::{Reference, Type};

/// What a root's guard asks and what its `:returns` promises, as far as types tell.
#[derive(Clone, Default)]
pub struct Contract {
    /// The conjuncts of the guard, in order, each with what it asks of each formal.
    guard: Vec<(Value, Vec<Test>)>,
    /// For each result, its type and the recognizers that accept it.
    returns: Vec<(Option<Type>, Vec<Symbol>)>,
}

/// A term, as a test of one variable.
#[derive(Clone)]
struct Test {
    /// The function, if the term only calls one on the variable.
    recognizer: Option<Symbol>,
    /// The type, if the term asks for no more than that.
    of: Option<Type>,
}

/// A way into a function that leaves out what is vouched for.
pub struct Shortcut {
    /// A function for the rest of the guard, unless nothing is left of it.
    pub guard: Option<FunctionId>,
    /// One that runs the function as if its guard held.
    pub unchecked: FunctionId,
    /// For each result, whether it is of the type that is wanted wherever the guard holds.
    pub is_promised: Vec<bool>,
}

/// The functions that a condition calls on its variable, each as a conjunct.
pub(crate) fn recognizers_in(reference: &Reference) -> Vec<Symbol> {
    let &Reference::Condition { ref term, variable } = reference else { return Vec::new() };
    let called = |conjunct| called_on(conjunct, &variable.into());
    conjuncts(term).into_iter().filter_map(called).collect()
}

impl Resolver<'_> {
    pub fn contract(
        &mut self,
        guard: &Value,
        formals: &[Symbol],
        returns: &[Reference],
    ) -> Contract {
        let mut contract = Contract::default();
        for conjunct in conjuncts(guard) {
            let tests = formals.iter().map(|&formal| Test {
                recognizer: called_on(conjunct, &formal.into()),
                of: self.all_that_is_asked(conjunct, formal),
            });
            contract.guard.push((conjunct.clone(), tests.collect()));
        }
        for promise in returns {
            contract.returns.push((self.of_variable(promise), recognizers_in(promise)));
        }
        contract
    }
}

/// The type, with each handle on a struct or an enum taken for that struct or enum. A handle on a
/// collection stays, since only its recognizer says just what it holds.
fn as_data(of: &Type) -> Type {
    match of {
        Type::Handle(named) if matches!(**named, Type::Named(_)) => (**named).clone(),
        _ => of.map_parts(as_data),
    }
}

impl Test {
    /// Whether every value of a type passes.
    fn follows_from(&self, known: &Type) -> bool {
        match known {
            _ if self.of == Some(as_data(known)) => true,
            Type::Refined(inner, recognizer) => {
                self.recognizer == Some(*recognizer) || self.follows_from(inner)
            }
            Type::Handle(inner) => {
                matches!(**inner, Type::Refined(_, it) if self.recognizer == Some(it))
            }
            _ => false,
        }
    }
}

impl Contract {
    /// Whether the `:returns` says that the result at `position` is of the type that is `wanted`.
    fn promises(&self, position: usize, wanted: &Type) -> bool {
        let Some((promised, recognizers)) = self.returns.get(position) else { return false };
        if let Type::Handle(inner) = wanted
            && let Type::Refined(_, recognizer) = **inner
        {
            return recognizers.contains(&recognizer);
        }
        let wanted = as_data(wanted);
        promised.as_ref().is_some_and(|it| *it == wanted || *it.unrefined() == wanted)
    }

    /// Adds a shortcut into `function` to the program, if one saves a check. `takes` has the type of
    /// each argument and `gives` that of each result, where it has a handle. The proofs say nothing
    /// of a function that may reach one of the `callbacks`.
    pub fn add_shortcut(
        &self,
        program: &mut Program,
        function: FunctionId,
        [takes, gives]: [&[Option<Type>]; 2],
        callbacks: &[Symbol],
    ) -> Option<Shortcut> {
        let original = program[function].clone();
        if original.class != Class::Verified || program.guard_checking == GuardChecking::None {
            return None;
        }
        let is_vouched_for = |tests: &[Test]| {
            let mut known = tests.iter().zip(takes);
            known.any(|(test, known)| known.as_ref().is_some_and(|it| test.follows_from(it)))
        };
        let rest: Vec<_> = self.guard.iter().filter(|(_, tests)| !is_vouched_for(tests)).collect();
        let is_proved = !may_reach(program, function, callbacks);
        let is_promised = |(position, wanted): (usize, &Option<Type>)| {
            is_proved && wanted.as_ref().is_some_and(|it| self.promises(position, it))
        };
        let is_promised: Vec<_> = gives.iter().enumerate().map(is_promised).collect();
        if rest.len() == self.guard.len() && !is_promised.contains(&true) {
            return None;
        }

        let mut define = |kind: &str, outputs, body| {
            let name = symbol(&format!("%%{kind}-{}", program.definitions().len()));
            program.define(Function {
                name,
                outputs,
                guard: Term::constant(true),
                body: Body::Term(term(body)),
                badge: None,
                memoized: None,
                ..original.clone()
            })
        };
        let tests = rest.into_iter().rev().map(|(test, _)| test.clone());
        let guard = tests.reduce(|others, test| call("IF", [test, others, nil()]));
        let guard = guard.map(|body| define("REST-OF-GUARD", vec![None], body));
        let body = Value::cons(original.name, &original.formals);
        let unchecked = define("WITHIN-GUARD", original.outputs.clone(), body);
        Some(Shortcut { guard, unchecked, is_promised })
    }
}

/// Whether a call of `function` may lead to one of the `callbacks`.
fn may_reach(program: &Program, function: FunctionId, callbacks: &[Symbol]) -> bool {
    if callbacks.is_empty() {
        return false;
    }
    let mut reached = HashSet::from([program[function].name]);
    let mut waiting = vec![function];
    while let Some(caller) = waiting.pop() {
        for term in program[caller].terms() {
            walk(term.as_ref(), |_, node| {
                if let Node::Call(callee, _) = node
                    && reached.insert(callee)
                {
                    waiting.extend(program.find(callee));
                }
            });
        }
    }
    let by_name = ["APPLY$", "EV$"].map(symbol);
    callbacks.iter().chain(&by_name).any(|name| reached.contains(name))
}
