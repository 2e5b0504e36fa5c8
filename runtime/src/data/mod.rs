//! ACL2's data.

mod errors;
mod form;
mod interop;
pub(crate) mod number;
pub(crate) mod order;
pub(crate) mod package;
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
