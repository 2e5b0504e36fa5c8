//! Finds the results that are always symbols or characters, as a recognizer's is. The caller has no
//! count to give up for such a result.

use hashbrown::HashMap;

use crate::ir::{Exit, Instance, Op, Operand, PerVar, Range, Routine};

/// For each result of each routine, whether it is one of those.
pub(in crate::ir) type Immediates = HashMap<Instance, Vec<bool>>;

/// Settles a group of mutually recursive routines, whose other callees are settled already. It
/// assumes the best, and gives up each result that some exit contradicts.
pub(in crate::ir) fn infer(routines: &mut [Routine], group: &[usize], immediates: &mut Immediates) {
    for routine in group.iter().map(|&index| &routines[index]) {
        // Outside the ranges that it assumes, the evaluator runs it, and may give anything.
        let assumes =
            routine.blocks[0].parameters.iter().any(|&it| routine.ranges[it] != Range::Any);
        immediates.insert(routine.instance, vec![!assumes; routine.result_count]);
    }
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for routine in group.iter().map(|&index| &routines[index]) {
            for version in routine.twin.as_deref().into_iter().chain([routine]) {
                let results = results(version, immediates);
                changed |= results != immediates[&routine.instance];
                immediates.insert(routine.instance, results);
            }
        }
    }
    let narrow = |routine: &mut Routine| {
        let vars = vars(routine, immediates);
        for (range, _) in routine.ranges.iter_mut().zip(vars).filter(|&(_, is_one)| is_one) {
            *range = Range::Immediate;
        }
    };
    for &index in group {
        routines[index].twin.iter_mut().for_each(|twin| narrow(twin));
        narrow(&mut routines[index]);
    }
}

fn is_immediate(operand: &Operand, vars: &PerVar<bool>) -> bool {
    operand.range == Range::Immediate || operand.atom.var().is_some_and(|var| vars[var])
}

/// For each variable, whether it is such a result, or is only ever passed such values.
fn vars(routine: &Routine, immediates: &Immediates) -> PerVar<bool> {
    let mut vars = routine.per_var(false);
    let joins = routine.blocks[1..].iter().flat_map(|block| &block.parameters);
    joins.for_each(|&var| vars[var] = true);
    for block in &routine.blocks {
        for step in &block.steps {
            if let Op::Call(callee) = step.op {
                step.results
                    .iter()
                    .zip(&immediates[&callee])
                    .for_each(|(&var, &it)| vars[var] = it);
            }
        }
        if let Exit::Jump(target) = block.exit {
            for (&var, passed) in routine.blocks[target].parameters.iter().zip(&block.exit_operands)
            {
                vars[var] = vars[var] && is_immediate(passed, &vars);
            }
        }
    }
    vars
}

/// What is left of the assumption about a routine's own results.
fn results(routine: &Routine, immediates: &Immediates) -> Vec<bool> {
    let (vars, mut results) = (vars(routine, immediates), immediates[&routine.instance].clone());
    for block in &routine.blocks {
        for (position, holds) in results.iter_mut().enumerate() {
            *holds &= match block.exit {
                Exit::Return => is_immediate(&block.exit_operands[position], &vars),
                Exit::TailCall(callee) => immediates[&callee][position],
                _ => true,
            };
        }
    }
    results
}

#[test]
fn the_answer_of_a_recognizer_is_not_owned() {
    let owns_answer = |last| {
        let body = format!("(if (consp x) (if (f (car x) y) (f (cdr x) y) 'nil) {last})");
        let routine = crate::ir::example("'t", &body);
        let mut steps = routine.blocks.iter().flat_map(|block| &block.steps);
        routine.owns(steps.find(|step| step.op == Op::Call(routine.instance)).unwrap().results[0])
    };
    assert!(!owns_answer("(stringp x)") && owns_answer("x"));
}
