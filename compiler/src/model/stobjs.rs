use acl2_runtime::internals::{Form, Layout};
use acl2_runtime::{Symbol, Value};

use super::world::World;
use crate::source::{Fault, Trail};

pub(crate) struct Stobj {
    pub layout: Layout,
    /// For an abstract stobj, not that of the layout.
    pub recognizer: Symbol,
    pub creator: Symbol,
    /// The same for stobjs that are congruent.
    pub family: Symbol,
    /// The name, type and initial value of each field, unless it is abstract.
    pub fields: Value,
    /// If it is abstract, its recognizer, its creator and its exports.
    pub primitives: Vec<Value>,
    /// The accessor of each child, with its updater.
    pub updaters: Vec<(Value, Value)>,
}

impl World {
    pub fn stobj(&self, name: Symbol) -> Option<&Stobj> {
        self.stobjs.iter().find(|stobj| stobj.layout.name == name)
    }

    pub fn expect_stobj(&self, name: &Value, trail: &Trail) -> Result<&Stobj, Fault> {
        name.as_symbol()
            .and_then(|name| self.stobj(name))
            .ok_or_else(|| trail.to(name).fault(format!("{name} is not a stobj")))
    }

    pub fn add_stobj(&mut self, stobj: Stobj, trail: &Trail) -> Result<(), Fault> {
        match self.stobj(stobj.layout.name) {
            Some(earlier) if earlier.layout.form == stobj.layout.form => {}
            Some(_) => {
                return trail
                    .fail(format!("{} is already defined, in a different way", stobj.layout.name));
            }
            None => {
                self.machine.define_stobj(stobj.layout.clone());
                self.stobjs.push(stobj);
            }
        }
        Ok(())
    }
}
