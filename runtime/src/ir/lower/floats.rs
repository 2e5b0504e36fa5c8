//! Tests that values are floats where they must be, so that the steps after need not.

use super::{Goal, Lowering};
use crate::builtins::floats::doubles;
use crate::heap::Value;
use crate::ir::{Atom, Instance, Pass};
use crate::program::{Builtin, Callee, Function, FunctionId, Node, Program, Term, walk};

/// The positions of the formals that a function seems to take as floats. Each call tests its
/// arguments, so a wrong guess costs only time.
pub(in crate::ir) fn float_formals(program: &Program, id: FunctionId) -> Vec<usize> {
    let Function { formals, guard, .. } = &program[id];
    let mut is_float = vec![false; formals.len()];
    let mut search = |term: &Term, takes_floats: fn(Builtin) -> bool| {
        walk(term.as_ref(), |_, node| {
            if let Node::Call(name, arguments) = node
                && let Some(Callee::Builtin(builtin)) = program.callee(name)
                && takes_floats(builtin)
            {
                for variable in arguments.iter().filter_map(Value::as_symbol) {
                    if let Some(position) = formals.iter().position(|&formal| formal == variable) {
                        is_float[position] = true;
                    }
                }
            }
        })
    };
    search(guard, |builtin| builtin == Builtin::Dfp);
    if let Some(body) = program[id].term() {
        search(body, doubles::has);
    }
    (0..formals.len()).filter(|&position| is_float[position]).collect()
}

impl Instance {
    /// The positions of the parameters that it takes as bare floats.
    pub fn float_parameters(self, program: &Program) -> Vec<usize> {
        if self.takes_floats && self.piece == 0 {
            return float_formals(program, self.function);
        }
        Vec::new()
    }
}

impl Lowering<'_> {
    /// Lowers a choice by whether all of `atoms` are floats.
    fn if_floats(
        &mut self,
        atoms: &[Atom],
        yes: impl FnOnce(&mut Self),
        no: impl FnOnce(&mut Self),
    ) {
        let otherwise = self.code.label();
        for atom in atoms {
            let next = self.code.label();
            self.code.test(Builtin::IsFloat, vec![atom.clone()], next, otherwise);
            self.code.arrive(next);
        }
        if self.code.is_reachable() {
            yes(self);
        }
        if self.code.arrive(otherwise).is_some() {
            no(self);
        }
    }

    /// Lowers one of the [`doubles`], which have no value on other operands.
    pub(super) fn float_operation(&mut self, builtin: Builtin, operands: &[Atom], goal: Goal) {
        self.if_floats(
            operands,
            |this| {
                let result = this.code.compute(builtin, operands.to_vec());
                this.deliver(vec![result], goal);
            },
            |this| {
                let operands = this.code.list(operands.to_vec());
                let function = Atom::Const(builtin.name().into());
                this.code.compute(Builtin::Undefined, vec![function, operands]);
            },
        );
    }

    /// Lowers a call that is not inlined. It passes floats unboxed if the callee takes any.
    pub(super) fn call_routine(&mut self, callee: Instance, arguments: Vec<Atom>, goal: Goal) {
        let positions = self.costs.float_formals(self.program, callee.function);
        let floats: Vec<_> = positions.iter().map(|&it| arguments[it].clone()).collect();
        if floats.is_empty() || !self.code.settings.passes.has(Pass::Unboxing) {
            return self.call_exactly(callee, arguments, goal);
        }
        let unboxed = Instance { takes_floats: true, ..callee };
        self.if_floats(
            &floats,
            |this| this.call_exactly(unboxed, arguments.clone(), goal),
            |this| this.call_exactly(callee, arguments.clone(), goal),
        );
    }
}
