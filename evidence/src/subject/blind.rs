//! Calls whose arguments are drawn with no look at the function, until its guard holds. They depend
//! on little but the seed, so ACL2's answers to them can be recorded.

use std::time::{Duration, Instant};

use acl2_compiler::Root;
use acl2_runtime::Value;

use super::{Subject, Trial};
use crate::acl2::Answer;

/// How often to draw arguments in the hope of meeting a guard.
const DRAWS: usize = 300;
/// For the few functions, such as tests of primality, that are slow on almost any argument.
const TIME_PER_FUNCTION: Duration = Duration::from_millis(400);

impl Subject {
    /// Up to `count` distinct calls that end within a budget. Every other one aims for the guard.
    pub fn blind_trials(&mut self, root: &Root, count: usize, seed: u64) -> Vec<Trial> {
        let guard = self.guard(root);
        let mut generator = self.generator(root, seed);
        let holds = |arguments: &[Value]| self.holds(guard, arguments);
        let mut trials: Vec<Trial> = Vec::new();
        let mut within: Option<Vec<Value>> = None;
        let start = Instant::now();
        let has_time = |_: &usize| start.elapsed() < TIME_PER_FUNCTION;
        for attempt in (0..count * 3).take_while(has_time) {
            let mut arguments = generator.arguments(root.formals.len());
            for draw in (0..DRAWS).take_while(|draw| attempt % 2 == 0 && has_time(draw)) {
                if holds(&arguments) {
                    within = Some(arguments.clone());
                    break;
                }
                arguments = generator.arguments(root.formals.len());
                if draw > 20 {
                    generator.mix(&mut arguments, within.as_deref().unwrap_or_default());
                }
            }
            let call = Value::cons(root.name, &arguments);
            if trials.len() < count && trials.iter().all(|trial| trial.call != call) {
                let (answer, printed) = self.call_with_output(root, &arguments);
                if answer != Answer::Unknown && self.is_defined(root, &arguments, &answer) {
                    trials.push(Trial::new(call, answer, printed, holds(&arguments)));
                }
            }
        }
        self.keep_results(&trials);
        trials
    }
}
