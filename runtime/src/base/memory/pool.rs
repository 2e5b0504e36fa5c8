//! Cells for conses, 128-bit integers and short strings.
//!
//! Each thread allocates from a short stack of free cells, so a cell that was just freed is the
//! next to be used. The stack is refilled from the thread's set of spare cells, and that set from
//! the [`depot`], which all threads share.

#![allow(unsafe_code)]

mod separation;

use std::alloc::{self, Layout};
use std::cell::{Cell, RefCell, UnsafeCell};
use std::ptr::{self, NonNull};

use super::cell_set::{CELL_BYTES, CellSet};
use super::depot;
use crate::base::memory;

pub(crate) use separation::{Pages, Separation, end_separation, is_separate};

/// With `--cfg acl2_no_pool`, each cell comes from the allocator, where valgrind can watch it.
const IS_OFF: bool = cfg!(acl2_no_pool);
const CELL: Layout = match Layout::from_size_align(CELL_BYTES, 8) {
    Ok(layout) => layout,
    Err(_) => unreachable!(),
};

const STACK_CELLS: usize = 512;
/// How many cells move between the stack and the spares at a time.
const BATCH: usize = STACK_CELLS / 2;
/// `SUPPLY` is how many cells a thread takes from the depot at a time, and `SURPLUS` is how many
/// spares it may keep.
const SUPPLY: usize = 1 << 14;
const SURPLUS: usize = 1 << 17;

/// A thread's stack of free cells. It has no destructor, so that the thread-local can be reached
/// without a check that it is still alive. Dropping [`Spares`] empties it instead.
struct ReadyCells {
    len: Cell<usize>,
    /// How many cells the stack may hold. This is 0 before [`Spares`] is first used and after it is
    /// dropped, because nothing would then empty the stack when the thread ends.
    capacity: Cell<usize>,
    /// Exposed addresses. No reference to these is alive between the functions of this file.
    cells: UnsafeCell<[usize; STACK_CELLS]>,
}

struct Spares(RefCell<CellSet>);

thread_local! {
    static STACK: ReadyCells = const {
        ReadyCells {
            len: Cell::new(0),
            capacity: Cell::new(0),
            cells: UnsafeCell::new([0; STACK_CELLS]),
        }
    };
    static SPARES: Spares = const { Spares(RefCell::new(CellSet::EMPTY)) };
}

/// Uninitialised memory for one cell.
#[inline(always)]
pub(crate) fn allocate() -> NonNull<u8> {
    if IS_OFF {
        memory::acquire(CELL_BYTES);
        // SAFETY: the layout is not empty.
        let cell = unsafe { alloc::alloc(CELL) };
        cell.expose_provenance();
        return NonNull::new(cell).unwrap_or_else(|| alloc::handle_alloc_error(CELL));
    }
    let stack = stack();
    let top = stack.len.get().checked_sub(1).unwrap_or_else(|| stack.refill() - 1);
    stack.len.set(top);
    // SAFETY: the length is within the array, and no cell has the address 0.
    unsafe { NonNull::new_unchecked(ptr::with_exposed_provenance_mut(stack.place(top).read())) }
}

/// The same for several cells, with one test and one update of the stack. `None` if it has too few.
#[inline(always)]
pub(crate) fn allocate_ready<const N: usize>() -> Option<[NonNull<u8>; N]> {
    let stack = stack();
    let rest = stack.len.get().checked_sub(N)?;
    stack.len.set(rest);
    // SAFETY: as in `allocate`.
    Some(std::array::from_fn(|index| unsafe {
        let cell = stack.place(rest + N - 1 - index).read();
        NonNull::new_unchecked(ptr::with_exposed_provenance_mut(cell))
    }))
}

/// Returns cells to the pool. It keeps its own copy of the stack's length, which can stay in a
/// register, so the pool must not be used in any other way while a `Recycler` lives.
pub(crate) struct Recycler {
    stack: &'static ReadyCells,
    len: usize,
}

impl Recycler {
    #[inline(always)]
    pub fn new() -> Self {
        Self { stack: stack(), len: stack().len.get() }
    }

    /// Whether the stack can take another cell. It never can if the pool is off.
    #[inline(always)]
    pub fn has_room(&self) -> bool {
        self.len < self.stack.capacity.get()
    }

