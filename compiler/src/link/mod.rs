mod attach;
mod executable;
mod fit;
mod roots;

pub use fit::Sort;
pub(crate) use roots::read_name;
