//! Our side of a comparison: a program whose functions are called on seeded arguments.

mod blind;
mod coverage;
mod exploring;
pub mod native;
mod recognizing;
pub mod sequences;

use std::collections::{HashMap, HashSet};
use std::io;
use std::time::Duration;

use acl2_compiler::{Root, Session};
use acl2_runtime::internals::{self, Generator, Solver, is_small};
use acl2_runtime::internals::{Body, Class, Function, FunctionId, Machine, Packages, Program};
use acl2_runtime::{
    Budget, Error, ErrorKind, GuardChecking, Symbol, Term, Value, sym, with_output,
};
use anyhow::{Result, anyhow};

use crate::acl2::Answer;
use coverage::Coverage;
pub use coverage::Point;

/// Small, so that ACL2 is not asked what would take it long.
const UNTIMED_BUDGET: Budget = Budget::new().steps(200_000).memory(1 << 20);
const BUDGET: Budget = UNTIMED_BUDGET.time(Duration::from_millis(50));
/// For a call that ACL2 has answered quickly, and that we must therefore be able to finish.
/// It sets no limit on steps, since arithmetic on large ratios is charged for its worst case.
static GENEROUS_BUDGET: Budget = Budget::new().memory(1 << 30).time(Duration::from_secs(20));

/// A linked program.
pub struct Subject {
    machine: Machine,
    /// The same program with every guard checked.
    strict: Machine,
    coverage: Coverage,
    solver: Solver,
    /// For each call.
    budget: Budget,
    families: HashMap<Symbol, Symbol>,
    /// A function for the guard of each root that has been tried.
    guards: HashMap<Symbol, FunctionId>,
    /// The functions to call.
    pub roots: Vec<Root>,
    /// The other functions to call, which only the evaluator has a way into.
    pub helpers: Vec<Root>,
    /// The results of earlier calls, which are often what other functions take.
    results: Vec<Value>,
    /// Larger ones, with each of several results by itself, for a guard that nothing else meets.
    compound_results: Vec<Value>,
    /// The functions on stobjs of which a call has exceeded its budget.
    unfinished_roots: HashSet<Symbol>,
}

/// A call, with our answer.
pub struct Trial {
    /// The function's name, and the arguments' values.
    pub call: Value,
    /// Our answer.
    pub answer: Answer,
    /// What we printed.
    pub printed: Vec<u8>,
    /// Whether we find that the guard holds.
    pub is_within_guard: bool,
    /// The branches that it took, and the comparisons that it brought to their edges.
    pub points: Vec<Point>,
    /// The arguments, if we have no answer because the call exceeded its budget.
    pub unfinished: Option<Vec<Value>>,
}

impl Trial {
    fn new(call: Value, answer: Answer, printed: Vec<u8>, is_within_guard: bool) -> Self {
        Self { call, answer, printed, is_within_guard, points: Vec::new(), unfinished: None }
    }

    /// What ACL2 is to be given for `form`. It gets little time for a call that we did not finish.
    pub(crate) fn question(&self, form: Value) -> Value {
        if self.unfinished.is_some() {
            Value::list([sym!("ORACLE-BRIEFLY").into(), form])
        } else {
            form
        }
    }

    fn unfinished(call: Value, arguments: Vec<Value>) -> Self {
        Self { unfinished: Some(arguments), ..Self::new(call, Answer::Unknown, Vec::new(), true) }
    }
}

/// How many branches some calls have taken.
#[derive(Clone, Copy)]
pub struct Branches {
    /// Those that any of them took.
    pub reached: usize,
    /// All that there are.
    pub total: usize,
}

impl Branches {
    fn among(branches: impl IntoIterator<Item = Point>, reached: &HashSet<Point>) -> Self {
        let branches: Vec<_> = branches.into_iter().collect();
        let count = branches.iter().filter(|branch| reached.contains(branch)).count();
        Self { reached: count, total: branches.len() }
    }
}

/// The values that a call of `root` has given. Several come as one list.
fn each_value<'a>(root: &Root, result: &'a Value) -> Vec<&'a Value> {
    if root.outputs.len() == 1 { vec![result] } else { result.iter().collect() }
}

/// A fault of our own, such as register code that is refused, must not pass for ACL2's error.
fn is_over_budget(error: &Error) -> bool {
    assert!(error.kind() != ErrorKind::IllFormed, "{error}");
    matches!(error.kind(), ErrorKind::StepLimit | ErrorKind::MemoryLimit)
}

