//! Finds where a call spends its time and its memory.
//!
//! The call runs in a copy of its program that is optimised as usual, and that also counts each
//! call. A [`sampler`] watches the evaluator as it runs that copy.

mod sampler;

use std::collections::BTreeMap;
use std::time::Duration;

use hashbrown::HashMap;

use super::Machine;
use crate::base::{Result, Symbol};
use crate::builtins::Counters;
use crate::heap::Value;
use crate::ir::callees_first;
use crate::program::{FunctionId, Program, Watch};
use crate::state::State;

/// Where some calls have spent their time and their memory.
#[derive(Default)]
pub struct Profile {
    /// What each function that was called has cost.
    pub functions: BTreeMap<Symbol, Cost>,
    /// The time in each chain of calls, outermost first. A recursion is listed once.
    pub stacks: BTreeMap<Vec<Symbol>, Duration>,
    /// The time that the evaluator took to make its code, which is in neither of the others.
    pub compiling: Duration,
}

/// What one function has cost.
#[derive(Clone, Copy, Default)]
pub struct Cost {
    /// How often it was called.
    pub calls: u64,
    /// The time in its own code, and in the built-ins that this calls.
    pub own_time: Duration,
    /// The same, with the time in all that it calls.
    pub total_time: Duration,
    /// How much its own code has added to the memory in use, whether or not that was freed later.
    pub bytes: u64,
}

impl Profile {
    /// Does what [`Machine::call_with`] does, and adds the costs, also if the call fails.
    pub fn call(
        &mut self,
        program: &Program,
        id: FunctionId,
        arguments: &[Value],
        state: &mut State,
    ) -> Result<Value> {
        let mut counting = program.clone();
        counting.watch = Watch::Profile { groups: recursive_groups(program) };
        let mut machine = Machine::new(counting);
        machine.runner = Some(sampler::run);

        let watched_call = || sampler::watch(|| machine.call_with(id, arguments, Some(state)));
        let ((result, findings), calls) =
            Counters::new(program.definitions().len()).record(watched_call);
        for (index, count) in calls {
            let function = program[FunctionId(index)].name;
            if is_shown(function) {
                self.functions.entry(function).or_default().calls += count;
            }
        }
        for (function, bytes) in findings.bytes {
            self.functions.entry(function).or_default().bytes += bytes;
        }
        for (stack, time) in findings.stacks {
            self.add_sample(&stack, time);
        }
        self.compiling += findings.compiling;
        result
    }

    /// `stack` has the innermost function first.
    fn add_sample(&mut self, stack: &[Symbol], time: Duration) {
        let Some(&innermost) = stack.first() else { return };
        self.functions.entry(innermost).or_default().own_time += time;
        let mut active = stack.to_vec();
        active.sort_unstable();
        active.dedup();
        for function in active {
            self.functions.entry(function).or_default().total_time += time;
        }

        let mut folded = Vec::new();
        for function in stack.iter().rev() {
            match folded.iter().position(|outer| outer == function) {
                Some(position) => folded.truncate(position + 1),
                None => folded.push(*function),
            }
        }
        *self.stacks.entry(folded).or_default() += time;
    }
}

/// A function that we have made of a piece of another, such as a loop, counts as that other.
fn is_shown(function: Symbol) -> bool {
    !function.name().starts_with(b"%%")
}

/// For each function, a number that it shares with those that it can both call and be called by.
fn recursive_groups(program: &Program) -> Vec<usize> {
    let callees = |index| program.callees(FunctionId(index)).into_iter().map(FunctionId::index);
    let edges: Vec<Vec<_>> =
        (0..program.definitions().len()).map(|index| callees(index).collect()).collect();
    let mut numbers = vec![0; edges.len()];
    for (number, group) in callees_first(&edges).into_iter().enumerate() {
        for member in group {
            numbers[member] = number;
        }
    }
    numbers
}

/// What the sampler has seen of a call.
#[derive(Default)]
struct Findings {
    /// The time in each chain of calls, innermost first.
    stacks: HashMap<Vec<Symbol>, Duration>,
    bytes: HashMap<Symbol, u64>,
    compiling: Duration,
}
