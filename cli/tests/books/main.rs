//! The commands on directories of books, compared with real ACL2. Most of these need it, and
//! `cargo test -- --ignored` runs those.

#![cfg(unix)]

mod cache;
mod generated;
mod loading;
mod messages;
mod scene;
#[cfg(target_os = "linux")]
mod stopping;
mod surroundings;
