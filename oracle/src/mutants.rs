//! Seeded faults in the functions of an export, to see how many of them `cargo acl2 test` finds.

use acl2_runtime::internals::{Form, Node, SpecialForm, deep, is_small};
use acl2_runtime::{BigInt, Symbol, Value, sym};

/// A body with one fault.
pub struct Mutant {
    /// The subterm as it was.
    pub old: Value,
    /// What is in its place.
    pub new: Value,
    /// The largest small term around the fault, for a reader to judge it by.
    pub surroundings: Value,
    /// Whether it is in the `:logic` side of an `mbe`.
    pub is_in_logic: bool,
    /// The whole body.
    pub body: Value,
}

/// Each way to put one fault in `term`.
pub fn mutants(term: &Value) -> Vec<Mutant> {
    let mut all = Vec::new();
    for new in faults(term).into_iter().filter(|new| new != term) {
        all.push(Mutant {
            old: term.clone(),
            surroundings: new.clone(),
            is_in_logic: false,
            body: new.clone(),
            new,
        });
    }
    let mut elements: Vec<_> = term.iter().cloned().collect();
    let first_argument = match Node::of(term) {
        Node::Variable(_) | Node::Constant(_) => return all,
        Node::Lambda { formals, body, .. } => {
            for mutant in deep(|| mutants(body)) {
                let lambda = Value::list([term.car().car(), formals, &mutant.body]);
                all.push(Mutant { body: Value::cons(lambda, term.cdr()), ..mutant });
            }
            1
        }
        // These only check, or their first arguments only label or check.
        _ if term.car().acl2_name() == Some("CHECK-DCL-GUARDIAN") => return all,
        _ if term.car().acl2_name() == Some("THE-CHECK") => 3,
        _ if SpecialForm::of(term) == Some(SpecialForm::Mbe) => 2,
        _ if SpecialForm::of(term).is_some() => 3,
        Node::Call(..) => 1,
    };
    for position in first_argument..elements.len() {
        let argument = elements[position].clone();
        let is_logic_side = position == 3 && SpecialForm::of(term) == Some(SpecialForm::Mbe);
        for mutant in deep(|| mutants(&argument)) {
            elements[position] = mutant.body;
            let is_in_logic = is_logic_side || mutant.is_in_logic;
            let body = Value::from(&elements);
            let surroundings = if is_small(&body, 80) { body.clone() } else { mutant.surroundings };
            all.push(Mutant { body, surroundings, is_in_logic, ..mutant });
        }
        elements[position] = argument;
    }
    all
}

/// The wrong terms that might stand where `term` does.
fn faults(term: &Value) -> Vec<Value> {
    let call = |name: Symbol, arguments: &[&Value]| Value::cons(name, arguments);
    let [first, second, third] = [1, 2, 3].map(|index| term.nth(index));
    match term.car().acl2_name() {
        Some("QUOTE") => match BigInt::try_from(first) {
            Ok(integer) => {
                [&integer + 1, integer - 1].map(|it: BigInt| Value::from(it).quoted()).into()
            }
            Err(_) if *first == Value::T => vec![Value::NIL.quoted()],
            Err(_) => Vec::new(),
        },
        Some("IF") => vec![call(sym!("IF"), &[first, third, second])],
        Some("<") => {
            let reversed = call(sym!("<"), &[second, first]);
            vec![call(sym!("NOT"), &[&reversed]), reversed]
        }
        Some("CAR") => vec![call(sym!("CDR"), &[first])],
        Some("CDR") => vec![call(sym!("CAR"), &[first])],
        Some("BINARY-+") => vec![call(sym!("BINARY-*"), &[first, second])],
        Some("BINARY-*") => vec![call(sym!("BINARY-+"), &[first, second])],
        Some("BINARY-LOGAND") => vec![call(sym!("BINARY-LOGIOR"), &[first, second])],
        Some("BINARY-LOGIOR" | "BINARY-LOGXOR") => {
            vec![call(sym!("BINARY-LOGAND"), &[first, second])]
        }
        Some("BINARY-APPEND") => vec![call(sym!("BINARY-APPEND"), &[second, first])],
        Some("NOT" | "UNARY--") => vec![first.clone()],
        _ => Vec::new(),
    }
}
