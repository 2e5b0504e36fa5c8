//! Makes a routine's *twin*: a second copy of a recursive routine, which assumes that some of its
//! parameters (its *counters*) are small integers.
//!
//! Native code keeps the counters in the processor's registers, with no tag to test. It switches to
//! the twin whenever the arguments fit, and back if an iteration takes a counter out of range.

use crate::ir::lower::rebuild::{Plan, rebuild};
use crate::ir::lower::{Settings, float_formals};
use crate::ir::{Atom, Block, Exit, Instance, Op, Operand, Routine, Step, Type, Var};
use crate::program::Builtin::{Add, Less, Multiply, Subtract};

/// A routine with more variables spends too little of its time on counters to be compiled twice.
const MAX_VARIABLES: usize = 120;
const WORDS: Type = Type::between(i64::MIN as i128, i64::MAX as i128);

/// The arguments of each call that the routine makes of itself.
fn recursions(routine: &Routine) -> impl Iterator<Item = &[Operand]> {
    routine.blocks.iter().flat_map(|block| {
        let calls = block.steps.iter().filter(|step| step.op == Op::Call(routine.instance));
        let is_loop = matches!(block.exit, Exit::TailCall(callee) if callee == routine.instance);
        calls.map(|step| &step.operands[..]).chain(is_loop.then_some(&block.exit_operands[..]))
    })
}

fn is_computed_with(routine: &Routine, atom: &Atom) -> bool {
    let has = |operands: &[Operand]| operands.iter().any(|operand| operand.atom == *atom);
    let is_arithmetic = |step: &Step| matches!(step.op, Op::Builtin(Add | Subtract | Multiply));
    let compares = |block: &Block| matches!(block.exit, Exit::Branch { test: Less, .. });
    routine.steps().any(|step| is_arithmetic(step) && has(&step.operands))
        || routine.blocks.iter().any(|block| compares(block) && has(&block.exit_operands))
}

/// Whether a twin would know more than the routine does.
fn has_new_fixnum(routine: &Routine, counters: &[Option<Type>]) -> bool {
    let mut parameters = routine.parameters().iter().zip(counters);
    parameters.any(|(&var, counter)| counter.is_some() && !routine.types[var].is_fixnum())
}

/// The twin of `routine`, if it is worth having. `guarded` has the parameters' types under the
/// guard.
pub(super) fn of(settings: Settings, routine: &Routine, guarded: &[Type]) -> Option<Routine> {
    let is_recursive = recursions(routine).next().is_some();
    // A function of floats spends its time in the copy that takes them unboxed.
    let Instance { function, takes_floats, .. } = routine.instance;
    let is_passed_over = !takes_floats && !float_formals(settings.program, function).is_empty();
    if !is_recursive || is_passed_over || routine.holders.len() > MAX_VARIABLES {
        return None;
    }
    let candidate = |&var: &Var| {
        let parameter = Atom::Var(var);
        // The parameters are the first variables. No guard speaks of a field that a loop carries.
        let guarded = guarded.get(var.0).copied().unwrap_or(Type::ANY);
        let ty = if routine.types[var].is_integer() { routine.types[var] } else { guarded };
        let is_float = routine.types[var] == Type::Float;
        if !is_float && (ty.is_fixnum() || is_computed_with(routine, &parameter)) {
            ty.intersection(Type::FIXNUMS)
        } else {
            None
        }
    };
    let mut counters: Vec<_> = routine.parameters().iter().map(candidate).collect();
    // Drop each counter that a recursive call may take beyond a machine word. That can widen the
    // types of other counters, so repeat until nothing changes.
    while has_new_fixnum(routine, &counters) {
        let mut plan = Plan::same(routine);
        for (ty, counter) in plan.parameter_types.iter_mut().zip(&counters) {
            *ty = counter.unwrap_or(*ty);
        }
        let mut twin = rebuild(settings, routine, plan).routine;
        let before = counters.clone();
        for arguments in recursions(&twin) {
            for (counter, argument) in counters.iter_mut().zip(arguments) {
                if !argument.ty.is_within(WORDS) {
                    *counter = None;
                }
            }
        }
        if counters == before {
            for (&parameter, counter) in routine.parameters().iter().zip(counters) {
                if counter.is_some() {
                    twin.counters.push(parameter);
                }
            }
            return Some(twin);
        }
    }
    None
}

#[test]
fn a_counter_stays_in_a_word_and_a_product_does_not() {
    let body = "(if (zp x) y (f (binary-+ '-1 x) (binary-* x y)))";
    let twin = crate::ir::example("(natp x)", body).twin.unwrap();
    assert_eq!(twin.types.raw[..2], [Type::between(0, (1 << 62) - 1), Type::ANY]);
    assert!(crate::ir::example("'t", "(if (consp x) (f (cdr x) (binary-* y y)) y)").twin.is_none());
}
