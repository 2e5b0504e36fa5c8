//! The *depot*: the process-wide store of free cells, which gets their memory from the system.

#![allow(unsafe_code)]

use std::alloc::{self, Layout};
use std::collections::BTreeSet;
use std::ffi::c_void;
use std::mem::MaybeUninit;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::cell_set::{CELL_BYTES, CellSet, PAGE_BYTES, PAGE_CELLS};

const HAS_HUGE_PAGES: bool = cfg!(all(target_os = "linux", target_pointer_width = "64"));
const HUGE_PAGE_BYTES: usize = 2 << 20;
/// When more than twice this many cells are idle, wholly free pages go back to the system until
/// about this many cells are left.
const KEPT_CELLS: usize = (64 << 20) / CELL_BYTES;

struct Depot {
    cells: CellSet,
    /// Pages whose memory has gone back to the system, but whose addresses can be used again.
    released: Vec<usize>,
    /// The number of idle cells above which to look for more pages to release.
    high_water: usize,
    /// The blocks that the pages are in, each with its address.
    chunks: Vec<(usize, Layout)>,
}

fn depot() -> MutexGuard<'static, Depot> {
    static DEPOT: Mutex<Depot> = Mutex::new(Depot {
        cells: CellSet::EMPTY,
        released: Vec::new(),
        high_water: 0,
        chunks: Vec::new(),
    });
    DEPOT.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Adds about `wanted` cells to `set`, and leaves it with at least `needed`.
pub(super) fn withdraw(set: &mut CellSet, wanted: usize, needed: usize) {
    let mut depot = depot();
    depot.cells.give(set, wanted);
    depot.high_water = depot.high_water.min(depot.cells.len() + KEPT_CELLS);
    if set.len() < needed {
        for page in depot.new_pages() {
            set.insert_page(page);
        }
    }
}

/// Takes at least one page in which every cell is free, and about `wanted` if there are so many.
pub(super) fn withdraw_pages(wanted: usize) -> Vec<usize> {
    let mut depot = depot();
    let kept = depot.cells.len().saturating_sub(wanted * PAGE_CELLS);
    let pages = depot.cells.remove_whole_pages(kept);
    depot.high_water = depot.high_water.min(depot.cells.len() + KEPT_CELLS);
    if pages.is_empty() { depot.new_pages() } else { pages }
}

/// Takes all the cells of `set`.
pub(super) fn deposit(set: &mut CellSet) {
    let mut depot = depot();
    set.give(&mut depot.cells, usize::MAX);
    if depot.cells.len() > depot.high_water.max(2 * KEPT_CELLS) {
        let pages = depot.cells.remove_whole_pages(KEPT_CELLS);
        for run in pages.chunk_by(|high, low| high - low == PAGE_BYTES) {
            let start = std::ptr::with_exposed_provenance_mut(run[run.len() - 1]);
            // SAFETY: all the cells of these pages are free, so their contents do not matter.
            unsafe { discard(start, run.len() * PAGE_BYTES) };
        }
        depot.released.extend(pages);
        depot.high_water = depot.cells.len() + KEPT_CELLS;
    }
}

/// Frees the chunks in which no cell is in use, for a process that is short of addresses.
pub(super) fn free_idle_chunks() {
    let Depot { cells, released, chunks, .. } = &mut *depot();
    let mut idle: BTreeSet<_> = cells.remove_whole_pages(0).into_iter().collect();
    idle.extend(released.drain(..));
    chunks.retain(|&(start, layout)| {
        let pages = || (start..start + layout.size()).step_by(PAGE_BYTES);
        if !pages().all(|page| idle.contains(&page)) {
            return true;
        }
        for page in pages() {
            idle.remove(&page);
        }
        // SAFETY: `new_pages` allocated it so. All its cells were free, and are now in no set.
        unsafe { alloc::dealloc(std::ptr::with_exposed_provenance_mut(start), layout) };
        false
    });
    released.extend(idle);
}

/// Returns the memory to the system, on platforms that allow this. The addresses stay ours.
///
/// # Safety
///
/// The range must be whole pages of ours, in which no byte is read again before it is written.
#[cfg_attr(not(any(target_os = "linux", windows)), expect(unused_variables))]
unsafe fn discard(start: *mut c_void, bytes: usize) {
    #[cfg(target_os = "linux")]
    // SAFETY: by the caller.
    unsafe {
        libc::madvise(start, bytes, libc::MADV_DONTNEED);
    }
    #[cfg(windows)]
    // SAFETY: by the caller.
    unsafe {
        use windows_sys::Win32::System::Memory::{
            MEM_RESET, PAGE_READWRITE, VirtualAlloc, VirtualUnlock,
        };
        VirtualAlloc(start, bytes, MEM_RESET, PAGE_READWRITE);
        // For pages that are not locked, this takes them out of the working set.
        VirtualUnlock(start, bytes);
    }
}

impl Depot {
    /// One or more pages that take new memory.
    fn new_pages(&mut self) -> Vec<usize> {
        if let Some(page) = self.released.pop() {
            return vec![page];
        }
        // A process that needs few cells stays small.
        let is_large = self.chunks.len() * PAGE_BYTES >= 2 * HUGE_PAGE_BYTES;
        let size = if is_large { HUGE_PAGE_BYTES } else { PAGE_BYTES };
        // An allocator may waste as many addresses as the alignment, so only huge pages get theirs.
        let alignment = if HAS_HUGE_PAGES { size } else { PAGE_BYTES };
        let layout =
            Layout::from_size_align(size, alignment).expect("both sizes are powers of two");
        // SAFETY: the layout is not empty.
        let chunk = unsafe { alloc::alloc(layout) }.cast::<MaybeUninit<u8>>();
        if chunk.is_null() {
            alloc::handle_alloc_error(layout);
        }
        // SAFETY: the memory was just allocated, and need not be initialised.
        advise_huge_pages(unsafe { std::slice::from_raw_parts_mut(chunk, size) });
        let start = chunk.expose_provenance();
        self.chunks.push((start, layout));
        (start..start + size).step_by(PAGE_BYTES).collect()
    }
}

/// Asks Linux to back `memory` with huge pages, which make random access to it much faster.
pub(crate) fn advise_huge_pages<T>(memory: &mut [T]) {
    advise(memory, Pages::Huge);
}

/// Asks it not to, for memory of which only scattered bytes may ever be touched.
pub(crate) fn advise_small_pages<T>(memory: &mut [T]) {
    advise(memory, Pages::Small);
}

enum Pages {
    Huge,
    Small,
}

#[cfg_attr(not(target_os = "linux"), expect(unused_variables))]
fn advise<T>(memory: &mut [T], pages: Pages) {
    let start = memory.as_mut_ptr().cast::<u8>();
    let skipped = start.align_offset(HUGE_PAGE_BYTES);
    let bytes = size_of_val(memory).saturating_sub(skipped) / HUGE_PAGE_BYTES * HUGE_PAGE_BYTES;
    if bytes > 0 {
        // SAFETY: this is only advice, about memory that the caller holds.
        #[cfg(target_os = "linux")]
        unsafe {
            let advice = match pages {
                Pages::Huge => libc::MADV_HUGEPAGE,
                Pages::Small => libc::MADV_NOHUGEPAGE,
            };
            libc::madvise(start.add(skipped).cast(), bytes, advice)
        };
    }
}
