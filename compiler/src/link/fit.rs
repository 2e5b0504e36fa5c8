//! Whether the Rust type of a parameter plainly contradicts the function's guard.
//!
//! The values of a type are described by a few [`Sort`]s, such as "the positive integers". The
//! guard is then evaluated with a sort in the place of the argument. Whatever that cannot decide
//! counts as satisfiable, so no signature that can work is refused.

use acl2_runtime::internals::{Callee, Form, Node, Program, deep};
use acl2_runtime::{Environment, Symbol, Value};

/// Tests whose result is the same for all values of a sort.
const EXACT: [&str; 15] = [
    "ACL2-NUMBERP",
    "ATOM",
    "BOOLEANP",
    "CHARACTERP",
    "CONSP",
    "ENDP",
    "INTEGERP",
    "KEYWORDP",
    "NATP",
    "NOT",
    "NULL",
    "POSP",
    "RATIONALP",
    "STRINGP",
    "SYMBOLP",
];
/// Tests that refuse a whole sort if they refuse its sample. So do those that end in `LISTP`.
const REFUSING: [&str; 6] =
    ["BITP", "DFP", "EQLABLEP", "SIGNED-BYTE-P", "STANDARD-CHAR-P+", "UNSIGNED-BYTE-P"];
/// How many calls of one guard are looked at.
const FUEL: usize = 2000;

/// Values that guards seldom tell apart.
#[derive(Clone, Debug)]
pub enum Sort {
    /// The integers below 0.
    Negative,
    /// The integers above 0.
    Positive,
    /// The rationals that are not integers.
    Ratio,
    /// The strings.
    String,
    /// One value.
    Only(Value),
    /// The lists that are not empty, with a first element of this sort.
    List(Box<Self>),
    /// Anything.
    Any,
}

impl Sort {
    /// The member that the tests above are most likely to accept.
    fn sample(&self) -> Option<Value> {
        Some(match self {
            Self::Negative => (-1).into(),
            Self::Positive => 1.into(),
            Self::Ratio => "1/2".parse().ok()?,
            Self::String => "".into(),
            Self::Only(value) => value.clone(),
            Self::List(element) => Value::list([element.sample()?]),
            Self::Any => return None,
        })
    }

    /// Whether no value of this sort, as the argument at `position`, satisfies the guard of
    /// `function`.
    pub fn contradicts(&self, program: &Program, function: Symbol, position: usize) -> bool {
        let (Some(id), Ok(built_ins)) = (program.find(function), Environment::builder().build())
        else {
            return false;
        };
        let bindings = [(program[id].formals[position], self.clone())];
        let mut guesser = Guesser { program, built_ins, fuel: FUEL, active: Vec::new() };
        let result = guesser.term(program[id].guard.as_ref(), &bindings);
        result.truth() == Some(false)
    }

    fn truth(&self) -> Option<bool> {
        match self {
            Self::Any => None,
            Self::Only(value) => Some(!value.is_nil()),
            _ => Some(true),
        }
    }
}

struct Guesser<'a> {
    program: &'a Program,
    built_ins: Environment,
    fuel: usize,
    active: Vec<Symbol>,
}

impl Guesser<'_> {
    fn term(&mut self, term: &Value, bindings: &[(Symbol, Sort)]) -> Sort {
        let Some(fuel) = self.fuel.checked_sub(1) else { return Sort::Any };
        self.fuel = fuel;
        let mut guess = |term: &Value| deep(|| self.term(term, bindings));
        match Node::of(term) {
            Node::Constant(value) => Sort::Only(value.clone()),
            Node::Variable(name) => bindings
                .iter()
                .find(|(bound, _)| *bound == name)
                .map_or(Sort::Any, |(_, sort)| sort.clone()),
            Node::Call(_, arguments) if term.car().acl2_name() == Some("IF") => {
                match guess(arguments.car()).truth() {
                    Some(truth) => guess(arguments.nth(if truth { 1 } else { 2 })),
                    None => {
                        let mut is_false =
                            |branch| guess(arguments.nth(branch)).truth() == Some(false);
                        if is_false(1) && is_false(2) { Sort::Only(Value::NIL) } else { Sort::Any }
                    }
                }
            }
            Node::Call(name, arguments) => {
                let sorts = arguments.iter().map(guess).collect();
                self.call(name, sorts).unwrap_or(Sort::Any)
            }
            Node::Lambda { formals, body, arguments } => {
                let bindings: Vec<_> = formals
                    .iter()
                    .filter_map(Value::as_symbol)
                    .zip(arguments.iter().map(guess))
                    .collect();
                deep(|| self.term(body, &bindings))
            }
        }
    }

    fn call(&mut self, name: Symbol, mut sorts: Vec<Sort>) -> Option<Sort> {
        if let Callee::Defined(id) = self.program.callee(name)? {
            let formals = &self.program[id].formals;
            let body = self.program[id].term()?;
            if self.active.contains(&name) {
                return None;
            }
            self.active.push(name);
            let result =
                self.term(body.as_ref(), &formals.iter().copied().zip(sorts).collect::<Vec<_>>());
            self.active.pop();
            return Some(result);
        }
        let name = Value::from(name).acl2_name()?;
        let last = sorts.pop()?;
        let is_refusing = REFUSING.contains(&name) || name.ends_with("LISTP");
        match (name, &last) {
            ("RETURN-LAST", _) => Some(last),
            ("CAR", Sort::List(element)) => Some((**element).clone()),
            ("INTEGER-RANGE-P", _) => self
                .call("integerp".parse().ok()?, vec![last])
                .filter(|is| is.truth() == Some(false)),
            _ if EXACT.contains(&name) || is_refusing => {
                let known = |sort: &Sort| {
                    if let Sort::Only(value) = sort { Some(value.clone()) } else { None }
                };
                let sample = if is_refusing || !matches!(last, Sort::List(_)) {
                    last.sample()
                } else {
                    Some(Value::list([0]))
                };
                let arguments =
                    sorts.iter().map(known).chain([sample]).collect::<Option<Vec<_>>>()?;
                let result = self.built_ins.call(name, &arguments).ok()?;
                if is_refusing && !result.is_nil() { None } else { Some(Sort::Only(result)) }
            }
            _ => None,
        }
    }
}
