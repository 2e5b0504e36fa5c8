//! Small passes over a routine that has just been lowered.

use crate::ir::{Exit, Op, Operand, PerVar, Routine, Structure, Var};
use crate::program::Builtin;

/// No step is moved into a block of this many steps, which keeps the pass linear.
const FULL_BLOCK: usize = 256;

fn vars(operands: &[Operand]) -> impl Iterator<Item = Var> {
    operands.iter().filter_map(|operand| operand.atom.var())
}

pub(in crate::ir) fn remove_dead_steps(routine: &mut Routine) {
    let mut is_used = routine.per_var(false);
    for block in routine.blocks.iter_mut().rev() {
        for var in vars(&block.exit_operands) {
            is_used[var] = true;
        }
        let mut kept = Vec::new();
        while let Some(step) = block.steps.pop() {
            let is_pure = matches!(step.op, Op::Builtin(builtin) if builtin.is_pure());
            if !is_pure || is_used[step.results[0]] {
                for var in vars(&step.operands) {
                    is_used[var] = true;
                }
                kept.push(step);
            }
        }
        kept.reverse();
        block.steps = kept;
    }
}

/// Moves a step that makes a cons, or reaches deep into one, to the side of a branch that uses it.
/// `b*` and `define` bind much that only one path needs, such as the parts of an error message.
pub(in crate::ir) fn sink_steps(routine: &mut Routine) {
    let spans = Structure::of(&routine.blocks).spans();
    // For each variable, the first and the last block that uses it, in the order of `spans`.
    let mut uses = routine.per_var((usize::MAX, 0));
    let note = |uses: &mut PerVar<(usize, usize)>, operands: &[Operand], place: usize| {
        for var in vars(operands) {
            let (first, last) = uses[var];
            uses[var] = (first.min(place), last.max(place));
        }
    };
    let mut is_part = routine.per_var(false);
    for step in routine.steps() {
        is_part[step.results[0]] = matches!(step.op, Op::Builtin(Builtin::Car | Builtin::Cdr));
    }
    // Later steps come first, so that all uses of a result have found their places.
    for index in (0..routine.blocks.len()).rev() {
        note(&mut uses, &routine.blocks[index].exit_operands, spans[index].start);
        let mut kept = Vec::new();
        let mut has_call = false;
        while let Some(step) = routine.blocks[index].steps.pop() {
            let result = step.results[0];
            let (first, last) = uses[result];
            // Going past a call would keep the operands alive for as long as it runs.
            has_call |= matches!(step.op, Op::Call(_));
            let is_deep = is_part[result] && vars(&step.operands).all(|var| is_part[var]);
            let mut may_sink = !has_call && (is_deep || step.makes_cons());
            let mut place = index;
            while may_sink && let Exit::Branch { yes, no, .. } = routine.blocks[place].exit {
                let has_uses =
                    |&side: &usize| spans[side].contains(&first) && spans[side].contains(&last);
                let has_room = |&side: &usize| routine.blocks[side].steps.len() < FULL_BLOCK;
                let Some(side) = [yes, no].into_iter().find(has_uses).filter(has_room) else {
                    break;
                };
                may_sink =
                    !routine.blocks[side].steps.iter().any(|it| matches!(it.op, Op::Call(_)));
                place = side;
            }
            note(&mut uses, &step.operands, spans[place].start);
            if place == index {
                kept.push(step)
            } else {
                routine.blocks[place].steps.insert(0, step)
            }
        }
        kept.reverse();
        routine.blocks[index].steps = kept;
    }
}

/// Moves a cons's `car` and `cdr` steps to just after its `consp` test, so that the evaluator can
/// do all three in one instruction.
pub(in crate::ir) fn gather_projections(routine: &mut Routine) {
    for index in 0..routine.blocks.len() {
        if let Exit::Branch { test: Builtin::Consp, yes, .. } = routine.blocks[index].exit {
            let cons = routine.blocks[index].exit_operands[0].atom.clone();
            routine.blocks[yes].steps.sort_by_key(|step| !step.projects(&cons));
        }
    }
}

#[test]
fn a_cons_is_made_only_where_it_is_needed() {
    let body = "((lambda (error x) (if (stringp x) x error)) (cons x (cons y 'nil)) x)";
    let routine = crate::ir::example("'t", body);
    let counts: Vec<_> = routine.blocks.iter().map(|block| block.steps.len()).collect();
    assert_eq!(counts, [0, 0, 2]);
}
