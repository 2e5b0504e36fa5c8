//! All that has been defined so far.

use std::cell::Cell;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::PathBuf;
use std::rc::Rc;

use acl2_runtime::internals::{
    Builtin, Class, Function, FunctionId, Layout, Machine, Packages, Program, Risk,
};
use acl2_runtime::{Symbol, Term, Value};

use super::declarations::Declarations;
use super::macro_arguments::MacroArguments;
use super::shapes::{Constraint, Shape};
use crate::events::is_public;
use crate::export::{Export, TestCase};
use crate::session::{Front, Options};
use crate::source::{Fault, Sources, Trail};

/// What a name in call position, or a constant's name, stands for.
pub(crate) enum Entry {
    Function(FunctionEntry),
    Macro(Rc<Macro>),
    Constant(Constant),
}

pub(crate) struct FunctionEntry {
    pub trail: Trail,
    pub formals: Vec<Symbol>,
    /// The stobj, if any, that each formal is.
    pub inputs: Shape,
    /// Known for source only once its closure has been translated.
    pub outputs: Option<Shape>,
    pub class: Class,
    /// The functions that were defined together with it.
    pub clique: Rc<[Symbol]>,
    /// The untranslated body, to recognise a redundant definition by.
    pub source: Option<Value>,
    pub code: Code,
    pub attributes: Attributes,
}

/// What later events, or its callers and callees, decide about a function.
#[derive(Clone, Default)]
pub(crate) struct Attributes {
    pub badge: Option<Badge>,
    /// The condition under which it is memoized.
    pub memoized: Option<Term>,
    /// The function that `memoize` has it call instead.
    pub invoked: Option<Symbol>,
    pub is_part: bool,
    pub risk: Risk,
}

/// What lets `apply$` call a function.
#[derive(Clone)]
pub(crate) enum Badge {
    /// With its ilks.
    Stated(Value),
    /// Its ilks follow from its body.
    Inferred,
}

/// A function is translated only when something reaches it, so that a book is not refused for
/// what it never runs.
pub(crate) enum Code {
    Source { declarations: Rc<Declarations>, is_executable: bool },
    Translating,
    Translated(Rc<Translation>),
}

/// A translated function. Its class and its outputs are those of its [`FunctionEntry`].
pub(crate) struct Translation {
    pub function: Function,
    pub calls: Vec<Call>,
    pub constraints: Vec<Constraint>,
    pub faults: Vec<Fault>,
}

pub(crate) struct Call {
    pub callee: Symbol,
    pub trail: Trail,
    pub is_in_guard: bool,
}

pub(crate) struct Macro {
    pub trail: Trail,
    pub form: Value,
    pub arguments: MacroArguments,
    pub declarations: Declarations,
    pub body: Value,
    /// The function that expands it, once it has been called.
    pub expander: Cell<Option<FunctionId>>,
}

pub(crate) enum Constant {
    Source(Value, Trail),
    Evaluating,
    Known(Result<Value, Fault>),
}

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
    pub fn new(base: PathBuf, options: &Options) -> Self {
        let mut world = Self {
            sources: Sources::default(),
            entries: HashMap::new(),
            stobjs: Vec::new(),
            implementations: HashMap::new(),
            part_count: 0,
            provisional: HashSet::new(),
            replaces_optional_name: false,
            differences: BTreeSet::new(),
            front: options.front,
            prelude: HashSet::new(),
            machine: Machine::new(Program::default()),
            trust_guards: options.trust_guards,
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
        };
        world.load_prelude();
        options.version.into_iter().for_each(|version| world.set_version(version));
        world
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

    /// Everything that a misspelt name may have been meant as.
    pub fn names(&self) -> impl Iterator<Item = Symbol> {
        self.entries
            .keys()
            .copied()
            .chain(Builtin::all().map(Builtin::name).filter(|&name| self.builtin(name).is_some()))
            .filter(|&name| is_public(name))
    }

    /// The command that exports the main file.
    pub fn export_command(&self) -> String {
        let book = self.main_file.as_deref().unwrap_or("BOOK.lisp");
        let stem = book.rsplit('/').next().unwrap_or(book).trim_end_matches(".lisp");
        let quote =
            |path: &str| if path.contains(' ') { format!("\"{path}\"") } else { path.to_owned() };
        format!("`cargo acl2 export {} --all -o {}`", quote(book), quote(&format!("{stem}.lsp")))
    }

    /// Says so, if the main file has nothing in it.
    pub fn emptiness(&self) -> Option<String> {
        let name = self.main_file.as_ref()?;
        let file = self.sources.files.iter().find(|file| file.name == *name)?;
        file.text.trim_ascii().is_empty().then(|| format!("{name} is empty"))
    }

    /// Adds the advice for what only ACL2 itself can do.
    pub fn advise_export(&self, fault: Fault, reason: &str) -> Fault {
        if let Some(note) = self.emptiness() {
            return fault.note(note);
        }
        if self.export.is_some() {
            return fault.help(
                "an export has only what its roots reach; export it again with this among them",
            );
        }
        let verb = if self.front == Front::Macro { "include" } else { "use" };
        fault.help(format!(
            "{reason} go through the exporter: run {} and {verb} that file",
            self.export_command()
        ))
    }
}

impl FunctionEntry {
    /// A function that is translated already.
    pub fn translated(function: Function, calls: Vec<Call>, trail: Trail) -> Self {
        Self {
            trail,
            formals: function.formals.clone(),
            inputs: function.inputs.clone(),
            outputs: Some(function.outputs.clone()),
            class: function.class,
            clique: Rc::new([function.name]),
            source: None,
            attributes: Attributes {
                badge: function.badge.clone().map(Badge::Stated),
                memoized: function.memoized.clone(),
                invoked: None,
                is_part: function.is_part,
                risk: function.risk,
            },
            code: Code::Translated(Rc::new(Translation {
                function,
                calls,
                constraints: Vec::new(),
                faults: Vec::new(),
            })),
        }
    }

    pub fn translation(&self) -> Option<&Translation> {
        if let Code::Translated(translation) = &self.code { Some(translation) } else { None }
    }

    pub fn is_executable(&self) -> bool {
        match &self.code {
            Code::Source { is_executable, .. } => *is_executable,
            Code::Translating => true,
            Code::Translated(translation) => translation.function.is_executable(),
        }
    }
}
