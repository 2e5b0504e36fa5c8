//! Makes one instruction of two, since choosing the next one costs more than most of them do.

use super::Emitter;
use crate::engine::evaluator::code::{Instruction, Offset, Part};
use crate::engine::evaluator::registers::is_released_in_place;
use crate::ir::{Atom, Block, Op, Operand, Step};
use crate::program::Builtin;

/// The mask of a step like `(logand x 255)`.
fn mask_of(step: &Step) -> Option<u32> {
    let is_logand = step.op == Op::Builtin(Builtin::Logand);
    step.operands.get(1)?.atom.constant()?.try_into().ok().filter(|_| is_logand)
}

/// How far a step like `(ash x -8)` shifts to the right.
pub(super) fn right_shift_of(step: &Step) -> Option<u8> {
    let places = i8::try_from(step.operands.get(1)?.atom.constant()?).ok()?;
    let is_right_shift = step.op == Op::Builtin(Builtin::Ash) && (-62..=0).contains(&places);
    is_right_shift.then_some(places.unsigned_abs())
}

/// The instruction that does what both do, if there is one. Neither may fail.
fn fused(first: Instruction, second: Instruction) -> Option<Instruction> {
    use Instruction::*;
    let part = |instruction| match instruction {
        Car { to, from } => Some(Part { to, from, is_cdr: false }),
        Cdr { to, from } => Some(Part { to, from, is_cdr: true }),
        _ => None,
    };
    let copy = |instruction| match instruction {
        Move { to, from } => Some((to, from, true)),
        Lend { to, from } => Some((to, from, false)),
        _ => None,
    };
    if let Some(parts) = part(first).zip(part(second)) {
        return Some(TwoParts { parts: parts.into() });
    }
    if let Some(copies) = copy(first).zip(copy(second)) {
        return Some(TwoMoves { moves: copies.into() });
    }
    match (first, second) {
        (TwoMoves { moves: [first, second] }, third) => {
            Some(ThreeMoves { moves: [first, second, copy(third)?] })
        }
        (Load { to, constant }, Load { to: next, constant: other }) => {
            Some(ThreeLoads { to: [to, next, next], constants: [constant, other, other] })
        }
        (
            ThreeLoads { to: [first, second, third], constants: [a, b, _] },
            Load { to, constant },
        ) if second == third => {
            Some(ThreeLoads { to: [first, second, to], constants: [a, b, constant] })
        }
        _ => None,
    }
}

/// Replaces each jump to a branch or a return by a copy of that. Offsets must still be the indices
/// of blocks, which begin at `starts`.
pub(super) fn skip_jumps(instructions: &mut [Instruction], starts: &[usize]) {
    use Instruction::{Jump, Return, ReturnFour};
    for index in (0..instructions.len()).rev() {
        let Jump { then: [block] } = instructions[index] else { continue };
        let mut target = instructions[starts[block as usize]];
        if !target.offsets().is_empty() || matches!(target, Return { .. } | ReturnFour { .. }) {
            instructions[index] = target;
        }
    }
}

impl Emitter<'_> {
    /// Adds an instruction that cannot fail, as a part of the last one if possible.
    pub(super) fn push_or_fuse(&mut self, instruction: Instruction) {
        if let Some(last) = self.instructions[self.block_start..].last_mut()
            && let Some(both) = fused(*last, instruction)
        {
            *last = both;
        } else {
            self.instructions.push(instruction);
        }
    }

    /// Writes the first steps as one instruction if they take a field of bits out of an integer.
    /// Returns how many steps that was.
    pub(super) fn extract_bits(&mut self, steps: &[Step]) -> Option<usize> {
        let first = &steps[0];
        let (places, last, count) = match right_shift_of(first) {
            Some(places) => (places, steps.get(1)?, 2),
            None => (0, first, 1),
        };
        let mask = mask_of(last)?;
        let integer = first.operands[0].atom.var()?;
        let shifted = first.results[0];
        let is_chain = count == 1
            || last.operands[0].atom == Atom::Var(shifted) && !last.held.contains(&shifted);
        if !is_chain || !steps[..count].iter().all(|it| is_released_in_place(self.routine, it)) {
            return None;
        }
        let release = first.dying.contains(&integer).into();
        let from = self.var(integer);
        let to = self.var(last.results[0]);
        self.instructions.push(Instruction::Bits { release, places, to, from, mask });
        Some(count)
    }

    /// If the last instruction takes out bits only for `block` to compare them with a constant,
    /// takes it back, and returns a branch that does both.
    pub(super) fn test_bits(&mut self, block: &Block, then: [Offset; 2]) -> Option<Instruction> {
        let [Operand { atom: Atom::Var(bits), .. }, expected] = &block.exit_operands[..] else {
            return None;
        };
        let expected = expected.atom.constant()?.try_into().ok()?;
        let is_needed = |next: usize| {
            let Block { held, dying, .. } = &self.routine.blocks[next];
            held.contains(bits) || dying.contains(bits)
        };
        let Some(&Instruction::Bits { release: 0, places, to, from, mask }) =
            self.instructions[self.block_start..].last()
        else {
            return None;
        };
        if usize::from(to) != self.registers.of(*bits) || block.successors().any(is_needed) {
            return None;
        }
        self.instructions.pop();
        Some(Instruction::IfBits { places, from, mask, expected, then })
    }
}
