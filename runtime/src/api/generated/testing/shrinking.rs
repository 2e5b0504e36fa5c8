//! Makes the arguments of a failing call as small as it can.
//!
//! It knows no types. A typed value shrinks because a part is replaced by a smaller part of itself,
//! or by a spare value, and a change that breaks the type makes the call stop failing.

use num_bigint::BigInt;

use crate::data::View;
use crate::heap::Value;

/// How many parts of a value are looked at.
const LARGEST: usize = 2000;
/// How many of a value's own parts, and how many spares, are tried in its place.
const SUBSTITUTES: usize = 40;

/// A way from a value to a part of it: `true` for each car, and `false` for each cdr.
type Path = Vec<bool>;

/// Simpler arguments on which `fails` still holds. It is asked up to `patience` times.
pub fn shrink(
    arguments: Vec<Value>,
    spares: &[Value],
    mut patience: usize,
    mut fails: impl FnMut(&[Value]) -> bool,
) -> Vec<Value> {
    let mut spares: Vec<_> = spares.iter().map(|spare| (size(spare), spare)).collect();
    spares.sort();
    spares.dedup();
    let count = arguments.len();
    let mut list = Value::from(arguments);
    let mut has_shrunk = true;
    while std::mem::take(&mut has_shrunk) {
        let path_to = |position| [vec![false; position], vec![true]].concat();
        let mut waiting: Vec<Path> = (0..count).rev().map(path_to).collect();
        while let Some(path) = waiting.pop() {
            let part = part_at(&list, &path).clone();
            let mut smaller = None;
            for candidate in simpler(&part, &spares).into_iter().take(patience) {
                patience -= 1;
                let changed = with_part(&list, &path, candidate);
                if fails(&changed.iter().cloned().collect::<Vec<_>>()) {
                    smaller = Some(changed);
                    break;
                }
            }
            if let Some(smaller) = smaller {
                list = smaller;
                has_shrunk = true;
                waiting.push(path);
            } else if part.is_cons() && patience > 0 {
                waiting.extend([false, true].map(|is_car| [&path[..], &[is_car]].concat()));
            }
        }
    }
    list.iter().cloned().collect()
}

fn part_at<'v>(value: &'v Value, path: &[bool]) -> &'v Value {
    path.iter().fold(value, |value, &is_car| if is_car { value.car() } else { value.cdr() })
}

fn with_part(value: &Value, path: &[bool], part: Value) -> Value {
    let mut parents = vec![value];
    for step in path.chunks(1) {
        parents.push(part_at(parents[parents.len() - 1], step));
    }
    let mut changed = part;
    for (parent, &is_car) in parents[..path.len()].iter().zip(path).rev() {
        changed = if is_car {
            Value::cons(changed, parent.cdr())
        } else {
            Value::cons(parent.car(), changed)
        };
    }
    changed
}

/// The conses of a value, the outer ones first.
fn conses(value: &Value) -> Vec<&Value> {
    let mut found = Vec::new();
    found.extend(Some(value).filter(|it| it.is_cons()));
    let mut next = 0;
    while let Some(&cons) = found.get(next).filter(|_| found.len() < LARGEST) {
        found.extend([cons.car(), cons.cdr()].into_iter().filter(|it| it.is_cons()));
        next += 1;
    }
    found
}

fn size(value: &Value) -> usize {
    conses(value).len()
}

/// The values that are a step simpler, the simplest first.
fn simpler(value: &Value, spares: &[(usize, &Value)]) -> Vec<Value> {
    let mut all = vec![Value::NIL, Value::ZERO];
    match value.view() {
        _ if all.contains(value) => return Vec::new(),
        View::Cons(car, cdr) => {
            let parts = conses(value);
            // A spare that starts as another does is mostly of the same case of the same type.
            let mut heads = Vec::new();
            for &(_, spare) in spares.iter().take_while(|(size, _)| *size < parts.len()) {
                if spare.is_cons() && !heads.contains(&spare.car()) && heads.len() < SUBSTITUTES {
                    heads.push(spare.car());
                    all.push(spare.clone());
                }
            }
            all.extend([cdr.clone(), car.clone()]);
            all.extend(parts.into_iter().skip(1).take(SUBSTITUTES).cloned());
        }
        View::Integer(n) => {
            let n: &BigInt = &n;
            // Half of it, three quarters, and so on up to one less.
            all.extend(
                (1..n.bits()).map(|places| Value::from(n - n / (BigInt::from(1) << places))),
            );
        }
        View::String(text @ [_, ..]) => {
            all.extend([&text[..text.len() - 1], &text[1..]].map(Value::string));
        }
        View::Ratio(ratio) => all.push(ratio.to_integer().into()),
        _ => {}
    }
    all
}

#[test]
fn a_list_with_a_large_element_shrinks_to_the_least_one() {
    let has_large = |arguments: &[Value]| {
        arguments[1].iter().any(|element| i64::try_from(element).is_ok_and(|n| n >= 1000))
    };
    let arguments = ["\"unused\"", "(3 (a b) 70000 1/2)"].map(|text| text.parse().unwrap());
    let smallest = shrink(arguments.into(), &[], 3000, has_large);
    assert_eq!(Value::from(smallest).to_string(), "(NIL (1000))");
}
