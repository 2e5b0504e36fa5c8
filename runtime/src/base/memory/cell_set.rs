//! A set of free cells that hands them out in the order of their addresses.
//!
//! A plain free list would reuse cells in an order set by when they were freed. After some work
//! that order is close to random, and walking a list built from such cells misses the cache at
//! every cons.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hashbrown::HashTable;

pub(crate) const CELL_BYTES: usize = 24;
/// The size and the alignment of a page of cells.
pub(crate) const PAGE_BYTES: usize = 1 << 16;
pub(super) const PAGE_CELLS: usize = PAGE_BYTES / CELL_BYTES;

/// A bit for each cell of a page. [`CellSet::take`] is on the path of every allocation and works on
/// whole words, which is why this is no general bit set.
type CellBits = [u64; PAGE_CELLS.div_ceil(64)];

const WHOLE_PAGE: CellBits = {
    let mut bits = [u64::MAX; _];
    bits[PAGE_CELLS / 64] = (1 << (PAGE_CELLS % 64)) - 1;
    bits
};

fn cell_count(bits: &CellBits) -> usize {
    bits.iter().map(|word| word.count_ones() as usize).sum()
}

struct CellPage {
    address: usize,
    bits: Box<CellBits>,
}

fn hash(address: usize) -> u64 {
    ((address / PAGE_BYTES) as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15)
}

pub(crate) struct CellSet {
    /// The pages that have at least one free cell. Cells that are freed together often alternate
    /// between pages, so finding a page must be quick.
    pages: HashTable<CellPage>,
    /// The addresses of those pages, the lowest first.
    addresses: BinaryHeap<Reverse<usize>>,
    len: usize,
}

impl CellSet {
    pub const EMPTY: Self = Self { pages: HashTable::new(), addresses: BinaryHeap::new(), len: 0 };

    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    fn page(&mut self, address: usize) -> &mut CellBits {
        let entry = self.pages.entry(
            hash(address),
            |page| page.address == address,
            |page| hash(page.address),
        );
        let new = || {
            self.addresses.push(Reverse(address));
            CellPage { address, bits: Box::new([0; _]) }
        };
        &mut entry.or_insert_with(new).into_mut().bits
    }

    fn remove_lowest(&mut self) -> Option<CellPage> {
        let Reverse(address) = self.addresses.pop()?;
        Some(self.pages.find_entry(hash(address), |page| page.address == address).ok()?.remove().0)
    }

    /// Adds all the cells of a new page.
    pub fn insert_page(&mut self, address: usize) {
        *self.page(address) = WHOLE_PAGE;
        self.len += PAGE_CELLS;
    }

    pub fn insert(&mut self, mut cells: &[usize]) {
        self.len += cells.len();
        while let Some(address) = cells.first().map(|cell| cell & !(PAGE_BYTES - 1)) {
            let bits = self.page(address);
            // Neighbours mostly die together, so their word is gathered before it is stored.
            let mut position = 0;
            let mut word = 0;
            while let [cell, rest @ ..] = cells
                && let Ok(offset) = u16::try_from(cell ^ address)
            {
                let index = usize::from(offset / CELL_BYTES as u16);
                if index / 64 != position {
                    bits[position] |= std::mem::take(&mut word);
                    position = index / 64;
                }
                word |= 1 << (index % 64);
                cells = rest;
            }
            bits[position] |= word;
        }
    }

    /// Fills `cells` from its end backwards with the lowest free cells. Returns how many places at
    /// its start are left unfilled.
    pub fn take(&mut self, cells: &mut [usize]) -> usize {
        let mut room = cells.len();
        while let Some(&Reverse(address)) = self.addresses.peek()
            && room > 0
        {
            let page = self.page(address);
            for (index, word) in page.iter_mut().enumerate().filter(|(_, word)| **word != 0) {
                let mut bits = *word;
                let first = address + index * 64 * CELL_BYTES;
                if bits == u64::MAX && room >= 64 {
                    bits = 0;
                    room -= 64;
                    for (place, cell) in cells[room..][..64].iter_mut().enumerate() {
                        *cell = first + (63 - place) * CELL_BYTES;
                    }
                }
                while bits != 0 && room > 0 {
                    room -= 1;
                    cells[room] = first + bits.trailing_zeros() as usize * CELL_BYTES;
                    bits &= bits - 1;
                }
                *word = bits;
                if room == 0 {
                    break;
                }
            }
            if page.iter().rev().all(|&word| word == 0) {
                self.remove_lowest();
            }
        }
        self.len -= cells.len() - room;
        room
    }

    /// Removes pages whose cells are all free, highest first, as long as at least `count` cells
    /// remain. Returns the addresses of those pages.
    pub fn remove_whole_pages(&mut self, count: usize) -> Vec<usize> {
        let whole = self.pages.iter().filter(|page| *page.bits == WHOLE_PAGE);
        let mut removed: Vec<_> = whole.map(|page| page.address).collect();
        removed.sort_unstable_by_key(|&address| Reverse(address));
        removed.truncate(self.len.saturating_sub(count) / PAGE_CELLS);
        self.pages
            .retain(|page| removed.binary_search_by(|other| page.address.cmp(other)).is_err());
        self.addresses = self.pages.iter().map(|page| Reverse(page.address)).collect();
        self.len -= removed.len() * PAGE_CELLS;
        removed
    }

    /// Moves the lowest pages to `other`, until at least `count` cells have moved.
    pub fn give(&mut self, other: &mut Self, count: usize) {
        let wanted = other.len.saturating_add(count);
        while other.len < wanted
            && let Some(CellPage { address, bits }) = self.remove_lowest()
        {
            let count = cell_count(&bits);
            for (word, more) in other.page(address).iter_mut().zip(*bits) {
                *word |= more;
            }
            self.len -= count;
            other.len += count;
        }
    }
}

#[test]
fn cells_come_back_in_order_whatever_order_they_died_in() {
    let mut set = CellSet::EMPTY;
    let mut other = CellSet::EMPTY;
    for page in [3, 1] {
        set.insert_page(page * PAGE_BYTES);
    }
    let mut cells = vec![0; 2 * PAGE_CELLS];
    assert_eq!((set.take(&mut cells), set.len()), (0, 0));
    assert!(cells.is_sorted_by(|high, low| *high >= low + CELL_BYTES));
    assert_eq!(cells[0], 3 * PAGE_BYTES + (PAGE_CELLS - 1) * CELL_BYTES);

    let mut shuffled = cells.clone();
    shuffled.sort_by_key(|cell| cell.reverse_bits());
    set.insert(&shuffled[..100]);
    other.insert(&shuffled[100..]);
    other.give(&mut set, usize::MAX);
    other.insert_page(2 * PAGE_BYTES);
    other.give(&mut set, 1);
    assert_eq!(set.remove_whole_pages(2 * PAGE_CELLS), [3 * PAGE_BYTES]);
    assert_eq!(set.remove_whole_pages(PAGE_CELLS), [2 * PAGE_BYTES]);
    set.insert_page(3 * PAGE_BYTES);
    shuffled.push(0);
    assert_eq!(set.take(&mut shuffled), 1);
    assert_eq!(shuffled[1..], cells);
}
