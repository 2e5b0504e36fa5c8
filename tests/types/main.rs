//! A book's own types, constants and descriptions in Rust.

mod lints;
mod live;
mod sample;
