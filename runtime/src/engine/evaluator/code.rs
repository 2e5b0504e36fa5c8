//! Instructions, and the code of one routine.
//!
//! A frame is a run of registers, preceded by a word with the address of the call that made it.
//! A callee's frame starts right above the caller's live registers, with the arguments first, and
//! several results come back in that same place.

use std::cell::Cell;
use std::ptr;
use std::sync::Arc;

use super::stack::StackWord;
use crate::base::Error;
use crate::heap::{MAX_ARITY, Value};
use crate::ir::{Instance, Site};
use crate::program::Builtin;

pub(crate) type Register = u16;
/// A distance in instructions.
pub(crate) type Offset = i32;

/// How many operands a call or a return can name. Any more are moved into place beforehand.
pub(crate) const WIDE: usize = 8;

/// In `retain` and `release`, bit `n` says that operand `n` gains or loses a reference. `constant`
/// is a constant operand, which is first stored in the register `spare`.
#[derive(Clone, Copy)]
#[repr(u8)]
pub(crate) enum Instruction {
    Load {
        to: Register,
        constant: StackWord,
    },
    Move {
        to: Register,
        from: Register,
    },
    /// Like `Move`, but `to` only borrows the value: `from` keeps its reference, if it has one.
    Lend {
        to: Register,
        from: Register,
    },
    Copy {
        to: Register,
        from: Register,
    },
    Drop {
        first: Register,
    },
    DropTwo {
        first: Register,
        second: Register,
    },

    Car {
        to: Register,
        from: Register,
    },
    Cdr {
        to: Register,
        from: Register,
    },
    TakeCar {
        release: u8,
        to: Register,
        from: Register,
    },
    TakeCdr {
        release: u8,
        to: Register,
        from: Register,
    },
    Cons {
        retain: u8,
        to: Register,
        from: [Register; 2],
        spare: Register,
        constant: StackWord,
    },
    Add {
        release: u8,
        to: Register,
        from: [Register; 2],
    },
    AddConstant {
        release: u8,
        to: Register,
        from: Register,
        constant: StackWord,
    },
    Subtract {
        release: u8,
        to: Register,
        from: [Register; 2],
    },
    /// `nfix` if `least` is 0, and `ifix` if it is `i64::MIN`.
    Fix {
        release: u8,
        to: Register,
        from: Register,
        least: i64,
    },
    Multiply {
        release: u8,
        to: Register,
        from: [Register; 2],
        spare: Register,
        constant: StackWord,
    },
    Builtin {
        release: u8,
        to: Register,
        builtin: Builtin,
        from: [Register; MAX_ARITY],
        spare: Register,
        constant: StackWord,
    },
    /// These are `Builtin` for some that are common and cheap, and so are not called through the
    /// table.
    Logand(Direct),
    Logior(Direct),
    Logxor(Direct),
    Ash(Direct),
    Field(Direct),
    SetField(Direct),
    Element(Direct),
    SetElement(Direct),
    /// Begins or ends a `:protect`ed update.
    Protect {
        begins: bool,
        to: Register,
    },
    /// A built-in that cannot fail and gives `t` or `nil`, for the branch that follows.
    Test {
        builtin: Builtin,
        from: [Register; MAX_ARITY],
        /// Holds `constant` beforehand, and the test's result afterwards.
        spare: Register,
        constant: StackWord,
    },

    Jump {
        by: Offset,
    },
    IfNil {
        from: Register,
        then: [Offset; 2],
    },
    IfCons {
        from: Register,
        then: [Offset; 2],
    },
    /// As `IfCons`, and for a cons loads two parts of it: each the cdr if its flag is set, else the
    /// car.
    IfConsLoad {
        from: Register,
        parts: [(Register, bool); 2],
        then: [Offset; 2],
    },
    IfInteger {
        from: Register,
        then: [Offset; 2],
    },
    IfSymbol {
        from: Register,
        then: [Offset; 2],
    },
    IfString {
        from: Register,
        then: [Offset; 2],
    },
    IfBit {
        from: [Register; 2],
        then: [Offset; 2],
    },
    IfNatural {
        from: Register,
        then: [Offset; 2],
    },
    IfPositive {
        from: Register,
        then: [Offset; 2],
    },
    IfEqual {
        from: [Register; 2],
        then: [Offset; 2],
    },
    IfImmediate {
        from: Register,
        then: [Offset; 2],
        constant: StackWord,
    },
    IfLess {
        from: [Register; 2],
        then: [Offset; 2],
    },
    IfBelow {
        from: Register,
        then: [Offset; 2],
        constant: StackWord,
    },
    IfAbove {
        from: Register,
        then: [Offset; 2],
        constant: StackWord,
    },
    IfLexorder {
        from: [Register; 2],
        then: [Offset; 2],
    },

