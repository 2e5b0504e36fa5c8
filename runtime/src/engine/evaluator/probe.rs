//! Lets a profiler look at the evaluator between two instructions.

use std::sync::MutexGuard;

use super::linker::Store;
use crate::base::Symbol;

/// The loop is compiled once for each of these, so one that does nothing costs nothing.
pub(crate) trait Probe {
    /// Is called before the instruction at `address` runs. Tells whether it wants a sample.
    fn before(&mut self, address: usize) -> bool;

    /// Takes the address of the next instruction, and then those of the calls that are active.
    fn sample(&mut self, code: &Code, addresses: &mut dyn Iterator<Item = usize>);
}

/// The probe of a call that is not profiled.
pub(crate) struct NoProbe;

impl Probe for NoProbe {
    #[inline(always)]
    fn before(&mut self, _: usize) -> bool {
        false
    }

    fn sample(&mut self, _: &Code, _: &mut dyn Iterator<Item = usize>) {}
}

/// What can be asked about the instructions of a machine.
pub(crate) struct Code<'a>(pub(super) MutexGuard<'a, Store>);

impl Code<'_> {
    /// The function that an instruction belongs to, and then those that it is inlined into.
    pub fn functions_at(&self, address: usize) -> impl Iterator<Item = Symbol> {
        self.0.code_at(address).into_iter().flat_map(move |code| code.functions_at(address))
    }

    /// Whether the instruction is a gate's, which may have a routine compiled.
    pub fn is_gate(&self, address: usize) -> bool {
        self.0.code_at(address).is_some_and(|code| code.gate.is_some())
    }

    pub fn are_in_one_routine(&self, first: usize, second: usize) -> bool {
        let start = |address| self.0.code_at(address).map(|code| code.address());
        start(first) == start(second)
    }
}
