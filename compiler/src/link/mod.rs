mod attach;
mod fit;

pub use fit::Sort;
