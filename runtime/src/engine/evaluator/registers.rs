//! Gives each variable a register.
//!
//! Blocks come in an order in which a variable is assigned before it is used, so taking the lowest
//! register that no live variable has is enough.

use super::code::WIDE;
use crate::ir::{Exit, Op, PerVar, Representation, Routine, Step, Var};

pub(crate) struct Registers {
    by_var: PerVar<Option<usize>>,
}

impl Registers {
    pub fn assign(routine: &Routine) -> Self {
        let mut registers = Self { by_var: routine.per_var(None) };
        for (register, var) in routine.blocks[0].parameters.iter().enumerate() {
            registers.by_var[*var] = Some(register);
        }
        for block in &routine.blocks {
            let target = if let Exit::Jump(target) = block.exit {
                Some(&routine.blocks[target])
            } else {
                None
            };
            let parameters = target.map_or(&[][..], |target| &target.parameters);
            let passed =
                || block.exit_operands.iter().map(|operand| operand.atom.var()).zip(parameters);
            for step in &block.steps {
                if let [result] = step.results[..] {
                    // Computing a value where the next block wants it saves a move.
                    let wanted = passed()
                        .find(|(var, _)| *var == Some(result))
                        .and_then(|(_, parameter)| registers.by_var[*parameter]);
                    let dropped_later =
                        if is_released_in_place(routine, step) { &[][..] } else { &step.dying };
                    registers.place(result, wanted, step.held.iter().chain(dropped_later));
                } else {
                    let first = registers.frame_base(step);
                    for (register, result) in (first..).zip(&step.results) {
                        registers.by_var[*result] = Some(register);
                    }
                }
            }
            let held = target.map_or(&[][..], |target| &target.held);
            for (var, &parameter) in passed() {
                let taken = held.iter().chain(parameters);
                registers.place(parameter, var.map(|var| registers.of(var)), taken);
            }
        }
        registers
    }

    fn place<'a>(
        &mut self,
        var: Var,
        wanted: Option<usize>,
        others: impl Iterator<Item = &'a Var>,
    ) {
        if self.by_var[var].is_none() {
            let mut taken: Vec<_> = others.filter_map(|other| self.by_var[*other]).collect();
            taken.sort_unstable();
            let mut candidates = wanted.into_iter().chain(0..);
            self.by_var[var] = candidates.find(|register| taken.binary_search(register).is_err());
        }
    }

    pub fn of(&self, var: Var) -> usize {
        self.by_var[var].expect("a variable is assigned before it is used")
    }

    /// The first register above those of `vars`.
    pub fn above(&self, vars: impl IntoIterator<Item = Var>) -> usize {
        vars.into_iter().map(|var| self.of(var) + 1).max().unwrap_or(0)
    }

    /// Where the frame of a call starts: above all that outlives it, and its return address.
    pub fn frame_base(&self, step: &Step) -> usize {
        let lent = step.dying.iter().filter(|var| !step.results.contains(var));
        // With more than `WIDE` arguments, they are moved into the new frame one by one before the
        // call, so that frame must not overlap the registers that they come from.
        let early_operands = if step.operands.len() > WIDE { &step.operands[..] } else { &[] };
        let moved_early = early_operands.iter().filter_map(|operand| operand.atom.var());
        self.above(step.held.iter().chain(lent).copied().chain(moved_early)) + 1
    }
}

/// Whether the instruction for `step` itself drops all the operands that die with it.
pub(crate) fn is_released_in_place(routine: &Routine, step: &Step) -> bool {
    use crate::program::Builtin::Cons;
    let is_operand =
        |&var: &Var| step.operands.iter().any(|operand| operand.atom.var() == Some(var));
    matches!(step.op, Op::Builtin(builtin) if builtin != Cons)
        && !works_on_floats(routine, step)
        && step.dying.iter().all(is_operand)
}

/// Whether a step takes or gives a bare `f64`.
pub(crate) fn works_on_floats(routine: &Routine, step: &Step) -> bool {
    step.results.iter().any(|&result| routine.is_unboxed(result))
        || step.operands.iter().any(|operand| operand.representation == Representation::Float)
}
