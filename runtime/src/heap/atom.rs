//! Atoms that do not fit in a word: strings and large or fractional numbers.
//!
//! Each number has exactly one representation. An integer is a fixnum if it fits in 63 bits.
//! Otherwise, up to 128 bits, it is a *wide* integer in a cell of the pool, so that 64-bit
//! arithmetic never calls the allocator. Anything larger is a `BigInt`.

#![allow(unsafe_code)]

use std::borrow::Cow;
use std::mem::ManuallyDrop;
use std::ptr::NonNull;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

use super::{ATOM_TAG, Header, Obj, TAG_MASK, Word, arena};
use crate::base::memory::{self, pool};
use crate::heap::stobj::Stobj;

/// The contents of a boxed atom.
#[derive(PartialEq, Eq, Hash)]
pub enum BoxedAtom {
    /// An integer of more than 128 bits.
    Big(BigInt),
    /// A rational in lowest terms that is not an integer.
    Ratio(BigRational),
    /// The real part, and an imaginary part that is not zero.
    Complex(Box<[BigRational; 2]>),
    /// The codes of a long string's characters.
    String(Box<[u8]>),
    /// A live stobj.
    Stobj(Stobj),
}

/// An integer of any size.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Int<'a> {
    /// One that fits in 128 bits.
    Small(i128),
    /// One that does not.
    Big(&'a BigInt),
}

impl<'a> Int<'a> {
    /// The integer as a `BigInt`.
    pub fn big(self) -> Cow<'a, BigInt> {
        match self {
            Self::Small(n) => Cow::Owned(n.into()),
            Self::Big(n) => Cow::Borrowed(n),
        }
    }
}

// The layouts of atoms, which `Header::extra` holds. Every negative one is an `own_layout`.
const BOXED: i32 = 0;
/// Boxed, and a stobj whose lock is needed.
pub(super) const SHARED_STOBJ: i32 = 1;
// Atoms with the remaining layouts live in cells of the pool rather than in boxes.
const WIDE: i32 = 2;
/// A short string's layout is this plus its length.
const SHORT_STRING: i32 = 3;

/// The layout of a boxed stobj that only one thread can reach, and of whose fields this many may be
/// used with no further check. So one comparison shows that an object has a field.
#[inline(always)]
pub(super) fn own_layout(fields: usize) -> i32 {
    !i32::try_from(fields).unwrap_or(i32::MAX)
}

/// A string of up to this many characters is always in a cell.
const SHORT_BYTES: usize = 16;

#[repr(C)]
struct AtomBox {
    header: Header,
    atom: BoxedAtom,
}

/// A 128-bit integer. It is stored in halves, since a cell is not aligned for `i128`.
#[repr(C)]
struct Wide {
    header: Header,
    low: u64,
    high: i64,
}

#[repr(C)]
struct ShortString {
    header: Header,
    bytes: [u8; SHORT_BYTES],
}

impl BoxedAtom {
    #[inline]
    pub(crate) fn footprint(&self) -> usize {
        let digits = |n: &BigInt| 8 * n.iter_u64_digits().len();
        let terms = |r: &BigRational| digits(r.numer()) + digits(r.denom());
        size_of::<AtomBox>()
            + match self {
                Self::Big(n) => digits(n),
                Self::Ratio(r) => terms(r),
                Self::Complex(parts) => parts.iter().map(terms).sum(),
                Self::String(bytes) => bytes.len(),
                Self::Stobj(_) => 0,
            }
    }
}

impl Obj {
    #[inline]
    fn tagged<T>(object: NonNull<T>) -> Self {
        object.expose_provenance();
        Self(Word::from_pointer(object.cast().map_addr(|address| address | ATOM_TAG as usize)))
    }

    #[inline]
    pub(crate) fn boxed(mut atom: BoxedAtom) -> Self {
        let bytes = atom.footprint();
        memory::acquire(bytes);
        crate::base::budget::work(bytes / 8);
        let layout = match &mut atom {
            BoxedAtom::Stobj(stobj) => own_layout(stobj.fields.get_mut().all.len()),
            _ => BOXED,
        };
        let boxed = Box::new(AtomBox { header: Header::local(layout as u32), atom });
        let object = Self::tagged(NonNull::from(Box::leak(boxed)));
        arena::note_box(object.0);
        object
    }

