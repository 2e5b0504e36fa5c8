//! Exporting, building, proving and testing whole books. Nearly all of these need ACL2 or build
//! other crates, so `cargo test -- --ignored` runs them.

mod agreement;
mod community;
mod dependent;
mod evidence;
mod exporting;
mod hosts;
mod links;
mod programs;
mod wallet;
