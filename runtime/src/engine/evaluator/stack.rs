//! The evaluator's own stack, which is on the heap and grows up to the memory budget.

#![allow(unsafe_code)]

use std::cell::Cell;
use std::mem::{self, MaybeUninit};
use std::ptr;

use super::code::{Copying, Instruction, Register};
use crate::base::{Result, memory};
use crate::heap::{Arguments, MAX_ARITY, Obj};

/// The contents of a register: a value, an `f64`, a return address, or nothing. Only the code knows
/// which, and whether a value is owned.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct StackWord(MaybeUninit<WordContents>);

/// Of the size of an `Obj`, and able to hold a pointer.
#[cfg(target_pointer_width = "64")]
type WordContents = *const ();
#[cfg(target_pointer_width = "32")]
type WordContents = u64;

impl StackWord {
    #[inline(always)]
    pub fn borrowing(object: &Obj) -> Self {
        // SAFETY: the sizes are the same, and a `StackWord` may hold anything.
        unsafe { mem::transmute_copy(object) }
    }

    #[inline(always)]
    pub fn owning(object: Obj) -> Self {
        Self::borrowing(&mem::ManuallyDrop::new(object))
    }

    /// The bits of the constant in an instruction.
    pub fn constant_bits(self) -> u64 {
        // SAFETY: only a register can be uninitialised, and no `StackWord` from one leaves the
        // loop.
        unsafe { ptr::from_ref(&self).cast::<u64>().read() }
    }

    /// # Safety
    ///
    /// The word must be a value that stays alive while the result is used.
    #[inline(always)]
    pub unsafe fn as_obj(&self) -> &Obj {
        // SAFETY: by the caller.
        unsafe { &*ptr::from_ref(self).cast() }
    }

    /// # Safety
    ///
    /// The word must own a value, which it gives up.
    #[inline(always)]
    pub unsafe fn into_obj(self) -> Obj {
        // SAFETY: by the caller.
        unsafe { mem::transmute(self) }
    }
}

/// The address of a frame's first register.
#[derive(Clone, Copy)]
pub(crate) struct Frame(*mut StackWord);

/// # Safety
///
/// For all of these, the register must be within the stack and hold what is asked of it.
#[allow(clippy::undocumented_unsafe_blocks)]
impl Frame {
    #[inline(always)]
    pub unsafe fn get(self, register: Register) -> StackWord {
        unsafe { self.0.add(register.into()).read() }
    }

    #[inline(always)]
    pub unsafe fn set(self, register: Register, word: StackWord) {
        unsafe { self.0.add(register.into()).write(word) }
    }

    #[inline(always)]
    pub unsafe fn put(self, register: Register, object: Obj) {
        unsafe { self.set(register, StackWord::owning(object)) }
    }

    #[inline(always)]
    pub unsafe fn look<'a>(self, register: Register) -> &'a Obj {
        unsafe { (*self.0.add(register.into())).as_obj() }
    }

    #[inline(always)]
    pub unsafe fn take(self, register: Register) -> Obj {
        unsafe { self.get(register).into_obj() }
    }

    #[inline(always)]
    pub unsafe fn float(self, register: Register) -> f64 {
        unsafe { self.0.add(register.into()).cast::<f64>().read() }
    }

    #[inline(always)]
    pub unsafe fn put_float(self, register: Register, float: f64) {
        unsafe { self.0.add(register.into()).cast::<f64>().write(float) }
    }

    #[inline(always)]
    pub unsafe fn copy_in_turn<const N: usize>(self, moves: &[Copying; N]) {
        for &(to, from, _) in moves {
            unsafe { self.set(to, self.get(from)) }
        }
    }

    /// Adds a reference to each of `registers` that has its bit in `mask`.
    #[inline(always)]
    pub unsafe fn retain(self, mask: u8, registers: &[Register]) {
        if mask != 0 {
            for (index, &register) in registers.iter().enumerate() {
                if (mask >> index) & 1 == 1 {
                    mem::forget(unsafe { self.look(register) }.clone());
                }
            }
        }
    }

    /// Drops each of `registers` that has its bit in `mask`.
    #[inline(always)]
    pub unsafe fn release(self, mut mask: u8, registers: &[Register]) {
        while mask != 0 {
            drop(unsafe { self.take(*registers.get_unchecked(mask.trailing_zeros() as usize)) });
            mask &= mask - 1;
        }
    }

