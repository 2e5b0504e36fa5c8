//! `for` loops: `(collect$ 'body (when$ 'test (until$ 'test target)))` and the like.
//!
//! In the "fancy" forms, such as `collect$+`, each lambda also takes a list of the outer variables
//! that it uses, and the target is `(loop$-as (list target ...))`.

use acl2_runtime::Value;
use acl2_runtime::internals::{Form, Node, SpecialForm};

use super::{Lambda, Loops, guarded, variable};
use crate::model::terms::{self, Rewriter, arguments_of, bind, call, constant, nil, return_last};
use crate::translate::may_have_effects;

/// One call of `collect$`, `when$` or the like.
struct Clause<'a> {
    lambda: Lambda,
    /// The outer variables, if it is fancy.
    outer: Option<Vec<&'a Value>>,
    list: &'a Value,
}

/// The function that a loop is becoming.
#[derive(Default)]
struct Parts {
    formals: Vec<Value>,
    /// For each formal, its first value and its value in the next iteration.
    initial: Vec<Value>,
    next: Vec<Value>,
    /// The guards of the targets, in terms of the formals.
    checks: Vec<Value>,
    /// The tests that pass while each target has more.
    has_more: Vec<Value>,
}

/// What the list that a loop runs over must be.
#[derive(Clone, Copy, PartialEq)]
enum ListGuard {
    TrueList,
    Any,
}

impl Parts {
    /// Adds a formal. Its `role` shows in the message when a guard is violated.
    fn changing(&mut self, role: &str, initial: Value, next: impl FnOnce(Value) -> Value) -> Value {
        let formal = variable(format!("{role}-{}", self.formals.len() + 1));
        self.formals.push(formal.clone());
        self.initial.push(initial);
        self.next.push(next(formal.clone()));
        formal
    }

    fn fixed(&mut self, role: &str, term: Value) -> Value {
        if constant(&term).is_some() { term } else { self.changing(role, term, |same| same) }
    }

    fn require(&mut self, test: Value) {
        self.checks.push(guarded(Some(test), nil()));
    }

    /// Gives the term for the present integer.
    fn range(&mut self, [from, to, by]: [Value; 3], checks: Option<&Value>) -> Value {
        let position = self.formals.len();
        let at = self.changing("FROM", from, |same| same);
        let to = self.fixed("TO", to);
        let by = self.fixed("BY", by);
        self.next[position] = call("BINARY-+", [at.clone(), by.clone()]);
        let are_integers = [
            call("INTEGERP", [at.clone()]),
            call("INTEGERP", [to.clone()]),
            call("POSP", [by.clone()]),
        ];
        for test in &are_integers {
            self.require(test.clone());
        }
        if let Some(lambda) = checks {
            self.checks.push(Value::list([lambda, &at, &to, &by]));
        }
        self.has_more.extend(are_integers);
        self.has_more.push(call("NOT", [call("<", [to, at.clone()])]));
        at
    }

    /// Gives the term for the present tail.
    fn tails(&mut self, list: Value, guard: ListGuard) -> Value {
        let tail = self.changing("LIST", list, |tail| call("CDR", [tail]));
        if guard == ListGuard::TrueList {
            self.require(call("TRUE-LISTP", [tail.clone()]));
        }
        self.has_more.push(call("CONSP", [tail.clone()]));
        tail
    }
}

