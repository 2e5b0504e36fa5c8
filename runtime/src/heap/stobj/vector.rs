//! Resizing and copying the elements of an array, without touching pages that hold only zeros.

use super::misuse;
use super::packed::Packed;
use crate::base::{Result, budget, memory};
use crate::heap::Value;

/// A run of zeros of at least this size comes from the system untouched.
const UNTOUCHED_BYTES: usize = 1 << 20;
/// An array of zeros gets huge pages only up to this size, since a single write makes a whole huge
/// page resident.
const HUGE_PAGES_UP_TO_BYTES: usize = 32 << 20;
const PAGE_BYTES: usize = 4096;
/// How many elements are filled between looks at the budgets.
const ELEMENTS_PER_LOOK: usize = 1 << 20;

/// Sets the length. The places that are added hold `filling`. After an error, nothing has changed.
pub fn resize<T: Packed>(vector: &mut Vec<T>, length: usize, filling: &Value) -> Result<()> {
    let old_length = vector.len();
    if length <= old_length {
        budget::work((old_length - length) / 4);
        vector.truncate(length);
        vector.shrink_to_fit();
        return Ok(());
    }
    let filling = T::pack(filling.obj());
    let filling = filling.ok_or_else(|| misuse("an initial value is not of its type"))?;
    let added = length - old_length;
    let added_bytes = added.saturating_mul(size_of::<T>());
    memory::reserve(added_bytes)?;
    // Moving the old elements must not cost much more than writing the new ones would.
    if filling.is_zero() && added_bytes >= UNTOUCHED_BYTES && added >= old_length / 4 {
        budget::spend((old_length / 64) as u64)?;
        *vector = with_zeros(vector, length, budget::poll)?;
        return Ok(());
    }
    budget::spend((added / 64) as u64)?;
    vector.try_reserve_exact(added).map_err(|_| memory::refused())?;
    memory::advise_huge_pages(vector.spare_capacity_mut());
    loop {
        vector.resize(length.min(vector.len() + ELEMENTS_PER_LOOK), filling.clone());
        if vector.len() == length {
            return Ok(());
        }
        if let Err(error) = budget::look() {
            vector.truncate(old_length);
            vector.shrink_to_fit();
            return Err(error);
        }
    }
}

/// A copy, which like any `Clone` has no budget.
pub fn copy<T: Packed>(elements: &[T]) -> Vec<T> {
    if size_of_val(elements) < UNTOUCHED_BYTES {
        return elements.to_vec();
    }
    let copy = with_zeros(elements, elements.len(), |_| Ok(()));
    copy.unwrap_or_else(|_| panic!("there is no memory for a new stobj"))
}

/// `elements` and then zeros, up to `length`. `poll` is given the number of each page in turn.
fn with_zeros<T: Packed>(
    elements: &[T],
    length: usize,
    poll: impl Fn(usize) -> Result<()>,
) -> Result<Vec<T>> {
    let mut vector = bytemuck::try_zeroed_vec::<T>(length).map_err(|()| memory::refused())?;
    if size_of_val(&vector[..]) <= HUGE_PAGES_UP_TO_BYTES {
        memory::advise_huge_pages(&mut vector);
    } else {
        memory::advise_small_pages(&mut vector);
    }
    let page_length = PAGE_BYTES / size_of::<T>();
    let pages = elements.chunks(page_length).zip(vector.chunks_mut(page_length));
    for (number, (from, to)) in pages.enumerate() {
        poll(number)?;
        // Unlike `any`, a count is done many elements at a time.
        if from.iter().filter(|element| !element.is_zero()).count() > 0 {
            to[..from.len()].clone_from_slice(from);
        }
    }
    Ok(vector)
}
