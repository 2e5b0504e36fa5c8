//! Assembles the blocks of a routine, and keeps track of what is known on the way.

use std::rc::Rc;

use super::reads::Reads;
use super::{Settings, Target};
use crate::base::Symbol;
use crate::ir::passes::side_effects::effects_of;
use crate::ir::{
    Atom, Block, Exit, Instance, Kinds, Op, Operand, PerVar, Routine, Site, Step, Type, Var,
};
use crate::program::{Builtin, Kind};

/// How many recent facts or narrowed types are searched. The limit keeps lowering linear.
const MEMORY: usize = 64;

/// A place that code can jump to before it has been written.
#[derive(Clone, Copy)]
pub struct Label(usize);

/// The knowledge that `op` gives `result` on `operands`, so that the call need not be
/// repeated.
pub struct Fact {
    pub op: Op,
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
    narrowed: Rc<[(Var, Type)]>,
    reads: Reads,
}

/// A type that includes them all.
fn union(types: impl Iterator<Item = Type>) -> Type {
    types.reduce(Type::union).unwrap_or(Type::ANY)
}

pub(in crate::ir) struct RoutineBuilder<'a> {
    blocks: Vec<Block>,
    /// For each variable, its type at the point where it is assigned.
    types: PerVar<Type>,
    sites: Vec<Site>,
    facts: Vec<Fact>,
    /// For each label, where it is jumped to from and with what.
    arrivals: Vec<Vec<(Point, Rc<[Atom]>)>>,
    /// `None` in code that cannot be reached.
    here: Option<Point>,
    pub site: usize,
    pub settings: Settings<'a>,
}

impl<'a> RoutineBuilder<'a> {
    /// A builder for a routine with parameters of these types, and those parameters. The first of
    /// `sites` is the routine's own function.
    pub fn new(settings: Settings<'a>, sites: Vec<Site>, types: Vec<Type>) -> (Self, Vec<Atom>) {
        let parameters: Vec<_> = (0..types.len()).map(Var).collect();
        let builder = Self {
            blocks: vec![Block { parameters: parameters.clone(), ..Block::default() }],
            types: types.into(),
            sites,
            facts: Vec::new(),
            arrivals: Vec::new(),
            here: Some(Point {
                block: 0,
                fact: None,
                narrowed: Rc::default(),
                reads: Reads::default(),
            }),
            site: 0,
            settings,
        };
        (builder, parameters.into_iter().map(Atom::Var).collect())
    }

    pub fn finish(self, instance: Instance, result_count: usize) -> Routine {
        Routine::new(instance, self.blocks, self.types, self.sites, result_count)
    }

    pub fn is_native(&self) -> bool {
        self.settings.target == Target::Native
    }

    pub fn is_reachable(&self) -> bool {
        self.here.is_some()
    }

    pub fn size(&self) -> usize {
        self.types.len() + self.blocks.len() + self.sites.len()
    }

    /// Attributes the steps that follow to `function`, called from the present site.
    pub fn enter(&mut self, function: Symbol) {
        self.sites.push(Site { function, caller: Some(self.site) });
        self.site = self.sites.len() - 1;
    }

    fn var(&mut self, ty: Type) -> Var {
        #[cfg(test)]
        let ty = crate::ir::planted::wrong_type(ty);
        self.types.push_and_get_key(ty)
    }

    /// A new block, in which the same is known as at `like`.
    fn block(&mut self, like: Point) -> Point {
        self.blocks.push(Block::default());
        Point { block: self.blocks.len() - 1, ..like }
    }

    /// What is known of `atom` here.
    pub fn type_of(&self, atom: &Atom) -> Type {
        self.here.as_ref().map_or(Type::ANY, |here| self.type_at(here, atom))
    }

    fn type_at(&self, point: &Point, atom: &Atom) -> Type {
        match atom {
            Atom::Const(value) => Type::of_constant(value),
            Atom::Var(var) => {
                let narrowed = point.narrowed.iter().find(|(other, _)| other == var);
                narrowed.map_or(self.types[*var], |&(_, ty)| ty)
            }
        }
    }

    pub fn types(&self, atoms: &[Atom]) -> Vec<Type> {
        atoms.iter().map(|atom| self.type_of(atom)).collect()
    }

