//! Finds the cons that a new one is likely to be a copy of.
//!
//! Code that changes one field of a record, or one entry of a map, mostly builds the rest anew from
//! the old parts. With the old cons as its *hint*, such a `cons` gives that cons again if it has
//! the right car and cdr. That takes no memory, and makes a later `equal` immediate.

use super::builder::RoutineBuilder;
use crate::ir::{Atom, Pass};
use crate::program::Builtin::{self, Car, Cdr, ConsWithHint};

impl RoutineBuilder<'_> {
    /// The hint for a cons of `car` and `cdr`, if there is a likely one.
    pub(super) fn hint_for(&self, car: &Atom, cdr: &Atom) -> Option<Atom> {
        if !self.settings.passes.has(Pass::Hints) {
            return None;
        }
        let is_name = car.constant().is_some_and(|name| name.obj().as_symbol().is_some());
        if is_name {
            return self.whole_of(Cdr, cdr);
        }
        let whole = self.whole_of(Car, car)?;
        let ends_record = *cdr == Atom::NIL && self.hint_of(car).is_some();
        (ends_record || self.whole_of(Cdr, cdr).as_ref() == Some(&whole)).then_some(whole)
    }

    /// The cons of which `part` is the car or the cdr, or is likely to be.
    fn whole_of(&self, projection: Builtin, part: &Atom) -> Option<Atom> {
        part.var()?;
        let original = self.hint_of(part).unwrap_or_else(|| part.clone());
        let whole = self.origin(projection, &original)?.pop()?;
        // A hint would keep alive a cons that was made only to be taken apart.
        let is_new = self.origin(Builtin::Cons, &whole).is_some();
        (whole.var().is_some() && !is_new).then_some(whole)
    }

    fn hint_of(&self, cons: &Atom) -> Option<Atom> {
        self.origin(ConsWithHint, cons)?.pop()
    }
}

#[test]
fn only_a_likely_copy_has_a_hint() {
    let hints = |body| {
        let operations = crate::ir::example("'t", body).operations();
        operations.into_iter().filter(|&op| op == crate::ir::Op::Builtin(ConsWithHint)).count()
    };
    assert_eq!(hints("(cons (car x) (cdr x))"), 1);
    assert_eq!(hints("(cons (cons 'a y) (cons (cons 'b (cdr (car (cdr x)))) 'nil))"), 2);
    assert_eq!(hints("(cons (car x) (cdr y))"), 0);
    assert_eq!(hints("(cons (car x) 'nil)"), 0);
    assert_eq!(hints("(cons 'a (cdr (cons x y)))"), 0);
}
