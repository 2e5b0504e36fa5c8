//! The built-ins that do not simply evaluate their arguments.

use super::{Goal, Lowering, Scope};
use crate::data::Form;
use crate::heap::Value;
use crate::ir::instance::{Instance, Stage};
use crate::ir::{Atom, Kinds};
use crate::program::{Builtin, Callee, Class, Function, GuardChecking, Node, SpecialForm};

const LONG_LIST: usize = 64;

/// The cars and the last cdr of nested calls of `cons`, from the arguments of the first.
fn conses(arguments: &Value) -> (Vec<&Value>, &Value) {
    let mut elements = vec![arguments.car()];
    let mut rest = arguments.nth(1);
    while rest.car().acl2_name() == Some("CONS") {
        elements.push(rest.nth(1));
        rest = rest.nth(2);
    }
    (elements, rest)
}

impl Lowering<'_> {
    /// Lowers the call if it is special, and tells whether it was.
    pub(super) fn special(
        &mut self,
        builtin: Builtin,
        arguments: &Value,
        scope: Scope,
        goal: Goal,
    ) -> bool {
        let [first, second, third] = [0, 1, 2].map(|index| arguments.nth(index));

        match (builtin, goal) {
            (Builtin::If, _) if first == second => self.or(first, third, scope, goal),
            (Builtin::If, _) => self.choose(
                |this, test| this.term(first, scope, test),
                |this| this.term(second, scope, goal),
                |this| this.term(third, scope, goal),
            ),
            (Builtin::Not | Builtin::Null, Goal::Test(yes, no)) => {
                self.term(first, scope, Goal::Test(no, yes))
            }
            (Builtin::Hide | Builtin::Identity, _) => self.term(first, scope, goal),
            (Builtin::MvList, _) => self.term(second, scope, goal),
            (Builtin::TheCheck, _) if scope.instance.skips_type(self.program, arguments) => {
                self.term(third, scope, goal)
            }
            (Builtin::CheckDclGuardian, _)
                if scope.instance.skips_type(self.program, arguments) =>
            {
                self.deliver(vec![Atom::T], goal)
            }
            (Builtin::ReturnLast, _) => self.return_last(arguments, scope, goal),
            (Builtin::Cons, _) if goal.count() > 1 => {
                return self.multiple_values(arguments, scope, goal);
            }
            (Builtin::Cons, _) => return self.long_list(arguments, scope, goal),
            _ => return false,
        }
        true
    }

    /// Lowers the call if it looks into a stobj table, and tells whether it did. The last argument
    /// makes the default stobj, which ACL2 does only if the table lacks the key.
    pub(super) fn table_lookup(
        &mut self,
        function: &Function,
        arguments: &Value,
        scope: Scope,
        goal: Goal,
    ) -> bool {
        if function.class != Class::Primitive {
            return false;
        }
        let body = function.term().and_then(|body| body.as_ref().parts());
        let Some([head, _, field, _, _]) = body else { return false };
        let Some([key, stobj, default]) = arguments.parts() else { return false };
        if head.acl2_name() != Some("%%LOOKUP") {
            return false;
        }
        let key = self.value(key, scope);
        let stobj = self.value(stobj, scope);
        let operands = vec![stobj, self.value(field, scope), key, Atom::NIL];
        let child = self.code.compute(Builtin::StobjLookup, operands);
        self.choose(
            |this, test| this.deliver(vec![child.clone()], test),
            |this| this.deliver(vec![child.clone()], goal),
            |this| this.term(default, scope, goal),
        );
        true
    }

    /// `(or first rest)` is `(if first first rest)`, but evaluates `first` once.
    fn or(&mut self, first: &Value, rest: &Value, scope: Scope, goal: Goal) {
        if let Goal::Test(yes, _) = goal {
            let next = self.code.label();
            self.term(first, scope, Goal::Test(yes, next));
            self.code.arrive(next);
            return self.term(rest, scope, goal);
        }
        let value = self.value(first, scope);
        // With `t` in its place, the value of a test is only branched on, and need not be made.
        let is_boolean = self.code.type_of(&value).is_among(Kinds::BOOLEAN);
        let if_true = if is_boolean { Atom::T } else { value.clone() };
        self.choose(
            |this, test| this.deliver(vec![value], test),
            |this| this.deliver(vec![if_true], goal),
            |this| this.term(rest, scope, goal),
        );
    }

    /// `(mv a b)` is `(cons a (cons b 'nil))`, but needs no conses.
    fn multiple_values(&mut self, arguments: &Value, scope: Scope, goal: Goal) -> bool {
        let (elements, rest) = conses(arguments);
        let fits = elements.len() == goal.count() && *rest == Value::NIL.quoted();
        if fits {
            let values = elements.into_iter().map(|element| self.value(element, scope)).collect();
            self.deliver(values, goal);
        }
        fits
    }

    /// Builds a long list as its elements come, so that they are not all in registers at once.
    fn long_list(&mut self, arguments: &Value, scope: Scope, goal: Goal) -> bool {
        let (elements, rest) = conses(arguments);
        let is_long = elements.len() > LONG_LIST;
        if is_long {
            let mut reversed = Atom::NIL;
            for element in elements {
                let element = self.value(element, scope);
                reversed = self.code.compute(Builtin::Cons, vec![element, reversed]);
            }
            let rest = self.value(rest, scope);
            let list = self.code.compute(Builtin::Revappend, vec![reversed, rest]);
            self.deliver(vec![list], goal);
        }
        is_long
    }

    fn return_last(&mut self, arguments: &Value, scope: Scope, goal: Goal) {
        if let Some(side) = scope.instance.chosen_side(self.program, arguments) {
            return self.term(side, scope, goal);
        }
        let [key, first, last] = [0, 1, 2].map(|index| arguments.nth(index));
        match (SpecialForm::of_arguments(arguments), Node::of(last)) {
            (Some(SpecialForm::WhenChecking), _) if !scope.instance.checks_builtins() => {
                self.term(last, scope, goal)
            }
            (Some(SpecialForm::RightFirst), Node::Call(name, arguments))
                if scope.instance.is_compiled(self.program) =>
            {
                let terms: Vec<_> = arguments.iter().collect();
                let mut atoms = Vec::new();
                for term in terms.into_iter().rev() {
                    atoms.push(self.value(term, scope));
                }
                atoms.reverse();
                self.call_named(name, atoms, scope.instance, goal);
            }
            (Some(SpecialForm::Protect), _) => {
                self.code.compute(Builtin::BeginUpdate, Vec::new());
                let results = self.values(last, scope, goal.count());
                self.code.compute(Builtin::EndUpdate, Vec::new());
                self.deliver(results, goal);
            }
            (Some(SpecialForm::EcCall), Node::Call(name, arguments)) => {
                let arguments = self.arguments(arguments, scope);
                self.call_named(name, arguments, scope.instance.at(Stage::Guard), goal);
            }
            (Some(SpecialForm::WithGuardChecking), _) => {
                // The mode is wrapped in a function that checks it and returns it.
                let wrapper = first.car().as_symbol().and_then(|name| self.program.callee(name));
                let mut mode = self.value(first, scope);
                if let Some(Callee::Defined(_)) = wrapper
                    && let Node::Constant(value) = Node::of(first.nth(1))
                    && first.car().acl2_name() == Some("CHK-WITH-GUARD-CHECKING-ARG")
                {
                    mode = Atom::Const(value.clone());
                }
                self.with_guard_checking(&mode, &GuardChecking::EVERY, last, scope, goal);
            }
            _ => {
                self.value(key, scope);
                self.value(first, scope);
                self.term(last, scope, goal);
            }
        }
    }

    /// Lowers `term` for each of `modes` that `wanted` may be. The last is the default.
    fn with_guard_checking(
        &mut self,
        wanted: &Atom,
        modes: &[GuardChecking],
        term: &Value,
        scope: Scope,
        goal: Goal,
    ) {
        let Some((&mode, others)) = modes.split_first() else { return };
        let in_mode = |this: &mut Self| {
            this.term(term, Scope { instance: Instance { mode, ..scope.instance }, ..scope }, goal)
        };
        if others.is_empty() {
            return in_mode(self);
        }
        let name = Atom::Const(mode.symbol().into());
        let is_wanted = self.code.compute(Builtin::Equal, vec![wanted.clone(), name]);
        self.choose(
            |this, test| this.deliver(vec![is_wanted], test),
            in_mode,
            |this| this.with_guard_checking(wanted, others, term, scope, goal),
        );
    }
}
