//! Decides which variables own their values.
//!
//! Updating reference counts is the main cost, so a parameter is borrowed by default. It is owned
//! if the routine stores it, reverses it or does arithmetic on it, or if a tail call would otherwise
//! have to return in order to drop it. The car or cdr of a variable is a *view*, which borrows from
//! that variable, unless it is stored, returned or passed to another block. Lean 4 infers borrowing
//! in a similar way.

use super::liveness;
use crate::ir::summary::{Analysis, Summaries};
use crate::ir::{
    Exit, Holder, Instance, Op, Operand, Pass, PerVar, Representation, Routine, Step, Summary, Var,
};
use crate::program::{Builtin, Program};

/// Claims that each parameter can be borrowed.
pub(in crate::ir) struct Ownership;

impl Analysis for Ownership {
    const PASS: Pass = Pass::Borrowing;

    /// The position of a parameter that must be owned.
    type Finding = usize;

    fn hope(_: &Program, _: &Routine, summary: &mut Summary) {
        summary.owned_parameters.fill(false);
    }

    fn findings(
        _: &Program,
        routine: &mut Routine,
        summaries: &Summaries,
    ) -> Vec<(Instance, usize)> {
        assign_holders(routine, summaries)
    }

    fn allow(summary: &mut Summary, position: usize) -> bool {
        let was_borrowed = !summary.owned_parameters[position];
        summary.owned_parameters[position] = true;
        was_borrowed
    }

    fn apply(routine: &mut Routine, summaries: &mut Summaries) {
        #[cfg(test)]
        crate::ir::planted::wrong_owners(routine, summaries);
        demote_tail_calls(routine, summaries);
        liveness::annotate(routine, summaries);
    }
}

/// Infers ownership for a routine whose summary is settled, as a twin's is. Returns false if one of its
/// tail calls of itself had to become an ordinary call.
pub(in crate::ir) fn follow(routine: &mut Routine, summaries: &Summaries) -> bool {
    let loops = |routine: &Routine| {
        routine.blocks.iter().filter(|block| block.exit == Exit::TailCall(routine.instance)).count()
    };
    let before = loops(routine);
    assign_holders(routine, summaries);
    demote_tail_calls(routine, summaries);
    liveness::annotate(routine, summaries);
    loops(routine) == before
}

/// Whether `op` takes ownership of its operand at `position`.
pub(in crate::ir) fn is_taken(op: Op, position: usize, summaries: &Summaries) -> bool {
    match op {
        Op::Builtin(builtin) => builtin == Builtin::Cons,
        Op::Call(callee) => summaries[&callee].owned_parameters[position],
        Op::Emit => true,
        Op::Convert | Op::CloseWindows => false,
    }
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Demand {
    Look,
    /// The value is used in arithmetic, which can reuse the digits of a large integer if it is
    /// owned.
    Compute,
    /// The value is returned or passed to another block. A view could not be cloned that late.
    Leave,
    Store,
}

fn demands(routine: &Routine, summaries: &Summaries) -> PerVar<Demand> {
    let mut demands = routine.per_var(Demand::Look);
    for &list in &routine.reversed {
        demands[list] = Demand::Store;
    }
    let mut note = |operands: &[Operand], demand: &dyn Fn(usize) -> Demand| {
        for (position, operand) in operands.iter().enumerate() {
            if let Some(var) = operand.atom.var()
                && demands[var] < demand(position)
            {
                demands[var] = demand(position);
            }
        }
    };
    let by = |op, position| match op {
        Op::Builtin(Builtin::Add | Builtin::Subtract | Builtin::Multiply) => Demand::Compute,
        _ if is_taken(op, position, summaries) => Demand::Store,
        _ => Demand::Look,
    };
    // Ignore blocks that end in an error, since their speed does not matter.
    for block in routine.blocks.iter().filter(|block| !matches!(block.exit, Exit::Unreachable)) {
        for step in &block.steps {
            note(&step.operands, &|position| by(step.op, position));
        }
        match block.exit {
            Exit::Return | Exit::Jump(_) => note(&block.exit_operands, &|_| Demand::Leave),
            Exit::TailCall(callee) => {
                note(&block.exit_operands, &|position| by(Op::Call(callee), position))
            }
            Exit::Branch { .. } | Exit::Unreachable => {}
        }
    }
    demands
}

/// Assigns holders by what is owned so far, and returns the parameters that should be owned.
fn assign_holders(routine: &mut Routine, summaries: &Summaries) -> Vec<(Instance, usize)> {
    let demands = demands(routine, summaries);
    let Routine { instance, blocks, holders, types, representations, .. } = routine;
    let is_object = |var: Var| representations[var] == Representation::Object;
    let mut wanted = Vec::new();
    let owned = &summaries[instance].owned_parameters;
    for (position, (&var, &is_owned)) in blocks[0].parameters.iter().zip(owned).enumerate() {
        holders[var] = if is_owned && is_object(var) { Holder::Itself } else { Holder::Outside };
        let is_consumed = matches!(demands[var], Demand::Compute | Demand::Store);
        if is_consumed && is_object(var) && !types[var].is_uncounted() {
            wanted.push((*instance, position));
        }
    }
    let holder = |holders: &PerVar<Holder>, operand: &Operand| {
        operand.atom.var().map_or(Holder::Outside, |var| holders[var])
    };
    for block in blocks.iter() {
        for Step { op, operands, results, .. } in &block.steps {
            let is_part = matches!(op, Op::Builtin(Builtin::Car | Builtin::Cdr));
            let result_holder = match op {
                _ if is_part => match (holder(holders, &operands[0]), operands[0].atom.var()) {
                    (Holder::Outside, _) => Holder::Outside,
                    _ if demands[results[0]] >= Demand::Leave => Holder::Itself,
                    (Holder::Itself, Some(root)) => Holder::Root(root),
                    (view, _) => view,
                },
                _ => Holder::Itself,
            };
            for &var in results {
                // A part that owned nothing would be a view, which needs its cons kept alive.
                let is_free = !is_part && types[var].is_uncounted();
                holders[var] =
                    if is_free || !is_object(var) { Holder::Outside } else { result_holder };
            }
        }
        for (position, operand) in block.exit_operands.iter().enumerate() {
            match block.exit {
                _ if holder(holders, operand) == Holder::Outside => {}
                Exit::Jump(target) => {
                    let parameter = blocks[target].parameters[position];
                    // Even a symbol cannot be lent here, once a piece has it as an owned object.
                    if !types[parameter].is_fixnum() {
                        holders[parameter] = Holder::Itself;
                    }
                }
                Exit::TailCall(callee) => wanted.push((callee, position)),
                _ => {}
            }
        }
    }
    wanted
}

/// Turns a tail call into an ordinary call if it lends a value that must be dropped afterwards.
/// Such a call always leaves the group of mutually recursive routines, so the stack cannot grow
/// without bound.
fn demote_tail_calls(routine: &mut Routine, summaries: &Summaries) {
    for index in 0..routine.blocks.len() {
        let Exit::TailCall(callee) = routine.blocks[index].exit else { continue };
        let operands = &routine.blocks[index].exit_operands;
        let lends = |position: usize| {
            let var = operands[position].atom.var();
            let is_held_here = var.is_some_and(|var| routine.holders[var] != Holder::Outside);
            is_held_here && !summaries[&callee].owned_parameters[position]
        };
        if (0..operands.len()).any(lends) {
            routine.call_and_return(index, callee);
        }
    }
}
