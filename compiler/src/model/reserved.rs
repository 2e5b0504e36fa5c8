//! Finds the names that only the prelude may use.
//!
//! The prelude's macros put such names into the user's functions, so the translator cannot refuse
//! them where it meets them. They are refused where they would come in: in the user's text, and in
//! what the user's macros add to it.

use std::collections::HashMap;

use acl2_runtime::internals::{Builtin, Form, SpecialForm};
use acl2_runtime::{Symbol, Value};

use super::World;
use super::definitions::is_public;
use crate::source::{Fault, Trail};

/// The conses that have been looked through. Nested macros pass the same ones on many times.
#[derive(Default)]
pub(crate) struct Vetted(HashMap<u64, Value>);

/// The special forms and the events that are there for the prelude.
const INTERNAL_FORMS: [&str; 12] = [
    "%%TRUSTED",
    "%%WITH-STOBJ",
    "%%DIFFERS",
    "%%GREATER",
    "%%IN-ORDER",
    "%%LOOP",
    "%%AGAIN",
    "%%RUN-EXPANDED",
    "%%STOBJ",
    "%%ABSTRACT-STOBJ",
    "%%ATTACH-STOBJ",
    "%%WITH-CBD",
];

impl Vetted {
    pub fn clear(&mut self) {
        self.0 = HashMap::new();
    }

    /// The names with `%%` in the parts of `form` that are new, and are not quoted data.
    fn new_names(&mut self, form: &Value) -> Vec<Symbol> {
        let mut names = Vec::new();
        let mut waiting = vec![form];
        while let Some(part) = waiting.pop() {
            if let Some(name) = part.as_symbol()
                && !is_public(name)
            {
                names.push(name);
            }
            if !part.is_cons() || self.0.insert(part.identity(), part.clone()).is_some() {
                continue;
            }
            match part.car().acl2_name() {
                Some("QUOTE") if part.parts::<2>().is_some() => continue,
                Some("RETURN-LAST") => waiting.push(part.nth(1).nth(1)),
                _ => {}
            }
            waiting.extend([part.cdr(), part.car()]);
        }
        names
    }
}

impl World {
    /// Whether `name` is a built-in, a helper or a form that only the prelude may use.
    pub fn is_internal(&self, name: Symbol) -> bool {
        let is_known = |text| INTERNAL_FORMS.contains(&text);
        !is_public(name)
            && (Builtin::named(name).is_some()
                || SpecialForm::with_key(name).is_some()
                || self.definitions.prelude.contains(&name)
                || Value::from(name).acl2_name().is_some_and(is_known))
    }

    /// Fails if a form of the user's text has an internal name.
    pub fn vet_text(&mut self, form: &Value, trail: &Trail) -> Result<(), Fault> {
        let names = Vetted::default().new_names(form);
        self.vetted.clear();
        self.refuse_internal(&names, trail)
    }

    /// Fails if the `expansion` of a user's macro has an internal name that its `call` has not.
    pub fn vet_expansion(
        &mut self,
        call: &Value,
        expansion: &Value,
        trail: &Trail,
    ) -> Result<(), Fault> {
        let mut names = self.vetted.new_names(expansion);
        if names.iter().any(|&name| self.is_internal(name)) {
            let given = Vetted::default().new_names(call);
            names.retain(|name| !given.contains(name));
        }
        self.refuse_internal(&names, trail)
    }

    fn refuse_internal(&mut self, names: &[Symbol], trail: &Trail) -> Result<(), Fault> {
        let Some(name) = names.iter().find(|&&name| self.is_internal(name)) else { return Ok(()) };
        // What is refused must be refused again if it comes back.
        self.vetted.clear();
        trail.fail(format!("the name {name} is reserved"))
    }
}
