//! Makes register code for a program's routines, as their [gates](super::gate) ask for it.

use super::code::RegisterCode;
use super::emit;
use super::gate::{Gate, Tier};
use super::linker::{Entry, Linker};
use crate::base::{ErrorKind, Result};
use crate::ir::{Instance, Lowered, Routine};
use crate::program::Program;

/// So many calls of code that was lowered alone waste about as long as it takes to optimise one
/// routine.
const HOT_CALL: u32 = 5000;

/// What it takes to call a routine's register code from Rust.
pub(crate) struct Callable {
    pub entry: Entry,
    /// For each result, the argument to give in its place, if any. Empty if there is none at all.
    pub returned_parameters: Box<[Option<usize>]>,
}

/// All the routines that have been made, and their register code.
#[derive(Default)]
pub(crate) struct Tiers {
    lowered: Lowered,
    linker: Linker,
    /// Whether the code lasts as long as the process, so that its constants can be immortal.
    is_static: bool,
}

/// The call at which a routine is optimised. Tests make few calls, and must reach both tiers and
/// the change from one to the other.
fn hot_call(program: &Program, instance: Instance) -> u32 {
    if cfg!(any(test, feature = "verify-code")) {
        let function = &program[instance.function];
        let arbitrary = function.name.name().len() + program.definitions().len();
        return [1, 1, 3, HOT_CALL][arbitrary % 4];
    }
    HOT_CALL
}

impl Tiers {
    pub fn new_static() -> Self {
        Self { is_static: true, ..Self::default() }
    }

    /// The way in through a routine's gate.
    pub fn gate(&mut self, program: &Program, instance: Instance) -> Result<Callable> {
        if self.linker.entry(instance, Tier::Alone).is_none() {
            let gate = Gate::new(instance, hot_call(program, instance));
            self.linker.add_gate(instance, emit::gate(program, instance, gate)?)?;
        }
        let entry = self.linker.entry(instance, Tier::Alone).expect("it has been added").clone();
        Ok(Callable { entry, returned_parameters: Box::default() })
    }

    /// Gives a gate a destination, unless another thread just has.
    pub fn lower(&mut self, program: &Program, instance: Instance) -> Result<()> {
        if self.linker.has_destination(instance, Tier::Alone) {
            return Ok(());
        }
        if self.linker.entry(instance, Tier::Optimized).is_some() {
            return self.lead_to_optimized(program, instance);
        }
        let routine = self.lowered.alone(program, instance)?;
        for callee in routine.callees() {
            self.gate(program, callee)?;
        }
        self.linker.lead(instance, Tier::Alone, self.emit(&routine)?)
    }

    /// Has a gate lead to optimised code, and gives the way straight into that. There is none if
    /// something that the routine may call cannot be compiled, which is an error only if that
    /// is really called.
    pub fn optimize(&mut self, program: &Program, instance: Instance) -> Result<Option<Callable>> {
        match self.link_optimized(program, instance) {
            Err(error) if error.kind() != ErrorKind::IllFormed => return Ok(None),
            outcome => outcome?,
        }
        self.lead_to_optimized(program, instance)?;
        let entry = self.linker.entry(instance, Tier::Optimized).expect("it is linked").clone();
        let returned = &self.lowered.summary(instance).returned_parameters[..];
        let returns_any = returned.iter().any(Option::is_some);
        let returned_parameters = if returns_any { returned.into() } else { Box::default() };
        Ok(Some(Callable { entry, returned_parameters }))
    }

    /// Makes code for `root` and all that it calls, so that no call needs a check or a look-up.
    fn link_optimized(&mut self, program: &Program, root: Instance) -> Result<()> {
        let routines = self.lowered.extend(program, root)?;
        let code_of = |routine: &Routine| Ok((routine.instance, self.emit(routine)?));
        let codes: Result<Vec<_>> = routines.iter().map(code_of).collect();
        let outcome = codes.and_then(|codes| self.linker.add(codes));
        if outcome.is_err() {
            self.lowered.forget(&routines);
        }
        outcome
    }

    fn lead_to_optimized(&mut self, program: &Program, instance: Instance) -> Result<()> {
        if self.linker.has_destination(instance, Tier::Optimized) {
            return Ok(());
        }
        let adapter = self.lowered.adapter(program, instance);
        self.linker.lead(instance, Tier::Optimized, self.emit(&adapter)?)
    }

    fn emit(&self, routine: &Routine) -> Result<RegisterCode> {
        let code = emit::emit(routine)?;
        if self.is_static {
            for constant in &code.constants {
                constant.make_immortal();
            }
        }
        Ok(code)
    }
}
