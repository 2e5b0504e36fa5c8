//! Rust functions that implement *constrained* ACL2 functions, which have axioms but no body.

use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use crate::base::Result;
use crate::heap::Value;
use crate::program::{Body, Function, Term};
use crate::state::State;
use crate::sym;

type Closure = dyn Fn(&[Value], &mut State) -> Result<Value> + Send + Sync;

/// The user's closure. It is asserted to be unwind-safe because a panic in it leaves none of the
/// runtime's state half updated.
#[derive(Clone)]
pub(crate) struct Callback(Arc<AssertUnwindSafe<Box<Closure>>>);

impl Callback {
    pub fn new(
        closure: impl Fn(&[Value], &mut State) -> Result<Value> + Send + Sync + 'static,
    ) -> Self {
        Self(Arc::new(AssertUnwindSafe(Box::new(closure))))
    }

    pub fn call(&self, arguments: &[Value], state: &mut State) -> Result<Value> {
        (self.0)(arguments, state)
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
