//! Checks that a pass has left a routine well-formed:
//!
//! 1. Every jump goes forward to a block that exists, and every block can be reached.
//! 2. Each side of a branch has no other way in, and no parameters.
//! 3. Each variable is assigned once, and has a type and a holder.
//! 4. A variable is used only where every way there has assigned it.
//! 5. Each step and exit has as many operands and results as its operation, callee or target.
//! 6. A branch is on a built-in that is a test.
//! 7. A block has no exit only if its last step fails.
//! 8. Each site exists.
//! 9. A variable is used in its own representation, and passed to a block in the one that it takes.
//!
//! This verifier runs in tests, and with the feature `verify-code`, so that a fault is blamed on
//! the pass that made it. Memory safety does not depend on this verifier: the evaluator verifies
//! its own register code, reference counts included, in every build.

use std::fmt::Display;
use std::ops::Range as Span;

use super::{Block, Exit, Instance, Listing, Op, Operand, PerVar, Routine, Step, Structure, Var};
use crate::program::{Kind, Program};

/// The error says which rule is broken.
type Verdict = Result<(), String>;

/// Panics if `pass` has broken a rule in the routine or its twin.
pub(super) fn check_after(pass: impl Display, program: &Program, routine: &Routine) {
    if cfg!(any(test, feature = "verify-code")) {
        for version in routine.with_twin() {
            if let Err(fault) = verify(program, version) {
                panic!("after {pass}, {fault}:\n{}", Listing { program, routine: version });
            }
        }
    }
}

fn verify(program: &Program, routine: &Routine) -> Verdict {
    check_flow(&routine.blocks)?;
    let mut checker = RuleChecker {
        program,
        routine,
        spans: Structure::of(&routine.blocks).spans(),
        assigned_in: routine.per_var(None),
    };
    for (index, block) in routine.blocks.iter().enumerate() {
        checker.block(index, block).map_err(|fault| format!("in block{index}, {fault}"))?;
    }
    Ok(())
}

fn check_flow(blocks: &[Block]) -> Verdict {
    let mut ways_in = vec![0; blocks.len()];
    for (index, block) in blocks.iter().enumerate() {
        if index > 0 && ways_in[index] == 0 {
            return Err(format!("block{index} cannot be reached"));
        }
        for target in block.successors() {
            if target <= index || target >= blocks.len() {
                return Err(format!(
                    "block{index} goes to block{target}, which does not follow it"
                ));
            }
            ways_in[target] += 1;
        }
    }
    for block in blocks {
        let Exit::Branch { yes, no, .. } = block.exit else { continue };
        for side in [yes, no] {
            if ways_in[side] > 1 || !blocks[side].parameters.is_empty() {
                return Err(format!("block{side} is both a side of a branch and a join"));
            }
        }
    }
    Ok(())
}

fn check_count(what: &str, actual: usize, expected: usize) -> Verdict {
    if actual != expected {
        return Err(format!("the number of {what} is {actual}, not {expected}"));
    }
    Ok(())
}

struct RuleChecker<'a> {
    program: &'a Program,
    routine: &'a Routine,
    /// A block dominates those whose spans start in its own.
    spans: Vec<Span<usize>>,
    /// For each variable, the block that assigns it, once that has been seen.
    assigned_in: PerVar<Option<usize>>,
}

