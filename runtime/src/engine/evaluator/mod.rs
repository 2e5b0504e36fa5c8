//! The default engine, which runs *register code*: instructions whose operands are numbered places
//! in the frame of the running function.
//!
//! When a routine is first needed, [`registers`] gives each of its variables a place, and [`emit`]
//! writes the [`instructions`], as [`code`]. The [`linker`] has them checked by [`verify`],
//! and keeps them. Then [`run`] loops over them, with its frames on a [`stack`] of its own. That
//! loop checks no register and no jump, so it is sound only because of `verify`.

mod code;
pub(super) mod emit;
mod instructions;
pub(super) mod linker;
#[cfg(test)]
mod planted_faults;
mod registers;
pub(super) mod run;
mod stack;
mod verify;
