//! Where the blocks of a routine go among Rust's labelled blocks.
//!
//! Rust has no `goto`. A block with several ways in, a *join*, is written after a labelled block
//! that holds all the jumps to it. That goes in the join's *dominator*: the last block that every
//! way to the join passes through.

use std::ops::Range;

use super::{Block, Exit};

/// The tree of dominators, whose root is the first block.
pub struct Structure {
    /// For each block, the others whose dominator it is, in order.
    pub(super) children: Vec<Vec<usize>>,
    /// For each block, the joins among those.
    pub joins: Vec<Vec<usize>>,
}

impl Structure {
    /// All jumps go forward, so one pass is enough.
    pub fn of(blocks: &[Block]) -> Self {
        let count = blocks.len();
        let mut dominators = vec![None::<usize>; count];
        let mut is_join = vec![false; count];
        let mut tree = Self { children: vec![Vec::new(); count], joins: vec![Vec::new(); count] };
        for (index, block) in blocks.iter().enumerate() {
            if let Some(dominator) = dominators[index] {
                tree.children[dominator].push(index);
                if is_join[index] {
                    tree.joins[dominator].push(index);
                }
            }
            for target in block.successors() {
                dominators[target] = match dominators[target] {
                    Some(known) => Some(common_dominator(&dominators, index, known)),
                    None => Some(index),
                };
                is_join[target] = matches!(block.exit, Exit::Jump(_));
            }
        }
        tree
    }

    /// Numbers the blocks so that each is followed by all that it dominates. A block's *span* is
    /// those numbers, and starts with its own.
    pub(super) fn spans(&self) -> Vec<Range<usize>> {
        let mut sizes = vec![1; self.children.len()];
        for (block, children) in self.children.iter().enumerate().rev() {
            sizes[block] += children.iter().map(|&child| sizes[child]).sum::<usize>();
        }
        let mut spans: Vec<_> = sizes.iter().map(|&size| 0..size).collect();
        for (block, children) in self.children.iter().enumerate() {
            let mut next = spans[block].start + 1;
            for &child in children {
                spans[child] = next..next + sizes[child];
                next += sizes[child];
            }
        }
        spans
    }

    /// How deep the code of a block nests, given that of each of its children.
    pub(super) fn depth(&self, block: usize, depths: &[usize]) -> usize {
        let deepest = self.children[block].iter().map(|&child| depths[child]).max();
        deepest.map_or(0, |depth| depth + self.joins[block].len().max(1))
    }

    /// How deep the code of the whole routine nests.
    pub(super) fn nesting(&self) -> usize {
        let mut depths = vec![0; self.children.len()];
        for block in (0..depths.len()).rev() {
            depths[block] = self.depth(block, &depths);
        }
        depths[0]
    }
}

/// The last block that every way to either of two blocks passes through.
fn common_dominator(dominators: &[Option<usize>], mut left: usize, mut right: usize) -> usize {
    while left != right {
        if left > right {
            left = dominators[left].unwrap_or(0);
        } else {
            right = dominators[right].unwrap_or(0);
        }
    }
    left
}
