//! Conses and lists, and freeing without recursion.

#![allow(unsafe_code)]

use std::mem::{self, ManuallyDrop};
use std::num::NonZero;
use std::ptr::{self, NonNull};
use std::sync::atomic::Ordering::Relaxed;

use super::{Header, Obj, Value, Word, atom};
use crate::base::budget;
use crate::base::memory::pool::{self, Recycler};

#[repr(C)]
pub(super) struct Cons {
    header: Header,
    car: Obj,
    cdr: Obj,
}

static NIL: Value = Value::NIL;

/// The bit of [`Header::extra`] that says that a table of `hons` has this cons. The rest is a hash
/// or a [`Mark`](super::Mark).
pub(super) const NORMED: u32 = 1 << 31;
/// The bit that is set in every stored hash.
pub(super) const HASHED: u32 = 1;

/// The memory for one cons. If it is not filled, it is leaked.
pub struct Blank(NonNull<Cons>);

impl Blank {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self(pool::allocate().cast())
    }

    /// Several at once, if the pool has them ready.
    #[inline(always)]
    pub(crate) fn ready<const N: usize>() -> Option<[Self; N]> {
        Some(pool::allocate_ready()?.map(|cell| Self(cell.cast())))
    }

    #[inline(always)]
    pub(crate) fn fill(self, car: Obj, cdr: Obj) -> Obj {
        // SAFETY: a cell has the size and alignment of a cons.
        unsafe { self.0.write(Cons { header: Header::local(0), car, cdr }) };
        Obj(Word::from_pointer(self.0.cast()))
    }
}

impl Obj {
    /// A new cons.
    #[inline(always)]
    pub fn cons(car: Self, cdr: Self) -> Self {
        Blank::new().fill(car, cdr)
    }

    /// A cons of these, which is `hint` itself if that has the very same parts.
    #[inline(always)]
    pub(crate) fn cons_with_hint(car: &Self, cdr: &Self, hint: &Self) -> Self {
        match hint.cell() {
            Some(old) if old.car.bits() == car.bits() && old.cdr.bits() == cdr.bits() => {
                hint.clone()
            }
            _ => Self::cons(car.clone(), cdr.clone()),
        }
    }

    #[inline(always)]
    fn cell(&self) -> Option<&Cons> {
        // SAFETY: the tag says that this is a cons, and `self` keeps it alive.
        if self.is_cons() { Some(unsafe { &*self.0.pointer().cast() }) } else { None }
    }

    #[inline(always)]
    pub(super) fn cons_header(&self) -> Option<&Header> {
        self.cell().map(|cell| &cell.header)
    }

    /// The car and cdr, if this is a cons.
    #[inline(always)]
    pub fn as_cons(&self) -> Option<(&Self, &Self)> {
        self.cell().map(|cell| (&cell.car, &cell.cdr))
    }

    /// The car, or `nil` for an atom.
    #[inline(always)]
    pub fn car(&self) -> &Self {
        if let Some(cell) = self.cell() { &cell.car } else { NIL.obj() }
    }

    /// The cdr, or `nil` for an atom.
    #[inline(always)]
    pub fn cdr(&self) -> &Self {
        if let Some(cell) = self.cell() { &cell.cdr } else { NIL.obj() }
    }

    /// The cdr if `is_cdr`, and else the car, with no branch on which it is.
    #[inline(always)]
    pub(crate) fn part(&self, is_cdr: bool) -> &Self {
        self.cell().map_or(NIL.obj(), |cell| [&cell.car, &cell.cdr][usize::from(is_cdr)])
    }

    /// The car and the cdr. If nothing else refers to the cons, they are moved out of it, and its
    /// cell is the next to be allocated.
    #[inline(always)]
    pub fn split(self) -> (Self, Self) {
        let Some(cell) = self.cell() else { return (Self::NIL, Self::NIL) };
        if !cell.header.is_unique() {
            return (cell.car.clone(), cell.cdr.clone());
        }
        let cell = ManuallyDrop::new(self).0.pointer().cast::<Cons>();
        // SAFETY: that was the only reference, and the cell is read before it is recycled.
        unsafe {
            let Cons { car, cdr, .. } = cell.read();
            Recycler::new().take(cell);
            (car, cdr)
        }
    }

    /// A mutable reference to the cdr, if this is a cons that nothing else refers to. Otherwise
    /// gives `self` back as the error.
    #[inline(always)]
    pub(crate) fn own_cdr(&mut self) -> Result<&mut Self, &mut Self> {
        if !self.cell().is_some_and(|cell| cell.header.is_unique()) {
            return Err(self);
        }
        // SAFETY: this is the only reference to the cons, and it is borrowed exclusively.
        let cell = unsafe { &mut *self.0.pointer().cast::<Cons>() };
        // The stored hash or mark will be out of date.
        cell.header = Header::local(0);
        Ok(&mut cell.cdr)
    }

