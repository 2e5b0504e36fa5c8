//! Our side of a comparison: a program whose functions are called on seeded arguments.

pub mod native;
pub mod sequences;

use std::collections::HashMap;
use std::time::{Duration, Instant};

use acl2_compiler::{Root, Session};
use acl2_runtime::internals::{Body, Class, Function, FunctionId, Machine, Packages, Program};
use acl2_runtime::internals::{Generator, is_small};
use acl2_runtime::{
    Budget, Error, ErrorKind, GuardChecking, Symbol, Term, Value, sym, with_output,
};
use anyhow::{Result, anyhow};

use crate::acl2::Answer;

/// Small, so that ACL2 is not asked what would take it long.
const UNTIMED_BUDGET: Budget = Budget::new().steps(200_000).memory(1 << 20);
const BUDGET: Budget = UNTIMED_BUDGET.time(Duration::from_millis(50));
/// How often to draw arguments in the hope of meeting a guard.
pub(crate) const DRAWS: usize = 300;
/// For the few functions, such as tests of primality, that are slow on almost any argument.
const TIME_PER_FUNCTION: Duration = Duration::from_millis(400);

/// A linked program.
pub struct Subject {
    machine: Machine,
    /// The same program with every guard checked.
    strict: Machine,
    /// For each call.
    budget: Budget,
    families: HashMap<Symbol, Symbol>,
    /// A function for the guard of each root that has been tried.
    guards: HashMap<Symbol, FunctionId>,
    /// The functions to call.
    pub roots: Vec<Root>,
    /// The results of earlier calls, which are often what other functions take.
    results: Vec<Value>,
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
            machine: Machine::new(program),
            strict: Machine::new(strict),
            budget: BUDGET,
            families: session.families(),
            guards: HashMap::new(),
            roots: session.roots(),
            results: Vec::new(),
        }
    }

    /// Limits calls only by steps and memory, so that a busy machine changes no answer.
    pub fn without_time_limit(self) -> Self {
        Self { budget: UNTIMED_BUDGET, ..self }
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
        self.roots.iter().find(|root| Value::from(root.name) == *call.car())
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

    /// Whether ACL2 defines the result. Program mode runs in raw Lisp, where anything may happen
    /// once a guard is violated.
    pub(crate) fn is_defined(&self, root: &Root, arguments: &[Value]) -> bool {
        let is_undefined =
            |error: Error| error.kind() == ErrorKind::GuardViolation || is_over_budget(&error);
        if self.function(root).class != Class::Program {
            return true;
        }
        let (result, _printed) = self.run(&self.strict, self.id(root), arguments);
        !result.is_err_and(is_undefined)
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

    /// Up to `count` distinct calls that end within a budget. Every other one aims for the guard.
    pub fn trials(&mut self, root: &Root, count: usize, seed: u64) -> Vec<Trial> {
        let function = self.function(root).clone();
        let guard = self.guard(root);
        let mix = |seed: u64, &byte: &u8| seed.wrapping_mul(31).wrapping_add(u64::from(byte));
        let mut generator = Generator::new(root.name.name().iter().fold(seed, mix));
        generator.add_hints(&function);
        generator.hints.extend(self.results.iter().rev().take(400).cloned());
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
                if answer != Answer::Unknown && self.is_defined(root, &arguments) {
                    trials.push(Trial {
                        call,
                        answer,
                        printed,
                        is_within_guard: holds(&arguments),
                    });
                }
            }
        }
        let results = trials.iter().filter(|trial| trial.is_within_guard).filter_map(|trial| {
            match &trial.answer {
                Answer::Value(value) if value.iter().next().is_some() && is_small(value, 60) => {
                    Some(value.clone())
                }
                _ => None,
            }
        });
        self.results.extend(results.take(2));
        trials
    }
}
