//! The Rust API: values, environments, and what the macros expand to. These need no files.

// This belongs with the others in `lints`, but works only on a whole crate.
#![forbid(future_incompatible)]

mod coroutines;
mod environments;
mod interop;
mod kept_tables;
mod lints;
mod macros;
mod namesakes;
mod values;
