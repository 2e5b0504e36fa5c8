//! All that has been defined so far.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::io;
use std::path::{Path, PathBuf};

use acl2_runtime::internals::{Builtin, Class, Machine, Packages, Program};
use acl2_runtime::{Symbol, Value};

use super::advice::Front;
use super::definitions::{Badge, Entry, FunctionEntry, is_public};
use super::export::{Export, TestCase};
use super::stobjs::Stobj;
use crate::source::{Fault, Sources, Trail, normalise, read_file};

pub(crate) struct World {
    pub sources: Sources,
    pub entries: HashMap<Symbol, Entry>,
    /// In the order of definition.
    pub stobjs: Vec<Stobj>,
    /// What `attach-stobj` has chosen to implement each abstract stobj.
    pub implementations: HashMap<Value, Value>,
    /// How many functions have been made of loops and of the conditions of `memoize`.
    pub part_count: usize,
    /// Names that came with a stobj, and that the program may still define in its own way.
    pub provisional: HashSet<Symbol>,
    /// Whether it has done so with a name that only some versions have.
    pub replaces_optional_name: bool,
    /// What it uses that differs between versions, if it states none.
    pub differences: BTreeSet<String>,
    /// Whose words the advice in messages uses.
    pub front: Front,
    /// The names that the prelude defines and that no export has replaced.
    pub prelude: HashSet<Symbol>,
    /// Holds the packages, and runs macros and constants.
    pub machine: Machine,
    pub trust_guards: bool,
    /// The errors of loading.
    pub faults: Vec<Fault>,
    /// The names that the main text itself defines, or an export's roots.
    pub own: Vec<Symbol>,
    /// The tests that an export brings.
    pub tests: Vec<TestCase>,
    /// What an export says of itself.
    pub export: Option<Export>,
    /// The books and portcullis files that have been started, and whether each is finished.
    pub loaded: HashMap<PathBuf, bool>,
    /// What `:dir` can name, apart from `:system`.
    pub directories: HashMap<Symbol, PathBuf>,
    /// Where paths in messages start from.
    pub base: PathBuf,
    /// What messages call the main file.
    pub main_file: Option<String>,
    /// Set by an error after which reading on would only bring more.
    pub is_abandoned: bool,
    /// How many macro calls and compile-time evaluations are under way.
    pub depth: usize,
    /// How many have begun since there were none.
    pub expansions: usize,
    /// How many events the present top-level form has come to.
    pub event_count: usize,
    /// The memory that the values of constants have taken.
    pub kept_bytes: i64,
    /// How many files are being read.
    pub include_depth: usize,
}

impl World {
    /// A world in which nothing is defined, not even the prelude.
    pub fn empty(base: PathBuf, front: Front, trust_guards: bool) -> Self {
        Self {
            sources: Sources::default(),
            entries: HashMap::new(),
            stobjs: Vec::new(),
            implementations: HashMap::new(),
            part_count: 0,
            provisional: HashSet::new(),
            replaces_optional_name: false,
            differences: BTreeSet::new(),
            front,
            prelude: HashSet::new(),
            machine: Machine::new(Program::default()),
            trust_guards,
            faults: Vec::new(),
            own: Vec::new(),
            tests: Vec::new(),
            export: None,
            loaded: HashMap::new(),
            directories: HashMap::new(),
            base,
            main_file: None,
            is_abandoned: false,
            depth: 0,
            expansions: 0,
            kept_bytes: 0,
            event_count: 0,
            include_depth: 0,
        }
    }

    pub fn packages(&self) -> &Packages {
        &self.machine.program().packages
    }

    pub fn function(&self, name: Symbol) -> Option<&FunctionEntry> {
        match self.entries.get(&name)? {
            Entry::Function(function) => Some(function),
            _ => None,
        }
    }

    pub fn function_mut(&mut self, name: Symbol) -> Option<&mut FunctionEntry> {
        match self.entries.get_mut(&name)? {
            Entry::Function(function) => Some(function),
            _ => None,
        }
    }

    pub fn is_macro(&self, name: Symbol) -> bool {
        matches!(self.entries.get(&name), Some(Entry::Macro(..)))
    }

    pub fn arity(&self, name: Symbol) -> Option<usize> {
        self.function(name)
            .map(|function| function.formals.len())
            .or_else(|| self.builtin(name).map(Builtin::arity))
    }

    pub fn badge(&self, name: Symbol) -> Option<Badge> {
        let entry = self.function(name)?;
        let is_tame =
            entry.class == Class::Primitive || self.prelude.contains(&name) && !is_public(name);
        (entry.attributes.badge.clone())
            .or_else(|| is_tame.then_some(Badge::Stated(Value::T)))
            .or_else(|| self.prelude.contains(&name).then_some(Badge::Inferred))
    }

    /// The function that `defun-inline` or `defun-notinline` made for `name`.
    pub fn inlined(&self, name: Symbol) -> Option<Symbol> {
        let with_suffix = |suffix: &str| {
            self.packages().intern(name.package(), &[name.name(), suffix.as_bytes()].concat())
        };
        ["$INLINE", "$NOTINLINE"]
            .map(with_suffix)
            .into_iter()
            .find(|&function| self.function(function).is_some())
    }

    pub fn abandon(&mut self, fault: Fault) {
        self.faults.push(fault);
        self.is_abandoned = true;
    }

    /// Reads a file into the sources, and gives its number there.
    pub fn open(&mut self, path: &Path, trail: &Trail) -> Result<usize, Fault> {
        let name = path.strip_prefix(&self.base).unwrap_or(path).display().to_string();
        let refuse =
            |why: &dyn std::fmt::Display| trail.fault(format!("cannot read {name}: {why}"));
        let bytes = read_file(path).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => refuse(&"there is no such file"),
            io::ErrorKind::IsADirectory => refuse(&"it is a directory"),
            _ => refuse(&error),
        })?;
        let text = normalise(bytes).map_err(|why| refuse(&why))?;
        Ok(self.sources.add(name, Some(path.to_owned()), text))
    }

    /// Everything that a misspelt name may have been meant as.
    pub fn names(&self) -> impl Iterator<Item = Symbol> {
        self.entries
            .keys()
            .copied()
            .chain(Builtin::all().map(Builtin::name).filter(|&name| self.builtin(name).is_some()))
            .filter(|&name| is_public(name))
    }
}
