//! Follows terms: their `if`s, their bindings and their calls of defined functions.

use super::builtins::measured;
use super::shapes::{as_if, case_count, truth_of, without_wrapper};
use super::store::{Partial, Slot};
use super::{DeadEnd, Found, Postponed, Scope, Search, Test, Waiting, ensure};
use crate::data::Form;
use crate::heap::Value;
use crate::program::{Callee, Class, FunctionId, Node};

/// How often a value is built afresh if its recognizer refuses it.
const TRIES: usize = 3;

impl Search<'_> {
    /// Decides enough that `term` is true, or false, as is `wanted`.
    pub(super) fn require(&mut self, term: &Value, scope: Scope, wanted: bool) -> Found {
        self.step(|this| {
            if let Some(parts) = as_if(term) {
                return this.require_if(parts, scope, wanted);
            }
            match (without_wrapper(term), Node::of(term)) {
                (Some(inner), _) => this.require(inner, scope, wanted),
                (_, Node::Lambda { formals, body, arguments }) => {
                    let slots = this.evaluate_all(arguments, scope)?;
                    let variables = formals.as_symbols().unwrap_or_default();
                    this.require(body, Scope { variables: &variables, slots: &slots }, wanted)
                }
                (_, Node::Call(name, arguments)) => match this.machine.program().callee(name) {
                    Some(Callee::Builtin(builtin)) => {
                        this.require_builtin(builtin, arguments, scope, wanted)
                    }
                    Some(Callee::Defined(id)) if wanted => this.require_call(id, arguments, scope),
                    Some(Callee::Defined(id)) => {
                        let slots = this.evaluate_all(arguments, scope)?;
                        this.unfold(id, &slots, false)
                    }
                    None => Err(DeadEnd),
                },
                _ => {
                    let slot = this.evaluate(term, scope)?;
                    this.require_truth(slot, wanted)
                }
            }
        })
    }

    /// Decides enough that a call is true. An argument that is the length of an open list stays
    /// open during the call, which may bound it.
    fn require_call(&mut self, id: FunctionId, arguments: &Value, scope: Scope) -> Found {
        let mut slots = Vec::new();
        let mut lengths = Vec::new();
        for argument in arguments.iter() {
            if let Some(sequence) = self.open_sequence(argument, scope)? {
                let length = self.open_length(sequence);
                lengths.push((sequence, length));
                slots.push(length);
            } else {
                slots.push(self.evaluate(argument, scope)?);
            }
        }
        self.satisfy(id, &slots)?;
        lengths.into_iter().try_for_each(|(sequence, length)| self.settle_length(sequence, length))
    }

    /// Decides enough that `term` has the value `wanted`, by choosing an arm that can give it.
    pub(super) fn require_value(&mut self, term: &Value, scope: Scope, wanted: &Value) -> Found {
        self.step(|this| {
            if let Some([test, then, otherwise]) = as_if(term) {
                let take = |this: &mut Self, is_first: bool| {
                    let arm = if is_first { then } else { otherwise };
                    ensure(!matches!(Node::of(arm), Node::Constant(other) if other != wanted))?;
                    this.require(test, scope, is_first)?;
                    this.require_value(arm, scope, wanted)
                };
                let is_first = !this.atoms.once_in(4);
                return this
                    .attempt(|this| take(this, is_first))
                    .or_else(|_| take(this, !is_first));
            }
            let program = this.machine.program();
            let slot = match (without_wrapper(term), Node::of(term)) {
                (Some(inner), _) => return this.require_value(inner, scope, wanted),
                (_, Node::Lambda { formals, body, arguments }) => {
                    let slots = this.evaluate_all(arguments, scope)?;
                    let variables = formals.as_symbols().unwrap_or_default();
                    let scope = Scope { variables: &variables, slots: &slots };
                    return this.require_value(body, scope, wanted);
                }
                (_, Node::Call(name, arguments)) if program.find(name).is_some() => {
                    let id = program.find(name).ok_or(DeadEnd)?;
                    let slots = this.evaluate_all(arguments, scope)?;
                    let Some(body) = this.body_to_follow(id, &slots) else {
                        return ensure(this.call(id, &slots)? == *wanted);
                    };
                    let scope = Scope { variables: &program[id].formals, slots: &slots };
                    return this.require_value(&body, scope, wanted);
                }
                _ => this.evaluate(term, scope)?,
            };
            let wanted = this.store.known(wanted.clone());
            this.unify(slot, wanted)
        })
    }

    fn require_if(&mut self, parts: [&Value; 3], scope: Scope, wanted: bool) -> Found {
        let [test, then, otherwise] = parts;
        let is_or = test == then;
        let first_arm = |this: &mut Self| {
            if wanted && truth_of(otherwise) == Some(false) {
                this.require_or_slip(test, scope)?;
            } else {
                this.require(test, scope, true)?;
            }
            match truth_of(otherwise) {
                _ if is_or => Ok(()),
                Some(false) if wanted && this.slips > 0 && as_if(then).is_none() => {
                    this.require_or_slip(then, scope)
                }
                _ => this.require(then, scope, wanted),
            }
        };
        let second_arm = |this: &mut Self| {
            this.require(test, scope, false)?;
            this.require(otherwise, scope, wanted)
        };
        let truth_of_then = if is_or { Some(true) } else { truth_of(then) };
        if truth_of_then == Some(!wanted) {
            second_arm(self)
        } else if truth_of(otherwise) == Some(!wanted) {
            first_arm(self)
        } else if self.prefers_first_arm(parts) {
            self.attempt(first_arm).or_else(|_| second_arm(self))
        } else {
            self.attempt(second_arm).or_else(|_| first_arm(self))
        }
    }

    /// While there is room, each case of a sum is as likely as any other, and a list tends to go on.
    fn prefers_first_arm(&mut self, [test, then, otherwise]: [&Value; 3]) -> bool {
        if let Some(habits) = &mut self.habits {
            let draw = || self.atoms.once_in(2).then(|| self.atoms.once_in(2));
            if let Some(prefers_first) = *habits.entry(test.identity()).or_insert_with(draw) {
                return prefers_first;
            }
        }
        let program = self.machine.program();
        let shapes = &mut self.solver.shapes;
        let first_size = shapes.size(program, test).max(shapes.size(program, then));
        let second_size = shapes.size(program, otherwise);
        if self.room == 0 && first_size != second_size {
            return first_size < second_size;
        }
        let first_weight = case_count(then);
        let mut second_weight = case_count(otherwise);
        if first_size == 0 && second_size > 0 && second_weight == 1 {
            second_weight = 4;
        }
        self.atoms.below(first_weight + second_weight) < first_weight
    }

    /// Requires one part of an `and`, unless a near miss is wanted and this part is to be the one.
    fn require_or_slip(&mut self, term: &Value, scope: Scope) -> Found {
        if self.slips == 0 || self.nesting > 0 {
            return self.require_conjunct(term, scope);
        }
        if self.atoms.once_in(8) || self.attempt(|this| this.require_conjunct(term, scope)).is_err()
        {
            self.slips = self.slips.saturating_sub(1);
        }
        Ok(())
    }

    /// Requires one part of an `and`. A call may wait for the other parts, as [`Waiting`] says.
    fn require_conjunct(&mut self, term: &Value, scope: Scope) -> Found {
        if let Some(inner) = without_wrapper(term) {
            return self.step(|this| this.require_conjunct(inner, scope));
        }
        if self.waiting != Waiting::Never
            && let Node::Call(name, arguments) = Node::of(term)
            && let Some(id) = self.machine.program().find(name)
            && !arguments.iter().any(|argument| measured(argument).is_some())
        {
            let slots = self.evaluate_all(arguments, scope)?;
            let subject = match slots[..] {
                [only] if self.waiting == Waiting::WhileIncomplete => {
                    self.store.value(only).is_none().then_some(only)
                }
                _ => self.only_untouched(&slots),
            };
            let Some(subject) = subject else { return self.satisfy(id, &slots) };
            self.postponed.push(Postponed { subject, test: Test::Call(id, slots.into()) });
            return Ok(());
        }
        self.require(term, scope, true)
    }

    /// The one value among these that is not known, if nothing at all is decided about it.
    fn only_untouched(&self, slots: &[Slot]) -> Option<Slot> {
        let mut unknown = slots.iter().filter(|&&slot| self.store.value(slot).is_none());
        let first = *unknown.next()?;
        (unknown.next().is_none() && self.store.is_untouched(first)).then_some(first)
    }

    /// Decides enough that a call gives a true value.
    pub(super) fn satisfy(&mut self, id: FunctionId, arguments: &[Slot]) -> Found {
        let Some(subject) = self.only_untouched(arguments) else {
            return self.unfold(id, arguments, true);
        };
        // Such a test gives only a shape, or a property of what another test will give a type.
        if arguments.len() > 1 || self.has_postponed_test(subject) {
            self.room = self.room.saturating_sub(1);
            return self.unfold(id, arguments, true);
        }
        // A value that is used twice lets a name be found in a table.
        if (self.room == 0 || self.atoms.once_in(6))
            && let Some(example) = self.solver.example_of(id, self.atoms)
        {
            self.store.set(subject, Partial::Known(example));
            return Ok(());
        }
        if self.atoms.once_in(8)
            && let Some(hint) = self.atoms.generator.hint()
            && self.attempt(|this| this.accept(id, subject, hint)).is_ok()
        {
            return Ok(());
        }

        if self.nesting == 0 {
            self.room = self.full_room;
        }
        // Some room is kept for the values that come after this one.
        let kept_room = self.atoms.below(self.room / 3 + 1);
        self.room = (self.room - kept_room).saturating_sub(1);
        self.nesting += 1;
        let outcome = self.repeat(TRIES, |this| this.build(id, subject));
        self.nesting -= 1;
        self.room += kept_room;
        outcome
    }

    /// Whether a call of a recognizer waits for this value, or for one that it is a part of.
    fn has_postponed_test(&self, slot: Slot) -> bool {
        let is_call = |test: &Test| matches!(test, Test::Call(_, slots) if slots.len() == 1);
        self.first_postponed(slot, is_call).is_some()
    }

    /// Decides all of `subject`, and checks it, so that one bad part does not spoil a large value.
    fn build(&mut self, id: FunctionId, subject: Slot) -> Found {
        // The other tests of this value must not be met in the middle of this one.
        let others = std::mem::take(&mut self.postponed);
        self.unfold(id, &[subject], true)?;
        self.meet_postponed()?;
        let value = self.complete(subject)?;
        self.postponed = others;
        self.accept(id, subject, value.clone()).or_else(|_| {
            // Tests of order are passed over, and sets and maps come right once they are sorted.
            let mut elements: Vec<_> = value.iter().cloned().collect();
            elements.sort();
            elements.dedup();
            ensure(elements.len() > 1)?;
            self.accept(id, subject, elements.into())
        })
    }

    /// Gives `subject` this value, which the recognizer must accept.
    fn accept(&mut self, id: FunctionId, subject: Slot, value: Value) -> Found {
        self.store.set(subject, Partial::Known(value.clone()));
        ensure(!self.call(id, &[subject])?.is_nil())?;
        self.solver.add_example(id, &value, self.atoms);
        Ok(())
    }

    fn unfold(&mut self, id: FunctionId, arguments: &[Slot], wanted: bool) -> Found {
        let program = self.machine.program();
        match self.body_to_follow(id, arguments) {
            Some(body) => self.require(
                &body,
                Scope { variables: &program[id].formals, slots: arguments },
                wanted,
            ),
            None => ensure(self.call(id, arguments)?.is_nil() != wanted),
        }
    }

    /// A function's body, unless the call is better made than followed.
    fn body_to_follow(&self, id: FunctionId, arguments: &[Slot]) -> Option<Value> {
        let function = &self.machine.program()[id];
        let are_known = arguments.iter().all(|&slot| self.store.value(slot).is_some());
        if are_known || function.class == Class::Primitive {
            return None;
        }
        function.term().map(|body| body.as_ref().clone())
    }

    fn call(&mut self, id: FunctionId, arguments: &[Slot]) -> Found<Value> {
        let values = self.complete_all(arguments)?;
        // Such a call could change a stobj that belongs to our caller.
        ensure(self.machine.program()[id].outputs.iter().all(Option::is_none))?;
        self.machine.call(id, &values).map_err(|_| DeadEnd)
    }

    pub(super) fn evaluate_all(&mut self, terms: &Value, scope: Scope) -> Found<Vec<Slot>> {
        terms.iter().map(|term| self.evaluate(term, scope)).collect()
    }

    /// The value of a term, of which as little is decided as can be.
    pub(super) fn evaluate(&mut self, term: &Value, scope: Scope) -> Found<Slot> {
        self.step(|this| {
            if let Some(parts) = as_if(term) {
                return this.evaluate_if(parts, scope);
            }
            let program = this.machine.program();
            match (without_wrapper(term), Node::of(term)) {
                (Some(inner), _) => this.evaluate(inner, scope),
                (_, Node::Constant(value)) => Ok(this.store.known(value.clone())),
                (_, Node::Variable(name)) => {
                    let position = scope.variables.iter().position(|&variable| variable == name);
                    position.and_then(|it| scope.slots.get(it)).copied().ok_or(DeadEnd)
                }
                (_, Node::Lambda { formals, body, arguments }) => {
                    let slots = this.evaluate_all(arguments, scope)?;
                    let variables = formals.as_symbols().unwrap_or_default();
                    this.evaluate(body, Scope { variables: &variables, slots: &slots })
                }
                (_, Node::Call(name, arguments)) => {
                    let slots = this.evaluate_all(arguments, scope)?;
                    let id = match program.callee(name).ok_or(DeadEnd)? {
                        Callee::Builtin(builtin) => return this.apply_builtin(builtin, &slots),
                        Callee::Defined(id) => id,
                    };
                    let Some(body) = this.body_to_follow(id, &slots) else {
                        let value = this.call(id, &slots)?;
                        return Ok(this.store.known(value));
                    };
                    this.evaluate(&body, Scope { variables: &program[id].formals, slots: &slots })
                }
            }
        })
    }

    fn evaluate_if(&mut self, [test, then, otherwise]: [&Value; 3], scope: Scope) -> Found<Slot> {
        // Most tests here are those of a function that fixes its argument, which should pass.
        let mut truth = !self.atoms.once_in(4);
        if self.attempt(|this| this.require(test, scope, truth)).is_err() {
            truth = !truth;
            self.require(test, scope, truth)?;
        }
        self.evaluate(if truth { then } else { otherwise }, scope)
    }
}
