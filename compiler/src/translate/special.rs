//! The forms that are neither calls nor macros.

use acl2_runtime::internals::{Form, SpecialForm, arity_mismatch};
use acl2_runtime::{Term, Value, sym};

use super::{Translated, Translator, nil};
use crate::model::{ActualShape, ExpectedShape};
use crate::source::{Fault, Trail};

/// The names of ACL2's that [`Translator::special`] knows. `model/reserved.rs` lists our own.
pub(crate) const SPECIAL_FORMS: [&str; 17] = [
    "QUOTE",
    "IF",
    "LET",
    "LET*",
    "FLET",
    "MACROLET",
    "MV",
    "MV-LET",
    "MV-LIST",
    "RETURN-LAST",
    "NON-EXEC",
    "LAMBDA",
    "DECLARE",
    "WITH-LOCAL-STOBJ",
    "STOBJ-LET",
    "SWAP-STOBJS",
    "LAMBDA$",
];

/// The arguments of `form`, which must be `N`.
fn arguments<'a, const N: usize>(form: &'a Value, trail: &Trail) -> Result<[&'a Value; N], Fault> {
    form.cdr()
        .parts()
        .ok_or_else(|| trail.fault(arity_mismatch(form.car(), N, form.cdr().iter().count())))
}

impl Translator<'_> {
    pub(super) fn special(
        &mut self,
        form: &Value,
        expected: &ExpectedShape,
        trail: &Trail,
    ) -> Option<Translated> {
        Some(match form.car().acl2_name()? {
            "QUOTE" => self.quote(form, expected, trail),
            "IF" => self.conditional(form, expected, trail),
            "LET" => self.parallel_let(form, expected, trail),
            "LET*" => self.sequential_let(form, expected, trail),
            "FLET" => self.flet(form, expected, trail),
            "MACROLET" => self.macrolet(form, expected, trail),
            "%%GREATER" => self.greater(form, expected, trail),
            "%%IN-ORDER" => self.in_order(form, expected, trail),
            "%%DIFFERS" => {
                self.world.note_difference(form.nth(1).to_string().trim_matches('"'));
                Ok(self.term(form.nth(2), expected, trail))
            }
            "MV" => self.multiple_values(form, expected, trail),
            "MV-LET" => self.mv_let(form, expected, trail),
            "WITH-LOCAL-STOBJ" => self.with_local_stobj(form, expected, trail),
            "STOBJ-LET" => self.stobj_let(form, expected, trail),
            "%%WITH-STOBJ" => self.with_stobj(form, expected, trail),
            "SWAP-STOBJS" => self.swap_stobjs(form, expected, trail),
            "%%TRUSTED" => Ok(self.trusted(form.nth(1), trail)),
            "LAMBDA$" => self.lambda_object(form, expected, trail),
            "%%LOOP" => self.hoist_loop(form, expected, trail),
            "%%AGAIN" => self.loop_again(form, expected, trail),
            "%%RUN-EXPANDED" => self.run_expanded(form, expected, trail),
            "MV-LIST" => self.mv_list(form, expected, trail),
            "RETURN-LAST" => self.return_last(form, expected, trail),
            // It fails before its form would be run, so that may be anything, of any shape.
            "NON-EXEC" => arguments(form, trail).map(|[form]| {
                Term::call(
                    sym!("THROW-NONEXEC-ERROR"),
                    [Term::constant(sym!(":NON-EXEC")), Term::constant(form)],
                )
            }),
            "LAMBDA" => trail.fail(
                "a lambda must be called where it is written, as in ((lambda (x) ...) argument)",
            ),
            "DECLARE" => {
                trail.fail("a declaration belongs just before the body of a definition or a `let`")
            }
            _ => return None,
        })
    }

    pub(super) fn quote(
        &mut self,
        form: &Value,
        expected: &ExpectedShape,
        trail: &Trail,
    ) -> Translated {
        let [value] = arguments(form, trail)?;
        self.gives(ActualShape::Known(vec![None]), expected, trail);
        Ok(Term::constant(value))
    }

    fn conditional(&mut self, form: &Value, expected: &ExpectedShape, trail: &Trail) -> Translated {
        let [test, yes, no] = arguments(form, trail)?;
        let test_term = self.single(test, trail);
        // Nested `or`s would otherwise double the work at each level.
        let yes = if yes.is_identical(test) {
            self.gives(ActualShape::Known(vec![None]), expected, &trail.to(yes));
            test_term.clone()
        } else {
            self.term(yes, expected, trail)
        };
        Ok(Term::call(sym!("IF"), [test_term, yes, self.term(no, expected, trail)]))
    }

    fn multiple_values(
        &mut self,
        form: &Value,
        expected: &ExpectedShape,
        trail: &Trail,
    ) -> Translated {
        let shape: Vec<_> = form.cdr().iter().map(|value| self.stobj_named(value)).collect();
        let is_repeated = |stobj| shape.iter().filter(|other| **other == Some(stobj)).count() > 1;
        if let Some(stobj) = shape.iter().flatten().find(|&&stobj| is_repeated(stobj)) {
            return trail.fail(format!("the stobj {stobj} is returned twice"));
        }
        let value =
            |(value, &stobj)| self.term(value, &ExpectedShape::Exactly([stobj].into()), trail);
        let values: Vec<_> = form.cdr().iter().zip(&shape).map(value).collect();
        if values.len() < 2 {
            return trail.fail("`mv` takes at least two values");
        }
        self.gives(ActualShape::Known(shape), expected, trail);
        Ok(values
            .into_iter()
            .rev()
            .fold(nil(), |rest, value| Term::call(sym!("CONS"), [value, rest])))
    }

    fn mv_list(&mut self, form: &Value, expected: &ExpectedShape, trail: &Trail) -> Translated {
        let [count, values] = arguments(form, trail)?;
        let unquoted = if count.is_cons() { count.nth(1) } else { count };
        let count = unquoted.as_count().filter(|count| (2..=1 << 16).contains(count));
        let count = count.ok_or_else(|| {
            trail.fault("`mv-list` first takes the number of values, which is at least 2")
        })?;
        let values = self.term(values, &ExpectedShape::Exactly(vec![None; count].into()), trail);
        self.gives(ActualShape::Known(vec![None]), expected, trail);
        Ok(Term::call(sym!("MV-LIST"), [Term::constant(count), values]))
    }

    fn return_last(&mut self, form: &Value, expected: &ExpectedShape, trail: &Trail) -> Translated {
        let [key, first, last] = arguments(form, trail)?;
        let is_mbe = *key == Value::from(SpecialForm::Mbe.key()).quoted();
        let key = self.single(key, trail);
        let first =
            if is_mbe { self.term(first, expected, trail) } else { self.single(first, trail) };
        Ok(Term::call(sym!("RETURN-LAST"), [key, first, self.term(last, expected, trail)]))
    }
}
