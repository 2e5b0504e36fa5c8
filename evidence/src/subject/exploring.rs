//! Chooses the calls of a function that ACL2 is asked for.
//!
//! Many more calls are made here than there. One that takes a new branch, or is the first to bring
//! a comparison to its edge, is kept, and small changes to it are tried next. Calls drawn at random
//! make up the rest.

use std::collections::HashSet;
use std::time::{Duration, Instant};

use acl2_compiler::Root;
use acl2_runtime::internals::{Aim, Drawer, FunctionId, Generator, is_small};
use acl2_runtime::{Budget, Value};

use super::coverage::Point;
use super::{Subject, Trial, each_value};
use crate::acl2::Answer;

/// How many calls are made here for each that is asked for.
const EXPLORED_PER_CALL: usize = 30;
/// Calls that do something new may exceed the number asked for by this factor.
const MOST_PER_CALL: usize = 4;
/// For the few functions, such as tests of primality, that are slow on almost any argument.
const TIME_PER_CALL: Duration = Duration::from_millis(30);
const LEAST_TIME: Duration = Duration::from_millis(400);
/// How often a guard is aimed at for one call.
const SEARCHES: usize = 6;
/// How many calls within the guard are changed to be next to each constant in turn.
const BASES: usize = 2;
/// Larger arguments would take long to print for ACL2, and to read there.
const LARGEST_ARGUMENTS: usize = 3000;

/// How many results of each function are kept to be tried as arguments, and how many in all.
const KEPT_RESULTS: usize = 3;
const MOST_RESULTS: usize = 200;
/// How many calls that exceed their budgets are finished only to get their results.
const SLOW_CALLS: usize = 2;
/// For a function such as a hash, of which most calls exceed the usual budget.
const LARGER_BUDGET: Budget =
    Budget::new().steps(30_000_000).memory(64 << 20).time(Duration::from_secs(3));
/// With fewer calls than this, the test is a quick look, as in a sweep of thousands of functions.
const THOROUGH: usize = 20;

/// The time that all the helpers of a program share, and the most that one gets.
const TIME_FOR_HELPERS: Duration = Duration::from_secs(60);
const TIME_PER_HELPER: Duration = Duration::from_secs(1);

/// How much is done for one function.
#[derive(Clone, Copy)]
struct Effort {
    /// How many calls ACL2 is to be asked for, and how many if they all do something new.
    count: usize,
    most: usize,
    /// How many more it is asked for that do something new outside the guard.
    more_outside: usize,
    /// How many calls are made here after the last that did something new, and for how long at most.
    rounds: usize,
    time: Duration,
}

impl Effort {
    fn for_root(count: usize, branches: usize) -> Self {
        let time = TIME_PER_CALL.saturating_mul(count.try_into().unwrap_or(u32::MAX));
        let rounds = count * if count < THOROUGH { count } else { EXPLORED_PER_CALL };
        let most = count * MOST_PER_CALL + if count < THOROUGH { 0 } else { 2 * branches };
        Self { count, most, more_outside: 0, rounds, time: time.max(LEAST_TIME) }
    }

    /// `count` is that for a root, and the program has so many `helpers`.
    fn for_helper(count: usize, helpers: usize, branches: usize) -> Self {
        let count = count.div_ceil(5).min(THOROUGH - 1);
        let time = TIME_FOR_HELPERS / helpers.try_into().unwrap_or(u32::MAX);
        let rounds = count * (10 + 3 * branches);
        Self {
            count,
            most: count * MOST_PER_CALL + 2 * branches,
            more_outside: branches,
            rounds,
            time: time.min(TIME_PER_HELPER),
        }
    }
}

/// How the arguments of a call are drawn. Where a way does not apply, they are aimed at the guard.
enum Way {
    /// To meet the guard.
    Guard,
    /// To miss one part of the guard.
    NearGuard,
    /// To make the function itself true, or nearly so. Few others get far into a recognizer.
    Body(Aim),
    /// With no knowledge of the function.
    Blind,
    /// Those of an earlier call, with a small change to one.
    Varied,
    /// Those of an earlier call, with one drawn again.
    OneAfresh,
    /// With two that are nearly the same, for a function that compares them.
    NearCopy,
}

impl Way {
    fn for_round(round: usize) -> Self {
        match round % 20 {
            0 | 10 | 14 => Self::Guard,
            1 => Self::NearGuard,
            4 => Self::NearCopy,
            6 | 16 => Self::OneAfresh,
            8 | 18 => Self::Body(Aim::Hit),
            9 | 19 => Self::Body(Aim::NearMiss),
            11 => Self::Blind,
            _ => Self::Varied,
        }
    }
}

