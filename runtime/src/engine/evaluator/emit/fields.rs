//! The instructions for a stobj's field whose position is known.

use super::Emitter;
use crate::engine::evaluator::code::{Access, Instruction, Register};
use crate::ir::{Op, Step};
use crate::program::Builtin::*;

impl Emitter<'_> {
    /// The instruction for an access, if it has one of its own. Reading an element as the type that
    /// it is stored as spares a second jump, which the processor would seldom predict.
    pub(super) fn access(&mut self, step: &Step, to: Register, release: u8) -> Option<Instruction> {
        let make: fn(Access) -> Instruction = match (step.op, step.array_storage(self.program)) {
            (Op::Builtin(StobjGet), _) => |access| Instruction::Field { access },
            (Op::Builtin(StobjSet), _) => |access| Instruction::SetField { access },
            (Op::Builtin(StobjElement), Some("u8")) => |access| Instruction::Byte { access },
            (Op::Builtin(StobjElement), Some("u32")) => |access| Instruction::Word { access },
            (Op::Builtin(StobjElement), Some("Slot")) => |access| Instruction::Slot { access },
            (Op::Builtin(StobjSetElement), Some("u8")) => |access| Instruction::SetByte { access },
            (Op::Builtin(StobjSetElement), Some("u32")) => |access| Instruction::SetWord { access },
            (Op::Builtin(StobjSetElement), Some("Slot")) => {
                |access| Instruction::SetSlot { access }
            }
            _ => return None,
        };
        let field = step.operands[1].position()?.try_into().ok()?;
        let stobj = self.source(&step.operands[0]);
        let mut from = [stobj; 3];
        for (register, operand) in from[1..].iter_mut().zip(&step.operands[2..]) {
            *register = self.source(operand);
        }
        // The position is not among the registers.
        let release = release & 1 | release >> 2 << 1;
        Some(make(Access { release, to, field, from }))
    }
}
