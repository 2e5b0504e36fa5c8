//! What the code of the native engine calls. Nothing here is stable.
//!
//! Native code runs on the thread's own stack. Where that runs low, the evaluator takes over for
//! the rest of the recursion, so both engines have the same limits.

pub use crate::builtins::operations;
pub use crate::context::Context;
use crate::internals::{FunctionId, Machine};
use crate::ir::{Instance, Stage};
use crate::number;
pub use crate::repr::Obj;
use crate::repr::meter;
use crate::{Error, GuardChecking, Value};

/// The result of a native function.
pub type Result<T> = crate::Result<T>;

/// Runs the function at an index and hands over its results, if it has native code.
pub type Entry = fn(&mut Run, usize, &[Value], &mut dyn FnMut(Obj)) -> Result<bool>;

/// A program's native code.
#[derive(Clone, Copy)]
pub struct Code {
    /// The way in.
    pub entry: Entry,
    /// Whether it may have been compiled without optimisation, which makes frames larger.
    pub is_debug: bool,
}

/// The state of a native call.
pub struct Run<'c, 'a> {
    /// What built-ins see.
    pub context: &'c mut Context<'a>,
    constants: &'static [Value],
    /// The lowest address at which another native frame may start.
    floor: usize,
    steps: u64,
}

#[inline(always)]
fn stack_position() -> usize {
    let marker = 0_u8;
    std::ptr::from_ref(&marker).addr()
}

impl Code {
    /// Whether it ran the function.
    pub(crate) fn run(
        self,
        machine: &Machine,
        context: &mut Context,
        id: FunctionId,
        arguments: &[Value],
        receive: &mut dyn FnMut(Obj),
    ) -> Result<bool> {
        // Room for the largest frame, and for a built-in or the evaluator above it.
        let margin = if self.is_debug { 640 << 10 } else { 96 << 10 };
        let Some(room) = stacker::remaining_stack().and_then(|left| left.checked_sub(margin))
        else {
            return Ok(false);
        };
        let floor = stack_position() - room.min(MAX_STACK_BYTES);
        (self.entry)(
            &mut Run { context, constants: machine.native_constants(), floor, steps: 1 },
            id.0,
            arguments,
            receive,
        )
    }
}

/// A stack with no limit is not counted against the budget, so only this much of it is used.
const MAX_STACK_BYTES: usize = 64 << 20;

impl Run<'_, '_> {
    /// The program's constants.
    #[inline(always)]
    pub fn constants(&self) -> &'static [Value] {
        self.constants
    }

    /// An argument from Rust.
    pub fn argument(arguments: &[Value], index: usize) -> &Obj {
        arguments[index].obj()
    }

    /// Whether a function that is starting should leave its work to the evaluator.
    #[inline(always)]
    pub fn is_too_deep(&self) -> bool {
        stack_position() < self.floor
    }

    /// Counts a call or an iteration.
    #[inline(always)]
    pub fn step(&mut self) -> Result<()> {
        self.steps -= 1;
        if self.steps == 0 { self.poll() } else { Ok(()) }
    }

    #[cold]
    fn poll(&mut self) -> Result<()> {
        self.steps = self.context.poll()?;
        Ok(())
    }

    /// Has the evaluator run a routine, named by the numbers of [`Instance::numbers`].
    #[cold]
    pub fn evaluate<const N: usize>(
        &mut self,
        [function, stage, mode]: [usize; 3],
        arguments: &[&Obj],
    ) -> Result<[Obj; N]> {
        let instance = Instance {
            function: FunctionId(function),
            stage: Stage::EVERY[stage],
            mode: GuardChecking::EVERY[mode],
        };
        let mut results = [Obj::NIL; N];
        let mut places = results.iter_mut();
        let mut receive = |result| {
            places.next().into_iter().zip([result]).for_each(|(place, result)| *place = result)
        };
        self.context.machine().enter_instance(
            self.context,
            instance,
            &mut arguments.iter().copied(),
            &mut receive,
        )?;
        Ok(results)
    }

    /// Adds to an error the functions in the list that is the constant at `index`.
    #[cold]
    pub fn blame(&self, mut error: Error, index: usize) -> Error {
        constant(self.constants, index)
            .iter()
            .filter_map(Obj::as_symbol)
            .for_each(|function| error.pass_through(function));
        error
    }
}

/// One of the program's constants.
#[inline(always)]
pub fn constant(constants: &[Value], index: usize) -> &Obj {
    constants[index].obj()
}

/// The result of a built-in that may have taken much memory.
#[inline(always)]
pub fn within_budget(result: Result<Obj>) -> Result<Obj> {
    result.and_then(|object| {
        if object.is_immediate() { Ok(object) } else { meter::reserve(0).map(|()| object) }
    })
}

/// An operand of arithmetic. The digits of an owned one can be reused.
pub trait Operand: std::borrow::Borrow<Obj> {
    /// The operand as an owned one.
    fn own(self) -> Obj;
}

impl Operand for Obj {
    #[inline(always)]
    fn own(self) -> Obj {
        self
    }
}

impl Operand for &Obj {
    #[inline(always)]
    fn own(self) -> Obj {
        self.clone()
    }
}

/// `binary-+`.
#[inline(always)]
pub fn add(x: impl Operand, y: impl Operand) -> Obj {
    number::add_fixnums(x.borrow(), y.borrow())
        .unwrap_or_else(|| number::add_owned(x.own(), y.own()))
}

/// A difference.
#[inline(always)]
pub fn subtract(x: impl Operand, y: impl Operand) -> Obj {
    number::subtract_fixnums(x.borrow(), y.borrow())
        .unwrap_or_else(|| number::subtract_owned(x.own(), y.own()))
}

/// `binary-*`.
#[inline(always)]
pub fn multiply(x: impl Operand, y: impl Operand) -> Result<Obj> {
    if let Some(product) = number::multiply_fixnums(x.borrow(), y.borrow()) {
        return Ok(product);
    }
    number::reserve_product(x.borrow(), y.borrow())?;
    Ok(number::multiply_owned(x.own(), y.own()))
}
