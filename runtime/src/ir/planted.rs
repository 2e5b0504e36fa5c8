//! For tests: makes the passes go wrong on purpose, to show that memory safety does not rest on
//! them. Each function does nothing, unless it is called inside [`with_faults`].

use std::cell::RefCell;

use fastrand::Rng;

use super::summary::Summaries;
use super::{Holder, Routine, Type, Usage, Var};

/// What a pass gets wrong.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    Type,
    Size,
    Ownership,
    Lifetime,
}

thread_local! {
    static PLANTING: RefCell<Option<(Fault, Rng)>> = const { RefCell::new(None) };
}

/// Runs `job`, with seeded faults of one kind in all that it compiles.
pub fn with_faults<T>(fault: Fault, seed: u64, job: impl FnOnce() -> T) -> T {
    PLANTING.set(Some((fault, Rng::with_seed(seed))));
    let result = job();
    PLANTING.set(None);
    result
}

/// A number below `bound`, for one in `odds` of the times that `fault` might be planted.
fn strike(fault: Fault, odds: usize, bound: usize) -> Option<usize> {
    PLANTING.with_borrow_mut(|planting| {
        let (_, random) = planting.as_mut().filter(|(kind, _)| *kind == fault)?;
        (random.usize(..odds) == 0).then(|| random.usize(..bound))
    })
}

pub(super) fn wrong_type(ty: Type) -> Type {
    let wrong = [Type::between(0, 255), Type::FIXNUMS, Type::BOOLEAN];
    strike(Fault::Type, 8, wrong.len()).map_or(ty, |index| wrong[index])
}

pub(super) fn wrong_types(routines: &mut [Routine]) {
    for ty in routines.iter_mut().flat_map(|routine| &mut routine.types) {
        *ty = wrong_type(*ty);
    }
}

pub fn wrong_size(size: usize) -> usize {
    strike(Fault::Size, 2, size).unwrap_or(size)
}

pub(super) fn wrong_owners(routine: &mut Routine, summaries: &mut Summaries) {
    for holder in routine.holders.iter_mut() {
        if strike(Fault::Ownership, 25, 1).is_some() {
            *holder = if *holder == Holder::Itself { Holder::Outside } else { Holder::Itself };
        }
    }
    let summary = summaries.get_mut(&routine.instance).expect("it has been analysed");
    for is_owned in &mut summary.owned_parameters {
        *is_owned ^= strike(Fault::Ownership, 25, 1).is_some();
    }
}

pub(super) fn wrong_lifetimes(routines: &mut [Routine]) {
    let usages = [Usage::Borrow, Usage::Move, Usage::Clone];
    for block in routines.iter_mut().flat_map(|routine| &mut routine.blocks) {
        for step in &mut block.steps {
            let operands: Vec<Var> = step.operands.iter().filter_map(|it| it.atom.var()).collect();
            match strike(Fault::Lifetime, 20, 3) {
                Some(0) => step.held.clear(),
                Some(1) => step.dying.extend(operands),
                Some(_) => step.dying.extend(step.held.first()),
                None => {}
            }
        }
        let operands = block.steps.iter_mut().flat_map(|step| &mut step.operands);
        for operand in operands.chain(&mut block.exit_operands) {
            if let Some(index) = strike(Fault::Lifetime, 30, usages.len()) {
                operand.usage = usages[index];
            }
        }
    }
}
