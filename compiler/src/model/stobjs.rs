//! The stobjs that have been defined. Their functions are among the other definitions.

use std::collections::HashMap;

use acl2_runtime::internals::{Layout, Machine};
use acl2_runtime::{Symbol, Value, sym};

use crate::source::{Fault, Trail};

/// The name of the one stobj that is built in. It has no fields, so it is not among `Stobjs`.
pub fn state() -> Symbol {
    sym!("STATE")
}

pub(crate) struct DefinedStobj {
    pub layout: Layout,
    /// For an abstract stobj this differs from the layout's recognizer, which is its foundation's.
    pub recognizer: Symbol,
    pub creator: Symbol,
    /// A name shared by congruent stobjs, which may be passed in place of one another.
    pub family: Symbol,
    /// The name, type and initial value of each field, unless it is abstract.
    pub fields: Value,
    /// The same, each followed by the names of its functions.
    pub declaration: Value,
    /// If it is abstract, its recognizer, its creator and its exports.
    pub primitives: Vec<Value>,
    /// The accessor of each child, with its updater.
    pub updaters: Vec<(Value, Value)>,
}

/// The stobjs that have been defined.
#[derive(Default)]
pub(crate) struct Stobjs {
    all: Vec<DefinedStobj>,
    /// What `attach-stobj` has chosen to implement each abstract stobj.
    pub implementations: HashMap<Value, Value>,
}

impl Stobjs {
    /// In the order of definition.
    pub fn iter(&self) -> impl Iterator<Item = &DefinedStobj> {
        self.all.iter()
    }

    pub fn get(&self, name: Symbol) -> Option<&DefinedStobj> {
        self.all.iter().find(|stobj| stobj.layout.name == name)
    }

    /// The stobj that a form names, or an error that it names none.
    pub fn require(&self, name: &Value, trail: &Trail) -> Result<&DefinedStobj, Fault> {
        name.as_symbol()
            .and_then(|name| self.get(name))
            .ok_or_else(|| trail.to(name).fault(format!("{name} is not a stobj")))
    }

    /// An error unless `name` may be passed as a stobj.
    pub fn check_passed(&self, name: Symbol, trail: &Trail) -> Result<(), Fault> {
        if name == state() { Ok(()) } else { self.require(&name.into(), trail).map(drop) }
    }

    /// Adds a stobj here and to `machine`, unless it repeats an earlier definition.
    pub fn add(
        &mut self,
        stobj: DefinedStobj,
        machine: &mut Machine,
        trail: &Trail,
    ) -> Result<(), Fault> {
        match self.get(stobj.layout.name) {
            _ if stobj.layout.name == state() => return trail.fail("STATE is a stobj already"),
            Some(earlier) if earlier.layout.form == stobj.layout.form => {}
            Some(_) => {
                return trail
                    .fail(format!("{} is already defined, in a different way", stobj.layout.name));
            }
            None => {
                machine.define_stobj(stobj.layout.clone());
                self.all.push(stobj);
            }
        }
        Ok(())
    }
}
