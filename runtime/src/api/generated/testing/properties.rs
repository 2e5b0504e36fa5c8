//! Tests a theorem, a constraint on a callback, or a replacement, on seeded values of its variables.

use super::arguments::Generator;
use super::drawing::Drawer;
use super::shrinking::shrink;
use super::solver::{Aim, Solver};
use crate::api::{Budget, Environment};
use crate::base::Result;
use crate::data::Form;
use crate::data::syntax::Abbreviated;
use crate::engine::Machine;
use crate::heap::Value;
use crate::program::{Function, FunctionId, Node, walk};

/// A test ends when this many cases have met the hypothesis, or this many have been drawn.
const CASES: usize = 1000;
const DRAWS: usize = 50_000;
/// A search for values that meet the hypothesis is slow, so it is given up after this many failures.
const FAILED_SEARCHES: usize = 1000;
/// How many cases may be tried in shrinking a counterexample.
const PATIENCE: usize = 30_000;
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
    /// The function that says which cases count.
    hypothesis: &'a Function,
    /// The function whose constants are tried.
    conclusion: &'a Function,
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
    let search = Search {
        name,
        hypothesis: &machine.program()[FunctionId(hypothesis)],
        conclusion: &machine.program()[FunctionId(conclusion)],
        lengths: None,
        most_errors: DRAWS,
    };
    search.run(machine, |values| {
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
        hypothesis: &machine.program()[FunctionId(guard)],
        conclusion: function,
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
        let mut drawer = Drawer::new(generator, machine.program(), self.conclusion);
        let mut solver = Solver::default();
        let open = vec![None; self.conclusion.formals.len()];
        let mut failed_searches = 0;
        let mut passed = 0;
        let mut errors = 0;
        let mut last_error = None;
        let mut suited = Vec::new();
        let draws = if open.is_empty() { 1 } else { DRAWS };
        for draw in 0..draws {
            let searches = draw % 3 == 0 && failed_searches < FAILED_SEARCHES + 10 * passed;
            let mut aimed = None;
            if searches {
                aimed = BUDGET
                    .run(|| drawer.aimed(&mut solver, machine, self.hypothesis, &open, Aim::Hit));
            }
            let values = aimed.unwrap_or_else(|| self.guess(&mut drawer, &solver, &suited));
            let verdict = judge(&values);
            if searches && matches!(verdict, Ok(Verdict::Unsuited)) {
                failed_searches += 1;
            }
            match verdict {
                Ok(Verdict::Holds) => {
                    passed += 1;
                    suited = values;
                }
                Ok(Verdict::Fails(_)) => {
                    panic!("{}", self.smallest_failure(values, &solver, &judge))
                }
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

    /// Values that are drawn with no look at the hypothesis, or are like those that last met it.
    fn guess(&self, drawer: &mut Drawer, solver: &Solver, suited: &[Value]) -> Vec<Value> {
        let generator = drawer.generator();
        let mut values = generator.arguments(self.conclusion.formals.len());
        match generator.below(3) {
            0 if !suited.is_empty() => {
                let position = generator.below(suited.len());
                values = suited.to_vec();
                values[position] = drawer.varied(solver, &suited[position]);
            }
            1 => generator.mix(&mut values, suited),
            _ => {}
        }
        if let Some(lengths) = &self.lengths
            && drawer.generator().below(2) == 0
        {
            for value in &mut values {
                *value = drawer.generator().lengthen(value, lengths);
            }
        }
        values
    }

    /// The report on the smallest counterexample that `values` lead to.
    fn smallest_failure(
        &self,
        values: Vec<Value>,
        solver: &Solver,
        judge: impl Fn(&[Value]) -> Result<Verdict>,
    ) -> String {
        let spares: Vec<_> = solver.examples().cloned().collect();
        let fails = |values: &[Value]| matches!(judge(values), Ok(Verdict::Fails(_)));
        let values = shrink(values, &spares, PATIENCE, fails);
        let mut report = format!("{} is false for", self.name);
        for (variable, value) in self.conclusion.formals.iter().zip(&values) {
            report += &format!("\n  {variable} = {}", Abbreviated(value));
        }
        if let Ok(Verdict::Fails(details)) = judge(&values) {
            report += &details;
        }
        report
    }
}
