//! Rust functions that stand for constrained ACL2 functions.

use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use crate::base::{Error, ErrorKind, Result, Symbol, deep_within_budget, panics};
use crate::builtins::Context;
use crate::data::Form;
use crate::data::syntax::Abbreviated;
use crate::heap::{Obj, Value};
use crate::program::{Body, Function, Term};
use crate::sym;

type Closure = dyn Fn(&[Value]) -> Result<Value> + Send + Sync;

/// A panic in one leaves nothing of ours half done.
#[derive(Clone)]
pub(crate) struct Callback(Arc<AssertUnwindSafe<Box<Closure>>>);

impl Callback {
    pub fn new(closure: impl Fn(&[Value]) -> Result<Value> + Send + Sync + 'static) -> Self {
        Self(Arc::new(AssertUnwindSafe(Box::new(closure))))
    }
}

impl Function {
    /// Makes the body a call of the program's callback for this function.
    pub fn attach(&mut self) {
        let cons = |rest, &formal| Term::call(sym!("CONS"), [Term::variable(formal), rest]);
        let arguments = self.formals.iter().rev().fold(Term::constant(Value::NIL), cons);
        self.body =
            Body::Term(Term::call(sym!("%%CALLBACK"), [Term::constant(self.name), arguments]));
    }
}

pub(crate) fn call(context: &Context, name: &Obj, arguments: &Obj) -> Result<Value> {
    let (program, name) = (context.program(), name.as_symbol().unwrap_or(Symbol::NIL));
    let arguments: Vec<_> = arguments.iter().map(|argument| argument.clone().share()).collect();
    let function = program
        .find(name)
        .map(|id| &program[id])
        .filter(|function| function.formals.len() == arguments.len());
    let Some((function, Callback(closure))) = function.zip(program.callbacks.get(&name)) else {
        return Err(Error::new(
            ErrorKind::NonExecutable,
            format!("nothing is attached to {name} in this environment"),
        ));
    };
    crate::base::alarm::raise();
    let result = deep_within_budget(|| panics::hold(|| closure(&arguments)))?;
    match function.outputs.len() {
        count @ 2.. if !result.is_true_list() || result.iter().count() != count => {
            let message = format!(
                "{name} has {count} results, but its callback gave {}",
                Abbreviated(&result)
            );
            Err(Error::new(ErrorKind::Conversion, message))
        }
        _ => Ok(result),
    }
}
