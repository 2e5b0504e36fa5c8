//! Reads a type off the definition of its recognizer, or off a guard.
//!
//! That finds ranges of integers, options, lists and enumerations, whichever macro made them.

use std::collections::HashSet;

use acl2_runtime::internals::{Form, Node, deep};
use acl2_runtime::{Symbol, Value};

use super::Resolver;
use crate::model::Type;
use crate::model::terms::{arguments_of, call, constant, nil};
use crate::translate::translate_function;

/// The most subterms of a definition or a guard that are looked at.
const MOST_PARTS: usize = 20_000;

/// A type that a condition implies.
pub(super) struct Implied {
    pub of: Type,
    /// Whether the condition asks for nothing more.
    pub is_all: bool,
}

/// The function, if `term` is a call of one on just `argument`.
pub(super) fn called_on(term: &Value, argument: &Value) -> Option<Symbol> {
    let [function, given] = term.parts()?;
    if given == argument && constant(term).is_none() { function.as_symbol() } else { None }
}

/// The logical meaning of `term`, with no lambdas. `None` if that takes more than `left` subterms.
fn expand(term: &Value, bound: &[(&Value, Value)], left: &mut usize) -> Option<Value> {
    *left = left.checked_sub(1)?;
    let mut each = |terms: &Value| -> Option<Vec<_>> {
        terms.iter().map(|term| deep(|| expand(term, bound, left))).collect()
    };
    match (Node::of(term), term.car().acl2_name()) {
        (Node::Constant(_), _) => Some(term.clone()),
        (Node::Variable(_), _) => match bound.iter().find(|(name, _)| *name == term) {
            Some((_, value)) => Some(value.clone()),
            None => Some(term.clone()),
        },
        (_, Some("RETURN-LAST" | "THE-CHECK")) => each(term.drop_first(3))?.pop(),
        (Node::Call(function, arguments), _) => Some(Value::cons(function, each(arguments)?)),
        (Node::Lambda { formals, body, arguments }, _) => {
            let bound: Vec<_> = formals.iter().zip(each(arguments)?).collect();
            deep(|| expand(body, &bound, left))
        }
    }
}

pub(super) fn conjuncts(term: &Value) -> Vec<&Value> {
    let mut found = Vec::new();
    let mut waiting = vec![term];
    for looked_at in 0.. {
        let Some(term) = waiting.pop() else { break };
        match arguments_of(term, "IF") {
            Some([first, second, otherwise]) if looked_at < MOST_PARTS && *otherwise == nil() => {
                waiting.extend([second, first])
            }
            _ if constant(term) == Some(&Value::T) => {}
            _ => found.push(term),
        }
    }
    found
}

/// The constant, if `term` tests whether `x` is that.
fn compared_with<'t>(term: &'t Value, x: &Value) -> Option<&'t Value> {
    let called =
        |functions: &[&str]| term.car().acl2_name().is_some_and(|it| functions.contains(&it));
    match &term.cdr().iter().collect::<Vec<_>>()[..] {
        [given] if *given == x && called(&["NOT", "NULL"]) => Some(term.drop_first(2)),
        [given, other] if *given == x && called(&["EQ", "EQL", "EQUAL"]) => constant(other),
        _ => None,
    }
}

fn is_nil_test(term: &Value, x: &Value) -> bool {
    compared_with(term, x).is_some_and(Value::is_nil)
}

/// Whether `None` could not be mistaken for a value of the type.
fn lacks_nil(of: &Type) -> bool {
    match of {
        Type::Refined(inner, _) => lacks_nil(inner),
        Type::Any | Type::Boolean | Type::Symbol => false,
        _ => of.parts().is_empty(),
    }
}

/// The type of one of ACL2's own recognizers.
fn built_in(name: Symbol) -> Option<Type> {
    let list = |element: Type| Type::List(element.into());
    Some(match Value::from(name).acl2_name()? {
        "BOOLEANP" => Type::Boolean,
        "CHARACTERP" => Type::Character,
        "STRINGP" => Type::String,
        "SYMBOLP" => Type::Symbol,
        "RATIONALP" => Type::Rational,
        "INTEGERP" => Type::Integer,
        "NATP" => Type::Natural,
        "POSP" => Type::Positive,
        "BITP" => Type::Unsigned(1),
        "TRUE-LISTP" => list(Type::Any),
        "BOOLEAN-LISTP" => list(Type::Boolean),
        "CHARACTER-LISTP" => list(Type::Character),
        "STRING-LISTP" => list(Type::String),
        "SYMBOL-LISTP" => list(Type::Symbol),
        "RATIONAL-LISTP" => list(Type::Rational),
        "INTEGER-LISTP" => list(Type::Integer),
        "NAT-LISTP" => list(Type::Natural),
        "POS-LISTP" => list(Type::Positive),
        _ => return None,
    })
}

