//! The rules that let a stobj be updated in place, and the forms that bring stobjs into scope.
//!
//! A stobj must be passed by its name, and returned by any form that updates it. Since a shape says
//! which values are stobjs, the checks of shapes enforce most of that. The rest is here.

use acl2_runtime::internals::Form;
use acl2_runtime::{Symbol, Term, Value, sym};

use super::{Translated, Translator};
use crate::model::{ActualShape, ExpectedShape, Renaming, Shape, state, variables};
use crate::source::{Fault, Trail};

/// Like a recognizer, these take either the live `state` or an ordinary value.
const TESTS_OF_STATE: [&str; 4] =
    ["STATE-P1", "BOUNDP-GLOBAL1", "OPEN-INPUT-CHANNEL-P1", "OPEN-OUTPUT-CHANNEL-P1"];

impl Translator<'_> {
    /// The stobj that `form` is the name of, if that is in scope.
    pub(super) fn stobj_named(&self, form: &Value) -> Option<Symbol> {
        form.as_symbol().filter(|name| self.stobjs.contains(name))
    }

    pub(super) fn shape_of_variables(&self, variables: &[Symbol]) -> Shape {
        variables.iter().map(|&variable| self.stobj_named(&variable.into())).collect()
    }

    /// An update would be lost, or seen where it should not be, unless its stobj is returned.
    pub(super) fn must_return(
        &mut self,
        variables: &[Symbol],
        expected: &ExpectedShape,
        trail: &Trail,
    ) {
        for stobj in self.shape_of_variables(variables).into_iter().flatten() {
            self.gives(ActualShape::Including(stobj), expected, trail);
        }
    }

    pub(super) fn arguments(
        &mut self,
        callee: Symbol,
        forms: &Value,
        inputs: &[Option<Symbol>],
        trail: &Trail,
    ) -> Result<(Vec<Term>, Renaming), Fault> {
        let makes_stobj = |outputs: &Shape| {
            outputs.iter().any(|output| output.is_some() && !inputs.contains(output))
        };
        let outputs = self.world.definitions.function(callee).and_then(|it| it.outputs.as_ref());
        if !self.is_trusted && outputs.is_some_and(makes_stobj) {
            return trail
                .fail(format!("{callee} can be called only by `with-local-stobj` or `stobj-let`"));
        }
        let mut terms = Vec::new();
        let mut renaming = Renaming::new();
        for (index, form) in forms.iter().enumerate() {
            let family = |name| self.world.stobjs.get(name).map(|stobj| stobj.family);
            let is_recognizer = || {
                self.world.stobjs.iter().any(|stobj| stobj.recognizer == callee)
                    || form.as_symbol() == Some(state())
                        && Value::from(callee)
                            .acl2_name()
                            .is_some_and(|it| TESTS_OF_STATE.contains(&it))
            };
            terms.push(match (inputs.get(index).copied().flatten(), self.stobj_named(form)) {
                (Some(_), Some(given))
                    if renaming.iter().any(|&(_, earlier)| earlier == given)
                        && !self.world.offers(|version| version.dialect().repeats_stobjs) =>
                {
                    return trail.fail(format!("the stobj {given} is passed twice"));
                }
                (Some(wanted), Some(given))
                    if self.is_trusted || family(wanted) == family(given) =>
                {
                    renaming.push((wanted, given));
                    self.variable(given, trail)?
                }
                (Some(wanted), _) if !self.is_trusted => {
                    let fault = trail
                        .to(form)
                        .fault(format!("{callee} takes the stobj {wanted} here, by its name"));
                    return Err(if self.stobjs.contains(&wanted) {
                        fault
                    } else {
                        fault.help(format!("declare it with (xargs :stobjs {wanted})"))
                    });
                }
                (None, Some(given)) if is_recognizer() => self.variable(given, trail)?,
                _ => self.single(form, trail),
            });
        }
        Ok((terms, renaming))
    }

    /// Translates a form that we wrote, with no regard to shapes.
    pub(super) fn trusted(&mut self, form: &Value, trail: &Trail) -> Term {
        let outer = std::mem::replace(&mut self.is_trusted, true);
        let term = self.single(form, trail);
        self.is_trusted = outer;
        term
    }

    /// Binds stobjs for the producer of `receiver`, which is `(variables producer ... body)`.
    fn lend(
        &mut self,
        stobjs: &[Symbol],
        values: Vec<Term>,
        receiver: &Value,
        expected: &ExpectedShape,
        trail: &Trail,
    ) -> Term {
        let outer = self.stobjs.len();
        self.stobjs.extend(stobjs);
        let term = self.bind(stobjs, values, |this| {
            let received = this.receive(receiver, stobjs, expected, trail);
            this.recover(received)
        });
        self.stobjs.truncate(outer);
        term
    }

    pub(super) fn with_local_stobj(
        &mut self,
        form: &Value,
        expected: &ExpectedShape,
        trail: &Trail,
    ) -> Translated {
        let (name, creator) = match form.nth(1).as_symbol() {
            Some(name) if name == state() => (name, sym!("%%LIVE-STATE")),
            _ => {
                let stobj = self.world.stobjs.require(form.nth(1), trail)?;
                (stobj.layout.name, stobj.creator)
            }
        };
        if form.nth(2).car().acl2_name() != Some("MV-LET")
            || !form.nth(2).nth(1).iter().any(|variable| variable == form.nth(1))
        {
            return trail
                .fail("expected (with-local-stobj stobj (mv-let (... stobj ...) form body))");
        }
        let created = self.trusted(&Value::list([creator]), trail);
        Ok(self.lend(&[name], vec![created], form.nth(2).cdr(), expected, &trail.to(form.nth(2))))
    }

    /// `(%%with-stobj stobj source variables producer consumer)`, which `with-global-stobj` expands
    /// to. With no variables, the producer only reads the stobj, and gives the result itself.
    pub(super) fn with_stobj(
        &mut self,
        form: &Value,
        expected: &ExpectedShape,
        trail: &Trail,
    ) -> Translated {
        let name = self.world.stobjs.require(form.nth(1), trail)?.layout.name;
        self.variable(state(), trail)?;
        let source = vec![self.trusted(form.nth(2), trail)];
        if form.nth(3).is_cons() {
            return Ok(self.lend(&[name], source, form.drop_first(3), expected, trail));
        }
        self.stobjs.push(name);
        let term = self.bind(&[name], source, |this| this.term(form.nth(4), expected, trail));
        self.stobjs.pop();
        Ok(term)
    }

    pub(super) fn stobj_let(
        &mut self,
        form: &Value,
        expected: &ExpectedShape,
        trail: &Trail,
    ) -> Translated {
        let [_, bindings, produced, producer, consumer] = form.parts().ok_or_else(|| {
            trail.fault("expected (stobj-let (bindings) (variables) producer consumer)")
        })?;
        let children = variables(&bindings.iter().map(Value::car).collect(), trail)?;
        let is_updated =
            |binding: &Value| produced.iter().any(|variable| variable == binding.car());
        let mut values = Vec::new();
        let mut consumer = consumer.clone();
        for binding in bindings {
            self.world.stobjs.require(binding.car(), trail)?;
            let access = binding.nth(1);
            let position = access.iter().position(|argument| self.stobj_named(argument).is_some());
            let position = position
                .ok_or_else(|| trail.to(binding).fault("expected (child (accessor ... parent))"))?;
            let mut checked = access.clone();
            for other in bindings.iter().filter(|other| {
                other.car() != binding.car()
                    && other.nth(1).car() == access.car()
                    && is_updated(binding)
            }) {
                let is_same = if position > 1 {
                    Value::list([&sym!("EQUAL").into(), access.nth(1), other.nth(1).nth(1)])
                } else {
                    Value::T
                };
                let complaint = Value::list([
                    sym!("HARD-ERROR").into(),
                    Value::from(sym!("STOBJ-LET")).quoted(),
                    "Two children are the same stobj.".into(),
                    Value::NIL,
                ]);
                checked = Value::list([sym!("IF").into(), is_same, complaint, checked]);
            }
            values.push(self.trusted(&checked, trail));
            if is_updated(binding) {
                let updater = match binding.drop_first(2).iter().next() {
                    Some(stated) => stated.clone(),
                    None => self.default_updater(access.car()),
                };
                let parent = access.nth(position);
                let indices = access.iter().take(position).skip(1);
                let arguments = Value::list(indices.chain([binding.car(), parent]));
                let update = Value::cons(updater, arguments);
                let rebinding =
                    Value::list([parent.clone(), Value::list([sym!("%%TRUSTED").into(), update])]);
                consumer = Value::list([sym!("LET").into(), Value::list([rebinding]), consumer]);
            }
        }
        Ok(self.lend(
            &children,
            values,
            &Value::list([produced, producer, &consumer]),
            expected,
            trail,
        ))
    }

    fn default_updater(&self, accessor: &Value) -> Value {
        let mut known = self.world.stobjs.iter().flat_map(|stobj| &stobj.updaters);
        if let Some((_, updater)) = known.find(|(known, _)| known == accessor) {
            return updater.clone();
        }
        let Some(accessor) = accessor.as_symbol() else { return Value::NIL };
        let package = if accessor.package() == "COMMON-LISP" { "ACL2" } else { accessor.package() };
        let name = match accessor.name().strip_suffix(b"-GET") {
            Some(field) => [field, b"-PUT"].concat(),
            None => [b"UPDATE-", accessor.name()].concat(),
        };
        self.world.packages().intern(package, &name).into()
    }

    pub(super) fn swap_stobjs(
        &mut self,
        form: &Value,
        expected: &ExpectedShape,
        trail: &Trail,
    ) -> Translated {
        let shape: Shape = form.cdr().iter().map(|name| self.stobj_named(name)).collect();
        let family = |name| self.world.stobjs.get(name).map(|stobj| stobj.family);
        let are_congruent = match shape[..] {
            [Some(left), Some(right)] => left != right && family(left) == family(right),
            _ => false,
        };
        if !are_congruent {
            return trail.fail("`swap-stobjs` takes two congruent stobjs");
        }
        self.gives(ActualShape::Known(shape), expected, trail);
        Ok(self.trusted(&Value::list([&sym!("MV").into(), form.nth(2), form.nth(1)]), trail))
    }
}
