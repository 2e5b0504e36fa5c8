//! Routines that follow a fixed convention, and so can be made before their callees: they own
//! every parameter that is an object, and give every result.

use super::lower::{self, Target};
use super::passes::{liveness, ownership};
use super::summary::Summaries;
use super::verifier::check_after;
use super::{Holder, Instance, Lowered, Pass, Routine, Summary};
use crate::base::Result;
use crate::program::Program;

impl Lowered {
    /// The routine, made without a look at those that it calls. This fails only where the stack
    /// cannot grow.
    pub fn alone(&mut self, program: &Program, instance: Instance) -> Result<Routine> {
        let types = lower::declared_types(program, instance);
        let mut routine = self.lower(program, instance, types, Target::Evaluator)?;
        self.run_local_passes(program, &mut routine);
        self.unbox(program, &mut routine, Target::Evaluator);
        let mut summaries = Summaries::default();
        for named in routine.callees().chain([instance]) {
            let function = &program[named.function];
            summaries
                .insert(named, Summary::unknown(function.formals.len(), function.outputs.len()));
        }
        ownership::follow(&mut routine, &summaries);
        check_after(Pass::Borrowing, program, &routine);
        Ok(routine)
    }

    /// A routine with the fixed convention that forwards to the optimised one, which must exist.
    pub fn adapter(&self, program: &Program, instance: Instance) -> Routine {
        let mut routine = lower::forwarder(self.settings(program, Target::Evaluator), instance);
        self.unbox(program, &mut routine, Target::Evaluator);
        for var in routine.holders.keys() {
            if !routine.is_unboxed(var) {
                routine.holders[var] = Holder::Itself;
            }
        }
        liveness::annotate(&mut routine, &self.summaries);
        routine
    }
}
