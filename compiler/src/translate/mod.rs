//! From forms to terms: macros are expanded, and `let` and its kin become lambdas that have no free
//! variables. It may use `source` and `model`.
//!
//! Translation is on demand. To expand a macro, its body and all the functions that the body calls
//! must be translated and run, and those may use macros in turn. That is why running macros
//! (`compile_time`) and following calls (`closure`) are in this layer too.
//!
//! A function is translated at most once. While that is under way it is marked, so that one that is
//! needed to expand its own definition gives an error. An error does not stop the translation of a
//! body: the faulty form becomes `nil`, so that one build shows all the errors.

mod analysis;
mod bindings;
mod closure;
mod compile_time;
mod functions;
mod local;
mod order;
mod special;
mod stobjs;

use std::rc::Rc;

use acl2_runtime::internals::{
    Abbreviated, Body, Builtin, Form, Function, Kind, arity_mismatch, deep, is_constant_name,
};
use acl2_runtime::{Symbol, Term, Value, sym};

use crate::model::{
    ActualShape, Call, Constraint, Declarations, ExpectedShape, LazyBody, Shape, Translation,
    World, distinct_calls,
};
use crate::source::{Fault, MAX_FAULTS, Trail};

use bindings::VariableScope;
use local::LocalFunction;

pub(crate) use analysis::may_have_effects;
pub(crate) use closure::{CallClosure, CallSearch, close_calls, finished_functions, implied};
use compile_time::expand_root_macro;
pub(crate) use compile_time::{constant_value, evaluate, expand_macro, nested};
pub(crate) use special::SPECIAL_FORMS;

/// How many forms one definition may expand to. Macros that repeat their arguments multiply them.
const MAX_FORMS: usize = 1_000_000;

/// All of a function but its body.
#[derive(Clone, Copy)]
pub(crate) struct FunctionHead<'a> {
    pub name: Symbol,
    pub formals: &'a [Symbol],
    pub declarations: &'a Declarations,
    /// Whether it must give one ordinary value.
    pub is_single: bool,
}

/// The state of the translation of one function.
struct Translator<'w> {
    world: &'w mut World,
    name: Symbol,
    scopes: Vec<VariableScope>,
    /// The variables in scope that are stobjs.
    stobjs: Vec<Symbol>,
    /// See [`Declarations`] for these two.
    is_trusted: bool,
    loop_arguments: Vec<Symbol>,
    local_functions: Vec<Rc<LocalFunction>>,
    is_in_guard: bool,
    /// Whether this is inside a lambda object, which may be called from anywhere.
    is_in_object: bool,
    /// How many calls so far might have an effect.
    effects: usize,
    forms_left: usize,
    calls: Vec<Call>,
    constraints: Vec<Constraint>,
    faults: Vec<Fault>,
}

type Translated = Result<Term, Fault>;

/// The translation of a function, which is made if this is its first use. `None` if there is no
/// such function, or it is being translated already.
pub(crate) fn translate_function(world: &mut World, name: Symbol) -> Option<Rc<Translation>> {
    let defined = world.definitions.function_mut(name)?;
    let translation = match std::mem::replace(&mut defined.lazy_body, LazyBody::Translating) {
        LazyBody::Translating => return None,
        LazyBody::Translated(translation) => translation,
        LazyBody::Source { declarations, is_executable } => {
            let formals = defined.formals.clone();
            let trail = defined.trail.clone();
            let source = if is_executable { defined.source.as_ref() } else { None };
            let body = source.map(|source| source.nth(1).clone());
            let head = FunctionHead {
                name,
                formals: &formals,
                declarations: &declarations,
                is_single: false,
            };
            Rc::new(translate_body(world, head, body.as_ref(), &trail))
        }
    };
    world.definitions.function_mut(name)?.lazy_body = LazyBody::Translated(translation.clone());
    Some(translation)
}

