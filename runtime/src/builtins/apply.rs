//! `apply$`, `ev$` and `badge`: calling functions that are given as data. A lambda object is a list
//! that may be built at run time, so it is interpreted. A *badge* marks a function that `apply$`
//! may call.

use super::{lists, undefined, violations};
use crate::base::{Error, ErrorKind, Result, Symbol, budget, deep_within_budget};
use crate::builtins::{Context, logical};
use crate::data::Form;
use crate::data::syntax::Abbreviated;
use crate::heap::{Obj, Value};
use crate::program::{Builtin, Callee, Function, FunctionId, Node, Program, SpecialForm};
use crate::sym;

struct Interpreter<'c, 'a> {
    context: &'c mut Context<'a>,
    checks_guards: bool,
    /// Whether the term is the program's own, which may call any function, rather than data.
    is_own_code: bool,
}

/// Variables and their values.
type Locals<'a> = (&'a Value, &'a [Obj]);

impl<'c, 'a> Interpreter<'c, 'a> {
    fn new(context: &'c mut Context<'a>) -> Self {
        let checks_guards = context.program().guard_checking.is_strict();
        Self { context, checks_guards, is_own_code: false }
    }

    fn apply(&mut self, function: &Value, mut arguments: Vec<Obj>) -> Result<Obj> {
        budget::spend(1)?;
        if function.is_cons() {
            return deep_within_budget(|| self.lambda(function, &arguments));
        }
        let program = self.context.program();
        match function.as_symbol().and_then(|name| program.callee(name)) {
            Some(Callee::Builtin(builtin)) if self.is_own_code || !builtin.is_internal() => {
                deep_within_budget(|| self.builtin(builtin, arguments))
            }
            Some(Callee::Defined(id)) if self.is_own_code || program[id].badge.is_some() => {
                arguments.resize(program[id].formals.len(), Obj::NIL);
                deep_within_budget(|| self.function(id, arguments))
            }
            _ => {
                let message = format!(
                    "APPLY$ cannot call {}, which is not a function with a badge \
                     in this environment",
                    Abbreviated(function)
                );
                Err(Error::new(ErrorKind::NonExecutable, message))
            }
        }
    }

    /// Calls a defined function. A stobj argument that comes as a logical value, as it does outside
    /// a loop, is made live for the call, and the results are then converted back.
    fn function(&mut self, id: FunctionId, mut arguments: Vec<Obj>) -> Result<Obj> {
        let engine = self.context.engine()?;
        let mut is_logical = false;
        let function = &self.context.program()[id];
        for (argument, stobj) in arguments.iter_mut().zip(&function.inputs) {
            if let Some(stobj) = *stobj
                && argument.as_stobj().is_none()
            {
                *argument = engine.make_live(stobj, &argument.clone().share())?.into_obj();
                is_logical = true;
            }
        }
        let result = engine.call_within(self.context, id, &arguments)?;
        Ok(if is_logical {
            logical::of_results(result.share(), function.outputs.len()).into_obj()
        } else {
            result
        })
    }

    fn lambda(&mut self, lambda: &Value, arguments: &[Obj]) -> Result<Obj> {
        let bindings = (lambda.nth(1), arguments);
        if !lambda.drop_first(3).is_cons() {
            return self.evaluate(lambda.nth(2), bindings);
        }
        for declaration in lambda.nth(2).cdr() {
            budget::work(declaration.iter().count());
            budget::check()?;
            if declaration.car().acl2_name() == Some("XARGS")
                && let Some(guard) = declaration.cdr().property("GUARD")
            {
                self.check(lambda.car(), guard, bindings)?;
            }
        }
        self.evaluate(lambda.nth(3), bindings)
    }

    fn builtin(&mut self, builtin: Builtin, mut arguments: Vec<Obj>) -> Result<Obj> {
        arguments.resize(builtin.arity(), Obj::NIL);
        if self.checks_guards {
            self.check(
                &builtin.name().into(),
                builtin.guard().as_ref(),
                (&builtin.formals().into(), &arguments),
            )?;
        }
        builtin.call(self.context, arguments)
    }

