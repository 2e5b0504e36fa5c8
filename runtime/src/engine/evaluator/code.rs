//! The code of one routine.
//!
//! A frame is a run of registers, preceded by a word with the address of the call that made it.
//! A callee's frame starts right above the caller's live registers, with the arguments first, and
//! several results come back in that same place.

use std::cell::Cell;
use std::ptr;
use std::sync::Arc;

use super::gate::Gate;
use super::instructions::with_instructions;
use super::stack::StackWord;
use crate::base::{Error, Symbol};
use crate::heap::{MAX_ARITY, Mark, Value};
use crate::ir::{Instance, Recognizer, Site};
use crate::program::Builtin;

pub(crate) type Register = u16;
/// A distance in instructions.
pub(crate) type Offset = i32;

/// How many operands a call or a return can name. Any more are moved into place beforehand.
pub(crate) const WIDE: usize = 8;

/// Where a routine starts.
pub(crate) type Address = *const Instruction;

/// A gate, which the code that has this address keeps alive.
pub(crate) type GateAddress = *const Gate;

macro_rules! declare {
    (
        $v:ident, $frame:ident, $context:ident;
        Plain { $($(#[$plain_doc:meta])* $plain:ident $plain_fields:tt check $_a:tt run $_b:tt)* }
        Branches { $($(#[$doc:meta])* $branch:ident $branch_fields:tt check $_c:tt run $_d:tt)* }
        Calls { $($call:ident $call_fields:tt check $_e:tt run $_f:tt)* }
    ) => {
        /// A row of [the table](super::instructions).
        #[derive(Clone, Copy)]
        #[repr(u8)]
        pub(crate) enum Instruction {
            $($(#[$plain_doc])* $plain $plain_fields,)*
            $($(#[$doc])* $branch $branch_fields,)*
            $($call $call_fields,)*
        }

        impl Instruction {
            /// Where the instruction may go, if it is a jump or a branch.
            pub fn offsets(&mut self) -> &mut [Offset] {
                match self {
                    $(Self::$branch { then, .. } => then,)*
                    _ => &mut [],
                }
            }

            /// If this is a call, makes it go to a routine with a frame of `frame_size` registers.
            pub fn aim(&mut self, start: Address, frame_size: Register) {
                if let $(Self::$call { entry, size, .. })|* = self {
                    *entry = start;
                    *size = frame_size;
                }
            }
        }
    };
}

with_instructions!(declare);

/// The fields of [`Instruction::Builtin`], for a built-in that has an instruction of its own.
#[derive(Clone, Copy)]
pub(crate) struct Direct {
    pub release: u8,
    pub to: Register,
    pub from: [Register; 4],
    pub spare: Register,
    pub constant: StackWord,
}

/// The fields of an instruction that reads or writes a stobj.
#[derive(Clone, Copy)]
pub(crate) struct Access {
    pub release: u8,
    pub to: Register,
    /// The position of the field.
    pub field: u16,
    /// The stobj, then any index, and then any new value.
    pub from: [Register; 3],
}

/// Puts the car or the cdr of one register in another, which only borrows it.
#[derive(Clone, Copy)]
pub(crate) struct Part {
    pub to: Register,
    pub from: Register,
    pub is_cdr: bool,
}

/// Where to, where from, and whether it is a `Move` rather than a `Lend`.
pub(crate) type Copying = (Register, Register, bool);

const _: () = assert!(size_of::<Instruction>() <= 32);
#[cfg(target_pointer_width = "64")]
const _: () = assert!(size_of::<Instruction>() == 32);

/// How a routine takes an argument.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Passing {
    Borrowed,
    /// It takes over a reference.
    Owned,
    /// As a bare `f64`.
    Float,
}

/// What a caller must know about a routine. Both sides of a call are verified against it.
#[derive(PartialEq)]
pub(crate) struct Signature {
    pub parameters: Box<[Passing]>,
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
    /// In a profiled program, the first instruction and the site of each step, in order.
    pub steps: Vec<(usize, usize)>,
    /// If the code only forwards its call, the gate that says where.
    pub gate: Option<Arc<Gate>>,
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
        for function in self.functions_of(site) {
            error.pass_through(function);
        }
    }

    /// The functions that are active at an instruction of a profiled program, innermost first.
    pub fn functions_at(&self, address: usize) -> impl Iterator<Item = Symbol> {
        let instruction = (address - self.address()) / size_of::<Instruction>();
        let begun = self.steps.partition_point(|&(first, _)| first <= instruction);
        self.functions_of(self.steps[..begun].last().map_or(0, |&(_, site)| site))
    }

    fn functions_of(&self, site: usize) -> impl Iterator<Item = Symbol> {
        let sites = std::iter::successors(Some(site), |&site| self.sites[site].caller);
        sites.map(|site| self.sites[site].function)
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
}
