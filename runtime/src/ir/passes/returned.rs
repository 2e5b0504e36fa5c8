//! Finds the results that are only a parameter handed back, as an updated stobj nearly always is.
//!
//! A caller then goes on with its own argument, and the routine returns `nil` in that place. So a
//! stobj is borrowed all the way down, and its count is never touched. ACL2's rules do not ensure
//! this, since `swap-stobjs` returns each stobj in the other's place, so it is worked out here.

use hashbrown::HashMap;

use crate::heap::Value;
use crate::ir::{Atom, Exit, Instance, Op, Operand, PerVar, Routine};
use crate::program::{Function, Program};

/// For each result of each routine, the position of the parameter that it is, if any.
pub(in crate::ir) type Returned = HashMap<Instance, Vec<Option<usize>>>;

/// Settles a group of mutually recursive routines, whose other callees are settled already. It
/// starts from the signatures, and gives up each result that some exit contradicts.
pub(in crate::ir) fn infer(
    program: &Program,
    routines: &mut [Routine],
    group: &[usize],
    returned: &mut Returned,
) {
    for instance in group.iter().map(|&index| routines[index].instance) {
        let Function { inputs, outputs, .. } = &program[instance.function];
        let input = |stobj: &Option<_>| inputs.iter().position(|it| it.is_some() && it == stobj);
        returned.insert(instance, outputs.iter().map(input).collect());
    }
    let is_member = |instance| group.iter().any(|&index| routines[index].instance == instance);
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &index in group {
            for (instance, result) in contradictions(&routines[index], returned) {
                let results = returned.get_mut(&instance).filter(|_| is_member(instance));
                changed |= results.is_some_and(|results| results[result].take().is_some());
            }
        }
    }
    for &index in group {
        let routine = &mut routines[index];
        routine.twin.iter_mut().for_each(|twin| rewrite(twin, returned));
        rewrite(routine, returned);
    }
}

fn is_concerned(routine: &Routine, returned: &Returned) -> bool {
    let returns_any = |instance| returned[&instance].iter().any(Option::is_some);
    returns_any(routine.instance) || routine.callees().any(returns_any)
}

/// For each variable, the earliest atom that is known to be the same object.
fn originals(routine: &Routine, returned: &Returned) -> PerVar<Atom> {
    let mut originals: PerVar<_> = routine.holders.keys().map(Atom::Var).collect();
    let mut is_reached = vec![false; routine.blocks.len()];
    for block in &routine.blocks {
        for step in &block.steps {
            let Op::Call(callee) = step.op else { continue };
            for (&result, position) in step.results.iter().zip(&returned[&callee]) {
                if let Some(position) = *position {
                    originals[result] = original(&originals, &step.operands[position]);
                }
            }
        }
        if let Exit::Jump(target) = block.exit {
            let is_first = !std::mem::replace(&mut is_reached[target], true);
            for (&var, operand) in
                routine.blocks[target].parameters.iter().zip(&block.exit_operands)
            {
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
fn contradictions(routine: &Routine, returned: &Returned) -> Vec<(Instance, usize)> {
    if !is_concerned(routine, returned) {
        return Vec::new();
    }
    let (originals, mut found) = (originals(routine, returned), Vec::new());
    for block in &routine.blocks {
        for (result, &claim) in returned[&routine.instance].iter().enumerate() {
            let (position, parameter) = match (block.exit, claim) {
                (Exit::Return, Some(parameter)) => (Some(result), parameter),
                (Exit::TailCall(callee), Some(parameter)) => (returned[&callee][result], parameter),
                // A tail call within the group must stay one, so the callee must give the result.
                (Exit::TailCall(callee), None) => {
                    found.push((callee, result));
                    continue;
                }
                _ => continue,
            };
            let given =
                position.map(|position| original(&originals, &block.exit_operands[position]));
            if given != Some(Atom::Var(routine.blocks[0].parameters[parameter])) {
                found.push((routine.instance, result));
            }
        }
    }
    found
}

fn rewrite(routine: &mut Routine, returned: &Returned) {
    routine.returned_parameters = returned[&routine.instance].clone();
    if !is_concerned(routine, returned) {
        return;
    }
    let own = &returned[&routine.instance];
    for index in 0..routine.blocks.len() {
        if let Exit::TailCall(callee) = routine.blocks[index].exit
            && returned[&callee].iter().zip(own).any(|(its, own)| its.is_some() && own.is_none())
        {
            routine.call_and_return(index, callee);
        }
    }
    let originals = originals(routine, returned);
    let is_needed = |&var: &_| originals[var] == Atom::Var(var);
    for index in 0..routine.blocks.len() {
        let (block, later) = routine.blocks[index..].split_first_mut().expect("it is in range");
        let operands = block.steps.iter_mut().flat_map(|step| &mut step.operands);
        operands.chain(&mut block.exit_operands).for_each(|it| it.atom = original(&originals, it));
        block.parameters.retain(is_needed);
        match block.exit {
            Exit::Jump(target) => {
                let mut parameters = later[target - index - 1].parameters.iter();
                block.exit_operands.retain(|_| parameters.next().is_some_and(is_needed));
            }
            Exit::Return => {
                let left_out = block.exit_operands.iter_mut().zip(own).filter(|it| it.1.is_some());
                left_out.for_each(|(operand, _)| *operand = Operand::constant(Value::NIL));
            }
            _ => {}
        }
    }
}
