//! Checks register code before it runs, since the loop that runs it checks nothing.
//!
//! It reads only the instructions and the signatures of the routines that they call, and trusts no
//! fact that the optimiser inferred. So a fault in `ir` or in `emit` is an error here, a wrong
//! value or a leak. On every way through code that passes:
//!
//! - each register is inside the frame, and so is each parameter, argument and result;
//! - each jump goes forward to an instruction, and none runs off the end;
//! - each register that is read holds a live value, and each constant is kept alive;
//! - only references that the frame has are given up. Only a constant is taken to have no count;
//! - each call passes what its callee's signature asks for, and each return gives what its own
//!   does;
//! - each instruction that can fail has a cleanup, which drops only what the frame owns there.

mod frame;

use hashbrown::{HashMap, HashSet};

use super::code::{Cleanup, Instruction, Offset, Register, RegisterCode, Signature, WIDE};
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
    };
    verifier.routine().map_err(|fault| {
        let name = code.sites.first().map(|site| site.function.to_string()).unwrap_or_default();
        let message = format!(
            "a fault in the acl2 crate: instruction {} of {name} {fault}; please report this bug",
            verifier.at
        );
        Error::new(ErrorKind::IllFormed, message)
    })
}

struct Verifier<'a> {
    code: &'a RegisterCode,
    /// The words of the constants that the code keeps alive.
    constants: HashSet<u64>,
    callees: Callees<'a>,
    /// What holds on every jump to an instruction. All jumps go forward, so one pass is enough.
    arrivals: HashMap<usize, FrameState>,
    at: usize,
}

