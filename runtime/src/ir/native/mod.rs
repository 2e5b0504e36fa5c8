//! The passes that only native code needs, and the order in which it has all the passes run.
//!
//! Only the macros and the tools come here, so none of this is linked into a user's binary.

mod loops;
mod pieces;
mod plan;
mod returning;
mod twin;

pub use plan::{NativePlan, Reason};

use super::lower::{self, Settings, Target};
use super::passes::ownership::{self, Ownership};
use super::verifier::check_after;
use super::{Instance, Lowered, Pass, Passes, Routine, Type};
use crate::base::Result;
use crate::program::Program;

/// Like [`Lowered`], for native code. That has machine integers, and can leave any call to the
/// evaluator.
#[derive(Default)]
pub struct NativeLowered(Lowered);

impl NativeLowered {
    /// One that runs only these passes.
    pub fn with_passes(passes: Passes) -> Self {
        Self(Lowered::with_passes(passes))
    }

    /// The routines that `root` needs and that were not made before.
    pub fn extend(&mut self, program: &Program, root: Instance) -> Vec<Routine> {
        let lowered = &mut self.0;
        let mut routines = lowered
            .collect(root, |lowered, instance| routine_with_twin(lowered, program, instance))
            .expect("a macro or a tool runs where the stack can grow");
        lowered.analyze_results(program, &mut routines);
        if lowered.passes.has(Pass::Pieces) {
            let pieces: Vec<_> = routines.iter_mut().flat_map(pieces::split).collect();
            routines.extend(pieces);
            for routine in &routines {
                check_after(Pass::Pieces, program, routine);
            }
        }
        if lowered.passes.has(Pass::Loops) {
            for routine in routines.iter_mut().filter(|routine| routine.instance.piece == 0) {
                routine.change_with_twin(loops::emit_elements);
                check_after(Pass::Loops, program, routine);
            }
        }
        lowered.analyze::<Ownership>(program, &mut routines);
        for routine in &mut routines {
            if let Some(twin) = &mut routine.twin
                && !ownership::follow(twin, &lowered.summaries)
            {
                routine.twin = None;
            }
            check_after(Pass::Twin, program, routine);
        }
        routines
    }
}

fn routine_with_twin(
    lowered: &mut Lowered,
    program: &Program,
    instance: Instance,
) -> Result<Routine> {
    let passes = lowered.passes;
    let settings = Settings { target: Target::Native, passes };
    let guarded = lower::guard_types(program, &mut lowered.costs, instance, settings);
    let mut lower = |types| lowered.routine(program, instance, types, Target::Native);
    let if_bounded = |&ty: &Type| if ty.bounds().is_some() { ty } else { Type::ANY };
    let mut routine = lower(guarded.iter().map(if_bounded).collect())?;
    if passes.has(Pass::Twin) {
        routine.twin = twin::of(&routine, &guarded, |types| lower(types).ok()).map(Box::new);
    }
    Ok(routine)
}
