//! Takes each built-in in the table, gives it large arguments, and counts its steps and bytes.

use super::Budget;
use crate::api::Environment;
use crate::base::budget::{self, UNITS_PER_STEP, steps_granted};
use crate::base::{Result, memory};
use crate::builtins::{Context, tidy_indexes};
use crate::heap::{Obj, Value};
use crate::program::{Builtin, Kind};
use num_bigint::BigInt;

/// What one call took.
struct Spending {
    steps: u64,
    bytes: i64,
    result: Result<Obj>,
}

fn cost(budget: &Budget, builtin: Builtin, arguments: &[&Value]) -> Spending {
    thread_local!(static ENVIRONMENT: Environment = Environment::builder().build().unwrap());
    ENVIRONMENT.with(|environment| {
        let machine = environment.machine();
        let steps_before = steps_granted();
        let bytes_before = memory::in_use();
        memory::take_peak();
        let result = budget.run(|| {
            budget::spend(0)?;
            let mut context = Context::new(machine.program(), Some(machine), None);
            let result = builtin.call(&mut context, arguments.iter().map(|it| it.obj().clone()))?;
            // An engine does this before its next step.
            budget::check().map(|()| result)
        });
        let bytes = memory::take_peak() - bytes_before;
        tidy_indexes(true);
        Spending { steps: steps_granted() - steps_before, bytes, result }
    })
}

/// All but those that print, which write shared parts out, and those that need a stobj or a file.
fn built_ins() -> impl Iterator<Item = Builtin> {
    let prints = |builtin: Builtin| builtin.name().name().starts_with(b"FMT-");
    let is_the_lowerings = |builtin: Builtin| builtin.name().name().is_empty();
    Builtin::ALL.iter().copied().filter(move |&builtin| {
        let is_effect = builtin.kind() == Kind::Effect;
        !prints(builtin) && !(is_effect && (builtin.is_internal() || is_the_lowerings(builtin)))
    })
}

/// Each way to choose the first three arguments, by their places among `count`.
fn choices(builtin: Builtin, count: usize) -> impl Iterator<Item = Vec<usize>> {
    let places = builtin.arity().min(3) as u32;
    let digits = move |choice| (0..places).map(|place| choice / count.pow(place) % count).collect();
    (0..count.pow(places)).map(digits)
}

fn chosen<'a>(arguments: &'a [Value], choice: &[usize]) -> Vec<&'a Value> {
    choice.iter().map(|&place| &arguments[place]).collect()
}

/// Arguments of about this many conses or words each, and two small ones.
fn arguments(size: usize) -> Vec<Value> {
    let header = format!("(:header :dimensions ({size}) :maximum-length {})", 2 * size);
    let pairs = (0..size).map(|key| Value::cons(key, 1));
    vec![
        Value::list(0..size),
        Value::list(0..size),
        Value::list(pairs.chain([header.parse().unwrap()])),
        Value::string(vec![b'a'; 8 * size]),
        Value::from((BigInt::from(3) << (64 * size)) - 1),
        Value::from(size),
        Value::from(2),
        "list".parse().unwrap(),
    ]
}

#[test]
fn each_stops_at_once_under_a_small_budget() {
    const SIZE: usize = 20_000;
    const STEPS: u64 = 20;
    const BYTES: usize = 4096;
    let arguments = arguments(SIZE);
    let budgets = [BYTES, 1 << 30].map(|bytes| Budget::new().steps(STEPS).memory(bytes));
    let mut late = Vec::new();
    for builtin in built_ins() {
        for choice in choices(builtin, arguments.len()) {
            for budget in &budgets {
                let Spending { steps, bytes, result } =
                    cost(budget, builtin, &chosen(&arguments, &choice));
                // Work that cannot fail is one pass over the arguments, counted before or after it.
                // The string has `8 * SIZE` characters.
                let most = if result.is_ok() { STEPS } else { 10 * (SIZE / UNITS_PER_STEP) as u64 };
                if steps > most || bytes > 20 * BYTES as i64 {
                    late.push(format!("{builtin:?} {choice:?}: {steps} steps, {bytes} bytes"));
                }
            }
        }
    }
    assert!(late.is_empty(), "{}", late.join("\n"));
}

