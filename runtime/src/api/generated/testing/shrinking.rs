//! Makes the arguments of a failing call as small as it can.

use num_bigint::BigInt;

use crate::data::View;
use crate::heap::Value;

/// The most calls that are tried.
const PATIENCE: usize = 3000;

/// Simpler arguments on which `fails` still holds.
pub fn shrink(mut arguments: Vec<Value>, mut fails: impl FnMut(&[Value]) -> bool) -> Vec<Value> {
    let mut left = PATIENCE;
    loop {
        let with = |place: usize, value| {
            let mut changed = arguments.clone();
            changed[place] = value;
            changed
        };
        let places = arguments.iter().enumerate();
        let candidates =
            places.flat_map(|(place, it)| simpler(it).into_iter().map(move |it| (place, it)));
        let mut tried =
            candidates.map(|(place, it)| with(place, it)).take(left).inspect(|_| left -= 1);
        let Some(smaller) = tried.find(|candidate| fails(candidate)) else { return arguments };
        arguments = smaller;
    }
}

/// The values that are a step simpler, the simplest first.
fn simpler(value: &Value) -> Vec<Value> {
    let mut all = vec![Value::NIL, Value::ZERO];
    match value.view() {
        _ if all.contains(value) => return Vec::new(),
        View::Cons(car, cdr) => {
            all.extend([cdr.clone(), car.clone()]);
            all.extend(simpler(cdr).into_iter().map(|cdr| Value::cons(car, cdr)));
            all.extend(simpler(car).into_iter().map(|car| Value::cons(car, cdr)));
        }
        View::Integer(n) => {
            let n: &BigInt = &n;
            // Half of it, three quarters, and so on up to one less.
            all.extend(
                (1..n.bits()).map(|places| Value::from(n - n / (BigInt::from(1) << places))),
            );
        }
        View::String([first @ .., _]) => all.push(Value::string(first)),
        View::Ratio(ratio) => all.push(ratio.to_integer().into()),
        _ => {}
    }
    if let View::String([_, rest @ ..]) = value.view() {
        all.push(Value::string(rest));
    }
    all
}

#[test]
fn a_list_with_a_large_element_shrinks_to_the_least_one() {
    let has_large = |arguments: &[Value]| {
        arguments[1].iter().any(|element| i64::try_from(element).is_ok_and(|n| n >= 1000))
    };
    let arguments = ["\"unused\"", "(3 (a b) 70000 1/2)"].map(|text| text.parse().unwrap());
    assert_eq!(Value::from(shrink(arguments.into(), has_large)).to_string(), "(NIL (1000))");
}
