//! Values that any thread may hold.

#![allow(unsafe_code)]

use std::hash::{Hash, Hasher};
use std::mem::ManuallyDrop;
use std::ptr;

use super::lock::Contents;
use super::{BoxedAtom, Header, Int, Obj, arena};
use crate::base::memory::pool;

/// Any ACL2 value: an integer, ratio, complex rational, character, string, symbol or cons.
///
/// A value is immutable, 64 bits wide and cheap to clone. `==` is ACL2's `equal`, and the order
/// is its `lexorder`. No operation recurs on a value's depth, so none overflows the stack.
///
/// `Display` prints what ACL2 reads back in the package `"ACL2"`, and `FromStr` is ACL2's reader.
/// `{:#}` breaks a long value into indented lines. Where shared structure would make the text
/// vast, it is printed once with a label, as in `(#1=(A B) #1#)`.
///
/// ```
/// # use acl2_runtime as acl2;
/// use acl2::Value;
///
/// let pair = Value::cons(1, "one");
/// assert_eq!(pair, r#"(1 . "one")"#.parse()?);
/// assert_eq!(u8::try_from(pair.car())?, 1);
/// assert_eq!(Value::list([true, false]).to_string(), "(T NIL)");
/// assert_eq!(format!("{:#}", Value::list(0..40)).lines().count(), 2);
/// # Ok::<(), acl2::Error>(())
/// ```
#[derive(Default)]
#[repr(transparent)]
pub struct Value(Obj);

// SAFETY: all that a `Value` reaches is shared, so it is counted atomically, and changed only
// under its `Lock`; or else it is sealed, and is only read.
unsafe impl Send for Value {}
// SAFETY: as for `Send`.
unsafe impl Sync for Value {}

impl Value {
    /// The symbol `nil`: false, and the empty list.
    pub const NIL: Self = Self(Obj::NIL);
    /// The symbol `t`: true.
    pub const T: Self = Self(Obj::T);
    pub(crate) const ZERO: Self = Self(Obj::ZERO);

    /// # Safety
    ///
    /// The result must be one that [`arena`] has sealed.
    pub(super) unsafe fn sealed(result: Obj) -> Self {
        Self(result)
    }

    /// The object, which is shared.
    #[inline(always)]
    pub(crate) fn obj(&self) -> &Obj {
        if self.0.is_sealed() {
            arena::thaw(&self.0);
        }
        &self.0
    }

    #[inline(always)]
    pub(crate) fn into_obj(self) -> Obj {
        Obj(ManuallyDrop::new(self).obj().0)
    }

    // The next functions, with `car` and `cdr`, read a value that may be sealed. So they must give
    // out nothing through which a count can be changed.

    #[inline(always)]
    pub(crate) fn word(&self) -> u64 {
        self.0.bits()
    }

    #[inline(always)]
    pub(crate) fn has_parts(&self) -> bool {
        self.0.is_cons()
    }

    #[inline(always)]
    pub(crate) fn immediate(&self) -> Option<&Obj> {
        self.0.is_immediate().then_some(&self.0)
    }

    #[inline(always)]
    pub(crate) fn integer(&self) -> Option<Int<'_>> {
        self.0.as_int()
    }

    #[inline(always)]
    pub(crate) fn string_codes(&self) -> Option<&[u8]> {
        self.0.as_string()
    }

    /// No stobj is ever sealed.
    #[inline(always)]
    pub(crate) fn boxed(&self) -> Option<&BoxedAtom> {
        self.0.as_boxed()
    }

    /// The first half of a cons. As in ACL2, that of any other value is `nil`.
    #[inline]
    pub fn car(&self) -> &Self {
        // SAFETY: the parts of an object are shared or sealed if it is, and the layouts are the same.
        unsafe { &*ptr::from_ref(self.0.car()).cast() }
    }

    /// The second half of a cons. As in ACL2, that of any other value is `nil`.
    #[inline]
    pub fn cdr(&self) -> &Self {
        // SAFETY: as in `car`.
        unsafe { &*ptr::from_ref(self.0.cdr()).cast() }
    }

    /// Leaks the value, so that its count is never written again.
    pub(crate) fn make_immortal(&self) {
        self.obj().mark(Header::mark_immortal);
    }
}

