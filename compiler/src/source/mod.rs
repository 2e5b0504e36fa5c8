mod certificate;
mod diagnostic;
mod encoding;
mod files;
mod map;

pub(crate) use certificate::{Certificate, certified_version};
pub(crate) use diagnostic::{At, Fault, Faults, MAX_FAULTS, Trail, typing_errors};
pub use diagnostic::{Diagnostic, Origin};
pub(crate) use files::{Includes, read_file, without_dots};
pub(crate) use map::SourceMap;
