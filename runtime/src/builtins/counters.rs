//! Numbered counters, with which a program counts its own calls or the branches that it takes.

use std::cell::RefCell;

use crate::heap::Obj;

/// What the built-ins `%%count-point` and `%%count-near` add to.
#[derive(Default)]
pub struct Counters {
    counts: Vec<u64>,
    /// The numbers of those that are not zero.
    reached: Vec<usize>,
}

thread_local! {
    static COUNTERS: RefCell<Counters> =
        const { RefCell::new(Counters { counts: Vec::new(), reached: Vec::new() }) };
}

impl Counters {
    /// This many counters.
    pub fn new(count: usize) -> Self {
        Self { counts: vec![0; count], reached: Vec::new() }
    }

    /// Runs `job`, and gives the number and the count of each counter that it has added to.
    pub fn record<T>(&mut self, job: impl FnOnce() -> T) -> (T, Vec<(usize, u64)>) {
        let outer = COUNTERS.replace(std::mem::take(self));
        let result = job();
        *self = COUNTERS.replace(outer);
        let reached = self.reached.drain(..);
        (result, reached.map(|number| (number, std::mem::take(&mut self.counts[number]))).collect())
    }
}

/// Adds one to the counter with this number, if there is one.
#[inline]
pub fn count(number: &Obj) {
    add_one(number.as_fixnum());
}

/// Adds one to the counter `first` if `x` is one less than `y`, to the next if the two are equal,
/// and to the one after that if `x` is one more.
pub fn count_near(first: &Obj, x: &Obj, y: &Obj) {
    let integer = |object: &Obj| i128::try_from(object.clone().share()).ok();
    if let (Some(first), Some(x), Some(y)) = (first.as_fixnum(), integer(x), integer(y))
        && let Some(difference @ -1..=1) = x.checked_sub(y)
    {
        add_one(Some(first + 1 + difference as i64));
    }
}

#[inline]
fn add_one(number: Option<i64>) {
    let Some(number) = number.and_then(|it| usize::try_from(it).ok()) else { return };
    _ = COUNTERS.try_with(|counters| {
        let Counters { counts, reached } = &mut *counters.borrow_mut();
        if let Some(count) = counts.get_mut(number) {
            if *count == 0 {
                reached.push(number);
            }
            *count += 1;
        }
    });
}