    #[inline(never)]
    fn wide(n: i128) -> Self {
        let cell = pool::allocate().cast::<Wide>();
        let wide =
            Wide { header: Header::local(WIDE as u32), low: n as u64, high: (n >> 64) as i64 };
        // SAFETY: a cell has the size and alignment of a `Wide`.
        unsafe { cell.write(wide) };
        Self::tagged(cell)
    }

    #[inline(always)]
    fn layout(&self) -> Option<i32> {
        let is_atom = self.bits() & TAG_MASK == ATOM_TAG;
        // SAFETY: `self` keeps the object alive, and an atom's layout is written only while one
        // thread has it.
        is_atom.then(|| unsafe { (*self.atom_address::<Header>()).extra.as_ptr().read() as i32 })
    }

    /// The address without its tag. The tag is subtracted rather than masked off, because the
    /// compiler can fold a subtraction into the loads that follow.
    ///
    /// # Safety
    ///
    /// This must have the tag of an atom.
    #[inline(always)]
    unsafe fn atom_address<T>(&self) -> *const T {
        // SAFETY: the tag is an offset into the object.
        unsafe { self.0.pointer().byte_sub(ATOM_TAG as usize).cast() }
    }

    /// The stobj, if this is one whose layout passes a test.
    #[inline(always)]
    pub(super) fn stobj_if(&self, passes: impl FnOnce(i32) -> bool) -> Option<&Stobj> {
        let layout = self.layout()?;
        let is_stobj = layout < 0 || layout == SHARED_STOBJ;
        // SAFETY: the header gives the layout and the variant, and `self` keeps the object alive.
        (passes(layout) && is_stobj).then(|| unsafe {
            let BoxedAtom::Stobj(stobj) = &(*self.atom_address::<AtomBox>()).atom else {
                std::hint::unreachable_unchecked()
            };
            stobj
        })
    }

    #[inline(always)]
    pub(crate) fn is_in_cell(&self) -> bool {
        self.layout().is_some_and(|layout| layout >= WIDE)
    }

    /// The layout and the bytes of an atom in a cell, which are the same for equal atoms.
    #[inline(always)]
    pub(super) fn cell_contents(&self) -> Option<(i32, [u8; SHORT_BYTES])> {
        let layout = self.layout().filter(|&layout| layout >= WIDE)?;
        // SAFETY: a `Wide` has the size of a `ShortString`, and all bytes of both are written.
        Some((layout, unsafe { &*self.atom_address::<ShortString>() }.bytes))
    }

    /// Whether they are equal, if this is an atom in a cell.
    #[inline(always)]
    pub(crate) fn equal_if_in_cell(&self, other: &Self) -> Option<bool> {
        let layout = self.layout().filter(|&layout| layout >= WIDE)?;
        // SAFETY: as in `cell_contents`, since both have the layout.
        let bytes = |atom: &Self| unsafe { &*atom.atom_address::<ShortString>() }.bytes;
        Some(other.layout() == Some(layout) && bytes(self) == bytes(other))
    }

    /// The codes and the length of a short string, as numbers whose order is that of the strings.
    #[inline(always)]
    pub(crate) fn short_string_key(&self) -> Option<(u128, u32)> {
        let (layout, bytes) = self.cell_contents()?;
        Some((u128::from_be_bytes(bytes), u32::try_from(layout - SHORT_STRING).ok()?))
    }

    /// The contents, if this is a boxed atom.
    #[inline]
    pub fn as_boxed(&self) -> Option<&BoxedAtom> {
        // SAFETY: the header gives the layout, and `self` keeps the object alive.
        (self.layout()? < WIDE).then(|| unsafe { &(*self.atom_address::<AtomBox>()).atom })
    }

    /// The integer, if this is one of 128 bits or fewer.
    #[inline(always)]
    pub fn as_i128(&self) -> Option<i128> {
        if let Some(n) = self.as_fixnum() {
            return Some(n.into());
        }
        // SAFETY: the header gives the layout, and `self` keeps the object alive.
        let wide = (self.layout()? == WIDE).then(|| unsafe { &*self.atom_address::<Wide>() })?;
        Some(i128::from(wide.high) << 64 | i128::from(wide.low))
    }