/// Translates a guard and a body. With no body, the function cannot be run.
pub(crate) fn translate_body(
    world: &mut World,
    head: FunctionHead,
    body: Option<&Value>,
    trail: &Trail,
) -> Translation {
    let FunctionHead { name, formals, declarations, is_single } = head;
    world.vetted.clear();
    let mut translator = Translator {
        world,
        name,
        stobjs: declarations.stobjs.clone(),
        is_trusted: declarations.is_trusted || body.is_none(),
        loop_arguments: declarations.loop_arguments.clone(),
        scopes: vec![VariableScope::closed(formals.to_vec())],
        local_functions: Vec::new(),
        is_in_guard: true,
        is_in_object: false,
        effects: 0,
        forms_left: MAX_FORMS,
        calls: Vec::new(),
        constraints: Vec::new(),
        faults: Vec::new(),
    };
    let guard = translator.conjunction(&declarations.guards, trail);
    translator.is_in_guard = false;
    let expected = if is_single { ExpectedShape::single() } else { ExpectedShape::Result };

    let body = body
        .map_or(Body::NonExecutable, |body| Body::Term(translator.term(body, &expected, trail)));
    let Translator { calls, mut constraints, faults, .. } = translator;
    if declarations.is_trusted
        && world.definitions.function(name).is_some_and(|defined| defined.outputs.is_some())
    {
        constraints.clear();
    }
    Translation {
        function: Function { guard, ..Function::new(name, formals.to_vec(), body) },
        calls: distinct_calls(calls),
        constraints,
        faults,
    }
}

fn nil() -> Term {
    Term::constant(Value::NIL)
}

