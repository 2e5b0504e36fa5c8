//! Variables, and the forms that bind them.

use std::collections::BTreeSet;

use acl2_runtime::internals::{Form, SpecialForm, arity_mismatch, deep, untranslate};
use acl2_runtime::{Symbol, Term, Value, sym};

use super::{Translated, Translator};
use crate::model::{Declarations, ExpectedShape, is_public, variables};
use crate::source::{Fault, Trail};

pub(super) struct VariableScope {
    bound: Vec<Symbol>,
    /// The variables from outside that are used inside. `None` where there may be none.
    captured: Option<Vec<Symbol>>,
    /// The stobjs of a `with-local-stobj` or `stobj-let` whose body this is.
    ended: Vec<Symbol>,
}

impl VariableScope {
    pub fn closed(bound: Vec<Symbol>) -> Self {
        Self { bound, captured: None, ended: Vec::new() }
    }
}

/// The `(variable form)` pairs of a `let`.
fn pairs<'a>(form: &'a Value, trail: &Trail) -> Result<Vec<&'a Value>, Fault> {
    let bindings = form.nth(1);
    let mut malformed = bindings.iter().find(|pair| pair.parts::<2>().is_none());
    if malformed.is_none() && !bindings.is_true_list() {
        malformed = Some(bindings);
    }
    match malformed {
        Some(pair) => trail
            .to(bindings)
            .to(pair)
            .fail(format!("{} takes a list of (variable form) pairs", form.car())),
        None => Ok(bindings.iter().collect()),
    }
}

