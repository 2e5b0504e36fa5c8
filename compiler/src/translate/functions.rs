//! Forms that make functions: loops, and lambda objects.

use std::rc::Rc;

use acl2_runtime::internals::{Class, Form, symbol};
use acl2_runtime::{Symbol, Value, sym};

use super::bindings::VariableScope;
use super::compile_time::expand_macro;
use super::{Translated, Translator};
use crate::model::{
    Attributes, Badge, Declarations, DefinedFunction, ExpectedShape, LazyBody, Meaning, variables,
};
use crate::source::Trail;

impl Translator<'_> {
    /// `(%%loop ((variable initial) ...) body)` becomes a call of a new function, which also takes
    /// all that is in scope. In its body, `(%%again value ...)` is a call of it.
    pub(super) fn hoist_loop(
        &mut self,
        form: &Value,
        expected: &ExpectedShape,
        trail: &Trail,
    ) -> Translated {
        let own = variables(&form.nth(1).iter().map(Value::car).collect(), trail)?;
        let outer: Vec<_> = self
            .visible_variables()
            .into_iter()
            .filter(|variable| !own.contains(variable))
            .collect();
        // The body may shadow them, so they go round under other names. Stobjs cannot be renamed.
        let alias = |(index, &variable): (usize, &Symbol)| {
            if self.stobjs.contains(&variable) {
                variable
            } else {
                symbol(&format!("%%OUTER-{index}"))
            }
        };
        let aliases: Vec<_> = outer.iter().enumerate().map(alias).collect();
        let restored = outer
            .iter()
            .zip(&aliases)
            .filter(|(variable, alias)| variable != alias)
            .map(|(variable, alias)| Value::list([variable, alias]));
        let body = Value::list([sym!("LET").into(), restored.collect(), form.nth(2).clone()]);

        let name = self.world.definitions.next_part_name("LOOP");
        let formals = [own, aliases.clone()].concat();
        let inputs = self.shape_of_variables(&formals);
        let declarations = Declarations {
            stobjs: inputs.iter().flatten().copied().collect(),
            loop_arguments: aliases,
            ..Declarations::default()
        };
        let class = match self.world.definitions.function(self.name) {
            Some(owner) if !self.is_in_object => owner.class,
            _ => Class::Logic,
        };
        let badge = self.is_in_object.then_some(Badge::Stated(Value::T));
        let source = Some(Value::list([Value::list(&formals), body]));
        let lazy_body =
            LazyBody::Source { declarations: Rc::new(declarations), is_executable: true };
        let defined = DefinedFunction {
            trail: trail.clone(),
            formals,
            inputs,
            outputs: None,
            class,
            clique: Rc::new([name]),
            source,
            lazy_body,
            attributes: Attributes { badge, is_part: true, ..Attributes::default() },
        };
        self.world.definitions.meanings.insert(name, Meaning::Function(defined));
        let initial = form.nth(1).iter().map(|binding| binding.nth(1).clone());
        let arguments = initial.chain(outer.into_iter().map(Value::from));
        self.call(name, &Value::cons(name, Value::list(arguments)), expected, trail)
    }

    pub(super) fn loop_again(
        &mut self,
        form: &Value,
        expected: &ExpectedShape,
        trail: &Trail,
    ) -> Translated {
        let outer = self.loop_arguments.iter().map(Value::from);
        let call = Value::cons(self.name, Value::list(form.cdr().iter().cloned().chain(outer)));
        self.call(self.name, &call, expected, trail)
    }

    /// `(%%run-expanded statement next finish)`, in a `do` loop. A macro may expand to a statement.
    pub(super) fn run_expanded(
        &mut self,
        form: &Value,
        expected: &ExpectedShape,
        trail: &Trail,
    ) -> Translated {
        let statement = form.nth(1);
        match statement.car().as_symbol().filter(|&name| self.world.definitions.is_macro(name)) {
            Some(name) => {
                let expansion = expand_macro(self.world, name, statement, &trail.to(statement))?;
                let form = Value::cons(sym!("%%RUN"), Value::cons(expansion, form.drop_first(2)));
                self.expansion(&form, expected, trail)
            }
            None => Ok(self.term(
                &Value::list([&sym!("PROG2$").into(), statement, form.nth(2)]),
                expected,
                trail,
            )),
        }
    }

    /// `(lambda$ formals declarations... body)` is a constant: a lambda with its body translated.
    pub(super) fn lambda_object(
        &mut self,
        form: &Value,
        expected: &ExpectedShape,
        trail: &Trail,
    ) -> Translated {
        let formals = variables(form.nth(1), trail)?;
        let (declarations, body) = Declarations::parse(form.drop_first(2), &formals, trail)?;
        self.scopes.push(VariableScope::closed(formals));
        let outer_stobjs = std::mem::take(&mut self.stobjs);
        let was_in_object = std::mem::replace(&mut self.is_in_object, true);
        let guard = self.conjunction(&declarations.guards, trail);
        let body = self.trusted(body, trail);
        self.stobjs = outer_stobjs;
        self.is_in_object = was_in_object;
        self.scopes.pop();
        let declaration = Value::list([
            sym!("DECLARE").into(),
            Value::list([sym!("XARGS").into(), sym!(":GUARD").into(), Value::from(guard)]),
        ]);
        let lambda =
            Value::list([sym!("LAMBDA").into(), form.nth(1).clone(), declaration, body.into()]);
        self.quote(&lambda.quoted(), expected, trail)
    }
}
