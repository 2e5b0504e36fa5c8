//! Checks register code before it runs, since the loop that runs it checks nothing.
//!
//! It reads only the instructions and the signatures of the routines that they call, and trusts no
//! fact that the optimiser inferred. So a fault in `ir` or in `emit` is an error here, a wrong
//! value or a leak. On every way through code that passes:
//!
//! - each register is inside the frame, and so is each parameter, argument and result;
//! - each jump goes forward to an instruction, and none runs off the end;
//! - each register that is read holds a live value, or an `f64` where one is expected;
//! - each constant is kept alive;
//! - only references that the frame has are given up. Only a constant is taken to have no count;
//! - each call passes what its callee's signature asks for, and each return gives what its own
//!   does;
//! - each instruction that can fail has a cleanup, which drops only what the frame owns there.

mod frame;

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

use super::code::{
    Access, Cleanup, Copying, Direct, GateAddress, Instruction, Offset, Passing, Register,
    RegisterCode, Signature, WIDE,
};
use super::instructions::with_instructions;
use super::stack::StackWord;
use crate::base::{Error, ErrorKind, Result};
use crate::program::Kind;
use frame::{Checked, FrameState, RegisterState, require};

/// The signature of what the instruction at an index will call.
type Callees<'a> = &'a dyn Fn(usize) -> Option<&'a Signature>;

pub(super) fn verify<'a>(code: &'a RegisterCode, callees: Callees<'a>) -> Result<()> {
    let mut verifier = Verifier {
        code,
        constants: code.constants.iter().map(|constant| constant.obj().bits()).collect(),
        callees,
        arrivals: HashMap::new(),
        at: 0,
        frame: FrameState::new(0),
        goes_on: true,
    };
    let verdict = verifier.routine();
    verdict.map_err(|why| fault(code, &format!("has an instruction {} that {why}", verifier.at)))
}

/// The error for code that must not be run.
pub(super) fn fault(code: &RegisterCode, what_it_does: &str) -> Error {
    let name = code.sites.first().map(|site| site.function.to_string()).unwrap_or_default();
    let message =
        format!("a fault in the acl2 crate: {name} {what_it_does}; please report this bug");
    Error::new(ErrorKind::IllFormed, message)
}

struct Verifier<'a> {
    code: &'a RegisterCode,
    /// The words of the constants that the code keeps alive.
    constants: HashSet<u64>,
    callees: Callees<'a>,
    /// What holds on every jump to an instruction. All jumps go forward, so one pass is enough.
    arrivals: HashMap<usize, FrameState>,
    at: usize,
    /// What holds at this instruction.
    frame: FrameState,
    /// Whether this instruction can go on to the next.
    goes_on: bool,
}

