//! Assembles the blocks of a routine, and keeps track of what is known on the way.

use std::rc::Rc;

use super::{Settings, Target};
use crate::base::Symbol;
use crate::ir::{
    Atom, Block, Exit, Holder, Instance, Op, Operand, PerVar, Range, Routine, Site, Step, Var,
};
use crate::program::{Builtin, Kind};

/// How many recent facts or narrowed ranges are searched. The limit keeps lowering linear.
const MEMORY: usize = 64;

/// A place that code can jump to before it has been written.
#[derive(Clone, Copy)]
pub struct Label(usize);

/// The knowledge that `builtin` gives `result` on `operands`, so that the call need not be
/// repeated.
pub struct Fact {
    pub builtin: Builtin,
    pub operands: Vec<Atom>,
    pub result: Atom,
    earlier: Option<usize>,
}

/// The end of a block that is still open.
#[derive(Clone)]
struct Point {
    block: usize,
    /// The newest fact that holds there.
    fact: Option<usize>,
    /// What tests have shown of some variables, newest first.
    narrowed: Rc<[(Var, Range)]>,
}

pub(in crate::ir) struct RoutineBuilder {
    blocks: Vec<Block>,
    /// For each variable, its range at the point where it is assigned.
    ranges: PerVar<Range>,
    sites: Vec<Site>,
    facts: Vec<Fact>,
    /// For each label, where it is jumped to from and with what.
    arrivals: Vec<Vec<(Point, Rc<[Atom]>)>>,
    /// `None` in code that cannot be reached.
    here: Option<Point>,
    pub site: usize,
    /// How many steps so far might have resized an array.
    pub resizes: usize,
    pub settings: Settings,
}

impl RoutineBuilder {
    pub fn new(function: Symbol, ranges: Vec<Range>, settings: Settings) -> (Self, Vec<Atom>) {
        let parameters: Vec<_> = (0..ranges.len()).map(Var).collect();
        let builder = Self {
            blocks: vec![Block { parameters: parameters.clone(), ..Block::default() }],
            ranges: ranges.into(),
            sites: vec![Site { function, caller: None }],
            facts: Vec::new(),
            arrivals: Vec::new(),
            here: Some(Point { block: 0, fact: None, narrowed: Rc::default() }),
            site: 0,
            resizes: 0,
            settings,
        };
        (builder, parameters.into_iter().map(Atom::Var).collect())
    }

    pub fn finish(self, instance: Instance, result_count: usize) -> Routine {
        Routine {
            instance,
            blocks: self.blocks,
            holders: vec![Holder::Outside; self.ranges.len()].into(),
            ranges: self.ranges,
            result_count,
            returned_parameters: Vec::new(),
            sites: self.sites,
            twin: None,
        }
    }

    pub fn is_native(&self) -> bool {
        self.settings.target == Target::Native
    }

    pub fn is_reachable(&self) -> bool {
        self.here.is_some()
    }

    pub fn size(&self) -> usize {
        self.ranges.len() + self.blocks.len() + self.sites.len()
    }

    /// Attributes the steps that follow to `function`, called from the present site.
    pub fn enter(&mut self, function: Symbol) {
        self.sites.push(Site { function, caller: Some(self.site) });
        self.site = self.sites.len() - 1;
    }

    fn var(&mut self, range: Range) -> Var {
        #[cfg(test)]
        let range = crate::ir::planted::wrong_range(range);
        self.ranges.push_and_get_key(range)
    }

    /// A new block, in which the same is known as at `like`.
    fn block(&mut self, like: Point) -> Point {
        self.blocks.push(Block::default());
        Point { block: self.blocks.len() - 1, ..like }
    }

    /// What is known of `atom` here.
    pub fn range(&self, atom: &Atom) -> Range {
        self.here.as_ref().map_or(Range::Any, |here| self.range_at(here, atom))
    }

    fn range_at(&self, point: &Point, atom: &Atom) -> Range {
        match atom {
            Atom::Const(value) => Range::of_constant(value),
            Atom::Var(var) => {
                let narrowed = point.narrowed.iter().find(|(other, _)| other == var);
                narrowed.map_or(self.ranges[*var], |&(_, range)| range)
            }
        }
    }

    pub fn ranges(&self, atoms: &[Atom]) -> Vec<Range> {
        atoms.iter().map(|atom| self.range(atom)).collect()
    }

    fn operands(&self, atoms: Vec<Atom>) -> Vec<Operand> {
        atoms.into_iter().map(|atom| Operand::new(atom.clone(), self.range(&atom))).collect()
    }

    /// Notes the range of a step's result, before anything uses it.
    pub fn assume(&mut self, result: &Atom, range: Range) {
        if let Some(var) = result.var() {
            self.ranges[var] = range;
        }
    }