    /// Copies the first `N` of `registers` to the start of `destination`, as if all at once.
    #[inline(always)]
    pub unsafe fn pass<const N: usize>(
        self,
        retain: u8,
        registers: &[Register],
        destination: Self,
    ) {
        unsafe {
            self.retain(retain, &registers[..N]);
            let words: [StackWord; N] = std::array::from_fn(|index| self.get(registers[index]));
            // Write the words one by one, since a vector store would stall the narrow loads that
            // follow.
            let mut index = 0;
            // A `while` costs far less than an iterator in a debug build.
            while index < N {
                destination.0.add(index).write_volatile(words[index]);
                index += 1;
            }
        }
    }

    /// The instruction that called this frame.
    #[inline(always)]
    pub unsafe fn caller(self) -> *const Instruction {
        unsafe { self.0.sub(1).cast::<*const Instruction>().read() }
    }

    #[inline(always)]
    pub unsafe fn set_caller(self, call: *const Instruction) {
        unsafe { self.0.sub(1).cast::<*const Instruction>().write(call) }
    }

    #[inline(always)]
    pub fn up(self, registers: Register) -> Self {
        Self(self.0.wrapping_add(registers.into()))
    }

    #[inline(always)]
    pub fn down(self, registers: Register) -> Self {
        Self(self.0.wrapping_sub(registers.into()))
    }

    #[inline(always)]
    pub fn address(self) -> usize {
        self.0.addr()
    }
}

pub(crate) struct Stack(Vec<StackWord>);

const INITIAL_WORDS: usize = 120;

thread_local! {
    /// An empty stack of the initial size, which saves a short call from using the allocator.
    static SPARE: Cell<Vec<StackWord>> = const { Cell::new(Vec::new()) };
}

impl Stack {
    pub fn new(at_least: usize) -> Self {
        let mut words = SPARE.try_with(Cell::take).unwrap_or_default();
        words.reserve_exact(at_least.max(INITIAL_WORDS));
        let stack = Self(words);
        memory::acquire(stack.bytes());
        stack
    }

    fn bytes(&self) -> usize {
        self.0.capacity() * size_of::<StackWord>()
    }

    pub fn bottom(&mut self) -> Frame {
        Frame(self.0.as_mut_ptr())
    }

    /// The address that no frame may go beyond.
    pub fn end(&self) -> usize {
        self.0.as_ptr().addr() + self.bytes()
    }

    /// Makes room for a frame of `size` registers at `frame`, and tells where that is now.
    pub fn make_room(&mut self, frame: Frame, size: Register) -> Result<Frame> {
        let position = (frame.address() - self.bottom().address()) / size_of::<StackWord>();
        let capacity = self.0.capacity();
        let bytes = self.bytes();
        let Some(missing) = (position + usize::from(size)).checked_sub(capacity) else {
            return Ok(frame);
        };
        memory::reserve(missing * size_of::<StackWord>())?;
        // Leave half of what remains of the budget for values.
        let growth = capacity.min(memory::spare_bytes() / size_of::<StackWord>() / 2).max(missing);
        // SAFETY: a `StackWord` needs no initialising. The length tells `Vec` what to copy.
        unsafe { self.0.set_len(capacity) };
        self.0.try_reserve_exact(growth).map_err(|_| memory::refused())?;
        memory::acquire(self.bytes() - bytes);
        Ok(Frame(self.0.as_mut_ptr().wrapping_add(position)))
    }
}

impl Drop for Stack {
    fn drop(&mut self) {
        memory::give_back(self.bytes());
        if self.0.capacity() == INITIAL_WORDS {
            self.0.clear();
            _ = SPARE.try_with(|spare| spare.set(mem::take(&mut self.0)));
        }
    }
}

impl Frame {
    /// # Safety
    ///
    /// Each of `registers` must hold a value for as long as the result is used.
    #[inline(always)]
    pub unsafe fn arguments(self, registers: &[Register; MAX_ARITY]) -> Arguments<'_> {
        // SAFETY: by the caller, and a word that holds a value is an `Obj`.
        unsafe { Arguments::scattered(self.0.cast(), registers) }
    }
}
