//! Chooses the windows of a routine: the arrays of stobjs that its loop looks up once, before its
//! first iteration.
//!
//! A window must be closed before any call, and any step that may resize an array. So windows are
//! used only if no way round the loop has such a step, and each passes the same stobjs on.

use crate::ir::{Atom, Block, Exit, Op, PlannedWindow, Routine, Step};
use crate::program::Builtin::*;
use crate::program::{Kind, Program};

/// Gives a routine its windows, has its steps use them, and closes them where it must.
pub(super) fn open(program: &Program, routine: &mut Routine) {
    let are_open = open_on_entry(&routine.blocks);
    let mut windows: Vec<PlannedWindow> = Vec::new();
    // The block, the step and the window of each access while they are open.
    let mut accesses = Vec::new();
    for (index, block) in routine.blocks.iter().enumerate().filter(|&(index, _)| are_open[index]) {
        for (position, step) in block.steps.iter().take_while(|it| leaves_open(it)).enumerate() {
            let Some(wanted) = window_for(program, routine, step) else { continue };
            let is_same = |it: &PlannedWindow| (it.stobj, it.field) == (wanted.stobj, wanted.field);
            let number = match windows.iter().position(is_same) {
                Some(number) if windows[number].stored_as != wanted.stored_as => continue,
                Some(number) => {
                    windows[number].is_written |= wanted.is_written;
                    number
                }
                None => {
                    windows.push(wanted);
                    windows.len() - 1
                }
            };
            accesses.push((index, position, number));
        }
    }
    let keeps_windows = |index: usize| {
        let block = &routine.blocks[index];
        // The parameters are the first variables.
        let is_passed_on =
            |it: &PlannedWindow| block.exit_operands[it.stobj.0].atom == Atom::Var(it.stobj);
        are_open[index] && block.steps.iter().all(leaves_open) && windows.iter().all(is_passed_on)
    };
    let goes_round =
        |&index: &usize| routine.blocks[index].exit == Exit::TailCall(routine.instance);
    let ways_round: Vec<_> = (0..routine.blocks.len()).filter(goes_round).collect();
    if windows.is_empty() || ways_round.is_empty() || !ways_round.into_iter().all(keeps_windows) {
        return;
    }
    for (index, position, number) in accesses {
        routine.blocks[index].steps[position].window = Some(number);
    }
    for (index, block) in routine.blocks.iter_mut().enumerate() {
        let exit_needs_closing = match block.exit {
            Exit::TailCall(callee) => callee != routine.instance,
            Exit::Jump(target) => !are_open[target],
            Exit::Return | Exit::Branch { .. } | Exit::Unreachable => false,
        };
        let position = block.steps.iter().take_while(|step| leaves_open(step)).count();
        if are_open[index] && (position < block.steps.len() || exit_needs_closing) {
            let close = Step::new(Op::CloseWindows, Vec::new(), Vec::new(), block.site);
            block.steps.insert(position, close);
        }
    }
    routine.windows = windows;
}

fn leaves_open(step: &Step) -> bool {
    match step.op {
        Op::Builtin(StobjGet | StobjSet | BeginUpdate | EndUpdate) => true,
        Op::Builtin(StobjLength | StobjElement | StobjSetElement) => true,
        Op::Builtin(StobjFloat | StobjSetFloat) => true,
        Op::Builtin(builtin) => builtin.kind() != Kind::Effect,
        Op::Convert | Op::Emit => true,
        Op::Call(_) | Op::CloseWindows => false,
    }
}

/// For each block, whether windows would be open on every way into it.
fn open_on_entry(blocks: &[Block]) -> Vec<bool> {
    let mut are_open = vec![true; blocks.len()];
    for (index, block) in blocks.iter().enumerate() {
        let is_open = are_open[index] && block.steps.iter().all(leaves_open);
        for next in block.successors() {
            are_open[next] &= is_open;
        }
    }
    are_open
}

/// The window that a step could use, if it works on an array of one of the routine's parameters.
fn window_for(program: &Program, routine: &Routine, step: &Step) -> Option<PlannedWindow> {
    let stored_as = step.array_storage(program)?;
    let stobj = step.operands[0].atom.var().filter(|var| routine.parameters().contains(var))?;
    let is_written = matches!(step.op, Op::Builtin(StobjSetElement | StobjSetFloat));
    Some(PlannedWindow { stobj, field: step.operands[1].position()?, stored_as, is_written })
}
