//! What the other crates of this workspace use. They have the same version, so nothing here is
//! stable.
//!
//! No code in this crate goes through this module.

pub use crate::api::budget::interruptible;
pub use crate::api::generated::testing::arguments::{Generator, is_small};
pub use crate::api::generated::testing::drawing::Drawer;
pub use crate::api::generated::testing::shrinking::shrink;
pub use crate::api::generated::testing::solver::{Aim, Solver};
pub use crate::base::deep;
pub use crate::base::memory::in_use as memory_in_use;
pub use crate::builtins::{Counters, stobj_contents};
pub use crate::data::number::float::spell as spell_float;
pub use crate::data::package::{acl2_exports, common_lisp_symbols};
pub use crate::data::syntax::*;
pub use crate::data::{Dialect, Form, Packages, Version, symbol_named as symbol};
pub use crate::engine::{Cost, Machine, Profile};
pub use crate::heap::Obj;
pub use crate::program::check::*;
pub use crate::program::image::{decode, encode};
pub use crate::program::{
    Body, Builtin, Callee, Class, Element, FieldKind, FieldLayout, Function, FunctionId, Kind,
    Layout, Node, Problem, Program, Risk, SpecialForm, TraceDestination, untranslate, walk,
};

use crate::api::Environment;
use crate::base::Error;
use crate::heap::Value;
use crate::heap::stobj::Stobj;
use crate::program::{Definition, Term};
use crate::state::State;

/// The lowering, which the native engine starts from.
pub mod ir {
    pub use crate::ir::*;
}

/// The term that `value` represents.
pub fn term(value: Value) -> Term {
    Term(value)
}

/// A copy of a live stobj and of all stobjs inside it. Updating the copy leaves the original alone.
pub fn duplicate_stobj(stobj: &Value) -> Value {
    Stobj::duplicate(stobj)
}

/// The fields of a definition.
pub fn function(definition: &Definition) -> &Function {
    &definition.function
}

/// If `error` is a hard error with no context, its text without the prefix `hard error: `.
pub fn complaint(error: &Error) -> Option<&str> {
    error.complaint()
}

/// A state that has only the process's standard output.
pub fn printing_state() -> State {
    State::printing()
}

/// The number by which a long `case` searches for this key.
pub fn case_key(key: &Value) -> i64 {
    crate::builtins::case_key(key.obj())
}

/// What runs an environment's functions.
pub fn machine(environment: &Environment) -> &Machine {
    environment.machine()
}
