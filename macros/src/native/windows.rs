//! Choosing the windows of a routine: the arrays of stobjs that its loop looks up once, before its
//! first iteration.
//!
//! A window must be closed before any step that may resize an array. So windows are used only if
//! some way round the loop has no such step, and passes the same stobjs on.

use acl2_runtime::internals::Builtin::{
    StobjElement, StobjFloat, StobjLength, StobjSetElement, StobjSetFloat,
};
use acl2_runtime::internals::Program;
use acl2_runtime::internals::ir::{Atom, Exit, Op, Routine, Step, Var};
use proc_macro2::Ident;
use quote::format_ident;

/// An array of a stobj that is one of the routine's parameters.
#[derive(Clone, PartialEq)]
pub(super) struct PlannedWindow {
    pub stobj: Var,
    pub field: usize,
    pub stored_as: Ident,
}

impl PlannedWindow {
    /// The array that a step works on, with the storage that the step's function is written for.
    pub fn of(step: &Step, routine: &Routine, program: &Program) -> Option<Self> {
        let Op::Builtin(StobjLength | StobjElement | StobjSetElement | StobjFloat | StobjSetFloat) =
            step.op
        else {
            return None;
        };
        let field = usize::try_from(step.operands[1].ty.only()?).ok()?;
        let function = program.find(routine.sites[step.site].function)?;
        let last_input = program[function].inputs.last()?;
        let name = (*last_input)?;
        let layout = program.layouts().iter().find(|layout| layout.name == name)?;
        let stored_as = format_ident!("{}", layout.fields.get(field)?.element.stored_as());
        Some(Self { stobj: step.operands[0].atom.var()?, field, stored_as })
    }

    /// Whether the routine writes through this window. While a read-only window is open, other
    /// threads may read the stobj too.
    pub fn is_written_by(&self, routine: &Routine, program: &Program) -> bool {
        routine.blocks.iter().flat_map(|block| &block.steps).any(|step| {
            matches!(step.op, Op::Builtin(StobjSetElement | StobjSetFloat))
                && Self::of(step, routine, program).as_ref() == Some(self)
        })
    }
}

#[derive(Default)]
pub(super) struct WindowPlan {
    pub all: Vec<PlannedWindow>,
    /// For each block, whether they are open on every way into it.
    pub are_open: Vec<bool>,
}

impl WindowPlan {
    pub fn of(routine: &Routine, program: &Program) -> Self {
        let parameters = routine.parameters();
        let mut windows = Self { all: Vec::new(), are_open: vec![true; routine.blocks.len()] };
        let mut open_loops = Vec::new();
        for (index, block) in routine.blocks.iter().enumerate() {
            let mut is_open = windows.are_open[index];
            for step in &block.steps {
                is_open &= step.op.keeps_lengths();
                if let Some(window) = PlannedWindow::of(step, routine, program)
                    && is_open
                    && parameters.contains(&window.stobj)
                    && !windows.all.contains(&window)
                {
                    windows.all.push(window);
                }
            }
            for next in block.successors() {
                windows.are_open[next] &= is_open;
            }
            if is_open && matches!(block.exit, Exit::TailCall(callee) if callee == routine.instance)
            {
                open_loops.push(index);
            }
        }
        if !open_loops.into_iter().any(|block| windows.are_kept_by(routine, block)) {
            windows.all.clear();
        }
        windows
    }

    /// Whether the loop that ends a block passes each window's stobj on as it is.
    pub fn are_kept_by(&self, routine: &Routine, block: usize) -> bool {
        let mut passed = routine.parameters().iter().zip(&routine.blocks[block].exit_operands);
        passed.all(|(&parameter, operand)| {
            operand.atom == Atom::Var(parameter)
                || self.all.iter().all(|window| window.stobj != parameter)
        })
    }

    pub fn name(index: usize) -> Ident {
        format_ident!("window{index}")
    }
}
