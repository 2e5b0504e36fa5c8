//! Tests a theorem, a constraint on a callback, or a replacement, on seeded values of its variables.

use super::arguments::Generator;
use super::shrinking::shrink;
use crate::api::{Budget, Environment};
use crate::base::{Result, Symbol};
use crate::data::Form;
use crate::data::syntax::Abbreviated;
use crate::engine::Machine;
use crate::heap::Value;
use crate::program::{FunctionId, Node, walk};

/// A test ends when this many cases have met the hypothesis, or this many have been drawn.
const CASES: usize = 500;
const DRAWS: usize = 50_000;
/// A case that needs more is left out.
static BUDGET: Budget = Budget::new().steps(200_000).memory(16 << 20);
/// A function is replaced because it is slow, so it gets more, and fewer cases may exceed that.
static BUDGET_OF_REPLACED: Budget = Budget::new().steps(5_000_000).memory(256 << 20);
const ERRORS_OF_REPLACED: usize = 100;
/// The variable that gives another seed.
const SEED: &str = "ACL2_SEED";

/// What one case has shown.
enum Verdict {
    /// The hypothesis is false.
    Unsuited,
    Holds,
    /// With what there is to say besides the values of the variables.
    Fails(String),
}

/// A search for a counterexample.
struct Search<'a> {
    /// What is tested, as messages name it.
    name: &'a str,
    variables: &'a [Symbol],
    /// If some lists and strings are to be long, lengths that are likely to suit.
    lengths: Option<Vec<usize>>,
    /// It ends once this many cases could not be evaluated.
    most_errors: usize,
}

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
    let variables = &machine.program()[FunctionId(conclusion)].formals;
    Search { name, variables, lengths: None, most_errors: DRAWS }.run(machine, |values| {
        if !holds(hypothesis, values)? {
            return Ok(Verdict::Unsuited);
        }
        Ok(if holds(conclusion, values)? { Verdict::Holds } else { Verdict::Fails(String::new()) })
    });
}

/// Calls the functions at `definition` and `replacement` on arguments for which the one at `guard`
/// holds.
///
/// # Panics
///
/// If the definition has a value for any and the replacement has another or none, if there are
/// none, or if the definition fails on nearly all.
#[track_caller]
pub fn run_comparison(
    environment: &Environment,
    guard: usize,
    definition: usize,
    replacement: usize,
) {
    let machine = environment.machine();
    let call = |index, values: &[Value]| {
        BUDGET_OF_REPLACED.run(|| machine.call(FunctionId(index), values))
    };
    let function = &machine.program()[FunctionId(definition)];
    let mut lengths = Vec::new();
    walk(function.guard.as_ref(), |_, node| {
        if let Node::Constant(constant) = node {
            lengths.extend(constant.as_count());
        }
    });
    let search = Search {
        name: &format!("the claim that the replacement of {} is right", function.name),
        variables: &function.formals,
        lengths: Some(lengths),
        most_errors: ERRORS_OF_REPLACED,
    };
    search.run(machine, |values| {
        if call(guard, values)?.is_nil() {
            return Ok(Verdict::Unsuited);
        }
        let expected = call(definition, values)?;
        let outcome = match call(replacement, values) {
            Ok(value) if value == expected => return Ok(Verdict::Holds),
            Ok(value) => format!("gives {}", Abbreviated(&value)),
            Err(error) => format!("fails: {error}"),
        };
        let expected = Abbreviated(&expected);
        Ok(Verdict::Fails(format!("\nThe definition gives {expected}\nThe replacement {outcome}")))
    });
}

impl Search<'_> {
    #[track_caller]
    fn run(&self, machine: &Machine, judge: impl Fn(&[Value]) -> Result<Verdict>) {
        let name = self.name;
        let seed = std::env::var(SEED).map_or(Ok(1), |text| text.parse());
        let mut generator =
            Generator::new(seed.unwrap_or_else(|_| panic!("{SEED} must be a number")));
        for definition in machine.program().definitions() {
            generator.add_hints(&definition.function);
        }
        let mut passed = 0;
        let mut errors = 0;
        let mut last_error = None;
        let mut suited = Vec::new();
        let draws = if self.variables.is_empty() { 1 } else { DRAWS };
        for draw in 0..draws {
            let mut values = generator.arguments(self.variables.len());
            if draw % 2 == 1 {
                generator.mix(&mut values, &suited);
            }
            if let Some(lengths) = &self.lengths
                && draw % 4 >= 2
            {
                for value in &mut values {
                    *value = generator.lengthen(value, lengths);
                }
            }
            match judge(&values) {
                Ok(Verdict::Holds) => {
                    passed += 1;
                    suited = values;
                }
                Ok(Verdict::Fails(_)) => panic!("{}", self.smallest_failure(values, &judge)),
                Ok(Verdict::Unsuited) => {}
                Err(error) => {
                    errors += 1;
                    last_error = Some(error);
                }
            }
            if passed == CASES || errors == self.most_errors {
                break;
            }
        }
        // An error has no value to compare, so it is no counterexample.
        if let Some(error) = last_error
            && errors > 10 * passed
        {
            panic!(
                "{name} held {passed} times, but could not be evaluated {errors} times: {error:#}"
            );
        }
        assert!(passed > 0, "the hypotheses of {name} never held, so nothing was tested");
    }

    /// The report on the smallest counterexample that `values` lead to.
    fn smallest_failure(
        &self,
        values: Vec<Value>,
        judge: impl Fn(&[Value]) -> Result<Verdict>,
    ) -> String {
        let values = shrink(values, |values| matches!(judge(values), Ok(Verdict::Fails(_))));
        let mut report = format!("{} is false for", self.name);
        for (variable, value) in self.variables.iter().zip(&values) {
            report += &format!("\n  {variable} = {}", Abbreviated(value));
        }
        if let Ok(Verdict::Fails(details)) = judge(&values) {
            report += &details;
        }
        report
    }
}