impl Translator<'_> {
    fn has_ended(&self, name: Symbol) -> bool {
        let is_named =
            |scope: &&VariableScope| scope.ended.contains(&name) || scope.bound.contains(&name);
        self.world.stobjs.get(name).is_some()
            && self.scopes.iter().rfind(is_named).is_some_and(|scope| scope.ended.contains(&name))
    }

    pub(super) fn variable(&mut self, name: Symbol, trail: &Trail) -> Translated {
        if !self.is_trusted && self.has_ended(name) {
            return trail.fail(format!(
                "the stobj {name} cannot be used after the form that it is lent to"
            ));
        }
        for scope in self.scopes.iter_mut().rev() {
            match &mut scope.captured {
                _ if scope.bound.contains(&name) => return Ok(Term::variable(name)),
                Some(captured) if captured.contains(&name) => return Ok(Term::variable(name)),
                Some(captured) => captured.push(name),
                None => break,
            }
        }
        for captured in self.scopes.iter_mut().rev().map_while(|scope| scope.captured.as_mut()) {
            captured.pop();
        }
        let in_scope = || self.scopes.iter().flat_map(|scope| scope.bound.iter().copied());
        if in_scope().any(|bound| bound == name) {
            let fault = trail.fault(format!(
                "the variable {name} is not a formal of this lambda or `flet`, which must be closed"
            ));
            return Err(fault.help("pass it as an argument, or use `let`"));
        }
        if name == sym!("STATE") {
            let fault = trail.fault("STATE is used here, but is not a formal");
            let help = "add `state` to the formals of this function, and of those that call it";
            return Err(fault.help(help));
        }
        Err(trail.fault(format!("the variable {name} is not bound")).suggest(name, in_scope()))
    }

    /// The variables that may be used here, each once.
    pub(super) fn visible_variables(&self) -> Vec<Symbol> {
        let closed = self.scopes.iter().rposition(|scope| scope.captured.is_none()).unwrap_or(0);
        let all = self.scopes[closed..].iter().flat_map(|scope| scope.bound.iter().copied());
        let visible = all.filter(|&variable| is_public(variable) && !self.has_ended(variable));
        let sorted: BTreeSet<_> = visible.collect();
        sorted.into_iter().collect()
    }

    /// A body, after the checks of its type declarations.
    pub(super) fn body(
        &mut self,
        types: &[Value],
        body: &Value,
        expected: &ExpectedShape,
        trail: &Trail,
    ) -> Term {
        let tests: Vec<_> = types.iter().map(|test| self.single(test, trail)).collect();
        tests.into_iter().rev().fold(self.term(body, expected, trail), |body, test| {
            let check = Term::call(
                sym!("CHECK-DCL-GUARDIAN"),
                [test.clone(), Term::constant(untranslate(test.as_ref()))],
            );
            Term::call(sym!("RETURN-LAST"), [Term::constant(SpecialForm::Progn.key()), check, body])
        })
    }

    /// Translates `inside` with `bound` in scope. Gives the term, and the outer variables that the
    /// term uses.
    fn open(
        &mut self,
        bound: &[Symbol],
        inside: impl FnOnce(&mut Self) -> Term,
    ) -> (Term, Vec<Symbol>) {
        self.scopes.push(VariableScope {
            bound: bound.to_vec(),
            captured: Some(Vec::new()),
            ended: Vec::new(),
        });
        let term = deep(|| inside(self));
        (term, self.scopes.pop().and_then(|scope| scope.captured).unwrap_or_default())
    }

    pub(super) fn bind(
        &mut self,
        bound: &[Symbol],
        values: Vec<Term>,
        inside: impl FnOnce(&mut Self) -> Term,
    ) -> Term {
        let (body, captured) = self.open(bound, inside);
        closed_lambda(bound, values, &captured, body)
    }

    fn bound_value(&mut self, pair: &Value, trail: &Trail) -> Term {
        let shape = ExpectedShape::Exactly([self.stobj_named(pair.car())].into());
        self.term(pair.nth(1), &shape, &trail.to(pair).to(pair.cdr()))
    }

    pub(super) fn parallel_let(
        &mut self,
        form: &Value,
        expected: &ExpectedShape,
        trail: &Trail,
    ) -> Translated {
        let pairs = pairs(form, trail)?;
        let bound =
            variables(&pairs.iter().map(|pair| pair.car()).collect(), &trail.to(form.nth(1)))?;
        let (declarations, body) = Declarations::parse(form.drop_first(2), &bound, trail)?;
        let first_stobj = self.shape_of_variables(&bound).into_iter().flatten().next();
        if let Some(stobj) = first_stobj
            && bound.len() > 1
            && !self.is_trusted
        {
            return Err(trail
                .fault(format!("a `let` that binds the stobj {stobj} can bind nothing else"))
                .help("use `let*`"));
        }
        self.must_return(&bound, expected, trail);
        let values = pairs.iter().map(|pair| self.bound_value(pair, trail)).collect();
        Ok(self.bind(&bound, values, |this| {
            this.body(&declarations.types, body, expected, &trail.to(last_cell(form)))
        }))
    }

    pub(super) fn sequential_let(
        &mut self,
        form: &Value,
        expected: &ExpectedShape,
        trail: &Trail,
    ) -> Translated {
        let pairs = pairs(form, trail)?;
        let mut bound = Vec::new();
        for pair in &pairs {
            bound.extend(variables(&Value::list([pair.car()]), &trail.to(pair))?);
        }
        let (declarations, body) = Declarations::parse(form.drop_first(2), &bound, trail)?;
        self.must_return(&bound, expected, trail);
        Ok(self.bind_in_turn(&pairs, &bound, trail, &|this| {
            this.body(&declarations.types, body, expected, &trail.to(last_cell(form)))
        }))
    }

    fn bind_in_turn(
        &mut self,
        pairs: &[&Value],
        bound: &[Symbol],
        trail: &Trail,
        inside: &dyn Fn(&mut Self) -> Term,
    ) -> Term {
        let Some((pair, rest)) = pairs.split_first() else { return inside(self) };
        let value = self.bound_value(pair, trail);
        self.bind(&bound[..1], vec![value], |this| {
            this.bind_in_turn(rest, &bound[1..], trail, inside)
        })
    }

    pub(super) fn mv_let(
        &mut self,
        form: &Value,
        expected: &ExpectedShape,
        trail: &Trail,
    ) -> Translated {
        if !form.nth(1).cdr().is_cons() || !form.drop_first(2).is_cons() {
            return trail.fail("expected (mv-let (variable variable ...) form body)");
        }
        self.receive(form.cdr(), &[], expected, trail)
    }

    /// `(variables producer declarations... body)`. The stobjs that were `lent` end here.
    pub(super) fn receive(
        &mut self,
        form: &Value,
        lent: &[Symbol],
        expected: &ExpectedShape,
        trail: &Trail,
    ) -> Translated {
        let bound = variables(form.car(), trail)?;
        let (declarations, body) = Declarations::parse(form.drop_first(2), &bound, trail)?;
        let shape = ExpectedShape::Exactly(self.shape_of_variables(&bound).into());
        let values = self.term(form.nth(1), &shape, trail);
        let not_lent: Vec<_> = bound.iter().copied().filter(|it| !lent.contains(it)).collect();
        self.must_return(&not_lent, expected, trail);
        let (body, captured) = self.open(&bound, |this| {
            this.stobjs.truncate(this.stobjs.len() - lent.len());
            if let Some(scope) = this.scopes.last_mut() {
                scope.ended = lent.into();
            }
            this.body(&declarations.types, body, expected, &trail.to(last_cell(form)))
        });
        if bound.len() == 1 {
            return Ok(closed_lambda(&bound, vec![values], &captured, body));
        }
        let mut names = (0..).map(|number| {
            if number == 0 {
                sym!("MV")
            } else {
                acl2_runtime::internals::symbol(&format!("MV{number}"))
            }
        });
        let tuple = names.find(|name| !captured.contains(name)).unwrap_or(sym!("MV"));
        let components = (0..bound.len()).map(|index| {
            Term::call(sym!("MV-NTH"), [Term::constant(index), Term::variable(tuple)])
        });
        let inner = closed_lambda(&bound, components.collect(), &captured, body);
        Ok(closed_lambda(&[tuple], vec![values], &captured, inner))
    }

    pub(super) fn lambda_call(
        &mut self,
        form: &Value,
        expected: &ExpectedShape,
        trail: &Trail,
    ) -> Translated {
        let arguments = self.lambda_arguments(form.car(), form.cdr(), expected, trail);
        self.apply(form.car(), arguments, expected, trail)
    }

    pub(super) fn lambda_arguments(
        &mut self,
        lambda: &Value,
        forms: &Value,
        expected: &ExpectedShape,
        trail: &Trail,
    ) -> Vec<Term> {
        let mut formals = lambda.nth(1).iter();
        let argument = |form: &Value| {
            let stobj = formals.next().and_then(|formal| self.stobj_named(formal));
            if form.is_cons() {
                self.must_return(stobj.as_slice(), expected, trail);
            }
            self.term(form, &ExpectedShape::Exactly([stobj].into()), trail)
        };
        forms.iter().map(argument).collect()
    }

    /// Applies `(name formals declarations... body)`, which may use no variables from outside.
    pub(super) fn apply(
        &mut self,
        lambda: &Value,
        arguments: Vec<Term>,
        expected: &ExpectedShape,
        call: &Trail,
    ) -> Translated {
        let trail = call.to(lambda);
        let formals = variables(lambda.nth(1), &trail)?;
        let (declarations, body) = Declarations::parse(lambda.drop_first(2), &formals, &trail)?;
        if formals.len() != arguments.len() {
            return call.fail(arity_mismatch(lambda.car(), formals.len(), arguments.len()));
        }
        self.scopes.push(VariableScope::closed(formals.clone()));
        let body = self.body(&declarations.types, body, expected, &trail.to(last_cell(lambda)));
        self.scopes.pop();
        Ok(Term::lambda(formals, body, arguments))
    }
}

/// The cons that holds a form's body. It places an error in a body that is just a variable.
fn last_cell(form: &Value) -> &Value {
    form.cells().last().unwrap_or(form)
}

fn closed_lambda(bound: &[Symbol], values: Vec<Term>, captured: &[Symbol], body: Term) -> Term {
    let passed = captured.iter().copied().map(Term::variable);
    Term::lambda(bound.iter().chain(captured).copied(), body, values.into_iter().chain(passed))
}
