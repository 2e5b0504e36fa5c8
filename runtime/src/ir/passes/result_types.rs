//! Finds the types of a routine's results. Its callers then need not test them, and have no count
//! to give up for a recognizer's answer or a small integer.

use crate::ir::summary::{Analysis, Summaries};
use crate::ir::{Exit, Instance, Op, Operand, Pass, PerVar, Routine, Summary, Type};
use crate::program::Program;

/// Starts by assuming that no value is returned, and widens that to fit the code.
pub(in crate::ir) struct ResultTypes;

impl Analysis for ResultTypes {
    const PASS: Pass = Pass::ResultTypes;

    /// A type for each result.
    type Finding = Vec<Type>;

    fn hope(_: &Program, _: &Routine, summary: &mut Summary) {
        summary.result_types.fill(Type::NOTHING);
    }

    fn findings(
        program: &Program,
        routine: &mut Routine,
        summaries: &Summaries,
    ) -> Vec<(Instance, Vec<Type>)> {
        vec![(routine.instance, returned_types(program, routine, summaries))]
    }

    fn allow(summary: &mut Summary, found: Vec<Type>) -> bool {
        let mut has_changed = false;
        for (claimed, found) in summary.result_types.iter_mut().zip(found) {
            if !found.is_within(*claimed) {
                *claimed = claimed.widened(found);
                has_changed = true;
            }
        }
        has_changed
    }
}

fn both(left: Type, right: Type) -> Type {
    left.intersection(right).unwrap_or(Type::NOTHING)
}

fn types_of(operands: &[Operand], types: &PerVar<Type>) -> Vec<Type> {
    let type_of = |it: &Operand| it.atom.var().map_or(it.ty, |var| both(types[var], it.ty));
    operands.iter().map(type_of).collect()
}

fn call_types(summary: &Summary, arguments: &[Operand]) -> Vec<Type> {
    if summary.covers(arguments) {
        return summary.result_types.clone();
    }
    vec![Type::ANY; summary.result_types.len()]
}

/// What the routine returns, if its calls give what their summaries claim.
fn returned_types(program: &Program, routine: &Routine, summaries: &Summaries) -> Vec<Type> {
    let mut types = routine.types.clone();
    for join in &routine.blocks[1..] {
        for &parameter in &join.parameters {
            types[parameter] = Type::NOTHING;
        }
    }
    let mut returned = vec![Type::NOTHING; routine.result_count];
    for block in &routine.blocks {
        for step in &block.steps {
            let operand_types = types_of(&step.operands, &types);
            let result_types = match step.op {
                _ if operand_types.contains(&Type::NOTHING) => {
                    vec![Type::NOTHING; step.results.len()]
                }
                Op::Builtin(builtin) => vec![Type::of_call(program, builtin, &operand_types)],
                Op::Call(callee) => call_types(&summaries[&callee], &step.operands),
                _ => continue,
            };
            for (&result, ty) in step.results.iter().zip(result_types) {
                types[result] = both(ty, types[result]);
            }
        }
        let given = match block.exit {
            Exit::Return => types_of(&block.exit_operands, &types),
            Exit::TailCall(callee) => call_types(&summaries[&callee], &block.exit_operands),
            Exit::Jump(target) => {
                let passed = types_of(&block.exit_operands, &types);
                for (&parameter, ty) in routine.blocks[target].parameters.iter().zip(passed) {
                    types[parameter] = types[parameter].union(ty);
                }
                continue;
            }
            Exit::Branch { .. } | Exit::Unreachable => continue,
        };
        for (so_far, ty) in returned.iter_mut().zip(given) {
            *so_far = so_far.union(ty);
        }
    }
    returned
}
