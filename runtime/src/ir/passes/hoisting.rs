//! Reads a stobj's field once in a loop that does not write it.
//!
//! The routine itself runs the first iteration. A copy of it, its *loop*, runs the others, and has
//! a further parameter for each such field. So nothing is read that would not have been.

use crate::ir::lower::Settings;
use crate::ir::lower::rebuild::{Plan, rebuild};
use crate::ir::{CarriedField, Instance, Op, Routine};

/// A larger routine spends too little of its time on these reads to be compiled twice.
const MAX_VARIABLES: usize = 200;
/// More parameters than this cost more to pass than fields do to read.
const MAX_PARAMETERS: usize = 8;

/// Makes `routine` go on in a loop that carries some of `fields`, and returns that loop.
pub(in crate::ir) fn split_off_loop(
    settings: Settings,
    routine: &mut Routine,
    fields: &[CarriedField],
) -> Option<Routine> {
    let room = MAX_PARAMETERS.saturating_sub(routine.parameters().len());
    let carried = &fields[..fields.len().min(room)];
    // Leave a recursion that is not a tail call for the pass `Loops`, which may make it a loop.
    let recurs_deeply = routine.steps().any(|step| step.op == Op::Call(routine.instance));
    if carried.is_empty() || recurs_deeply || routine.types.len() > MAX_VARIABLES {
        return None;
    }
    let instance = Instance { is_loop: true, ..routine.instance };
    let loop_copy =
        rebuild(settings, routine, Plan { instance, carried, ..Plan::same(routine) }).routine;
    // The builder remembers only so many reads, and may have lost one on the way round.
    if loop_copy.callees().any(|callee| callee == routine.instance) {
        return None;
    }
    *routine = rebuild(settings, routine, Plan { carried, ..Plan::same(routine) }).routine;
    Some(loop_copy)
}
