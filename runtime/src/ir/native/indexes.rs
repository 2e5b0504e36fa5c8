//! Assumes that an integer parameter is small if an array's index is computed from it.
//!
//! The arithmetic on such a parameter then needs no test of a tag, no check for overflow and no
//! count. The routine checks the assumption on entry and at each iteration. If it fails, the one
//! way out hands the parameters, which are all that is alive there, to the evaluator.

use hashbrown::HashMap;

use crate::ir::lower::Settings;
use crate::ir::lower::rebuild::{Plan, rebuild};
use crate::ir::summary::recursive_groups;
use crate::ir::{Exit, Instance, Op, Operand, PerVar, Routine, Step, Type};
use crate::program::Builtin::*;

/// No array is so long, and sums and small multiples of these are still fixnums.
const SMALL: Type = Type::between(-(1 << 48), 1 << 48);
/// A value that is scaled down by more than this many bits may well be a large address or a hash.
const MAX_SHIFT: i128 = 8;

/// For each routine, which of its parameters an index is computed from.
#[derive(Default)]
pub(super) struct IndexParameters(HashMap<Instance, Vec<bool>>);

impl IndexParameters {
    /// Adds these routines. All others that they call must have been added.
    pub fn find(&mut self, routines: &[Routine]) {
        for group in recursive_groups(routines) {
            let mut has_changed = true;
            while has_changed {
                has_changed = false;
                for routine in group.iter().map(|&index| &routines[index]) {
                    let leads = self.leads_to_index(routine);
                    let found: Vec<_> = routine.parameters().iter().map(|&it| leads[it]).collect();
                    has_changed |= self.0.get(&routine.instance) != Some(&found);
                    self.0.insert(routine.instance, found);
                }
            }
        }
    }

    /// Narrows the types of a routine's parameters. `guarded` has their types under its guard, and
    /// only those that it makes integers are assumed to be small.
    pub fn assume_small(&self, settings: Settings, routine: &mut Routine, guarded: &[Type]) {
        let mut plan = Plan::same(routine);
        for (position, ty) in plan.parameter_types.iter_mut().enumerate() {
            if let Some(&guarded @ Type::Integer(..)) = guarded.get(position)
                && *ty == Type::ANY
                && self.0[&routine.instance][position]
            {
                *ty = guarded.intersection(SMALL).unwrap_or(Type::ANY);
            }
        }
        if plan.parameter_types != routine.parameter_types() {
            *routine = rebuild(settings, routine, plan).routine;
        }
    }

    fn leads_to_index(&self, routine: &Routine) -> PerVar<bool> {
        let mut leads = routine.per_var(false);
        for block in routine.blocks.iter().rev() {
            let passed = match block.exit {
                Exit::TailCall(callee) => self.0.get(&callee).cloned().unwrap_or_default(),
                Exit::Jump(join) => {
                    routine.blocks[join].parameters.iter().map(|&var| leads[var]).collect()
                }
                _ => Vec::new(),
            };
            note(&mut leads, &block.exit_operands, &passed);
            for step in block.steps.iter().rev() {
                let used = match step.op {
                    Op::Call(callee) => self.0.get(&callee).map_or(&[][..], Vec::as_slice),
                    _ if step.index().is_some() => &[false, false, true],
                    _ if leads[step.results[0]] && keeps_size(step) => &[true, true],
                    _ => &[],
                };
                note(&mut leads, &step.operands, used);
            }
        }
        leads
    }
}

fn note(leads: &mut PerVar<bool>, operands: &[Operand], are_indexes: &[bool]) {
    for (operand, &is_index) in operands.iter().zip(are_indexes) {
        if let Some(var) = operand.atom.var() {
            leads[var] |= is_index;
        }
    }
}

/// Whether a step whose result is small is all but certain to have small operands.
fn keeps_size(step: &Step) -> bool {
    match step.op {
        Op::Builtin(Add | Multiply | Ifix) => true,
        Op::Builtin(Ash) => step.operands[1].ty.only().is_some_and(|places| places >= -MAX_SHIFT),
        _ => false,
    }
}
