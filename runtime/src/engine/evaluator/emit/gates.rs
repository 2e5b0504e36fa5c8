//! The one instruction that stands for a gate.

use std::cell::Cell;
use std::sync::Arc;

use super::{frame_size, on_exit};
use crate::base::Result;
use crate::engine::evaluator::code::{Cleanup, Instruction, Passing, RegisterCode, Signature};
use crate::engine::evaluator::gate::Gate;
use crate::ir::{Instance, Site};
use crate::program::Program;

/// The code of a gate, which takes its arguments as a routine that is lowered alone does.
pub(crate) fn gate(program: &Program, instance: Instance, gate: Gate) -> Result<RegisterCode> {
    let function = &program[instance.function];
    let result_count = function.outputs.len();
    let mut parameters = vec![Passing::Owned; function.formals.len()];
    for position in instance.float_parameters(program) {
        parameters[position] = Passing::Float;
    }
    let size = frame_size(parameters.len().max(result_count), function.name)?;
    let owned_parameters = || {
        let owned = (0..size).zip(&parameters).filter(|(_, passing)| **passing == Passing::Owned);
        Cleanup { instruction: 0, site: 0, owned: owned.map(|(register, _)| register).collect() }
    };
    let gate = Arc::new(gate);
    Ok(RegisterCode {
        instructions: vec![Cell::new(Instruction::Forward { gate: Arc::as_ptr(&gate) })],
        calls: Vec::new(),
        size,
        constants: Vec::new(),
        cleanups: vec![owned_parameters()],
        on_entry: owned_parameters(),
        on_exit: on_exit(result_count),
        sites: vec![Site { function: function.name, caller: None }],
        steps: Vec::new(),
        signature: Arc::new(Signature { parameters: parameters.into(), result_count }),
        gate: Some(gate),
    })
}
