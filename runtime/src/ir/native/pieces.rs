//! Splits a large routine for native code, since rustc's time grows faster than a function's size.
//!
//! A *piece* is a block and all the blocks that it [dominates](crate::ir::structure), as a routine
//! of its own. In its place is left a call. The piece's parameters are the variables that it uses.
//! If it can be left in several ways, its first result says which, and the caller goes on from
//! there. So a loop through a piece is still a loop.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use hashbrown::HashMap;

use crate::heap::Value;
use crate::ir::routine::reorder;
use crate::ir::{
    Atom, Block, Exit, Instance, Op, Operand, PerVar, Routine, Step, Structure, Type, Var,
};
use crate::program::Builtin;

/// A routine of up to this many steps and blocks is left whole.
const WHOLE_SIZE: usize = 800;
/// The size that the pieces of a larger one aim at.
const PIECE_SIZE: usize = 400;
/// About the size of the call that a piece leaves behind.
const CALL_SIZE: usize = 12;
const PIECE_NESTING: usize = 80;

/// Cuts pieces out of `routine` until it is small enough, and returns them.
pub(super) fn split(routine: &mut Routine) -> Vec<Routine> {
    let size: usize = routine.blocks.iter().map(|block| block.steps.len() + 1).sum();
    if size <= WHOLE_SIZE && Structure::of(&routine.blocks).nesting() <= PIECE_NESTING {
        return Vec::new();
    }
    shorten_blocks(routine);
    let structure = Structure::of(&routine.blocks);
    let heads = choose_heads(&routine.blocks, &structure);
    let mut cutter = Cutter { routine, structure, added: HashMap::new(), pieces: Vec::new() };
    for head in heads.into_iter().rev() {
        cutter.cut(head);
    }
    let order = cutter.region(0);
    let pieces = cutter.pieces;
    let blocks = reorder(&mut routine.blocks, &order);
    *routine = with_own_variables(blocks, routine, routine.instance, routine.result_count);
    pieces
}

/// Breaks each long block into several, so that a piece can start within it.
fn shorten_blocks(routine: &mut Routine) {
    const LONGEST: usize = PIECE_SIZE / 4;
    let blocks = &mut routine.blocks;
    let mut order = Vec::new();
    for mut index in 0..blocks.len() {
        order.push(index);
        while blocks[index].steps.len() > LONGEST {
            let next = blocks.len();
            let rest = blocks[index].take_from(LONGEST);
            blocks[index].exit = Exit::Jump(next);
            blocks.push(rest);
            order.push(next);
            index = next;
        }
    }
    *blocks = reorder(blocks, &order);
}

/// The blocks at which pieces start. From the leaves up, a block that has too much below it loses
/// its largest children.
fn choose_heads(blocks: &[Block], structure: &Structure) -> BTreeSet<usize> {
    let mut heads = BTreeSet::new();
    let mut sizes = vec![0; blocks.len()];
    let mut depths = vec![0; blocks.len()];
    for (index, block) in blocks.iter().enumerate().rev() {
        let mut children = structure.children[index].clone();
        children.sort_by_key(|&child| Reverse(sizes[child]));
        let size_below: usize = children.iter().map(|&child| sizes[child]).sum();
        sizes[index] = block.steps.len() + 1 + size_below;
        for child in children {
            let is_deep = depths[child] + structure.joins[index].len() >= PIECE_NESTING;
            if sizes[child] > CALL_SIZE && (is_deep || sizes[index] > PIECE_SIZE) {
                sizes[index] -= sizes[child] - CALL_SIZE;
                depths[child] = 1;
                heads.insert(child);
            }
        }
        depths[index] = structure.depth(index, &depths);
    }
    heads
}

impl Block {
    /// The steps from `first` on and the exit, as a new block.
    fn take_from(&mut self, first: usize) -> Self {
        Self {
            steps: self.steps.split_off(first),
            exit: self.exit,
            exit_operands: std::mem::take(&mut self.exit_operands),
            site: self.site,
            ..Self::default()
        }
    }
}

struct Cutter<'r> {
    routine: &'r mut Routine,
    structure: Structure,
    /// For the head of each piece, the blocks that go on after its call.
    added: HashMap<usize, Vec<usize>>,
    pieces: Vec<Routine>,
}

