//! A plain walk over terms, with none of the lowering. A stobj is its logical value here, and
//! several results are a list.

use std::sync::LazyLock;

use acl2_runtime::internals::{Builtin, Form, Function, Node, deep};
use acl2_runtime::{Environment, Error, ErrorKind, GuardChecking, Symbol, Value};

use super::generator::Case;
use super::stobjs;

/// The reference gives up after this many calls of defined functions.
const MOST_CALLS: usize = 200;

static BUILT_INS: LazyLock<Environment> =
    LazyLock::new(|| Environment::builder().build().expect("it is empty"));

/// Why a call has no value.
#[derive(Debug, PartialEq)]
pub enum Failure {
    /// It ran out of calls or of a budget, which says nothing of the right answer.
    GaveUp,
    /// A guard does not hold. The message depends on how the function was run.
    GuardViolation,
    /// Any other error, with its message.
    Other(String),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error.kind() {
            ErrorKind::StepLimit | ErrorKind::MemoryLimit => Self::GaveUp,
            ErrorKind::GuardViolation => Self::GuardViolation,
            _ => Self::Other(error.to_string()),
        }
    }
}

/// What ACL2's logic says of a call.
#[derive(Debug)]
pub struct Expected {
    /// The logic's answer.
    pub outcome: Result<Value, Failure>,
    /// Whether some guard is violated on the way, in a mode in which that can be an error.
    pub may_violate_guard: bool,
}

impl Expected {
    /// What a case that is honest should give.
    pub fn of(case: &Case) -> Self {
        let read = |form| Function::from_form(form).expect("it is well-formed");
        let mut reference = Reference {
            functions: case.functions.iter().map(read).collect(),
            calls_left: MOST_CALLS,
            checks_guards: matches!(case.guard_checking, GuardChecking::T | GuardChecking::All),
            has_violated_guard: false,
        };
        let root = reference.functions[0].clone();
        let arguments: Vec<_> = case.call.cdr().iter().cloned().collect();
        let outcome = match reference.note_guard(root.guard.as_ref(), &root.formals, &arguments) {
            Err(failure) => Err(failure),
            Ok(()) if reference.has_violated_guard => Err(Failure::GuardViolation),
            Ok(()) => reference.call(root.name, &arguments),
        };
        Self { outcome, may_violate_guard: reference.has_violated_guard }
    }

    /// Whether an engine may give this.
    pub fn allows(&self, actual: &Result<Value, Failure>) -> bool {
        *actual == self.outcome || self.may_violate_guard && *actual == Err(Failure::GuardViolation)
    }
}

struct Reference {
    functions: Vec<Function>,
    calls_left: usize,
    checks_guards: bool,
    has_violated_guard: bool,
}

impl Reference {
    fn note_guard(
        &mut self,
        guard: &Value,
        formals: &[Symbol],
        arguments: &[Value],
    ) -> Result<(), Failure> {
        if self.checks_guards && !self.has_violated_guard {
            let holds = !self.evaluate(guard, formals, arguments)?.is_nil();
            self.has_violated_guard |= !holds;
        }
        Ok(())
    }

    fn call(&mut self, name: Symbol, arguments: &[Value]) -> Result<Value, Failure> {
        if let Some(builtin) = Builtin::named(name) {
            // The guard of a built-in keeps to the guards of what it calls.
            if self.checks_guards && !self.has_violated_guard {
                self.checks_guards = false;
                let holds = self.evaluate(builtin.guard().as_ref(), &builtin.formals(), arguments);
                self.checks_guards = true;
                self.has_violated_guard = holds?.is_nil();
            }
            return Ok(BUILT_INS.call(&name.to_string(), arguments)?);
        }
        let Some(function) = self.functions.iter().find(|function| function.name == name).cloned()
        else {
            let name = name.to_string().to_lowercase();
            return stobjs::logic(&name, arguments).ok_or(Failure::GuardViolation);
        };
        self.calls_left = self.calls_left.checked_sub(1).ok_or(Failure::GaveUp)?;
        self.note_guard(function.guard.as_ref(), &function.formals, arguments)?;
        let body = function.term().expect("it is executable");
        self.evaluate(body.as_ref(), &function.formals, arguments)
    }

    fn evaluate(
        &mut self,
        term: &Value,
        names: &[Symbol],
        values: &[Value],
    ) -> Result<Value, Failure> {
        let mut evaluate = |term: &Value| deep(|| self.evaluate(term, names, values));
        match Node::of(term) {
            Node::Variable(name) => {
                let position = names.iter().position(|&bound| bound == name);
                Ok(values[position.expect("it is bound")].clone())
            }
            Node::Constant(value) => Ok(value.clone()),
            Node::Call(function, arguments) if function == Builtin::If.name() => {
                let branch = if evaluate(arguments.car())?.is_nil() { 2 } else { 1 };
                evaluate(arguments.nth(branch))
            }
            Node::Call(function, arguments) => {
                let arguments: Vec<_> = arguments.iter().map(evaluate).collect::<Result<_, _>>()?;
                self.call(function, &arguments)
            }
            Node::Lambda { formals, body, arguments } => {
                let arguments: Vec<_> = arguments.iter().map(evaluate).collect::<Result<_, _>>()?;
                self.evaluate(body, &formals.as_symbols().expect("they are variables"), &arguments)
            }
        }
    }
}
