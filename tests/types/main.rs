//! A book's own types, constants and descriptions in Rust.

mod awkward;
mod handles;
mod lints;
mod live;
mod sample;
mod stored;
