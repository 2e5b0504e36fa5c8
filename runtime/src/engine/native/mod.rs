//! The runtime support for *native code*, the Rust that the macros generate from routines. Nothing
//! here is stable.
//!
//! Native code runs on the thread's own stack. Where that runs low, the evaluator takes over for
//! the rest of the recursion, so both engines have the same limits.

mod arithmetic;

use std::cell::Cell;

pub use crate::base::Result;
pub use crate::base::stack::HiddenFrame;
use crate::base::{Error, budget, memory, stack};
pub use crate::builtins::Context;
pub use crate::builtins::floats::doubles;
pub use crate::builtins::{operations, reusing};
use crate::engine::Machine;
use crate::heap::Value;
pub use crate::heap::stobj::direct;
pub use crate::heap::{ListBuilder, Obj, Ref};
use crate::ir::Instance;
use crate::program::FunctionId;
pub use arithmetic::*;

/// Runs the function at an index and hands over its results, if it has native code.
pub type Dispatch = fn(&mut Run, usize, &[Ref], &mut dyn FnMut(Obj)) -> Result<bool>;

/// The symbol `nil`.
pub const NIL: Ref = Obj::NIL.leak();
/// The symbol `t`.
pub const T: Ref = Obj::T.leak();

/// The thread's stack does not count against the memory budget, so native code uses no more of it
/// than this, and no more than an eighth of the budget.
const MAX_STACK_BYTES: usize = 64 << 20;

/// An upper bound on the stack that one variable takes in a native frame, including all that is
/// inlined to compute it.
const VARIABLE_BYTES: usize = 512;

/// A program's native code.
#[derive(Clone, Copy)]
pub struct NativeCode {
    /// The way in.
    pub dispatch: Dispatch,
    /// How many variables the largest function has.
    pub most_variables: usize,
}

/// The state of a native call.
pub struct Run<'c, 'a> {
    /// What built-ins see.
    pub context: &'c mut Context<'a>,
    machine: &'c Machine,
    constants: &'static [Value],
    /// The lowest address at which another native frame may start.
    floor: usize,
    /// The stack that must be left below the floor.
    margin: usize,
    /// The steps that are left before the next look at the budgets.
    steps: &'c Cell<i64>,
}

impl NativeCode {
    /// Runs a function as native code. Returns false, having done nothing, if the function has no
    /// native code or too little stack is left.
    pub(crate) fn run(
        self,
        machine: &Machine,
        context: &mut Context,
        id: FunctionId,
        arguments: &[Ref],
        receive: &mut dyn FnMut(Obj),
    ) -> Result<bool> {
        // Room for two of the largest frames, even unoptimised, and for a built-in or the
        // evaluator.
        let margin = (96 << 10) + 2 * self.most_variables * VARIABLE_BYTES;
        let Some(room) = stack::room_for_native_code(margin) else {
            return Ok(false);
        };
        let floor = stack::position() - room.min(MAX_STACK_BYTES).min(memory::spare_bytes() / 8);
        let constants = machine.constants();
        let has_code = budget::with_native_batch(|steps| {
            let mut run = Run { context, machine, constants, floor, margin, steps };
            (self.dispatch)(&mut run, id.0, arguments, receive)
        });
        checked(has_code)
    }
}

impl Drop for Run<'_, '_> {
    fn drop(&mut self) {
        budget::end_native_batch();
    }
}

impl Run<'_, '_> {
    /// One of the program's constants.
    #[inline(always)]
    pub fn constant(&self, index: usize) -> Ref<'static> {
        self.constants.get(index).map_or(NIL, |constant| constant.obj().lend())
    }

    /// Counts a step, before a call or an iteration. Returns true if the caller must hand the
    /// routine to [`evaluate`](Self::evaluate), because the stack is low or a budget is exceeded.
    /// In the second case the evaluator runs into the same budget and reports the error.
    #[inline(always)]
    pub fn must_stop(&mut self) -> bool {
        let left = self.steps.get() - 1;
        self.steps.set(left);
        (left < 0 && self.is_over_budget()) || stack::position() < self.floor
    }

    #[cold]
    #[inline(never)]
    fn is_over_budget(&mut self) -> bool {
        budget::end_native_batch();
        let Ok(granted) = budget::grant_steps() else { return true };
        self.steps.set(granted as i64 - 1);
        false
    }

    /// Runs a piece of a large routine. The evaluator cannot take over a piece, so where the stack
    /// is low the piece gets a new one, and the evaluator takes over its calls.
    #[inline(always)]
    pub fn piece<T>(&mut self, piece: impl FnOnce(&mut Self) -> T) -> T {
        if stack::position() >= self.floor { piece(self) } else { self.on_new_stack(piece) }
    }

    #[cold]
    #[inline(never)]
    fn on_new_stack<T>(&mut self, piece: impl FnOnce(&mut Self) -> T) -> T {
        let floor = std::mem::replace(&mut self.floor, usize::MAX);
        let margin = self.margin;
        let result = if stack::remaining() > margin {
            piece(self)
        } else {
            stack::grow(4 * margin, || piece(self))
        };
        self.floor = floor;
        result
    }

    /// Has the evaluator run a routine, named by its [`Instance::number`].
    #[cold]
    #[inline(never)]
    pub fn evaluate<const N: usize>(
        &mut self,
        number: usize,
        arguments: &[Ref],
    ) -> Result<[Obj; N]> {
        budget::end_native_batch();
        let mut results = [Obj::NIL; N];
        let mut places = results.iter_mut();
        let mut receive = |result| {
            if let Some(place) = places.next() {
                *place = result;
            }
        };
        let arguments = &mut arguments.iter().map(|argument| &**argument);
        self.machine.enter(self.context, Instance::numbered(number), arguments, &mut receive)?;
        Ok(results)
    }

    /// Runs a built-in whose [`direct`] form has declined.
    #[cold]
    #[inline(never)]
    pub fn built_in(&mut self, builtin: u16, operands: &[Ref]) -> Result<Obj> {
        crate::program::Builtin::ALL[usize::from(builtin)]
            .call(self.context, operands.iter().map(|operand| operand.own()))
    }

    /// Adds to an error the functions in the list that is the constant at `index`.
    #[cold]
    #[inline(never)]
    pub fn blame(&self, mut error: Error, index: usize) -> Error {
        for function in self.constant(index).iter().filter_map(Obj::as_symbol) {
            error.pass_through(function);
        }
        error
    }
}

/// Passes on a result, unless computing it has exceeded a budget.
#[inline(always)]
pub fn checked<T>(result: Result<T>) -> Result<T> {
    let value = result?;
    budget::check().map(|()| value)
}

/// The same for a built-in. If its result takes no memory, the next step is soon enough to look.
#[inline(always)]
pub fn within_budget(result: Result<Obj>) -> Result<Obj> {
    let object = result?;
    if object.is_immediate() { Ok(object) } else { checked(Ok(object)) }
}

/// The result of a function that has one.
#[inline(always)]
pub fn only([result]: [Obj; 1]) -> Obj {
    result
}
