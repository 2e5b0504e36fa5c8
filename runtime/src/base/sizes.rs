//! From 64 bits to `usize`, without losing the high bits where that is narrower.

/// `n`, or else `usize::MAX`, which is beyond every length and every budget.
#[inline(always)]
pub(crate) fn clamped(n: u64) -> usize {
    usize::try_from(n).unwrap_or(usize::MAX)
}

/// `n` as an index. If it is negative or too large, the result is beyond every length.
#[inline(always)]
pub(crate) fn as_index(n: i64) -> usize {
    clamped(n as u64)
}
