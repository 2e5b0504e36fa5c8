//! Detects a routine that would take too much memory to compile.

use crate::ir::Routine;

/// The most pairs of a step and a variable that is live across it. The passes store every such
/// pair.
const MAX_LIVE_PAIRS: usize = 1 << 25;

/// Whether too many variables may be live across too many steps.
pub(super) fn is_too_wide(routine: &Routine) -> bool {
    let mut lives = routine.per_var((0, 0));
    let mut now = 0_usize;
    for block in &routine.blocks {
        let steps = block.steps.iter().map(|step| (&step.operands[..], &step.results[..]));
        for (operands, results) in [(&[][..], &block.parameters[..])]
            .into_iter()
            .chain(steps)
            .chain([(&block.exit_operands[..], &[][..])])
        {
            now += 1;
            operands
                .iter()
                .filter_map(|operand| operand.atom.var())
                .for_each(|var| lives[var].1 = now);
            results.iter().for_each(|var| lives[*var] = (now, now));
        }
    }
    lives.iter().map(|(start, end)| end - start).sum::<usize>() > MAX_LIVE_PAIRS
}
