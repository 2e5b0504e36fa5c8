//! Detects a routine that would take too much memory to compile.

use crate::ir::{Operand, Routine, Var};

/// The most pairs of a step and a variable that is live across it. The passes store every such
/// pair.
const MAX_LIVE_PAIRS: usize = 1 << 25;

/// Whether too many variables may be live across too many steps.
pub(super) fn is_too_wide(routine: &Routine) -> bool {
    let mut lives = routine.per_var(0..0);
    let mut now = 0_usize;
    let mut advance = |used: &[Operand], assigned: &[Var]| {
        now += 1;
        for var in used.iter().filter_map(|operand| operand.atom.var()) {
            lives[var].end = now;
        }
        for &var in assigned {
            lives[var] = now..now;
        }
    };
    for block in &routine.blocks {
        advance(&[], &block.parameters);
        for step in &block.steps {
            advance(&step.operands, &step.results);
        }
        advance(&block.exit_operands, &[]);
    }
    lives.iter().map(|life| life.len()).sum::<usize>() > MAX_LIVE_PAIRS
}
