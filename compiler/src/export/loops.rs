//! Makes a function of each `loop$` in an export.
//!
//! ACL2 translates a loop to calls such as `collect$` and `do$` on quoted lambdas, which would have
//! to be interpreted. A loop of a shape that is not known here is left like that.

mod do_loop;
mod for_loop;

use acl2_runtime::internals::{Body, Form, Function, SpecialForm, symbol, term};
use acl2_runtime::{Symbol, Value};

use crate::model::World;
use crate::model::terms::{self, Rewriter, Rewritten, arguments_of, call, constant, return_last};

/// `function` with each loop replaced by a call, and the new functions that it then calls.
pub(super) fn compile_loops(world: &mut World, function: &Function) -> (Function, Vec<Function>) {
    let mut loops = Loops { world, owner: function, made: Vec::new(), done: Rewritten::default() };
    let body = function.term().map(|body| Body::Term(term(loops.rewrite(body.as_ref()))));
    (Function { body: body.unwrap_or(Body::NonExecutable), ..function.clone() }, loops.made)
}

struct Loops<'a> {
    world: &'a mut World,
    owner: &'a Function,
    made: Vec<Function>,
    done: Rewritten,
}

/// A quoted lambda, taken apart.
struct Lambda {
    formals: Vec<Value>,
    guard: Option<Value>,
    body: Value,
}

impl Rewriter for Loops<'_> {
    /// A loop is `(return-last 'progn '(loop$ ...) translation)`.
    fn replacement(&mut self, term: &Value) -> Option<Value> {
        let translation = without_comment(term, "LOOP$")?;
        terms::map_results(translation, &mut |call| match call.car().acl2_name()? {
            "DO$" => self.do_loop(call),
            _ => self.for_loop(call),
        })
    }

    fn rewritten(&mut self) -> &mut Rewritten {
        &mut self.done
    }
}

impl Loops<'_> {
    fn lambda(&mut self, quoted: &Value) -> Option<Lambda> {
        let object = constant(quoted).filter(|it| it.car().acl2_name() == Some("LAMBDA"))?;
        let (declarations, body) = match object.parts() {
            Some([_, _, declarations, body]) => (declarations, body),
            None => {
                let [_, _, body] = object.parts()?;
                (&Value::NIL, body)
            }
        };
        let guard = declarations.cdr().iter().find_map(|it| it.cdr().property("GUARD"));
        Some(Lambda {
            formals: object.nth(1).iter().cloned().collect(),
            guard: guard.map(|guard| self.rewrite(guard)),
            body: self.rewrite(without_comment(body, "LAMBDA$").unwrap_or(body)),
        })
    }

    /// The name of the function that is made next.
    fn next_name(&self) -> Symbol {
        symbol(&format!("%%LOOP-{}-OF-{}", self.made.len() + 1, self.owner.name))
    }

    fn define(&mut self, formals: &[Value], body: Value) {
        let formals = formals.iter().filter_map(Value::as_symbol).collect();
        let Function { class, risk, .. } = *self.owner;
        let function = Function::new(self.next_name(), formals, Body::Term(term(body)));
        self.made.push(Function { class, risk, is_part: true, ..function });
    }
}

/// ACL2 keeps the source of a `loop$` or a `lambda$` in front of its translation.
fn without_comment<'a>(term: &'a Value, head: &str) -> Option<&'a Value> {
    let [_, comment, translation] = arguments_of(term, "RETURN-LAST")?;
    let is_progn = SpecialForm::of(term) == Some(SpecialForm::Progn);
    let is_comment = is_progn && constant(comment)?.car().acl2_name() == Some(head);
    is_comment.then_some(translation)
}

/// A variable that no user's code has.
fn variable(name: impl std::fmt::Display) -> Value {
    symbol(&format!("%%{name}")).into()
}

/// `term`, after `test` has been checked as a guard would be.
fn guarded(test: Option<Value>, term: Value) -> Value {
    let Some(test) = test else { return term };
    let check = call("CHECK-DCL-GUARDIAN", [test.clone(), test.quoted()]);
    return_last(SpecialForm::WhenChecking, check, term)
}
