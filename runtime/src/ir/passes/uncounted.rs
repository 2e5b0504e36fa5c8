//! Leaves out the release of a variable that is known by then to have no count, because a test has
//! shown it to be `nil` or a small integer, or because it has served as an index.

use std::collections::BTreeSet;

use crate::ir::{Exit, Operand, Routine, Type, Var};
use crate::program::Builtin;

type Uncounted = BTreeSet<Var>;

pub(in crate::ir) fn leave_out_releases(routine: &mut Routine) {
    // For each block, what holds on every way into it that has been seen.
    let mut on_entry: Vec<Option<Uncounted>> = vec![None; routine.blocks.len()];
    for (index, block) in routine.blocks.iter_mut().enumerate() {
        let mut known = on_entry[index].take().unwrap_or_default();
        block.dying.retain(|var| !known.contains(var));
        // The set is copied at each branch, so it keeps only what may matter.
        known.retain(|var| block.held.binary_search(var).is_ok());
        for step in &mut block.steps {
            let uncounted = step.operands.iter().filter(|operand| operand.ty.is_uncounted());
            known.extend(uncounted.filter_map(|operand| operand.atom.var()));
            // An argument that is marked after the call must keep its register until then.
            if step.remembers.is_none() {
                step.dying.retain(|var| !known.contains(var));
            }
            known.extend(step.index().and_then(|index| index.atom.var()));
        }
        for next in block.successors() {
            let mut arriving = known.clone();
            if let Exit::Branch { test, yes, .. } = block.exit {
                arriving.extend(shown_by(test, &block.exit_operands, next == yes));
            }
            if let Some(earlier) = &on_entry[next] {
                arriving.retain(|var| earlier.contains(var));
            }
            on_entry[next] = Some(arriving);
        }
    }
}

/// The operands that have no count if the test gives this answer.
fn shown_by(test: Builtin, operands: &[Operand], holds: bool) -> Vec<Var> {
    let mut types: Vec<_> = operands.iter().map(|operand| operand.ty).collect();
    Type::narrow(test, &mut types, holds);
    let all_are_uncounted =
        holds && test == Builtin::Equal && types.iter().any(|ty| ty.is_uncounted());
    let mut vars = Vec::new();
    for (operand, ty) in operands.iter().zip(types) {
        if all_are_uncounted || ty.is_uncounted() {
            vars.extend(operand.atom.var());
        }
    }
    vars
}

#[test]
fn a_value_that_has_been_found_to_be_nil_is_not_released() {
    let releases = |test: &str| {
        let body = format!("(if ({test} (reverse x)) x y)");
        let routine = crate::ir::example("'t", &body);
        [1, 2].map(|block| routine.blocks[block].dying.len())
    };
    assert_eq!(releases("not"), [0, 1]);
    assert_eq!(releases("stringp"), [1, 1]);
}
