//! Local functions and macros: `flet` and `macrolet`.

use std::rc::Rc;

use acl2_runtime::internals::Form;
use acl2_runtime::{Symbol, Value, sym};

use super::compile_time::expand_definition;
use super::{Translated, Translator};
use crate::model::{Declarations, ExpectedShape, Macro};
use crate::source::{Fault, Trail};

pub(super) struct LocalFunction {
    pub name: Symbol,
    meaning: LocalMeaning,
}

enum LocalMeaning {
    /// It becomes a lambda at each call. It can see the first `visible` of the local functions.
    Lambda {
        definition: Value,
        visible: usize,
    },
    Macro(Box<Macro>),
}

impl Translator<'_> {
    pub(super) fn flet(
        &mut self,
        form: &Value,
        expected: &ExpectedShape,
        trail: &Trail,
    ) -> Translated {
        let visible = self.local_functions.len();
        self.with_locals(form, expected, trail, |definition| {
            Ok(LocalMeaning::Lambda { definition: definition.clone(), visible })
        })
    }

    pub(super) fn macrolet(
        &mut self,
        form: &Value,
        expected: &ExpectedShape,
        trail: &Trail,
    ) -> Translated {
        if let Some(absence) = self.world.absence(sym!("MACROLET")) {
            return Err(trail.fault("MACROLET is not defined or built in").note(absence));
        }
        self.with_locals(form, expected, trail, |definition| {
            Ok(LocalMeaning::Macro(Macro::parse(definition, &trail.to(definition))?.into()))
        })
    }

    fn with_locals(
        &mut self,
        form: &Value,
        expected: &ExpectedShape,
        trail: &Trail,
        meaning: impl Fn(&Value) -> Result<LocalMeaning, Fault>,
    ) -> Translated {
        let (_, body) = Declarations::parse(form.drop_first(2), &[], trail)?;
        let outer = self.local_functions.len();
        let local = |it: &Value| match it.car().as_symbol() {
            Some(name) if it.drop_first(2).is_cons() => {
                Ok(Rc::new(LocalFunction { name, meaning: meaning(it)? }))
            }
            _ => trail.to(it).fail("expected (name (formals) body)"),
        };
        self.local_functions.extend(form.nth(1).iter().map(local).collect::<Result<Vec<_>, _>>()?);
        let body = self.term(body, expected, trail);
        self.local_functions.truncate(outer);
        Ok(body)
    }

    pub(super) fn local_call(
        &mut self,
        position: usize,
        form: &Value,
        expected: &ExpectedShape,
        trail: &Trail,
    ) -> Translated {
        let LocalFunction { name, meaning } = &*self.local_functions[position].clone();
        match meaning {
            LocalMeaning::Lambda { definition, visible } => {
                let arguments = self.lambda_arguments(definition, form.cdr(), expected, trail);
                let hidden = self.local_functions.split_off(*visible);
                let call = self.apply(definition, arguments, expected, trail);
                self.local_functions.extend(hidden);
                call
            }
            LocalMeaning::Macro(definition) => {
                let expansion = expand_definition(self.world, definition, *name, form, trail)?;
                self.expansion(&expansion, expected, trail)
            }
        }
    }
}
