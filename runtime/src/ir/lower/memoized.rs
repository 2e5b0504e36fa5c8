//! The code around the body of a memoized function.

use super::{Goal, Lowering, Scope};
use crate::base::Symbol;
use crate::builtins::KEY_PARTS;
use crate::heap::Value;
use crate::ir::Atom;
use crate::program::Builtin;

impl Lowering<'_> {
    /// Lowers `body` so that it runs only if the call is not remembered.
    pub(super) fn memoized(&mut self, body: &Value, scope: Scope, goal: Goal) {
        let count = self.program[scope.instance.function].outputs.len();
        let key = self.memo_key(scope);
        let is_known = self.code.compute(Builtin::MemoFind, key.clone());
        self.choose(
            |this, test| this.deliver(vec![is_known], test),
            |this| {
                let known = this.code.compute(Builtin::MemoFound, Vec::new());
                this.deliver(vec![known], goal);
            },
            |this| {
                let results = this.values(body, scope, count);
                let result = this.code.reshape(results.clone(), 1);
                this.code.compute(Builtin::MemoPut, [key, result].concat());
                this.deliver(results, goal);
            },
        );
    }

    /// The operands that name the call. A stobj's count of updates stands for its contents.
    fn memo_key(&mut self, Scope { atoms, instance, .. }: Scope) -> Vec<Atom> {
        let inputs = &self.program[instance.function].inputs;
        let mut key = atoms.to_vec();
        for (atom, stobj) in atoms.iter().zip(inputs) {
            if stobj.is_some() {
                key.push(self.code.compute(Builtin::StobjUpdates, vec![atom.clone()]));
            }
        }
        if key.len() > KEY_PARTS {
            let rest = key.split_off(KEY_PARTS - 1);
            key.push(self.code.list(rest));
        }
        key.resize(KEY_PARTS, Atom::NIL);
        [vec![Atom::Const(instance.function.index().into())], key].concat()
    }

    /// Does what raw Lisp does besides the logic, if `name` is one of ACL2's ways to forget.
    pub(super) fn clear_memos_for(&mut self, name: Symbol, arguments: &[Atom]) {
        let builtin = match (name.acl2_name(), arguments.len()) {
            (Some("CLEAR-MEMOIZE-TABLE"), 1) => Builtin::MemoClear,
            (Some("CLEAR-MEMOIZE-TABLES"), 0) => Builtin::MemoClearAll,
            _ => return,
        };
        self.code.compute(builtin, arguments.to_vec());
    }
}
