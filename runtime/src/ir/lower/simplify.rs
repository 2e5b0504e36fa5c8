//! Emits built-ins, unless their results are known or there is a cheaper way.

use super::builder::{Label, RoutineBuilder};
use crate::base::budget::OpenAccount;
use crate::base::memory::{self, Ceiling};
use crate::builtins::floats::doubles;
use crate::heap::Value;
use crate::ir::passes::side_effects::effects_of;
use crate::ir::{Atom, Instance, Kinds, Op, Pass, Type};
use crate::program::{Builtin, Kind};

/// The most memory that folding one call may take.
const FOLDING_BYTES: usize = 1 << 16;
/// The most steps that it may take, since no deadline stops lowering.
const FOLDING_STEPS: u64 = 1 << 18;

/// The value of a call on constants, unless it is large or depends on the platform.
pub(in crate::ir) fn fold(builtin: Builtin, operands: &[Atom]) -> Option<Atom> {
    if !builtin.is_pure() && builtin.kind() != Kind::Partial || doubles::is_approximate(builtin) {
        return None;
    }
    let values: Vec<_> =
        operands.iter().map(|atom| Some(atom.constant()?.obj().clone())).collect::<Option<_>>()?;
    let _memory = Ceiling::start(FOLDING_BYTES);
    let _steps = OpenAccount::start(Some(FOLDING_STEPS), None, None, None);
    let result = builtin.call_alone(values).ok()?;
    memory::reserve(0).ok()?;
    Some(Atom::Const(result.share()))
}

/// For a fixing function, the values that it leaves as they are.
fn unchanged_by(builtin: Builtin) -> Option<Type> {
    use Builtin::*;
    Some(match builtin {
        Nfix => Type::NATURALS,
        Ifix => Type::INTEGERS,
        Rfix | Realfix => Type::Among(Kinds::RATIONAL),
        Fix => Type::Among(Kinds::NUMBER),
        ToDf => Type::Float,
        FromDf => Type::ANY,
        TrueListFix => Type::Among(Kinds::TRUE_LIST),
        MakeCharacterList => Type::list_of(Kinds::CHARACTER),
        _ => return None,
    })
}

/// Rewrites a test as one of a few basic tests, changing `operands` to suit. Also returns whether
/// the result must be negated.
fn canonical_test(test: Builtin, operands: &mut Vec<Atom>) -> (Builtin, bool) {
    use Builtin::*;
    let zero = crate::ir::Atom::Const(Value::from(0));
    match test {
        Atom | Endp => (Consp, true),
        Null => (Not, false),
        DfLess => (Less, false),
        Zp | Zpf | WideZpf => (Posp, true),
        Zerop => {
            operands.push(zero);
            (Equal, false)
        }
        Minusp => {
            operands.push(zero);
            (Less, false)
        }
        Plusp => {
            operands.insert(0, zero);
            (Less, false)
        }
        Equal | Eq | Eql | NumbersEqual | NumbersDiffer | DfEqual | DfDiffer => {
            operands.sort_by_key(|atom| atom.constant().is_some());
            let against_nil = operands.pop_if(|atom| *atom == crate::ir::Atom::NIL).is_some();
            (if against_nil { Not } else { Equal }, matches!(test, NumbersDiffer | DfDiffer))
        }
        _ => (test, false),
    }
}

