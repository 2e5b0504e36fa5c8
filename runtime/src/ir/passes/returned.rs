//! Finds the results that are only a parameter handed back, as an updated stobj nearly always is.
//!
//! A caller then goes on with its own argument, and the routine returns `nil` in that place. So a
//! stobj is borrowed all the way down, and its count is never touched. ACL2's rules do not ensure
//! this, since `swap-stobjs` returns each stobj in the other's place, so it is worked out here.

use crate::heap::Value;
use crate::ir::summary::{Analysis, Summaries};
use crate::ir::{Atom, Exit, Instance, Op, Operand, Pass, PerVar, Routine, Summary};
use crate::program::{Function, Program};

/// Claims that each result that is a stobj is the parameter for that stobj.
pub(in crate::ir) struct Returned;

impl Analysis for Returned {
    const PASS: Pass = Pass::Returned;

    /// The position of a result that must be given.
    type Finding = usize;

    fn hope(program: &Program, routine: &Routine, summary: &mut Summary) {
        let Function { inputs, outputs, .. } = &program[routine.instance.function];
        let parameter_for =
            |output: &Option<_>| inputs.iter().position(|input| input.is_some() && input == output);
        summary.returned_parameters = outputs.iter().map(parameter_for).collect();
    }

    fn findings(
        _: &Program,
        routine: &mut Routine,
        summaries: &Summaries,
    ) -> Vec<(Instance, usize)> {
        contradictions(routine, summaries)
    }

    fn allow(summary: &mut Summary, position: usize) -> bool {
        summary.returned_parameters[position].take().is_some()
    }

    fn apply(routine: &mut Routine, summaries: &mut Summaries) {
        rewrite(routine, summaries);
    }
}

fn returned(summaries: &Summaries, instance: Instance) -> &[Option<usize>] {
    &summaries[&instance].returned_parameters
}

fn is_concerned(routine: &Routine, summaries: &Summaries) -> bool {
    let returns_any = |instance| returned(summaries, instance).iter().any(Option::is_some);
    returns_any(routine.instance) || routine.callees().any(returns_any)
}

/// For each variable, the earliest atom that is known to be the same object.
fn originals(routine: &Routine, summaries: &Summaries) -> PerVar<Atom> {
    let mut originals: PerVar<_> = routine.holders.keys().map(Atom::Var).collect();
    let mut is_reached = vec![false; routine.blocks.len()];
    for block in &routine.blocks {
        for step in &block.steps {
            let Op::Call(callee) = step.op else { continue };
            for (&result, position) in step.results.iter().zip(returned(summaries, callee)) {
                if let Some(position) = *position {
                    originals[result] = original(&originals, &step.operands[position]);
                }
            }
        }
        if let Exit::Jump(target) = block.exit {
            let is_first = !is_reached[target];
            is_reached[target] = true;
            let parameters = &routine.blocks[target].parameters;
            for (&var, operand) in parameters.iter().zip(&block.exit_operands) {
                let passed = original(&originals, operand);
                let agrees = is_first || originals[var] == passed;
                originals[var] = if agrees { passed } else { Atom::Var(var) };
            }
        }
    }
    originals
}

fn original(originals: &PerVar<Atom>, operand: &Operand) -> Atom {
    operand.atom.var().map_or(&operand.atom, |var| &originals[var]).clone()
}

/// The results, of the routine or of its callees, that cannot be left out.
fn contradictions(routine: &Routine, summaries: &Summaries) -> Vec<(Instance, usize)> {
    if !is_concerned(routine, summaries) {
        return Vec::new();
    }
    let originals = originals(routine, summaries);
    let mut found = Vec::new();
    for block in &routine.blocks {
        for (result, &claim) in returned(summaries, routine.instance).iter().enumerate() {
            let (position, parameter) = match (block.exit, claim) {
                (Exit::Return, Some(parameter)) => (Some(result), parameter),
                (Exit::TailCall(callee), Some(parameter)) => {
                    (returned(summaries, callee)[result], parameter)
                }
                // A tail call within the group must stay one, so the callee must give the result.
                (Exit::TailCall(callee), None) => {
                    found.push((callee, result));
                    continue;
                }
                _ => continue,
            };
            let given =
                position.map(|position| original(&originals, &block.exit_operands[position]));
            if given != Some(Atom::Var(routine.parameters()[parameter])) {
                found.push((routine.instance, result));
            }
        }
    }
    found
}

fn rewrite(routine: &mut Routine, summaries: &Summaries) {
    routine.returned_parameters = returned(summaries, routine.instance).to_vec();
    if !is_concerned(routine, summaries) {
        return;
    }
    let own = returned(summaries, routine.instance);
    for index in 0..routine.blocks.len() {
        let Exit::TailCall(callee) = routine.blocks[index].exit else { continue };
        let mut results = returned(summaries, callee).iter().zip(own);
        let omits_needed_result = results.any(|(its, own)| its.is_some() && own.is_none());
        if omits_needed_result {
            routine.call_and_return(index, callee);
        }
    }
    let originals = originals(routine, summaries);
    let is_needed = |&var: &_| originals[var] == Atom::Var(var);
    for index in 0..routine.blocks.len() {
        let (block, later) = routine.blocks[index..].split_first_mut().expect("it is in range");
        let operands = block.steps.iter_mut().flat_map(|step| &mut step.operands);
        for operand in operands.chain(&mut block.exit_operands) {
            operand.atom = original(&originals, operand);
        }
        block.parameters.retain(is_needed);
        match block.exit {
            Exit::Jump(target) => {
                let join = &later[target - index - 1];
                let passed = std::mem::take(&mut block.exit_operands);
                for (operand, parameter) in passed.into_iter().zip(&join.parameters) {
                    if is_needed(parameter) {
                        block.exit_operands.push(operand);
                    }
                }
            }
            Exit::Return => {
                for (operand, parameter) in block.exit_operands.iter_mut().zip(own) {
                    if parameter.is_some() {
                        *operand = Operand::constant(Value::NIL);
                    }
                }
            }
            _ => {}
        }
    }
}
