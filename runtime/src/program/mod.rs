//! The layer that says what a program is: terms, definitions, stobjs' layouts and the declarations
//! of the built-ins, with the checks on them. It may use `state` and the layers below that.
//!
//! Nothing here runs ACL2 code. A [`Program`] holds the packages and functions, and the settings
//! that they run under. The layers above rely on a program being *closed* and *well-formed*: each
//! call names a function that exists and gives it the right number of arguments, and each variable
//! is bound. [`check`] has the checks. A program's [*image*](image) is its encoding as a string of
//! bytes.
//!
//! This layer and those above use some of ACL2's vocabulary:
//!
//! - A *term* is an expression whose macros have been expanded.
//! - A *guard* is a function's precondition. A function is *guard-verified* if ACL2 has proved
//!   that, when its guard holds, so do the guards of all the calls that it makes.
//! - *The logic* is ACL2's mathematical meaning of a function, which gives a value for any
//!   arguments, even outside the guard.
//! - *Raw Lisp* is the Common Lisp that ACL2 runs on. There a function runs its faster `:exec` code
//!   with no checks, which need agree with the logic only within the guard.

mod builtin;
mod callback;
pub(crate) mod check;
mod definition;
pub(crate) mod image;
mod layout;
mod special_form;
mod term;
mod untranslate;
mod watch;

use hashbrown::HashMap;

pub(crate) use builtin::with_table;
pub use builtin::{Builtin, Kind};
pub(crate) use callback::Callback;
pub use definition::{Body, Class, Definition, Function, Problem, Risk};
pub use layout::{Element, FieldKind, FieldLayout, Layout};
pub use special_form::SpecialForm;
pub use term::{Node, Term, TermView, walk};
pub use untranslate::untranslate;
pub use watch::TraceDestination;
pub(crate) use watch::Watch;

use crate::base::{Error, ErrorKind, Result, Symbol};
use crate::data::{Dialect, Form, Packages, Version};
use crate::heap::Value;

/// When guards are checked, as with ACL2's `set-guard-checking`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GuardChecking {
    /// Run the logic alone.
    None,
    /// Give the logic's results, but run the `:exec` code of a guard-verified function whose
    /// guard holds.
    #[default]
    Nil,
    /// A violation is an error, except in a function's calls of itself.
    T,
    /// Every violation is an error.
    All,
}

impl GuardChecking {
    pub(crate) const EVERY: [Self; 4] = [Self::None, Self::Nil, Self::All, Self::T];

    /// Whether a violation is an error.
    pub(crate) fn is_strict(self) -> bool {
        matches!(self, Self::T | Self::All)
    }

    /// What ACL2 calls it.
    pub(crate) fn symbol(self) -> Symbol {
        match self {
            Self::None => Symbol::keyword("NONE"),
            Self::Nil => Symbol::NIL,
            Self::T => Symbol::T,
            Self::All => Symbol::keyword("ALL"),
        }
    }
}

/// A function's place in its [`Program`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FunctionId(pub(crate) usize);

impl FunctionId {
    /// The position among [`Program::definitions`].
    pub fn index(self) -> usize {
        self.0
    }
}

/// What a name in a call stands for.
#[derive(Clone, Copy)]
pub enum Callee {
    /// A function that the program defines. It takes precedence over a built-in with its name,
    /// since an export may define a function that a later runtime has built in.
    Defined(FunctionId),
    /// A function of the runtime.
    Builtin(Builtin),
}

/// Functions that can be run.
#[derive(Clone, Default)]
pub struct Program {
    /// The packages.
    pub packages: Packages,
    /// The mode that calls start in.
    pub guard_checking: GuardChecking,
    /// The constants that generated code refers to by index.
    pub constants: Vec<Value>,
    /// The constants that Rust code asked for by name.
    pub named_constants: Vec<(Symbol, Value)>,
    /// What books have put in ACL2's table `ppr-special-syms`, newest first. Each entry is a list
    /// of a symbol's package, its name, and how many arguments are printed beside it, or `nil`.
    pub headings: Value,
    /// What books have put in ACL2's `evisc-table`: an alist from objects to the text that is
    /// printed in their place.
    pub abbreviations: Value,
    version: Option<Version>,
    pub(crate) callbacks: HashMap<Symbol, Callback>,
    pub(crate) watch: Watch,
    layouts: Vec<Layout>,
    definitions: Vec<Definition>,
    by_name: HashMap<Symbol, FunctionId>,
}

impl Program {
    /// A program with the same packages, version and stobjs, but no functions yet.
    pub fn without_functions(&self, guard_checking: GuardChecking) -> Self {
        Self {
            packages: self.packages.clone(),
            layouts: self.layouts.clone(),
            headings: self.headings.clone(),
            abbreviations: self.abbreviations.clone(),
            version: self.version,
            guard_checking,
            ..Self::default()
        }
    }

    /// The version of ACL2 that the program came from, if that is known.
    pub fn version(&self) -> Option<Version> {
        self.version
    }

