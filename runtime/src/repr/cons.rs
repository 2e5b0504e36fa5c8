//! Conses and lists, and freeing without recursion.

use std::mem::{self, ManuallyDrop};
use std::num::NonZero;
use std::ptr::{self, NonNull};
use std::sync::atomic::Ordering::Relaxed;

use super::{Header, Obj, Value, atom, pool};

#[repr(C)]
pub(super) struct Cons {
    header: Header,
    car: Obj,
    cdr: Obj,
}

static NIL: Value = Value::NIL;

impl Obj {
    /// A new cons.
    #[inline(always)]
    pub fn cons(car: Self, cdr: Self) -> Self {
        let cell = pool::allocate().cast::<Cons>();
        // SAFETY: a cell has the size and alignment of a cons.
        unsafe { cell.write(Cons { header: Header::local(0), car, cdr }) };
        Self(cell.cast())
    }

    #[inline(always)]
    fn cell(&self) -> Option<&Cons> {
        // SAFETY: the tag says that this is a cons, and `self` keeps it alive.
        self.is_cons().then(|| unsafe { self.0.cast().as_ref() })
    }

    /// The car and cdr, if this is a cons.
    #[inline(always)]
    pub fn as_cons(&self) -> Option<(&Self, &Self)> {
        self.cell().map(|cell| (&cell.car, &cell.cdr))
    }

    /// The car, or `nil` for an atom.
    #[inline(always)]
    pub fn car(&self) -> &Self {
        self.cell().map_or(NIL.obj(), |cell| &cell.car)
    }

    /// The cdr, or `nil` for an atom.
    #[inline(always)]
    pub fn cdr(&self) -> &Self {
        self.cell().map_or(NIL.obj(), |cell| &cell.cdr)
    }

    /// The elements of a list.
    #[inline]
    pub fn iter(&self) -> Elements<'_> {
        Elements(self)
    }

    /// Whether an object may have a second reference, so that a walk may meet it again.
    #[inline]
    pub(crate) fn is_aliased(&self) -> bool {
        self.header().is_some_and(Header::is_aliased)
    }

    /// The hash that was stored in this cons.
    #[inline]
    pub(crate) fn stored_hash(&self) -> Option<NonZero<u32>> {
        NonZero::new(self.cell()?.header.extra.load(Relaxed))
    }

    /// Remembers the hash of a cons. Threads that race here store the same number.
    #[inline]
    pub(crate) fn store_hash(&self, hash: NonZero<u32>) {
        if let Some(cell) = self.cell() {
            cell.header.extra.store(hash.get(), Relaxed);
        }
    }
}

/// The cars along a chain of cdrs.
#[derive(Clone)]
pub struct Elements<'a>(&'a Obj);

impl<'a> Elements<'a> {
    /// What has not been visited yet; at the end, the final cdr.
    #[inline]
    pub fn rest(&self) -> &'a Obj {
        self.0
    }
}

impl<'a> Iterator for Elements<'a> {
    type Item = &'a Obj;

    #[inline]
    fn next(&mut self) -> Option<&'a Obj> {
        let (car, cdr) = self.0.as_cons()?;
        self.0 = cdr;
        Some(car)
    }
}

/// Builds a list from front to back.
#[derive(Default)]
pub struct ListBuilder {
    head: Obj,
    last: Option<NonNull<Cons>>,
}

impl ListBuilder {
    /// Adds an element at the end.
    #[inline]
    pub fn push(&mut self, element: Obj) {
        let cons = Obj::cons(element, Obj::NIL);
        let cell = cons.0.cast();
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
        // It was `nil`.
        mem::forget(mem::replace(end, tail));
    }
}

impl Obj {
    /// A list of `elements` that ends in `tail`.
    #[inline]
    pub fn list_onto(elements: impl IntoIterator<Item = Self>, tail: Self) -> Self {
        let mut list = ListBuilder::default();
        elements.into_iter().for_each(|element| list.push(element));
        list.finish(tail)
    }
}

impl FromIterator<Obj> for Obj {
    #[inline]
    fn from_iter<I: IntoIterator<Item = Obj>>(elements: I) -> Self {
        Self::list_onto(elements, Self::NIL)
    }
}

/// A dead cons, reused to remember an object that is still to be freed.
#[repr(C)]
struct Pending {
    next: *mut Pending,
    dead: NonNull<Header>,
}

/// Frees an object and all that only it refers to, in constant space.
///
/// # Safety
///
/// The last reference to `dead`, a tagged pointer, must just have been released.
#[inline(never)]
pub(super) unsafe fn free(mut dead: NonNull<Header>) {
    let mut pending = ptr::null_mut::<Pending>();
    let release = |field: &Obj| field.header().is_some_and(Header::release).then_some(field.0);
    loop {
        let object = ManuallyDrop::new(Obj(dead));
        // SAFETY: nothing else refers to a dead object, and each is read before it is recycled.
        unsafe {
            if let Some(cons) = object.cell() {
                let cell = dead.as_ptr().cast::<Pending>();
                match (release(&cons.car), release(&cons.cdr)) {
                    (Some(car), Some(cdr)) => {
                        cell.write(Pending { next: pending, dead: cdr });
                        (pending, dead) = (cell, car);
                        continue;
                    }
                    (Some(field), None) | (None, Some(field)) => {
                        pool::recycle(cell);
                        dead = field;
                        continue;
                    }
                    (None, None) => pool::recycle(cell),
                }
            } else {
                atom::free(object.address());
            }
            if pending.is_null() {
                return pool::tidy();
            }
            let cell = pending;
            Pending { next: pending, dead } = cell.read();
            pool::recycle(cell);
        }
    }
}
