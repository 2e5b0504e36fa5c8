//! Hash tables beside long alists, which make fast alists and ACL2's arrays fast.
//!
//! An *index* is a hash table, stored under the address of an alist's first cons, that holds what a
//! scan of the alist would find for each key. A look-up without an index is slower but gives the
//! same answer. So, unlike in ACL2, a program need not take care to use only the newest version of
//! a fast alist.
//!
//! Building an index costs more than one scan. So the first look-up that scans far only notes the
//! alist, and the second builds the index. When a pair is added to the front, the index moves to
//! the longer alist. Each thread has its own indexes, and drops one when nothing else refers to its
//! alist.

use std::cell::RefCell;
use std::collections::btree_map::{BTreeMap, Entry};
use std::sync::{Mutex, MutexGuard, PoisonError};

use hashbrown::HashMap;

use super::lists;
use super::pair_table::{OnDuplicate, PairTable};
use crate::base::{Result, budget, memory};
use crate::heap::Obj;

/// An alist of up to this many elements is scanned rather than indexed.
const SHORT: usize = 24;
/// With up to this many indexes, it is cheap enough to look for dead ones after every call.
const FEW: usize = 16;

struct Index {
    /// Keeps the address that the index is filed under from being reused.
    alist: Obj,
    /// `None` until the second long search.
    pairs: Option<Box<Pairs>>,
    registration: Option<Registration>,
}

/// An entry in the process-wide count of indexes for the alist at this address. Each index holds a
/// reference to its alist. Without this count, two threads that index one alist would each mistake
/// the other's reference for a real user, and neither would free its index.
struct Registration(u64);

static REGISTRATIONS: Mutex<BTreeMap<u64, usize>> = Mutex::new(BTreeMap::new());

fn registrations() -> MutexGuard<'static, BTreeMap<u64, usize>> {
    REGISTRATIONS.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Drop for Registration {
    fn drop(&mut self) {
        if let Entry::Occupied(mut count) = registrations().entry(self.0) {
            *count.get_mut() -= 1;
            if *count.get() == 0 {
                count.remove();
            }
        }
    }
}

impl Index {
    fn new(alist: &Obj, pairs: Option<Box<Pairs>>) -> Self {
        Self { alist: alist.clone(), pairs, registration: None }
    }

    fn has_users_besides_indexes(&mut self) -> bool {
        let mut registrations = registrations();
        let count = registrations.entry(self.alist.bits()).or_default();
        self.registration.get_or_insert_with(|| {
            *count += 1;
            Registration(self.alist.bits())
        });
        self.alist.references() > *count
    }
}

/// The first pair for each key.
#[derive(Default)]
struct Pairs {
    table: PairTable,
    length: usize,
    /// Its shape, if the alist is known to be an array.
    shape: Option<ArrayShape>,
}

/// What the header of an array says.
#[derive(Clone, Copy)]
pub struct ArrayShape {
    /// The number of dimensions.
    pub rank: usize,
    /// The `:maximum-length`.
    pub limit: i64,
}

#[derive(Default)]
struct Indexes {
    by_address: HashMap<u64, Index>,
    /// How many indexes were alive after the last sweep.
    survivors: usize,
}

thread_local! {
    static INDEXES: RefCell<Indexes> = RefCell::default();
}

/// Runs `job` on this thread's indexes. Gives `None` if the thread is ending and they are gone.
#[inline]
fn with_indexes<T>(job: impl FnOnce(&mut Indexes) -> Option<T>) -> Option<T> {
    INDEXES.try_with(|indexes| job(&mut indexes.borrow_mut())).ok()?
}

impl Pairs {
    fn of(alist: &Obj) -> Result<Self> {
        let mut pairs = Self::default();
        for pair in alist.iter() {
            budget::check()?;
            pairs.add(pair, OnDuplicate::Keep);
        }
        Ok(pairs)
    }

    fn add(&mut self, pair: &Obj, on_duplicate: OnDuplicate) {
        self.length += 1;
        if let Some((key, value)) = pair.as_cons() {
            self.table.insert(key, value, on_duplicate);
        }
    }
}

impl Indexes {
    fn sweep(&mut self) {
        let are_few = self.by_address.len() <= FEW;
        self.by_address.retain(|_, index| {
            index.alist.is_aliased() && (are_few || index.has_users_besides_indexes())
        });
        self.survivors = self.by_address.len();
        self.by_address.shrink_to(2 * self.survivors + FEW);
    }

    /// The index of a long alist. The first request only notes the alist and gives `None`; the
    /// second builds the index.
    fn pairs(&mut self, alist: &Obj) -> Option<&mut Pairs> {
        if !self.by_address.contains_key(&alist.bits()) {
            alist.iter().nth(SHORT)?;
            if self.by_address.len() > 2 * self.survivors {
                self.sweep();
            }
            self.by_address.insert(alist.bits(), Index::new(alist, None));
            return None;
        }
        let pairs = &mut self.by_address.get_mut(&alist.bits())?.pairs;
        // An index must not be what exhausts the budget.
        if pairs.is_none() && memory::reserve(alist.iter().count().saturating_mul(96)).is_ok() {
            *pairs = Pairs::of(alist).ok().map(Box::new);
        }
        pairs.as_deref_mut()
    }
}

/// Frees the indexes of dead alists at the end of a call. After a successful call this is skipped
/// if there are more than [`FEW`] indexes, since it would slow down every call.
#[inline]
pub(crate) fn tidy(has_failed: bool) {
    if !are_empty() {
        sweep_dead(has_failed);
    }
}

