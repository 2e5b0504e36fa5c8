//! Hands the results of a call to Rust: in an [`Arena`] if the function's last result was large, and
//! otherwise by marking them as shared.

#![allow(unsafe_code)]

use std::sync::atomic::Ordering::Relaxed;

use super::{Machine, tracing};
use crate::base::Result;
use crate::base::memory::{self, cell_set::CELL_BYTES};
use crate::builtins::has_kept_objects;
use crate::heap::{Arena, Obj, Ref, Value};
use crate::program::FunctionId;
use crate::state::State;

/// The fewest conses in a result that make an arena worth its cost.
const LARGE_RESULT: usize = 1 << 13;
/// The arguments are copied into the arena, so that the call counts nothing atomically. They must
/// be this many times smaller than the last result.
const RESULT_PER_ARGUMENT: usize = 4;

/// What a call gives to Rust.
#[derive(Clone, Copy)]
pub(crate) enum Results {
    /// Each result by itself.
    Separate,
    /// One value, which is a list if there are several results.
    Gathered,
}

impl Machine {
    /// Calls a function from Rust. `N` is the number of values that `results` makes it give.
    #[inline]
    pub(crate) fn call_from_rust<const N: usize>(
        &self,
        id: FunctionId,
        arguments: &[Ref],
        state: Option<&mut State>,
        results: Results,
    ) -> Result<[Value; N]> {
        if tracing::is_any_thread_tracing()
            && let Some(traced) = tracing::traced_copy(self)
        {
            return traced.call_traced(id, arguments, state, results);
        }
        let last_size = self.last_result_size(id).load(Relaxed);
        if last_size >= LARGE_RESULT
            && state.is_none()
            && let Some(outcome) = self.call_in_arena(id, arguments, results, last_size)
        {
            return outcome;
        }
        let objects = self.objects(id, arguments, state, results)?;
        Ok(self.share(id, objects))
    }

    #[cold]
    #[inline(never)]
    fn call_traced<const N: usize>(
        &self,
        id: FunctionId,
        arguments: &[Ref],
        state: Option<&mut State>,
        results: Results,
    ) -> Result<[Value; N]> {
        Ok(self.objects(id, arguments, state, results)?.map(Obj::share))
    }

    #[inline(always)]
    fn objects<const N: usize>(
        &self,
        id: FunctionId,
        arguments: &[Ref],
        state: Option<&mut State>,
        results: Results,
    ) -> Result<[Obj; N]> {
        let mut objects = [Obj::NIL; N];
        let mut places = objects.iter_mut();
        let mut receive = |result| {
            if let Some(place) = places.next() {
                *place = result;
            }
        };
        match results {
            Results::Separate => self.run(id, arguments, state, &mut receive)?,
            Results::Gathered => receive(self.gather(id, |it| self.run(id, arguments, state, it))?),
        }
        Ok(objects)
    }

    #[inline]
    fn share<const N: usize>(&self, id: FunctionId, objects: [Obj; N]) -> [Value; N] {
        let mut size = 0;
        let values = objects.map(|object| object.share_counting(&mut size));
        let last_size = self.last_result_size(id);
        // Threads that call one function would otherwise fight over this word.
        if size.max(last_size.load(Relaxed)) >= LARGE_RESULT {
            last_size.store(size, Relaxed);
        }
        values
    }

    /// `None`, with nothing done, if the call is not suited to an arena.
    #[cold]
    fn call_in_arena<const N: usize>(
        &self,
        id: FunctionId,
        arguments: &[Ref],
        results: Results,
        last_size: usize,
    ) -> Option<Result<[Value; N]>> {
        // The copies must not be what exceeds a budget. A sealed result releases nothing that it
        // refers to, so the program's constants must be immortal.
        let has_room = memory::spare_bytes() / CELL_BYTES / 16 > last_size;
        if !has_room || !self.is_static() || has_kept_objects() {
            return None;
        }
        let arena = Arena::begin()?;
        let cells_left = &mut (last_size / RESULT_PER_ARGUMENT);
        let copies = arguments.iter().map(|argument| argument.copy_within(cells_left));
        let copies: Vec<Obj> = copies.collect::<Option<_>>()?;
        let outcome =
            self.objects(id, &copies.iter().map(Obj::lend).collect::<Vec<_>>(), None, results);
        drop(copies);
        Some(outcome.map(|objects| self.seal(id, arena, objects)))
    }

    fn seal<const N: usize>(
        &self,
        id: FunctionId,
        arena: Arena,
        mut objects: [Obj; N],
    ) -> [Value; N] {
        let pointers: Vec<_> = (0..N).filter(|&it| !objects[it].is_immediate()).collect();
        let &[position] = &pointers[..] else { return self.share(id, objects) };
        if has_kept_objects() {
            return self.share(id, objects);
        }
        // SAFETY: the call has ended, with its frames and its context, the copies of its arguments
        // are gone, and its other results are immediate. An `Obj` cannot leave its thread, and is
        // shared before it goes into a `Value` or a stobj that Rust holds, which spoils the arena.
        // That leaves thread-locals: the runtime's tables are empty, and native code has none.
        match unsafe { arena.seal(std::mem::take(&mut objects[position])) } {
            Ok((value, size)) => {
                self.last_result_size(id).store(size, Relaxed);
                let mut values = objects.map(Obj::share);
                values[position] = value;
                values
            }
            Err(object) => {
                objects[position] = object;
                self.share(id, objects)
            }
        }
    }
}
