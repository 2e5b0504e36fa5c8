//! Chooses the calls of a function that ACL2 is asked for.
//!
//! Many more calls are made here than there. One that takes a new branch, or is the first to bring
//! a comparison to its edge, is kept, and small changes to it are tried next. Calls drawn at random
//! make up the rest.

use std::collections::HashSet;
use std::time::{Duration, Instant};

use acl2_compiler::Root;
use acl2_runtime::Value;
use acl2_runtime::internals::{Drawer, FunctionId, Generator, is_small};

use super::coverage::Point;
use super::{Subject, Trial};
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
}

impl Subject {
    /// About `count` distinct calls, most of them within the guard. One that did not end within a
    /// budget may come last.
    pub fn trials(&mut self, root: &Root, count: usize, seed: u64) -> Vec<Trial> {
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
        };
        explorer.explore(count);
        let unfinished = explorer.unfinished.take();

        let mut trials = Vec::new();
        for Candidate { arguments, is_within_guard, points } in explorer.choose(count) {
            let (answer, printed) = self.call_with_output(root, &arguments);
            if answer != Answer::Unknown && self.is_defined(root, &arguments) {
                let call = Value::cons(root.name, arguments);
                trials.push(Trial { points, ..Trial::new(call, answer, printed, is_within_guard) });
            }
        }
        self.keep_results(&trials);
        if let Some(arguments) = unfinished {
            trials.push(Trial::unfinished(Value::cons(root.name, &arguments), arguments));
        }
        trials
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
            let found = drawer.aimed(&mut self.solver, &self.machine, condition, given);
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
    fn explore(&mut self, count: usize) {
        let start = Instant::now();
        let time =
            LEAST_TIME.max(TIME_PER_CALL.saturating_mul(count.try_into().unwrap_or(u32::MAX)));
        // A few calls are a quick look, as in a sweep of thousands of functions.
        let rounds = count * EXPLORED_PER_CALL.min(count);
        let mut waiting = Vec::new();
        let mut bases = 0;
        for round in 0..rounds {
            // The search goes on a little longer while nothing has met the guard.
            let patience = if self.inside.is_empty() && bases == 0 { 2 } else { 1 };
            if start.elapsed() > time * patience {
                break;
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
        }
    }

    fn draw(&mut self, round: usize) -> Vec<Value> {
        let count = self.root.formals.len();
        let earlier = self.earlier_arguments();
        let generator = self.drawer.generator();
        let position = generator.below(count.max(1));
        let mut given = vec![None; count];
        match (round % 8, earlier) {
            (1, _) => return generator.arguments(count),
            (2 | 3 | 5 | 7, Some(mut arguments)) => {
                for _ in 0..=generator.below(2) {
                    arguments[position] =
                        self.drawer.varied(&self.subject.solver, &arguments[position]);
                }
                return arguments;
            }
            (6, Some(arguments)) => {
                given = arguments.into_iter().map(Some).collect();
                given[position] = None;
            }
            _ => {}
        }
        let aimed = self.subject.aim(&mut self.drawer, self.guard, &given);
        aimed.unwrap_or_else(|| self.guess())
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
            let length = |arguments: &[Value]| Value::from(arguments).to_string().len();
            let is_smallest = |old: &Vec<_>| length(&arguments) < length(old);
            if is_within_guard && are_modest(&arguments) && self.unfinished.iter().all(is_smallest)
            {
                self.unfinished = Some(arguments);
            }
            return is_within_guard;
        };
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

    fn choose(self, count: usize) -> Vec<Candidate> {
        let (mut chosen, mut outside): (Vec<_>, Vec<_>) =
            self.novel.into_iter().partition(|it| it.is_within_guard);
        chosen.truncate(count * MOST_PER_CALL);
        let novel_outside = outside.len();
        outside.extend(self.outside);
        // A quarter are outside the guard, or more where those do something new.
        let wanted_outside = (count / 4).max(novel_outside.min(count.max(chosen.len()) / 2));
        let mut outside = outside.into_iter();
        chosen.extend(outside.by_ref().take(wanted_outside));
        let missing = count.saturating_sub(chosen.len());
        chosen.extend(self.inside.into_iter().chain(outside).take(missing));
        chosen
    }
}
