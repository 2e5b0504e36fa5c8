//! Where the blocks of a routine go among Rust's labelled blocks.
//!
//! Rust has no `goto`. A block with several ways in, a *join*, is written after a labelled block
//! that holds all the jumps to it. That goes in the join's *immediate dominator*: the last block
//! that every way to the join passes through.

use acl2_runtime::internals::ir::{Exit, Routine};

/// For each block, the joins whose immediate dominator it is; and how deep the code will nest. All
/// jumps go forward, so one pass finds them.
pub(super) fn joins_and_nesting(routine: &Routine) -> (Vec<Vec<usize>>, usize) {
    let count = routine.blocks.len();
    let (mut dominators, mut is_join) = (vec![None::<usize>; count], vec![false; count]);
    let (mut joins, mut depths) = (vec![Vec::<usize>::new(); count], vec![0; count]);
    for (index, block) in routine.blocks.iter().enumerate() {
        if let Some(dominator) = dominators[index] {
            joins[dominator].extend(is_join[index].then_some(index));
            depths[index] = depths[dominator] + 1 + joins[dominator].len();
        }
        for target in block.successors() {
            let (mut left, mut right) = (index, dominators[target].unwrap_or(index));
            while left != right {
                (left, right) = (left.min(right), dominators[left.max(right)].unwrap_or(0));
            }
            (dominators[target], is_join[target]) =
                (Some(left), matches!(block.exit, Exit::Jump(_)));
        }
    }
    (joins, depths.into_iter().max().unwrap_or(0))
}
