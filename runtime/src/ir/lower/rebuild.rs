//! Runs the simplifier again, by passing each step of a routine through a new builder.
//!
//! That pays once more is known: the summaries of its callees, or narrower types for its
//! parameters. It must run before any pass that decides on representations or reference counts.

use super::Settings;
use super::builder::{Label, RoutineBuilder};
use crate::ir::{Atom, Block, CarriedField, Exit, Instance, Op, Operand, PerVar, Routine, Type};
use crate::program::Builtin;

/// How to rebuild a routine.
pub(in crate::ir) struct Plan<'a> {
    /// What it is to become. A loop gets a parameter for each of the `carried` fields.
    pub instance: Instance,
    /// The types of the parameters that it has already.
    pub parameter_types: Vec<Type>,
    /// If there are any, its tail calls of itself go to its loop instead, with these fields.
    pub carried: &'a [CarriedField],
}

impl Plan<'_> {
    /// The plan that changes nothing but what the simplifier finds.
    pub fn same(routine: &Routine) -> Self {
        Self {
            instance: routine.instance,
            parameter_types: routine.parameter_types(),
            carried: &[],
        }
    }
}

/// A routine that has been rebuilt.
pub(in crate::ir) struct Rebuilt {
    pub routine: Routine,
    /// The fields of its parameters whose values it has at each tail call of itself.
    pub invariant_fields: Vec<CarriedField>,
}

pub(in crate::ir) fn rebuild(settings: Settings, old: &Routine, plan: Plan) -> Rebuilt {
    let Plan { instance, mut parameter_types, carried } = plan;
    let becomes_loop = instance != old.instance;
    let added = if becomes_loop { carried } else { &[] };
    for field in added {
        let operands = [parameter_types[field.parameter], Type::of_constant(&field.field)];
        parameter_types.push(Type::of_call(settings.program, Builtin::StobjGet, &operands));
    }
    let (mut code, parameters) = RoutineBuilder::new(settings, old.sites.clone(), parameter_types);
    for (field, value) in added.iter().zip(&parameters[old.parameters().len()..]) {
        code.assume_field(field.operands(&parameters), value);
    }
    let mut rebuilder = Rebuilder {
        old,
        carried,
        labels: old.blocks.iter().map(|_| code.label()).collect(),
        code,
        atoms: old.per_var(Atom::NIL),
        invariant_fields: None,
    };
    rebuilder.code.jump(rebuilder.labels[0], parameters);
    for (index, block) in old.blocks.iter().enumerate() {
        if let Some(passed) = rebuilder.code.arrive(rebuilder.labels[index]) {
            rebuilder.block(block, passed);
        }
    }
    let routine = Routine {
        returned_parameters: old.returned_parameters.clone(),
        carried: [&old.carried, added].concat(),
        ..rebuilder.code.finish(instance, old.result_count)
    };
    Rebuilt { routine, invariant_fields: rebuilder.invariant_fields.unwrap_or_default() }
}

struct Rebuilder<'a> {
    old: &'a Routine,
    carried: &'a [CarriedField],
    code: RoutineBuilder<'a>,
    /// For each old block, where it now starts.
    labels: Vec<Label>,
    /// What each old variable has become.
    atoms: PerVar<Atom>,
    /// `None` until a tail call of itself has been seen.
    invariant_fields: Option<Vec<CarriedField>>,
}

impl Rebuilder<'_> {
    fn block(&mut self, block: &Block, passed: Vec<Atom>) {
        for (&parameter, atom) in block.parameters.iter().zip(passed) {
            self.atoms[parameter] = atom;
        }
        for step in &block.steps {
            self.code.site = step.site;
            let operands = self.operands(&step.operands);
            let results = match step.op {
                Op::Builtin(builtin) => vec![self.code.compute(builtin, operands)],
                Op::Call(callee) => self.code.call(callee, operands),
                _ => unreachable!("only later passes make other steps"),
            };
            for (&result, atom) in step.results.iter().zip(results) {
                self.atoms[result] = atom;
            }
        }
        self.code.site = block.site;
        let operands = self.operands(&block.exit_operands);
        match block.exit {
            Exit::Jump(target) => self.code.jump(self.labels[target], operands),
            Exit::Branch { test, yes, no } => {
                self.code.test(test, operands, self.labels[yes], self.labels[no])
            }
            Exit::TailCall(callee) if callee == self.old.instance => self.go_round(operands),
            exit => self.code.exit(exit, operands),
        }
    }

    fn operands(&mut self, operands: &[Operand]) -> Vec<Atom> {
        let mut atoms = Vec::new();
        for operand in operands {
            let atom = operand.atom.var().map_or(&operand.atom, |var| &self.atoms[var]).clone();
            if let Type::Stobj(name) = operand.ty {
                self.code.declare(&atom, name);
            }
            atoms.push(atom);
        }
        atoms
    }

    /// The values of the carried fields in a call with these arguments, if all are known here.
    fn carried_values(&self, arguments: &[Atom]) -> Option<Vec<Atom>> {
        let reads = self.code.reads();
        let mut values = Vec::new();
        for field in self.carried {
            values.push(reads.find(Builtin::StobjGet, &field.operands(arguments))?.clone());
        }
        Some(values)
    }

    /// Ends the block with the routine's tail call of itself.
    fn go_round(&mut self, mut arguments: Vec<Atom>) {
        let reads = self.code.reads();
        let mut known = Vec::new();
        for read in reads.iter().filter(|it| it.reader == Builtin::StobjGet && !it.was_stored) {
            if let [stobj @ Atom::Var(var), Atom::Const(field)] = &read.operands[..]
                && arguments.get(var.0) == Some(stobj)
            {
                // The parameters are the first variables, so this one is passed on as it came.
                known.push(CarriedField { parameter: var.0, field: field.clone() });
            }
        }
        match &mut self.invariant_fields {
            Some(so_far) => so_far.retain(|field| known.contains(field)),
            None => self.invariant_fields = Some(known),
        }
        let mut callee = self.old.instance;
        if !self.carried.is_empty()
            && let Some(values) = self.carried_values(&arguments)
        {
            arguments.extend(values);
            callee.is_loop = true;
        }
        self.code.exit(Exit::TailCall(callee), arguments);
    }
}
