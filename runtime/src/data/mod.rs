//! The layer of ACL2's data: symbols and packages, arithmetic, order, reading and printing, and the
//! conversions to and from Rust's types. It may use `heap` and `base`, and has no `unsafe`.
//!
//! Nothing here knows of functions or terms. Each operation takes any value, of any depth, without
//! overflowing the stack, and what the printer writes the reader reads back as an equal value.

mod errors;
mod form;
mod interop;
pub(crate) mod number;
pub(crate) mod order;
pub(crate) mod package;
pub(crate) mod serialized;
mod symbol;
pub(crate) mod syntax;
pub(crate) mod value;
pub(crate) mod version;

pub use form::Form;
#[cfg(feature = "serde")]
pub use interop::serde::{from_value, to_value};
pub use package::Packages;
pub use symbol::symbol_named;
pub use value::{Iter, View};
pub use version::{Dialect, Version};
