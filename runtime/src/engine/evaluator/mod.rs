//! The default engine, which runs *register code*: instructions whose operands are numbered places
//! in the frame of the running function.
//!
//! When a routine's [`gate`] asks [`tiers`] for its code, [`registers`] gives each of its variables
//! a place, and [`emit`] writes the [`instructions`], as [`code`]. The [`linker`] has them checked
//! by [`verify`], and keeps them. Then [`run`] loops over them, with its frames on a [`stack`] of
//! its own. That loop checks no register and no jump, so it is sound only because of `verify`.

mod code;
mod emit;
pub(super) mod gate;
mod instructions;
mod linker;
#[cfg(test)]
mod planted_faults;
pub(super) mod probe;
mod registers;
pub(super) mod run;
mod stack;
pub(super) mod tiers;
mod verify;

pub(super) use linker::Entry;
