//! Turns a long `case` into a binary search.
//!
//! A `case` arrives as a chain of tests of one variable against integers, characters or symbols.
//! The search is on a number that [`CaseKey`](Builtin::CaseKey) gives for each of those. Several
//! values may have the same number, so the search ends in a few of the original tests.

use hashbrown::HashSet;

use crate::builtins::case_key;
use crate::heap::Value;
use crate::ir::{Atom, Block, Exit, Op, Operand, Routine, Step, Type, Var};
use crate::program::Builtin;

/// A shorter chain is as fast as a search.
const SHORTEST: usize = 12;
/// The most tests at the end of a search.
const LEAF: usize = 3;
/// An arm with several keys nests native code one level deeper, so a search has at most this many.
const MOST_SHARED_ARMS: usize = 32;

/// A test in a chain.
struct Link {
    subject: Var,
    keys: Vec<Value>,
    yes: usize,
    no: usize,
}

impl Link {
    fn of(block: &Block) -> Option<Self> {
        let Exit::Branch { test, yes, no } = block.exit else { return None };
        let constant = block.exit_operands.get(1).and_then(|operand| operand.atom.constant());
        let keys = match test {
            Builtin::Not => vec![Value::NIL],
            Builtin::Equal => vec![constant.filter(|key| key.obj().is_immediate())?.clone()],
            Builtin::IsAmong if constant?.obj().is_cons() => constant?.iter().cloned().collect(),
            _ => return None,
        };
        Some(Self { subject: block.exit_operands[0].atom.var()?, keys, yes, no })
    }
}

/// The chain that starts at the end of a block. No key is in it twice.
fn chain(blocks: &[Block], head: usize) -> Vec<Link> {
    let mut links = Vec::new();
    let mut seen = HashSet::new();
    let mut shared_arms = 0;
    let mut next = Link::of(&blocks[head]);
    while let Some(link) = next {
        if link.keys.len() > 1 {
            shared_arms += 1;
        }
        let keys_are_new = link.keys.iter().all(|key| seen.insert(key.obj().bits()));
        if shared_arms > MOST_SHARED_ARMS || !keys_are_new {
            break;
        }
        let block = &blocks[link.no];
        next =
            Link::of(block).filter(|next| next.subject == link.subject && block.steps.is_empty());
        links.push(link);
    }
    links
}

pub(in crate::ir) fn make_searches(routine: &mut Routine) {
    let mut order = Vec::new();
    let mut is_replaced = vec![false; routine.blocks.len()];
    for head in 0..routine.blocks.len() {
        if is_replaced[head] {
            continue;
        }
        order.push(head);
        let links = chain(&routine.blocks, head);
        if links.len() >= SHORTEST {
            for link in &links[..links.len() - 1] {
                is_replaced[link.no] = true;
            }
            let first_new = routine.blocks.len();
            Search::replace(routine, head, &links);
            order.extend(first_new..routine.blocks.len());
        }
    }
    routine.blocks = crate::ir::routine::reorder(&mut routine.blocks, &order);
}

/// One key, and where it leads.
struct Arm<'a> {
    number: i64,
    key: &'a Value,
    link: &'a Link,
}

struct Search<'r> {
    blocks: &'r mut Vec<Block>,
    subject: Operand,
    number: Operand,
    otherwise: usize,
    site: usize,
}

impl Search<'_> {
    fn replace(routine: &mut Routine, head: usize, links: &[Link]) {
        let Block { site, ref exit_operands, .. } = routine.blocks[head];
        let subject = exit_operands[0].clone();
        let mut number = subject.clone();
        if !subject.ty.is_fixnum() {
            let var = routine.new_var(Type::FIXNUMS);
            let step = Step::new(Op::Builtin(Builtin::CaseKey), vec![number], vec![var], site);
            routine.blocks[head].steps.push(step);
            number = Operand::new(Atom::Var(var), Type::FIXNUMS);
        }
        let arms = links.iter().flat_map(|link| {
            link.keys.iter().map(move |key| Arm { number: case_key(key.obj()), key, link })
        });
        let mut arms: Vec<_> = arms.collect();
        arms.sort_by_key(|arm| arm.number);
        let otherwise = links[links.len() - 1].no;
        Search { blocks: &mut routine.blocks, subject, number, otherwise, site }.fill(head, &arms);
    }

    /// Ends `block` with a search among `arms`.
    fn fill(&mut self, mut block: usize, arms: &[Arm]) {
        let middle = arms[arms.len() / 2].number;
        let (below, rest) = arms.split_at(arms.partition_point(|arm| arm.number < middle));
        if arms.len() > LEAF && !below.is_empty() {
            let yes = self.jump(self.otherwise);
            let no = self.jump(self.otherwise);
            let operands = vec![self.number.clone(), Operand::constant(middle.into())];
            self.branch(block, Builtin::Less, operands, yes, no);
            self.fill(yes, below);
            return self.fill(no, rest);
        }
        for Arm { key, link, .. } in arms {
            let yes = if link.keys.len() == 1 { link.yes } else { self.jump(link.yes) };
            let no = self.jump(self.otherwise);
            let operands = vec![self.subject.clone(), Operand::constant((*key).clone())];
            self.branch(block, Builtin::Equal, operands, yes, no);
            block = no;
        }
    }

    /// A new block that only jumps.
    fn jump(&mut self, target: usize) -> usize {
        self.blocks.push(Block { exit: Exit::Jump(target), site: self.site, ..Block::default() });
        self.blocks.len() - 1
    }

    fn branch(&mut self, at: usize, test: Builtin, operands: Vec<Operand>, yes: usize, no: usize) {
        self.blocks[at].exit = Exit::Branch { test, yes, no };
        self.blocks[at].exit_operands = operands;
    }
}

#[test]
fn no_way_through_a_long_case_has_many_tests() {
    for key in [|n| format!("{n}"), |n| format!("k{n}")] {
        let arm = |rest, n: i32| format!("(if (eql x '{}) '{n} {rest})", key(n));
        let routine = crate::ir::example("'t", &(0..100).fold("y".into(), arm));
        let mut tests = vec![0; routine.blocks.len()];
        for (index, block) in routine.blocks.iter().enumerate() {
            let after = tests[index] + usize::from(matches!(block.exit, Exit::Branch { .. }));
            for next in block.successors() {
                tests[next] = tests[next].max(after);
            }
        }
        assert!(tests.iter().all(|&count| count <= 9), "{tests:?}");
    }
}