impl Translator<'_> {
    /// Translates a form. After an error it goes on with `nil`, to find the others.
    fn term(&mut self, form: &Value, expected: &ExpectedShape, trail: &Trail) -> Term {
        let trail = trail.to(form);
        let forms_left = self.forms_left;
        self.forms_left = forms_left.saturating_sub(1);
        let translated = match forms_left {
            0 => return nil(),
            _ if self.faults.len() > MAX_FAULTS => return nil(),
            1 => trail.fail(format!("the definition expands to more than {MAX_FORMS} forms")),
            _ => deep(|| {
                if form.is_cons() {
                    self.compound(form, expected, &trail)
                } else {
                    self.atom(form, expected, &trail)
                }
            }),
        };
        self.recover(translated)
    }

    fn recover(&mut self, translated: Translated) -> Term {
        translated.unwrap_or_else(|fault| {
            self.faults.push(fault);
            nil()
        })
    }

    fn single(&mut self, form: &Value, trail: &Trail) -> Term {
        self.term(form, &ExpectedShape::single(), trail)
    }

    fn conjunction(&mut self, forms: &[Value], trail: &Trail) -> Term {
        let terms: Vec<_> = forms
            .iter()
            .filter(|form| **form != Value::T)
            .map(|form| self.single(form, trail))
            .collect();
        let conjoin = |rest, first| Term::call(sym!("IF"), [first, rest, nil()]);
        terms.into_iter().rev().reduce(conjoin).unwrap_or_else(|| Term::constant(true))
    }

    /// Records that the form at `trail` has the shape `actual`.
    fn gives(&mut self, actual: ActualShape, expected: &ExpectedShape, trail: &Trail) {
        let is_settled = match (&actual, expected) {
            (_, ExpectedShape::Exactly(_)) if self.is_trusted => true,
            (ActualShape::Known(shape), ExpectedShape::Exactly(wanted)) => *shape == **wanted,
            _ => false,
        };
        if !is_settled {
            self.constraints.push(Constraint {
                expected: expected.clone(),
                actual,
                trail: trail.clone(),
            });
        }
    }

    fn atom(&mut self, form: &Value, expected: &ExpectedShape, trail: &Trail) -> Translated {
        let is_literal = form.is_nil() || *form == Value::T || form.keyword_name().is_some();
        let name = if is_literal { None } else { form.as_symbol() };
        let term = match name {
            None => Term::constant(form),
            Some(name) if is_constant_name(name) => {
                Term::constant(constant_value(self.world, name, trail)?)
            }
            Some(name) => self.variable(name, trail)?,
        };
        self.gives(ActualShape::Known(vec![self.stobj_named(form)]), expected, trail);
        Ok(term)
    }

    fn compound(&mut self, form: &Value, expected: &ExpectedShape, trail: &Trail) -> Translated {
        if !form.is_true_list() {
            return trail.fail("a call cannot have a dot in it");
        }
        let Some(name) = form.car().as_symbol() else {
            return match form.car().car().acl2_name() {
                Some("LAMBDA") => self.lambda_call(form, expected, trail),
                _ => trail.to(form.car()).fail(format!(
                    "expected the name of a function, but found {}",
                    Abbreviated(form.car())
                )),
            };
        };
        if let Some(position) =
            self.local_functions.iter().rposition(|function| function.name == name)
        {
            self.local_call(position, form, expected, trail)
        } else if let Some(translated) = self.special(form, expected, trail) {
            translated
        } else if self.world.definitions.is_macro(name) {
            self.macro_call(name, form, expected, trail)
        } else if let Some(expansion) = expand_root_macro(self.world, name, form, trail) {
            self.expansion(&expansion?, expected, trail)
        } else {
            self.call(name, form, expected, trail)
        }
    }

    fn macro_call(
        &mut self,
        name: Symbol,
        form: &Value,
        expected: &ExpectedShape,
        trail: &Trail,
    ) -> Translated {
        let expansion = expand_macro(self.world, name, form, trail)?;
        // The prelude's macros all come to an end, so they may nest as deep as the text does.
        if self.world.definitions.prelude.contains(&name) {
            return Ok(self.term(&expansion, expected, trail));
        }
        self.expansion(&expansion, expected, trail)
    }

    /// Translates what a macro gave, one level further inside macros.
    fn expansion(&mut self, form: &Value, expected: &ExpectedShape, trail: &Trail) -> Translated {
        if let Err(fault) = self.world.descend(trail) {
            self.forms_left = 0;
            return Err(fault);
        }
        let term = self.term(form, expected, trail);
        self.world.effort.ascend();
        Ok(term)
    }

    fn call(
        &mut self,
        name: Symbol,
        form: &Value,
        expected: &ExpectedShape,
        trail: &Trail,
    ) -> Translated {
        let builtin = self.world.builtin(name);
        let is_pure = builtin.is_some_and(|it| matches!(it.kind(), Kind::Test | Kind::Pure));
        if !is_pure {
            self.effects += 1;
        }
        if builtin.is_some_and(Builtin::differs_between_versions) {
            self.world.note_difference(name);
        }
        if matches!(builtin, None | Some(Builtin::Apply | Builtin::Ev | Builtin::Badge)) {
            self.calls.push(Call {
                callee: name,
                trail: trail.clone(),
                is_in_guard: self.is_in_guard,
            });
        }
        let inputs: Shape = match (self.world.definitions.function(name), builtin) {
            (Some(defined), _) => defined.inputs.clone(),
            (_, Some(builtin)) => vec![None; builtin.arity()],
            // The closure reports it. It may be a macro, so its arguments may not be terms.
            _ => return Ok(nil()),
        };
        let given = form.cdr().iter().count();
        if given != inputs.len() {
            self.faults.push(trail.fault(arity_mismatch(name, inputs.len(), given)));
        }
        let (arguments, renaming) = self.arguments(name, form.cdr(), &inputs, trail)?;
        let actual = if builtin.is_some() {
            ActualShape::Known(vec![None])
        } else {
            ActualShape::ResultOf(name, renaming)
        };
        self.gives(actual, expected, trail);
        Ok(Term::call(name, arguments))
    }
}
