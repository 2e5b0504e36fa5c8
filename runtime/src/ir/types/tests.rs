//! Types are checked against the built-ins themselves, on samples of each.

use super::*;
use crate::builtins::{Context, stobjs};
use crate::heap::Obj;
use crate::ir::Atom;
use crate::ir::lower::fold;
use crate::program::{Builtin, Kind, Layout, Program};

fn value(text: &str) -> Value {
    text.parse().unwrap()
}

/// Whether a value is in a type, by the type's definition.
fn holds(ty: Type, value: &Value) -> bool {
    let is_among = |value: &Value, kinds: Kinds| {
        let kind = match Kinds::of(value.obj()) {
            Kinds::CONS if ends_in_nil(value) => Kinds::PROPER_CONS,
            Kinds::CONS => Kinds::IMPROPER_CONS,
            kind => kind,
        };
        kind.is_within(kinds)
    };
    match ty {
        Among(kinds) => is_among(value, kinds),
        Integer(least, most) => {
            value.obj().as_int().is_some()
                && least.is_none_or(|least| Value::from(least) <= *value)
                && most.is_none_or(|most| *value <= Value::from(most))
        }
        Float => float::exactly(value.obj()).is_some(),
        Cons { car, cdr } => {
            value.is_cons() && is_among(value.car(), car) && is_among(value.cdr(), cdr)
        }
        List { whole, elements } => {
            is_among(value, whole) && value.iter().all(|element| is_among(element, elements))
        }
        Stobj(_) => true,
    }
}

fn ends_in_nil(mut list: &Value) -> bool {
    while list.is_cons() {
        list = list.cdr();
    }
    list.is_nil()
}

/// Types, each with a value in it.
fn samples() -> Vec<(Type, Value)> {
    let mut samples = Vec::new();
    let others =
        "(nil t a #\\a \"a\" 1/2 1/3 -3 0 #c(0 1) (1) (1 0) (a . 1) ((a)) (1 2 . 3) (#\\a))";
    let types = [
        Type::ANY,
        Type::BOOLEAN,
        Float,
        Among(Kinds::IMMEDIATE),
        Among(Kinds::TRUE_LIST),
        Among(Kinds::NIL | Kinds::POSITIVE),
        Type::list_of(Kinds::NATURAL),
        Type::list_of(Kinds::CONS),
        List { whole: Kinds::PROPER_CONS, elements: Kinds::INTEGER | Kinds::CHARACTER },
        Stobj(Symbol::T),
    ];
    for value in &value(others) {
        for ty in types.into_iter().chain([Type::of_constant(value)]) {
            if holds(ty, value) {
                samples.push((ty, value.clone()));
            }
        }
    }
    let edges =
        [i128::MIN, -(1 << 62) - 1, -7, -1, 0, 1, 2, 8, 64, (1 << 62) - 1, 1 << 64, i128::MAX];
    for (index, &n) in edges.iter().enumerate() {
        let next = edges[(index + 3) % edges.len()];
        let types = [
            Type::between(n, n),
            Type::between(n.min(next), n.max(next)),
            Integer(Some(n), None),
            Integer(None, Some(n)),
        ];
        samples.extend(types.map(|ty| (ty, n.into())));
    }
    samples
}

#[test]
fn the_lattice_keeps_every_value() {
    let samples = samples();
    for (own, value) in &samples {
        assert!(holds(Type::of_constant(value), value), "{value}");
        assert!(holds(Type::of_kinds(own.kinds()), value), "{value} in {own}");
        for &(other, _) in &samples {
            let case = format!("{value} in {own}, with {other}");
            for wider in [own.union(other), other.union(*own), other.widened(*own)] {
                assert!(holds(wider, value), "{case}");
            }
            if holds(other, value) {
                assert!(own.intersection(other).is_some_and(|both| holds(both, value)), "{case}");
            } else {
                assert!(!own.is_within(other), "{case}");
            }
        }
    }
}

#[test]
fn widening_soon_ends() {
    let mut ty = Type::NOTHING;
    let mut changes = 0;
    for bits in 0..100 {
        let wider = ty.widened(Type::between(-bits, 1 << bits));
        changes += usize::from(wider != ty);
        ty = wider;
    }
    assert_eq!(ty, Type::INTEGERS);
    assert!(changes < 10);
}

