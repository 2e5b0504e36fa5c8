//! What an export holds besides definitions. The `export` layer fills these in.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use acl2_runtime::{Symbol, Value};

use super::macros::Macro;
use super::types::{NamedType, Reference};

/// What an export says of itself.
pub struct Export {
    /// The version of its format.
    pub format: usize,
    /// The release of ACL2 that wrote it, which may be one that we do not know.
    pub release: String,
    /// How it was made: its `(:source ...)` form.
    pub origin: Option<Value>,
    /// The functions in it that are ACL2's own.
    pub(crate) system_functions: HashSet<Symbol>,
    /// The functions in it that have no body, since ACL2 runs raw Lisp for them.
    pub(crate) raw_lisp: HashSet<Symbol>,
}

/// The types and constants of an export, and what its book says of them and of its roots.
#[derive(Default)]
pub(crate) struct Extras {
    pub types: Vec<NamedType<Reference>>,
    /// The types that were asked for. The others are those that these mention.
    pub root_types: Vec<Symbol>,
    pub root_constants: Vec<Symbol>,
    pub about: HashMap<Symbol, About>,
    /// The roots that are macros with optional arguments. Each is also a function of them all.
    pub root_macros: HashMap<Symbol, Rc<Macro>>,
    pub properties: Vec<Property>,
    /// What is worth knowing about how it was loaded.
    pub notes: Vec<String>,
}

/// What a book says of a function or a constant.
#[derive(Clone, Default)]
pub(crate) struct About {
    pub doc: Vec<u8>,
    pub returns: Vec<Reference>,
}

impl Export {
    pub(crate) fn is_older(&self) -> bool {
        self.format < 3
    }

    pub(crate) fn states_risks(&self) -> bool {
        !self.is_older()
    }
}

/// One test.
#[derive(Clone, Debug)]
pub struct TestCase {
    /// The form as it was given.
    pub text: Vec<u8>,
    /// A function with no formals whose body is the form.
    pub call: Symbol,
    /// Likewise for its value under guard checking `nil`, unless that was an error.
    pub value: Option<Symbol>,
    /// Whether it was an error under guard checking `t`.
    pub violates_guard: bool,
}

/// A theorem, or a constraint on a function that has no definition.
#[derive(Clone, Debug)]
pub struct Property {
    /// The theorem's name, or that of the constrained function.
    pub name: Symbol,
    /// Which of the two it is.
    pub is_constraint: bool,
    /// The terms of its hypothesis and its conclusion.
    pub statement: [Value; 2],
    /// A function of its variables.
    pub hypothesis: Symbol,
    /// Another, which must hold where the first does.
    pub conclusion: Symbol,
    /// A function that the property reaches but that cannot be run, if any. Linking sets this.
    pub lacks: Option<Symbol>,
}
