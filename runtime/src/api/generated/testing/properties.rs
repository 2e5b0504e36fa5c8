//! Tests a theorem, or a constraint on a callback, on seeded values of its variables.

use super::arguments::Generator;
use super::shrinking::shrink;
use crate::api::{Budget, Environment};
use crate::base::Result;
use crate::data::syntax::Abbreviated;
use crate::heap::Value;
use crate::program::FunctionId;

/// A test ends when this many cases have met the hypothesis, or this many have been drawn.
const CASES: usize = 500;
const DRAWS: usize = 50_000;
/// A case that needs more is left out.
static BUDGET: Budget = Budget::new().steps(200_000).memory(16 << 20);
/// The variable that gives another seed.
const SEED: &str = "ACL2_SEED";

/// Calls the function at `conclusion` on arguments for which the one at `hypothesis` holds.
///
/// # Panics
///
/// If it is `nil` for any, if there are none, or if nearly all end in an error.
#[track_caller]
pub fn run_property(environment: &Environment, name: &str, hypothesis: usize, conclusion: usize) {
    let machine = environment.machine();
    let holds = |index, values: &[Value]| {
        BUDGET.run(|| machine.call(FunctionId(index), values)).map(|truth| !truth.is_nil())
    };
    // `None` if the hypothesis is false.
    let outcome = |values: &[Value]| -> Result<Option<bool>> {
        if !holds(hypothesis, values)? {
            return Ok(None);
        }
        holds(conclusion, values).map(Some)
    };
    let seed = std::env::var(SEED).map_or(Ok(1), |text| text.parse());
    let mut generator = Generator::new(seed.unwrap_or_else(|_| panic!("{SEED} must be a number")));
    for definition in machine.program().definitions() {
        generator.add_hints(&definition.function);
    }
    let variables = &machine.program()[FunctionId(conclusion)].formals;
    let mut passed = 0;
    let mut errors = 0;
    let mut last_error = None;
    let mut suited = Vec::new();
    let draws = if variables.is_empty() { 1 } else { DRAWS };
    for draw in 0..draws {
        let mut values = generator.arguments(variables.len());
        if draw % 2 == 1 {
            generator.mix(&mut values, &suited);
        }
        match outcome(&values) {
            Ok(Some(true)) => {
                passed += 1;
                suited = values;
            }
            Ok(Some(false)) => {
                let values = shrink(values, |values| matches!(outcome(values), Ok(Some(false))));
                let binding =
                    |(variable, value)| format!("\n  {variable} = {}", Abbreviated(value));
                let bindings: String = variables.iter().zip(&values).map(binding).collect();
                panic!("{name} is false for{bindings}");
            }
            Ok(None) => {}
            Err(error) => {
                errors += 1;
                last_error = Some(error);
            }
        }
        if passed == CASES {
            break;
        }
    }
    // An error has no value to compare, so it is no counterexample.
    if let Some(error) = last_error
        && errors > 10 * passed
    {
        panic!("{name} held {passed} times, but could not be evaluated {errors} times: {error:#}");
    }
    assert!(passed > 0, "the hypotheses of {name} never held, so nothing was tested");
}
