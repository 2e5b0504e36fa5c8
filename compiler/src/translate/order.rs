//! Forms whose effects come in one order in ACL2's logic, and in another in its compiled code.

use acl2_runtime::internals::{Form, SpecialForm, term};
use acl2_runtime::{Term, Value, sym};

use super::analysis::may_have_effects;
use super::{Translated, Translator};
use crate::model::terms::{nil, return_last};
use crate::model::{ActualShape, ExpectedShape};
use crate::source::Trail;

impl Translator<'_> {
    /// `(> x y)` is `(< y x)` in the logic, but Common Lisp evaluates `x` first.
    pub(super) fn greater(
        &mut self,
        form: &Value,
        expected: &ExpectedShape,
        trail: &Trail,
    ) -> Translated {
        let [(y, y_acts), (x, x_acts)] = [2, 1].map(|index| {
            let before = self.effects;
            (self.single(form.nth(index), trail), self.effects > before)
        });
        self.gives(ActualShape::Known(vec![None]), expected, trail);
        let less = Term::call(sym!("<"), [y, x]);
        Ok(if x_acts && y_acts {
            term(return_last(SpecialForm::RightFirst, nil(), less.into()))
        } else {
            less
        })
    }

    /// `(%%in-order tests may-stop fused staged)` offers two versions of a loop, as
    /// `prelude/loops.lisp` explains. `fused` makes one pass, as compiled code does. `staged` makes
    /// a pass for each clause, as the logic does. The second is kept only if the difference can
    /// show: if the `tests` of the clauses have effects, or the loop may stop before one of them
    /// would violate a guard.
    pub(super) fn in_order(
        &mut self,
        form: &Value,
        expected: &ExpectedShape,
        trail: &Trail,
    ) -> Translated {
        let fused = self.term(form.nth(3), expected, trail);
        // Any fault in them is reported with the loop.
        let fault_count = self.faults.len();
        let call_count = self.calls.len();
        let constraint_count = self.constraints.len();
        let tests = self.single(form.nth(1), trail);
        self.faults.truncate(fault_count);
        self.calls.truncate(call_count);
        self.constraints.truncate(constraint_count);
        if self.world.definitions.prelude.contains(&self.name)
            || (form.nth(2).is_nil() && !may_have_effects(self.world, tests.as_ref()))
        {
            return Ok(fused);
        }
        let staged = self.term(form.nth(4), expected, trail);
        Ok(term(return_last(SpecialForm::Compiled, fused.into(), staged.into())))
    }
}