    /// Prefetches the memory a little before and after this object, which a traversal is likely to
    /// reach soon. The processor does so by itself for a plain list, but not for a tree.
    #[inline(always)]
    pub fn prefetch_neighbours(&self) {
        #[cfg(target_arch = "x86_64")]
        for distance in [-4096, 4096] {
            use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
            // SAFETY: it is only a hint, for which any address will do.
            unsafe {
                _mm_prefetch::<_MM_HINT_T0>(self.0.pointer().wrapping_byte_offset(distance).cast())
            };
        }
    }

    /// The same in a walk that has gone past this many conses. For a short walk, it would only push
    /// useful data out of the cache.
    #[inline(always)]
    pub fn prefetch_if_far(&self, visited: usize) {
        if visited >= 32 {
            self.prefetch_neighbours();
        }
    }

    /// The elements of a list.
    #[inline]
    pub fn iter(&self) -> Elements<'_> {
        Elements { rest: self, until_counted: budget::UNITS_PER_LOOK }
    }

    /// The conses of a list.
    #[inline]
    pub(crate) fn tails(&self) -> impl Iterator<Item = &Self> {
        let mut elements = self.iter();
        std::iter::from_fn(move || {
            let tail = elements.rest();
            elements.next()?;
            Some(tail)
        })
    }

    /// Whether an object may have a second reference, so that a walk may meet it again.
    #[inline]
    pub(crate) fn is_aliased(&self) -> bool {
        self.header().is_some_and(Header::is_aliased)
    }

    /// How many references there were a moment ago.
    pub(crate) fn references(&self) -> usize {
        self.header().map_or(0, Header::references)
    }

    /// The hash that was stored in this cons.
    #[inline]
    pub(crate) fn stored_hash(&self) -> Option<NonZero<u32>> {
        let extra = self.cell()?.header.extra.load(Relaxed);
        NonZero::new(extra & !NORMED).filter(|_| extra & HASHED != 0)
    }

    /// Whether this is an atom, or is known to be in this thread's table of `hons`. A shared cons
    /// may be in another thread's.
    #[inline(always)]
    pub(crate) fn is_normed(&self) -> bool {
        self.cell().is_none_or(|Cons { header, .. }| {
            header.extra.load(Relaxed) & NORMED != 0 && header.is_local()
        })
    }

    /// A cons for a table of `hons`, from its [`short_hash`](Self::short_hash).
    #[inline]
    pub(crate) fn normed_cons(car: Self, cdr: Self, short_hash: u32) -> Self {
        let cons = Self::cons(car, cdr);
        cons.store_hash(NonZero::<u32>::MIN | short_hash >> 1 | NORMED);
        cons
    }

    /// Notes that a cons has left its table of `hons`.
    #[inline]
    pub(crate) fn end_norming(&self) {
        if let Some(hash) = self.stored_hash() {
            self.store_hash(hash);
        }
    }

    /// Remembers the hash of a cons. Threads that race here store the same hash, and only a
    /// local cons needs its `NORMED` bit.
    #[inline]
    pub(crate) fn store_hash(&self, hash: NonZero<u32>) {
        if let Some(cell) = self.cell() {
            cell.header.extra.store(hash.get(), Relaxed);
        }
    }
}

/// The cars along a chain of cdrs.
#[derive(Clone)]
pub struct Elements<'a> {
    rest: &'a Obj,
    /// How many more elements may be visited before the work so far is counted.
    until_counted: usize,
}

/// Counts the elements visited against the budget. Nearly every built-in that walks a list uses
/// this iterator, so few need to count for themselves.
impl Drop for Elements<'_> {
    #[inline(always)]
    fn drop(&mut self) {
        budget::work(budget::UNITS_PER_LOOK - self.until_counted);
    }
}

impl<'a> Elements<'a> {
    /// What has not been visited yet; at the end, the final cdr.
    #[inline]
    pub fn rest(&self) -> &'a Obj {
        self.rest
    }
}

impl<'a> Iterator for Elements<'a> {
    type Item = &'a Obj;

    #[inline(always)]
    fn next(&mut self) -> Option<&'a Obj> {
        let (car, cdr) = self.rest.as_cons()?;
        self.rest.prefetch_if_far(budget::UNITS_PER_LOOK - self.until_counted);
        self.rest = cdr;
        self.until_counted -= 1;
        if self.until_counted == 0 {
            self.until_counted = budget::UNITS_PER_LOOK;
            count_long_walk();
        }
        Some(car)
    }
}

/// This is out of line, so that the adapters around [`Elements`] stay small enough to be inlined.
#[cold]
#[inline(never)]
fn count_long_walk() {
    budget::work(budget::UNITS_PER_LOOK);
}