impl Verifier<'_> {
    fn result_count(&self) -> usize {
        self.code.signature.result_count
    }

    fn routine(&mut self) -> Checked {
        let mut frame = FrameState::new(self.code.size);
        let parameters = &self.code.signature.parameters;
        let size = usize::from(self.code.size);
        require(parameters.len() <= size, "has parameters beyond its frame")?;
        require((1..=size).contains(&self.result_count()), "has results beyond its frame")?;
        for (register, passing) in (0..self.code.size).zip(parameters) {
            let state = match passing {
                Passing::Borrowed => RegisterState::Lasting,
                Passing::Owned => RegisterState::Owned,
                Passing::Float => RegisterState::Float,
            };
            frame.set(register, state)?;
        }
        frame.can_drop(&self.code.on_entry.owned)?;
        let results = (0..self.code.size).take(self.result_count());
        require(self.code.on_exit.owned.iter().copied().eq(results), "would drop other results")?;
        self.frame = frame;
        for (at, instruction) in self.code.instructions.iter().enumerate() {
            self.at = at;
            let previous = std::mem::replace(&mut self.frame, FrameState::new(0));
            let ways_in =
                self.goes_on.then_some(previous).into_iter().chain(self.arrivals.remove(&at));
            if let Some(frame) = ways_in.reduce(FrameState::merge) {
                self.frame = frame;
                self.goes_on = true;
                check(self, instruction.get())?;
            }
        }
        require(!self.goes_on, "runs off the end")
    }

    fn constant(&self, word: StackWord) -> Checked<RegisterState> {
        let bits = word.constant_bits();
        if crate::heap::Obj::are_immediate_bits(bits) {
            return Ok(RegisterState::Uncounted);
        }
        require(self.constants.contains(&bits), "has a constant that nothing keeps alive")?;
        Ok(RegisterState::Lasting)
    }

    fn load(&mut self, to: Register, word: StackWord) -> Checked {
        self.frame.set(to, self.constant(word)?)
    }

    fn may_fail(&self) -> Checked {
        let Cleanup { owned, site, .. } =
            self.code.cleanup_of(self.at).ok_or("can fail, but has no cleanup")?;
        require(*site < self.code.sites.len(), "belongs to no function")?;
        self.frame.can_drop(owned)
    }

    /// Like [`FrameState::compute`], for an instruction that may fail first.
    fn attempt(&mut self, to: Register, operands: &[Register], release: u8) -> Checked {
        self.may_fail()?;
        self.frame.compute(to, operands, release)
    }

    /// The same for one that makes an `f64`, and gives up nothing.
    fn attempt_float(
        &mut self,
        to: Register,
        objects: &[Register],
        floats: &[Register],
    ) -> Checked {
        self.may_fail()?;
        self.frame.read(objects)?;
        self.frame.read_floats(floats)?;
        self.frame.set(to, RegisterState::Float)
    }

    fn direct(&mut self, Direct { release, to, from, spare, constant }: Direct) -> Checked {
        self.load(spare, constant)?;
        self.attempt(to, &from, release)
    }

    fn access(&mut self, Access { release, to, from, .. }: Access) -> Checked {
        self.attempt(to, &from, release)
    }

    fn copy_in_turn(&mut self, moves: &[Copying]) -> Checked {
        for &(to, from, is_move) in moves {
            if is_move { self.frame.transfer(to, from)? } else { self.frame.lend(to, from)? }
        }
        Ok(())
    }

    /// Looks at `operands`, and goes on at one of `offsets`.
    fn branch(&mut self, operands: &[Register], offsets: &[Offset]) -> Checked {
        self.frame.read(operands)?;
        self.goes_on = false;
        for &offset in offsets {
            let target = self.at.saturating_add_signed(offset as isize);
            let later = self.at + 1..self.code.instructions.len();
            require(later.contains(&target), "jumps astray")?;
            let merged = match self.arrivals.remove(&target) {
                Some(earlier) => self.frame.clone().merge(earlier),
                None => self.frame.clone(),
            };
            self.arrivals.insert(target, merged);
        }
        Ok(())
    }

    /// Hands the arguments over, for a frame at `base`. Gives the number of the callee's results.
    fn pass(&mut self, named: &[Register], retain: u8, base: Register) -> Checked<usize> {
        let callee = (self.callees)(self.at).ok_or("calls nothing")?;
        self.frame.pass(named, retain, base, &callee.parameters)?;
        Ok(callee.result_count)
    }

    fn call(&mut self, named: &[Register], retain: u8, to: Register, base: Register) -> Checked {
        require(base > 0, "leaves no room for the return address")?;
        let count = self.pass(named, retain, base)?;
        self.may_fail()?;
        let first = if count == 1 { to } else { base };
        let end = usize::from(first).saturating_add(count);
        require(end <= self.code.size.into(), "takes results from beyond its frame")?;
        for result in (first..self.code.size).take(count) {
            self.frame.set(result, RegisterState::Owned)?;
        }
        Ok(())
    }

    fn tail_call(&mut self, named: &[Register], retain: u8) -> Checked {
        self.goes_on = false;
        let count = self.pass(named, retain, 0)?;
        require(count == self.result_count(), "returns another number of results")
    }

    /// The linker lets a gate lead only to code with the gate's own signature.
    fn forward(&mut self, gate: GateAddress) -> Checked {
        self.goes_on = false;
        let own = self.code.gate.as_ref().map(Arc::as_ptr);
        require(own == Some(gate), "goes through a gate that it does not keep")?;
        self.may_fail()?;
        self.frame.pass(&[], 0, 0, &self.code.signature.parameters)
    }

    /// Returns one result, which is made of `parts`.
    fn return_one(&mut self, parts: &[Register], retain: u8) -> Checked {
        self.goes_on = false;
        require(self.result_count() == 1, "returns too few results")?;
        self.frame.give(parts, retain)
    }

    fn return_several(&mut self, named: &[Register], retain: u8) -> Checked {
        self.goes_on = false;
        require(self.result_count() > 1, "returns too many results")?;
        self.frame.pass(named, retain, 0, &vec![Passing::Owned; self.result_count()])
    }
}

macro_rules! checks {
    ($v:ident, $frame:ident, $context:ident; $($section:ident {$(
        $(#[$doc:meta])* $name:ident { $($field:ident: $type:tt),* } check $check:block run $run:tt
    )*})*) => {
        #[allow(unused_variables)]
        fn check($v: &mut Verifier, instruction: Instruction) -> Checked {
            match instruction {
                $($(Instruction::$name { $($field),* } => $check)*)*
            }
            Ok(())
        }
    };
}

with_instructions!(checks);

const _: () = assert!(WIDE <= u8::BITS as usize, "a mask has a bit for each operand");

#[cfg(test)]
mod tests;
