//! Fitting the prelude to a version of ACL2.
//!
//! Some names are *optional*: only some versions of ACL2 define them. A book for another version
//! may use such a name for its own purposes, and then our definition gives way.

use acl2_runtime::internals::{Builtin, Dialect, Version, acl2_exports, is_constant_name};
use acl2_runtime::{Symbol, Value, sym};

use super::definitions::{Constant, Meaning};
use super::world::World;

impl World {
    /// The version that the program is for, if it has said.
    pub fn version(&self) -> Option<Version> {
        self.machine.program().version()
    }

    pub fn dialect(&self) -> &'static Dialect {
        self.machine.program().dialect()
    }

    /// Whether the program's version has a feature. With none stated, whether any has.
    pub fn offers(&self, feature: impl Fn(Version) -> bool) -> bool {
        self.version().map_or_else(|| Version::ALL.into_iter().any(&feature), &feature)
    }

    /// The built-in that a call of `name` calls.
    pub fn builtin(&self, name: Symbol) -> Option<Builtin> {
        let builtin = self.machine.program().builtin(name)?;
        if self.definitions.meanings.contains_key(&name) { None } else { Some(builtin) }
    }

    /// Chooses the version, and removes from the prelude what it lacks. This must happen before any
    /// of the program is read.
    pub fn set_version(&mut self, version: Version) {
        self.machine.set_version(version);
        let absent = self
            .definitions
            .prelude
            .extract_if(|&name| !Version::range_with(name).contains(&version));
        for name in absent {
            self.definitions.meanings.remove(&name);
        }
        self.define_dialect();
    }

    /// Gives the prelude the constants by which it follows the version.
    pub fn define_dialect(&mut self) {
        let dialect = self.dialect();
        let constants = [
            (sym!("*ACL2-EXPORTS*"), Value::list(acl2_exports(self.version().unwrap_or_default()))),
            (sym!("*%%FIXNUM-BITS*"), dialect.fixnum_bits.into()),
            (sym!("*%%LATIN-1-LETTERS*"), dialect.has_latin_1_letters.into()),
            (sym!("*%%LOOPS-CHECK-RESULTS*"), dialect.loops_check_results.into()),
            (sym!("*%%LOOPS-CHECK-ENDS*"), dialect.loops_check_ends.into()),
            (sym!("*%%LOOPS-ON-ANY-LIST*"), dialect.loops_on_any_list.into()),
            (sym!("*%%BOUNDS-ARE-GUARDED*"), dialect.bounds_are_guarded.into()),
            (sym!("*%%TABLES-LIST-KEYS*"), self.offers(|it| it.dialect().tables_list_keys).into()),
        ];
        for (name, value) in constants {
            self.definitions.meanings.insert(name, Meaning::Constant(Constant::Known(Ok(value))));
            self.definitions.prelude.insert(name);
        }
    }

    /// Forgets our definition of `name`, if it is optional or provisional. Call it when the program
    /// is about to define the name.
    pub fn give_way(&mut self, name: Symbol) {
        let is_lent = self.definitions.prelude.contains(&name) || self.builtin(name).is_some();
        if is_lent && Version::is_optional(name) {
            // The functions on `state` do not call each other by their public names, and no
            // function uses an optional constant.
            self.definitions.replaces_optional_name |=
                !self.definitions.about_state.contains(&name) && !is_constant_name(name);
            self.definitions.prelude.remove(&name);
            self.definitions.meanings.remove(&name);
        } else if self.definitions.provisional.remove(&name) {
            self.definitions.meanings.remove(&name);
        }
    }

    /// Records that the program uses something whose meaning depends on a version that it does not
    /// state.
    pub fn note_difference(&mut self, what: impl ToString) {
        if self.version().is_none() {
            self.differences.insert(what.to_string());
        }
    }

    /// Says which versions have `name`, if the program's has not.
    pub fn absence(&self, name: Symbol) -> Option<String> {
        let version = self.version()?;
        let range = Version::range_with(name);
        match version {
            _ if version < *range.start() => {
                Some(format!("ACL2 has it from {} on, and this is for {version}", range.start()))
            }
            _ if version > *range.end() => {
                Some(format!("ACL2 had it until {}, and this is for {version}", range.end()))
            }
            _ => None,
        }
    }
}
