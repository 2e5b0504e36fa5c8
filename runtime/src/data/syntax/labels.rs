//! Which parts of a value to print once, with a label, since in full the text would be vast.

use hashbrown::HashMap;

use crate::heap::{BoxedAtom, Obj};

/// A text this long, and this many times longer than with labels, gets labels.
const VAST_BYTES: u64 = 1 << 27;
const VAST_FACTOR: u64 = 16;
/// A shorter part is repeated.
const LABELLED_BYTES: u64 = 64;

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
pub(crate) fn is_vast(root: &Obj) -> bool {
    !needed(root).is_empty()
}

/// The words of the parts that need labels, each with no number yet. Mostly there are none.
pub(super) fn needed(root: &Obj) -> HashMap<usize, Option<usize>> {
    enum Task<'a> {
        Enter(&'a Obj),
        /// With the length of the text before the part.
        Leave(&'a Obj, u128),
    }
    let (mut lengths, mut repeated) = (HashMap::<usize, u64>::new(), HashMap::new());
    let (mut in_full, mut with_labels) = (0_u128, 0);
    let mut tasks = vec![Task::Enter(root)];
    while let Some(task) = tasks.pop() {
        match task {
            Task::Enter(part) if lengths.contains_key(&part.bits()) => {
                in_full += u128::from(lengths[&part.bits()]);
                repeated.insert(part.bits(), None);
            }
            Task::Enter(part) => {
                tasks.extend(
                    (part.is_aliased() || part.as_symbol().is_some())
                        .then_some(Task::Leave(part, in_full)),
                );
                tasks.extend(
                    part.as_cons().into_iter().flat_map(|(car, cdr)| [cdr, car].map(Task::Enter)),
                );
                let own = if part.is_cons() { 1 } else { length(part) };
                (in_full, with_labels) = (in_full + u128::from(own), with_labels + own);
            }
            Task::Leave(part, before) => {
                let length = u64::try_from(in_full - before).unwrap_or(u64::MAX);
                lengths.extend((length >= LABELLED_BYTES).then_some((part.bits(), length)));
            }
        }
    }
    if in_full < VAST_BYTES.max(VAST_FACTOR * with_labels).into() {
        HashMap::new()
    } else {
        repeated
    }
}