/// These cannot be folded, so they are called: on a stobj with each kind of field, too.
#[test]
fn every_result_of_an_effect_is_of_its_type() {
    let form = "(st stp (a :scalar :value nil) (b 4 :value 0 (0 255)) (c 4 :value 0 :df)
                        (d :table :value nil))";
    let layout = Layout::from_form(&value(form)).unwrap();
    let mut program = Program::default();
    program.define_stobj(layout.clone());
    let mut samples = vec![(Stobj(layout.name), stobjs::new(&program, layout.name).unwrap())];
    for other in &value("(0 1 2 3 1/2 (a) 18446744073709551616)") {
        samples.push((Type::of_constant(other), other.obj().clone()));
    }
    let mut context = Context::new(&program, None, None);
    let mut random = fastrand::Rng::with_seed(1);
    for &builtin in Builtin::ALL.iter().filter(|builtin| builtin.kind() == Kind::Effect) {
        let mut tried = 0;
        let mut answered = 0;
        for _ in 0..3000 {
            let chosen = (0..builtin.arity()).map(|_| random.choice(&samples).unwrap().clone());
            let (types, mut arguments): (Vec<_>, Vec<_>) = chosen.unzip();
            let ty = Type::of_call(&program, builtin, &types);
            if ty == Type::ANY {
                continue;
            }
            if matches!(builtin, Builtin::MemoFind | Builtin::MemoPut) {
                arguments[0] = Obj::ZERO;
            }
            tried += 1;
            if let Ok(result) = builtin.call(&mut context, arguments).map(Obj::share) {
                assert!(holds(ty, &result), "{builtin:?} gave {result}, not {ty}");
                answered += 1;
            }
        }
        assert!(tried == 0 || answered > 0, "{builtin:?} never answered");
    }
}

#[test]
fn every_result_is_of_its_type_and_every_test_narrows_rightly() {
    let samples = samples();
    let program = Program::default();
    let mut checked = 0;
    for &builtin in Builtin::ALL.iter().filter(|builtin| matches!(builtin.arity(), 1..=3)) {
        let arity = builtin.arity() as u32;
        let stride = if arity == 3 { 211 } else { 1 };
        for number in (0..samples.len().pow(arity)).step_by(stride) {
            let chosen = (0..arity).map(|place| number / samples.len().pow(place) % samples.len());
            let (mut types, values): (Vec<_>, Vec<_>) =
                chosen.map(|index| samples[index].clone()).unzip();
            let ty = Type::of_call(&program, builtin, &types);
            if ty == Type::ANY {
                continue;
            }
            let atoms: Vec<_> = values.iter().cloned().map(Atom::Const).collect();
            let Some(Atom::Const(result)) = fold(builtin, &atoms) else { continue };
            assert!(holds(ty, &result), "{builtin:?} on {values:?} is {result}, not {ty}");
            if let Some(truth) = Type::decide(builtin, &types) {
                assert_eq!(result, Value::from(truth), "{builtin:?} on {values:?} in {types:?}");
            }
            Type::narrow(builtin, &mut types, !result.is_nil());
            for (&ty, value) in types.iter().zip(&values) {
                assert!(holds(ty, value), "{builtin:?} on {values:?} narrows to {ty}");
            }
            checked += 1;
        }
    }
    assert!(checked > 20_000);
}

#[test]
fn masks_and_comparisons_give_words() {
    let of_call = |builtin, x, y| Type::of_call(&Program::default(), builtin, &[x, y]);
    let word = Type::between(0, u32::MAX.into());
    assert_eq!(of_call(Builtin::Logand, Type::ANY, Type::of_constant(&u32::MAX.into())), word);
    assert_eq!(of_call(Builtin::Logxor, word, Type::between(0, 5)), word);
    assert!(!of_call(Builtin::Multiply, word, word).is_fixnum());
    let [index, _] = Type::ordered(Type::NATURALS, Type::between(256, 256), true).unwrap();
    assert_eq!(index, Type::between(0, 255));
}