    /// Makes the program use the built-ins and the packages of `version`.
    pub fn set_version(&mut self, version: Version) {
        self.version = Some(version);
        self.packages.version = version;
    }

    /// How the program's version of ACL2 behaves where versions differ.
    pub fn dialect(&self) -> &'static Dialect {
        self.version.unwrap_or_default().dialect()
    }

    /// The built-in that has this name in the program's version of ACL2.
    pub fn builtin(&self, name: Symbol) -> Option<Builtin> {
        Builtin::named_in(self.version, name)
    }

    /// Adds a function, which must be well-formed by the time that it is called.
    pub fn define(&mut self, function: Function) -> FunctionId {
        let name = function.name;
        let id = self.add_anonymous(function);
        self.by_name.insert(name, id);
        id
    }

    /// Adds a function that no call can name.
    pub fn add_anonymous(&mut self, function: Function) -> FunctionId {
        self.definitions.push(Definition::of(function));
        FunctionId(self.definitions.len() - 1)
    }

    /// Adds a stobj, after those in its fields, unless it is there already.
    pub fn define_stobj(&mut self, layout: Layout) {
        if self.layout(layout.name).is_err() {
            self.layouts.push(layout);
        }
    }

    /// The stobjs, in the order that they were added.
    pub fn layouts(&self) -> &[Layout] {
        &self.layouts
    }

    pub(crate) fn layout(&self, name: Symbol) -> Result<&Layout> {
        let layout = self.layouts.iter().find(|layout| layout.name == name);
        layout.ok_or_else(|| Error::new(ErrorKind::IllFormed, format!("there is no stobj {name}")))
    }

    /// The defined function with this name.
    pub fn find(&self, name: Symbol) -> Option<FunctionId> {
        self.by_name.get(&name).copied()
    }

    /// The defined functions that are called in the body or the guard of `caller`, once for each call.
    pub(crate) fn callees(&self, caller: FunctionId) -> Vec<FunctionId> {
        let mut callees = Vec::new();
        for term in self[caller].terms() {
            walk(term.as_ref(), |_, node| {
                if let Node::Call(name, _) = node {
                    callees.extend(self.find(name));
                }
            });
        }
        callees
    }

    /// What a call of `name` calls.
    pub fn callee(&self, name: Symbol) -> Option<Callee> {
        self.find(name).map(Callee::Defined).or_else(|| self.builtin(name).map(Callee::Builtin))
    }

    /// The number of arguments that `name` takes.
    pub fn arity(&self, name: Symbol) -> Option<usize> {
        self.callee(name).map(|callee| match callee {
            Callee::Defined(id) => self[id].formals.len(),
            Callee::Builtin(builtin) => builtin.arity(),
        })
    }

    /// The functions, in the order that they were added.
    pub fn definitions(&self) -> &[Definition] {
        &self.definitions
    }

    /// The whole program as one value.
    pub(crate) fn to_value(&self) -> Value {
        let package = |name: &str| Value::cons(name, self.packages.imports(name));
        Value::list([
            self.guard_checking.symbol().into(),
            self.version.map_or(Value::NIL, |version| version.name().into()),
            Value::list(self.packages.defined_names().map(package)),
            Value::cons(&self.headings, &self.abbreviations),
            Value::list(&self.constants),
            Value::list(self.named_constants.iter().map(|(name, value)| Value::cons(name, value))),
            Value::list(self.layouts.iter().map(|layout| &layout.form)),
            Value::list(self.definitions.iter().map(|definition| definition.function.to_form())),
        ])
    }

    /// The reverse of [`to_value`](Self::to_value).
    pub(crate) fn from_value(value: &Value) -> Option<Self> {
        let [mode, version, packages, printing, constants, named, layouts, functions] =
            value.parts()?;
        let named_constant = |pair: &Value| Some((pair.car().as_symbol()?, pair.cdr().clone()));
        let guard_checking = GuardChecking::EVERY
            .into_iter()
            .find(|known| mode.as_symbol() == Some(known.symbol()))?;
        let mut program = Self {
            guard_checking,
            headings: printing.car().clone(),
            abbreviations: printing.cdr().clone(),
            constants: constants.iter().cloned().collect(),
            named_constants: named.iter().map(named_constant).collect::<Option<_>>()?,
            ..Self::default()
        };
        if let Ok(name) = String::try_from(version) {
            program.set_version(name.parse().ok()?);
        }
        for package in packages {
            program
                .packages
                .restore(package.car().as_bytes()?, &package.cdr().as_symbols()?)
                .ok()?;
        }
        program.layouts = layouts.iter().map(Layout::from_form).collect::<Option<_>>()?;
        for form in functions {
            program.define(Function::from_form(form).ok()?);
        }
        Some(program)
    }
}

impl std::ops::Index<FunctionId> for Program {
    type Output = Function;

    fn index(&self, id: FunctionId) -> &Function {
        &self.definitions[id.0].function
    }
}
