mod certificate;
mod diagnostic;
mod encoding;
mod files;
mod sources;

pub(crate) use certificate::{Certificate, certified_version};
pub(crate) use diagnostic::{At, Fault, MAX_FAULTS, Trail, typing_errors};
pub use diagnostic::{Diagnostic, Origin};
pub(crate) use encoding::normalise;
pub(crate) use files::{read_file, without_dots};
pub(crate) use sources::Sources;