    /// Narrows the ranges of a test's operands, given whether the test `holds`.
    fn narrow(&mut self, test: Builtin, operands: &[Atom], holds: bool) {
        let ranges = self.ranges(operands);
        let narrowed: Vec<_> = match (test, Range::accepted_by(test, &ranges)) {
            (Builtin::Less, _) => {
                Range::ordered(ranges[0], ranges[1], holds).into_iter().flatten().collect()
            }
            (_, Some(accepted)) if holds => {
                accepted.intersection(ranges[ranges.len() - 1]).into_iter().collect()
            }
            _ => return,
        };
        let last_first = operands.iter().rev().zip(narrowed.into_iter().rev());
        let news = last_first.filter_map(|(atom, range)| Some((atom.var()?, range)));
        if let Some(here) = &mut self.here {
            here.narrowed = news.chain(here.narrowed.iter().copied()).take(MEMORY).collect();
        }
    }

    pub fn step(&mut self, op: Op, operands: Vec<Atom>, result_count: usize) -> Vec<Atom> {
        let Some(Point { block, .. }) = self.here else { return vec![Atom::NIL; result_count] };
        let range = if let Op::Builtin(builtin) = op {
            Range::of_call(builtin, &self.ranges(&operands))
        } else {
            Range::Any
        };
        self.resizes += usize::from(!op.keeps_lengths());
        let results: Vec<_> = (0..result_count).map(|_| self.var(range)).collect();
        let atoms = results.iter().copied().map(Atom::Var).collect();
        let operands = self.operands(operands);
        self.blocks[block].steps.push(Step::new(op, operands, results, self.site));
        if matches!(op, Op::Builtin(builtin) if builtin.kind() == Kind::Failure) {
            self.here = None;
        }
        atoms
    }

    pub fn exit(&mut self, exit: Exit, operands: Vec<Atom>) {
        let operands = self.operands(operands);
        if let Some(here) = self.here.take() {
            let block = &mut self.blocks[here.block];
            (block.exit, block.site) = (exit, self.site);
            block.exit_operands = operands;
        }
    }

    pub fn branch(&mut self, test: Builtin, operands: Vec<Atom>, yes: Label, no: Label) {
        let Some(here) = self.here.clone() else { return };
        let edges = [self.block(here.clone()), self.block(here)];
        self.exit(Exit::Branch { test, yes: edges[0].block, no: edges[1].block }, operands.clone());
        for (edge, (label, result)) in edges.into_iter().zip([(yes, Atom::T), (no, Atom::NIL)]) {
            self.here = Some(edge);
            self.narrow(test, &operands, result == Atom::T);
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

    /// Continues at `label`, and returns the values that were passed to it. `None` if nothing jumps
    /// there.
    pub fn arrive(&mut self, label: Label) -> Option<Vec<Atom>> {
        let arrivals = std::mem::take(&mut self.arrivals[label.0]);
        let (first, mut atoms) =
            arrivals.first().map(|(point, atoms)| (point.clone(), atoms.to_vec()))?;
        if arrivals.len() == 1 {
            self.here = Some(first);
            return Some(atoms);
        }
        let fact =
            arrivals.iter().fold(first.fact, |fact, (point, _)| self.common_fact(fact, point.fact));
        let range_of = |this: &Self, atom: &dyn Fn(&[Atom]) -> Atom| {
            let ranges = arrivals.iter().map(|(point, atoms)| this.range_at(point, &atom(atoms)));
            ranges.reduce(Range::union).unwrap_or(Range::Any)
        };
        let narrowed =
            first.narrowed.iter().map(|&(var, _)| (var, range_of(self, &|_| Atom::Var(var))));
        let narrowed = narrowed.filter(|&(var, range)| range != self.ranges[var]).collect();
        let join = self.block(Point { fact, narrowed, ..first });
        let differing: Vec<_> = (0..atoms.len())
            .filter(|&index| arrivals.iter().any(|(_, other)| other[index] != atoms[index]))
            .collect();
        for &index in &differing {
            let parameter = self.var(range_of(self, &|atoms| atoms[index].clone()));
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
        std::iter::successors(fact(self.here.as_ref().and_then(|here| here.fact)), move |newer| {
            fact(newer.earlier)
        })
        .take(MEMORY)
    }

    /// The newest fact that holds on both of two paths. Facts form a tree in which a parent is
    /// older than its children, so this is their nearest common ancestor.
    fn common_fact(&self, mut left: Option<usize>, mut right: Option<usize>) -> Option<usize> {
        while left != right {
            (left, right) = (left.min(right), self.facts[left.max(right)?].earlier);
        }
        left
    }
}
