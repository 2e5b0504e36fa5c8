//! Finds the [`Effects`] of a routine, so that its callers know which of their reads of stobjs
//! still hold after it.

use crate::ir::summary::{Analysis, Summaries};
use crate::ir::{Effects, Exit, Instance, Op, Operand, Pass, Routine, Summary};
use crate::program::Program;

/// Starts by assuming that the routine is pure, and adds each effect that its code has.
pub(in crate::ir) struct SideEffects;

impl Analysis for SideEffects {
    const PASS: Pass = Pass::Effects;

    type Finding = Effects;

    fn hope(_: &Program, _: &Routine, summary: &mut Summary) {
        summary.effects = Effects::NONE;
    }

    fn findings(
        _: &Program,
        routine: &mut Routine,
        summaries: &Summaries,
    ) -> Vec<(Instance, Effects)> {
        let mut effects = Effects::NONE;
        for block in &routine.blocks {
            for step in &block.steps {
                effects = effects.union(effects_of(step.op, &step.operands, summaries));
            }
            if let Exit::TailCall(callee) = block.exit {
                let call = effects_of(Op::Call(callee), &block.exit_operands, summaries);
                effects = effects.union(call);
            }
        }
        vec![(routine.instance, effects)]
    }

    fn allow(summary: &mut Summary, found: Effects) -> bool {
        let before = summary.effects;
        summary.effects = before.union(found);
        summary.effects != before
    }
}

/// The effects of a step. A routine that has no summary may do anything.
pub(in crate::ir) fn effects_of(op: Op, operands: &[Operand], summaries: &Summaries) -> Effects {
    match op {
        Op::Builtin(builtin) => Effects::of_builtin(builtin, operands),
        Op::Call(callee) => match summaries.get(&callee) {
            Some(summary) if summary.covers(operands) => summary.effects,
            _ => Effects::ALL,
        },
        _ => Effects::ALL,
    }
}