    // These copy 2, 4 or 8 operands even if the callee takes fewer, because copying a fixed number
    // needs no loop or branch.
    CallTwo {
        retain: u8,
        to: Register,
        base: Register,
        size: Register,
        from: [Register; WIDE],
        entry: *const Self,
    },
    CallFour {
        retain: u8,
        to: Register,
        base: Register,
        size: Register,
        from: [Register; WIDE],
        entry: *const Self,
    },
    CallWide {
        retain: u8,
        to: Register,
        base: Register,
        size: Register,
        from: [Register; WIDE],
        entry: *const Self,
    },
    TailTwo {
        retain: u8,
        size: Register,
        from: [Register; WIDE],
        entry: *const Self,
    },
    TailFour {
        retain: u8,
        size: Register,
        from: [Register; WIDE],
        entry: *const Self,
    },
    TailWide {
        retain: u8,
        size: Register,
        from: [Register; WIDE],
        entry: *const Self,
    },
    Return {
        retain: u8,
        from: Register,
        spare: Register,
        constant: StackWord,
    },
    /// A `Cons` and a `Return` of it.
    ReturnCons {
        retain: u8,
        from: [Register; 2],
        spare: Register,
        constant: StackWord,
    },
    ReturnFour {
        retain: u8,
        from: [Register; WIDE],
        spare: Register,
        constant: StackWord,
    },
    ReturnWide {
        retain: u8,
        from: [Register; WIDE],
    },
    /// Back to Rust.
    Finish,
}

/// The fields of [`Instruction::Builtin`], for a built-in that has an instruction of its own.
#[derive(Clone, Copy)]
pub(crate) struct Direct {
    pub release: u8,
    pub to: Register,
    pub from: [Register; 4],
    pub spare: Register,
    pub constant: StackWord,
}

const _: () = assert!(size_of::<Instruction>() <= 32);
#[cfg(target_pointer_width = "64")]
const _: () = assert!(size_of::<Instruction>() == 32);

/// What a caller must know about a routine. Both sides of a call are verified against it.
pub(crate) struct Signature {
    /// For each parameter, whether the routine takes over a reference to its value.
    pub owned_parameters: Box<[bool]>,
    pub result_count: usize,
}

/// For a frame that an error passes through: the registers to drop, and the site to report.
pub(crate) struct Cleanup {
    pub instruction: usize,
    pub site: usize,
    pub owned: Box<[Register]>,
}

pub(crate) struct RegisterCode {
    /// These are `Cell`s because call targets are filled in later, once every routine has its
    /// address.
    pub instructions: Vec<Cell<Instruction>>,
    pub calls: Vec<(usize, Instance)>,
    /// The registers in a frame, with room for the arguments of any call that it makes.
    pub size: Register,
    pub signature: Arc<Signature>,
    /// Keeps alive what the instructions point to.
    pub constants: Vec<Value>,
    /// For each instruction that can fail, in order.
    pub cleanups: Vec<Cleanup>,
    /// For a failure before the first instruction.
    pub on_entry: Cleanup,
    /// For a budget that is found to be exceeded as the routine returns.
    pub on_exit: Cleanup,
    pub sites: Vec<Site>,
}

impl RegisterCode {
    pub fn address(&self) -> usize {
        self.instructions.as_ptr().addr()
    }

    pub fn cleanup_at(&self, address: usize) -> Option<&Cleanup> {
        self.cleanup_of((address - self.address()) / size_of::<Instruction>())
    }

    pub fn cleanup_of(&self, instruction: usize) -> Option<&Cleanup> {
        let found = self.cleanups.binary_search_by_key(&instruction, |cleanup| cleanup.instruction);
        found.ok().map(|index| &self.cleanups[index])
    }

    /// Adds the functions that are active at `site` to `error`.
    pub fn blame(&self, site: usize, error: &mut Error) {
        for site in std::iter::successors(Some(site), |&site| self.sites[site].caller) {
            error.pass_through(self.sites[site].function);
        }
    }
}

impl Instruction {
    /// A call whose target is not filled in yet. With no `frame`, it is a tail call.
    pub fn call(
        arity: usize,
        retain: u8,
        from: [Register; WIDE],
        frame: Option<(Register, Register)>,
    ) -> Self {
        let size = 0;
        let entry = ptr::null();
        match (frame, arity) {
            (Some((to, base)), ..=2) => Self::CallTwo { retain, to, base, size, from, entry },
            (Some((to, base)), ..=4) => Self::CallFour { retain, to, base, size, from, entry },
            (Some((to, base)), _) => Self::CallWide { retain, to, base, size, from, entry },
            (None, ..=2) => Self::TailTwo { retain, size, from, entry },
            (None, ..=4) => Self::TailFour { retain, size, from, entry },
            (None, _) => Self::TailWide { retain, size, from, entry },
        }
    }

    /// Where the instruction may go, if it is a jump or a branch.
    pub fn offsets(&mut self) -> &mut [Offset] {
        use Instruction::*;
        match self {
            Jump { by } => std::slice::from_mut(by),
            IfNil { then, .. }
            | IfCons { then, .. }
            | IfConsLoad { then, .. }
            | IfInteger { then, .. }
            | IfSymbol { then, .. }
            | IfString { then, .. }
            | IfBit { then, .. }
            | IfNatural { then, .. }
            | IfPositive { then, .. }
            | IfEqual { then, .. }
            | IfImmediate { then, .. }
            | IfLess { then, .. }
            | IfBelow { then, .. }
            | IfAbove { then, .. }
            | IfLexorder { then, .. } => then,
            _ => &mut [],
        }
    }
}