/// Arguments that have been tried.
struct Candidate {
    arguments: Vec<Value>,
    is_within_guard: bool,
    points: Vec<Point>,
}

struct Explorer<'a> {
    subject: &'a mut Subject,
    root: &'a Root,
    guard: FunctionId,
    drawer: Drawer,
    tried: HashSet<Value>,
    /// The points that have been reached, apart for calls outside the guard and within it.
    reached: HashSet<(Point, bool)>,
    /// The calls that reached a point first.
    novel: Vec<Candidate>,
    /// Some others, within the guard and outside it.
    inside: Vec<Candidate>,
    outside: Vec<Candidate>,
    /// The smallest arguments for which the call did not end within its budget.
    unfinished: Option<Vec<Value>>,
    /// How many calls within the guard have ended within their budget, and how many have not.
    finished_count: usize,
    unfinished_count: usize,
}

impl Subject {
    /// The [`trials`](Self::trials) of all the roots that take and give only values, and then fewer
    /// of each helper.
    pub fn all_trials(&mut self, count: usize, seed: u64) -> Vec<Trial> {
        let mut trials = self.trials_of_roots(count, seed);
        for helper in self.helpers.clone() {
            let branches = self.branches_of(&helper, &HashSet::new()).total;
            let effort = Effort::for_helper(count, self.helpers.len(), branches);
            trials.extend(self.trials_with(&helper, effort, seed));
        }
        if count >= THOROUGH {
            trials.extend(self.trials_on_results(&trials));
        }
        trials
    }

    fn trials_of_roots(&mut self, count: usize, seed: u64) -> Vec<Trial> {
        let roots = self.comparable_roots();
        let mut trials: Vec<_> = roots.iter().map(|root| self.trials(root, count, seed)).collect();
        let misses_guard = |trials: &[Trial]| !trials.iter().any(|trial| trial.is_within_guard);
        if count < THOROUGH || !trials.iter().any(|it| misses_guard(it)) {
            return trials.into_iter().flatten().collect();
        }
        // A guard may ask for a state that only another function can make, perhaps slowly.
        let mut slow_calls = Vec::new();
        for (root, trials) in roots.iter().zip(&trials) {
            slow_calls
                .extend(trials.last().and_then(|it| it.unfinished.clone()).map(|it| (root, it)));
        }
        for (root, arguments) in slow_calls.into_iter().take(SLOW_CALLS) {
            if let Ok(result) = self.call_generously(root, &arguments) {
                self.keep_compound_result(root, &result);
            }
        }
        let usual_budget = std::mem::replace(&mut self.budget, LARGER_BUDGET);
        for (root, trials) in roots.iter().zip(&mut trials) {
            if misses_guard(trials) {
                *trials = self.trials(root, count, seed);
            }
        }
        self.budget = usual_budget;
        trials.into_iter().flatten().collect()
    }

    fn keep_compound_result(&mut self, root: &Root, result: &Value) {
        for result in each_value(root, result) {
            let is_compound =
                result.iter().nth(1).is_some() && is_small(result, LARGEST_ARGUMENTS / 2);
            if is_compound && !self.compound_results.contains(result) {
                self.compound_results.push(result.clone());
            }
        }
        let surplus = self.compound_results.len().saturating_sub(MOST_RESULTS);
        self.compound_results.drain(..surplus);
    }

    /// About `count` distinct calls, most of them within the guard. One that did not end within a
    /// budget may come last.
    pub fn trials(&mut self, root: &Root, count: usize, seed: u64) -> Vec<Trial> {
        let branches = self.branches_of(root, &HashSet::new()).total;
        self.trials_with(root, Effort::for_root(count, branches), seed)
    }

    fn trials_with(&mut self, root: &Root, effort: Effort, seed: u64) -> Vec<Trial> {
        let usual_budget = self.budget.clone();
        let drawer = self.drawer(root, self.generator(root, seed));
        let mut explorer = Explorer {
            guard: self.guard(root),
            subject: self,
            root,
            drawer,
            tried: HashSet::new(),
            reached: HashSet::new(),
            novel: Vec::new(),
            inside: Vec::new(),
            outside: Vec::new(),
            unfinished: None,
            finished_count: 0,
            unfinished_count: 0,
        };
        explorer.explore(effort);
        let unfinished = explorer.unfinished.take();

        let mut trials = Vec::new();
        for Candidate { arguments, is_within_guard, points } in explorer.choose(effort) {
            trials.extend(self.trial(root, arguments, is_within_guard, points));
        }
        self.budget = usual_budget;
        self.keep_results(&trials);
        for trial in trials.iter().filter(|trial| trial.is_within_guard).take(KEPT_RESULTS) {
            if let Answer::Value(result) = &trial.answer {
                self.keep_compound_result(root, result);
            }
        }
        if let Some(arguments) = unfinished {
            trials.push(Trial::unfinished(Value::cons(root.name, &arguments), arguments));
        }
        trials
    }

