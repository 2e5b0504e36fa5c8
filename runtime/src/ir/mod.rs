//! The form between term trees and the code that runs them.
//!
//! A [`Routine`] is a function in static single assignment form. Its blocks are in an order in
//! which every jump goes forward; loops are tail calls. These passes make one:
//!
//! 1. [`lower`] decides what ACL2's guard checking would run, inlines, and folds what follows from
//!    constants and from each value's [`Range`].
//! 2. [`tidy`] removes what is not needed, [`loops`] makes loops of some recursions, and [`twin`]
//!    makes a version of some for machine integers.
//! 3. [`ownership`] decides where references are counted.

#![allow(missing_docs)]

mod builder;
mod components;
mod inlining;
mod instance;
mod limits;
mod liveness;
mod loops;
mod lower;
mod ownership;
mod range;
mod simplify;
mod special;
mod tidy;
mod twin;
mod words;

use hashbrown::HashMap;

use crate::base::Symbol;
use crate::heap::Value;
use crate::program::{Builtin, Kind, Program};

pub use instance::{Instance, Stage};
pub use range::Range;

/// A variable, which is assigned once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub usize);

/// A variable or a constant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Atom {
    Var(Var),
    Const(Value),
}

impl Atom {
    const NIL: Self = Self::Const(Value::NIL);
    const T: Self = Self::Const(Value::T);

    pub fn var(&self) -> Option<Var> {
        match self {
            Self::Var(var) => Some(*var),
            Self::Const(_) => None,
        }
    }

    pub fn constant(&self) -> Option<&Value> {
        match self {
            Self::Var(_) => None,
            Self::Const(value) => Some(value),
        }
    }
}

/// What an operation does with the reference in an operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    /// It only looks.
    Borrow,
    /// It takes the variable's own reference.
    Move,
    /// It takes a new reference.
    Clone,
}

#[derive(Clone, Debug)]
pub struct Operand {
    pub atom: Atom,
    pub usage: Usage,
    /// What is known of it here, which may be more than where it was made.
    pub range: Range,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    Builtin(Builtin),
    Call(Instance),
    /// For native code: adds its operand to a list that whatever the routine returns will end.
    Emit,
}

impl Op {
    /// Whether every stobj's arrays are as long after it as before.
    pub fn keeps_lengths(self) -> bool {
        use Builtin::*;
        match self {
            Self::Builtin(
                StobjGet | StobjSet | StobjLength | StobjElement | StobjSetElement | StobjFloat
                | StobjSetFloat | BeginUpdate | EndUpdate,
            )
            | Self::Emit => true,
            Self::Builtin(builtin) => builtin.kind() != Kind::Effect,
            Self::Call(_) => false,
        }
    }
}

#[derive(Debug)]
pub struct Step {
    pub op: Op,
    pub operands: Vec<Operand>,
    pub results: Vec<Var>,
    /// An index into [`Routine::sites`].
    pub site: usize,
    /// The variables from before the step that are needed after it.
    pub held: Vec<Var>,
    /// The owned variables to drop after the step, which may include its results.
    pub dying: Vec<Var>,
}

impl Step {
    /// Whether this takes the car or the cdr of `cons`.
    pub fn projects(&self, cons: &Atom) -> bool {
        matches!(self.op, Op::Builtin(Builtin::Car | Builtin::Cdr))
            && self.operands[0].atom == *cons
    }
}

/// How a block ends. Blocks are named by their indices.
#[derive(Debug, Default)]
pub enum Exit {
    Return,
    TailCall(Instance),
    Jump(usize),
    /// Each of the two blocks has no other way in.
    Branch {
        test: Builtin,
        yes: usize,
        no: usize,
    },
    /// The last step always fails.
    #[default]
    Unreachable,
}

#[derive(Debug, Default)]
pub struct Block {
    pub parameters: Vec<Var>,
    /// The variables that are needed on entry, apart from the parameters.
    pub held: Vec<Var>,
    /// The owned variables to drop on entry.
    pub dying: Vec<Var>,
    pub steps: Vec<Step>,
    pub exit: Exit,
    pub exit_operands: Vec<Operand>,
    /// An index into [`Routine::sites`], for the exit.
    pub site: usize,
}

impl Block {
    pub fn successors(&self) -> impl Iterator<Item = usize> + use<> {
        let (first, second) = match self.exit {
            Exit::Jump(target) => (Some(target), None),
            Exit::Branch { yes, no, .. } => (Some(yes), Some(no)),
            Exit::Return | Exit::TailCall(_) | Exit::Unreachable => (None, None),
        };
        first.into_iter().chain(second)
    }
}

/// Who keeps a variable's value alive.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holder {
    /// The variable, which must be moved or dropped.
    Itself,
    /// An owned variable whose value it is a part of.
    Root(Var),
    /// Something that outlives the routine, or nothing needs to.
    Outside,
}

