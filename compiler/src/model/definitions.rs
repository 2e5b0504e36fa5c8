//! What names stand for: functions, macros and constants.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use acl2_runtime::internals::{Class, Function, Risk, symbol};
use acl2_runtime::{Symbol, Term, Value};

use super::declarations::Declarations;
use super::macros::Macro;
use super::shapes::{Constraint, Shape};
use crate::source::{Fault, Trail};

/// What each name stands for, and where it came from.
#[derive(Default)]
pub(crate) struct Definitions {
    /// Built-ins and special forms are not here.
    pub meanings: HashMap<Symbol, Meaning>,
    /// The names that the prelude defines and that no export has replaced.
    pub prelude: HashSet<Symbol>,
    /// The names that the prelude defines for `state`. `apply$` may call none of those functions.
    pub about_state: HashSet<Symbol>,
    /// Names that came with a stobj, and that the program may still define in its own way.
    pub provisional: HashSet<Symbol>,
    /// The function that each macro stands for in events, by `add-macro-alias`.
    pub aliases: HashMap<Symbol, Symbol>,
    /// Whether the program has defined a name of ACL2's that only some versions have.
    pub replaces_optional_name: bool,
    /// Whether a definition may replace an earlier one.
    pub allows_redefinition: bool,
    /// The names that the main text itself defines, or an export's roots.
    pub own: Vec<Symbol>,
    /// How many parts have been named. See [`Attributes::is_part`].
    part_count: usize,
}

impl Definitions {
    pub fn function(&self, name: Symbol) -> Option<&DefinedFunction> {
        match self.meanings.get(&name)? {
            Meaning::Function(function) => Some(function),
            _ => None,
        }
    }

    pub fn function_mut(&mut self, name: Symbol) -> Option<&mut DefinedFunction> {
        match self.meanings.get_mut(&name)? {
            Meaning::Function(function) => Some(function),
            _ => None,
        }
    }

    pub fn is_macro(&self, name: Symbol) -> bool {
        matches!(self.meanings.get(&name), Some(Meaning::Macro(..)))
    }

    /// Whether `name` stands for one of the prelude's definitions for `state`.
    pub fn is_about_state(&self, name: Symbol) -> bool {
        self.about_state.contains(&name) && self.prelude.contains(&name)
    }

    /// The badge that lets `apply$` call the function. The functions of the prelude and of stobjs
    /// need no `defbadge`.
    pub fn badge(&self, name: Symbol) -> Option<Badge> {
        let defined = self.function(name)?;
        if self.is_about_state(name) {
            return None;
        }
        let is_tame =
            defined.class == Class::Primitive || (self.prelude.contains(&name) && !is_public(name));
        match &defined.attributes.badge {
            Some(badge) => Some(badge.clone()),
            None if is_tame => Some(Badge::Stated(Value::T)),
            None if self.prelude.contains(&name) => Some(Badge::Inferred),
            None => None,
        }
    }

    /// A new name such as `%%LOOP-3`, where `kind` is `LOOP`.
    pub fn next_part_name(&mut self, kind: &str) -> Symbol {
        self.part_count += 1;
        symbol(&format!("%%{kind}-{}", self.part_count))
    }
}

/// What a name in call position, or a constant's name, stands for.
pub(crate) enum Meaning {
    Function(DefinedFunction),
    Macro(Rc<Macro>),
    Constant(Constant),
}

/// A function of the program or the prelude, whether or not it has been translated.
pub(crate) struct DefinedFunction {
    pub trail: Trail,
    pub formals: Vec<Symbol>,
    /// The stobj, if any, that each formal is.
    pub inputs: Shape,
    /// The shape of its result. For source text, it is known only once all that the function calls
    /// has been translated.
    pub outputs: Option<Shape>,
    /// What ACL2 has, or would have, proved of it.
    pub class: Class,
    /// The functions that were defined together with it.
    pub clique: Rc<[Symbol]>,
    /// `(formals body)` as written. An export has none.
    pub source: Option<Value>,
    pub lazy_body: LazyBody,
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
    /// Whether we made it out of a loop or of a condition of `memoize`.
    pub is_part: bool,
    /// Whether it may store a value of the wrong type in a stobj.
    pub risk: Risk,
}

/// What lets `apply$` call a function.
#[derive(Clone)]
pub(crate) enum Badge {
    /// With its ilks, which say which arguments are used as functions. `t` means that none is.
    Stated(Value),
    /// Its ilks follow from its body.
    Inferred,
}

/// A function's body, as source or translated. It is translated only when something reaches it, so
/// that a book is not refused for what it never runs.
pub(crate) enum LazyBody {
    /// The body itself is in [`DefinedFunction::source`].
    Source {
        declarations: Rc<Declarations>,
        is_executable: bool,
    },
    Translating,
    Translated(Rc<Translation>),
}

/// A translated function. Its class and its outputs are those of its [`DefinedFunction`].
pub(crate) struct Translation {
    pub function: Function,
    pub calls: Vec<Call>,
    pub constraints: Vec<Constraint>,
    pub faults: Vec<Fault>,
}

/// That one function calls another, and where.
pub(crate) struct Call {
    pub callee: Symbol,
    pub trail: Trail,
    pub is_in_guard: bool,
}

/// A `defconst`. Its form is evaluated when its value is first needed.
pub(crate) enum Constant {
    Source(Value, Trail),
    Evaluating,
    Known(Result<Value, Fault>),
}

impl DefinedFunction {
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
            lazy_body: LazyBody::Translated(Rc::new(Translation {
                function,
                calls,
                constraints: Vec::new(),
                faults: Vec::new(),
            })),
        }
    }

    pub fn translation(&self) -> Option<&Translation> {
        if let LazyBody::Translated(translation) = &self.lazy_body {
            Some(translation)
        } else {
            None
        }
    }

    pub fn is_executable(&self) -> bool {
        match &self.lazy_body {
            LazyBody::Source { is_executable, .. } => *is_executable,
            LazyBody::Translating => true,
            LazyBody::Translated(translation) => translation.function.is_executable(),
        }
    }
}

/// Keeps the first call of each function.
pub(crate) fn distinct_calls(mut calls: Vec<Call>) -> Vec<Call> {
    let mut seen = HashSet::new();
    calls.retain(|call| seen.insert((call.callee, call.is_in_guard)));
    calls
}

/// Whether a name of the prelude is ACL2's, rather than that of a helper.
pub(crate) fn is_public(name: Symbol) -> bool {
    !name.name().starts_with(b"%%") && !name.name().starts_with(b"*%%")
}
