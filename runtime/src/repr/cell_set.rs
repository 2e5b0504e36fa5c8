//! A set of free cells that gives them back in the order of their addresses.
//!
//! A free list gives them back in the order that they died. After some work that is close to
//! random, and walking a list that is built from them then misses the cache at every cons.

use std::collections::BTreeMap;

pub(super) const CELL_BYTES: usize = 24;
/// The size and the alignment of a page of cells.
pub(super) const PAGE_BYTES: usize = 1 << 16;
const PAGE_CELLS: usize = PAGE_BYTES / CELL_BYTES;

/// A bit for each cell of a page.
type Bits = [u64; PAGE_CELLS.div_ceil(64)];

fn cell_count(bits: &Bits) -> usize {
    bits.iter().map(|word| word.count_ones() as usize).sum()
}

#[derive(Default)]
pub(super) struct CellSet {
    /// By address. None is empty.
    pages: BTreeMap<usize, Box<Bits>>,
    len: usize,
}

impl CellSet {
    pub const EMPTY: Self = Self { pages: BTreeMap::new(), len: 0 };

    pub fn len(&self) -> usize {
        self.len
    }

    fn page(&mut self, address: usize) -> &mut Bits {
        self.pages.entry(address).or_insert_with(|| Box::new([0; _]))
    }

    /// Adds all the cells of a new page.
    pub fn insert_page(&mut self, address: usize) {
        let bits = self.page(address);
        bits.fill(u64::MAX);
        bits[PAGE_CELLS / 64] = (1 << (PAGE_CELLS % 64)) - 1;
        self.len += PAGE_CELLS;
    }

    pub fn insert(&mut self, cells: &[usize]) {
        let mut rest = cells.iter().peekable();
        while let Some(address) = rest.peek().map(|&cell| cell & !(PAGE_BYTES - 1)) {
            let bits = self.page(address);
            while let Some(cell) = rest.next_if(|&cell| cell ^ address < PAGE_BYTES) {
                let index = usize::from(*cell as u16 / CELL_BYTES as u16);
                bits[index / 64] |= 1 << (index % 64);
            }
        }
        self.len += cells.len();
    }

    /// Moves the lowest cells to `cells`, the lowest of all to the end. Tells how many places
    /// at the start are left unfilled.
    pub fn take(&mut self, cells: &mut [usize]) -> usize {
        let mut room = cells.len();
        while let Some(mut page) = self.pages.first_entry().filter(|_| room > 0) {
            let address = *page.key();
            for (index, word) in page.get_mut().iter_mut().enumerate() {
                let (mut bits, first) = (*word, address + index * 64 * CELL_BYTES);
                if bits == u64::MAX && room >= 64 {
                    (bits, room) = (0, room - 64);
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
            }
            if **page.get() == [0; _] {
                page.remove();
            }
        }
        self.len -= cells.len() - room;
        room
    }

    /// Takes out the highest pages that are all free, until no more than `count` cells are left.
    pub fn remove_whole_pages(&mut self, count: usize) -> Vec<usize> {
        let whole = self.pages.iter().rev().filter(|(_, bits)| cell_count(bits) == PAGE_CELLS);
        let removed: Vec<_> = whole
            .map(|(&address, _)| address)
            .take(self.len.saturating_sub(count) / PAGE_CELLS)
            .collect();
        removed.iter().for_each(|address| _ = self.pages.remove(address));
        self.len -= removed.len() * PAGE_CELLS;
        removed
    }

    /// Moves the lowest pages to `other`, until at least `count` cells have moved.
    pub fn give(&mut self, other: &mut Self, count: usize) {
        let wanted = other.len.saturating_add(count);
        while other.len < wanted
            && let Some((address, bits)) = self.pages.pop_first()
        {
            let count = cell_count(&bits);
            other.page(address).iter_mut().zip(*bits).for_each(|(word, more)| *word |= more);
            (self.len, other.len) = (self.len - count, other.len + count);
        }
    }
}

#[test]
fn cells_come_back_in_order_whatever_order_they_died_in() {
    let (mut set, mut other) = (CellSet::EMPTY, CellSet::EMPTY);
    [3, 1].into_iter().for_each(|page| set.insert_page(page * PAGE_BYTES));
    let mut cells = vec![0; 2 * PAGE_CELLS];
    assert_eq!((set.take(&mut cells), set.len()), (0, 0));
    assert!(cells.is_sorted_by(|high, low| *high >= low + CELL_BYTES));
    assert_eq!(cells[0], 3 * PAGE_BYTES + (PAGE_CELLS - 1) * CELL_BYTES);

    let mut shuffled = cells.clone();
    shuffled.sort_by_key(|cell| cell.reverse_bits());
    set.insert(&shuffled[..100]);
    other.insert(&shuffled[100..]);
    other.give(&mut set, usize::MAX);
    shuffled.push(0);
    assert_eq!(set.take(&mut shuffled), 1);
    assert_eq!(shuffled[1..], cells);
}
