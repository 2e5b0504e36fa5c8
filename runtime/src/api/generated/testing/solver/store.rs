//! Values that are only partly decided, with a way to take decisions back.

use hashbrown::HashSet;

use crate::api::generated::testing::atoms::Bounds;
use crate::heap::Value;

/// The place of a value in a [`Store`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Slot(usize);

/// What is decided about a value.
#[derive(Clone)]
pub enum Partial {
    Known(Value),
    Cons(Slot, Slot),
    /// A string, with the list of its characters.
    Text(Slot),
    /// Only its sort is decided, and the bounds that it has if it is a number.
    Open(Sort, Bounds),
    /// It is whatever this other is.
    Same(Slot),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Sort {
    Any,
    Atom,
    Rational,
    Integer,
    Character,
    Symbol,
    Keyword,
}

impl Sort {
    /// The sort of what is of both, if anything is.
    pub fn meet(self, other: Self) -> Option<Self> {
        let is_within = |inner, outer| {
            inner == outer
                || matches!(
                    (inner, outer),
                    (_, Self::Any)
                        | (Self::Integer, Self::Rational)
                        | (Self::Keyword, Self::Symbol)
                )
                || (outer == Self::Atom && inner != Self::Any)
        };
        if is_within(self, other) { Some(self) } else { is_within(other, self).then_some(other) }
    }
}

#[derive(Default)]
pub struct Store {
    values: Vec<Partial>,
    /// For each value, the cons or the string that it was made as a part of.
    parents: Vec<Option<Slot>>,
    /// What each decision has replaced.
    history: Vec<(Slot, Partial)>,
}

/// A moment that a [`Store`] can go back to.
#[derive(Clone, Copy)]
pub struct Moment(usize);

impl Store {
    pub fn add(&mut self, value: Partial) -> Slot {
        self.values.push(value);
        self.parents.push(None);
        Slot(self.values.len() - 1)
    }

    pub fn known(&mut self, value: Value) -> Slot {
        self.add(Partial::Known(value))
    }

    /// A value about which nothing is decided.
    pub fn open(&mut self, parent: Option<Slot>) -> Slot {
        let slot = self.add(Partial::Open(Sort::Any, Bounds::default()));
        self.parents[slot.0] = parent;
        slot
    }

    pub fn resolve(&self, mut slot: Slot) -> Slot {
        while let Partial::Same(other) = self.values[slot.0] {
            slot = other;
        }
        slot
    }

    /// Never gives [`Partial::Same`].
    pub fn get(&self, slot: Slot) -> Partial {
        self.values[self.resolve(slot).0].clone()
    }

    pub fn set(&mut self, slot: Slot, value: Partial) {
        let slot = self.resolve(slot);
        let earlier = std::mem::replace(&mut self.values[slot.0], value);
        self.history.push((slot, earlier));
    }

    pub fn is_untouched(&self, slot: Slot) -> bool {
        matches!(self.get(slot), Partial::Open(Sort::Any, bounds) if bounds == Bounds::default())
    }

    /// A value and all that it is a part of, each resolved.
    pub fn wholes(&self, part: Slot) -> HashSet<Slot> {
        let mut wholes = HashSet::new();
        let mut next = Some(part);
        while let Some(slot) = next {
            wholes.insert(self.resolve(slot));
            next = self.parents[slot.0];
        }
        wholes
    }

    /// The value, if it is known. One that is a cons of known values is not, until it is completed.
    pub fn value(&self, slot: Slot) -> Option<Value> {
        if let Partial::Known(value) = self.get(slot) { Some(value) } else { None }
    }

    pub fn cons(&mut self, car: Slot, cdr: Slot) -> Slot {
        match (self.value(car), self.value(cdr)) {
            (Some(car), Some(cdr)) => self.known(Value::cons(car, cdr)),
            _ => self.add(Partial::Cons(car, cdr)),
        }
    }

    pub fn list(&mut self, elements: &[Slot]) -> Slot {
        let nil = self.known(Value::NIL);
        elements.iter().rfold(nil, |rest, &element| self.cons(element, rest))
    }

    /// The car and the cdr. An open value becomes a cons if it may, and an atom gives `None`.
    pub fn split(&mut self, slot: Slot) -> Option<(Slot, Slot)> {
        match self.get(slot) {
            Partial::Cons(car, cdr) => Some((car, cdr)),
            Partial::Known(value) if value.is_cons() => {
                Some((self.known(value.car().clone()), self.known(value.cdr().clone())))
            }
            _ if self.is_untouched(slot) => {
                let car = self.open(Some(slot));
                let cdr = self.open(Some(slot));
                self.set(slot, Partial::Cons(car, cdr));
                Some((car, cdr))
            }
            _ => None,
        }
    }

    pub fn now(&self) -> Moment {
        Moment(self.history.len())
    }

    pub fn go_back(&mut self, moment: Moment) {
        for (slot, earlier) in self.history.drain(moment.0..).rev() {
            self.values[slot.0] = earlier;
        }
    }
}
