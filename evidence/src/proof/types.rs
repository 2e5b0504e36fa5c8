//! The optimiser's types as terms of the logic.

use acl2_runtime::Value;
use acl2_runtime::internals::ir::{Kinds, Type};
use acl2_runtime::internals::{Form, symbol};

pub fn call<const N: usize>(name: &str, arguments: [Value; N]) -> Value {
    Value::cons(symbol(name), Value::list(arguments))
}

/// Terms that are all true if `x` is of the type. They may say less than the type does.
pub fn tests_of(ty: Type, x: &Value) -> Vec<Value> {
    let of = |function| call(function, [x.clone()]);
    match ty {
        Type::Integer(least, most) => {
            let at_most = |low, high| call("NOT", [call("<", [high, low])]);
            let mut tests = vec![of("INTEGERP")];
            if let Some(least) = least {
                tests.push(at_most(Value::from(least).quoted(), x.clone()));
            }
            if let Some(most) = most {
                tests.push(at_most(x.clone(), Value::from(most).quoted()));
            }
            tests
        }
        Type::Float => vec![of("DFP")],
        // Tests that contradict each other would prove anything.
        Type::NOTHING => Vec::new(),
        _ => tests_of_kinds(ty.kinds(), x),
    }
}

/// Only what one recognizer says is written, since a disjunction would multiply the prover's cases.
fn tests_of_kinds(kinds: Kinds, x: &Value) -> Vec<Value> {
    if kinds == Kinds::NIL {
        return vec![call("NOT", [x.clone()])];
    }
    let recognizers = [
        (Kinds::BOOLEAN, "BOOLEANP"),
        (Kinds::SYMBOL, "SYMBOLP"),
        (Kinds::CHARACTER, "CHARACTERP"),
        (Kinds::STRING, "STRINGP"),
        (Kinds::RATIONAL, "RATIONALP"),
        (Kinds::NUMBER, "ACL2-NUMBERP"),
        (Kinds::CONS, "CONSP"),
        (Kinds::TRUE_LIST, "TRUE-LISTP"),
    ];
    let mut tests = Vec::new();
    for (accepted, recognizer) in recognizers {
        if kinds.is_within(accepted) {
            tests.push(call(recognizer, [x.clone()]));
        }
    }
    if tests.is_empty() && !kinds.overlaps(Kinds::NIL) {
        // A term is true if it is not `nil`.
        tests.push(x.clone());
    }
    tests
}
