//! Finds where each variable is last needed, and from that what is moved, cloned and dropped.

use std::collections::BTreeSet;

use super::ownership::is_taken;
use crate::ir::summary::Summaries;
use crate::ir::{Exit, Holder, Op, Operand, PerVar, Representation, Routine, Usage, Var};

type LiveVars = BTreeSet<Var>;

pub(in crate::ir) fn annotate(routine: &mut Routine, summaries: &Summaries) {
    let Routine { blocks, holders, .. } = routine;
    let is_owned = |var: &Var| holders[*var] == Holder::Itself;
    for index in (0..blocks.len()).rev() {
        let (block, later) = blocks[index..].split_first_mut().expect("the index is in range");
        let successor = |target: usize| target - index - 1;
        let mut live: LiveVars =
            block.successors().flat_map(|target| later[successor(target)].held.clone()).collect();
        let takes = |position: usize| match block.exit {
            Exit::Return => true,
            Exit::TailCall(callee) => is_taken(Op::Call(callee), position, summaries),
            Exit::Jump(target) => is_owned(&later[successor(target)].parameters[position]),
            Exit::Branch { .. } | Exit::Unreachable => false,
        };
        use_operands(&mut block.exit_operands, takes, holders, &mut live);
        if let Exit::Branch { yes, no, .. } = block.exit {
            for edge in [yes, no] {
                let edge = &mut later[successor(edge)];
                let is_unneeded = |var: &Var| edge.held.binary_search(var).is_err();
                edge.dying = live.iter().copied().filter(is_owned).filter(is_unneeded).collect();
            }
        }
        for step in block.steps.iter_mut().rev() {
            let unused = assign(&step.results, holders, &mut live);
            step.held = live.iter().copied().collect();
            let takes = |position| is_taken(step.op, position, summaries);
            step.dying = use_operands(&mut step.operands, takes, holders, &mut live);
            step.dying.extend(unused);
        }
        block.dying = assign(&block.parameters, holders, &mut live);
        block.held = live.into_iter().collect();
    }
}

/// Takes variables out of `live` at the place where they are assigned. Returns the owned ones that
/// nothing uses.
fn assign(vars: &[Var], holders: &PerVar<Holder>, live: &mut LiveVars) -> Vec<Var> {
    let mut unused = Vec::new();
    for &var in vars {
        let is_used = live.remove(&var);
        if !is_used && holders[var] == Holder::Itself {
            unused.push(var);
        }
    }
    unused
}

/// Makes the operands live and sets their usages. Returns the owned variables that are borrowed
/// here for the last time.
fn use_operands(
    operands: &mut [Operand],
    takes: impl Fn(usize) -> bool,
    holders: &PerVar<Holder>,
    live: &mut LiveVars,
) -> Vec<Var> {
    // A machine number has no reference to take.
    let takes = |position, operand: &Operand| {
        operand.representation == Representation::Object && takes(position)
    };
    let mut dying = Vec::new();
    // Borrowed operands come first, since a value that a step borrows cannot also be moved by it.
    for (position, operand) in operands.iter().enumerate() {
        let Some(var) = operand.atom.var() else { continue };
        let owner = match holders[var] {
            Holder::Itself if takes(position, operand) => continue,
            Holder::Itself => Some(var),
            Holder::Root(root) => Some(root),
            Holder::Outside => None,
        };
        if let Some(owner) = owner
            && live.insert(owner)
        {
            dying.push(owner);
        }
        live.insert(var);
    }
    for (position, operand) in operands.iter_mut().enumerate().rev() {
        if takes(position, operand) {
            let is_last_use = operand.atom.var().is_some_and(|var| live.insert(var));
            operand.usage = if is_last_use { Usage::Move } else { Usage::Clone };
        }
    }
    dying
}
