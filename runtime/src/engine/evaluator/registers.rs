//! Gives each variable a register.
//!
//! Blocks come in an order in which a variable is assigned before it is used, so taking the lowest
//! register that no live variable has is enough.

use super::code::WIDE;
use crate::ir::{Exit, Op, PerVar, Routine, Step, Var};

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
            let passed = || {
                block
                    .exit_operands
                    .iter()
                    .map(|operand| operand.atom.var())
                    .zip(target.map_or(&[][..], |target| &target.parameters))
            };
            for step in &block.steps {
                if let [result] = step.results[..] {
                    // Computing a value where the next block wants it saves a move.
                    let wanted = passed()
                        .find(|(var, _)| *var == Some(result))
                        .and_then(|(_, parameter)| registers.by_var[*parameter]);
                    let dropped_later =
                        if is_released_in_place(step) { &[][..] } else { &step.dying };
                    registers.place(result, wanted, step.held.iter().chain(dropped_later));
                } else {
                    let first = registers.frame_base(step);
                    for (register, result) in (first..).zip(&step.results) {
                        registers.by_var[*result] = Some(register);
                    }
                }
            }
            for (var, &parameter) in passed() {
                let taken = target
                    .into_iter()
                    .flat_map(|target| target.held.iter().chain(&target.parameters));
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
            self.by_var[var] = wanted
                .into_iter()
                .chain(0..)
                .find(|register| taken.binary_search(register).is_err());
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
        let moved_early = step
            .operands
            .iter()
            .filter(|_| step.operands.len() > WIDE)
            .filter_map(|operand| operand.atom.var());
        self.above(step.held.iter().chain(lent).copied().chain(moved_early)) + 1
    }
}

/// Whether the instruction for `step` itself drops all the operands that die with it.
pub(crate) fn is_released_in_place(step: &Step) -> bool {
    use crate::program::Builtin::Cons;
    matches!(step.op, Op::Builtin(builtin) if builtin != Cons)
        && step
            .dying
            .iter()
            .all(|&var| step.operands.iter().any(|operand| operand.atom.var() == Some(var)))
}
