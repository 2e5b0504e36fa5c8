//! Which routines become native code, and what is left to the evaluator.

use std::collections::BTreeSet;
use std::fmt;

use hashbrown::{HashMap, HashSet};

use super::{NativeLowered, returning};
use crate::ir::{Instance, Op, Routine, Stage, Structure};
use crate::program::{Builtin, Class, FunctionId, GuardChecking, Program};

// Splitting keeps a routine well within these, unless it has thousands of values alive at once or
// a hundred joins in one place. Beyond them it would strain rustc and a thread's stack.
const MAX_VARIABLES: usize = 1500;
const MAX_NESTING: usize = 120;
/// Each step has code to release all that is owned there, in case it fails.
const MAX_RELEASES: usize = 100_000;

/// Why the evaluator runs some of a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reason {
    /// The routine runs only when a verified guard does not hold. Real code seldom gets there, and
    /// leaving that out halves what rustc has to compile.
    OutsideGuard,
    TooTangled,
    /// The function is native code, but what it calls through `apply$` or `ev$` is not.
    Applies,
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::OutsideGuard => "when it is called outside its verified guard",
            Self::TooTangled => {
                "all of it, as it cannot be split into pieces that rustc would take"
            }
            Self::Applies => "the functions that it calls through APPLY$ or EV$",
        })
    }
}

/// The routines of a program's native code.
pub struct NativePlan {
    /// What calls from Rust run, one for each function.
    pub roots: Vec<Instance>,
    pub routines: Vec<Routine>,
    /// The routines among those that only hand their work to the evaluator.
    pub handed_over: HashMap<Instance, Reason>,
    /// The pairs of a caller and a callee for which the budgets are looked at as a call returns.
    pub slow_returns: HashSet<(Instance, Instance)>,
}

impl Routine {
    /// How many variables its Rust function has, or so.
    pub fn native_size(&self) -> usize {
        let conversions = self.steps().filter(|step| step.op == Op::Convert).count();
        self.holders.len() - conversions + self.blocks.len() / 2
    }

    fn is_too_large(&self) -> bool {
        let fallible = self.steps().filter(|step| !step.makes_cons());
        let releases = fallible.flat_map(|step| &step.held).filter(|&&var| self.owns(var)).count();
        self.native_size() > MAX_VARIABLES
            || releases > MAX_RELEASES
            || Structure::of(&self.blocks).nesting() > MAX_NESTING
    }

    fn is_outside_guard(&self, program: &Program) -> bool {
        let Instance { function, stage, mode, .. } = self.instance;
        (stage, mode, program[function].class)
            == (Stage::Logic, GuardChecking::Nil, Class::Verified)
    }

    fn applies(&self) -> bool {
        self.steps().any(|step| matches!(step.op, Op::Builtin(Builtin::Apply | Builtin::Ev)))
    }
}

impl NativePlan {
    /// The plan for `roots` and all that they call. The same program always gives the same plan.
    pub fn new(program: &Program, roots: impl IntoIterator<Item = FunctionId>) -> Self {
        let entry = |root| Instance::entry(program, root, program.guard_checking);
        let mut roots: Vec<_> = roots.into_iter().map(entry).collect();
        roots.sort_by_key(|root| root.function.index());
        roots.dedup();
        let mut lowered = NativeLowered::default();
        let mut routines: Vec<_> =
            roots.iter().flat_map(|&root| lowered.extend(program, root)).collect();

        let mut handed_over = HashMap::new();
        for routine in &routines {
            let whole = Instance { piece: 0, ..routine.instance };
            if routine.is_outside_guard(program) {
                handed_over.insert(whole, Reason::OutsideGuard);
            } else if routine.is_too_large() {
                handed_over.insert(whole, Reason::TooTangled);
            }
        }
        let by_instance: HashMap<_, _> = routines.iter().map(|it| (it.instance, it)).collect();
        let mut reached = HashSet::new();
        let mut waiting = roots.clone();
        while let Some(instance) = waiting.pop() {
            if reached.insert(instance) && !handed_over.contains_key(&instance) {
                waiting.extend(by_instance[&instance].callees_with_twin());
            }
        }
        drop(by_instance);
        routines.retain(|routine| reached.contains(&routine.instance));
        handed_over.retain(|instance, _| reached.contains(instance));
        let slow_returns = returning::slow_returns(&routines);
        Self { roots, routines, handed_over, slow_returns }
    }

    /// What is left to the evaluator, by reason and then by function.
    pub fn left_over(&self, program: &Program) -> Vec<(Reason, String)> {
        let mut left = BTreeSet::new();
        for routine in &self.routines {
            let reason = match self.handed_over.get(&routine.instance) {
                Some(&reason) => reason,
                None if routine.applies() => Reason::Applies,
                None => continue,
            };
            left.insert((reason, program[routine.instance.function].name.to_string()));
        }
        left.into_iter().collect()
    }
}
