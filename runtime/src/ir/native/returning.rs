//! Finds the calls after which native code must look at the budgets.
//!
//! Native code looks at the budgets as each call starts. A recursion starts no calls on its way
//! back, so the code must also look after a recursive call if slow work may follow.

use hashbrown::{HashMap, HashSet};

use crate::ir::summary::recursive_groups;
use crate::ir::{Exit, Instance, Op, Operand, Routine};
use crate::program::Builtin;

/// Pairs of a routine and a callee that may lead back to it, where the routine has such work to do.
pub(super) fn slow_returns(routines: &[Routine]) -> HashSet<(Instance, Instance)> {
    let mut group_of = HashMap::new();
    for (number, group) in recursive_groups(routines).into_iter().enumerate() {
        group_of.extend(group.into_iter().map(|index| (routines[index].instance, number)));
    }
    let mut pairs = HashSet::new();
    for routine in routines {
        let recurs = |callee| group_of.get(&callee) == group_of.get(&routine.instance);
        let works = routine.with_twin().any(|version| works_after_recurring(version, &recurs));
        if works || conses_much(routine) {
            let callees = routine.callees_with_twin().filter(|&callee| recurs(callee));
            pairs.extend(callees.map(|callee| (routine.instance, callee)));
        }
    }
    pairs
}

/// Whether each level of a recursion may make conses that take much more memory than its frame.
fn conses_much(routine: &Routine) -> bool {
    let returning = routine.blocks.iter().filter(|block| block.exit != Exit::Unreachable);
    let steps = returning.flat_map(|block| &block.steps);
    let conses = steps.filter(|step| step.makes_cons()).count();
    conses > 3 || routine.instance.piece > 0 || routine.callees().any(|callee| callee.piece > 0)
}

fn works_after_recurring(routine: &Routine, recurs: &dyn Fn(Instance) -> bool) -> bool {
    let mut follows_recursion = vec![false; routine.blocks.len()];
    for (index, block) in routine.blocks.iter().enumerate() {
        // A block that ends in an error is run only once.
        if block.exit == Exit::Unreachable {
            continue;
        }
        let mut has_recurred = follows_recursion[index];
        for step in &block.steps {
            match step.op {
                Op::Call(callee) if recurs(callee) => has_recurred = true,
                Op::Call(_) if has_recurred => return true,
                Op::Builtin(builtin) if has_recurred && may_be_slow(builtin, &step.operands) => {
                    return true;
                }
                _ => {}
            }
        }
        let exit_is_slow = match block.exit {
            Exit::Branch { test, .. } => may_be_slow(test, &block.exit_operands),
            Exit::TailCall(callee) => !recurs(callee),
            Exit::Return | Exit::Jump(_) | Exit::Unreachable => false,
        };
        if has_recurred && exit_is_slow {
            return true;
        }
        for next in block.successors() {
            follows_recursion[next] |= has_recurred;
        }
    }
    false
}

/// Whether a built-in may take long, and not look at the budgets itself.
fn may_be_slow(builtin: Builtin, operands: &[Operand]) -> bool {
    use Builtin::*;
    let is_small = |operand: &Operand| operand.ty.is_uncounted();
    match builtin {
        Not | Consp | Symbolp | Stringp | Characterp | Integerp | Natp | Posp => false,
        Cons | ConsWithHint | Car | Cdr | Add | Subtract | Multiply => false,
        StobjGet | StobjSet | StobjLength | StobjElement | StobjSetElement => false,
        Equal | Less => !operands.iter().any(is_small),
        _ => !operands.iter().all(is_small),
    }
}

#[test]
fn only_slow_work_after_a_recursive_call_needs_a_look() {
    let needs_look = |step| {
        let body = format!("(if (consp x) {step} '0)");
        !slow_returns(&[crate::ir::example("'t", &body)]).is_empty()
    };
    assert!(needs_look("(binary-+ (f (cdr x) y) (len y))"));
    assert!(needs_look("(if (equal (f (cdr x) y) y) '1 y)"));
    assert!(!needs_look("(binary-+ (len y) (f (cdr x) y))"));
    assert!(!needs_look("(binary-+ (f (car x) y) (f (cdr x) y))"));
}
