//! Gives the results of calls to the functions that take any one value, such as recognizers.
//!
//! A search that follows a recognizer's own definition cannot find the values that it wrongly
//! refuses. The rest of the program makes them.

use std::collections::{HashMap, HashSet};
use std::time::{Duration, Instant};

use acl2_compiler::Root;
use acl2_runtime::Value;
use acl2_runtime::internals::is_small;

use super::{Subject, Trial, each_value};
use crate::acl2::Answer;

/// How many results are tried, and the most conses in one.
const MOST_RESULTS: usize = 1500;
const LARGEST_RESULT: usize = 300;
/// How many calls of a function are kept for each point that they reach.
const CALLS_PER_POINT: usize = 6;
/// The time that all the functions share.
const TIME: Duration = Duration::from_secs(10);

impl Subject {
    /// For each such function, calls on the results of `earlier`, a few for each of its branches.
    pub(super) fn trials_on_results(&mut self, earlier: &[Trial]) -> Vec<Trial> {
        let results = self.compound_results_of(earlier);
        let mut calls: HashSet<_> = earlier.iter().map(|trial| trial.call.clone()).collect();
        let mut functions = self.comparable_roots();
        functions.extend(self.helpers.clone());
        functions.retain(|root| self.takes_any_one_value(root));

        let mut trials = Vec::new();
        for root in &functions {
            let deadline = Instant::now() + TIME.div_f64(functions.len() as f64);
            let mut visits = HashMap::new();
            for result in results.iter().take_while(|_| Instant::now() < deadline) {
                let arguments = vec![result.clone()];
                // A function that is too slow for one result is likely to be so for the rest.
                let Some(points) = self.points_reached(root, &arguments) else { break };
                let mut is_wanted = false;
                for &point in &points {
                    let count = visits.entry(point).or_insert(0);
                    *count += 1;
                    is_wanted |= *count <= CALLS_PER_POINT;
                }
                if is_wanted && calls.insert(Value::cons(root.name, &arguments)) {
                    trials.extend(self.trial(root, arguments, true, points));
                }
            }
        }
        trials
    }

    fn takes_any_one_value(&self, root: &Root) -> bool {
        let function = self.function(root);
        function.formals.len() == 1 && !function.has_guard()
    }

    /// The distinct conses among the results of calls within their guards, the roots' first.
    fn compound_results_of(&self, trials: &[Trial]) -> Vec<Value> {
        let mut seen = HashSet::new();
        let mut results = Vec::new();
        for trial in trials.iter().filter(|trial| trial.is_within_guard) {
            let Answer::Value(answer) = &trial.answer else { continue };
            let Some(root) = self.root(&trial.call) else { continue };
            for value in each_value(root, answer) {
                if value.is_cons() && is_small(value, LARGEST_RESULT) && seen.insert(value) {
                    results.push(value.clone());
                }
            }
        }
        results.truncate(MOST_RESULTS);
        results
    }
}
