//! Our side of a comparison: a program whose functions are called on seeded arguments.

use std::time::{Duration, Instant};

use acl2_compiler::{Root, Session};
use acl2_runtime::internals::{Body, Class, Function, FunctionId, Machine, Node, Packages, walk};
use acl2_runtime::{Budget, ErrorKind, Value, with_output};
use anyhow::{Result, anyhow};

use crate::acl2::Answer;
use crate::arguments::{Generator, is_small};

/// Small, so that ACL2 is not asked what would take it long.
static BUDGET: Budget =
    Budget::new().steps(200_000).memory(1 << 20).time(Duration::from_millis(50));
/// How often to draw arguments in the hope of meeting a guard.
const DRAWS: usize = 300;
/// For the few functions, such as tests of primality, that are slow on almost any argument.
const TIME_PER_FUNCTION: Duration = Duration::from_millis(400);

/// A linked program.
pub struct Subject {
    machine: Machine,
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
    /// Whether we find that the guard holds.
    pub is_within_guard: bool,
}

impl Subject {
    /// Links a session.
    pub fn new(mut session: Session) -> Result<Self> {
        let program = session.link().map_err(|errors| anyhow!("{}", errors[0]))?;
        Ok(Self { machine: Machine::new(program), roots: session.roots(), results: Vec::new() })
    }

    /// The program's packages.
    pub fn packages(&self) -> &Packages {
        &self.machine.program().packages
    }

    fn id(&self, root: &Root) -> FunctionId {
        self.machine.program().find(root.function).expect("a root is in its closure")
    }

    /// The roots that ACL2 can be asked about. It takes no stobj as a value, and program mode runs
    /// in raw Lisp, where a call that violates a guard has no defined result.
    pub fn comparable_roots(&self) -> Vec<Root> {
        let is_comparable = |function: &Function| {
            function.class != Class::Program && function.stobjs().next().is_none()
        };
        self.roots
            .iter()
            .filter(|root| is_comparable(&self.machine.program()[self.id(root)]))
            .cloned()
            .collect()
    }

    /// Our answer to a call.
    pub fn call(&self, root: &Root, arguments: &[Value]) -> Answer {
        match with_output(std::io::sink(), || {
            BUDGET.run(|| self.machine.call(self.id(root), arguments))
        })
        .0
        {
            Ok(value) if is_small(&value, 20_000) => Answer::Value(value),
            Err(error)
                if !matches!(error.kind(), ErrorKind::StepLimit | ErrorKind::MemoryLimit) =>
            {
                Answer::Error
            }
            _ => Answer::Unknown,
        }
    }

    /// Up to `count` distinct calls that end within a budget. Every other one aims for the guard.
    pub fn trials(&mut self, root: &Root, count: usize, seed: u64) -> Vec<Trial> {
        let function = self.machine.program()[self.id(root)].clone();
        let guard = self.machine.add_anonymous(Function::new(
            function.name,
            function.formals.clone(),
            Body::Term(function.guard.clone()),
        ));
        let mut generator = Generator::new(
            root.name
                .name()
                .iter()
                .fold(seed, |seed, &byte| seed.wrapping_mul(31) + u64::from(byte)),
        );
        for term in [&function.guard].into_iter().chain(function.term()) {
            walk(term.as_ref(), |_, node| {
                generator.hints.extend(if let Node::Constant(value) = node {
                    Some(value.clone())
                } else {
                    None
                })
            });
        }
        generator.hints.retain(|hint| is_small(hint, 100));
        generator.hints.extend(self.results.iter().rev().take(400).cloned());
        let holds = |arguments: &[Value]| {
            with_output(std::io::sink(), || BUDGET.run(|| self.machine.call(guard, arguments)))
                .0
                .is_ok_and(|truth| !truth.is_nil())
        };
        let (mut trials, mut within) = (Vec::<Trial>::new(), None::<Vec<Value>>);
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
                // Keeping some arguments that suited before helps with guards that have many parts.
                for (argument, earlier) in arguments.iter_mut().zip(within.iter().flatten()) {
                    if draw > 20 && generator.below(2) == 0 {
                        argument.clone_from(earlier);
                    }
                }
            }
            let call = Value::cons(root.name, &arguments);
            if trials.len() < count && trials.iter().all(|trial| trial.call != call) {
                let answer = self.call(root, &arguments);
                if answer != Answer::Unknown {
                    trials.push(Trial { call, answer, is_within_guard: holds(&arguments) });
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