    fn check(&mut self, function: &Value, guard: &Value, bindings: Locals) -> Result<()> {
        if self.checks_guards
            && (Interpreter { context: self.context, checks_guards: false, is_own_code: false })
                .evaluate(guard, bindings)?
                .is_nil()
        {
            let (_, arguments) = bindings;
            let call = Obj::cons(function.obj().clone(), arguments.iter().cloned().collect());
            return Err(violations::error(&call, guard.obj()));
        }
        Ok(())
    }

    fn evaluate(&mut self, term: &Value, bindings: Locals) -> Result<Obj> {
        budget::spend(1)?;
        let mut evaluate = |term: &Value| deep_within_budget(|| self.evaluate(term, bindings));
        let first = term.nth(1);
        let second = term.nth(2);
        let third = term.nth(3);
        match (Node::of(term), term.car().acl2_name()) {
            (Node::Constant(_), _) if !term.is_cons() => Err(Error::new(
                ErrorKind::NonExecutable,
                format!("EV$ cannot evaluate {}", Abbreviated(term)),
            )),
            (Node::Constant(value), _) => Ok(value.obj().clone()),
            (Node::Variable(_), _) => {
                let (variables, values) = bindings;
                let position = variables.iter().position(|variable| variable == term);
                Ok(position.and_then(|position| values.get(position)).cloned().unwrap_or_default())
            }
            (_, Some("IF")) => match evaluate(first)? {
                test if test.is_nil() => evaluate(third),
                test if first == second => Ok(test),
                _ => evaluate(second),
            },
            _ if SpecialForm::of(term) == Some(SpecialForm::Mbe) => evaluate(third),
            _ if SpecialForm::of(term) == Some(SpecialForm::Compiled) => evaluate(second),
            _ => {
                let arguments = term.cdr().iter().map(evaluate).collect::<Result<_>>()?;
                self.apply(term.car(), arguments)
            }
        }
    }
}

pub fn apply(context: &mut Context, function: &Obj, arguments: &Obj) -> Result<Obj> {
    let arguments = lists::scratch(arguments.iter().cloned())?;
    Interpreter::new(context).apply(&function.clone().share(), arguments)
}

pub fn evaluate(context: &mut Context, term: &Obj, alist: &Obj) -> Result<Obj> {
    let variables = lists::of(alist.iter().map(|pair| pair.car().clone()))?.share();
    let values = lists::scratch(alist.iter().map(|pair| pair.cdr().clone()))?;
    Interpreter::new(context).evaluate(&term.clone().share(), (&variables, &values))
}

/// The value of one of the program's own terms.
pub(super) fn evaluate_own(context: &mut Context, term: &Value, bindings: Locals) -> Result<Obj> {
    Interpreter { context, checks_guards: false, is_own_code: true }.evaluate(term, bindings)
}

/// `(apply$-badge arity results . ilks)`. The ilks say what each argument is used as.
pub fn badge(program: &Program, function: &Obj) -> Result<Value> {
    let first_is = |ilk: Symbol| Value::list([ilk, Symbol::NIL]);
    let (arity, results, ilks) = match function.as_symbol().and_then(|name| program.callee(name)) {
        Some(Callee::Builtin(Builtin::Apply)) => (2, 1, first_is(sym!(":FN"))),
        Some(Callee::Builtin(Builtin::Ev)) => (2, 1, first_is(sym!(":EXPR"))),
        Some(Callee::Builtin(builtin)) if !builtin.is_internal() => (builtin.arity(), 1, Value::T),
        Some(Callee::Defined(id)) if program[id].badge.is_some() => {
            let Function { formals, outputs, badge, .. } = &program[id];
            (formals.len(), outputs.len(), badge.clone().unwrap_or_default())
        }
        _ => return Err(undefined::error(sym!("BADGE"), &[function])),
    };
    let fields = [sym!("APPLY$-BADGE").into(), arity.into(), results.into()];
    Ok(fields.into_iter().rfold(ilks, |rest, field: Value| Value::cons(field, rest)))
}
