//! A book's own types, constants and descriptions in Rust.

mod live;
mod sample;
