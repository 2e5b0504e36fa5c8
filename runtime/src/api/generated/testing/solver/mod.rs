//! Builds values for which a condition holds, such as a guard or the hypotheses of a theorem.
//!
//! The condition is evaluated on values that are not yet decided. Each test decides as much as it
//! needs to come out right: `(consp x)` makes `x` a cons, and `(< n 5)` gives `n` a bound. A call
//! of a recognizer is followed into its definition, so no library of types is known here. Where
//! there is a choice, it is made at random, and taken back if it leads nowhere.
//!
//! The search only guesses well. The caller must still evaluate the condition on what it finds.

mod builtins;
mod completing;
mod shapes;
mod store;
mod terms;

use std::rc::Rc;

use hashbrown::HashMap;

use super::arguments::is_small;
use super::atoms::Atoms;
use crate::base::Symbol;
use crate::engine::Machine;
use crate::heap::Value;
use crate::program::{Builtin, FunctionId};
use shapes::Shapes;
use store::{Slot, Store};

/// How many terms most searches may visit, and how many the rest may.
const FUEL: usize = 4000;
const MOST_FUEL: usize = 40_000;
/// How many examples are kept of each recognizer, and the most conses in one.
const EXAMPLES: usize = 24;
const EXAMPLE_SIZE: usize = 150;

/// How close to a condition the values are to come.
#[derive(Clone, Copy, PartialEq)]
pub enum Aim {
    /// It holds.
    Hit,
    /// One part of it may not. Such values show whether a recognizer asks for too much or too little.
    NearMiss,
}

/// What the searches in one program have learned.
#[derive(Default)]
pub struct Solver {
    shapes: Shapes,
    /// Values that each recognizer has accepted.
    examples: HashMap<FunctionId, Vec<Value>>,
    /// The recognizers that have examples, in the order of their first.
    recognizers: Vec<FunctionId>,
    /// Whether the last search found nothing.
    has_failed: bool,
    /// The habits of the last retry that succeeded.
    good_habits: Habits,
}

impl Solver {
    /// Values of `variables` for which `condition` is likely to hold. Those that are `given` stay.
    pub(super) fn solve(
        &mut self,
        machine: &Machine,
        atoms: &mut Atoms,
        (variables, condition): (&[Symbol], &Value),
        given: &[Option<Value>],
        aim: Aim,
    ) -> Option<Vec<Value>> {
        let mut store = Store::default();
        let slot = |value: &Option<Value>| match value {
            Some(value) => store.known(value.clone()),
            None => store.open(None),
        };
        let slots: Vec<_> = given.iter().map(slot).collect();
        let full_room = [2, 6, 15, 40][atoms.below(4)];
        let is_retry = self.has_failed && !atoms.once_in(4);
        let generous_odds = if is_retry { 3 } else { 8 };
        let fuel = if atoms.once_in(generous_odds) { MOST_FUEL } else { FUEL };
        let mut habits = None;
        let mut waiting = if atoms.once_in(2) { Waiting::WhileUntouched } else { Waiting::Never };
        if is_retry {
            habits = Some(if atoms.once_in(3) { Habits::new() } else { self.good_habits.clone() });
            waiting = Waiting::WhileIncomplete;
        }
        let mut search = Search {
            machine,
            waiting,
            habits,
            atoms,
            solver: self,
            store,
            postponed: Vec::new(),
            fuel,
            full_room,
            room: full_room,
            nesting: 0,
            slips: usize::from(aim == Aim::NearMiss),
        };
        let found = search.run_to_end(condition, Scope { variables, slots: &slots }).ok();
        if let Some(habits) = search.habits.filter(|_| found.is_some()) {
            self.good_habits = habits;
        }
        self.has_failed = found.is_none();
        found
    }

    fn add_example(&mut self, recognizer: FunctionId, value: &Value, atoms: &mut Atoms) {
        let examples = self.examples.entry(recognizer).or_default();
        if !is_small(value, EXAMPLE_SIZE) || examples.contains(value) {
            return;
        }
        if examples.is_empty() {
            self.recognizers.push(recognizer);
        }
        if examples.len() < EXAMPLES {
            examples.push(value.clone());
        } else {
            examples[atoms.below(EXAMPLES)] = value.clone();
        }
    }

    fn example_of(&self, recognizer: FunctionId, atoms: &mut Atoms) -> Option<Value> {
        let examples = self.examples.get(&recognizer).filter(|it| !it.is_empty())?;
        Some(examples[atoms.below(examples.len())].clone())
    }

    /// A value that some recognizer has accepted, more often one that was met lately.
    pub(super) fn any_example(&self, atoms: &mut Atoms) -> Option<Value> {
        let reach = 1 + atoms.below(self.recognizers.len().max(1));
        let recognizer = self.recognizers.iter().rev().nth(atoms.below(reach))?;
        self.example_of(*recognizer, atoms)
    }

    /// All the examples.
    pub(super) fn examples(&self) -> impl Iterator<Item = &Value> {
        self.recognizers.iter().flat_map(|recognizer| &self.examples[recognizer])
    }
}