    /// # Safety
    ///
    /// As for [`take`](Self::take), and there must be [room](Self::has_room).
    #[inline(always)]
    pub unsafe fn take_into_room<T>(&mut self, cell: *mut T) {
        // SAFETY: the capacity is within the array.
        unsafe { self.stack.place(self.len).write(cell.expose_provenance()) };
        self.len += 1;
    }

    /// # Safety
    ///
    /// `cell` must come from [`allocate`], and must not be used again.
    #[inline(always)]
    pub unsafe fn take<T>(&mut self, cell: *mut T) {
        let Self { stack, len } = *self;
        if IS_OFF {
            memory::give_back(CELL_BYTES);
            // SAFETY: by the caller.
            unsafe { alloc::dealloc(cell.cast(), CELL) };
        } else if self.has_room() {
            // SAFETY: by the caller.
            unsafe { self.take_into_room(cell) };
        } else {
            stack.len.set(len);
            stack.spill(cell.expose_provenance());
            self.len = stack.len.get();
        }
    }
}

impl Drop for Recycler {
    #[inline(always)]
    fn drop(&mut self) {
        self.stack.len.set(self.len);
    }
}

/// Has the depot give back to the allocator all that it can, with this thread's spare cells.
pub(super) fn free_idle_cells() {
    end_separation();
    _ = SPARES.try_with(|spares| depot::deposit(&mut spares.0.borrow_mut()));
    depot::free_idle_chunks();
}

/// The bytes of the cells on this thread's stack, which the meter has counted but which are free.
#[inline]
pub(crate) fn idle_bytes() -> usize {
    stack().len.get() * CELL_BYTES
}

/// This thread's stack of free cells. It is returned as a reference because `LocalKey::with` is not
/// always inlined when its closure does any work.
#[inline(always)]
fn stack<'a>() -> &'a ReadyCells {
    // SAFETY: the thread-local lasts as long as its thread, and a `&ReadyCells` cannot leave the
    // thread.
    unsafe { &*STACK.with(ptr::from_ref) }
}

impl ReadyCells {
    #[inline(always)]
    fn place(&self, index: usize) -> *mut usize {
        self.cells.get().cast::<usize>().wrapping_add(index)
    }

    fn with_cells<T>(&self, job: impl FnOnce(&mut [usize; STACK_CELLS]) -> T) -> T {
        // SAFETY: no job allocates or frees a cell, so this is the only access.
        job(unsafe { &mut *self.cells.get() })
    }

    /// Puts cells on the empty stack, and tells how many.
    #[cold]
    fn refill(&self) -> usize {
        let taken = SPARES.try_with(|spares| {
            let spares = &mut spares.0.borrow_mut();
            if spares.len() < BATCH && !separation::supply(spares) {
                depot::withdraw(spares, SUPPLY, BATCH);
            }
            self.capacity.set(STACK_CELLS);
            self.with_cells(|cells| BATCH - spares.take(&mut cells[..BATCH]))
        });
        // The thread is ending and its spares are gone, so take just one cell from the depot.
        let count = taken.unwrap_or_else(|_| {
            let mut set = CellSet::EMPTY;
            depot::withdraw(&mut set, 1, 1);
            self.with_cells(|cells| set.take(&mut cells[..1]));
            depot::deposit(&mut set);
            1
        });
        memory::acquire(count * CELL_BYTES);
        count
    }

    /// Takes a cell for which the stack has no room, and makes room for more.
    #[cold]
    fn spill(&self, cell: usize) {
        memory::give_back(CELL_BYTES);
        let spilled = SPARES.try_with(|spares| {
            let spares = &mut spares.0.borrow_mut();
            spares.insert(&[cell]);
            self.move_oldest(self.len.get().min(BATCH), spares);
            self.capacity.set(STACK_CELLS);
            if spares.len() > SURPLUS && !is_separate() {
                depot::deposit(spares);
            }
        });
        spilled.unwrap_or_else(|_| {
            let mut set = CellSet::EMPTY;
            set.insert(&[cell]);
            depot::deposit(&mut set);
        });
    }

    fn move_oldest(&self, count: usize, set: &mut CellSet) {
        self.with_cells(|cells| {
            set.insert(&cells[..count]);
            cells.copy_within(count..self.len.get(), 0);
        });
        self.len.set(self.len.get() - count);
        memory::give_back(count * CELL_BYTES);
    }
}

impl Drop for Spares {
    fn drop(&mut self) {
        let stack = stack();
        let spares = self.0.get_mut();
        stack.capacity.set(0);
        stack.move_oldest(stack.len.get(), spares);
        depot::deposit(spares);
    }
}
