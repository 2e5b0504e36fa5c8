//! Decides what the tests have left open.

use super::store::{Partial, Slot, Sort};
use super::{DeadEnd, Found, Search};
use crate::api::generated::testing::atoms::Bounds;
use crate::data::View;
use crate::heap::Value;

impl Search<'_> {
    pub(super) fn complete_all(&mut self, slots: &[Slot]) -> Found<Vec<Value>> {
        slots.iter().map(|&slot| self.complete(slot)).collect()
    }

    /// Decides all of a value.
    pub(super) fn complete(&mut self, slot: Slot) -> Found<Value> {
        if let Some(value) = self.store.value(slot) {
            return Ok(value);
        }
        self.meet_tests_of(slot)?;
        let value = self.step(|this| match this.store.get(slot) {
            Partial::Known(value) => Ok(value),
            Partial::Cons(car, cdr) => Ok(Value::cons(this.complete(car)?, this.complete(cdr)?)),
            Partial::Text(characters) => this.complete_text(characters),
            Partial::Open(sort, bounds) => Ok(this.draw(sort, &bounds)),
            Partial::Same(_) => Err(DeadEnd),
        })?;
        self.store.set(slot, Partial::Known(value.clone()));
        Ok(value)
    }

    /// Meets the postponed tests of a value, and of all that it is a part of.
    fn meet_tests_of(&mut self, slot: Slot) -> Found {
        while let Some(position) = self.first_postponed(slot, |_| true) {
            let next = self.postponed.remove(position);
            self.meet(next)?;
        }
        Ok(())
    }

    fn complete_text(&mut self, characters: Slot) -> Found<Value> {
        self.meet_tests_of(characters)?;
        if self.store.is_untouched(characters) {
            let text = self.atoms.text();
            self.store.set(characters, Partial::Known(Value::characters(text)));
        }
        self.make_list(characters, Some(crate::program::Builtin::Characterp))?;
        let code = |element: &Value| match element.view() {
            View::Character(code) => Ok(code),
            _ => Err(DeadEnd),
        };
        let codes: Vec<_> = self.complete(characters)?.iter().map(code).collect::<Found<_>>()?;
        Ok(Value::string(codes))
    }

    fn draw(&mut self, sort: Sort, bounds: &Bounds) -> Value {
        let atoms = &mut *self.atoms;
        match sort {
            Sort::Rational if atoms.once_in(3) => {
                let numerator = atoms.integer(bounds) * 6 + atoms.below(6);
                num_rational::BigRational::new(numerator, 6.into()).into()
            }
            Sort::Rational | Sort::Integer => atoms.integer(bounds).into(),
            _ if *bounds != Bounds::default() => atoms.integer(bounds).into(),
            Sort::Character => Value::character(atoms.character()),
            Sort::Symbol => atoms.symbol(),
            Sort::Keyword => atoms.keyword(),
            // Most atoms that nothing else is asked of end a list.
            Sort::Atom if atoms.once_in(2) => Value::NIL,
            Sort::Atom => Some(atoms.any()).filter(|value| !value.is_cons()).unwrap_or_default(),
            Sort::Any if atoms.once_in(4) => self.solver.any_example(atoms).unwrap_or_default(),
            Sort::Any => atoms.any(),
        }
    }
}
