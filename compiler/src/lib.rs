//! From ACL2 text to a checked program: read, expand and translate, check, close.
//!
//! This is an ordinary library, which the macros and `cargo acl2` share. It is not stable; depend
//! on the `acl2` crate.

mod analysis;
mod attach;
mod certificate;
mod closure;
mod compile_time;
mod diagnostic;
mod encoding;
mod evaluator;
mod events;
mod export;
mod fit;
mod floats;
mod load;
mod prelude;
mod session;
mod shapes;
mod sources;
mod terms;
mod test_cases;
mod translate;
mod versions;
mod world;

pub use diagnostic::{Diagnostic, Origin};
pub use evaluator::{Evaluator, Outcome};
pub use events::SYSTEM_BOOKS;
pub use export::Export;
pub use fit::Sort;
pub use prelude::{PreludeName, prelude_names};
pub use session::{Front, NonExecutable, Options, Root, Session};
pub use test_cases::TestCase;
