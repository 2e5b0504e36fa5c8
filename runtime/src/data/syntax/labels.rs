//! Finds the shared parts of a value that must be printed once, with a `#1=` label, because writing
//! them out each time would make the text huge.

use std::convert::Infallible;

use hashbrown::HashMap;

use crate::base::{Result, budget, memory};
use crate::heap::{BoxedAtom, Obj};

/// Labels are used if the full text would have at least `VAST_BYTES` bytes, and be at least
/// `VAST_FACTOR` times as long as the text with labels.
const VAST_BYTES: u64 = 1 << 27;
const VAST_FACTOR: u64 = 16;
/// A part whose text is shorter than this is repeated rather than labelled.
const LABELLED_BYTES: u64 = 64;
/// How many parts are visited between two looks at the budget.
const PARTS_AT_ONCE: u64 = 1 << 12;

/// About how long an atom's text is.
fn length(atom: &Obj) -> u64 {
    let bytes = atom.as_string().or(atom.as_symbol().map(|symbol| symbol.name()));
    let is_large_number = matches!(
        atom.as_boxed(),
        Some(BoxedAtom::Big(_) | BoxedAtom::Ratio(_) | BoxedAtom::Complex(_))
    );
    if is_large_number {
        crate::data::number::size_in_bits(atom) / 3
    } else {
        bytes.map_or(1, <[u8]>::len) as u64
    }
}

/// Whether sharing makes the full text too long to be of use.
pub(super) fn is_vast(root: &Obj) -> bool {
    !needed(root).is_empty()
}

/// The same, for a running call, whose budget may stop it.
pub(crate) fn is_vast_within_budget(root: &Obj) -> Result<bool> {
    let pause = |bytes_held| {
        memory::reserve(bytes_held)?;
        budget::spend(PARTS_AT_ONCE / 16).map(drop)
    };
    Ok(!measure(root, pause)?.is_empty())
}

/// The parts that need labels, keyed by their words, with no label numbers assigned yet. For most
/// values the map is empty.
pub(super) fn needed(root: &Obj) -> HashMap<u64, Option<usize>> {
    let Ok(labels) = measure(root, |_| Ok::<_, Infallible>(()));
    labels
}

/// Finds what is [`needed`]. Now and then, calls `pause` with the number of bytes in use.
fn measure<E>(
    root: &Obj,
    pause: impl Fn(usize) -> Result<(), E>,
) -> Result<HashMap<u64, Option<usize>>, E> {
    enum LabelTask<'a> {
        Enter(&'a Obj),
        /// With the length of the text before the part.
        Leave(&'a Obj, u128),
    }
    let mut lengths = HashMap::<u64, u64>::new();
    let mut repeated = HashMap::new();
    let mut in_full = 0_u128;
    let mut with_labels = 0;
    let mut tasks = vec![LabelTask::Enter(root)];
    let mut visits = 0;
    while let Some(task) = tasks.pop() {
        visits += 1;
        if visits % PARTS_AT_ONCE == 0 {
            pause(size_of_val(&tasks[..]) + lengths.allocation_size())?;
        }
        match task {
            LabelTask::Enter(part) if lengths.contains_key(&part.bits()) => {
                in_full += u128::from(lengths[&part.bits()]);
                repeated.insert(part.bits(), None);
            }
            LabelTask::Enter(part) => {
                if part.is_aliased() || part.as_symbol().is_some() {
                    tasks.push(LabelTask::Leave(part, in_full));
                }
                if let Some((car, cdr)) = part.as_cons() {
                    tasks.push(LabelTask::Enter(cdr));
                    tasks.push(LabelTask::Enter(car));
                }
                let own = if part.is_cons() { 1 } else { length(part) };
                in_full += u128::from(own);
                with_labels += own;
            }
            LabelTask::Leave(part, before) => {
                let length = u64::try_from(in_full - before).unwrap_or(u64::MAX);
                if length >= LABELLED_BYTES {
                    lengths.insert(part.bits(), length);
                }
            }
        }
    }
    if in_full < VAST_BYTES.max(VAST_FACTOR * with_labels).into() {
        Ok(HashMap::new())
    } else {
        Ok(repeated)
    }
}
