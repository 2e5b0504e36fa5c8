//! `do` loops: `(do$ 'measure alist 'body 'finally ...)`.
//!
//! The alist has the loop's variables. Each lambda takes one, and the body and the `finally` give
//! `(exit value alist)`. Here the variables become formals, and those lists multiple values.

use acl2_runtime::internals::{Form, SpecialForm};
use acl2_runtime::{Symbol, Value, sym};

use super::{Lambda, Loops, guarded, variable};
use crate::model::terms::{
    self, Rewriter, Rewritten, arguments_of, bind, call, constant, map_results, nil, return_last,
};

/// The loop's variables in the order of their names, and the formal for each.
struct Variables {
    names: Vec<Value>,
    formals: Vec<Value>,
}

/// Replaces the look-ups in an alist by formals.
struct Lookups<'a> {
    alist: &'a Value,
    variables: &'a Variables,
    done: Rewritten,
}

impl Rewriter for Lookups<'_> {
    const ENTERS_LAMBDAS: bool = false;

    fn replacement(&mut self, term: &Value) -> Option<Value> {
        if arguments_of(term, "ALISTP") == Some([self.alist]) {
            return Some(Value::T.quoted());
        }
        if term.car().acl2_name() == Some("DO-BODY-GUARD-WRAPPER") {
            return Some(self.rewrite(term.nth(1)));
        }
        let [pair] = arguments_of(term, "CDR")?;
        let [name, _] = arguments_of(pair, "ASSOC-EQ-SAFE").filter(|[_, it]| *it == self.alist)?;
        self.variables.formal(constant(name)?).cloned()
    }

    fn rewritten(&mut self) -> &mut Rewritten {
        &mut self.done
    }
}

/// The names and terms of `(list (cons 'name term) ...)`.
fn pairs(alist: &Value) -> Option<Vec<(&Value, &Value)>> {
    let pair = |pair| arguments_of(pair, "CONS").and_then(|[name, it]| Some((constant(name)?, it)));
    terms::elements(alist)?.into_iter().map(pair).collect()
}

impl Variables {
    fn of(alist: &Value) -> Option<Self> {
        let mut names = Vec::new();
        map_results(alist, &mut |alist| {
            names = pairs(alist)?.into_iter().map(|(name, _)| name.clone()).collect();
            Some(nil())
        })?;
        names.sort();
        Some(Self { formals: (0..names.len()).map(variable).collect(), names })
    }

    fn formal(&self, name: &Value) -> Option<&Value> {
        self.names.binary_search(name).ok().map(|index| &self.formals[index])
    }

    /// Has `receive` make a term of the values that `alist` gives the variables.
    fn unpack(&self, alist: &Value, receive: impl Fn(Vec<Value>) -> Value) -> Option<Value> {
        map_results(alist, &mut |alist| {
            let mut pairs = pairs(alist).filter(|pairs| pairs.len() == self.names.len())?;
            // Their order matters only if more than one can have an effect.
            if pairs.iter().filter(|(_, it)| it.is_cons() && constant(it).is_none()).count() < 2 {
                pairs.sort_by_key(|&(name, _)| name);
            }
            let formals = pairs.iter().map(|(name, _)| self.formal(name).cloned());
            let values = pairs.iter().map(|&(_, value)| value.clone());
            Some(bind(&formals.collect::<Option<Vec<_>>>()?, values, receive(self.formals.clone())))
        })
    }

    /// The lambda's guard and body, in terms of the formals.
    fn open(&self, lambda: &Lambda) -> Option<(Option<Value>, Value)> {
        let [alist] = &lambda.formals[..] else { return None };
        let mut lookups = Lookups { alist, variables: self, done: Rewritten::default() };
        Some((lambda.guard.as_ref().map(|it| lookups.rewrite(it)), lookups.rewrite(&lambda.body)))
    }

    /// A term for the multiple values `exit`, `value`, and each variable.
    fn statement(&self, lambda: &Lambda) -> Option<Value> {
        let (guard, body) = self.open(lambda)?;
        let values = map_results(&body, &mut |triple| {
            let [exit, value, alist] = terms::elements(triple)?.try_into().ok()?;
            let front = [exit.clone(), value.clone()];
            if constant(exit).and(constant(value)).is_some() {
                return self.unpack(alist, |all| terms::list(front.clone().into_iter().chain(all)));
            }
            let pairs = pairs(alist)?;
            let value_of = |name| {
                let &(_, value) = pairs.iter().find(|(key, _)| *key == name)?;
                Some(value.clone())
            };
            let all = self.names.iter().map(value_of).collect::<Option<Vec<_>>>()?;
            Some(terms::list(front.into_iter().chain(all)))
        })?;
        Some(guarded(guard, values))
    }

    /// `mv-let` on a statement. `body` also sees the variables `kept`.
    fn receive(&self, statement: Value, kept: &[Value], body: Value) -> Value {
        let tuple = variable("MV");
        let received = [&["EXIT", "VALUE"].map(variable), &self.formals[..]].concat();
        let part = |index: usize| call("MV-NTH", [Value::from(index).quoted(), tuple.clone()]);
        let parts = (0..received.len()).map(part).chain(kept.iter().cloned());
        let inner = bind(&[&received, kept].concat(), parts, body);
        bind(
            &[std::slice::from_ref(&tuple), kept].concat(),
            [statement].into_iter().chain(kept.iter().cloned()),
            inner,
        )
    }
}

impl Loops<'_> {
    pub(super) fn do_loop(&mut self, original: &Value) -> Option<Value> {
        let alist = self.rewrite(original.nth(2));
        let variables = Variables::of(&alist)?;
        let (_, measure) = variables.open(&self.lambda(original.nth(1))?)?;
        let body = variables.statement(&self.lambda(original.nth(3))?)?;
        let finally = variables.statement(&self.lambda(original.nth(4))?)?;

        let name = self.next_name();
        let start = variables.unpack(&alist, |all| Value::cons(name, all))?;
        let exits = |exit: Symbol, then, otherwise| {
            call(
                "IF",
                [call("EQUAL", [variable("EXIT"), Value::from(exit).quoted()]), then, otherwise],
            )
        };
        // As in ACL2, only the logic looks at the measure.
        let in_logic = |term| return_last(SpecialForm::Mbe, nil(), term);
        let before = variable("MEASURE");
        let kept = std::slice::from_ref(&before);
        let descends = call("%%CHECK-DESCENT", [measure.clone(), before.clone()]);
        let again = return_last(
            SpecialForm::Progn,
            in_logic(descends),
            Value::cons(name, &variables.formals),
        );
        let finally =
            variables.receive(finally, &[], exits(sym!(":RETURN"), variable("VALUE"), nil()));
        let next =
            exits(sym!(":RETURN"), variable("VALUE"), exits(sym!(":LOOP-FINISH"), finally, again));
        let iteration = bind(
            &[kept, &variables.formals[..]].concat(),
            [in_logic(measure)].into_iter().chain(variables.formals.iter().cloned()),
            variables.receive(body, kept, next),
        );
        self.define(&variables.formals, iteration);
        Some(start)
    }
}
