//! The passes that only native code needs, and the order in which it has all the passes run.
//!
//! Only the macros and the tools come here, so none of this is linked into a user's binary.

mod indexes;
mod loops;
mod pieces;
mod plan;
mod returning;
mod reversals;
mod twin;
mod windows;

use hashbrown::HashMap;

pub use plan::{NativePlan, Reason};

use self::indexes::IndexParameters;
use super::lower::{self, Settings, Target};
use super::passes::ownership::{self, Ownership};
use super::verifier::check_after;
use super::{Instance, Lowered, Pass, Passes, Routine, Type};
use crate::program::Program;

/// Like [`Lowered`], for native code. That has machine integers, and can leave any call to the
/// evaluator.
#[derive(Default)]
pub struct NativeLowered {
    lowered: Lowered,
    indexes: IndexParameters,
}

impl NativeLowered {
    /// One that runs only these passes.
    pub fn with_passes(passes: Passes) -> Self {
        Self { lowered: Lowered::with_passes(passes), ..Self::default() }
    }

    /// The routines that `root` needs and that were not made before.
    pub fn extend(&mut self, program: &Program, root: Instance) -> Vec<Routine> {
        let Self { lowered, indexes } = self;
        let mut guarded = HashMap::new();
        let lower = |lowered: &mut Lowered, instance| {
            let types = guard_types(lowered, program, instance);
            let assumed = assumed_types(program, instance, &types);
            guarded.insert(instance, types);
            lowered.lower(program, instance, assumed, Target::Native)
        };
        let mut routines =
            lowered.collect(root, lower).expect("a macro or a tool runs where the stack can grow");
        lowered.simplify_together(program, &mut routines, Target::Native);
        indexes.find(&routines);
        for routine in &mut routines {
            let settings = lowered.settings(program, Target::Native);
            let guarded = &guarded[&Instance { is_loop: false, ..routine.instance }];
            let has_twins = lowered.passes.has(Pass::Twin) && lowered.passes.has(Pass::Unboxing);
            let twin_of = |routine: &Routine| twin::of(settings, routine, guarded).map(Box::new);
            if has_twins {
                routine.twin = twin_of(routine);
            }
            // A twin keeps its indexes in machine words, which is better still.
            if lowered.passes.has(Pass::Indexes) && routine.twin.is_none() {
                indexes.assume_small(settings, routine, guarded);
                check_after(Pass::Indexes, program, routine);
                if has_twins {
                    routine.twin = twin_of(routine);
                }
            }
            check_after(Pass::Twin, program, routine);
            routine.change_with_twin(|version| lowered.run_local_passes(program, version));
        }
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
        for routine in &mut routines {
            if lowered.passes.has(Pass::Reversals) {
                reversals::own_reversed_lists(routine);
            }
            routine.change_with_twin(|version| lowered.unbox(program, version, Target::Native));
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
        lowered.run_late_passes(program, &mut routines);
        if lowered.passes.has(Pass::Windows) {
            for routine in &mut routines {
                // A routine with a twin seldom goes round its own loop.
                match &mut routine.twin {
                    Some(twin) => windows::open(program, twin),
                    None => windows::open(program, routine),
                }
                check_after(Pass::Windows, program, routine);
            }
        }
        routines
    }
}

fn guard_types(lowered: &mut Lowered, program: &Program, instance: Instance) -> Vec<Type> {
    let Lowered { summaries, costs, passes } = lowered;
    let settings = Settings { program, summaries, target: Target::Native, passes: *passes };
    lower::guard_types(settings, costs, instance)
}

/// Of the types that a guard gives, a routine assumes those that are quick to check on entry.
fn assumed_types(program: &Program, instance: Instance, guarded: &[Type]) -> Vec<Type> {
    let mut types = lower::declared_types(program, instance);
    for (ty, &guarded) in types.iter_mut().zip(guarded) {
        if guarded.bounds().is_some() && *ty != Type::Float {
            *ty = guarded;
        }
    }
    types
}