/// Builds a list from front to back.
#[derive(Default)]
pub struct ListBuilder {
    head: Obj,
    last: Option<NonNull<Cons>>,
}

impl ListBuilder {
    /// Adds an element at the end.
    #[inline(always)]
    pub fn push(&mut self, element: Obj) {
        let cons = Obj::cons(element, Obj::NIL);
        // SAFETY: a cons is never at the address 0.
        let cell = unsafe { NonNull::new_unchecked(cons.0.pointer().cast()) };
        self.attach(cons);
        self.last = Some(cell);
    }

    /// The list, with `tail` as its final cdr.
    #[inline]
    pub fn finish(mut self, tail: Obj) -> Obj {
        self.attach(tail);
        self.head
    }

    #[inline(always)]
    fn attach(&mut self, tail: Obj) {
        let end = match self.last {
            // SAFETY: `head` owns the last cons, and nothing else has seen it.
            Some(last) => unsafe { &mut (*last.as_ptr()).cdr },
            None => &mut self.head,
        };
        // The old end was `nil`, which needs no drop.
        mem::forget(mem::replace(end, tail));
    }
}

impl Obj {
    /// A list of `elements` that ends in `tail`.
    #[inline]
    pub fn list_onto(elements: impl IntoIterator<Item = Self>, tail: Self) -> Self {
        let mut list = ListBuilder::default();
        for element in elements {
            list.push(element);
        }
        list.finish(tail)
    }
}

impl FromIterator<Obj> for Obj {
    #[inline]
    fn from_iter<I: IntoIterator<Item = Obj>>(elements: I) -> Self {
        Self::list_onto(elements, Self::NIL)
    }
}

impl Obj {
    /// Drops it. Most values have another reference, or are a few conses whose cars have. This
    /// deals with those in code that makes no call, and so saves no register.
    #[inline(always)]
    pub(crate) fn drop_mostly_inline(self) {
        #[inline(never)]
        fn drop_in_general(_: Obj) {}

        let is_released = |it: &Obj| it.header().is_none_or(Header::release_if_plain);
        let mut rest = ManuallyDrop::new(self);
        while !is_released(&rest) {
            let mut recycler = Recycler::new();
            let last = rest.cell().filter(|cell| cell.header.is_unique() && recycler.has_room());
            let Some(Cons { cdr, .. }) = last.filter(|cell| is_released(&cell.car)) else {
                drop(recycler);
                return drop_in_general(ManuallyDrop::into_inner(rest));
            };
            let cdr = ManuallyDrop::new(Self(cdr.0));
            // SAFETY: that was the only reference, the car is released, and the cdr is moved out.
            unsafe { recycler.take_into_room(rest.0.pointer()) };
            rest = cdr;
        }
    }
}

/// A dead cons, reused to remember an object that is still to be freed.
#[repr(C)]
struct Pending {
    next: *mut Pending,
    dead: Word,
}

/// Frees an object and all that only it refers to, in constant space.
///
/// # Safety
///
/// The last reference to `dead`, a tagged pointer, must just have been released.
#[inline(never)]
pub(super) unsafe fn free(mut dead: Word) {
    let mut pending = ptr::null_mut::<Pending>();
    let mut recycler = Recycler::new();
    let mut freed = 0;
    let is_last = |field: &Obj| field.header().is_some_and(Header::release_part);
    loop {
        let object = ManuallyDrop::new(Obj(dead));
        // SAFETY: nothing else refers to a dead object, and each is read before it is recycled.
        unsafe {
            if let Some(Cons { car, cdr, .. }) = object.cell() {
                object.prefetch_if_far(freed);
                freed += 1;
                let cell = dead.pointer().cast::<Pending>();
                let car = ManuallyDrop::new(Obj(car.0));
                let cdr = ManuallyDrop::new(Obj(cdr.0));
                if is_last(&car) {
                    if is_last(&cdr) {
                        cell.write(Pending { next: pending, dead: cdr.0 });
                        pending = cell;
                    } else {
                        recycler.take(cell);
                    }
                    dead = car.0;
                    continue;
                }
                recycler.take(cell);
                if is_last(&cdr) {
                    dead = cdr.0;
                    continue;
                }
            } else if object.is_in_cell() {
                recycler.take(object.address());
            } else {
                // Dropping a stobj frees the cells of its fields, and the pool must not be used
                // while a `Recycler` lives.
                drop(recycler);
                drop(atom::unbox(object.address()));
                recycler = Recycler::new();
            }
            if pending.is_null() {
                return;
            }
            let cell = pending;
            Pending { next: pending, dead } = cell.read();
            recycler.take(cell);
        }
    }
}
