//! The world, which holds all the other parts, and the questions that need several of them.

use std::collections::BTreeSet;
use std::path::PathBuf;

use acl2_runtime::Symbol;
use acl2_runtime::internals::{Builtin, Machine, Packages, Program};

use super::advice::Front;
use super::definitions::{Definitions, is_public};
use super::effort::Effort;
use super::export::{Export, Extras, TestCase};
use super::reserved::Vetted;
use super::stobjs::Stobjs;
use crate::source::{Fault, Faults, Includes, SourceMap, Trail};

/// Everything that is known about one program.
pub(crate) struct World {
    pub sources: SourceMap,
    pub includes: Includes,
    pub faults: Faults,
    pub definitions: Definitions,
    pub stobjs: Stobjs,
    pub effort: Effort,
    pub vetted: Vetted,
    /// Holds the packages and the version of ACL2, and runs macros and constants.
    pub machine: Machine,
    /// What the program uses that differs between versions of ACL2, if it states no version.
    pub differences: BTreeSet<String>,
    /// What the main file says of itself, if it is an export.
    pub export: Option<Export>,
    pub extras: Extras,
    /// The tests that an export brings.
    pub tests: Vec<TestCase>,
    /// Whether advice in messages speaks of a macro's options or of flags.
    pub front: Front,
    /// Whether guards count as verified wherever source text asks to have them verified.
    pub trust_guards: bool,
}

impl World {
    /// A world in which nothing is defined, not even the prelude.
    pub fn empty(base: PathBuf, front: Front, trust_guards: bool) -> Self {
        Self {
            sources: SourceMap::new(base),
            includes: Includes::default(),
            faults: Faults::default(),
            definitions: Definitions::default(),
            stobjs: Stobjs::default(),
            effort: Effort::default(),
            vetted: Vetted::default(),
            machine: Machine::new(Program::default()),
            differences: BTreeSet::new(),
            export: None,
            extras: Extras::default(),
            tests: Vec::new(),
            front,
            trust_guards,
        }
    }

    /// Does [`Effort::descend`], and gives up loading if that reaches a limit.
    pub fn descend(&mut self, trail: &Trail) -> Result<(), Fault> {
        let outcome = self.effort.descend(trail);
        if outcome.is_err() {
            self.faults.is_abandoned = true;
        }
        outcome
    }

    pub fn packages(&self) -> &Packages {
        &self.machine.program().packages
    }

    pub fn arity(&self, name: Symbol) -> Option<usize> {
        match self.definitions.function(name) {
            Some(function) => Some(function.formals.len()),
            None => self.builtin(name).map(Builtin::arity),
        }
    }

    /// The function that `defun-inline` or `defun-notinline` made for `name`.
    pub fn inlined(&self, name: Symbol) -> Option<Symbol> {
        let with_suffix = |suffix: &str| {
            self.packages().intern(name.package(), &[name.name(), suffix.as_bytes()].concat())
        };
        ["$INLINE", "$NOTINLINE"]
            .map(with_suffix)
            .into_iter()
            .find(|&function| self.definitions.function(function).is_some())
    }

    /// Everything that a misspelt name may have been meant as.
    pub fn names(&self) -> impl Iterator<Item = Symbol> {
        let defined = self.definitions.meanings.keys().copied();
        let built_in =
            Builtin::all().map(Builtin::name).filter(|&name| self.builtin(name).is_some());
        defined.chain(built_in).filter(|&name| is_public(name))
    }
}
