//! The instructions for steps on unboxed floats.

use super::{Constants, Emitter};
use crate::engine::evaluator::code::{Instruction, Offset, Register};
use crate::ir::{Operand, Representation, Step};
use crate::program::Builtin;

impl Emitter<'_> {
    pub(super) fn convert(&mut self, operand: &Operand, to: Register) {
        let from = self.source(operand);
        self.instructions.push(match operand.representation {
            Representation::Float => Instruction::BoxFloat { to, from },
            _ => Instruction::UnboxFloat { to, from },
        });
    }

    pub(super) fn compare_floats(
        &mut self,
        test: Builtin,
        operands: &[Operand],
        then: [Offset; 2],
    ) -> Instruction {
        let from = self.sources(operands, Constants::Preloaded).from;
        match test {
            Builtin::Less => Instruction::IfFloatLess { from, then },
            _ => Instruction::IfFloatEqual { from, then },
        }
    }

    pub(super) fn on_floats(&mut self, builtin: Builtin, step: &Step, to: Register) {
        let instruction = match (builtin, &step.operands[..]) {
            (Builtin::ToDf, [number]) => Instruction::ToFloat { to, from: self.source(number) },
            (Builtin::StobjFloat | Builtin::StobjSetFloat, [stobj, field, index, rest @ ..]) => {
                let stobj = self.source(stobj);
                let field = field.position().expect("it is unboxed only if the field is known");
                let index = self.source(index);
                match rest.first().map(|new| self.source(new)) {
                    Some(new) => Instruction::SetFloatElement { to, stobj, index, new, field },
                    None => Instruction::FloatElement { to, stobj, index, field },
                }
            }
            (_, operands) => {
                let first = self.source(&operands[0]);
                let second = operands.get(1).map_or(first, |operand| self.source(operand));
                let from = [first, second];
                match builtin {
                    Builtin::DfAdd => Instruction::FloatAdd { to, from },
                    Builtin::DfMultiply => Instruction::FloatMultiply { to, from },
                    _ => Instruction::FloatOperation { to, builtin, from },
                }
            }
        };
        self.push_fallible(instruction, step);
    }
}