impl Clone for Value {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.obj().clone())
    }
}

impl Drop for Value {
    #[inline]
    fn drop(&mut self) {
        // SAFETY: cloning thaws, so only the whole of a sealed result can be owned.
        if self.0.is_sealed() && unsafe { arena::discard(&self.0) } {
            std::mem::forget(std::mem::take(&mut self.0));
        }
    }
}

impl PartialEq for Value {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.word() == other.word()
            || !Obj::are_immediate_bits(self.word() | other.word()) && self.obj() == other.obj()
    }
}

impl Eq for Value {}

impl Hash for Value {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.obj().hash(state);
    }
}

impl Obj {
    /// Lets other threads have the value, in time linear in the part that is not shared yet.
    #[inline]
    pub fn share(self) -> Value {
        self.mark_shared();
        Value(self)
    }

    /// The same, which adds to `conses` how many were not shared yet.
    #[inline]
    pub(crate) fn share_counting(self, conses: &mut usize) -> Value {
        if !self.is_immediate() {
            *conses += self.mark(Header::mark_shared);
        }
        Value(self)
    }

    #[inline(always)]
    pub(super) fn is_sealed(&self) -> bool {
        self.header().is_some_and(Header::is_sealed)
    }

    /// Marks a sealed value as shared. A thread that sees an object marked may rely on all below it.
    pub(super) fn mark_children_first(&self) {
        let mut path = vec![self];
        while let Some(&object) = path.last() {
            match [object.car(), object.cdr()].into_iter().find(|part| part.is_sealed()) {
                Some(part) => {
                    part.prefetch_neighbours();
                    path.push(part);
                }
                None => {
                    path.pop();
                    if let Some(header) = object.header() {
                        header.unseal();
                    }
                }
            }
        }
    }

    #[inline]
    pub(super) fn mark_shared(&self) {
        if !self.is_immediate() {
            self.mark(Header::mark_shared);
        }
    }

    /// Whether `new` is certain to be fit to be stored in this stobj.
    #[inline(always)]
    pub(super) fn admits(&self, new: &Self) -> bool {
        new.is_immediate() || self.header().is_some_and(Header::is_local)
    }

    /// Makes `new` fit to be stored in this stobj.
    #[inline(always)]
    pub(super) fn admit(&self, new: &Self) {
        if !self.admits(new) {
            // Marking runs out of line, so that the fast path keeps `new` in a register.
            self.aside(new, |_, new| new.mark_shared());
        }
    }

    /// Applies `mark` from the top down, and stops wherever it changes nothing. Returns how many
    /// conses it changed.
    fn mark(&self, mark: impl Fn(&Header) -> bool) -> usize {
        pool::end_separation();
        // Returns whether the object is a cons whose parts must be marked too.
        let mark_one = |object: &Self| {
            let is_changed = object.header().is_some_and(&mark);
            if !object.is_cons() {
                let contents = if is_changed { Contents::MayBeLocal } else { Contents::Shared };
                object.end_ownership(contents);
            }
            is_changed && object.is_cons()
        };
        let mut waiting = Vec::new();
        let mut next = mark_one(self).then_some(self);
        let mut changed = 0;
        while let Some(cons) = next {
            changed += 1;
            cons.prefetch_neighbours();
            next = match (mark_one(cons.car()), mark_one(cons.cdr())) {
                (true, true) => {
                    waiting.push(cons.cdr());
                    Some(cons.car())
                }
                (true, false) => Some(cons.car()),
                (false, true) => Some(cons.cdr()),
                (false, false) => waiting.pop(),
            };
        }
        changed
    }
}