impl Cutter<'_> {
    /// The blocks that `head` dominates, in order, without those that are in pieces already.
    fn region(&self, head: usize) -> Vec<usize> {
        let mut original = BTreeSet::new();
        let mut waiting = vec![head];
        while let Some(block) = waiting.pop() {
            original.insert(block);
            if !self.added.contains_key(&block) {
                waiting.extend(&self.structure.children[block]);
            }
        }
        let mut region = Vec::new();
        for block in original {
            region.push(block);
            if let Some(added) = self.added.get(&block) {
                region.extend(added);
            }
        }
        region
    }

    fn cut(&mut self, head: usize) {
        let mut region = self.region(head);
        let entry = self.routine.blocks[head].take_from(0);
        region[0] = self.push(entry);
        let ways = self.end_in_returns(&region);
        let width = ways.iter().map(|&way| self.operand_count(way)).max().unwrap_or(0);
        let has_selector = ways.len() > 1;
        let count = if has_selector { width + 1 } else { width.max(1) };

        let mut blocks = reorder(&mut self.routine.blocks, &region);
        for block in blocks.iter_mut().filter(|block| block.exit == Exit::Return) {
            block.exit_operands.resize(count, Operand::constant(Value::NIL));
        }
        let inputs = free_variables(&blocks);
        blocks[0].parameters = inputs.clone();
        let instance = Instance { piece: self.pieces.len() as u32 + 1, ..self.routine.instance };
        let mut piece = with_own_variables(blocks, self.routine, instance, count);
        // A piece has no way to give up, so it assumes nothing.
        piece.types.raw[..inputs.len()].fill(Type::ANY);
        self.pieces.push(piece);

        let operand = |&var: &Var| Operand::new(Atom::Var(var), self.routine.types[var]);
        let operands = inputs.iter().map(operand).collect();
        let results: Vec<_> = (0..count).map(|_| self.routine.new_var(Type::ANY)).collect();
        let call = Step::new(Op::Call(instance), operands, results.clone(), 0);
        self.routine.blocks[head].steps.push(call);
        let first_added = self.routine.blocks.len();
        self.go_on(head, &ways, &results);
        self.added.insert(head, (first_added..self.routine.blocks.len()).collect());
    }

    fn push(&mut self, block: Block) -> usize {
        self.routine.blocks.push(block);
        self.routine.blocks.len() - 1
    }

    /// Makes each exit that leaves the region a return, and gives the ways in which it was left.
    fn end_in_returns(&mut self, region: &[usize]) -> Vec<Exit> {
        let inside: BTreeSet<_> = region.iter().collect();
        let mut ways = Vec::new();
        let mut leaving = Vec::new();
        for &index in region {
            let way = match self.routine.blocks[index].exit {
                Exit::TailCall(callee) if callee != self.routine.instance => {
                    self.routine.call_and_return(index, callee);
                    Exit::Return
                }
                Exit::Jump(target) if inside.contains(&target) => continue,
                Exit::Branch { .. } | Exit::Unreachable => continue,
                way => way,
            };
            let number = ways.iter().position(|&known| known == way).unwrap_or(ways.len());
            if number == ways.len() {
                ways.push(way);
            }
            leaving.push((index, number));
        }
        for (index, number) in leaving {
            let block = &mut self.routine.blocks[index];
            block.exit = Exit::Return;
            if ways.len() > 1 {
                block.exit_operands.insert(0, Operand::constant(number.into()));
            }
        }
        if ways.is_empty() { vec![Exit::Unreachable] } else { ways }
    }

    fn operand_count(&self, way: Exit) -> usize {
        match way {
            Exit::Return => self.routine.result_count,
            Exit::TailCall(_) => self.routine.parameters().len(),
            Exit::Jump(target) => self.routine.blocks[target].parameters.len(),
            Exit::Branch { .. } | Exit::Unreachable => 0,
        }
    }

    /// Ends `block` in the way that a piece's `results` ask for.
    fn go_on(&mut self, mut block: usize, ways: &[Exit], results: &[Var]) {
        let results = results.iter().map(|&var| Operand::new(Atom::Var(var), Type::ANY));
        let results: Vec<_> = results.collect();
        let values = if ways.len() > 1 { &results[1..] } else { &results[..] };
        for (number, &way) in ways.iter().enumerate() {
            let mut leaving = block;
            if number + 1 < ways.len() {
                let yes = self.push(Block::default());
                let no = self.push(Block::default());
                let test = &mut self.routine.blocks[block];
                test.exit = Exit::Branch { test: Builtin::Equal, yes, no };
                test.exit_operands = vec![results[0].clone(), Operand::constant(number.into())];
                leaving = yes;
                block = no;
            }
            if let Exit::Jump(target) = way {
                // A piece's results are objects, whatever they were before.
                let Routine { blocks, types, .. } = self.routine;
                for &var in &blocks[target].parameters {
                    types[var] = Type::ANY;
                }
            }
            self.routine.blocks[leaving].exit_operands = values[..self.operand_count(way)].to_vec();
            self.routine.blocks[leaving].exit = way;
        }
    }
}

/// The variables that the blocks use and do not assign.
fn free_variables(blocks: &[Block]) -> Vec<Var> {
    let steps = || blocks.iter().flat_map(|block| &block.steps);
    let operands = steps().flat_map(|step| &step.operands);
    let operands = operands.chain(blocks.iter().flat_map(|block| &block.exit_operands));
    let mut used: BTreeSet<_> = operands.filter_map(|operand| operand.atom.var()).collect();
    let results = steps().flat_map(|step| &step.results);
    let parameters = blocks.iter().flat_map(|block| &block.parameters);
    for var in results.chain(parameters) {
        used.remove(var);
    }
    used.into_iter().collect()
}

/// A routine of some of the blocks of `whole`, with its variables numbered afresh.
fn with_own_variables(
    mut blocks: Vec<Block>,
    whole: &Routine,
    instance: Instance,
    result_count: usize,
) -> Routine {
    let mut numbers = HashMap::new();
    let mut types = PerVar::new();
    let mut rename = |var: &mut Var| {
        *var = *numbers.entry(*var).or_insert_with(|| types.push_and_get_key(whole.types[*var]));
    };
    for Block { parameters, steps, exit_operands, .. } in &mut blocks {
        let results = steps.iter_mut().flat_map(|step| &mut step.results);
        for var in parameters.iter_mut().chain(results) {
            rename(var);
        }
        for operand in steps.iter_mut().flat_map(|step| &mut step.operands).chain(exit_operands) {
            if let Atom::Var(var) = &mut operand.atom {
                rename(var);
            }
        }
    }
    let mut routine = Routine::new(instance, blocks, types, whole.sites.clone(), result_count);
    if instance.piece == 0 {
        routine.returned_parameters = whole.returned_parameters.clone();
        routine.carried = whole.carried.clone();
    }
    routine
}