    /// A call with our answer, if we have one and ACL2 defines one.
    pub(super) fn trial(
        &self,
        root: &Root,
        arguments: Vec<Value>,
        is_within_guard: bool,
        points: Vec<Point>,
    ) -> Option<Trial> {
        let (answer, printed) = self.call_with_output(root, &arguments);
        if answer == Answer::Unknown || !self.is_defined(root, &arguments, &answer) {
            return None;
        }
        let call = Value::cons(root.name, arguments);
        Some(Trial { points, ..Trial::new(call, answer, printed, is_within_guard) })
    }

    pub(super) fn drawer(&self, root: &Root, generator: Generator) -> Drawer {
        Drawer::new(generator, self.program(), self.function(root))
    }

    /// Arguments for which `guard` holds, if a few searches find any. Those that are `given` stay.
    pub(super) fn aim(
        &mut self,
        drawer: &mut Drawer,
        guard: FunctionId,
        given: &[Option<Value>],
    ) -> Option<Vec<Value>> {
        let condition = &self.machine.program()[guard];
        for _ in 0..SEARCHES {
            let search =
                || drawer.aimed(&mut self.solver, &self.machine, condition, given, Aim::Hit);
            let found = self.budget.run(search);
            if let Some(arguments) = found.filter(|it| self.holds(guard, it)) {
                return Some(arguments);
            }
        }
        None
    }
}

/// Whether ACL2 can be given these without fear that it computes something vast from them.
pub(super) fn are_modest(arguments: &[Value]) -> bool {
    let list = Value::from(arguments);
    let has_short_numbers = || {
        let text = list.to_string();
        text.split(|it: char| !it.is_ascii_digit()).all(|digits| digits.len() <= 3)
    };
    is_small(&list, 60) && has_short_numbers()
}