    pub(super) fn operands(&self, atoms: Vec<Atom>) -> Vec<Operand> {
        atoms.into_iter().map(|atom| Operand::new(atom.clone(), self.type_of(&atom))).collect()
    }

    /// Notes that `atom` is of a type from here on.
    fn assume(&mut self, atom: &Atom, ty: Type) {
        if let Some(var) = atom.var()
            && ty != self.type_of(atom)
            && let Some(here) = &mut self.here
        {
            let others = here.narrowed.iter().copied().filter(|&(other, _)| other != var);
            here.narrowed = [(var, ty)].into_iter().chain(others).take(MEMORY).collect();
        }
    }

    /// Notes that a signature declares `atom` to be this stobj.
    pub fn declare(&mut self, atom: &Atom, stobj: Symbol) {
        if self.type_of(atom).kinds().overlaps(Kinds::STOBJ) {
            self.assume(atom, Type::Stobj(stobj));
        }
    }

    /// Narrows the types of a test's operands, given whether the test `holds`.
    fn narrow(&mut self, test: Builtin, operands: &[Atom], holds: bool) {
        let mut types = self.types(operands);
        Type::narrow(test, &mut types, holds);
        for (operand, ty) in operands.iter().zip(types) {
            self.assume(operand, ty);
        }
    }

    /// What is known here of the fields of stobjs.
    pub fn reads(&self) -> Reads {
        self.here.as_ref().map(|here| here.reads.clone()).unwrap_or_default()
    }

    /// Notes that a scalar field holds `value`. `place` is the stobj and the field.
    pub fn assume_field(&mut self, place: Vec<Atom>, value: &Atom) {
        let place = self.operands(place);
        if let Some(here) = &mut self.here {
            here.reads.follow(Builtin::StobjGet, &place, value);
        }
    }

    /// The types of the results of a step.
    fn result_types(&self, op: Op, operands: &[Operand]) -> Vec<Type> {
        let Settings { program, summaries, .. } = self.settings;
        match op {
            Op::Builtin(builtin) => {
                let types: Vec<_> = operands.iter().map(|operand| operand.ty).collect();
                vec![Type::of_call(program, builtin, &types)]
            }
            Op::Call(callee) => {
                let outputs = &program[callee.function].outputs;
                let mut types: Vec<_> =
                    outputs.iter().map(|output| output.map_or(Type::ANY, Type::Stobj)).collect();
                let Some(summary) = summaries.get(&callee) else { return types };
                let is_covered = summary.covers(operands);
                for (position, ty) in types.iter_mut().enumerate() {
                    let found = summary.result_types[position];
                    if summary.returned_parameters[position].is_some() {
                        *ty = Type::NIL;
                    } else if is_covered && *ty == Type::ANY && found != Type::NOTHING {
                        *ty = found;
                    }
                }
                types
            }
            _ => unreachable!("only later passes make other steps"),
        }
    }

    /// Adds a step, and returns its results.
    pub fn step(&mut self, op: Op, operands: Vec<Atom>) -> Vec<Atom> {
        let operands = self.operands(operands);
        let types = self.result_types(op, &operands);
        let Some(mut here) = self.here.take() else { return vec![Atom::NIL; types.len()] };
        let results: Vec<_> = types.into_iter().map(|ty| self.var(ty)).collect();
        let atoms: Vec<_> = results.iter().copied().map(Atom::Var).collect();
        match op {
            Op::Builtin(builtin) => here.reads.follow(builtin, &operands, &atoms[0]),
            _ => here.reads.forget(effects_of(op, &operands, self.settings.summaries)),
        }
        let step = Step::new(op, operands, results, self.site);
        let index = step.index().cloned();
        self.blocks[here.block].steps.push(step);
        if !matches!(op, Op::Builtin(builtin) if builtin.kind() == Kind::Failure) {
            self.here = Some(here);
        }
        // An access fails unless its index is in bounds.
        if let Some(index) = index
            && let Some(ty) = index.ty.intersection(Type::LENGTHS)
        {
            self.assume(&index.atom, ty);
        }
        atoms
    }

