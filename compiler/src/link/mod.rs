mod attach;
mod executable;
mod fit;
mod roots;

pub(crate) use attach::attach_callback;
pub(crate) use executable::non_executable_faults;
pub use fit::Sort;
pub(crate) use roots::{define_root, read_name};
