//! ACL2's values, built-in functions and an evaluator for translated terms.
//!
//! Depend on the `acl2` crate, which re-exports all that is meant to last.

#![deny(unsafe_code)]

// The layers, lowest first. Each uses only the layers that come before it in this list.
mod base;

mod heap;

mod data;

mod state;

mod program;

mod builtins;

mod ir;

mod engine;

mod api;

#[doc(hidden)]
pub mod internals;

#[doc(hidden)]
pub use api::generated;
pub use api::{
    BookType, Budget, Builder, Cancel, Elements, Environment, Handle, Number, Trace, keep_tables,
};
pub use base::{Error, ErrorKind, Symbol};
#[doc(hidden)]
pub use data::symbol_named;
pub use data::{Iter, View};
#[cfg(feature = "serde")]
pub use data::{from_value, to_value};
#[doc(hidden)]
pub use engine::native;
pub use heap::Value;
pub use num_bigint::{BigInt, BigUint};
pub use num_rational::BigRational;
pub use program::{Definition, GuardChecking, Term, TermView};
pub use state::State;
pub use state::comment_window::with_output;