/// The bounds are those of ACL2's definitions on Lisp's conses, strings and integers.
#[test]
fn the_work_of_each_grows_no_faster_than_acl2s() {
    use Builtin::*;
    const SIZE: usize = 1000;
    // These take constant time on any arguments.
    let constant = [
        Acl2Numberp,
        Integerp,
        Natp,
        Posp,
        Evenp,
        Oddp,
        Zerop,
        Plusp,
        Minusp,
        Signum,
        Logbitp,
        IntegerLength,
        UnsignedBytep,
        SignedBytep,
        Numerator,
        Denominator,
        Realpart,
        Imagpart,
        Conjugate,
        Abs,
        Fix,
        Ifix,
        Nfix,
        Cons,
        Car,
        Cdr,
        Acons,
        HonsAcons,
        MakeFastAlist,
        Char,
        String,
        SymbolName,
        Stringp,
        Consp,
        Endp,
        IsFloat,
        CodeChar,
        DigitToChar,
    ];
    // Lisp multiplies, divides and prints long integers in quadratic time, and `mod-expt` repeats
    // that for each bit.
    let quadratic = [
        Multiply,
        Floor,
        Ceiling,
        Truncate,
        Round,
        Mod,
        Rem,
        NonnegativeIntegerQuotient,
        Expt,
        ExplodeAtom,
        ExplodeAnything,
        ExplodeNatural,
        MultiplyMod,
    ];
    // ACL2 compares each element with each.
    let pairwise = [Sublis, IsAmong];
    let small = arguments(SIZE);
    let large = arguments(4 * SIZE);
    let budget = Budget::new().steps(300_000).memory(32 << 20);
    let mut compared = 0;
    for builtin in built_ins().filter(|&builtin| builtin != ModExpt) {
        let factor = match builtin {
            _ if constant.contains(&builtin) => 1,
            _ if quadratic.contains(&builtin) || pairwise.contains(&builtin) => 17,
            // This leaves room for a logarithm, and for a table that has just doubled.
            _ => 6,
        };
        for choice in choices(builtin, small.len()) {
            let before = cost(&budget, builtin, &chosen(&small, &choice));
            if before.result.is_err() || before.steps > 15_000 {
                continue;
            }
            let after = cost(&budget, builtin, &chosen(&large, &choice));
            let steps = (before.steps, after.steps);
            let bytes = (before.bytes, after.bytes);
            assert!(
                after.steps <= factor * before.steps + 10,
                "{builtin:?} {choice:?}: {steps:?} steps"
            );
            // The pool takes its cells in batches.
            let is_bounded = after.bytes <= factor as i64 * (before.bytes + (16 << 10));
            assert!(is_bounded, "{builtin:?} {choice:?}: {bytes:?} bytes");
            compared += 1;
        }
    }
    assert!(compared > 10_000, "{compared}");
}

/// These stop at the first difference or match, which here is near the start.
#[test]
fn a_search_that_ends_early_costs_little() {
    use Builtin::*;
    let long = |first| Value::string([&[first][..], &[b'z'; 100_000]].concat());
    let list = Value::list(0..100_000);
    let calls: [(_, &[&Value]); 9] = [
        (StringLt, &[&long(b'a'), &long(b'b')]),
        (StringLe, &[&long(b'a'), &long(b'b')]),
        (Lexorder, &[&long(b'a'), &long(b'b')]),
        (Position, &[&Value::character(b'a'), &long(b'a')]),
        (Subseq, &[&long(b'a'), &5.into(), &9.into()]),
        (Subseq, &[&list, &5.into(), &9.into()]),
        (Length, &[&long(b'a')]),
        (Member, &[&3.into(), &list]),
        (Logand, &[&255.into(), &(BigInt::from(-3) << 9_000_000_u32).into()]),
    ];
    for (builtin, arguments) in calls {
        let Spending { result, .. } =
            cost(&Budget::new().steps(5).memory(1000), builtin, arguments);
        assert!(result.is_ok(), "{builtin:?}");
    }
}

/// Tries every built-in on lists that refer again and again to one large value.
#[test]
fn none_goes_far_past_its_budget_on_shared_structure() {
    const COUNT: usize = 500;
    let arguments = || {
        let list = |last| Value::list((0..COUNT).chain([last]));
        let string = |last| Value::string([&[b'a'; 20_000][..], &[last]].concat());
        let many = |value: Value| Value::from(vec![value; COUNT]);
        let twice = |value: Value| Value::cons(&value, &value);
        let header: Value =
            "(:header :dimensions (999) :maximum-length 1000 :default)".parse().unwrap();
        let header = Value::list(header.iter().cloned().chain([list(0)]));
        let element = list(0);
        let array = (0..COUNT).map(|index| Value::cons(index, &element));
        let lists = [list(0), list(1), many(list(0)), many(list(0)), many(twice(list(0)))];
        let strings = [string(0), string(1), many(string(0)), many(twice(string(0)))];
        let unsorted = Value::list([list(1), list(0)].iter().cycle().take(COUNT));
        [&lists[..], &strings, &[unsorted, Value::list(array.chain([header])), Value::T]].concat()
    };
    for builtin in built_ins() {
        let arguments = arguments();
        for choice in choices(builtin, arguments.len()) {
            let Spending { steps, .. } =
                cost(&Budget::new().steps(100), builtin, &chosen(&arguments, &choice));
            assert!(steps < 5000, "{builtin:?} {choice:?}: {steps} steps");
        }
    }
}
