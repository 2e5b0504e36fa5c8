//! Values that any thread may hold.

#![allow(unsafe_code)]

use std::ptr;

use super::lock::Contents;
use super::{Header, Obj};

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
#[derive(Clone, Default, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Value(Obj);

// SAFETY: all that a `Value` reaches is shared, so it is counted atomically, and changed only
// under its `Lock`.
unsafe impl Send for Value {}
// SAFETY: as for `Send`.
unsafe impl Sync for Value {}

impl Value {
    /// The symbol `nil`: false, and the empty list.
    pub const NIL: Self = Self(Obj::NIL);
    /// The symbol `t`: true.
    pub const T: Self = Self(Obj::T);
    pub(crate) const ZERO: Self = Self(Obj::ZERO);

    #[inline(always)]
    pub(crate) fn obj(&self) -> &Obj {
        &self.0
    }

    #[inline(always)]
    pub(crate) fn into_obj(self) -> Obj {
        self.0
    }

    /// The first half of a cons. As in ACL2, that of any other value is `nil`.
    #[inline]
    pub fn car(&self) -> &Self {
        // SAFETY: the parts of a shared object are shared, and the layouts are the same.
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
        self.0.mark(Header::mark_immortal);
    }
}

impl Obj {
    /// Lets other threads have the value, in time linear in the part that is not shared yet.
    #[inline]
    pub fn share(self) -> Value {
        self.mark_shared();
        Value(self)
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

    /// Applies `mark` from the top down, and stops wherever it changes nothing.
    fn mark(&self, mark: impl Fn(&Header) -> bool) {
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
        while let Some(cons) = next {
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
    }
}
