//! Small passes over a routine that has just been lowered.

use super::{Exit, Op, Operand, Routine, Var};
use crate::program::Builtin;

fn vars(operands: &[Operand]) -> impl Iterator<Item = Var> {
    operands.iter().filter_map(|operand| operand.atom.var())
}

pub(super) fn remove_dead_steps(routine: &mut Routine) {
    let mut is_used = routine.per_var(false);
    for block in routine.blocks.iter_mut().rev() {
        vars(&block.exit_operands).for_each(|var| is_used[var] = true);
        block.steps.reverse();
        block.steps.retain(|step| {
            let is_pure = matches!(step.op, Op::Builtin(builtin) if builtin.is_pure());
            let is_needed = !is_pure || is_used[step.results[0]];
            vars(&step.operands).for_each(|var| is_used[var] |= is_needed);
            is_needed
        });
        block.steps.reverse();
    }
}

/// Moves a cons's `car` and `cdr` steps to just after its `consp` test, so that the evaluator can
/// do all three in one instruction.
pub(super) fn gather_projections(routine: &mut Routine) {
    for index in 0..routine.blocks.len() {
        if let Exit::Branch { test: Builtin::Consp, yes, .. } = routine.blocks[index].exit {
            let cons = routine.blocks[index].exit_operands[0].atom.clone();
            routine.blocks[yes].steps.sort_by_key(|step| !step.projects(&cons));
        }
    }
}