/// The decisions so far lead nowhere.
struct DeadEnd;

type Found<T = ()> = Result<T, DeadEnd>;

fn ensure(condition: bool) -> Found {
    if condition { Ok(()) } else { Err(DeadEnd) }
}

/// What a term's variables stand for.
#[derive(Clone, Copy)]
struct Scope<'a> {
    variables: &'a [Symbol],
    slots: &'a [Slot],
}

/// A test of an open value that waits, so that a later one may say first how long a list is or
/// which case of a sum is wanted.
#[derive(Clone)]
struct Postponed {
    subject: Slot,
    test: Test,
}

#[derive(Clone)]
enum Test {
    /// A call, with the subject among its arguments.
    Call(FunctionId, Rc<[Slot]>),
    /// The subject is a true list, whose elements pass this test if there is one.
    List(Option<Builtin>),
}

/// For each test of an `if` that has been met, whether the first arm is always tried first, always
/// last, or neither. A postponed test may forbid one case throughout a large value, and
/// independent choices would seldom avoid that case everywhere.
type Habits = HashMap<u64, Option<bool>>;

/// When a call of a recognizer is postponed. Each way meets some conditions that the others miss.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Waiting {
    Never,
    /// While nothing is decided about its argument.
    WhileUntouched,
    /// While any part of its argument is open.
    WhileIncomplete,
}

/// One attempt to meet a condition.
struct Search<'a> {
    machine: &'a Machine,
    atoms: &'a mut Atoms,
    solver: &'a mut Solver,
    store: Store,
    waiting: Waiting,
    /// Only a search that follows a failure has any.
    habits: Option<Habits>,
    postponed: Vec<Postponed>,
    fuel: usize,
    /// About how many compound values each argument may have.
    full_room: usize,
    /// How many of those are left. With none, each choice is the one that ends soonest.
    room: usize,
    /// How many values are being built, each inside the last.
    nesting: usize,
    /// How many more parts of an `and` may be passed over.
    slips: usize,
}

impl Search<'_> {
    /// The values of the variables of `condition`.
    fn run_to_end(&mut self, condition: &Value, scope: Scope) -> Found<Vec<Value>> {
        self.require(condition, scope, true)?;
        self.meet_postponed()?;
        self.complete_all(scope.slots)
    }

    /// Takes back what `job` has decided, if it fails.
    fn attempt<T>(&mut self, job: impl FnOnce(&mut Self) -> Found<T>) -> Found<T> {
        ensure(self.fuel > 0)?;
        let moment = self.store.now();
        let postponed = self.postponed.clone();
        let outcome = job(self);
        if outcome.is_err() {
            self.store.go_back(moment);
            self.postponed = postponed;
        }
        outcome
    }

    /// Attempts `job` until it succeeds, up to this many `times`.
    fn repeat(&mut self, times: usize, job: impl Fn(&mut Self) -> Found) -> Found {
        for _ in 0..times {
            if self.attempt(&job).is_ok() {
                return Ok(());
            }
        }
        Err(DeadEnd)
    }

    /// Uses some fuel, and runs `job` where there is stack for it.
    fn step<T>(&mut self, job: impl FnOnce(&mut Self) -> Found<T>) -> Found<T> {
        ensure(self.fuel > 0 && !crate::base::stack::is_exhausted())?;
        self.fuel -= 1;
        crate::base::deep(|| job(self))
    }

    /// The position of the first test of a kind that waits for `slot`, or for what it is a part of.
    fn first_postponed(&self, slot: Slot, is_of_kind: impl Fn(&Test) -> bool) -> Option<usize> {
        if self.postponed.is_empty() {
            return None;
        }
        let wholes = self.store.wholes(slot);
        self.postponed.iter().position(|waiting| {
            is_of_kind(&waiting.test) && wholes.contains(&self.store.resolve(waiting.subject))
        })
    }

    /// Meets the postponed tests.
    fn meet_postponed(&mut self) -> Found {
        while !self.postponed.is_empty() {
            // A relation with another value says more than a type does, so it decides first.
            let is_relation =
                |it: &Postponed| matches!(&it.test, Test::Call(_, slots) if slots.len() > 1);
            let position = self.postponed.iter().position(is_relation).unwrap_or(0);
            let next = self.postponed.remove(position);
            self.meet(next)?;
        }
        Ok(())
    }

    fn meet(&mut self, Postponed { subject, test }: Postponed) -> Found {
        match test {
            Test::Call(id, arguments)
                if arguments.len() == 1 && !self.store.is_untouched(subject) =>
            {
                // A type only fills in what other tests have left, so it has no habits and waits less.
                let habits = self.habits.take();
                let waiting = self.waiting;
                self.waiting = waiting.min(Waiting::WhileUntouched);
                let outcome = self.satisfy(id, &arguments);
                self.habits = habits;
                self.waiting = waiting;
                outcome
            }
            Test::Call(id, arguments) => self.satisfy(id, &arguments),
            Test::List(element_test) => self.make_list(subject, element_test),
        }
    }
}
