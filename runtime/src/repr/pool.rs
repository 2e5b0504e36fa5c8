//! Cells for conses and 128-bit integers: a free list for each thread, and a depot between them.

use std::alloc::{self, Layout};
use std::cell::Cell;
use std::mem::MaybeUninit;
use std::ptr::{self, NonNull};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use super::meter;

pub(super) const CELL_BYTES: usize = 24;
const SMALL_CHUNK: Layout = Layout::new::<[usize; 8 << 10]>();
/// The size and alignment of a huge page.
const LARGE_CHUNK: Layout = match Layout::from_size_align(2 << 20, 2 << 20) {
    Ok(layout) => layout,
    Err(_) => unreachable!(),
};
/// How many cells a thread may free beyond those it took, before others get them.
const SURPLUS_CELLS: usize = 1 << 16;

#[repr(C)]
struct FreeCell {
    next: *mut FreeCell,
    unused: [usize; 2],
}

struct FreeList {
    head: *mut FreeCell,
    length: usize,
}

// SAFETY: nothing else points to the cells of a list.
unsafe impl Send for FreeList {}

static DEPOT: Mutex<Vec<FreeList>> = Mutex::new(Vec::new());

/// Has no destructor, so that reaching it needs no check. [`Handover`] does that job.
struct Pool {
    head: Cell<*mut FreeCell>,
    length: Cell<usize>,
    /// The length beyond which [`tidy`] acts. At 0, the next cell that is freed calls for it.
    high_water: Cell<usize>,
}

struct Handover;

thread_local! {
    static POOL: Pool = const {
        Pool { head: Cell::new(ptr::null_mut()), length: Cell::new(0), high_water: Cell::new(0) }
    };
    static HANDOVER: Handover = const { Handover };
}

impl Drop for Handover {
    fn drop(&mut self) {
        POOL.with(Pool::hand_over);
    }
}

/// Uninitialised memory for one cell.
#[inline(always)]
pub(super) fn allocate() -> NonNull<u8> {
    POOL.with(|pool| {
        let cell = NonNull::new(pool.head.get()).unwrap_or_else(|| pool.refill());
        // SAFETY: a cell on the list holds the link to the next.
        pool.head.set(unsafe { cell.as_ref() }.next);
        pool.length.set(pool.length.get() - 1);
        cell.cast()
    })
}

/// # Safety
///
/// `cell` must come from [`allocate`], and must not be used again.
#[inline(always)]
pub(super) unsafe fn recycle<T>(cell: *mut T) {
    POOL.with(|pool| {
        let cell = cell.cast::<FreeCell>();
        // SAFETY: the caller gives the cell up.
        unsafe { (*cell).next = pool.head.replace(cell) };
        pool.length.set(pool.length.get() + 1);
    });
}

/// Passes on the free list if it has grown long, as it does on a thread that only drops values.
#[inline(always)]
pub(super) fn tidy() {
    POOL.with(|pool| {
        if pool.length.get() > pool.high_water.get() {
            pool.shed_surplus();
        }
    });
}

/// The size of this thread's free list.
#[inline]
pub(super) fn idle_bytes() -> usize {
    POOL.with(|pool| pool.length.get()) * CELL_BYTES
}

impl Pool {
    #[cold]
    fn refill(&self) -> NonNull<FreeCell> {
        let spare = DEPOT.lock().unwrap_or_else(PoisonError::into_inner).pop();
        let list = spare.unwrap_or_else(new_chunk);
        meter::acquire(list.length * CELL_BYTES);
        self.length.set(list.length);
        self.raise_high_water(list.length);
        NonNull::new(list.head).expect("lists in the depot are not empty")
    }

    #[cold]
    fn shed_surplus(&self) {
        self.hand_over();
        self.raise_high_water(0);
    }

    /// Arranges for the handover at the thread's end. After that end, no cell may stay here.
    fn raise_high_water(&self, length: usize) {
        if HANDOVER.try_with(|_| ()).is_ok() {
            self.high_water.set(length + SURPLUS_CELLS);
        }
    }

    fn hand_over(&self) {
        let list =
            FreeList { head: self.head.replace(ptr::null_mut()), length: self.length.take() };
        self.high_water.set(0);
        if list.length > 0 {
            meter::give_back(list.length * CELL_BYTES);
            DEPOT.lock().unwrap_or_else(PoisonError::into_inner).push(list);
        }
    }
}

fn new_chunk() -> FreeList {
    static ALLOCATED: AtomicUsize = AtomicUsize::new(0);
    // A process that needs few cells stays small.
    let is_large = ALLOCATED.fetch_add(SMALL_CHUNK.size(), Relaxed) >= 2 * LARGE_CHUNK.size();
    let layout = if is_large { LARGE_CHUNK } else { SMALL_CHUNK };
    // SAFETY: the layout is not empty.
    let head = unsafe { alloc::alloc(layout) }.cast::<FreeCell>();
    if head.is_null() {
        alloc::handle_alloc_error(layout);
    }
    // SAFETY: the memory was just allocated, and need not be initialised.
    advise_huge_pages(unsafe {
        std::slice::from_raw_parts_mut(head.cast::<MaybeUninit<u8>>(), layout.size())
    });
    let length = layout.size() / CELL_BYTES;
    for index in 0..length {
        let next = if index + 1 == length { ptr::null_mut() } else { head.wrapping_add(index + 1) };
        // SAFETY: the index is within the chunk.
        unsafe { (*head.add(index)).next = next };
    }
    FreeList { head, length }
}

/// Jumping about in a large block of memory is much faster with huge pages.
pub(crate) fn advise_huge_pages<T>(memory: &mut [MaybeUninit<T>]) {
    let start = memory.as_mut_ptr().cast::<u8>();
    let skipped = start.align_offset(LARGE_CHUNK.align());
    let bytes =
        size_of_val(memory).saturating_sub(skipped) / LARGE_CHUNK.size() * LARGE_CHUNK.size();
    if bytes > 0 {
        // SAFETY: this is only advice, about memory that the caller holds.
        #[cfg(target_os = "linux")]
        unsafe {
            libc::madvise(start.add(skipped).cast(), bytes, libc::MADV_HUGEPAGE)
        };
    }
}
