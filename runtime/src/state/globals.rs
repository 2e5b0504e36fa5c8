//! The global variables of `state`.

use std::sync::OnceLock;

use hashbrown::HashMap;

use crate::base::memory::Charge;
use crate::base::{Error, ErrorKind, Result, Symbol};
use crate::data::syntax::Reader;
use crate::data::{Packages, Version};
use crate::heap::Value;

/// ACL2's own globals. Those that are the prover's data, such as its world, have no value here.
type Initial = HashMap<Symbol, Option<Value>>;

/// What ACL2 code has changed, with `None` for a variable that it has unbound.
#[derive(Default)]
pub(crate) struct Globals {
    changed: HashMap<Symbol, Option<Value>>,
    charge: Charge,
}

impl Globals {
    pub fn is_bound(&self, name: Symbol, version: Version) -> bool {
        match self.changed.get(&name) {
            Some(value) => value.is_some(),
            None => initial(version).contains_key(&name),
        }
    }

    /// The value, if ACL2 code has set one.
    pub fn changed(&self, name: Symbol) -> Option<&Value> {
        self.changed.get(&name)?.as_ref()
    }

    pub fn get(&self, name: Symbol, version: Version) -> Result<&Value> {
        match self.changed.get(&name).or_else(|| initial(version).get(&name)) {
            Some(Some(value)) => Ok(value),
            _ if self.is_bound(name, version) => Err(Error::new(
                ErrorKind::NonExecutable,
                format!("the global {name} is a part of the prover, which only ACL2 has"),
            )),
            _ => Err(Error::new(
                ErrorKind::GuardViolation,
                format!("the global {name} has no value"),
            )),
        }
    }

    pub fn set(&mut self, name: Symbol, value: Option<Value>) {
        self.changed.insert(name, value);
        self.charge.set_for_table(self.changed.allocation_size());
    }
}

fn initial(version: Version) -> &'static Initial {
    static TABLES: [OnceLock<Initial>; Version::ALL.len()] =
        [const { OnceLock::new() }; Version::ALL.len()];
    TABLES[version as usize].get_or_init(|| {
        let mut reader = Reader::new(version.initial_globals().as_bytes());
        let packages = Packages::default();
        let next = || {
            let found = reader.read(&mut &packages).ok()?;
            let entry = found?.cell.car().clone();
            Some((entry.car().as_symbol()?, entry.iter().nth(1).cloned()))
        };
        std::iter::from_fn(next).collect()
    })
}
