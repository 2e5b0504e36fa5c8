//! What each built-in asks of values that are not yet decided. One that has no rule here gets
//! values at random, until it gives the answer that is wanted.

use num_bigint::BigInt;

use super::store::{Partial, Slot, Sort};
use super::{DeadEnd, Found, Postponed, Scope, Search, Test, ensure};
use crate::api::generated::testing::atoms::Bounds;
use crate::data::Form;
use crate::heap::{Obj, Value};
use crate::program::Builtin::{self, *};
use crate::program::{Kind, Node};
use crate::sym;

/// How often values are drawn for a test that has no rule.
const DRAWS: usize = 12;
const LONGEST_LIST: usize = 2000;
const LONGEST_ARRAY: usize = 8;
const WIDEST_INTEGER: usize = 4096;

/// For a recognizer of true lists, the test of their elements.
fn list_test(builtin: Builtin) -> Option<Test> {
    Some(Test::List(Some(match builtin {
        TrueListp => return Some(Test::List(None)),
        Acl2NumberListp | RationalListp => Rationalp,
        AtomListp | GoodAtomListp | EqlableListp => Eqlablep,
        BooleanListp => Booleanp,
        CharacterListp => Characterp,
        IntegerListp => Integerp,
        KeywordListp => Keywordp,
        NatListp => Natp,
        PosListp => Posp,
        StandardCharListp => StandardCharp,
        StringListp => Stringp,
        SymbolListp => Symbolp,
        TrueListListp => TrueListp,
        Alistp => Consp,
        _ => return None,
    })))
}

/// For a recognizer of alists, the test of their keys.
fn key_test(builtin: Builtin) -> Option<Builtin> {
    match builtin {
        SymbolAlistp => Some(Symbolp),
        EqlableAlistp => Some(Eqlablep),
        CharacterAlistp => Some(Characterp),
        StandardStringAlistp => Some(Stringp),
        _ => None,
    }
}

fn at_least(low: impl Into<BigInt>) -> Bounds {
    Bounds { low: Some(low.into()), high: None }
}

fn at_most(high: impl Into<BigInt>) -> Bounds {
    Bounds { low: None, high: Some(high.into()) }
}

/// From `low` up to but not including `end`.
fn range(low: BigInt, end: BigInt) -> Bounds {
    Bounds { low: Some(low), high: Some(end - 1) }
}

/// The list or the string in `(len x)` or `(length x)`.
pub(super) fn measured(term: &Value) -> Option<&Value> {
    matches!(term.car().acl2_name(), Some("LEN" | "LENGTH")).then(|| term.nth(1))
}

