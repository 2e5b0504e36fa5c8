//! From a routine to instructions.

mod fields;
mod floats;
mod fusing;
mod gates;

use std::cell::Cell;
use std::sync::Arc;

use super::code::{
    Cleanup, Direct, Instruction, Offset, Passing, Register, RegisterCode, Signature, WIDE,
};
use super::registers::{Registers, is_released_in_place, works_on_floats};
use super::stack::StackWord;
use crate::base::{Result, Symbol};
use crate::data::Form;
use crate::heap::{MAX_ARITY, Obj, Value};
use crate::ir::{
    Atom, Block, Exit, Holder, Instance, Op, Operand, Representation, Routine, Step, Usage, Var,
};
use crate::program::{Builtin, Program};
pub(crate) use gates::gate;

pub(crate) fn emit(program: &Program, routine: &Routine) -> Result<RegisterCode> {
    let mut emitter = Emitter {
        program,
        block_start: 0,
        routine,
        registers: Registers::assign(routine),
        instructions: Vec::new(),
        calls: Vec::new(),
        constants: Vec::new(),
        cleanups: Vec::new(),
        steps: Vec::new(),
        size: WIDE.max(routine.blocks[0].parameters.len()).max(routine.result_count),
        loaded: vec![0; routine.blocks.len()],
        spare: 0,
    };
    let on_entry = emitter.cleanup(0, &routine.blocks[0].parameters);
    if let Some(recognizer) = routine.recognizer {
        emitter.instructions.push(Instruction::ReturnIfMarked { from: 0, mark: recognizer.mark });
    }
    let order: Vec<_> = (0..routine.blocks.len())
        .filter(|&index| index == 0 || emitter.skip_empty(index) == index)
        .collect();
    let mut starts = vec![0; routine.blocks.len()];
    for (position, &index) in order.iter().enumerate() {
        starts[index] = emitter.instructions.len();
        emitter.block(index, order.get(position + 1).copied());
    }
    let Emitter { mut instructions, calls, constants, cleanups, steps, size, .. } = emitter;
    fusing::skip_jumps(&mut instructions, &starts);
    for (index, instruction) in instructions.iter_mut().enumerate() {
        for offset in instruction.offsets() {
            *offset = starts[*offset as usize] as Offset - index as Offset;
        }
    }
    #[cfg(test)]
    let size = crate::ir::planted::wrong_size(size);
    let size = frame_size(size, routine.sites[0].function)?;
    let instructions = instructions.into_iter().map(Cell::new).collect();
    let passing = |&var: &Var| match routine.representations[var] {
        Representation::Float => Passing::Float,
        _ if routine.owns(var) => Passing::Owned,
        _ => Passing::Borrowed,
    };
    let signature = Signature {
        parameters: routine.parameters().iter().map(passing).collect(),
        result_count: routine.result_count,
    };
    Ok(RegisterCode {
        instructions,
        calls,
        size,
        signature: Arc::new(signature),
        constants,
        cleanups,
        on_entry,
        on_exit: on_exit(routine.result_count),
        sites: routine.sites.clone(),
        steps,
        gate: None,
    })
}

fn frame_size(registers: usize, function: Symbol) -> Result<Register> {
    registers.try_into().map_err(|_| crate::builtins::too_large(&Obj::symbol(function)))
}

fn on_exit(result_count: usize) -> Cleanup {
    Cleanup { instruction: 0, site: 0, owned: (0..=Register::MAX).take(result_count).collect() }
}

struct Emitter<'a> {
    program: &'a Program,
    routine: &'a Routine,
    registers: Registers,
    /// Until `emit` fixes them up at the end, the offsets of jumps hold the indices of blocks.
    instructions: Vec<Instruction>,
    /// Where the present block's instructions begin.
    block_start: usize,
    calls: Vec<(usize, Instance)>,
    constants: Vec<Value>,
    cleanups: Vec<Cleanup>,
    steps: Vec<(usize, usize)>,
    size: usize,
    /// For each block, how many of its first steps were merged into the branch that leads to it.
    loaded: Vec<usize>,
    /// The first register that the present instruction may use for constants.
    spare: usize,
}

