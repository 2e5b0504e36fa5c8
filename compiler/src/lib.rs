//! From ACL2 text to a checked program: read, expand and translate, check, close.
//!
//! This is an ordinary library, which the macros and `cargo acl2` share. It is not stable; depend
//! on the `acl2` crate.

mod events;
mod export;
mod link;
mod model;
mod session;
mod source;
mod translate;

pub use events::{PreludeName, SYSTEM_BOOKS, prelude_names};
pub use link::Sort;
pub use model::{Export, Front, TestCase};
pub use session::{Evaluator, NonExecutable, Options, Outcome, Root, Session};
pub use source::{Diagnostic, Origin};