impl Resolver<'_> {
    /// The body and the formal of a function of one argument.
    fn definition(&mut self, name: Symbol) -> Option<(Value, Value)> {
        let function = &translate_function(self.world, name)?.function;
        let (&[formal], Some(body)) = (&function.formals[..], function.term()) else { return None };
        Some((expand(body.as_ref(), &[], &mut { MOST_PARTS })?, formal.into()))
    }

    /// The constants that a function accepts, if it only compares its argument with each.
    pub(super) fn members(&mut self, name: Symbol) -> Option<Vec<Value>> {
        let (body, x) = self.definition(name)?;
        let mut members = Vec::new();
        let mut rest = Some(&body);
        while let Some(term) = rest.filter(|&term| *term != nil()) {
            let is_or =
                |[test, yes, _]: &[&Value; 3]| yes == test || constant(yes) == Some(&Value::T);
            let or = arguments_of(term, "IF").filter(is_or);
            let test = or.map_or(term, |[test, ..]| test);
            match arguments_of(test, "MEMBER-EQUAL").filter(|[given, _]| **given == x) {
                Some([_, list]) => members.extend(constant(list)?.iter().cloned()),
                None => members.push(compared_with(test, &x)?.clone()),
            }
            rest = or.map(|[.., no]| no);
        }
        let mut seen = HashSet::new();
        members.retain(|member| seen.insert(member.clone()));
        if members.is_empty() { None } else { Some(members) }
    }

    /// The type that a function of one argument recognizes.
    pub(super) fn of_definition(&mut self, name: Symbol) -> Option<Type> {
        if let Some(found) = built_in(name) {
            return Some(found);
        }
        let (body, x) = self.definition(name)?;
        let Implied { of, is_all } =
            self.list(&body, &x, name).or_else(|| self.all_of(&body, &x))?;
        Some(if is_all { of } else { Type::Refined(of.into(), name) })
    }

    pub(super) fn of_condition(&mut self, term: &Value, variable: Symbol) -> Option<Implied> {
        self.all_of(&expand(term, &[], &mut { MOST_PARTS })?, &variable.into())
    }

    /// The most telling of the types that the parts of a conjunction give `x`.
    fn all_of(&mut self, term: &Value, x: &Value) -> Option<Implied> {
        let conjuncts = conjuncts(term);
        if conjuncts.is_empty() {
            return Some(Implied { of: Type::Any, is_all: true });
        }
        let vagueness = |it: &Implied| match &it.of {
            Type::Any | Type::Rational => 3,
            Type::List(element) if **element == Type::Any => 2,
            Type::Integer | Type::Symbol => 2,
            Type::Natural => 1,
            _ => 0,
        };
        let implied = conjuncts.iter().filter_map(|term| deep(|| self.one_of(term, x)));
        let Implied { of, is_all } = implied.min_by_key(vagueness)?;
        let has = |term| conjuncts.contains(&&term);
        let not_negative = call("NOT", [call("<", [x.clone(), Value::from(0).quoted()])]);
        let of = if of == Type::Integer && has(not_negative) { Type::Natural } else { of };
        Some(Implied { of, is_all: is_all && conjuncts.len() == 1 })
    }

    fn one_of(&mut self, term: &Value, x: &Value) -> Option<Implied> {
        let bits = |function| {
            let [bits, _] = arguments_of(term, function).filter(|[_, given]| *given == x)?;
            u32::try_from(constant(bits)?).ok().filter(|&bits| bits > 0)
        };
        let of = match called_on(term, x) {
            Some(recognizer) => self.of_recognizer(recognizer),
            None => (bits("UNSIGNED-BYTE-P").map(Type::Unsigned))
                .or_else(|| bits("SIGNED-BYTE-P").map(Type::Signed)),
        };
        of.map(|of| Implied { of, is_all: true }).or_else(|| self.option(term, x))
    }

    fn option(&mut self, term: &Value, x: &Value) -> Option<Implied> {
        let [test, yes, no] = arguments_of(term, "IF")?;
        let is_true = |branch: &Value| branch == test || constant(branch) == Some(&Value::T);
        let some = if is_nil_test(test, x) && is_true(yes) {
            no
        } else if is_nil_test(no, x) && is_true(yes) {
            test
        } else if test == x && constant(no) == Some(&Value::T) {
            yes
        } else {
            return None;
        };
        let Implied { of, is_all } = self.all_of(some, x)?;
        lacks_nil(&of).then(|| Implied { of: Type::Option(of.into()), is_all })
    }

    /// The body of `name`, if it tests the first element of `x` and calls itself on the rest.
    fn list(&mut self, body: &Value, x: &Value, name: Symbol) -> Option<Implied> {
        let [test, yes, no] = arguments_of(body, "IF")?;
        let (more, end) = match called_on(test, x).and(test.car().acl2_name())? {
            "CONSP" => (yes, no),
            "ATOM" | "ENDP" => (no, yes),
            _ => return None,
        };
        if !is_nil_test(end, x) && constant(end) != Some(&Value::T) {
            return None;
        }
        let [first, rest] = ["CAR", "CDR"].map(|part| call(part, [x.clone()]));
        let mut tests = conjuncts(more);
        if called_on(tests.pop()?, &rest) != Some(name) {
            return None;
        }
        let both = |test: &Value, others| call("IF", [test.clone(), others, nil()]);
        let of_first = tests.into_iter().rfold(Value::T.quoted(), |others, it| both(it, others));
        let Implied { of, is_all } = self.all_of(&of_first, &first)?;
        Some(Implied { of: Type::List(of.into()), is_all })
    }
}
