//! Events that change how an existing function is run.

use std::rc::Rc;

use acl2_runtime::internals::Form;
use acl2_runtime::{Symbol, Value};

use super::Book;
use crate::diagnostic::{Fault, Trail};
use crate::world::{Code, FunctionEntry, World};

impl World {
    fn name_behind(&self, name: &Value, trail: &Trail) -> Result<Symbol, Fault> {
        let function = name
            .as_symbol()
            .and_then(|name| self.function(name).map(|_| name).or_else(|| self.inlined(name)));
        function.ok_or_else(|| {
            trail.to(name).fault(format!("{name} is not a function that this text defines"))
        })
    }

    /// The function that has this name, or that was defined inline with it.
    pub(super) fn function_behind(
        &self,
        name: &Value,
        trail: &Trail,
    ) -> Result<&FunctionEntry, Fault> {
        Ok(self.function(self.name_behind(name, trail)?).expect("it was just found"))
    }

    pub(super) fn defbadge(
        &mut self,
        form: &Value,
        trail: &Trail,
        _: &mut Book,
    ) -> Result<(), Fault> {
        // A built-in has one already.
        self.badged.extend(self.name_behind(form.nth(1), trail));
        Ok(())
    }

    pub(super) fn memoize(
        &mut self,
        form: &Value,
        trail: &Trail,
        _: &mut Book,
    ) -> Result<(), Fault> {
        let name = self.evaluate(form.nth(1), "the function's name", trail)?;
        let is_off = |condition: &Value| condition.is_nil() || *condition == Value::NIL.quoted();
        let is_on = form.car().acl2_name() == Some("MEMOIZE")
            && !form.drop_first(2).property("CONDITION").is_some_and(is_off);
        if let Ok(name) = self.name_behind(&name, trail) {
            _ = if is_on { self.memoized.insert(name) } else { self.memoized.remove(&name) };
        }
        Ok(())
    }

    /// `(defattach f g ...)` or `(defattach (f g ...) ...)`
    pub(super) fn defattach(
        &mut self,
        form: &Value,
        trail: &Trail,
        _: &mut Book,
    ) -> Result<(), Fault> {
        let pairs = if form.nth(1).is_cons() {
            form.cdr().iter().take_while(|pair| pair.is_cons()).collect()
        } else {
            vec![form.cdr()]
        };
        for pair in pairs {
            // Any other name is one of the prover's own hooks.
            let Some(entry) = pair.car().as_symbol().and_then(|name| self.function_mut(name))
            else {
                continue;
            };
            let Code::Source { declarations, .. } = &entry.code else {
                return trail.fail(format!(
                    "{} has been used already, so its attachment cannot change",
                    pair.car()
                ));
            };
            entry.code = Code::Source {
                declarations: Rc::clone(declarations),
                is_executable: !pair.nth(1).is_nil(),
            };
            entry.source = Some(Value::list([
                Value::list(&entry.formals),
                Value::cons(pair.nth(1), &entry.formals),
            ]));
        }
        Ok(())
    }
}
