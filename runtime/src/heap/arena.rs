//! A large result can own the pages that it was built in. It then goes to Rust without being marked
//! as shared, and is dropped without being walked. Those two walks take longer than building it.
//!
//! Such a result is *sealed*: its counts are still positive, though any thread may hold it. A
//! [`Value`] may be read without touching a count. Before anything touches one, the whole result is
//! *thawed*: it is marked as shared after all, and gives up its pages.

#![allow(unsafe_code)]

use std::cell::RefCell;
use std::mem::ManuallyDrop;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use hashbrown::{HashMap, HashSet};

use super::{BoxedAtom, Header, ListBuilder, Obj, Value, Word, atom};
use crate::base::memory::cell_set::{CELL_BYTES, PAGE_BYTES};
use crate::base::memory::pool::{self, Pages, Separation};

/// How deep in cars an argument is copied.
const MAX_DEPTH: usize = 64;

thread_local! {
    /// The words of the live atoms that were boxed since the arena began.
    static BOXES: RefCell<HashSet<u64>> = RefCell::default();
}

#[inline]
pub(super) fn note_box(word: Word) {
    if pool::is_separate() {
        change_boxes(|boxes| boxes.insert(word.expose()));
    }
}

#[inline]
pub(super) fn forget_box(bits: u64) {
    if pool::is_separate() {
        change_boxes(|boxes| boxes.remove(&bits));
    }
}

#[cold]
fn change_boxes(change: impl FnOnce(&mut HashSet<u64>) -> bool) {
    if BOXES.try_with(|boxes| change(&mut boxes.borrow_mut())).is_err() {
        pool::end_separation();
    }
}

/// While this lives, the thread makes its objects in pages that hold nothing else. Sharing a value
/// or running the user's Rust spoils it, since a reference may then have left.
pub(crate) struct Arena(Separation);

/// All the memory of a sealed result.
struct Sealed {
    pages: Pages,
    boxes: HashSet<u64>,
}

#[derive(Default)]
struct Registry {
    /// Each result, under its word.
    results: HashMap<u64, Sealed>,
    /// For the address of a page or the word of a boxed atom, the word of its result.
    owners: HashMap<u64, u64>,
}

fn registry() -> MutexGuard<'static, Registry> {
    static REGISTRY: LazyLock<Mutex<Registry>> = LazyLock::new(Mutex::default);
    REGISTRY.lock().unwrap_or_else(PoisonError::into_inner)
}

/// # Safety
///
/// `bits` must be the exposed word of an object that stays alive while the result is used.
unsafe fn borrow(bits: u64) -> ManuallyDrop<Obj> {
    ManuallyDrop::new(Obj(Word::from_exposed(bits.try_into().expect("no word is zero"))))
}

impl Arena {
    pub fn begin() -> Option<Self> {
        let separation = Separation::begin()?;
        BOXES.try_with(RefCell::take).ok()?;
        Some(Self(separation))
    }

    /// Seals a result, unless the arena is spoilt or would keep too many idle cells.
    ///
    /// # Safety
    ///
    /// No [`Obj`] but `result` may still refer to an object that was made since the arena began.
    pub unsafe fn seal(self, result: Obj) -> Result<(Value, usize), Obj> {
        let Some(pages) = self.0.finish() else { return Err(result) };
        let boxes = BOXES.take();
        // SAFETY: an atom leaves the set when it is freed.
        let has_stobj = boxes.iter().any(|&bits| unsafe { borrow(bits) }.as_stobj().is_some());
        let cells = pages.cells_in_use();
        let is_root = result.cons_header().is_some_and(Header::is_unique);
        if has_stobj || !is_root || cells < pages.idle_cells() {
            return Err(result);
        }
        let root = result.0.expose();
        let sealed = Sealed { pages, boxes };
        let registry = &mut *registry();
        registry.owners.extend(sealed.keys().map(|key| (key, root)));
        registry.results.insert(root, sealed);
        // SAFETY: it is in the registry, and by the caller nothing else can reach its objects.
        Ok((unsafe { Value::sealed(result) }, cells))
    }
}

impl Sealed {
    fn keys(&self) -> impl Iterator<Item = u64> {
        self.pages.addresses().iter().map(|&page| page as u64).chain(self.boxes.iter().copied())
    }
}

impl Registry {
    fn remove(&mut self, root: u64) -> Option<Sealed> {
        let sealed = self.results.remove(&root)?;
        for key in sealed.keys() {
            self.owners.remove(&key);
        }
        Some(sealed)
    }
}

/// Thaws the result that `part` belongs to. Other threads that come to it meanwhile wait here.
#[cold]
pub(super) fn thaw(part: &Obj) {
    let registry = &mut *registry();
    let is_boxed = part.as_boxed().is_some();
    let key = if is_boxed { part.bits() } else { part.bits() & !(PAGE_BYTES as u64 - 1) };
    while part.is_sealed() {
        // If the part is somehow not where it should be, thawing all results is still right.
        let owner = registry.owners.get(&key).or(registry.results.keys().next());
        let root = *owner.expect("a sealed value is in the registry");
        let _pages = registry.remove(root);
        // SAFETY: a result is freed only once it has left the registry, or been marked.
        unsafe { borrow(root) }.mark_children_first();
    }
}