fn sweep_dead(has_failed: bool) {
    with_indexes(|indexes| {
        let most = if has_failed { usize::MAX } else { FEW };
        // Sweep repeatedly, since freeing one alist may drop the last reference to another.
        for _ in 0..FEW {
            let before = indexes.by_address.len();
            if before == 0 || before > most {
                break;
            }
            indexes.sweep();
            if indexes.survivors >= before {
                break;
            }
        }
        Some(())
    });
}

#[inline]
pub fn are_empty() -> bool {
    with_indexes(|indexes| Some(indexes.by_address.is_empty())).unwrap_or(true)
}

/// ACL2's `hons-assoc-equal`.
pub fn scan<'a>(key: &Obj, alist: &'a Obj) -> Result<Option<&'a Obj>> {
    if key.is_immediate() {
        let has_key = |pair: &Obj| pair.is_cons() && pair.car().bits() == key.bits();
        return Ok(lists::search(alist, has_key)?.map(Obj::car));
    }
    lists::find(alist.iter(), |pair| Ok(pair.is_cons() && key.try_eq(pair.car())?))
}

/// The cdr of the pair that [`scan`] would find, by an index if there is one.
#[inline]
pub fn value(key: &Obj, alist: &Obj) -> Result<Option<Obj>> {
    let indexed = with_indexes(|indexes| {
        let pairs = indexes.by_address.get(&alist.bits())?.pairs.as_ref()?;
        Some(pairs.table.get(key).cloned())
    });
    match indexed {
        Some(value) => Ok(value),
        None => Ok(without_index(key, alist)?.map(|pair| pair.cdr().clone())),
    }
}

/// A pair that is equal to the one that [`scan`] would find, or `nil`.
#[inline]
pub fn get(key: &Obj, alist: &Obj) -> Result<Obj> {
    Ok(value(key, alist)?.map_or(Obj::NIL, |value| Obj::cons(key.clone(), value)))
}

/// Scans an alist, and sees to it that the next long scan is not needed.
fn without_index<'a>(key: &Obj, alist: &'a Obj) -> Result<Option<&'a Obj>> {
    let mut pairs = alist.iter();
    let matches = |pair: &Obj| Ok(pair.is_cons() && key.try_is_key(pair.car())?);
    // A key that is found near the front is no reason to index the alist.
    let near = lists::find(pairs.by_ref().take(SHORT), matches)?;
    if near.is_some() || !pairs.rest().is_cons() {
        return Ok(near);
    }
    with_indexes(|indexes| indexes.pairs(alist).map(drop));
    lists::find(pairs, matches)
}

/// `(cons pair alist)`. The index of `alist` moves to the result. `keeps_shape` says that the new
/// pair leaves an array well-formed, so that its known shape still holds.
pub fn extend(pair: Obj, alist: &Obj, keeps_shape: bool) -> Obj {
    let extended = Obj::cons(pair, alist.clone());
    with_indexes(|indexes| {
        let mut pairs = indexes.by_address.remove(&alist.bits())?.pairs;
        if let Some(pairs) = &mut pairs {
            pairs.add(extended.car(), OnDuplicate::Replace);
            if !keeps_shape {
                pairs.shape = None;
            }
        }
        indexes.by_address.insert(extended.bits(), Index::new(&extended, pairs))
    });
    extended
}

pub fn forget(alist: &Obj) {
    with_indexes(|indexes| indexes.by_address.remove(&alist.bits()));
}

pub fn length(alist: &Obj) -> usize {
    with_indexes(|indexes| Some(indexes.pairs(alist)?.length))
        .unwrap_or_else(|| alist.iter().count())
}

pub fn key_count(alist: &Obj) -> Result<usize> {
    match with_indexes(|indexes| Some(indexes.pairs(alist)?.table.len())) {
        Some(count) => Ok(count),
        None => Ok(Pairs::of(alist)?.table.len()),
    }
}

/// The shape of an array, by `check` unless that is known already.
pub fn shape(
    alist: &Obj,
    check: impl FnOnce() -> Result<Option<ArrayShape>>,
) -> Result<Option<ArrayShape>> {
    if let Some(shape) = with_indexes(|indexes| indexes.pairs(alist)?.shape) {
        return Ok(Some(shape));
    }
    let shape = check()?;
    with_indexes(|indexes| {
        let index = indexes.by_address.get_mut(&alist.bits())?;
        index.pairs.as_mut()?.shape = shape;
        Some(())
    });
    Ok(shape)
}

/// ACL2's `fast-alist-fork`: the pairs of `alist` whose keys are new, reversed onto `onto`.
pub fn fork(alist: &Obj, onto: &Obj) -> Result<Obj> {
    alist.iter().try_fold(onto.clone(), |forked, pair| {
        budget::check()?;
        let is_new = pair.is_cons() && value(pair.car(), &forked)?.is_none();
        Ok(if is_new { extend(pair.clone(), &forked, false) } else { forked })
    })
}

#[test]
fn an_index_goes_with_its_alist() {
    let before = memory::in_use();
    let alist = (0..1000).fold(Obj::NIL, |alist, n| {
        assert!(get(&Obj::small(n), &alist).unwrap().is_nil());
        extend(Obj::cons(Obj::small(n), Obj::T), &alist, false)
    });
    assert_eq!(
        with_indexes(|indexes| Some(indexes.by_address[&alist.bits()].pairs.as_ref()?.length)),
        Some(1000)
    );
    drop(alist);
    tidy(false);
    assert_eq!(memory::in_use(), before);
}
