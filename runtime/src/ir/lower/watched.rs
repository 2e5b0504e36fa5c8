//! The steps that a [watched](crate::program::Watch) program has around its calls.

use super::{Goal, Lowering};
use crate::base::Symbol;
use crate::heap::Value;
use crate::ir::Atom;
use crate::program::{Builtin, FunctionId};
use crate::sym;

/// ACL2 has two functions for each definition, and a trace shows calls of both.
#[derive(Clone, Copy)]
pub(super) enum Counterpart {
    /// The one that checks the guard, and can run the logic. Its package starts with `ACL2_*1*_`.
    Logical,
    /// The one that Lisp has compiled, which has the definition's own name.
    Compiled,
}

impl Lowering<'_> {
    /// Lowers `body` between the two lines that show a call of the function `id`.
    pub(super) fn traced(
        &mut self,
        (id, counterpart): (FunctionId, Counterpart),
        arguments: &[Atom],
        goal: Goal,
        body: impl FnOnce(&mut Self, Goal),
    ) {
        let function = &self.program[id];
        let name = match counterpart {
            Counterpart::Compiled => function.name,
            Counterpart::Logical => {
                Symbol::new(&format!("ACL2_*1*_{}", function.name.package()), function.name.name())
            }
        };
        self.show(Builtin::TraceCall, name, arguments, &function.inputs);
        let returned = self.code.label();
        body(self, Goal::Pass(returned, function.outputs.len()));
        if let Some(results) = self.code.arrive(returned) {
            self.show(Builtin::TraceReturn, name, &results, &function.outputs);
            self.deliver(results, goal);
        }
    }

    fn show(&mut self, printer: Builtin, name: Symbol, atoms: &[Atom], stobjs: &[Option<Symbol>]) {
        let mut shown = vec![Atom::Const(name.into())];
        for (atom, stobj) in atoms.iter().zip(stobjs) {
            shown.push(match stobj {
                Some(stobj) => Atom::Const(placeholder(*stobj)),
                None => atom.clone(),
            });
        }
        let list = self.code.list(shown);
        self.code.compute(printer, vec![list]);
    }
}

/// The symbol that a trace has in the place of a stobj.
fn placeholder(stobj: Symbol) -> Value {
    if stobj == sym!("STATE") {
        return Symbol::acl2(b"*the-live-state*").into();
    }
    let name = [b"<", &stobj.name().to_ascii_lowercase()[..], b">"].concat();
    Symbol::new(stobj.package(), &name).into()
}