/// A function that was inlined, or the routine's own.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    pub function: Symbol,
    pub caller: Option<usize>,
}

#[derive(Debug)]
pub struct Routine {
    pub instance: Instance,
    /// The first block's parameters are the routine's.
    pub blocks: Vec<Block>,
    /// For each variable.
    pub holders: Vec<Holder>,
    /// For each variable. That of a parameter is assumed, and native code must check it.
    pub ranges: Vec<Range>,
    pub result_count: usize,
    pub sites: Vec<Site>,
    /// For native code: see the module `twin`. Its parameters with a range are machine integers.
    pub twin: Option<Box<Self>>,
}

impl Routine {
    pub fn owns(&self, var: Var) -> bool {
        self.holders[var.0] == Holder::Itself
    }

    pub fn is_view(&self, var: Var) -> bool {
        matches!(self.holders[var.0], Holder::Root(_))
    }

    pub fn callees(&self) -> impl Iterator<Item = Instance> {
        self.blocks.iter().flat_map(|block| {
            let calls = block.steps.iter().filter_map(|step| {
                if let Op::Call(callee) = step.op { Some(callee) } else { None }
            });
            calls.chain(if let Exit::TailCall(callee) = block.exit { Some(callee) } else { None })
        })
    }
}

/// Lowers a program piece by piece, and remembers what callers of each piece must know.
#[derive(Default)]
pub struct Lowered {
    /// For each routine, which parameters it takes ownership of.
    signatures: HashMap<Instance, Vec<bool>>,
    costs: inlining::Costs,
    is_native: bool,
}

impl Lowered {
    /// For native code, which has machine integers and can leave any call to the evaluator.
    pub fn native() -> Self {
        Self { is_native: true, ..Self::default() }
    }

    /// The routines that `root` needs and that were not made before.
    pub fn extend(&mut self, program: &Program, root: Instance) -> Vec<Routine> {
        let mut indices = HashMap::new();
        let mut routines = Vec::new();
        let mut waiting = vec![root];
        while let Some(instance) = waiting.pop() {
            if !self.signatures.contains_key(&instance) && !indices.contains_key(&instance) {
                let routine = self.routine(program, instance);
                waiting.extend(routine.twin.iter().flat_map(|twin| twin.callees()));
                waiting.extend(routine.callees());
                indices.insert(instance, routines.len());
                routines.push(routine);
            }
        }
        let calls = |routine: &Routine| {
            routine.callees().filter_map(|callee| indices.get(&callee).copied()).collect()
        };
        for group in components::callees_first(&routines.iter().map(calls).collect::<Vec<_>>()) {
            ownership::infer(&mut routines, &group, &mut self.signatures);
        }
        for routine in &mut routines {
            routine.twin.take_if(|twin| !ownership::follow(twin, &self.signatures));
        }
        routines
    }

    fn routine(&mut self, program: &Program, instance: Instance) -> Routine {
        let is_native = self.is_native;
        let guarded = match is_native {
            true => lower::guard_ranges(program, &mut self.costs, instance),
            false => vec![Range::Any; program[instance.function].formals.len()],
        };
        let mut lower = |ranges| {
            let mut routine = lower::lower(program, &mut self.costs, instance, ranges, is_native);
            tidy::remove_dead_steps(&mut routine);
            tidy::gather_projections(&mut routine);
            if is_native {
                loops::emit_elements(&mut routine);
            }
            routine
        };
        let bounded = |&range: &Range| if range.bounds().is_some() { range } else { Range::Any };
        let routine = lower(guarded.iter().map(bounded).collect());
        let twin = if is_native { twin::of(&routine, &guarded, lower) } else { None };
        Routine { twin: twin.map(Box::new), ..routine }
    }

    /// Forgets routines that could not be used.
    pub fn forget(&mut self, routines: &[Routine]) {
        routines.iter().for_each(|routine| _ = self.signatures.remove(&routine.instance));
    }

    /// Which parameters a routine that has been made takes ownership of.
    pub fn signature(&self, instance: Instance) -> &[bool] {
        &self.signatures[&instance]
    }
}

/// For the tests of the passes: the native routine of `(f x y)`, from its guard and its body.
#[cfg(test)]
fn example(guard: &str, body: &str) -> Routine {
    let form = format!("(:function f (x y) :class :verified :guard {guard} :body {body})");
    let mut program = Program::default();
    let function =
        program.define(crate::program::Function::from_form(&form.parse().unwrap()).unwrap());
    let instance = Instance { function, stage: Stage::Exec, mode: program.guard_checking };
    Lowered::native().extend(&program, instance).swap_remove(0)
}

#[cfg(test)]
impl Routine {
    fn operations(&self) -> Vec<Op> {
        self.blocks.iter().flat_map(|block| &block.steps).map(|step| step.op).collect()
    }
}