/// What loads the constants among an instruction's operands.
#[derive(Clone, Copy)]
enum Constants {
    /// The instruction itself can load one of them.
    OneInline,
    /// Each has a `Load` before the instruction.
    Preloaded,
}

/// The registers of an instruction's operands. `constant` goes in `spare` before they are read.
struct Sources<const N: usize> {
    from: [Register; N],
    spare: Register,
    constant: StackWord,
}

fn mask<T>(items: &[T], is_set: impl Fn(usize, &T) -> bool) -> u8 {
    items.iter().enumerate().map(|(index, item)| u8::from(is_set(index, item)) << index).sum()
}

fn needs_retain(operand: &Operand) -> bool {
    operand.usage == Usage::Clone
        && operand.atom.constant().is_none_or(|constant| !constant.obj().is_immediate())
}

impl Emitter<'_> {
    /// A frame that is too large is refused in the end, so the cast does no harm.
    fn register(&mut self, number: usize) -> Register {
        self.size = self.size.max(number + 1);
        number as Register
    }

    fn var(&mut self, var: Var) -> Register {
        self.register(self.registers.of(var))
    }

    fn take_spare(&mut self) -> Register {
        self.spare += 1;
        self.register(self.spare - 1)
    }

    fn word(&mut self, constant: &Value) -> StackWord {
        if !constant.obj().is_immediate() {
            self.constants.push(constant.clone());
        }
        StackWord::borrowing(constant.obj())
    }

    fn load(&mut self, to: Register, constant: &Value, representation: Representation) {
        let instruction = if representation == Representation::Float {
            Instruction::LoadFloat { to, constant: constant.try_into().unwrap_or_default() }
        } else {
            Instruction::Load { to, constant: self.word(constant) }
        };
        self.push_or_fuse(instruction);
    }

    fn source(&mut self, operand: &Operand) -> Register {
        match &operand.atom {
            Atom::Var(var) => self.var(*var),
            Atom::Const(constant) => {
                let to = self.take_spare();
                self.load(to, constant, operand.representation);
                to
            }
        }
    }

    fn sources<const N: usize>(
        &mut self,
        operands: &[Operand],
        constants: Constants,
    ) -> Sources<N> {
        let spare = self.take_spare();
        let mut sources = Sources { from: [spare; N], spare, constant: self.word(&Value::NIL) };
        let own = match constants {
            Constants::OneInline => operands.iter().find_map(|it| it.atom.constant()),
            Constants::Preloaded => None,
        };
        for (from, operand) in sources.from.iter_mut().zip(operands) {
            match (operand.atom.constant(), own) {
                (Some(constant), Some(own)) if constant.is_identical(own) => {
                    sources.constant = self.word(own)
                }
                _ => *from = self.source(operand),
            }
        }
        sources
    }

    fn cleanup<'v>(&mut self, site: usize, vars: impl IntoIterator<Item = &'v Var>) -> Cleanup {
        let routine = self.routine;
        let owned =
            vars.into_iter().filter(|&&var| routine.owns(var)).map(|&var| self.var(var)).collect();
        Cleanup { instruction: self.instructions.len(), site, owned }
    }

    /// Adds an instruction that can fail.
    fn push_fallible(&mut self, instruction: Instruction, step: &Step) {
        let dying = step.dying.iter().filter(|var| !step.results.contains(var));
        let cleanup = self.cleanup(step.site, step.held.iter().chain(dying));
        self.cleanups.push(cleanup);
        self.instructions.push(instruction);
    }

    fn drop_all(&mut self, vars: &[Var]) {
        for pair in vars.chunks(2) {
            let first = self.var(pair[0]);
            let instruction = match pair.get(1) {
                Some(&second) => Instruction::DropTwo { first, second: self.var(second) },
                None => Instruction::Drop { first },
            };
            self.instructions.push(instruction);
        }
    }

    /// The first block with something in it that `index` leads to.
    fn skip_empty(&self, mut index: usize) -> usize {
        loop {
            let Block { dying, steps, exit, exit_operands, .. } = &self.routine.blocks[index];
            match exit {
                Exit::Jump(next)
                    if dying.is_empty() && steps.is_empty() && exit_operands.is_empty() =>
                {
                    index = *next
                }
                _ => return index,
            }
        }
    }

    fn begin_step(&mut self, site: usize) {
        if self.program.watch.is_profile() {
            self.steps.push((self.instructions.len(), site));
        }
    }

    fn block(&mut self, index: usize, next: Option<usize>) {
        let block = &self.routine.blocks[index];
        self.block_start = self.instructions.len();
        self.drop_all(&block.dying);
        let mut steps = &block.steps[self.loaded[index]..];
        while let Some(step) = steps.first() {
            self.begin_step(step.site);
            let fused = self.extract_bits(steps);
            if fused.is_none() {
                self.step(step);
            }
            steps = &steps[fused.unwrap_or(1)..];
        }
        if let Exit::Return = block.exit
            && let [result] = &block.exit_operands[..]
            && let Some(last) = block.steps.last()
            && let [made] = last.results[..]
            && result.atom == Atom::Var(made)
            && last.op == Op::Builtin(Builtin::Cons)
            && let Some(&Instruction::Cons { retain, from, spare, constant, .. }) =
                self.instructions.last()
        {
            self.instructions.pop();
            self.instructions.push(Instruction::ReturnCons { retain, from, spare, constant });
            return;
        }
        self.begin_step(block.site);
        let blocks = &self.routine.blocks;
        let operands = &block.exit_operands[..];
        let held = block.successors().flat_map(|target| {
            [&blocks[target].held, &blocks[target].dying, &blocks[target].parameters]
        });
        let read = operands.iter().filter_map(|operand| operand.atom.var());
        self.spare = self.registers.above(held.flatten().copied().chain(read));
        let instruction = match block.exit {
            Exit::Branch { test, yes, no } => {
                let targets = [yes, no].map(|target| self.skip_empty(target) as Offset);
                let on_bits = (test == Builtin::Equal).then(|| self.test_bits(block, targets));
                match on_bits.flatten().unwrap_or_else(|| self.branch(test, operands, targets)) {
                    Instruction::IfCons { from, then } => {
                        self.test_cons(&operands[0], from, yes, then)
                    }
                    other => other,
                }
            }
            Exit::Jump(target) => {
                self.pass_to_block(operands, &blocks[target].parameters);
                if next == Some(self.skip_empty(target)) {
                    return;
                }
                Instruction::Jump { then: [self.skip_empty(target) as Offset] }
            }
            Exit::TailCall(callee) => self.call(callee, operands, None),
            Exit::Return if operands.len() > 4 => {
                let (retain, from) = self.pass(operands, 0);
                Instruction::ReturnWide { retain, from }
            }
            Exit::Return => {
                let retain = mask(operands, |_, operand| needs_retain(operand));
                let Sources { from, spare, constant } =
                    self.sources(operands, Constants::OneInline);
                match operands {
                    [_] => Instruction::Return { retain, from: from[0], spare, constant },
                    _ => Instruction::ReturnFour { retain, from, spare, constant },
                }
            }
            Exit::Unreachable => return,
        };
        self.instructions.push(instruction);
    }

    /// A parameter that should be a fixnum owns nothing, and so may outlive the owner of its value.
    /// `Copy` tests for that. If the type is wrong, it leaks the value, where `Lend` would leave
    /// the register dangling.
    fn pass_to_block(&mut self, operands: &[Operand], parameters: &[Var]) {
        let places: Vec<_> = parameters.iter().map(|&var| self.registers.of(var)).collect();
        let mut operands = operands.to_vec();
        for (operand, &place) in operands.iter_mut().zip(&places) {
            let Some(var) = operand.atom.var() else { continue };
            let may_be_dropped = match self.routine.holders[var] {
                Holder::Itself => self.registers.of(var) != place,
                Holder::Root(_) => true,
                Holder::Outside => false,
            };
            if operand.usage == Usage::Borrow && may_be_dropped {
                operand.usage = Usage::Clone;
            }
        }
        self.move_all(&operands, &places);
    }

    /// Takes over the steps at the start of the block `yes` that look into the cons.
    fn test_cons(
        &mut self,
        cons: &Operand,
        from: Register,
        yes: usize,
        then: [Offset; 2],
    ) -> Instruction {
        let routine = self.routine;
        let block = &routine.blocks[yes];
        let is_view = |step: &&Step| {
            step.projects(&cons.atom)
                && step.dying.is_empty()
                && !routine.owns(step.results[0])
                && block.dying.is_empty()
        };
        let views: Vec<_> = block.steps.iter().take(2).take_while(is_view).collect();
        let (Some(first), Some(last)) = (views.first(), views.last()) else {
            return Instruction::IfCons { from, then };
        };
        self.loaded[yes] = views.len();
        let parts = [first, last]
            .map(|step| (self.var(step.results[0]), step.op == Op::Builtin(Builtin::Cdr)));
        Instruction::IfConsLoad { from, parts, then }
    }

    fn branch(&mut self, test: Builtin, operands: &[Operand], then: [Offset; 2]) -> Instruction {
        let immediate = |index: usize| {
            operands.get(index)?.atom.constant().filter(|constant| constant.obj().is_immediate())
        };
        match (test, immediate(0), immediate(1)) {
            _ if operands[0].representation == Representation::Float => {
                self.compare_floats(test, operands, then)
            }
            (Builtin::Not, ..) => Instruction::IfNil { from: self.source(&operands[0]), then },
            (Builtin::Consp, ..) => Instruction::IfCons { from: self.source(&operands[0]), then },
            (Builtin::Integerp, ..) => {
                Instruction::IfInteger { from: self.source(&operands[0]), then }
            }
            (Builtin::Symbolp, ..) => {
                Instruction::IfSymbol { from: self.source(&operands[0]), then }
            }
            (Builtin::Stringp, ..) => {
                Instruction::IfString { from: self.source(&operands[0]), then }
            }
            (Builtin::Logbitp, ..) => {
                Instruction::IfBit { from: self.sources(operands, Constants::Preloaded).from, then }
            }
            (Builtin::Natp, ..) => Instruction::IfNatural { from: self.source(&operands[0]), then },
            (Builtin::Posp, ..) => {
                Instruction::IfPositive { from: self.source(&operands[0]), then }
            }
            (Builtin::Equal, _, Some(right)) => Instruction::IfImmediate {
                from: self.source(&operands[0]),
                then,
                constant: self.word(right),
            },
            (Builtin::Less, _, Some(right)) => Instruction::IfBelow {
                from: self.source(&operands[0]),
                then,
                constant: self.word(right),
            },
            (Builtin::Less, Some(left), _) => Instruction::IfAbove {
                from: self.source(&operands[1]),
                then,
                constant: self.word(left),
            },
            (Builtin::Equal, ..) => Instruction::IfEqual {
                from: self.sources(operands, Constants::Preloaded).from,
                then,
            },
            (Builtin::Less, ..) => Instruction::IfLess {
                from: self.sources(operands, Constants::Preloaded).from,
                then,
            },
            (Builtin::Lexorder, ..) => Instruction::IfLexorder {
                from: self.sources(operands, Constants::Preloaded).from,
                then,
            },
            (builtin, ..) => {
                let Sources { from, spare, constant } =
                    self.sources(operands, Constants::OneInline);
                self.instructions.push(Instruction::Test { builtin, from, spare, constant });
                let [if_true, if_false] = then;
                Instruction::IfNil { from: spare, then: [if_false, if_true] }
            }
        }
    }

    fn step(&mut self, step: &Step) {
        let Step { operands, results, held, dying, .. } = step;
        let read = operands.iter().filter_map(|operand| operand.atom.var());
        let in_use = held.iter().chain(dying).copied().chain(read);
        self.spare = self.registers.above(in_use);
        // Even a result that is never read must have its place in the frame.
        self.size = self.size.max(self.registers.above(results.iter().copied()));
        let to = self.var(results[0]);
        let is_in_place = is_released_in_place(self.routine, step);
        match step.op {
            Op::Convert => self.convert(&operands[0], to),
            Op::Builtin(builtin) if works_on_floats(self.routine, step) => {
                self.on_floats(builtin, step, to)
            }
            Op::Builtin(builtin) => {
                let is_released = |index: usize, operand: &Operand| {
                    operand.atom.var().is_some_and(|var| dying.contains(&var))
                        && operands[..index].iter().all(|earlier| earlier.atom != operand.atom)
                };
                let release = if is_in_place { mask(operands, is_released) } else { 0 };
                self.builtin(builtin, step, to, release);
            }
            Op::Call(callee) => {
                let instruction =
                    self.call(callee, operands, Some((to, self.registers.frame_base(step))));
                self.push_fallible(instruction, step);
                if let Some(recognizer) = step.remembers {
                    let from = self.source(&operands[0]);
                    self.instructions.push(Instruction::Remember { from, answer: to, recognizer });
                }
            }
            Op::Emit | Op::CloseWindows => {
                unreachable!("only the lowering for native code makes it")
            }
        }
        if !is_in_place {
            self.drop_all(dying);
        }
    }

    fn builtin(&mut self, builtin: Builtin, step: &Step, to: Register, release: u8) {
        if let Some(instruction) = self.access(step, to, release) {
            return self.push_fallible(instruction, step);
        }
        let operands = &step.operands[..];
        let instruction = match (builtin, self.routine.owns(step.results[0])) {
            (Builtin::Car, false) => Instruction::Car { to, from: self.source(&operands[0]) },
            (Builtin::Cdr, false) => Instruction::Cdr { to, from: self.source(&operands[0]) },
            (Builtin::Car, true) => {
                Instruction::TakeCar { release, to, from: self.source(&operands[0]) }
            }
            (Builtin::Cdr, true) => {
                Instruction::TakeCdr { release, to, from: self.source(&operands[0]) }
            }
            (Builtin::Cons, _) => {
                let Sources { from, spare, constant } =
                    self.sources(operands, Constants::OneInline);
                Instruction::Cons {
                    retain: mask(operands, |_, operand| needs_retain(operand)),
                    to,
                    from,
                    spare,
                    constant,
                }
            }
            (Builtin::Add, _) => match operands[1].atom.constant() {
                Some(constant) => Instruction::AddConstant {
                    release,
                    to,
                    from: self.source(&operands[0]),
                    constant: self.word(constant),
                },
                None => Instruction::Add {
                    release,
                    to,
                    from: self.sources(operands, Constants::Preloaded).from,
                },
            },
            (Builtin::Subtract, _) => Instruction::Subtract {
                release,
                to,
                from: self.sources(operands, Constants::Preloaded).from,
            },
            (Builtin::Nfix | Builtin::Ifix, _) => Instruction::Fix {
                release,
                to,
                from: self.source(&operands[0]),
                least: if builtin == Builtin::Nfix { 0 } else { i64::MIN },
            },
            (Builtin::Multiply, _) => {
                let Sources { from, spare, constant } =
                    self.sources(operands, Constants::OneInline);
                Instruction::Multiply { release, to, from, spare, constant }
            }
            (Builtin::Logand, _) => {
                Instruction::Logand { fields: self.direct(operands, to, release) }
            }
            (Builtin::Logior, _) => {
                Instruction::Logior { fields: self.direct(operands, to, release) }
            }
            (Builtin::Logxor, _) => {
                Instruction::Logxor { fields: self.direct(operands, to, release) }
            }
            (Builtin::Ash, _) => match fusing::right_shift_of(step) {
                Some(places) => Instruction::ShiftRight {
                    release,
                    places,
                    to,
                    from: self.source(&operands[0]),
                    constant: self.word(&(-i32::from(places)).into()),
                },
                None => Instruction::Ash { fields: self.direct(operands, to, release) },
            },
            (Builtin::Floor, _) => {
                Instruction::Floor { fields: self.direct(operands, to, release) }
            }
            (Builtin::Mod, _) => Instruction::Mod { fields: self.direct(operands, to, release) },
            (Builtin::Not | Builtin::Null, _) => {
                Instruction::Not { fields: self.direct(operands, to, release) }
            }
            (Builtin::Equal | Builtin::Eq | Builtin::Eql | Builtin::NumbersEqual, _) => {
                Instruction::Equal { fields: self.direct(operands, to, release) }
            }
            (Builtin::Less, _) => Instruction::Less { fields: self.direct(operands, to, release) },
            (Builtin::ConsWithHint, _) => {
                Instruction::ConsWithHint { fields: self.direct(operands, to, release) }
            }
            (Builtin::StobjLength, _) => {
                Instruction::Length { fields: self.direct(operands, to, release) }
            }
            (Builtin::StobjElement, _) => {
                Instruction::Element { fields: self.direct(operands, to, release) }
            }
            (Builtin::StobjSetElement, _) => {
                Instruction::SetElement { fields: self.direct(operands, to, release) }
            }
            (Builtin::BeginUpdate | Builtin::EndUpdate, _) => {
                Instruction::Protect { begins: builtin == Builtin::BeginUpdate, to }
            }
            _ => {
                let Sources::<MAX_ARITY> { from, spare, constant } =
                    self.sources(operands, Constants::OneInline);
                Instruction::Builtin { release, to, builtin, from, spare, constant }
            }
        };
        match builtin {
            Builtin::Car | Builtin::Cdr | Builtin::Cons => self.push_or_fuse(instruction),
            Builtin::BeginUpdate | Builtin::EndUpdate => self.instructions.push(instruction),
            _ => self.push_fallible(instruction, step),
        }
    }

    fn direct(&mut self, operands: &[Operand], to: Register, release: u8) -> Direct {
        let Sources { from, spare, constant } = self.sources(operands, Constants::OneInline);
        Direct { release, to, from, spare, constant }
    }

    /// A call instruction. `frame` is the register for the result and the start of the new frame,
    /// or `None` for a tail call.
    fn call(
        &mut self,
        callee: Instance,
        operands: &[Operand],
        frame: Option<(Register, usize)>,
    ) -> Instruction {
        let base = frame.map_or(0, |(_, base)| base);
        let (retain, from) = self.pass(operands, base);
        self.register(base + WIDE);
        self.calls.push((self.instructions.len(), callee));
        Instruction::call(
            operands.len(),
            retain,
            from,
            frame.map(|(to, base)| (to, base as Register)),
        )
    }

    /// The mask and the sources for an instruction that puts `operands` at `base` and up.
    fn pass(&mut self, operands: &[Operand], base: usize) -> (u8, [Register; WIDE]) {
        if operands.len() <= WIDE {
            let retain = mask(operands, |_, operand| needs_retain(operand));
            return (retain, self.sources(operands, Constants::Preloaded).from);
        }
        self.spare = self.spare.max(base + operands.len());
        self.move_all(operands, &(base..base + operands.len()).collect::<Vec<_>>());
        (0, std::array::from_fn(|index| self.register(base + index)))
    }

    /// Puts each operand in its place, as if all at once.
    fn move_all(&mut self, operands: &[Operand], places: &[usize]) {
        let places: Vec<_> = places.iter().map(|&place| self.register(place)).collect();
        let mut moves = Vec::new();
        for (operand, &to) in operands.iter().zip(&places) {
            if let Some(var) = operand.atom.var() {
                moves.push((to, self.var(var), operand.usage));
            }
        }
        moves.retain(|&(to, from, usage)| to != from || usage == Usage::Clone);
        while !moves.is_empty() {
            let is_read = |place| moves.iter().any(|&(to, from, _)| from == place && to != place);
            if let Some(ready) = moves.iter().position(|&(to, ..)| !is_read(to)) {
                let (to, from, usage) = moves.remove(ready);
                self.push_or_fuse(match usage {
                    Usage::Borrow => Instruction::Lend { to, from },
                    Usage::Move => Instruction::Move { to, from },
                    Usage::Clone => Instruction::Copy { to, from },
                });
            } else {
                // Only cycles of moves are left. Moving one value to a spare register breaks a
                // cycle.
                let to = self.take_spare();
                // The value to save is the one that the first move would overwrite.
                let (from, ..) = moves[0];
                self.instructions.push(Instruction::Move { to, from });
                for (_, source, _) in &mut moves {
                    if *source == from {
                        *source = to;
                    }
                }
            }
        }
        for (operand, &to) in operands.iter().zip(&places) {
            if let Some(constant) = operand.atom.constant() {
                self.load(to, constant, operand.representation);
                if needs_retain(operand) {
                    self.instructions.push(Instruction::Copy { to, from: to });
                }
            }
        }
    }
}