impl RoutineBuilder<'_> {
    fn recall(&self, builtin: Builtin, operands: &[Atom]) -> Option<Atom> {
        if !self.settings.passes.has(Pass::Folding) {
            return None;
        }
        if let Some(value) = fold(builtin, operands) {
            return Some(value);
        }
        let types = self.types(operands);
        if let Some(truth) = Type::decide(builtin, &types) {
            return Some(Atom::Const(truth.into()));
        }
        if unchanged_by(builtin).is_some_and(|unchanged| types[0].is_within(unchanged)) {
            return Some(operands[0].clone());
        }
        if builtin.kind() == Kind::Effect {
            return self.reads().find(builtin, operands).cloned();
        }
        // A cons with one owner can be changed in place, so it is better made twice.
        if builtin == Builtin::Cons {
            return None;
        }
        self.earlier_result(Op::Builtin(builtin), operands)
    }

    fn earlier_result(&self, op: Op, operands: &[Atom]) -> Option<Atom> {
        let fact = self.facts().find(|fact| fact.op == op && fact.operands == operands)?;
        Some(fact.result.clone())
    }

    /// The results of a call of a routine. A recognizer is not asked the same question twice.
    pub fn call(&mut self, callee: Instance, arguments: Vec<Atom>) -> Vec<Atom> {
        let op = Op::Call(callee);
        if let Some(answer) = self.earlier_result(op, &arguments) {
            return vec![answer];
        }
        let results = self.step(op, arguments.clone());
        if let [answer] = &results[..]
            && self.type_of(answer).is_among(Kinds::BOOLEAN)
            && effects_of(op, &self.operands(arguments.clone()), self.settings.summaries).is_pure()
        {
            self.learn(op, arguments, answer.clone());
        }
        results
    }

    /// The operands that `builtin` gave `result` for.
    pub(super) fn origin(&self, builtin: Builtin, result: &Atom) -> Option<Vec<Atom>> {
        self.facts()
            .find(|fact| fact.op == Op::Builtin(builtin) && fact.result == *result)
            .map(|fact| fact.operands.clone())
    }

    pub fn compute(&mut self, builtin: Builtin, mut operands: Vec<Atom>) -> Atom {
        if matches!(builtin, Builtin::Add | Builtin::Logand) {
            operands.sort_by_key(|atom| atom.constant().is_some());
        }
        if let Some(result) = self.recall(builtin, &operands) {
            return result;
        }
        if let Some(result) = self.cheaper(builtin, &operands, &self.types(&operands)) {
            // Remember the result, since `masked` may ask for the same operand's mask many times.
            // That is harmless because `origin` is never asked about `Logand`.
            if builtin == Builtin::Logand {
                self.learn(Op::Builtin(builtin), operands, result.clone());
            }
            return result;
        }
        let first_constant = operands.first().and_then(Atom::constant);
        let index = first_constant.and_then(|value| u8::try_from(value).ok());
        match (builtin, index) {
            (Builtin::TheCheck, _) => return operands.swap_remove(2),
            (Builtin::CheckDclGuardian, _) => return Atom::T,
            (Builtin::Cons, _) => {
                if let Some(hint) = self.hint_for(&operands[0], &operands[1]) {
                    operands.push(hint);
                    return self.compute(Builtin::ConsWithHint, operands);
                }
            }
            (Builtin::Nth | Builtin::MvNth, Some(index @ 0..4)) => {
                let mut rest = operands.swap_remove(1);
                for _ in 0..index {
                    rest = self.compute(Builtin::Cdr, vec![rest]);
                }
                return self.compute(Builtin::Car, vec![rest]);
            }
            (Builtin::Add, _) => {
                if operands[1].var().is_some()
                    && let Some(negated) = self.origin(Builtin::Negate, &operands[1])
                {
                    let operands = vec![operands[0].clone(), negated[0].clone()];
                    return self.compute(Builtin::Subtract, operands);
                }
            }
            _ => {}
        }
        let result = self.step(Op::Builtin(builtin), operands.clone()).swap_remove(0);
        if builtin.makes_cons() {
            self.learn(Op::Builtin(Builtin::Car), vec![result.clone()], operands[0].clone());
            self.learn(Op::Builtin(Builtin::Cdr), vec![result.clone()], operands[1].clone());
        }
        if builtin.kind() != Kind::Effect {
            self.learn(Op::Builtin(builtin), operands, result.clone());
        }
        result
    }

    pub fn test(&mut self, test: Builtin, mut operands: Vec<Atom>, yes: Label, no: Label) {
        let (test, is_negated) = canonical_test(test, &mut operands);
        let (yes, no) = if is_negated { (no, yes) } else { (yes, no) };
        if test == Builtin::Not
            && let Some((test, operands)) = self.cheap_test_behind(&operands[0])
        {
            return self.test(test, operands, no, yes);
        }
        match self.recall(test, &operands) {
            Some(Atom::Const(truth)) => {
                self.jump(if truth.is_nil() { no } else { yes }, Vec::new())
            }
            _ => match self.short_length_test(test, &operands) {
                Some((list, length)) => self.test_length(list, length, yes, no),
                None => self.branch(test, operands, yes, no),
            },
        }
    }

    /// The test whose result a variable holds, if it is as cheap to repeat as to look at. A branch
    /// on the test itself needs no `t` or `nil`, and tells what follows more.
    fn cheap_test_behind(&self, truth: &Atom) -> Option<(Builtin, Vec<Atom>)> {
        use Builtin::*;
        truth.var()?;
        let (builtin, fact) = self.facts().find_map(|fact| match fact.op {
            Op::Builtin(it) if fact.result == *truth && it.kind() == Kind::Test => Some((it, fact)),
            _ => None,
        })?;
        let mut operands = fact.operands.clone();
        let (test, _) = canonical_test(builtin, &mut operands);
        let is_cheap = match test {
            Not | Consp | Symbolp | Stringp | Integerp | Natp | Posp | Logbitp => true,
            Equal | Less => self.types(&operands).into_iter().any(Type::is_uncounted),
            _ => false,
        };
        is_cheap.then(|| (builtin, fact.operands.clone()))
    }

    /// The list and the length, if the test is like `(equal (len list) 2)`.
    fn short_length_test(&self, test: Builtin, operands: &[Atom]) -> Option<(Atom, u8)> {
        let length = u8::try_from(operands.get(1)?.constant()?).ok()?;
        if test != Builtin::Equal || length > 4 {
            return None;
        }
        let list = self.origin(Builtin::Len, &operands[0])?.pop()?;
        Some((list, length))
    }

    /// Looks at no more conses than it must, and leaves them known to the code that follows.
    fn test_length(&mut self, mut list: Atom, length: u8, yes: Label, no: Label) {
        for _ in 0..length {
            let next = self.label();
            self.test(Builtin::Consp, vec![list.clone()], next, no);
            self.arrive(next);
            list = self.compute(Builtin::Cdr, vec![list]);
        }
        self.test(Builtin::Consp, vec![list], no, yes);
    }

    pub fn list(&mut self, elements: Vec<Atom>) -> Atom {
        let mut list = Atom::NIL;
        for element in elements.into_iter().rev() {
            list = self.compute(Builtin::Cons, vec![element, list]);
        }
        list
    }

    /// Turns several values into a list, or a list into several values, as needed.
    pub fn reshape(&mut self, mut values: Vec<Atom>, count: usize) -> Vec<Atom> {
        if values.len() == count {
            return values;
        }
        let list = if values.len() == 1 { values.swap_remove(0) } else { self.list(values) };
        if count == 1 {
            return vec![list];
        }
        let mut values = Vec::new();
        for index in 0..count {
            let index = Atom::Const(index.into());
            values.push(self.compute(Builtin::MvNth, vec![index, list.clone()]));
        }
        values
    }
}

#[test]
fn what_a_platform_may_round_otherwise_is_left_to_the_target() {
    let fold = |builtin| fold(builtin, &[Atom::Const(4.into())]);
    assert!(fold(Builtin::DfSqrt) == Some(Atom::Const(2.into())));
    assert!(fold(Builtin::DfSin).is_none());
}