impl Subject {
    /// Links a session.
    pub fn new(mut session: Session) -> Result<Self> {
        let program = session.link().map_err(|errors| anyhow!("{}", errors[0]))?;
        Ok(Self::of_linked(&session, program))
    }

    /// For a session, and the program that it has linked.
    pub fn of_linked(session: &Session, program: Program) -> Self {
        let mut strict = program.clone();
        strict.guard_checking = GuardChecking::All;
        Self {
            coverage: Coverage::new(&program),
            solver: Solver::default(),
            machine: Machine::new(program),
            strict: Machine::new(strict),
            budget: BUDGET,
            families: session.families(),
            guards: HashMap::new(),
            roots: session.roots(),
            helpers: Vec::new(),
            results: Vec::new(),
            compound_results: Vec::new(),
            unfinished_roots: HashSet::new(),
        }
    }

    /// Limits calls only by steps and memory, so that a busy machine changes no answer.
    pub fn without_time_limit(self) -> Self {
        Self { budget: UNTIMED_BUDGET, ..self }
    }

    /// Has the book's functions that the roots call be tested too, as far as they take and give only
    /// values. A fault deep in a program seldom shows in a root's result.
    pub fn with_helpers(mut self) -> Self {
        let is_root = |name| self.roots.iter().any(|root| root.function == name);
        let mut helpers = Vec::new();
        for (index, definition) in self.program().definitions().iter().enumerate() {
            let function = internals::function(definition);
            let is_the_books = !matches!(function.class, Class::Library | Class::Primitive)
                && !function.name.name().starts_with(b"%%")
                && self.program().find(function.name).is_some_and(|id| id.index() == index);
            let is_plain = function.is_executable() && function.stobjs().next().is_none();
            if is_the_books && is_plain && !is_root(function.name) {
                helpers.push(Root {
                    request: None,
                    name: function.name,
                    function: function.name,
                    formals: function.formals.clone(),
                    guard: function.guard.clone().into(),
                    inputs: function.inputs.clone(),
                    outputs: function.outputs.clone(),
                });
            }
        }
        self.helpers = helpers;
        self
    }

    pub(crate) fn is_helper(&self, call: &Value) -> bool {
        !self.roots.iter().any(|root| Value::from(root.name) == *call.car())
    }

    fn run(
        &self,
        machine: &Machine,
        id: FunctionId,
        arguments: &[Value],
    ) -> (Result<Value, Error>, Vec<u8>) {
        with_output(Vec::new(), || self.budget.run(|| machine.call(id, arguments)))
    }

    /// The program's packages.
    pub fn packages(&self) -> &Packages {
        &self.program().packages
    }

    pub(crate) fn program(&self) -> &Program {
        self.machine.program()
    }

    fn id(&self, root: &Root) -> FunctionId {
        self.program().find(root.function).expect("a root is in its closure")
    }

    pub(crate) fn root(&self, call: &Value) -> Option<&Root> {
        self.roots.iter().chain(&self.helpers).find(|root| Value::from(root.name) == *call.car())
    }

    pub(crate) fn function(&self, root: &Root) -> &Function {
        &self.program()[self.id(root)]
    }

    /// The roots that take and give only values. The others are for [`sequences`](Self::sequences).
    pub fn comparable_roots(&self) -> Vec<Root> {
        let has_no_stobj = |root: &&Root| self.function(root).stobjs().next().is_none();
        self.roots.iter().filter(has_no_stobj).cloned().collect()
    }

    /// Our answer to a call.
    pub fn call(&self, root: &Root, arguments: &[Value]) -> Answer {
        let (answer, _printed) = self.call_with_output(root, arguments);
        answer
    }

    /// The same, with what it printed.
    pub fn call_with_output(&self, root: &Root, arguments: &[Value]) -> (Answer, Vec<u8>) {
        let (result, printed) = self.run(&self.machine, self.id(root), arguments);
        let answer = match result {
            Ok(value) if is_small(&value, 20_000) => Answer::Value(value),
            // ACL2 would reach the machine's files, or end.
            Err(error) if matches!(error.kind(), ErrorKind::NotGranted | ErrorKind::Exit) => {
                Answer::Unknown
            }
            Err(error) if !is_over_budget(&error) => Answer::Error,
            _ => Answer::Unknown,
        };
        (answer, printed)
    }

