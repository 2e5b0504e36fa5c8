//! The layer that lays values out in memory, behind a safe interface. It may use `base`.
//!
//! It knows how each kind of value is stored, counted, compared and freed, but not what ACL2's
//! functions do with values. There are three handles on a value: an [`Obj`] belongs to one thread,
//! a [`Value`] may be sent to any thread, and a [`Ref`] borrows from either.
//!
//! A value that fits in 64 bits, and so needs no allocation, is *immediate*. An immediate
//! integer is a *fixnum*. A *stobj* is a record that ACL2 updates in place, and a *guard* is the
//! precondition of an ACL2 function.
//!
//! An [`Obj`] is one [`Word`], whose low bits say what it is:
//!
//! | bits | kind |
//! |---|---|
//! | `xx1` | an integer of 63 bits |
//! | `010` | a symbol, as an index into the symbol table |
//! | `110` | a character |
//! | `000` | a pointer to a cons |
//! | `100` | a pointer to any other object |
//!
//! All `unsafe` code in the crate rests on these invariants:
//!
//! 1. An object starts with a [`Header`], and lives for as long as its count is not zero.
//! 2. A positive count means *local*: one thread alone can reach the object, and counts without
//!    atomic instructions. `Obj` is neither `Send` nor `Sync`, which keeps it so.
//! 3. A negative count means *shared*: it is changed atomically, and all that the object points to
//!    is shared too. A [`Value`] is an `Obj` that is shared, or else [sealed](arena). A sealed one
//!    is made shared before it gives out its `Obj`.
//! 4. A count that overflows sticks, and its object is never freed. See [`count`].
//! 5. Only an object with a count of exactly 1 is ever changed, apart from its header. So there are
//!    no cycles, and a `&Obj` or a [`Ref`] keeps everything below it alive and constant.
//! 6. A stobj is the exception. It lends none of its values, and once it is shared, a value is
//!    shared before it is stored there. Its fields are reached under its lock, unless its layout
//!    says that one thread has it to itself. That is so from its creation, or from a [`Claim`] on
//!    its only reference, until it is next shared.
//! 7. A [*window*](stobj::direct::Window) is a pointer straight to the elements of a stobj's array,
//!    which a loop keeps. While one is open on a stobj, none of its arrays moves, and no other
//!    thread changes its fields. If the window can write, none reads them either. A slice that
//!    Rust code has [borrowed](stobj::Lender) is a window for which every thread is another.
//! 8. A cell is in use, on one thread's stack, or in one set of free cells. A free cell holds
//!    nothing.
//! 9. The [evaluator](crate::engine::evaluator) checks no register and no jump. In its code, each
//!    register that is read holds a live value, and only an owner gives one up. All code is
//!    verified for that before it runs.
//! 10. When a result is sealed, nothing else refers to an object that its call has made. For that,
//!     the code that the macros write keeps no object in a thread-local.
//!
//! No invariant depends on a guard, a proof or a [type](crate::ir::Type) (the set of values that
//! the compiler infers for a variable) being right. A wrong type could give a wrong number or leak
//! an object, but nothing worse, because any word with its low bit set is a valid integer.

mod arena;
mod arguments;
mod atom;
mod borrowed;
mod cons;
mod constant;
mod count;
pub(crate) mod doubles;
mod lock;
mod marks;
mod shared;
pub(crate) mod stobj;
pub(crate) mod structure;
mod word;

use std::num::NonZero;
use std::sync::atomic::{AtomicI32, AtomicU32, fence};

use crate::base::Symbol;
use crate::base::memory::cell_set;

pub(crate) use arena::Arena;
pub(crate) use arguments::{Arguments, MAX_ARITY};
pub use atom::{BoxedAtom, Int};
pub use borrowed::Ref;
pub use cons::{Blank, ListBuilder};
pub use constant::Constant;
pub(crate) use lock::{Claim, Lock, this_thread};
pub use marks::Mark;
pub use shared::Value;
use word::Word;

const TAG_MASK: u64 = 0b111;
const ATOM_TAG: u64 = 0b100;
const SYMBOL_TAG: u64 = 0b010;
const CHARACTER_TAG: u64 = 0b110;

/// An ACL2 value that belongs to the current thread.
#[repr(transparent)]
pub struct Obj(Word);

/// Its alignment leaves three bits of an address for the tag.
#[repr(C, align(8))]
struct Header {
    count: AtomicI32,
    /// For a cons, its hash once that is known, or else a [`Mark`]. For other objects, their layout.
    extra: AtomicU32,
}

const _: () =
    assert!(size_of::<Option<Obj>>() == 8 && size_of::<cons::Cons>() == cell_set::CELL_BYTES);

#[allow(unsafe_code)]
impl Obj {
    /// The symbol `nil`.
    pub const NIL: Self = Self::symbol(Symbol::NIL);
    /// The symbol `t`.
    pub const T: Self = Self::symbol(Symbol::T);
    /// The integer 0.
    pub const ZERO: Self = Self::small(0);