    pub fn exit(&mut self, exit: Exit, operands: Vec<Atom>) {
        let operands = self.operands(operands);
        if let Some(here) = self.here.take() {
            let block = &mut self.blocks[here.block];
            block.exit = exit;
            block.site = self.site;
            block.exit_operands = operands;
        }
    }

    pub fn branch(&mut self, test: Builtin, operands: Vec<Atom>, yes: Label, no: Label) {
        let Some(here) = self.here.clone() else { return };
        let yes_edge = self.block(here.clone());
        let no_edge = self.block(here);
        self.exit(Exit::Branch { test, yes: yes_edge.block, no: no_edge.block }, operands.clone());
        for (edge, label, result) in [(yes_edge, yes, Atom::T), (no_edge, no, Atom::NIL)] {
            self.here = Some(edge);
            self.narrow(test, &operands, result == Atom::T);
            self.learn(Op::Builtin(test), operands.clone(), result);
            self.jump(label, Vec::new());
        }
    }

    pub fn label(&mut self) -> Label {
        self.arrivals.push(Vec::new());
        Label(self.arrivals.len() - 1)
    }

    pub fn jump(&mut self, label: Label, atoms: Vec<Atom>) {
        if let Some(here) = self.here.take() {
            self.arrivals[label.0].push((here, atoms.into()));
        }
    }

    /// Continues at `label`, and returns the values that were passed to it. `None` if nothing jumps
    /// there.
    pub fn arrive(&mut self, label: Label) -> Option<Vec<Atom>> {
        let arrivals = std::mem::take(&mut self.arrivals[label.0]);
        let (first, first_atoms) = arrivals.first()?.clone();
        let mut atoms = first_atoms.to_vec();
        if arrivals.len() == 1 {
            self.here = Some(first);
            return Some(atoms);
        }
        let fact =
            arrivals.iter().fold(first.fact, |fact, (point, _)| self.common_fact(fact, point.fact));
        let mut narrowed = Vec::new();
        for &(var, _) in first.narrowed.iter() {
            let atom = Atom::Var(var);
            let ty = union(arrivals.iter().map(|(point, _)| self.type_at(point, &atom)));
            if !self.types[var].is_within(ty) {
                narrowed.push((var, ty));
            }
        }
        let mut reads = first.reads.clone();
        for (point, _) in &arrivals[1..] {
            reads.keep_common(&point.reads);
        }
        let join = self.block(Point { fact, narrowed: narrowed.into(), reads, ..first });
        let differing: Vec<_> = (0..atoms.len())
            .filter(|&index| arrivals.iter().any(|(_, other)| other[index] != atoms[index]))
            .collect();
        for &index in &differing {
            let types = arrivals.iter().map(|(point, passed)| self.type_at(point, &passed[index]));
            let parameter = self.var(union(types));
            self.blocks[join.block].parameters.push(parameter);
            atoms[index] = Atom::Var(parameter);
        }
        for (point, passed) in arrivals {
            self.here = Some(point);
            let operands = differing.iter().map(|&index| passed[index].clone()).collect();
            self.exit(Exit::Jump(join.block), operands);
        }
        self.here = Some(join);
        Some(atoms)
    }

    pub fn learn(&mut self, op: Op, operands: Vec<Atom>, result: Atom) {
        if let Some(here) = &mut self.here {
            let earlier = here.fact;
            here.fact = Some(self.facts.len());
            self.facts.push(Fact { op, operands, result, earlier });
        }
    }

    /// The recent facts that hold here, newest first.
    pub fn facts(&self) -> impl Iterator<Item = &Fact> {
        let fact = |index: Option<usize>| Some(&self.facts[index?]);
        let newest = self.here.as_ref().and_then(|here| here.fact);
        std::iter::successors(fact(newest), move |newer| fact(newer.earlier)).take(MEMORY)
    }

    /// The newest fact that holds on both of two paths. Facts form a tree in which a parent is
    /// older than its children, so this is their nearest common ancestor.
    fn common_fact(&self, mut left: Option<usize>, mut right: Option<usize>) -> Option<usize> {
        while left != right {
            if left > right {
                left = self.facts[left?].earlier;
            } else {
                right = self.facts[right?].earlier;
            }
        }
        left
    }
}