    /// Whether ACL2 defines the result of a call, to which we gave `answer`. Program mode runs in
    /// raw Lisp, where anything may happen once a guard is violated.
    pub(crate) fn is_defined(&self, root: &Root, arguments: &[Value], answer: &Answer) -> bool {
        if self.function(root).class != Class::Program {
            return true;
        }
        let (Err(error), _printed) = self.run(&self.strict, self.id(root), arguments) else {
            return true;
        };
        // An error that comes only with the guards checked is a guard's own, as with `search`.
        *answer == Answer::Error
            && error.kind() != ErrorKind::GuardViolation
            && !is_over_budget(&error)
    }

    pub(crate) fn guard(&mut self, root: &Root) -> FunctionId {
        let Function { name, formals, guard, .. } = self.function(root).clone();
        let define = || self.machine.add_anonymous(Function::new(name, formals, Body::Term(guard)));
        *self.guards.entry(name).or_insert_with(define)
    }

    pub(crate) fn holds(&self, guard: FunctionId, arguments: &[Value]) -> bool {
        let (result, _printed) = self.run(&self.machine, guard, arguments);
        result.is_ok_and(|truth| !truth.is_nil())
    }

    pub(crate) fn are_congruent(&self, left: Symbol, right: Symbol) -> bool {
        self.families[&left] == self.families[&right]
    }

    pub(crate) fn create(&mut self, stobj: Symbol) -> Value {
        let create = Body::Term(Term::call(sym!("%%CREATE"), [Term::constant(stobj)]));
        let creator = self.machine.add_anonymous(Function::new(stobj, Vec::new(), create));
        self.machine.call(creator, &[]).expect("there is memory for a new stobj")
    }

    /// Whether an error has left one of these stobjs unusable.
    pub(crate) fn is_unfinished(&mut self, arguments: &[Value]) -> bool {
        let ignore =
            Function::new(sym!("IGNORE"), vec![sym!("X")], Body::Term(Term::constant(true)));
        let ignore = self.machine.add_anonymous(ignore);
        arguments.iter().any(|it| self.machine.call(ignore, std::slice::from_ref(it)).is_err())
    }

    /// The points that a call reaches, unless it exceeds its budget.
    fn points_reached(&mut self, root: &Root, arguments: &[Value]) -> Option<Vec<Point>> {
        let id = self.id(root);
        let Coverage { machine, counters, .. } = &mut self.coverage;
        let call = || with_output(io::sink(), || self.budget.run(|| machine.call(id, arguments)));
        let ((result, _), counts) = counters.record(call);
        if result.is_err_and(|error| is_over_budget(&error)) {
            return None;
        }
        Some(counts.into_iter().map(|(point, _)| point).collect())
    }

    /// How many of a root's own branches are among those `reached`.
    pub fn branches_of(&self, root: &Root, reached: &HashSet<Point>) -> Branches {
        Branches::among(self.coverage.branches_of(self.program(), self.id(root)), reached)
    }

    /// The same for the whole program.
    pub fn all_branches(&self, reached: &HashSet<Point>) -> Branches {
        Branches::among(self.coverage.all_branches(), reached)
    }

    fn call_generously(&self, root: &Root, arguments: &[Value]) -> Result<Value, Error> {
        let call = || GENEROUS_BUDGET.run(|| self.machine.call(self.id(root), arguments));
        let (result, _) = with_output(io::sink(), call);
        result
    }

    /// What a call gives under a generous budget, where that can be compared with ACL2's value.
    /// It is an error only if the call exceeds that budget too.
    pub(crate) fn finish(&self, root: &Root, arguments: &[Value]) -> Result<Option<Value>, Error> {
        match self.call_generously(root, arguments) {
            Err(error) if is_over_budget(&error) => Err(error),
            // Whether ACL2 defines the result in program mode would take as long again to find.
            result => Ok(result.ok().filter(|_| self.function(root).class != Class::Program)),
        }
    }

    /// A source of values for one root, with its constants and earlier results as hints.
    fn generator(&self, root: &Root, seed: u64) -> Generator {
        let mix = |seed: u64, &byte: &u8| seed.wrapping_mul(31).wrapping_add(u64::from(byte));
        let mut generator = Generator::new(root.name.name().iter().fold(seed, mix));
        generator.add_hints(self.function(root));
        generator.hints.extend(self.results.iter().rev().take(400).cloned());
        generator
    }

    fn keep_results(&mut self, trials: &[Trial]) {
        let results = trials.iter().filter(|trial| trial.is_within_guard).filter_map(|trial| {
            match &trial.answer {
                Answer::Value(value) if value.iter().next().is_some() && is_small(value, 60) => {
                    Some(value.clone())
                }
                _ => None,
            }
        });
        self.results.extend(results.take(2));
    }
}