impl RuleChecker<'_> {
    fn block(&mut self, index: usize, block: &Block) -> Verdict {
        self.assign(index, &block.parameters)?;
        for step in &block.steps {
            self.check_uses(index, &step.operands)?;
            self.check_step(step)?;
            self.check_site(step.site)?;
            self.assign(index, &step.results)?;
        }
        self.check_uses(index, &block.exit_operands)?;
        self.check_site(block.site)?;
        self.check_exit(block)
    }

    fn assign(&mut self, block: usize, vars: &[Var]) -> Verdict {
        for &var in vars {
            if var.0 >= self.routine.holders.len().min(self.routine.types.len()) {
                return Err(format!("{var} has no ty or no holder"));
            }
            if self.assigned_in[var].is_some() {
                return Err(format!("{var} is assigned again"));
            }
            self.assigned_in[var] = Some(block);
        }
        Ok(())
    }

    fn check_uses(&self, block: usize, operands: &[Operand]) -> Verdict {
        for operand in operands {
            let Some(var) = operand.atom.var() else { continue };
            match self.assigned_in.get(var) {
                Some(&Some(home)) if self.spans[home].contains(&self.spans[block].start) => {}
                _ => return Err(format!("{var} may be used before it is assigned")),
            }
            if operand.representation != self.routine.representations[var] {
                return Err(format!("{var} is used in another representation"));
            }
        }
        Ok(())
    }

    fn check_site(&self, site: usize) -> Verdict {
        if site >= self.routine.sites.len() {
            return Err(format!("site {site} does not exist"));
        }
        Ok(())
    }

    fn check_step(&self, step: &Step) -> Verdict {
        match step.op {
            Op::Builtin(builtin) => {
                check_count("operands", step.operands.len(), builtin.arity())?;
                check_count("results", step.results.len(), 1)
            }
            Op::Call(callee) => self.check_call(callee, &step.operands, step.results.len()),
            Op::Emit => {
                check_count("operands", step.operands.len(), 1)?;
                check_count("results", step.results.len(), 0)
            }
            Op::Convert => {
                check_count("operands", step.operands.len(), 1)?;
                check_count("results", step.results.len(), 1)
            }
            Op::CloseWindows => check_count("results", step.results.len(), 0),
        }
    }

    fn check_call(&self, callee: Instance, operands: &[Operand], result_count: usize) -> Verdict {
        // A piece has a signature of its own, which rustc checks.
        if callee.piece > 0 {
            return Ok(());
        }
        let function = &self.program[callee.function];
        // A loop also takes the fields that it carries.
        if !callee.is_loop || operands.len() < function.formals.len() {
            check_count("arguments", operands.len(), function.formals.len())?;
        }
        check_count("results", result_count, function.outputs.len())
    }

    fn check_exit(&self, block: &Block) -> Verdict {
        let Routine { blocks, result_count, representations, .. } = self.routine;
        let count = block.exit_operands.len();
        match block.exit {
            Exit::Return => check_count("returned values", count, *result_count),
            Exit::TailCall(callee) => self.check_call(callee, &block.exit_operands, *result_count),
            Exit::Jump(target) => {
                let parameters = &blocks[target].parameters;
                for (operand, &var) in block.exit_operands.iter().zip(parameters) {
                    if representations.get(var).is_some_and(|&it| it != operand.representation) {
                        return Err(format!("{var} is passed another representation"));
                    }
                }
                check_count("passed values", count, parameters.len())
            }
            Exit::Branch { test, .. } if test.kind() != Kind::Test => {
                Err(format!("{} is not a test", test.name()))
            }
            Exit::Branch { test, .. } => check_count("operands", count, test.arity()),
            Exit::Unreachable => match block.steps.last().map(|step| step.op) {
                Some(Op::Builtin(builtin)) if builtin.kind() == Kind::Failure => Ok(()),
                Some(Op::Call(callee)) if callee.piece > 0 => Ok(()),
                _ => Err("there is no exit".into()),
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ir::{Atom, Lowered, Passes, example_program};
    use crate::program::Builtin;

    /// What the verifier says of this routine, once `damage` has been done to it:
    ///
    /// ```text
    /// block0(v0, v1): if consp(v0) then block1 else block2
    /// block1:         v2 = car(v0); jump block3(v2)
    /// block2:         jump block3(v1)
    /// block3(v3):     v4 = F(v3, v1); v5 = len(v4); return v5
    /// ```
    fn verdict(damage: impl FnOnce(&mut [Block])) -> String {
        let (program, instance) = example_program(
            "(:function f (x y) :class :verified :body (len (f (if (consp x) (car x) y) y)))",
        );
        let mut routines = Lowered::with_passes(Passes::ALL).extend(&program, instance).unwrap();
        damage(&mut routines[0].blocks);
        verify(&program, &routines[0]).err().unwrap_or("ok".into())
    }

    #[test]
    fn the_flow_must_be_forward_and_structured() {
        assert_eq!(verdict(|_| {}), "ok");
        assert_eq!(
            verdict(|blocks| blocks[2].exit = Exit::Jump(1)),
            "block2 goes to block1, which does not follow it"
        );
        assert_eq!(verdict(|blocks| blocks[0].exit = Exit::Jump(1)), "block2 cannot be reached");
        assert_eq!(
            verdict(|blocks| blocks[1].exit = Exit::Jump(2)),
            "block2 is both a side of a branch and a join"
        );
        assert_eq!(
            verdict(|blocks| blocks[3].exit = Exit::Unreachable),
            "in block3, there is no exit"
        );
        let test = Builtin::Car;
        assert_eq!(
            verdict(|blocks| blocks[0].exit = Exit::Branch { test, yes: 1, no: 2 }),
            "in block0, CAR is not a test"
        );
    }

    #[test]
    fn a_variable_is_assigned_once_and_before_each_use() {
        assert_eq!(
            verdict(|blocks| blocks[3].parameters[0] = Var(0)),
            "in block3, v0 is assigned again"
        );
        assert_eq!(
            verdict(|blocks| blocks[3].parameters[0] = Var(99)),
            "in block3, v99 has no ty or no holder"
        );
        assert_eq!(
            verdict(|blocks| blocks[3].exit_operands[0].atom = Atom::Var(Var(2))),
            "in block3, v2 may be used before it is assigned"
        );
        assert_eq!(
            verdict(|blocks| blocks[3].steps.swap(0, 1)),
            "in block3, v4 may be used before it is assigned"
        );
    }

    #[test]
    fn counts_and_sites_must_fit() {
        assert_eq!(
            verdict(|blocks| blocks[1].steps[0].operands.clear()),
            "in block1, the number of operands is 0, not 1"
        );
        assert_eq!(
            verdict(|blocks| blocks[2].exit_operands.clear()),
            "in block2, the number of passed values is 0, not 1"
        );
        assert_eq!(
            verdict(|blocks| blocks[3].steps[0].operands.clear()),
            "in block3, the number of arguments is 0, not 2"
        );
        assert_eq!(
            verdict(|blocks| blocks[3].exit_operands.clear()),
            "in block3, the number of returned values is 0, not 1"
        );
        assert_eq!(verdict(|blocks| blocks[1].site = 7), "in block1, site 7 does not exist");
    }
}