impl Loops<'_> {
    pub(super) fn for_loop(&mut self, original: &Value) -> Option<Value> {
        let operator = original.car().acl2_name()?.trim_end_matches('+');
        if !["SUM$", "COLLECT$", "APPEND$", "ALWAYS$", "THEREIS$"].contains(&operator) {
            return None;
        }
        let body = self.clause(original, operator)?;
        let when = self.clause(body.list, "WHEN$");
        let until = self.clause(when.as_ref().unwrap_or(&body).list, "UNTIL$");
        let tests = || when.iter().chain(&until);
        let is_fancy = body.outer.is_some();
        if tests().any(|test| test.outer.is_some() != is_fancy) {
            return None;
        }

        let mut parts = Parts::default();
        let target = tests().last().unwrap_or(&body).list;
        let element = if is_fancy {
            let [targets] = arguments_of(target, "LOOP$-AS")?;
            let targets = terms::elements(targets).filter(|targets| !targets.is_empty())?;
            let elements = targets.into_iter().map(|target| self.target(target, &mut parts));
            terms::list(elements.collect::<Vec<_>>().into_iter())
        } else {
            self.target(target, &mut parts)
        };
        let mut apply = |Clause { lambda, outer, .. }: &Clause| {
            let pass = |outer: &Vec<&Value>| {
                let passed: Vec<_> =
                    outer.iter().map(|&it| parts.fixed("OUTER", self.rewrite(it))).collect();
                terms::list(passed.into_iter())
            };
            let arguments = outer.as_ref().map(pass).into_iter().chain([element.clone()]);
            bind(&lambda.formals, arguments, guarded(lambda.guard.clone(), lambda.body.clone()))
        };
        let until = until.as_ref().map(&mut apply);
        let when = when.as_ref().map(&mut apply);
        let value = apply(&body);

        // The logic finishes each clause on the whole list before it starts the next. A loop that
        // may stop early would miss a later violation of a guard, too.
        let may_stop = matches!(operator, "ALWAYS$" | "THEREIS$");
        let shows = |test| may_stop || may_have_effects(self.world, test);
        let order_shows = until.iter().chain(&when).any(shows);
        let fused = self.fuse(parts, operator, until, when, value);
        Some(if order_shows {
            return_last(SpecialForm::Compiled, fused, original.clone())
        } else {
            fused
        })
    }

    fn clause<'a>(&mut self, term: &'a Value, name: &str) -> Option<Clause<'a>> {
        let (lambda, outer, list) = match arguments_of(term, name) {
            Some([lambda, list]) => (lambda, None, list),
            None => {
                let [lambda, outer, list] = arguments_of(term, &format!("{name}+"))?;
                (lambda, Some(terms::elements(outer)?), list)
            }
        };
        Some(Clause { lambda: self.lambda(lambda)?, outer, list })
    }

    /// Adds what the loop goes over, and gives the term for its present element.
    fn target(&mut self, target: &Value, parts: &mut Parts) -> Value {
        let checks = range_checks(target);
        let is_range = checks.is_some() || target.car().acl2_name() == Some("FROM-TO-BY");
        if is_range && let Some(bounds) = target.cdr().parts() {
            return parts.range(bounds.map(|bound| self.rewrite(bound)), checks.as_ref());
        }
        match arguments_of(target, "TAILS") {
            Some([list]) => {
                let list = self.rewrite(list);
                let takes_any = self.world.dialect().loops_on_any_list;
                parts.tails(list, if takes_any { ListGuard::Any } else { ListGuard::TrueList })
            }
            None => call("CAR", [parts.tails(self.rewrite(target), ListGuard::TrueList)]),
        }
    }

    /// Defines the function, and gives its call.
    fn fuse(
        &mut self,
        parts: Parts,
        operator: &str,
        until: Option<Value>,
        when: Option<Value>,
        value: Value,
    ) -> Value {
        let Parts { formals, initial, next, checks, has_more } = parts;
        let name = self.next_name();
        let so_far = variable("SO-FAR");
        let x = variable("X");
        let run = |state: &[Value], result: Value| Value::cons(name, [state, &[result]].concat());
        let again = |result: Value| run(&next, result);
        let checked = |test, fix| {
            let test = self.world.dialect().loops_check_results.then(|| call(test, [x.clone()]));
            bind(std::slice::from_ref(&x), [value.clone()], guarded(test, call(fix, [x.clone()])))
        };
        let reversed = call("REVAPPEND", [so_far.clone(), nil()]);
        let (first, step, result) = match operator {
            "SUM$" => {
                let sum = call("BINARY-+", [so_far.clone(), checked("ACL2-NUMBERP", "FIX")]);
                (0.into(), again(sum), so_far.clone())
            }
            "COLLECT$" => (Value::NIL, again(call("CONS", [value, so_far.clone()])), reversed),
            "APPEND$" => {
                let more = checked("TRUE-LISTP", "TRUE-LIST-FIX");
                (Value::NIL, again(call("REVAPPEND", [more, so_far.clone()])), reversed)
            }
            "ALWAYS$" => {
                (Value::T, call("IF", [value, again(so_far.clone()), nil()]), so_far.clone())
            }
            _ => (Value::NIL, call("IF", [value.clone(), value, again(nil())]), nil()),
        };
        let step = match when {
            Some(test) => call("IF", [test, step, again(so_far.clone())]),
            None => step,
        };
        let goes_on = has_more.into_iter().chain(until.map(|test| call("NOT", [test])));
        let goes_on =
            goes_on.rfold(Value::T.quoted(), |rest, test| call("IF", [test, rest, nil()]));
        self.define(&[&formals[..], &[so_far]].concat(), call("IF", [goes_on, step, result]));
        let start = run(&formals, first.quoted());
        let checks = checks
            .into_iter()
            .rfold(nil(), |rest, check| return_last(SpecialForm::Progn, check, rest));
        bind(&formals, initial, return_last(SpecialForm::WhenChecking, checks, start))
    }
}

/// From 8.6 on, a range is inside a lambda that checks the types of its three bounds. This gives
/// that lambda without the range.
fn range_checks(target: &Value) -> Option<Value> {
    let Node::Lambda { formals, body, .. } = Node::of(target) else { return None };
    let range = call("FROM-TO-BY", formals.iter().cloned());
    let mut last = body;
    while SpecialForm::of(last) == Some(SpecialForm::Progn) {
        last = last.nth(3);
    }
    if *last != range || formals.nth(0).acl2_name() != Some("LOOP$-LO") {
        return None;
    }
    let checks = terms::map_results(body, &mut |_| Some(nil()))?;
    Some(Value::list([target.car().car(), formals, &checks]))
}
