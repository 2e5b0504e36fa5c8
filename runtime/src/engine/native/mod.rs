//! The runtime support for *native code*, the Rust that the macros generate from routines. Nothing
//! here is stable.
//!
//! Native code runs on the thread's own stack. Where that runs low, the evaluator takes over for
//! the rest of the recursion, so both engines have the same limits.
//!
//! Whatever fails leaves its error in the [`Run`] and returns `None`. So a function of one result
//! returns one word.

mod arithmetic;
pub mod fields;
mod owned;

pub use crate::base::Result;
use crate::base::budget::{self, NativeBatch};
pub use crate::base::stack::HiddenFrame;
use crate::base::{Error, memory, stack};
pub use crate::builtins::Context;
pub use crate::builtins::floats::doubles;
pub use crate::builtins::{operations, reusing};
use crate::engine::Machine;
use crate::heap::Mark;
pub use crate::heap::stobj::direct;
pub use crate::heap::{Constant, ListBuilder, Obj, Ref};
use crate::ir::Instance;
use crate::program::FunctionId;
pub use arithmetic::*;
pub use owned::{Owned, blanks, ready_blanks};

/// Runs the function at an index and hands over its results. Tells whether it has native code.
pub type Dispatch = fn(&mut Run, usize, &[Ref], &mut dyn FnMut(Obj)) -> Option<bool>;

/// The symbol `nil`.
pub const NIL: Ref = Obj::NIL.leak();

/// The thread's stack does not count against the memory budget, so native code uses no more of it
/// than this, and no more than an eighth of the budget.
const MAX_STACK_BYTES: usize = 64 << 20;

/// An upper bound on the stack that one variable takes in a native frame, including all that is
/// inlined to compute it.
const VARIABLE_BYTES: usize = 512;

/// A program's native code. Only the macros may make one: it must keep no object beyond a call,
/// since a sealed result frees all that its call has made.
#[derive(Clone, Copy)]
pub struct NativeCode {
    /// The way in.
    pub dispatch: Dispatch,
    /// How many variables the largest function has.
    pub most_variables: usize,
    /// How many recognizers it has that mark conses.
    pub mark_count: usize,
    /// A place for each of the program's constants.
    pub constants: fn() -> &'static [Constant],
}

/// The state of a native call.
pub struct Run<'c, 'a> {
    /// What built-ins see.
    pub context: &'c mut Context<'a>,
    machine: &'c Machine,
    /// The lowest address at which another native frame may start.
    floor: usize,
    /// The stack that must be left below the floor.
    margin: usize,
    batch: &'c NativeBatch,
    first_mark: Mark,
    /// Why the call has failed.
    error: Option<Error>,
}

impl NativeCode {
    /// Runs a function as native code. Returns false, having done nothing, if the function has no
    /// native code or too little stack is left.
    #[inline]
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
        let first_mark = machine.first_native_mark();
        budget::with_native_batch(|batch| {
            let mut run = Run { context, machine, floor, margin, batch, first_mark, error: None };
            let has_code = (self.dispatch)(&mut run, id.0, arguments, receive);
            if budget::is_counting() {
                budget::end_native_batch();
            }
            match has_code {
                Some(has_code) => budget::check().map(|()| has_code),
                None => Err(run.error.expect("whatever fails notes its error")),
            }
        })
    }
}

impl Run<'_, '_> {
    /// Counts a step, before a call or an iteration. Returns true if the caller must hand the
    /// routine to [`evaluate`](Self::evaluate), because the stack is low or a budget is exceeded.
    /// In the second case the evaluator runs into the same budget and reports the error.
    #[inline(always)]
    pub fn must_stop(&self) -> bool {
        let position = stack::position();
        if position >= self.floor | self.batch.attention.get() {
            return false;
        }
        unlikely();
        let left = self.batch.steps.get() - 1;
        self.batch.steps.set(left);
        (left < 0 && is_over_budget()) || position < self.floor
    }

    /// Whether a value is known to pass the recognizer with this number.
    #[inline]
    pub fn has_mark(&self, value: Ref, recognizer: u32) -> bool {
        value.has_mark(self.first_mark.nth(recognizer))
    }

    /// Notes that a value has passed it.
    #[inline(never)]
    pub fn mark(&self, value: Ref, recognizer: u32) {
        value.set_mark(self.first_mark.nth(recognizer));
    }

    /// Notes that each tail of a list has passed it.
    #[inline(never)]
    pub fn mark_tails(&self, list: Ref, recognizer: u32) {
        list.mark_tails(self.first_mark.nth(recognizer));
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
    #[inline]
    pub fn evaluate<const N: usize>(
        &mut self,
        number: usize,
        arguments: &[Ref],
    ) -> Option<[Owned; N]> {
        let mut results = [Owned::NIL; N];
        self.evaluate_into(number, arguments, &mut results).map(|()| results)
    }

    #[cold]
    #[inline(never)]
    fn evaluate_into(
        &mut self,
        number: usize,
        arguments: &[Ref],
        results: &mut [Owned],
    ) -> Option<()> {
        budget::end_native_batch();
        let mut places = results.iter_mut();
        let mut receive = |result| {
            if let Some(place) = places.next() {
                *place = Owned::new(result);
            }
        };
        let arguments = &mut arguments.iter().map(|argument| &**argument);
        let instance = Instance::numbered(number);
        let outcome = self.machine.enter(self.context, instance, arguments, &mut receive);
        self.value(outcome)
    }

    /// The value of something that may fail.
    #[inline(always)]
    pub fn value<T>(&mut self, result: Result<T>) -> Option<T> {
        match result {
            Ok(value) => Some(value),
            Err(error) => {
                self.fail(error);
                None
            }
        }
    }

    /// The same for an object.
    #[inline(always)]
    pub fn object(&mut self, result: Result<Obj>) -> Option<Owned> {
        self.value(result.map(Owned::new))
    }

    /// The same for the result of a built-in, unless computing it has exceeded a budget. If it takes
    /// no memory, the next step is soon enough to look.
    #[inline(always)]
    pub fn within_budget(&mut self, result: Result<Obj>) -> Option<Owned> {
        let object = self.object(result)?;
        if !object.lend().is_immediate() && self.has_exceeded_budget() {
            object.release_rarely();
            return None;
        }
        Some(object)
    }

    /// Fails, and returns true, if a budget has been exceeded.
    #[inline(always)]
    pub fn has_exceeded_budget(&mut self) -> bool {
        budget::is_alarmed() && self.look().is_none()
    }

    #[cold]
    #[inline(never)]
    fn look(&mut self) -> Option<()> {
        self.value(budget::look())
    }

    #[cold]
    #[inline(never)]
    fn fail(&mut self, error: Error) {
        self.error = Some(error);
    }

    /// For a frame that a failure passes through: adds to the error the functions in the list that
    /// is the constant at `index`, and releases up to four values. They are not in an array, since
    /// that would take room in the frame.
    #[cold]
    #[inline(never)]
    pub fn abandon(
        &mut self,
        index: usize,
        a: Option<Owned>,
        b: Option<Owned>,
        c: Option<Owned>,
        d: Option<Owned>,
    ) {
        let functions = self.machine.constants()[index].obj();
        if let Some(error) = &mut self.error {
            for function in functions.iter().filter_map(Obj::as_symbol) {
                error.pass_through(function);
            }
        }
        for owned in [a, b, c, d].into_iter().flatten() {
            owned.release();
        }
    }
}

#[cold]
#[inline(never)]
fn is_over_budget() -> bool {
    budget::renew_native_batch().is_err()
}
