//! Has a thread take its cells, for a while, only from pages that hold nothing else.

use std::cell::{Cell, RefCell};

use super::{IS_OFF, SPARES, stack};
use crate::base::memory::cell_set::{CELL_BYTES, CellSet, PAGE_CELLS};
use crate::base::memory::{self, depot};

thread_local! {
    static IS_SEPARATE: Cell<bool> = const { Cell::new(false) };
    /// The pages that the separation has taken.
    static TAKEN: RefCell<Vec<usize>> = const { RefCell::new(Vec::new()) };
}

/// Whether every cell that this thread has taken since its [`Separation`] began is in those pages.
#[inline]
pub(crate) fn is_separate() -> bool {
    IS_SEPARATE.get()
}

/// Lets this thread mix its cells with others again, so that its [`Separation`] comes to nothing.
#[inline]
pub(crate) fn end_separation() {
    IS_SEPARATE.set(false);
}

/// Adds whole pages to the thread's spare cells, if it is separate. Tells whether it is.
pub(super) fn supply(spares: &mut CellSet) -> bool {
    if is_separate() {
        TAKEN.with_borrow_mut(|taken| {
            // Finding whole pages takes a search, so each one is for as many again.
            for page in depot::withdraw_pages(taken.len().max(4)) {
                spares.insert_page(page);
                taken.push(page);
            }
        });
    }
    is_separate()
}

/// Takes all this thread's free cells. `None` if the thread is ending.
fn take_free_cells() -> Option<CellSet> {
    let take = |spares: &super::Spares| {
        let mut cells = spares.0.replace(CellSet::EMPTY);
        stack().move_oldest(stack().len.get(), &mut cells);
        cells
    };
    SPARES.try_with(take).ok()
}

/// The time for which a thread is separate.
pub(crate) struct Separation(());

impl Separation {
    pub fn begin() -> Option<Self> {
        if IS_OFF || is_separate() {
            return None;
        }
        TAKEN.try_with(RefCell::take).ok()?;
        depot::deposit(&mut take_free_cells()?);
        IS_SEPARATE.set(true);
        Some(Self(()))
    }

    /// The pages in which cells are still in use, unless the separation was ended early.
    pub fn finish(self) -> Option<Pages> {
        if !is_separate() {
            return None;
        }
        let mut idle = take_free_cells()?;
        let mut unused = idle.remove_whole_pages(0);
        unused.sort_unstable();
        let mut addresses = TAKEN.take();
        addresses.retain(|page| unused.binary_search(page).is_err());
        deposit_pages(&unused);
        Some(Pages { addresses, idle })
    }
}

impl Drop for Separation {
    fn drop(&mut self) {
        end_separation();
    }
}

fn deposit_pages(pages: &[usize]) {
    let mut cells = CellSet::EMPTY;
    for &page in pages {
        cells.insert_page(page);
    }
    depot::deposit(&mut cells);
}

/// Pages in which nothing else is allocated. Dropping this makes them ordinary pages again.
pub(crate) struct Pages {
    addresses: Vec<usize>,
    idle: CellSet,
}

impl Pages {
    pub fn addresses(&self) -> &[usize] {
        &self.addresses
    }

    pub fn idle_cells(&self) -> usize {
        self.idle.len()
    }

    pub fn cells_in_use(&self) -> usize {
        (self.addresses.len() * PAGE_CELLS).saturating_sub(self.idle.len())
    }

    /// Frees all their cells at once.
    ///
    /// # Safety
    ///
    /// None of those may be used again.
    pub unsafe fn free(mut self) {
        memory::give_back(self.cells_in_use() * CELL_BYTES);
        self.idle = CellSet::EMPTY;
        deposit_pages(&self.addresses);
    }
}

impl Drop for Pages {
    fn drop(&mut self) {
        depot::deposit(&mut self.idle);
    }
}
