//! Checks register code before it runs, since the loop that runs it checks nothing.
//!
//! It reads only the instructions, what callers know of each routine, and which values their ranges
//! show to be small. So a fault in the lowering or in `emit` becomes an error here. Code that
//! passes stays inside its frame and its instructions, reads only live values, gives up only
//! references that it has, and can be unwound wherever it can fail. Leaks are not looked for.
//!
//! It runs in the tests, the sweep and the fuzzers, which turn on the feature `verify-code`. It is
//! off for users, since it may also refuse code that is sound for a reason that it cannot see.

mod frame;

use hashbrown::{HashMap, HashSet};

use super::code::{Cleanup, Instruction, Offset, Register, RegisterCode, WIDE};
use super::stack::Word;
use crate::base::{Error, ErrorKind, Result};
use crate::ir::{Instance, Lowered};
use crate::program::{Kind, Program};
use frame::{Checked, FrameState, Slot, require};

pub(crate) fn verify(
    code: &RegisterCode,
    instance: Instance,
    program: &Program,
    lowered: &Lowered,
) -> Result<()> {
    let mut verifier = Verifier {
        code,
        program,
        lowered,
        constants: code.constants.iter().map(|constant| constant.obj().bits()).collect(),
        callees: code.calls.iter().copied().collect(),
        arrivals: HashMap::new(),
        at: 0,
    };
    verifier.routine(lowered.owned_parameters(instance)).map_err(|fault| {
        let (name, at) = (program[instance.function].name, verifier.at);
        let message = format!("a fault in the acl2 crate: instruction {at} of {name} {fault}");
        Error::new(ErrorKind::IllFormed, message)
    })
}

struct Verifier<'a> {
    code: &'a RegisterCode,
    program: &'a Program,
    lowered: &'a Lowered,
    /// The words of the constants that the code keeps alive.
    constants: HashSet<u64>,
    callees: HashMap<usize, Instance>,
    /// What holds on every jump to an instruction. All jumps go forward, so one pass is enough.
    arrivals: HashMap<usize, FrameState>,
    at: usize,
}

impl Verifier<'_> {
    fn routine(&mut self, owns_parameters: &[bool]) -> Checked {
        let mut frame = FrameState::new(self.code.size);
        for (register, &is_owned) in (0..).zip(owns_parameters) {
            frame.set(register, if is_owned { Slot::Owned } else { Slot::Lasting })?;
        }
        frame.can_drop(&self.code.on_entry.owned)?;
        let results = (0..).take(self.code.result_count);
        require(self.code.on_exit.owned.iter().copied().eq(results), "would drop other results")?;
        let (mut here, mut uncounted) = (Some(frame), self.code.uncounted.iter().peekable());
        for (at, instruction) in self.code.instructions.iter().enumerate() {
            self.at = at;
            while let Some(&(_, register)) = uncounted.next_if(|&&(place, _)| place == at) {
                if let Some(frame) = &mut here {
                    frame.read(&[register])?;
                    frame.set(register, Slot::Uncounted)?;
                }
            }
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
                f.set(to, Slot::Owned)?;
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
            Protect { to, .. } => f.set(to, Slot::Uncounted)?,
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
                f.set(spare, Slot::Uncounted)?;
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
                parts.into_iter().try_for_each(|(to, _)| f.set(to, part.clone()))?;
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
                require(self.code.result_count == 1, "returns too few results")?;
                f.give(&[from], retain)?;
            }
            ReturnCons { retain, from, spare, constant } => {
                self.load(f, spare, constant)?;
                require(self.code.result_count == 1, "returns too few results")?;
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

    fn constant(&self, word: Word) -> Checked<Slot> {
        let bits = word.constant_bits();
        if crate::heap::Obj::are_immediate_bits(bits) {
            return Ok(Slot::Uncounted);
        }
        require(self.constants.contains(&bits), "has a constant that nothing keeps alive")?;
        Ok(Slot::Lasting)
    }

    fn load(&self, frame: &mut FrameState, to: Register, word: Word) -> Checked {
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
        let merged = self.arrivals.remove(&target).into_iter().fold(frame, FrameState::merge);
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
        let callee = *self.callees.get(&self.at).ok_or("calls nothing")?;
        frame.pass(named, retain, base, self.lowered.owned_parameters(callee))?;
        Ok(self.program[callee.function].outputs.len())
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
        (first..).take(count).try_for_each(|result| frame.set(result, Slot::Owned))?;
        Ok(frame)
    }

    fn tail_call(&self, frame: &mut FrameState, named: &[Register], retain: u8) -> Checked {
        let count = self.pass(frame, named, retain, 0)?;
        require(count == self.code.result_count, "returns another number of results")
    }

    fn return_several(&self, frame: &mut FrameState, named: &[Register], retain: u8) -> Checked {
        require(self.code.result_count > 1, "returns too many results")?;
        frame.pass(named, retain, 0, &vec![true; self.code.result_count])
    }
}

const _: () = assert!(WIDE <= u8::BITS as usize, "a mask has a bit for each operand");

#[cfg(test)]
mod tests;