impl Search<'_> {
    pub(super) fn require_builtin(
        &mut self,
        builtin: Builtin,
        arguments: &Value,
        scope: Scope,
        wanted: bool,
    ) -> Found {
        let first = arguments.car();
        let second = arguments.nth(1);
        match builtin {
            Not | Null => self.require(first, scope, !wanted),
            Implies if wanted => self
                .attempt(|this| {
                    this.require(first, scope, true)?;
                    this.require(second, scope, true)
                })
                .or_else(|_| self.require(first, scope, false)),
            Less => self.require_less([first, second], scope, wanted),
            Equal | Eq | Eql | NumbersEqual | HonsEqual if wanted => {
                self.require_equal([first, second], scope)
            }
            _ => {
                let slots = self.evaluate_all(arguments, scope)?;
                self.test(builtin, &slots, wanted)
            }
        }
    }

    pub(super) fn require_truth(&mut self, slot: Slot, wanted: bool) -> Found {
        if wanted {
            return ensure(self.store.value(slot).is_none_or(|value| !value.is_nil()));
        }
        let nil = self.store.known(Value::NIL);
        self.unify(slot, nil)
    }

    fn test(&mut self, builtin: Builtin, slots: &[Slot], wanted: bool) -> Found {
        let Some(&subject) = slots.last() else { return self.try_values(builtin, slots, wanted) };
        if slots.iter().all(|&slot| self.store.value(slot).is_some()) {
            return self.run_test(builtin, slots, wanted);
        }
        match (builtin, wanted) {
            (Consp, true) | (Atom | Endp, false) => {
                self.store.split(subject).map(drop).ok_or(DeadEnd)
            }
            (Consp, false) | (Atom | Endp, true) => match self.store.get(subject) {
                Partial::Text(_) => Ok(()),
                _ => self.narrow(subject, Sort::Atom, Bounds::default()),
            },
            (Zp, false) => self.narrow(subject, Sort::Integer, at_least(1)),
            (Zp | Zip, true) => self.narrow(subject, Sort::Integer, range(0.into(), 1.into())),
            // A value that is drawn later seldom equals another, and an order is mended by sorting.
            (Equal | Eq | Eql | NumbersEqual | HonsEqual, false) | (Lexorder, true) => Ok(()),
            (_, false) if slots.len() == 1 && builtin.kind() == Kind::Test => Ok(()),
            (_, false) => self.try_values(builtin, slots, wanted),
            (_, true) => self.pass(builtin, slots, subject),
        }
    }

    /// Decides enough that a test holds. Its last argument is `subject`.
    fn pass(&mut self, builtin: Builtin, slots: &[Slot], subject: Slot) -> Found {
        if let Some(test) = list_test(builtin) {
            self.postponed.push(Postponed { subject, test });
            return Ok(());
        }
        if let Some(key_test) = key_test(builtin) {
            self.make_list(subject, Some(Consp))?;
            for pair in self.elements(subject).0 {
                let (key, _) = self.store.split(pair).ok_or(DeadEnd)?;
                self.test(key_test, &[key], true)?;
            }
            return Ok(());
        }
        let unbounded = Bounds::default();
        match builtin {
            Acl2Numberp | Rationalp => self.narrow(subject, Sort::Rational, unbounded),
            Integerp => self.narrow(subject, Sort::Integer, unbounded),
            Natp => self.narrow(subject, Sort::Integer, at_least(0)),
            Posp => self.narrow(subject, Sort::Integer, at_least(1)),
            Bitp => self.narrow(subject, Sort::Integer, range(0.into(), 2.into())),
            Characterp => self.narrow(subject, Sort::Character, unbounded),
            Symbolp => self.narrow(subject, Sort::Symbol, unbounded),
            Keywordp => self.narrow(subject, Sort::Keyword, unbounded),
            Stringp => self.characters_of(subject).map(drop),
            Array1p | WideArray1p if self.store.is_untouched(subject) => {
                self.make_array(slots[0], subject)
            }
            Listp => self.pass(TrueListp, slots, subject),
            Booleanp => {
                let truth = self.atoms.once_in(2);
                let value = self.store.known(truth.into());
                self.unify(subject, value)
            }
            Eqlablep | StandardCharp | AlphaCharp | UpperCasep | LowerCasep => {
                let sorts = [Sort::Character, Sort::Symbol, Sort::Integer];
                let sort = sorts[if builtin == Eqlablep { self.atoms.below(3) } else { 0 }];
                // It may have a sort already, which is tested below.
                _ = self.narrow(subject, sort, unbounded);
                self.try_values(builtin, slots, true)
            }
            UnsignedBytep | SignedBytep => {
                if self.store.value(slots[0]).is_none() {
                    self.narrow(slots[0], Sort::Integer, range(1.into(), 70.into()))?;
                }
                let width = self.complete(slots[0])?.as_count();
                let width = width.filter(|&width| width <= WIDEST_INTEGER).ok_or(DeadEnd)?;
                let size: BigInt = BigInt::from(1) << width;
                let low = if builtin == SignedBytep { -(&size / 2_u8) } else { BigInt::ZERO };
                self.narrow(subject, Sort::Integer, range(low.clone(), low + size))
            }
            IntegerRangep => {
                let bounds = range(self.integer(slots[0])?, self.integer(slots[1])?);
                self.narrow(subject, Sort::Integer, bounds)
            }
            Member | MemberEq | MemberEql | Assoc | AssocEq | AssocEql | HonsAssocEqual
                if self.store.value(slots[0]).is_none() =>
            {
                let elements: Vec<_> = self.complete(subject)?.iter().cloned().collect();
                ensure(!elements.is_empty())?;
                let is_member = matches!(builtin, Member | MemberEq | MemberEql);
                self.repeat(DRAWS, |this| {
                    let element = &elements[this.atoms.below(elements.len())];
                    let key =
                        this.store.known(if is_member { element } else { element.car() }.clone());
                    this.unify(slots[0], key)
                })
            }
            _ => self.try_values(builtin, slots, true),
        }
    }

    fn try_values(&mut self, builtin: Builtin, slots: &[Slot], wanted: bool) -> Found {
        self.repeat(DRAWS, |this| this.run_test(builtin, slots, wanted))
    }

    fn run_test(&mut self, builtin: Builtin, slots: &[Slot], wanted: bool) -> Found {
        ensure(self.run(builtin, slots)?.is_nil() != wanted)
    }

    /// The value of a built-in, once its arguments are all decided.
    fn run(&mut self, builtin: Builtin, slots: &[Slot]) -> Found<Value> {
        // Any other effect could reach a stobj that belongs to our caller.
        let may_run = builtin.kind() != Kind::Effect || !builtin.is_internal();
        ensure(may_run && slots.len() == builtin.arity())?;
        let arguments = self.complete_all(slots)?.into_iter().map(Value::into_obj);
        let result = self.machine.begin_call(None, |context| builtin.call(context, arguments));
        result.map(Obj::share).map_err(|_| DeadEnd)
    }

    fn integer(&mut self, slot: Slot) -> Found<BigInt> {
        self.complete(slot)?.try_into().map_err(|_| DeadEnd)
    }

    /// Decides that a value is of this sort and within these bounds.
    fn narrow(&mut self, slot: Slot, sort: Sort, bounds: Bounds) -> Found {
        match self.store.get(slot) {
            Partial::Open(old_sort, old_bounds) => {
                let sort = old_sort.meet(sort).ok_or(DeadEnd)?;
                let bounds = old_bounds.meet(bounds).ok_or(DeadEnd)?;
                self.store.set(slot, Partial::Open(sort, bounds));
                Ok(())
            }
            Partial::Known(value) => {
                let test = match sort {
                    Sort::Any => return Ok(()),
                    Sort::Atom => Atom,
                    Sort::Rational => Rationalp,
                    Sort::Integer => Integerp,
                    Sort::Character => Characterp,
                    Sort::Symbol => Symbolp,
                    Sort::Keyword => Keywordp,
                };
                ensure(BigInt::try_from(value).ok().is_none_or(|it| bounds.contains(&it)))?;
                self.run_test(test, &[slot], true)
            }
            Partial::Text(_) => ensure(matches!(sort, Sort::Any | Sort::Atom)),
            _ => ensure(sort == Sort::Any),
        }
    }

    /// Decides that two values are equal.
    pub(super) fn unify(&mut self, left: Slot, right: Slot) -> Found {
        if self.store.resolve(left) == self.store.resolve(right) {
            return Ok(());
        }
        self.step(|this| match (this.store.get(left), this.store.get(right)) {
            (Partial::Known(left), Partial::Known(right)) => ensure(left == right),
            (Partial::Open(sort, bounds), _) => {
                this.narrow(right, sort, bounds)?;
                // A value that has itself as a part uses up the fuel, and so is a dead end.
                this.store.set(left, Partial::Same(right));
                Ok(())
            }
            (_, Partial::Open(..)) => this.unify(right, left),
            (Partial::Text(_), _) | (_, Partial::Text(_)) => {
                let left = this.characters_of(left)?;
                let right = this.characters_of(right)?;
                this.unify(left, right)
            }
            _ => {
                let (left_car, left_cdr) = this.store.split(left).ok_or(DeadEnd)?;
                let (right_car, right_cdr) = this.store.split(right).ok_or(DeadEnd)?;
                this.unify(left_car, right_car)?;
                this.unify(left_cdr, right_cdr)
            }
        })
    }

    /// Decides that a value is a string, and gives the list of its characters.
    fn characters_of(&mut self, slot: Slot) -> Found<Slot> {
        match self.store.get(slot) {
            Partial::Text(characters) => Ok(characters),
            Partial::Known(value) => {
                Ok(self.store.known(Value::characters(value.as_bytes().ok_or(DeadEnd)?)))
            }
            Partial::Open(Sort::Any | Sort::Atom, _) => {
                let characters = self.store.open(Some(slot));
                self.store.set(slot, Partial::Text(characters));
                Ok(characters)
            }
            _ => Err(DeadEnd),
        }
    }

    /// The elements that a list has so far, and what comes after them.
    fn elements(&mut self, mut list: Slot) -> (Vec<Slot>, Slot) {
        let mut elements = Vec::new();
        while elements.len() < LONGEST_LIST
            && !self.store.is_untouched(list)
            && let Some((element, rest)) = self.store.split(list)
        {
            elements.push(element);
            list = rest;
        }
        (elements, list)
    }

    /// Ends a list after `more` elements besides those that it has.
    fn end_list(&mut self, mut rest: Slot, more: usize) -> Found {
        ensure(more <= LONGEST_LIST)?;
        for _ in 0..more {
            (_, rest) = self.store.split(rest).ok_or(DeadEnd)?;
        }
        self.require_truth(rest, false)
    }

    /// Decides that a value is a true list, whose elements pass a test.
    pub(super) fn make_list(&mut self, list: Slot, element_test: Option<Builtin>) -> Found {
        let (_, rest) = self.elements(list);
        let may_grow = self.store.is_untouched(rest);
        let more = if may_grow { self.atoms.length() } else { 0 };
        self.end_list(rest, if self.nesting > 1 { more % 4 } else { more })?;
        if let Some(test) = element_test {
            for element in self.elements(list).0 {
                self.test(test, &[element], true)?;
            }
        }
        Ok(())
    }

    /// Decides that a value is an array of one dimension. Its elements and its default are open.
    fn make_array(&mut self, name: Slot, array: Slot) -> Found {
        self.narrow(name, Sort::Symbol, Bounds::default())?;
        let length = 1 + self.atoms.below(LONGEST_ARRAY);
        let limit = length + 1 + self.atoms.below(LONGEST_ARRAY);
        let header = [
            sym!(":HEADER").into(),
            sym!(":DIMENSIONS").into(),
            Value::list([length]),
            sym!(":MAXIMUM-LENGTH").into(),
            limit.into(),
            sym!(":NAME").into(),
            self.complete(name)?,
            sym!(":DEFAULT").into(),
        ];
        let mut header = header.map(|part| self.store.known(part)).to_vec();
        header.push(self.store.open(Some(array)));
        let mut entries = vec![self.store.list(&header)];
        for index in 0..length {
            if self.atoms.once_in(2) {
                let index = self.store.known(index.into());
                let element = self.store.open(Some(array));
                entries.push(self.store.cons(index, element));
            }
        }
        let entries = self.store.list(&entries);
        self.unify(array, entries)
    }

    /// Decides that the length of a list or a string is within bounds.
    fn bound_length(&mut self, mut sequence: Slot, bounds: Bounds) -> Found {
        if matches!(self.store.get(sequence), Partial::Text(_)) {
            sequence = self.characters_of(sequence)?;
        }
        let (elements, rest) = self.elements(sequence);
        if !self.store.is_untouched(rest) {
            return ensure(bounds.contains(&elements.len().into()));
        }
        let bounds = bounds.meet(at_least(elements.len())).ok_or(DeadEnd)?;
        let least = bounds.low.unwrap_or_default();
        let length = bounds.high.into_iter().fold(least + self.atoms.length(), BigInt::min);
        self.end_list(rest, usize::try_from(length - elements.len()).map_err(|_| DeadEnd)?)
    }

    /// An open integer that is to be the length of a list or a string.
    pub(super) fn open_length(&mut self, sequence: Slot) -> Slot {
        let least = self.elements(sequence).0.len();
        self.store.add(Partial::Open(Sort::Integer, at_least(least)))
    }

    /// Gives a list or a string a length that agrees with what is decided about `length`.
    pub(super) fn settle_length(&mut self, sequence: Slot, length: Slot) -> Found {
        if let Partial::Open(_, bounds) = self.store.get(length) {
            let more = if self.room == 0 { 0 } else { self.atoms.below(3) };
            self.room = self.room.saturating_sub(1);
            let least = bounds.low.unwrap_or_default();
            let chosen = bounds.high.into_iter().fold(least + more, BigInt::min);
            self.store.set(length, Partial::Known(chosen.into()));
        }
        let length = self.integer(length)?;
        self.bound_length(sequence, range(length.clone(), length + 1))
    }

    /// The list or the string that `term` is the length of, unless that is known.
    pub(super) fn open_sequence(&mut self, term: &Value, scope: Scope) -> Found<Option<Slot>> {
        let Some(sequence) = measured(term) else { return Ok(None) };
        let slot = self.evaluate(sequence, scope)?;
        Ok(self.store.value(slot).is_none().then_some(slot))
    }

    fn require_equal(&mut self, [first, second]: [&Value; 2], scope: Scope) -> Found {
        for [length, other] in [[first, second], [second, first]] {
            if let Some(sequence) = self.open_sequence(length, scope)? {
                let other = self.evaluate(other, scope)?;
                if matches!(self.store.get(other), Partial::Open(..)) {
                    self.narrow(other, Sort::Integer, range(0.into(), 70.into()))?;
                }
                let length = self.integer(other)?;
                return self.bound_length(sequence, range(length.clone(), length + 1));
            }
        }
        for [term, other] in [[first, second], [second, first]] {
            if let Node::Constant(wanted) = Node::of(other) {
                return self.require_value(term, scope, wanted);
            }
        }
        let first = self.evaluate(first, scope)?;
        let second = self.evaluate(second, scope)?;
        self.unify(first, second)
    }

    fn require_less(&mut self, terms: [&Value; 2], scope: Scope, wanted: bool) -> Found {
        // The bounds of the operand at this position, given the other.
        let bounds = |position, other: BigInt| match (position, wanted) {
            (0, true) => at_most(other - 1),
            (0, false) => at_least(other),
            (_, true) => at_least(other + 1),
            (_, false) => at_most(other),
        };
        for position in [0, 1] {
            if let Some(sequence) = self.open_sequence(terms[position], scope)? {
                let other = self.evaluate(terms[1 - position], scope)?;
                if let Some(other) = self.store.value(other) {
                    let other = other.try_into().map_err(|_| DeadEnd)?;
                    return self.bound_length(sequence, bounds(position, other));
                }
            }
        }
        let slots = [self.evaluate(terms[0], scope)?, self.evaluate(terms[1], scope)?];
        for position in [0, 1] {
            if matches!(self.store.get(slots[position]), Partial::Open(..))
                && let Ok(other) = self.integer(slots[1 - position])
            {
                return self.narrow(slots[position], Sort::Rational, bounds(position, other));
            }
        }
        self.run_test(Less, &slots, wanted)
    }

    /// The value of a call of a built-in. Taking a value apart leaves its parts open.
    pub(super) fn apply_builtin(&mut self, builtin: Builtin, slots: &[Slot]) -> Found<Slot> {
        let nil = self.store.known(Value::NIL);
        let open: Vec<_> = slots.iter().map(|&slot| self.store.value(slot).is_none()).collect();
        match (builtin, slots, &open[..]) {
            (Cons, &[car, cdr], _) => Ok(self.store.cons(car, cdr)),
            (Car, &[list], _) => Ok(self.store.split(list).map_or(nil, |(car, _)| car)),
            (Cdr, &[list], _) => Ok(self.store.split(list).map_or(nil, |(_, cdr)| cdr)),
            (Nth | MvNth | Nthcdr, &[position, mut list], [false, true]) => {
                let position = self.complete(position)?.as_count().unwrap_or(0);
                ensure(position <= LONGEST_LIST)?;
                for _ in 0..position {
                    list = self.apply_builtin(Cdr, &[list])?;
                }
                if builtin == Nthcdr { Ok(list) } else { self.apply_builtin(Car, &[list]) }
            }
            (Coerce, &[text, kind], [true, false])
                if self.store.value(kind) == Some(sym!("LIST").into()) =>
            {
                self.characters_of(text)
            }
            (Nfix | Ifix | Fix, &[number], [true]) => {
                let bounds = if builtin == Nfix { at_least(0) } else { Bounds::default() };
                self.narrow(number, Sort::Integer, bounds).map(|()| number)
            }
            _ => {
                let value = self.run(builtin, slots)?;
                Ok(self.store.known(value))
            }
        }
    }
}