    const NIL_BITS: u64 = (Symbol::NIL.index() as u64) << 3 | SYMBOL_TAG;

    /// `bits` must not look like a pointer.
    #[inline(always)]
    const fn immediate(bits: u64) -> Self {
        debug_assert!(bits & 0b11 != 0);
        // SAFETY: the tag of every immediate has a bit set.
        Self(Word::from_bits(unsafe { NonZero::new_unchecked(bits) }))
    }

    /// An integer that is certain to need no allocation.
    #[inline(always)]
    pub const fn small(n: i32) -> Self {
        Self::immediate(((n as i64) << 1 | 1) as u64)
    }

    /// A symbol.
    #[inline(always)]
    pub const fn symbol(symbol: Symbol) -> Self {
        Self::immediate((symbol.index() as u64) << 3 | SYMBOL_TAG)
    }

    /// A character.
    #[inline(always)]
    pub const fn character(code: u8) -> Self {
        Self::immediate((code as u64) << 3 | CHARACTER_TAG)
    }

    /// `t` or `nil`.
    #[inline(always)]
    pub const fn boolean(truth: bool) -> Self {
        Self::symbol(if truth { Symbol::T } else { Symbol::NIL })
    }

    /// The word itself. Objects with the same bits are equal; equal immediates have the same bits.
    #[inline(always)]
    pub fn bits(&self) -> u64 {
        self.0.bits()
    }

    /// Whether the value is stored entirely in the word, with no allocation.
    #[inline(always)]
    pub fn is_immediate(&self) -> bool {
        Self::are_immediate_bits(self.bits())
    }

    #[inline(always)]
    pub(crate) fn are_immediate_bits(bits: u64) -> bool {
        bits & 0b11 != 0
    }

    /// Whether this is `nil`.
    #[inline(always)]
    pub fn is_nil(&self) -> bool {
        self.bits() == Self::NIL.bits()
    }

    /// Whether this is a cons.
    #[inline(always)]
    pub fn is_cons(&self) -> bool {
        self.bits() & TAG_MASK == 0
    }

    /// The symbol, if this is one.
    #[inline(always)]
    pub fn as_symbol(&self) -> Option<Symbol> {
        (self.bits() & TAG_MASK == SYMBOL_TAG).then(|| Symbol::at((self.bits() >> 3) as u32))
    }

    /// The code, if this is a character.
    #[inline(always)]
    pub fn as_character(&self) -> Option<u8> {
        (self.bits() & TAG_MASK == CHARACTER_TAG).then(|| (self.bits() >> 3) as u8)
    }

    /// The integer, if this is one of 63 bits or fewer.
    #[inline(always)]
    pub fn as_fixnum(&self) -> Option<i64> {
        if self.bits() & 1 == 1 { Some(self.bits() as i64 >> 1) } else { None }
    }

    /// The integer `n`, if it has 63 bits or fewer.
    #[inline(always)]
    pub fn fixnum(n: i64) -> Option<Self> {
        Some(Self::immediate(n.checked_add(n)? as u64 | 1))
    }

    /// The words of two fixnums, which are `2n + 1` and so compare as the integers do.
    #[inline(always)]
    pub fn fixnum_words(&self, other: &Self) -> Option<(i64, i64)> {
        let are_fixnums = self.bits() & other.bits() & 1 == 1;
        if are_fixnums { Some((self.bits() as i64, other.bits() as i64)) } else { None }
    }

    /// The fixnum with the word `word | 1`.
    #[inline(always)]
    pub const fn from_fixnum_word(word: i64) -> Self {
        Self::immediate(word as u64 | 1)
    }

    /// Drops it with a call, where little code matters more than speed.
    #[inline(always)]
    pub fn drop_out_of_line(self) {
        #[inline(never)]
        fn drop_pointer(object: Obj) {
            object.drop_mostly_inline();
        }
        if self.is_immediate() { std::mem::forget(self) } else { drop_pointer(self) }
    }

    /// The header's address, which is valid unless `self` is immediate.
    #[inline(always)]
    fn address(&self) -> *mut Header {
        // This is one instruction, where masking the pointer itself takes four.
        std::ptr::with_exposed_provenance_mut((self.bits() & !TAG_MASK) as usize)
    }

    #[inline(always)]
    fn header(&self) -> Option<&Header> {
        // SAFETY: `self` keeps its object alive (invariant 1).
        if self.is_immediate() { None } else { Some(unsafe { &*self.address() }) }
    }
}

impl Clone for Obj {
    #[inline(always)]
    fn clone(&self) -> Self {
        if let Some(header) = self.header() {
            header.retain();
        }
        Self(self.0)
    }
}

#[allow(unsafe_code)]
impl Drop for Obj {
    #[inline(always)]
    fn drop(&mut self) {
        if self.header().is_some_and(Header::release) {
            // SAFETY: that was the last reference.
            unsafe { cons::free(self.0) }
        }
    }
}

impl Default for Obj {
    #[inline(always)]
    fn default() -> Self {
        Self::NIL
    }
}
