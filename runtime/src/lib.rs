//! ACL2's values, built-in functions and an evaluator for translated terms.
//!
//! Depend on the `acl2` crate, which re-exports all that is meant to last.

mod budget;
mod builder;
mod builtins;
mod callback;
mod check;
mod context;
mod definition;
mod environment;
mod error;
mod form;
mod image;
mod interop;
mod ir;
mod number;
mod output;
mod package;
mod panics;
mod program;
mod repr;
mod stobj;
mod structure;
mod symbol;
mod syntax;
mod term;
mod untranslate;
mod value;
mod version;
mod vm;

pub use budget::{Budget, Cancel};
pub use builder::Builder;
pub use definition::Definition;
pub use environment::Environment;
pub use error::{Error, ErrorKind};
#[cfg(feature = "serde")]
pub use interop::serde::{from_value, to_value};
pub use num_bigint::{BigInt, BigUint};
pub use num_rational::BigRational;
pub use output::with_output;
pub use program::GuardChecking;
pub use repr::Value;
pub use symbol::Symbol;
pub use term::{Term, TermView};
pub use value::{Iter, View};

use error::Result;
use internals::deep;
use package::Packages;
use repr::Obj;

#[doc(hidden)]
pub mod generated;
#[doc(hidden)]
pub mod native;

/// For `acl2-compiler`, which has the same version. Nothing here is stable.
#[doc(hidden)]
pub mod internals {
    pub use crate::builtins::{Builtin, Kind};
    pub use crate::check::*;
    pub use crate::definition::{Body, Class, Function, Problem, Risk};
    pub use crate::form::Form;
    pub use crate::image::encode;
    /// The lowering, which the native engine starts from.
    pub mod ir {
        pub use crate::ir::*;
    }
    pub use crate::number::float::spell as spell_float;
    pub use crate::package::{Packages, acl2_exports, common_lisp_symbols};
    pub use crate::program::{Callee, FunctionId, Program};
    pub use crate::repr::Obj;
    pub use crate::repr::meter::in_use as memory_in_use;
    pub use crate::stobj::{Element, FieldKind, FieldLayout, Layout};
    pub use crate::syntax::*;
    pub use crate::term::{Node, walk};
    pub use crate::untranslate::untranslate;
    pub use crate::version::{Dialect, Version};
    pub use crate::vm::Machine;
    use crate::{Definition, Symbol, Term, Value};

    /// Runs one level of a recursion over terms, on a new piece of stack if this one is short.
    pub fn deep<T>(level: impl FnOnce() -> T) -> T {
        use crate::repr::stack;
        if stack::remaining() >= 128 << 10 { level() } else { stack::grow(2 << 20, level) }
    }

    /// The symbol that a name such as `"QUOTE"` or `":GUARD"` stands for in `"ACL2"`.
    pub fn symbol(name: &str) -> Symbol {
        name.strip_prefix(':').map_or_else(|| Symbol::acl2(name.as_bytes()), Symbol::keyword)
    }

    /// The term that `value` represents.
    pub fn term(value: Value) -> Term {
        Term(value)
    }

    /// A copy of a live stobj that shares nothing that can change with it.
    pub fn duplicate_stobj(stobj: &Value) -> Value {
        crate::stobj::Stobj::duplicate(stobj, &mut Default::default())
    }

    /// The fields of a definition.
    pub fn function(definition: &Definition) -> &Function {
        &definition.0
    }
}