/// Frees a sealed result. Returns false, having done nothing, if it has just been thawed.
///
/// # Safety
///
/// `root` must be a whole result, and if this returns true it must not be used again.
#[cold]
pub(super) unsafe fn discard(root: &Obj) -> bool {
    let Some(Sealed { pages, boxes }) = registry().remove(root.bits()) else { return false };
    // SAFETY: only the result refers to these, and a boxed atom refers to nothing.
    unsafe {
        for bits in boxes {
            drop(atom::unbox(borrow(bits).address()));
        }
        pages.free();
    }
    true
}

impl Obj {
    /// A copy in new objects, apart from what is immortal. `None` if that would take more cells than
    /// are left, or if there is a stobj in it.
    pub(crate) fn copy_within(&self, cells_left: &mut usize) -> Option<Self> {
        self.copy_at_depth(0, cells_left)
    }

    fn copy_at_depth(&self, depth: usize, cells_left: &mut usize) -> Option<Self> {
        let is_mortal = |object: &Self| object.header().is_some_and(|it| !it.is_immortal());
        let mut front = ListBuilder::default();
        let mut rest = self;
        while is_mortal(rest) {
            let bytes = rest.as_boxed().map_or(CELL_BYTES, BoxedAtom::footprint);
            *cells_left =
                cells_left.checked_sub(bytes / CELL_BYTES).filter(|_| depth < MAX_DEPTH)?;
            let Some((car, cdr)) = rest.as_cons() else {
                return Some(front.finish(rest.copy_atom()?));
            };
            front.push(match car.is_immediate() {
                true => car.clone(),
                false => car.copy_at_depth(depth + 1, cells_left)?,
            });
            rest = cdr;
        }
        Some(front.finish(rest.clone()))
    }

    fn copy_atom(&self) -> Option<Self> {
        if let Some(bytes) = self.as_string() {
            return Some(Self::string(bytes));
        }
        Some(match self.as_boxed() {
            Some(BoxedAtom::Big(n)) => n.clone().into(),
            Some(BoxedAtom::Ratio(ratio)) => Self::ratio(ratio.clone()),
            Some(BoxedAtom::Complex(parts)) => Self::boxed(BoxedAtom::Complex(parts.clone())),
            _ => self.as_i128()?.into(),
        })
    }
}

#[cfg(all(test, not(acl2_no_pool)))]
mod tests {
    use super::*;
    use crate::base::memory;

    const LONG: &[u8] = b"too long to be kept in a cell";

    fn entries() -> Obj {
        (0..10_000).map(|n| Obj::cons(Obj::small(n), Obj::string(LONG))).collect()
    }

    fn try_to_seal(build: impl FnOnce() -> Obj) -> Result<Value, Obj> {
        let arena = Arena::begin().unwrap();
        let result = build();
        // SAFETY: the tests keep no other object.
        unsafe { arena.seal(result) }.map(|(value, _)| value)
    }

    fn sealed() -> Value {
        try_to_seal(entries).ok().unwrap()
    }

    fn is_sealed(value: &Value) -> bool {
        registry().results.contains_key(&value.word())
    }

    #[test]
    fn a_result_is_read_and_freed_while_it_is_sealed() {
        let before = memory::in_use();
        let result = sealed();
        for (n, entry) in result.iter().enumerate() {
            assert_eq!(usize::try_from(entry.car()).unwrap(), n);
            assert_eq!(String::try_from(entry.cdr()).unwrap().as_bytes(), LONG);
        }
        assert!(is_sealed(&result));
        drop(result);
        assert_eq!(memory::in_use(), before);
    }

    #[test]
    fn a_part_outlives_its_result() {
        let before = memory::in_use();
        let parts = [sealed().cdr().car().clone(), sealed().car().cdr().clone()];
        let other = sealed();
        assert!(parts == [Value::cons(1, Value::string(LONG)), Value::string(LONG)]);
        assert!(is_sealed(&other));
        drop((parts, other));
        assert_eq!(memory::in_use(), before);
    }

    #[test]
    fn threads_may_race_to_thaw() {
        for _ in 0..20 {
            let result = sealed();
            let copy = || result.iter().cloned().collect::<Vec<_>>();
            let [ours, theirs] = std::thread::scope(|scope| {
                let theirs = scope.spawn(copy);
                [copy(), theirs.join().unwrap()]
            });
            drop(result);
            assert!(ours.iter().all(|entry| entry.obj().references() == 2));
            assert!(Value::list(theirs) == entries().share());
        }
    }

    #[test]
    fn nothing_is_sealed_after_an_escape_or_with_much_garbage() {
        let mut escaped = Value::NIL;
        let escaping = || {
            let list = entries();
            escaped = list.car().clone().share();
            list
        };
        assert!(try_to_seal(escaping).is_err() && escaped.car() == &Value::ZERO);
        assert!(try_to_seal(|| entries().iter().step_by(100).cloned().collect()).is_err());
    }
}