impl Explorer<'_> {
    fn explore(&mut self, Effort { count, rounds, time, .. }: Effort) {
        let start = Instant::now();
        let mut waiting = Vec::new();
        let mut results = self.subject.compound_results.clone();
        let mut bases = 0;
        let mut last_novel_round = 0;
        for round in 0.. {
            if round >= last_novel_round + rounds {
                break;
            }
            let novel_count = self.novel.len();
            // The search goes on a little longer while few calls have met the guard.
            let patience = if self.finished_count < count / 2 { 2 } else { 1 };
            if start.elapsed() > time * patience {
                break;
            }
            let has_met_guard = self.finished_count + self.unfinished_count > 0;
            if round >= 2
                && !has_met_guard
                && let Some(result) = results.pop()
            {
                waiting.extend(self.beside(&result));
            }
            let arguments = self.draw(round);
            if self.try_call(arguments.clone(), count) && bases < BASES {
                let copies = self.drawer.around_constants(&arguments);
                bases += usize::from(!copies.is_empty());
                waiting.extend(copies.into_iter().rev());
            }
            if let Some(arguments) = waiting.pop() {
                self.try_call(arguments, count);
            }
            if self.novel.len() > novel_count {
                last_novel_round = round;
            }
        }
    }

    fn draw(&mut self, round: usize) -> Vec<Value> {
        let count = self.root.formals.len();
        let earlier = self.earlier_arguments();
        let generator = self.drawer.generator();
        let position = generator.below(count.max(1));
        let mut given = vec![None; count];
        match (Way::for_round(round), earlier) {
            (Way::Body(aim), _) if self.root.outputs.len() == 1 => {
                if let Some(arguments) = self.aimed_at(self.subject.id(self.root), aim) {
                    return arguments;
                }
            }
            (Way::NearGuard, Some(_)) => {
                if let Some(arguments) = self.aimed_at(self.guard, Aim::NearMiss) {
                    return arguments;
                }
            }
            (Way::Blind | Way::NearGuard, _) => return generator.arguments(count),
            (Way::Varied, Some(mut arguments)) => {
                for _ in 0..=generator.below(2) {
                    arguments[position] =
                        self.drawer.varied(&self.subject.solver, &arguments[position]);
                }
                return arguments;
            }
            (Way::NearCopy, Some(arguments)) if count > 1 => {
                let other = (position + 1 + generator.below(count - 1)) % count;
                given[other] = Some(self.drawer.varied(&self.subject.solver, &arguments[position]));
                given[position] = Some(arguments[position].clone());
            }
            (Way::OneAfresh, Some(arguments)) => {
                given = arguments.into_iter().map(Some).collect();
                given[position] = None;
            }
            _ => {}
        }
        let aimed = self.subject.aim(&mut self.drawer, self.guard, &given);
        aimed.unwrap_or_else(|| self.guess())
    }

    /// Arguments for which a function is true, or nearly so.
    fn aimed_at(&mut self, function: FunctionId, aim: Aim) -> Option<Vec<Value>> {
        let Subject { machine, solver, budget, .. } = &mut *self.subject;
        let function = &machine.program()[function];
        let open = vec![None; function.formals.len()];
        budget.run(|| self.drawer.aimed(solver, machine, function, &open, aim))
    }

    /// Arguments within the guard that have `value` among them.
    fn beside(&mut self, value: &Value) -> Option<Vec<Value>> {
        let count = self.root.formals.len();
        (0..count).rev().find_map(|position| {
            let mut given = vec![None; count];
            given[position] = Some(value.clone());
            self.subject.aim(&mut self.drawer, self.guard, &given)
        })
    }

    /// Draws blindly for a while, which meets some guards that the search does not.
    fn guess(&mut self) -> Vec<Value> {
        const GUESSES: usize = 40;
        let count = self.root.formals.len();
        let mut arguments = Vec::new();
        for _ in 0..GUESSES {
            arguments = self.drawer.generator().arguments(count);
            if self.subject.holds(self.guard, &arguments) {
                break;
            }
        }
        arguments
    }

    /// Those of a call within the guard, more often of one that did something new lately.
    fn earlier_arguments(&mut self) -> Option<Vec<Value>> {
        let novel = self.novel.iter().rev().filter(|it| it.is_within_guard);
        let earlier: Vec<_> = novel.chain(self.inside.iter().take(8)).collect();
        if earlier.is_empty() || self.root.formals.is_empty() {
            return None;
        }
        let generator = self.drawer.generator();
        let reach = 1 + generator.below(earlier.len());
        let reach = reach.max(1 + generator.below(earlier.len()));
        Some(earlier[generator.below(reach)].arguments.clone())
    }

    /// Makes a call, and keeps it if it may be of use. Tells whether it is new and within the guard.
    fn try_call(&mut self, arguments: Vec<Value>, count: usize) -> bool {
        let list = Value::from(&arguments);
        if !is_small(&list, LARGEST_ARGUMENTS) || !self.tried.insert(list) {
            return false;
        }
        let is_within_guard = self.subject.holds(self.guard, &arguments);
        let Some(points) = self.subject.points_reached(self.root, &arguments) else {
            if !is_within_guard {
                return false;
            }
            self.unfinished_count += 1;
            let length = |arguments: &[Value]| Value::from(arguments).to_string().len();
            let is_smallest = |old: &Vec<_>| length(&arguments) < length(old);
            if are_modest(&arguments) && self.unfinished.iter().all(is_smallest) {
                self.unfinished = Some(arguments);
            }
            if count >= THOROUGH && self.unfinished_count > 3 * self.finished_count + 3 {
                self.subject.budget = LARGER_BUDGET;
            }
            return true;
        };
        self.finished_count += usize::from(is_within_guard);
        let before = self.reached.len();
        self.reached.extend(points.iter().map(|&point| (point, is_within_guard)));
        let candidate = Candidate { arguments, is_within_guard, points };
        let others = if is_within_guard { &mut self.inside } else { &mut self.outside };
        if self.reached.len() > before {
            self.novel.push(candidate);
        } else if others.len() < count {
            others.push(candidate);
        }
        is_within_guard
    }

    fn choose(self, Effort { count, most, more_outside, .. }: Effort) -> Vec<Candidate> {
        let (mut chosen, mut outside): (Vec<_>, Vec<_>) =
            self.novel.into_iter().partition(|it| it.is_within_guard);
        chosen.truncate(most);
        let novel_outside = outside.len();
        outside.extend(self.outside);
        // A quarter are outside the guard, or more where those do something new.
        let most_novel_outside = count.max(chosen.len()) / 3 + more_outside;
        let wanted_outside = novel_outside.min(most_novel_outside).max(count / 4);
        // Where calls within the guard are scarce, they are not buried under others.
        if self.finished_count > 0 {
            outside.truncate(self.finished_count.max(2) + more_outside);
        }
        let mut outside = outside.into_iter();
        chosen.extend(outside.by_ref().take(wanted_outside));
        let missing = count.saturating_sub(chosen.len());
        chosen.extend(self.inside.into_iter().chain(outside).take(missing));
        chosen
    }
}
