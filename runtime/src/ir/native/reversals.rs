//! Finds the loops that reverse a list onto an accumulator.
//!
//! Such a list has mostly just been built, and is not needed again. If the loop owns it, each cons
//! that it takes apart is the next that it makes, so the list is reversed in place.

use crate::ir::{Atom, Block, Exit, Op, Routine, Var};
use crate::program::Builtin::{self, Car, Cdr, Cons};

/// Adds each list that `routine` reverses to the parameters that it must own.
pub(super) fn own_reversed_lists(routine: &mut Routine) {
    let loops = routine.blocks.iter().filter(|it| it.exit == Exit::TailCall(routine.instance));
    let lists = loops.filter_map(|block| reversed_list(routine, block));
    routine.reversed = lists.collect();
}

/// The `x` of a block that goes round with `(cdr x)` for `x` and `(cons (car x) y)` for `y`.
fn reversed_list(routine: &Routine, block: &Block) -> Option<Var> {
    let operands_of = |builtin: Builtin, result: &Atom| {
        let gives = |results: &[Var]| results.first().copied() == result.var();
        let step =
            block.steps.iter().find(|it| it.op == Op::Builtin(builtin) && gives(&it.results))?;
        Some(&step.operands[..])
    };
    let is_part_of = |part, atom: &Atom, list: Var| {
        operands_of(part, atom).is_some_and(|operands| operands[0].atom == Atom::Var(list))
    };
    let passed = || routine.parameters().iter().copied().zip(&block.exit_operands);
    for (accumulator, next) in passed() {
        let Some([element, rest]) = operands_of(Cons, &next.atom) else { continue };
        for (list, next) in passed() {
            if rest.atom == Atom::Var(accumulator)
                && is_part_of(Car, &element.atom, list)
                && is_part_of(Cdr, &next.atom, list)
            {
                return Some(list);
            }
        }
    }
    None
}

#[test]
fn a_list_is_owned_only_if_it_is_reversed() {
    let owns_list = |next: &str| {
        let routine = crate::ir::example("'t", &format!("(if (consp x) (f (cdr x) {next}) y)"));
        routine.owns(routine.parameters()[0])
    };
    assert!(owns_list("(cons (car x) y)"));
    assert!(!owns_list("(cons (len x) y)") && !owns_list("(cons y (car x))"));
}