impl Verifier<'_> {
    fn result_count(&self) -> usize {
        self.code.signature.result_count
    }

    fn routine(&mut self) -> Checked {
        let mut frame = FrameState::new(self.code.size);
        let parameters = &self.code.signature.owned_parameters;
        let size = usize::from(self.code.size);
        require(parameters.len() <= size, "has parameters beyond its frame")?;
        require((1..=size).contains(&self.result_count()), "has results beyond its frame")?;
        for (register, &is_owned) in (0..self.code.size).zip(parameters) {
            frame.set(
                register,
                if is_owned { RegisterState::Owned } else { RegisterState::Lasting },
            )?;
        }
        frame.can_drop(&self.code.on_entry.owned)?;
        let results = (0..self.code.size).take(self.result_count());
        require(self.code.on_exit.owned.iter().copied().eq(results), "would drop other results")?;
        let mut here = Some(frame);
        for (at, instruction) in self.code.instructions.iter().enumerate() {
            self.at = at;
            let ways_in = here.take().into_iter().chain(self.arrivals.remove(&at));
            if let Some(frame) = ways_in.reduce(FrameState::merge) {
                here = self.instruction(instruction.get(), frame)?;
            }
        }
        require(here.is_none(), "runs off the end")
    }

    /// Gives the frame for the next instruction, if this one can go on to it.
    fn instruction(
        &mut self,
        instruction: Instruction,
        mut frame: FrameState,
    ) -> Checked<Option<FrameState>> {
        use Instruction::*;
        let f = &mut frame;
        match instruction {
            Load { to, constant } => self.load(f, to, constant)?,
            Move { to, from } => f.transfer(to, from)?,
            Lend { to, from } | Car { to, from } | Cdr { to, from } => f.view(to, from)?,
            Copy { to, from } => f.compute(to, &[from], 0)?,
            Drop { first } => f.give(&[first], 0)?,
            DropTwo { first, second } => f.give(&[first, second], 0)?,
            TakeCar { release, to, from }
            | TakeCdr { release, to, from }
            | Fix { release, to, from, .. } => f.compute(to, &[from], release)?,
            Cons { retain, to, from, spare, constant } => {
                self.load(f, spare, constant)?;
                f.give(&from, retain)?;
                f.set(to, RegisterState::Owned)?;
            }
            Add { release, to, from } | Subtract { release, to, from } => {
                self.may_fail(f)?;
                f.compute(to, &from, release)?;
            }
            AddConstant { release, to, from, constant } => {
                self.constant(constant)?;
                self.may_fail(f)?;
                f.compute(to, &[from], release)?;
            }
            Multiply { release, to, from, spare, constant } => {
                self.load(f, spare, constant)?;
                self.may_fail(f)?;
                f.compute(to, &from, release)?;
            }
            Builtin { release, to, builtin, from, spare, constant } => {
                self.load(f, spare, constant)?;
                self.may_fail(f)?;
                f.compute(to, &from, release)?;
                return Ok((builtin.kind() != Kind::Failure).then_some(frame));
            }
            Protect { to, .. } => f.set(to, RegisterState::Owned)?,
            Logand(direct) | Logior(direct) | Logxor(direct) | Ash(direct) | Field(direct)
            | SetField(direct) | Element(direct) | SetElement(direct) => {
                self.load(f, direct.spare, direct.constant)?;
                self.may_fail(f)?;
                f.compute(direct.to, &direct.from, direct.release)?;
            }
            Test { builtin, from, spare, constant } => {
                require(builtin.kind() == Kind::Test, "tests with what may fail")?;
                self.load(f, spare, constant)?;
                f.read(&from)?;
                f.set(spare, RegisterState::Owned)?;
            }
            _ => return self.control(instruction, frame),
        }
        Ok(Some(frame))
    }

    /// Like [`instruction`](Self::instruction), for jumps, calls and returns.
    fn control(
        &mut self,
        instruction: Instruction,
        mut frame: FrameState,
    ) -> Checked<Option<FrameState>> {
        use Instruction::*;
        let f = &mut frame;
        match instruction {
            Jump { by } => self.jump(frame, by)?,
            IfNil { from, then }
            | IfCons { from, then }
            | IfInteger { from, then }
            | IfSymbol { from, then }
            | IfString { from, then }
            | IfNatural { from, then }
            | IfPositive { from, then } => self.branch(frame, &[from], then)?,
            IfImmediate { from, then, constant }
            | IfBelow { from, then, constant }
            | IfAbove { from, then, constant } => {
                self.constant(constant)?;
                self.branch(frame, &[from], then)?;
            }
            IfBit { from, then }
            | IfEqual { from, then }
            | IfLess { from, then }
            | IfLexorder { from, then } => self.branch(frame, &from, then)?,
            IfConsLoad { from, parts, then: [yes, no] } => {
                self.jump(f.clone(), no)?;
                let part = f.part_of(from)?;
                for (to, _) in parts {
                    f.set(to, part.clone())?;
                }
                self.jump(frame, yes)?;
            }
            CallTwo { retain, to, base, from, .. } => {
                return self.call(frame, &from[..2], retain, to, base).map(Some);
            }
            CallFour { retain, to, base, from, .. } => {
                return self.call(frame, &from[..4], retain, to, base).map(Some);
            }
            CallWide { retain, to, base, from, .. } => {
                return self.call(frame, &from, retain, to, base).map(Some);
            }
            TailTwo { retain, from, .. } => self.tail_call(f, &from[..2], retain)?,
            TailFour { retain, from, .. } => self.tail_call(f, &from[..4], retain)?,
            TailWide { retain, from, .. } => self.tail_call(f, &from, retain)?,
            Return { retain, from, spare, constant } => {
                self.load(f, spare, constant)?;
                require(self.result_count() == 1, "returns too few results")?;
                f.give(&[from], retain)?;
            }
            ReturnCons { retain, from, spare, constant } => {
                self.load(f, spare, constant)?;
                require(self.result_count() == 1, "returns too few results")?;
                f.give(&from, retain)?;
            }
            ReturnFour { retain, from, spare, constant } => {
                self.load(f, spare, constant)?;
                self.return_several(f, &from[..4], retain)?;
            }
            ReturnWide { retain, from } => self.return_several(f, &from, retain)?,
            _ => return Err("belongs only outside a routine"),
        }
        Ok(None)
    }

    fn constant(&self, word: StackWord) -> Checked<RegisterState> {
        let bits = word.constant_bits();
        if crate::heap::Obj::are_immediate_bits(bits) {
            return Ok(RegisterState::Uncounted);
        }
        require(self.constants.contains(&bits), "has a constant that nothing keeps alive")?;
        Ok(RegisterState::Lasting)
    }

    fn load(&self, frame: &mut FrameState, to: Register, word: StackWord) -> Checked {
        frame.set(to, self.constant(word)?)
    }

    fn may_fail(&self, frame: &FrameState) -> Checked {
        let Cleanup { owned, site, .. } =
            self.code.cleanup_of(self.at).ok_or("can fail, but has no cleanup")?;
        require(*site < self.code.sites.len(), "belongs to no function")?;
        frame.can_drop(owned)
    }

    fn jump(&mut self, frame: FrameState, by: Offset) -> Checked {
        let target = self.at.saturating_add_signed(by as isize);
        require((self.at + 1..self.code.instructions.len()).contains(&target), "jumps astray")?;
        let merged = match self.arrivals.remove(&target) {
            Some(earlier) => frame.merge(earlier),
            None => frame,
        };
        self.arrivals.insert(target, merged);
        Ok(())
    }

    fn branch(
        &mut self,
        frame: FrameState,
        operands: &[Register],
        [yes, no]: [Offset; 2],
    ) -> Checked {
        frame.read(operands)?;
        self.jump(frame.clone(), yes)?;
        self.jump(frame, no)
    }

    /// Hands the arguments over, for a frame at `base`. Gives the number of the callee's results.
    fn pass(
        &self,
        frame: &mut FrameState,
        named: &[Register],
        retain: u8,
        base: Register,
    ) -> Checked<usize> {
        let callee = (self.callees)(self.at).ok_or("calls nothing")?;
        frame.pass(named, retain, base, &callee.owned_parameters)?;
        Ok(callee.result_count)
    }

    fn call(
        &self,
        mut frame: FrameState,
        named: &[Register],
        retain: u8,
        to: Register,
        base: Register,
    ) -> Checked<FrameState> {
        require(base > 0, "leaves no room for the return address")?;
        let count = self.pass(&mut frame, named, retain, base)?;
        self.may_fail(&frame)?;
        let first = if count == 1 { to } else { base };
        let end = usize::from(first).saturating_add(count);
        require(end <= self.code.size.into(), "takes results from beyond its frame")?;
        for result in (first..self.code.size).take(count) {
            frame.set(result, RegisterState::Owned)?;
        }
        Ok(frame)
    }

    fn tail_call(&self, frame: &mut FrameState, named: &[Register], retain: u8) -> Checked {
        let count = self.pass(frame, named, retain, 0)?;
        require(count == self.result_count(), "returns another number of results")
    }

    fn return_several(&self, frame: &mut FrameState, named: &[Register], retain: u8) -> Checked {
        require(self.result_count() > 1, "returns too many results")?;
        frame.pass(named, retain, 0, &vec![true; self.result_count()])
    }
}

const _: () = assert!(WIDE <= u8::BITS as usize, "a mask has a bit for each operand");

#[cfg(test)]
mod tests;
