//! Assembles the blocks of a routine, and keeps track of what is known on the way.

use std::rc::Rc;

use super::{Atom, Block, Exit, Holder, Instance, Op, Routine, Site, Step, Var};
use crate::Symbol;
use crate::internals::{Builtin, Kind};

/// How far back a result is looked for. It keeps lowering linear.
const MEMORY: usize = 64;

/// A place that code can jump to before it has been written.
#[derive(Clone, Copy)]
pub struct Label(usize);

/// That a built-in gives `result` on `operands`.
pub struct Fact {
    pub builtin: Builtin,
    pub operands: Vec<Atom>,
    pub result: Atom,
    earlier: Option<usize>,
}

/// The end of a block that is still open.
#[derive(Clone, Copy)]
struct Point {
    block: usize,
    /// The newest fact that holds there.
    fact: Option<usize>,
}

pub struct Builder {
    blocks: Vec<Block>,
    var_count: usize,
    sites: Vec<Site>,
    facts: Vec<Fact>,
    /// For each label, where it is jumped to from and with what.
    arrivals: Vec<Vec<(Point, Rc<[Atom]>)>>,
    /// `None` in code that cannot be reached.
    here: Option<Point>,
    pub site: usize,
}

impl Builder {
    pub fn new(function: Symbol, arity: usize) -> (Self, Vec<Atom>) {
        let parameters: Vec<_> = (0..arity).map(Var).collect();
        let builder = Self {
            blocks: vec![Block { parameters: parameters.clone(), ..Block::default() }],
            var_count: arity,
            sites: vec![Site { function, caller: None }],
            facts: Vec::new(),
            arrivals: Vec::new(),
            here: Some(Point { block: 0, fact: None }),
            site: 0,
        };
        (builder, parameters.into_iter().map(Atom::Var).collect())
    }

    pub fn finish(self, instance: Instance, result_count: usize) -> Routine {
        Routine {
            instance,
            blocks: self.blocks,
            holders: vec![Holder::Outside; self.var_count],
            result_count,
            sites: self.sites,
        }
    }

    pub fn is_reachable(&self) -> bool {
        self.here.is_some()
    }

    pub fn size(&self) -> usize {
        self.var_count + self.blocks.len()
    }

    /// Attributes the steps that follow to `function`, called from the present site.
    pub fn enter(&mut self, function: Symbol) {
        self.sites.push(Site { function, caller: Some(self.site) });
        self.site = self.sites.len() - 1;
    }

    fn var(&mut self) -> Var {
        self.var_count += 1;
        Var(self.var_count - 1)
    }

    fn block(&mut self, fact: Option<usize>) -> Point {
        self.blocks.push(Block::default());
        Point { block: self.blocks.len() - 1, fact }
    }

    pub fn step(&mut self, op: Op, operands: Vec<Atom>, result_count: usize) -> Vec<Atom> {
        let Some(here) = self.here else { return vec![Atom::NIL; result_count] };
        let results: Vec<_> = (0..result_count).map(|_| self.var()).collect();
        let atoms = results.iter().copied().map(Atom::Var).collect();
        let operands = operands.into_iter().map(Into::into).collect();
        self.blocks[here.block].steps.push(Step {
            op,
            operands,
            results,
            site: self.site,
            held: Vec::new(),
            dying: Vec::new(),
        });
        if matches!(op, Op::Builtin(builtin) if builtin.kind() == Kind::Failure) {
            self.here = None;
        }
        atoms
    }

    pub fn exit(&mut self, exit: Exit, operands: Vec<Atom>) {
        if let Some(here) = self.here.take() {
            let block = &mut self.blocks[here.block];
            (block.exit, block.site) = (exit, self.site);
            block.exit_operands = operands.into_iter().map(Into::into).collect();
        }
    }

    pub fn branch(&mut self, test: Builtin, operands: Vec<Atom>, yes: Label, no: Label) {
        let Some(here) = self.here else { return };
        let edges = [self.block(here.fact), self.block(here.fact)];
        self.exit(Exit::Branch { test, yes: edges[0].block, no: edges[1].block }, operands.clone());
        for (edge, (label, result)) in edges.into_iter().zip([(yes, Atom::T), (no, Atom::NIL)]) {
            self.here = Some(edge);
            self.learn(test, operands.clone(), result);
            self.jump(label, Vec::new());
        }
    }

    pub fn label(&mut self) -> Label {
        self.arrivals.push(Vec::new());
        Label(self.arrivals.len() - 1)
    }

    pub fn jump(&mut self, label: Label, atoms: Vec<Atom>) {
        self.arrivals[label.0].extend(self.here.take().map(|here| (here, atoms.into())));
    }

    /// Goes on at `label`, and gives the values that were passed to it, unless nothing goes there.
    pub fn arrive(&mut self, label: Label) -> Option<Vec<Atom>> {
        let arrivals = std::mem::take(&mut self.arrivals[label.0]);
        let (first, mut atoms) = arrivals.first().map(|(point, atoms)| (*point, atoms.to_vec()))?;
        if arrivals.len() == 1 {
            self.here = Some(first);
            return Some(atoms);
        }
        let join = self.block(
            arrivals.iter().fold(first.fact, |fact, (point, _)| self.common_fact(fact, point.fact)),
        );
        let differing: Vec<_> = (0..atoms.len())
            .filter(|&index| arrivals.iter().any(|(_, other)| other[index] != atoms[index]))
            .collect();
        for &index in &differing {
            let parameter = self.var();
            self.blocks[join.block].parameters.push(parameter);
            atoms[index] = Atom::Var(parameter);
        }
        for (point, passed) in arrivals {
            self.here = Some(point);
            self.exit(
                Exit::Jump(join.block),
                differing.iter().map(|&index| passed[index].clone()).collect(),
            );
        }
        self.here = Some(join);
        Some(atoms)
    }

    pub fn learn(&mut self, builtin: Builtin, operands: Vec<Atom>, result: Atom) {
        if let Some(here) = &mut self.here {
            self.facts.push(Fact {
                builtin,
                operands,
                result,
                earlier: here.fact.replace(self.facts.len()),
            });
        }
    }

    /// The recent facts that hold here, newest first.
    pub fn facts(&self) -> impl Iterator<Item = &Fact> {
        let fact = |index: Option<usize>| Some(&self.facts[index?]);
        std::iter::successors(fact(self.here.and_then(|here| here.fact)), move |newer| {
            fact(newer.earlier)
        })
        .take(MEMORY)
    }

    /// Facts form a tree in which a parent is older than its children.
    fn common_fact(&self, mut left: Option<usize>, mut right: Option<usize>) -> Option<usize> {
        while left != right {
            (left, right) = (left.min(right), self.facts[left.max(right)?].earlier);
        }
        left
    }
}
