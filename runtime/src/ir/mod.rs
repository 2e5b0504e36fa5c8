//! The layer between terms and the engines: an intermediate representation, and the passes over it.
//! It may use `builtins` and the layers below that.
//!
//! A *routine* is one function, compiled for one way of checking guards (an [`Instance`]). It
//! consists of blocks of simple steps on variables that are each assigned once. Making a routine
//! from terms is called *lowering*. Both engines start from routines, so what is decided here holds
//! for both. [`Lowered::extend`] runs these passes:
//!
//! 1. [`lower`] decides what ACL2's guard checking would run, inlines small functions, and computes
//!    what follows from constants and from each value's [`Range`].
//! 2. [`tidy`] and [`threading`] remove or delay what is not needed, and [`cases`] makes a search of
//!    each long `case`. For native code, [`twin`] makes a copy of some recursions that works on
//!    machine integers.
//! 3. [`returned`] leaves out the results that are only a parameter handed back, and [`immediates`]
//!    finds those that have no count.
//! 4. For native code, [`pieces`] splits large routines, and [`loops`] makes loops of some
//!    recursions.
//! 5. [`ownership`] decides which variables hold a counted reference, and [`liveness`] where each
//!    is given up.
//!
//! A pass may change how much of its budget a routine takes, but never its value, its output or its
//! other errors.

#![allow(missing_docs)]

mod components;
mod instance;
mod lower;
mod native;
mod passes;
#[cfg(test)]
pub(crate) mod planted;
mod range;
mod routine;
mod structure;

use hashbrown::{HashMap, HashSet};

use self::native::{loops, pieces, twin};
use self::passes::{cases, immediates, ownership, returned, threading, tidy};
use crate::base::Result;
use crate::program::Program;

pub use instance::{Instance, Stage};
pub use native::plan::{NativePlan, Reason};
pub use range::Range;
pub use routine::{
    Atom, Block, Exit, Holder, Op, Operand, PerVar, Routine, Site, Step, Usage, Var,
};
pub use structure::Structure;

/// Lowers a program's routines as they are needed, and remembers what their callers must know.
#[derive(Default)]
pub struct Lowered {
    /// For each routine, which parameters it takes ownership of.
    owned_parameters: HashMap<Instance, Vec<bool>>,
    returned: returned::Returned,
    immediates: immediates::Immediates,
    costs: lower::Costs,
    is_native: bool,
}

impl Lowered {
    /// For native code, which has machine integers and can leave any call to the evaluator.
    pub fn native() -> Self {
        Self { is_native: true, ..Self::default() }
    }

    /// The routines that `root` needs and that were not made before. This fails only where the stack
    /// cannot grow.
    pub fn extend(&mut self, program: &Program, root: Instance) -> Result<Vec<Routine>> {
        let (mut routines, mut made, mut waiting) = (Vec::new(), HashSet::new(), vec![root]);
        while let Some(instance) = waiting.pop() {
            if !self.owned_parameters.contains_key(&instance) && made.insert(instance) {
                let routine = self.routine(program, instance)?;
                waiting.extend(routine.callees_with_twin());
                routines.push(routine);
            }
        }
        for group in groups(&routines) {
            returned::infer(program, &mut routines, &group, &mut self.returned);
            immediates::infer(&mut routines, &group, &mut self.immediates);
        }
        #[cfg(test)]
        routines.iter_mut().for_each(planted::wrong_ranges);
        if self.is_native {
            let pieces: Vec<_> = routines.iter_mut().flat_map(pieces::split).collect();
            for routine in &mut routines {
                routine.twin.iter_mut().for_each(|twin| loops::emit_elements(twin));
                loops::emit_elements(routine);
            }
            routines.extend(pieces);
        }
        for group in groups(&routines) {
            ownership::infer(&mut routines, &group, &mut self.owned_parameters);
        }
        for routine in &mut routines {
            routine.twin.take_if(|twin| !ownership::follow(twin, &self.owned_parameters));
        }
        #[cfg(test)]
        routines.iter_mut().for_each(planted::wrong_lifetimes);
        Ok(routines)
    }

    /// The same for a macro or a tool, which runs where the stack can grow.
    pub fn extend_on_host(&mut self, program: &Program, root: Instance) -> Vec<Routine> {
        self.extend(program, root).expect("the stack can grow")
    }

    fn routine(&mut self, program: &Program, instance: Instance) -> Result<Routine> {
        let is_native = self.is_native;
        let guarded = match is_native {
            true => lower::guard_ranges(program, &mut self.costs, instance),
            false => vec![Range::Any; program[instance.function].formals.len()],
        };
        let mut lower = |ranges| {
            let mut routine = lower::lower(program, &mut self.costs, instance, ranges, is_native)?;
            tidy::remove_dead_steps(&mut routine);
            threading::skip_known_tests(&mut routine);
            tidy::sink_steps(&mut routine);
            tidy::gather_projections(&mut routine);
            cases::make_searches(&mut routine);
            Result::<_>::Ok(routine)
        };
        let bounded = |&range: &Range| if range.bounds().is_some() { range } else { Range::Any };
        let routine = lower(guarded.iter().map(bounded).collect())?;
        let twin = if is_native {
            twin::of(&routine, &guarded, |ranges| lower(ranges).ok())
        } else {
            None
        };
        Ok(Routine { twin: twin.map(Box::new), ..routine })
    }

    /// Forgets routines that could not be used.
    pub fn forget(&mut self, routines: &[Routine]) {
        routines.iter().for_each(|routine| _ = self.owned_parameters.remove(&routine.instance));
    }

    /// Which parameters a routine that has been made takes ownership of.
    pub fn owned_parameters(&self, instance: Instance) -> &[bool] {
        &self.owned_parameters[&instance]
    }

    /// The [`Routine::returned_parameters`] of a routine that has been made.
    pub fn returned_parameters(&self, instance: Instance) -> &[Option<usize>] {
        &self.returned[&instance]
    }
}

/// The indices of the routines, in groups that are mutually recursive, with callees first.
fn groups(routines: &[Routine]) -> Vec<Vec<usize>> {
    let indices: HashMap<_, _> = routines.iter().map(|routine| routine.instance).zip(0..).collect();
    let calls = |routine: &Routine| {
        routine.callees_with_twin().filter_map(|callee| indices.get(&callee).copied()).collect()
    };
    components::callees_first(&routines.iter().map(calls).collect::<Vec<_>>())
}

/// For the tests of the passes: the native routine of `(f x y)`, from its guard and its body.
#[cfg(test)]
fn example(guard: &str, body: &str) -> Routine {
    let form = format!("(:function f (x y) :class :verified :guard {guard} :body {body})");
    let mut program = Program::default();
    let function =
        program.define(crate::program::Function::from_form(&form.parse().unwrap()).unwrap());
    let instance =
        Instance { function, stage: Stage::Exec, mode: program.guard_checking, piece: 0 };
    Lowered::native().extend(&program, instance).unwrap().swap_remove(0)
}

#[cfg(test)]
impl Routine {
    fn operations(&self) -> Vec<Op> {
        self.blocks.iter().flat_map(|block| &block.steps).map(|step| step.op).collect()
    }
}
