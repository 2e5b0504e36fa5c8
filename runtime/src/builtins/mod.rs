//! The layer that has the code of the built-ins, the functions that the runtime implements in Rust.
//!
//! It may use `program` and the layers below that. The built-ins are declared in one table there,
//! and [`code`] compiles it; the other modules hold whatever does not fit in a row. A built-in
//! never calls an engine directly: `apply$` goes through the trait [`Engine`].
//!
//! Every built-in keeps to these rules:
//!
//! - It gives the value that ACL2's logic does, on any arguments, or an error. It never panics.
//! - It does not recur on the depth of a value, unless through `deep_within_budget`.
//! - It counts work that grows with its arguments, and reserves memory that may be much larger than
//!   they are, so that a budget can stop it.

mod alists;
mod apply;
mod arrays;
mod callback;
mod channels;
mod code;
mod contents;
mod context;
mod counters;
mod directories;
mod expect;
mod failures;
pub mod floats;
mod format;
mod globals;
mod indexes;
mod letters;
mod lists;
pub(crate) mod logical;
mod pair_table;
mod printing;
pub(crate) mod recovery;
pub mod reusing;
mod sets;
mod sharing;
pub(crate) mod stobjs;
mod symbols;
mod system;
mod text;
mod trace;
mod trees;
mod undefined;
pub(crate) mod violations;

pub(crate) use apply::apply;
pub use code::operations;
pub use contents::stobj_contents;
pub use context::Context;
pub(crate) use context::Engine;
pub use counters::Counters;
pub(crate) use failures::too_large;
pub(crate) use indexes::tidy as tidy_indexes;
pub(crate) use printing::message;
pub(crate) use sharing::{KEY_PARTS, Keeper, Owner, OwnerId};
pub(crate) use symbols::case_key;

/// Whether this thread keeps any [`Obj`](crate::heap::Obj) from one call to the next. Memory safety
/// rests on this covering every thread-local that can hold one: see [`Arena`](crate::heap::Arena).
pub(crate) fn has_kept_objects() -> bool {
    !indexes::are_empty() || sharing::is_keeping() || !crate::heap::structure::keys::are_forgotten()
}
