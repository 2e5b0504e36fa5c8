//! Runs the passes that both engines need, in their order.

use hashbrown::HashSet;

use super::lower::{self, Costs, Settings, Target};
use super::passes::immediates::Immediates;
use super::passes::ownership::Ownership;
use super::passes::returned::Returned;
use super::passes::{cases, threading, tidy};
use super::summary::{Analysis, Summaries, settle};
use super::verifier::check_after;
use super::{Instance, Pass, Passes, Routine, Summary, Type};
use crate::base::Result;
use crate::program::Program;

/// A pass that needs to know nothing of other routines.
type LocalPass = fn(&mut Routine);

const LOCAL_PASSES: [(Pass, LocalPass); 5] = [
    (Pass::DeadSteps, tidy::remove_dead_steps),
    (Pass::Threading, threading::skip_known_tests),
    (Pass::Sinking, tidy::sink_steps),
    (Pass::Projections, tidy::gather_projections),
    (Pass::Cases, cases::make_searches),
];

/// Lowers a program's routines for the evaluator as they are needed, and keeps their summaries.
#[derive(Default)]
pub struct Lowered {
    pub(super) summaries: Summaries,
    pub(super) costs: Costs,
    pub(super) passes: Passes,
}

impl Lowered {
    /// One that runs only these passes.
    pub fn with_passes(passes: Passes) -> Self {
        Self { summaries: Summaries::default(), costs: Costs::default(), passes }
    }

    /// The routines that `root` needs and that were not made before. This fails only where the
    /// stack cannot grow.
    pub fn extend(&mut self, program: &Program, root: Instance) -> Result<Vec<Routine>> {
        let mut routines = self.collect(root, |this, instance| {
            let types = lower::declared_types(&program[instance.function]);
            this.routine(program, instance, types, Target::Evaluator)
        })?;
        self.analyze_results(program, &mut routines);
        #[cfg(test)]
        super::planted::wrong_types(&mut routines);
        self.analyze::<Ownership>(program, &mut routines);
        #[cfg(test)]
        super::planted::wrong_lifetimes(&mut routines);
        Ok(routines)
    }

    /// The same for a macro or a tool, which runs where the stack can grow.
    pub fn extend_on_host(&mut self, program: &Program, root: Instance) -> Vec<Routine> {
        self.extend(program, root).expect("the stack can grow")
    }

    /// Forgets routines that could not be used.
    pub fn forget(&mut self, routines: &[Routine]) {
        for routine in routines {
            self.summaries.remove(&routine.instance);
        }
    }

    /// The summary of a routine that has been made.
    pub fn summary(&self, instance: Instance) -> &Summary {
        &self.summaries[&instance]
    }

    /// Applies `make` to `root` and every routine that it calls, except those already made.
    pub(super) fn collect(
        &mut self,
        root: Instance,
        mut make: impl FnMut(&mut Self, Instance) -> Result<Routine>,
    ) -> Result<Vec<Routine>> {
        let mut routines = Vec::new();
        let mut made = HashSet::new();
        let mut waiting = vec![root];
        while let Some(instance) = waiting.pop() {
            if !self.summaries.contains_key(&instance) && made.insert(instance) {
                let routine = make(self, instance)?;
                waiting.extend(routine.callees_with_twin());
                routines.push(routine);
            }
        }
        Ok(routines)
    }

    /// A routine after the local passes, on the assumption that its parameters are in `types`.
    pub(super) fn routine(
        &mut self,
        program: &Program,
        instance: Instance,
        types: Vec<Type>,
        target: Target,
    ) -> Result<Routine> {
        let settings = Settings { target, passes: self.passes };
        let mut routine = lower::lower(program, &mut self.costs, instance, types, settings)?;
        check_after("lowering", program, &routine);
        for (pass, run) in LOCAL_PASSES {
            if self.passes.has(pass) {
                run(&mut routine);
                check_after(pass, program, &routine);
            }
        }
        Ok(routine)
    }

    pub(super) fn analyze_results(&mut self, program: &Program, routines: &mut [Routine]) {
        self.analyze::<Returned>(program, routines);
        self.analyze::<Immediates>(program, routines);
    }

    pub(super) fn analyze<A: Analysis>(&mut self, program: &Program, routines: &mut [Routine]) {
        settle::<A>(program, self.passes, routines, &mut self.summaries);
        for routine in routines {
            check_after(A::PASS, program, routine);
        }
    }
}
