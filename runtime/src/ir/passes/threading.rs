//! Skips a test whose answer is known on the way to it.
//!
//! Inlining leaves much code like `(equal (if test 1 0) 1)`: a join that receives constants, and
//! only branches on them. A jump that passes a constant goes straight to the side that it selects.

use crate::ir::lower::fold;
use crate::ir::routine::reorder;
use crate::ir::{Atom, Block, Exit, Operand, Routine};

pub(in crate::ir) fn skip_known_tests(routine: &mut Routine) {
    let mut uses = routine.per_var(0);
    let mut sources = vec![Vec::new(); routine.blocks.len()];
    for (index, block) in routine.blocks.iter().enumerate() {
        let operands = block.steps.iter().flat_map(|step| &step.operands);
        let vars = operands.chain(&block.exit_operands).filter_map(|operand| operand.atom.var());
        for var in vars {
            uses[var] += 1;
        }
        if let Exit::Jump(target) = block.exit {
            sources[target].push(index);
        }
    }
    let blocks = &mut routine.blocks;
    let mut order = Vec::new();
    for (join, sources) in sources.iter().enumerate() {
        order.push(join);
        let Block { parameters, steps, exit, exit_operands, .. } = &blocks[join];
        let &[parameter] = &parameters[..] else { continue };
        let Exit::Branch { test, yes, no } = *exit else { continue };
        if !steps.is_empty() {
            continue;
        }
        let side = |&source: &usize| {
            let passed = |operand: &Operand| match operand.atom.var() {
                Some(var) if var == parameter => blocks[source].exit_operands[0].atom.clone(),
                _ => operand.atom.clone(),
            };
            let truth = fold(test, &exit_operands.iter().map(passed).collect::<Vec<_>>())?;
            Some((source, if truth == Atom::NIL { no } else { yes }))
        };
        let known: Vec<_> = sources.iter().filter_map(side).collect();
        let reaches = |wanted| known.iter().any(|&(_, side)| side == wanted);
        let is_skipped = known.len() == sources.len();
        // Each side must stay reachable, since what follows it may use its variables.
        let loses_a_side = is_skipped && !(reaches(yes) && reaches(no));
        if uses[parameter] != 1 || known.is_empty() || loses_a_side {
            continue;
        }
        for (source, side) in known {
            blocks[source].exit = Exit::Jump(side);
            blocks[source].exit_operands = Vec::new();
        }
        if is_skipped {
            order.pop();
        } else {
            // The sides are joins now, and a branch may not go straight to one.
            let first = blocks.len();
            blocks.extend([yes, no].map(|it| Block { exit: Exit::Jump(it), ..Block::default() }));
            blocks[join].exit = Exit::Branch { test, yes: first, no: first + 1 };
            order.extend([first, first + 1]);
        }
    }
    *blocks = reorder(blocks, &order);
}

#[test]
fn a_bit_that_is_only_tested_is_not_made() {
    let branches = |body| {
        let routine = crate::ir::example("'t", body);
        routine.blocks.iter().filter(|block| matches!(block.exit, Exit::Branch { .. })).count()
    };
    assert_eq!(branches("(if (equal (if (consp x) '1 '0) '1) x y)"), 1);
    assert_eq!(branches("((lambda (bit y) (if (equal bit '1) bit y)) (if (consp x) '1 '0) y)"), 2);
}
