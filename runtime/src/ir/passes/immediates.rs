//! Finds the results that are always symbols or characters, as a recognizer's is. The caller has no
//! count to give up for such a result.

use crate::ir::summary::{Analysis, Claim, Summaries};
use crate::ir::{Exit, Kinds, Op, Operand, Pass, PerVar, Routine, Summary, Type};
use crate::program::Program;

/// Claims that each result is one of those.
pub(in crate::ir) struct Immediates;

impl Analysis for Immediates {
    const PASS: Pass = Pass::Immediates;

    fn claim(_: &Program, routine: &Routine, summary: &mut Summary) -> usize {
        // If an argument is outside the type that the routine assumes, the evaluator runs the
        // call instead, and may return any value.
        let assumes_nothing =
            routine.parameters().iter().all(|&var| routine.types[var].bounds().is_none());
        summary.immediate_results = vec![assumes_nothing; routine.result_count];
        routine.result_count
    }

    fn contradictions(routine: &mut Routine, summaries: &Summaries) -> Vec<Claim> {
        let mut contradicted = Vec::new();
        for version in routine.with_twin() {
            let vars = immediate_vars(version, summaries);
            for position in 0..version.result_count {
                let holds = version.blocks.iter().all(|block| match block.exit {
                    Exit::Return => is_immediate(&block.exit_operands[position], &vars),
                    Exit::TailCall(callee) => summaries[&callee].immediate_results[position],
                    Exit::Jump(_) | Exit::Branch { .. } | Exit::Unreachable => true,
                });
                if !holds {
                    contradicted.push(Claim { routine: routine.instance, position });
                }
            }
        }
        contradicted
    }

    fn give_up(summary: &mut Summary, position: usize) -> bool {
        std::mem::replace(&mut summary.immediate_results[position], false)
    }

    fn apply(routine: &mut Routine, summaries: &mut Summaries) {
        routine.change_with_twin(|version| {
            let vars = immediate_vars(version, summaries);
            for (ty, is_immediate) in version.types.iter_mut().zip(vars) {
                if is_immediate {
                    *ty = Type::Among(Kinds::IMMEDIATE);
                }
            }
        });
    }
}

fn is_immediate(operand: &Operand, vars: &PerVar<bool>) -> bool {
    operand.ty.is_among(Kinds::IMMEDIATE) || operand.atom.var().is_some_and(|var| vars[var])
}

/// For each variable, whether it is such a result, or is only ever passed such values.
fn immediate_vars(routine: &Routine, summaries: &Summaries) -> PerVar<bool> {
    let mut vars = routine.per_var(false);
    for join in &routine.blocks[1..] {
        for &parameter in &join.parameters {
            vars[parameter] = true;
        }
    }
    for block in &routine.blocks {
        for step in &block.steps {
            let Op::Call(callee) = step.op else { continue };
            for (position, &result) in step.results.iter().enumerate() {
                vars[result] = summaries[&callee].immediate_results[position];
            }
        }
        if let Exit::Jump(target) = block.exit {
            let parameters = &routine.blocks[target].parameters;
            for (&parameter, passed) in parameters.iter().zip(&block.exit_operands) {
                vars[parameter] = vars[parameter] && is_immediate(passed, &vars);
            }
        }
    }
    vars
}

#[test]
fn the_answer_of_a_recognizer_is_not_owned() {
    let owns_answer = |last| {
        let body = format!("(if (consp x) (if (f (car x) y) (f (cdr x) y) 'nil) {last})");
        let routine = crate::ir::example("'t", &body);
        let call = routine.steps().find(|step| step.op == Op::Call(routine.instance)).unwrap();
        routine.owns(call.results[0])
    };
    assert!(!owns_answer("(stringp x)") && owns_answer("x"));
}
