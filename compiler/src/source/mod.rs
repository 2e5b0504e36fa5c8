//! Files, their encodings, and errors that point into them. It uses only the runtime.
//!
//! The other layers record an error as a [`Fault`] with a [`Trail`], the forms that enclose its
//! place. Only when errors are reported does the [`SourceMap`] work out lines and columns, and turn
//! each fault into a [`Diagnostic`] for the user.
//!
//! A form's place is found by the address of its cons. So the map keeps every form that was read
//! alive, and a pass that wants precise errors must pass forms on rather than copy them.

mod certificate;
mod checksum;
mod diagnostic;
mod encoding;
mod files;
mod map;

pub(crate) use certificate::{
    Certificate, Damaged, certified_version, has_length_and_date, is_for_another_text, stamp_in,
};
pub(crate) use checksum::checksum;
pub(crate) use diagnostic::{At, Fault, Faults, MAX_FAULTS, Trail, typing_errors};
pub use diagnostic::{Diagnostic, Origin};
pub(crate) use encoding::normalise;
pub(crate) use files::{Includes, read_file, real_file, without_dots};
pub(crate) use map::SourceMap;