    /// The integer, if this is one.
    #[inline]
    pub fn as_int(&self) -> Option<Int<'_>> {
        self.as_i128().map(Int::Small).or_else(|| match self.as_boxed()? {
            BoxedAtom::Big(n) => Some(Int::Big(n)),
            _ => None,
        })
    }

    /// The characters' codes, if this is a string.
    #[inline]
    pub fn as_string(&self) -> Option<&[u8]> {
        if let layout @ SHORT_STRING.. = self.layout()? {
            let length = layout - SHORT_STRING;
            // SAFETY: the header gives the layout, and `self` keeps the object alive.
            return unsafe { &*self.atom_address::<ShortString>() }.bytes.get(..length as usize);
        }
        match self.as_boxed()? {
            BoxedAtom::String(bytes) => Some(bytes),
            _ => None,
        }
    }

    /// Takes the digits out of a large integer that nothing else refers to, to reuse them.
    pub(crate) fn into_unique_big(self) -> Result<BigInt, Self> {
        if !matches!(self.as_boxed(), Some(BoxedAtom::Big(_)))
            || !self.header().is_some_and(Header::is_unique)
        {
            return Err(self);
        }
        // SAFETY: this is the only reference, and it is given up.
        match unsafe { unbox(ManuallyDrop::new(self).address()) } {
            BoxedAtom::Big(n) => Ok(n),
            other => Err(Self::boxed(other)),
        }
    }

    /// A string.
    pub fn string(bytes: impl AsRef<[u8]> + Into<Box<[u8]>>) -> Self {
        Self::short_string(bytes.as_ref().iter().copied())
            .unwrap_or_else(|| Self::boxed(BoxedAtom::String(bytes.into())))
    }

    /// A string, if it is so short that it needs no allocator.
    #[inline]
    pub(crate) fn short_string(codes: impl Iterator<Item = u8>) -> Option<Self> {
        let mut bytes = [0; SHORT_BYTES];
        let mut length = 0;
        for code in codes {
            *bytes.get_mut(length)? = code;
            length += 1;
        }
        let cell = pool::allocate().cast::<ShortString>();
        // SAFETY: a cell has the size and alignment of a `ShortString`.
        unsafe {
            cell.write(ShortString {
                header: Header::local(SHORT_STRING as u32 + length as u32),
                bytes,
            })
        };
        Some(Self::tagged(cell))
    }

    /// A number from parts in lowest terms.
    pub(crate) fn complex(real: BigRational, imaginary: BigRational) -> Self {
        if imaginary.is_zero() {
            Self::ratio(real)
        } else {
            Self::boxed(BoxedAtom::Complex(Box::new([real, imaginary])))
        }
    }

    /// A rational that is in lowest terms.
    pub(crate) fn ratio(ratio: BigRational) -> Self {
        if ratio.is_integer() {
            let (numerator, _) = ratio.into_raw();
            numerator.into()
        } else {
            Self::boxed(BoxedAtom::Ratio(ratio))
        }
    }
}

impl From<i64> for Obj {
    #[inline(always)]
    fn from(n: i64) -> Self {
        Self::fixnum(n).unwrap_or_else(|| Self::wide(n.into()))
    }
}

impl From<i128> for Obj {
    #[inline(always)]
    fn from(n: i128) -> Self {
        i64::try_from(n).ok().and_then(Self::fixnum).unwrap_or_else(|| Self::wide(n))
    }
}

impl From<u64> for Obj {
    #[inline(always)]
    fn from(n: u64) -> Self {
        i128::from(n).into()
    }
}

impl From<usize> for Obj {
    #[inline(always)]
    fn from(n: usize) -> Self {
        (n as i128).into()
    }
}

impl From<BigInt> for Obj {
    #[inline]
    fn from(n: BigInt) -> Self {
        let small = if n.iter_u64_digits().len() <= 2 { n.to_i128() } else { None };
        match small {
            Some(small) => Self::from(small),
            None => Self::boxed(BoxedAtom::Big(n)),
        }
    }
}

/// # Safety
///
/// `header` must start a `AtomBox` to which no reference is left.
pub(super) unsafe fn unbox(header: *mut Header) -> BoxedAtom {
    arena::forget_box(header.addr() as u64 | ATOM_TAG);
    // SAFETY: it came from `Box::leak`.
    let atom = unsafe { Box::from_raw(header.cast::<AtomBox>()) }.atom;
    memory::give_back(atom.footprint());
    atom
}
