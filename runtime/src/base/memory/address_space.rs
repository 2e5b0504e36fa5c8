//! Keeps a call within the limits that `ulimit -v` and `ulimit -d` put on a Linux process.
//!
//! An allocation that fails aborts the process, and most are made where no error could be returned.
//! So as a thread takes memory, it asks now and then whether a good deal more could still be had.

#![allow(unsafe_code)]

/// Whether a block of `bytes` could be allocated, and still leave an eighth of the limit and a
/// little more. That is for what is allocated before the next question, and for scratch memory.
pub(super) fn has_room(bytes: usize) -> bool {
    let Some(limit) = limit() else { return true };
    let spare = limit / 8 + 2 * SPARE_BLOCK_BYTES;
    can_map(bytes.saturating_add(spare)) || allocator_has(bytes, spare)
}

/// Whether a piece of stack could be mapped, and then a few more for code that cannot fail.
pub(super) fn has_room_for_stack(bytes: usize) -> bool {
    limit().is_none() || can_map(bytes + SPARE_BLOCK_BYTES)
}

/// As much as the pool may need for one chunk, which is aligned.
const SPARE_BLOCK_BYTES: usize = 2 * super::BYTES_PER_PROBE;

fn can_map(bytes: usize) -> bool {
    let protection = libc::PROT_READ | libc::PROT_WRITE;
    let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
    // SAFETY: this makes a new mapping, and removes it again untouched.
    unsafe {
        let start = libc::mmap(std::ptr::null_mut(), bytes, protection, flags, -1, 0);
        start != libc::MAP_FAILED && libc::munmap(start, bytes) == 0
    }
}

/// The allocator may have kept the addresses of what has been freed.
fn allocator_has(bytes: usize, spare: usize) -> bool {
    let spare_blocks = std::iter::repeat_n(SPARE_BLOCK_BYTES, spare / SPARE_BLOCK_BYTES);
    let mut blocks = Vec::with_capacity(1 + spare_blocks.len());
    for size in [bytes].into_iter().chain(spare_blocks) {
        let mut block = Vec::<u8>::new();
        if block.try_reserve_exact(size).is_err() {
            return false;
        }
        blocks.push(std::hint::black_box(block));
    }
    true
}

/// The lower of the two limits, if there is one.
fn limit() -> Option<usize> {
    let limit_of = |resource| {
        let mut limits = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: it writes only to `limits`.
        unsafe { libc::getrlimit(resource, &mut limits) };
        limits.rlim_cur
    };
    let limit = limit_of(libc::RLIMIT_AS).min(limit_of(libc::RLIMIT_DATA));
    if limit == libc::RLIM_INFINITY { None } else { usize::try_from(limit).ok() }
}
