//! What is known about a program: the [`World`] and its parts. It may use `source`.
//!
//! This layer holds data and answers questions about it. It never translates or evaluates a form.
//!
//! These words are used throughout the crate:
//!
//! - A *form* is source text as the reader gives it. A *term* is a form after translation: it has
//!   only variables, quoted constants, and calls of functions and lambdas.
//! - The *prelude* is our own version of ACL2's macros and simpler functions, written in ACL2 in
//!   the crate's `prelude/`. Its helpers have names that start with `%%`.
//! - A *stobj* is a single-threaded object: a record that functions may update in place.
//! - A *shape* says how many values a form gives, and which of them are stobjs.
//! - A *clique* is a set of functions that were defined together, by `mutual-recursion`.
//! - A *part* is a function that we make out of a piece of another, such as a loop.
//! - A *root* is a function that Rust code is to call.
//!
//! A name has at most one [`Meaning`], which hides any built-in of that name.

mod advice;
mod content;
mod declarations;
mod definitions;
mod effort;
mod export;
mod macros;
mod reserved;
mod shapes;
pub mod spelling;
mod stobjs;
pub(crate) mod terms;
mod types;
mod versions;
mod world;
pub mod xdoc;

pub use advice::Front;
pub use content::{Content, Declared, Integers};
pub(crate) use declarations::{Declarations, variables};
pub(crate) use definitions::{
    Attributes, Badge, Call, Constant, DefinedFunction, LazyBody, Meaning, Translation,
    distinct_calls, is_public,
};
pub(crate) use export::About;
pub use export::{Export, Property, TestCase};
pub(crate) use macros::Macro;
pub(crate) use shapes::{ActualShape, Constraint, ExpectedShape, Renaming, Shape};
pub(crate) use stobjs::DefinedStobj;
pub use stobjs::state;
pub(crate) use types::Reference;
pub use types::{Field, NamedType, Product, Structure, Type};
pub(crate) use world::World;
