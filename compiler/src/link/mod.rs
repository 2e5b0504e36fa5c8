//! What lies between a loaded world and a program: finding the roots, attaching callbacks, and
//! checking that what the roots reach can be run. It may use `source`, `model`, `translate` and
//! `events`.
//!
//! It is used only after loading has ended. It adds no definitions but wrappers for built-ins and
//! bodies for attached functions.

mod attach;
mod executable;
mod fit;
mod replace;
mod roots;
mod types;

pub(crate) use attach::attach_callback;
pub(crate) use executable::non_executable_faults;
pub use fit::Sort;
pub use replace::Comparison;
pub(crate) use replace::{calls_of_replacement, function_to_replace, replacement};
pub use roots::wrapper_name;
pub(crate) use roots::{define_root, read_name};
pub use types::{Contract, Shortcut};
pub(crate) use types::{Resolver, recognizers_in, recognizers_to_run};
