//! The layer between terms and the engines: an intermediate representation, and the passes over it.
//! It may use `builtins` and the layers below that.
//!
//! A *routine* is one function, compiled for one way of checking guards (an [`Instance`]). It
//! consists of blocks of simple steps on variables that are each assigned once. Making a routine
//! from terms is called *lowering*. Both engines start from routines, so what is decided here holds
//! for both.
//!
//! 1. `lower` decides what ACL2's guard checking would run, inlines small functions, and computes
//!    what follows from constants and from each value's [`Type`].
//! 2. The analyses in `passes` work out each routine's [`Summary`], and `lower` builds the routine
//!    again with the summaries of its callees.
//! 3. The local passes each improve one routine.
//! 4. Each variable gets its [`Representation`].
//! 5. The last analysis decides which variables hold a counted reference, and where each is given
//!    up.
//!
//! [`Lowered`] runs these for the evaluator, and leaves out the analyses for a routine that is
//! lowered [alone](Lowered::alone). [`NativeLowered`] adds the passes in `native`.
//! [`Pass`] lists them all, and [`Listing`] prints a routine.
//!
//! A pass may change how much of its budget a routine takes, but never its value, its output or its
//! other errors.

#![allow(missing_docs)]

mod alone;
mod components;
mod driver;
mod effects;
mod instance;
mod invoking;
mod lower;
mod native;
mod pass;
mod passes;
#[cfg(test)]
pub(crate) mod planted;
mod printer;
mod routine;
#[cfg(test)]
mod snapshots;
mod structure;
mod summary;
mod types;
mod verifier;

pub(crate) use components::callees_first;
pub use driver::Lowered;
pub use effects::Effects;
pub use instance::{Instance, Stage};
pub use native::{NativeLowered, NativePlan, Reason};
pub use pass::{Pass, Passes};
pub use printer::Listing;
pub use routine::{
    Atom, Block, CarriedField, Exit, Holder, Op, Operand, PerVar, PlannedWindow, Recognizer,
    Representation, Routine, Site, Step, Usage, Var,
};
pub use structure::Structure;
pub use summary::Summary;
pub use types::{Kinds, Type};

/// For the tests of the passes: a program of these functions and layouts, and the `:exec` code of the first.
#[cfg(test)]
fn example_program(forms: &str) -> (crate::program::Program, Instance) {
    use crate::program::{Function, FunctionId, Layout, Program};
    let mut program = Program::default();
    for form in &format!("({forms})").parse::<crate::heap::Value>().unwrap() {
        match Function::from_form(form) {
            Ok(function) => _ = program.define(function),
            Err(_) => program.define_stobj(Layout::from_form(form).unwrap()),
        }
    }
    let mode = program.guard_checking;
    (program, Instance::new(FunctionId(0), Stage::Exec, mode))
}

/// For the tests of the passes: the native routine of `(f x y)`, from its guard and its body.
#[cfg(test)]
fn example(guard: &str, body: &str) -> Routine {
    let form = format!("(:function f (x y) :class :verified :guard {guard} :body {body})");
    let (program, instance) = example_program(&form);
    NativeLowered::with_passes(Passes::ALL).extend(&program, instance).swap_remove(0)
}

#[cfg(test)]
impl Routine {
    fn operations(&self) -> Vec<Op> {
        self.steps().map(|step| step.op).filter(|&op| op != Op::Convert).collect()
    }
}
