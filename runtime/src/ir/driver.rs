//! Runs the passes that both engines need, in their order.

use hashbrown::HashSet;

use super::lower::rebuild::{Plan, Rebuilt, rebuild};
use super::lower::{self, Costs, Settings, Target};
use super::passes::ownership::Ownership;
use super::passes::result_types::ResultTypes;
use super::passes::returned::Returned;
use super::passes::side_effects::SideEffects;
use super::passes::{cases, hoisting, recognizers, threading, tidy, unboxing, uncounted};
use super::summary::{Analysis, Summaries, settle};
use super::verifier::check_after;
use super::{Exit, Instance, Op, Pass, Passes, Routine, Summary, Type};
use crate::base::Result;
use crate::program::{Builtin, Program};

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
            let types = lower::declared_types(program, instance);
            this.lower(program, instance, types, Target::Evaluator)
        })?;
        self.simplify_together(program, &mut routines, Target::Evaluator);
        for routine in &mut routines {
            self.run_local_passes(program, routine);
            self.unbox(program, routine, Target::Evaluator);
        }
        #[cfg(test)]
        super::planted::wrong_types(&mut routines);
        self.analyze::<Ownership>(program, &mut routines);
        self.run_late_passes(program, &mut routines);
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
                waiting.extend(routine.callees());
                routines.push(routine);
            }
        }
        Ok(routines)
    }

    /// A routine from its terms, on the assumption that its parameters are of `types`.
    pub(super) fn lower(
        &mut self,
        program: &Program,
        instance: Instance,
        types: Vec<Type>,
        target: Target,
    ) -> Result<Routine> {
        let summaries = &Summaries::default();
        let settings = Settings { program, summaries, target, passes: self.passes };
        let routine = lower::lower(settings, &mut self.costs, instance, types)?;
        check_after("lowering", program, &routine);
        Ok(routine)
    }

    /// What a builder needs in order to use the summaries.
    pub(super) fn settings<'a>(&'a self, program: &'a Program, target: Target) -> Settings<'a> {
        Settings { program, summaries: &self.summaries, target, passes: self.passes }
    }

    /// Works out what the routines give and do, and simplifies each with that knowledge of the
    /// others. It may add loops.
    pub(super) fn simplify_together(
        &mut self,
        program: &Program,
        routines: &mut Vec<Routine>,
        target: Target,
    ) {
        self.analyze::<Returned>(program, routines);
        self.analyze::<ResultTypes>(program, routines);
        self.analyze::<SideEffects>(program, routines);
        if !self.passes.has(Pass::Simplifying) {
            return;
        }
        let settings = self.settings(program, target);
        let mut loops = Vec::new();
        for routine in routines.iter_mut().filter(|routine| may_gain_from_summaries(routine)) {
            let Rebuilt { routine: simpler, invariant_fields } =
                rebuild(settings, routine, Plan::same(routine));
            *routine = simpler;
            check_after(Pass::Simplifying, program, routine);
            if self.passes.has(Pass::Hoisting)
                && let Some(loop_copy) =
                    hoisting::split_off_loop(settings, routine, &invariant_fields)
            {
                check_after(Pass::Hoisting, program, routine);
                check_after(Pass::Hoisting, program, &loop_copy);
                loops.push(loop_copy);
            }
        }
        for loop_copy in loops {
            let mut summary =
                self.summary(Instance { is_loop: false, ..loop_copy.instance }).clone();
            summary.owned_parameters.resize(loop_copy.parameters().len(), true);
            self.summaries.insert(loop_copy.instance, summary);
            routines.push(loop_copy);
        }
    }

    pub(super) fn run_local_passes(&self, program: &Program, routine: &mut Routine) {
        for (pass, run) in LOCAL_PASSES {
            if self.passes.has(pass) {
                run(routine);
                check_after(pass, program, routine);
            }
        }
    }

    /// The passes that need to know what is owned.
    pub(super) fn run_late_passes(&mut self, program: &Program, routines: &mut [Routine]) {
        if self.passes.has(Pass::Recognizers) {
            recognizers::remember_answers(routines, &mut self.summaries);
        }
        for routine in routines {
            check_after(Pass::Recognizers, program, routine);
            if self.passes.has(Pass::Uncounted) {
                routine.change_with_twin(uncounted::leave_out_releases);
            }
        }
    }

    pub(super) fn unbox(&self, program: &Program, routine: &mut Routine, target: Target) {
        if self.passes.has(Pass::Unboxing) {
            unboxing::unbox(program, routine, target);
            check_after(Pass::Unboxing, program, routine);
        }
    }

    pub(super) fn analyze<A: Analysis>(&mut self, program: &Program, routines: &mut [Routine]) {
        settle::<A>(program, self.passes, routines, &mut self.summaries);
        for routine in routines {
            check_after(A::PASS, program, routine);
        }
    }
}

/// Whether it goes on after a call, or is a loop that reads a field.
fn may_gain_from_summaries(routine: &Routine) -> bool {
    let loops = routine.blocks.iter().any(|block| block.exit == Exit::TailCall(routine.instance));
    routine.steps().any(|step| match step.op {
        Op::Call(_) => true,
        Op::Builtin(Builtin::StobjGet) => loops,
        _ => false,
    })
}
