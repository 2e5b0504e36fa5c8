//! Which calls are worth inlining.

use hashbrown::HashMap;

use crate::base::{deep, stack};
use crate::data::Form;
use crate::heap::Value;
use crate::ir::instance::{Instance, Stage};
use crate::program::{Builtin, Callee, FunctionId, Node, Program};

/// The most operations that are inlined for a call.
const SMALL: usize = 16;
/// The same for a call with a constant argument, since much may then fold away.
const SMALL_WITH_CONSTANTS: usize = 64;
const NEVER: usize = SMALL_WITH_CONSTANTS + 1;

/// What lowering has worked out about the functions that it has met in calls.
#[derive(Default)]
pub struct Costs {
    /// The number of operations in each instance, counting what it inlines, up to [`NEVER`].
    by_instance: HashMap<Instance, Cost>,
    float_formals: HashMap<FunctionId, Vec<usize>>,
}

#[derive(Clone, Copy, Default)]
struct Cost {
    operations: usize,
    /// How many calls the function makes of itself.
    recursions: usize,
}

impl Costs {
    /// [`float_formals`](super::float_formals), found only once.
    pub fn float_formals(&mut self, program: &Program, id: FunctionId) -> &[usize] {
        self.float_formals.entry(id).or_insert_with(|| super::float_formals(program, id))
    }

    pub fn is_worth_inlining(
        &mut self,
        program: &Program,
        callee: Instance,
        has_constants: bool,
    ) -> bool {
        let Cost { operations, recursions } = self.of(program, callee);
        let limit = if has_constants { SMALL_WITH_CONSTANTS } else { SMALL };
        recursions == 0 && operations <= limit
    }

    /// Whether to inline a routine into itself.
    pub fn is_worth_unrolling(&mut self, program: &Program, instance: Instance) -> bool {
        let Cost { operations, recursions } = self.of(program, instance);
        recursions > 1 && operations <= SMALL
    }

    fn of(&mut self, program: &Program, instance: Instance) -> Cost {
        if let Some(&cost) = self.by_instance.get(&instance) {
            return cost;
        }
        // A placeholder until the cost is known, so that a cycle of calls does not recur for ever.
        self.by_instance.insert(instance, Cost { operations: NEVER, recursions: 0 });
        let function = &program[instance.function];
        let mut cost = Cost::default();
        if instance.stage == Stage::Guard {
            self.count(program, instance, function.guard.as_ref(), &mut cost);
            let body = instance.at(Instance::within_guard(program, function, instance.mode));
            cost.operations += self.call(program, body, &[]);
        } else if let Some(body) = function.term() {
            self.count(program, instance, body.as_ref(), &mut cost);
        }
        self.by_instance.insert(instance, cost);
        cost
    }

    fn call(&mut self, program: &Program, callee: Instance, arguments: &[&Value]) -> usize {
        let has_constants =
            arguments.iter().any(|term| matches!(Node::of(term), Node::Constant(_)));
        if deep(|| self.is_worth_inlining(program, callee, has_constants)) {
            self.of(program, callee).operations
        } else {
            2
        }
    }

    fn count(&mut self, program: &Program, instance: Instance, term: &Value, cost: &mut Cost) {
        let mut parts: Vec<&Value> = Vec::new();
        match Node::of(term) {
            _ if cost.operations >= NEVER => {}
            _ if stack::is_exhausted() => cost.operations = NEVER,
            Node::Variable(_) | Node::Constant(_) => {}
            Node::Lambda { body, arguments, .. } => parts.extend(arguments.iter().chain([body])),
            Node::Call(name, arguments) => {
                parts.extend(arguments);
                match program.callee(name) {
                    Some(Callee::Defined(id)) if id == instance.function => cost.recursions += 1,
                    Some(Callee::Defined(id)) => {
                        cost.operations +=
                            self.call(program, instance.calling(program, id), &parts);
                    }
                    Some(Callee::Builtin(Builtin::ReturnLast)) => {
                        match instance.chosen_side(program, arguments) {
                            Some(side) => parts = vec![side],
                            None => cost.operations += 1,
                        }
                    }
                    Some(Callee::Builtin(Builtin::TheCheck | Builtin::CheckDclGuardian))
                        if instance.skips_type(program, arguments) =>
                    {
                        parts = vec![arguments.nth(2)];
                    }
                    Some(Callee::Builtin(Builtin::If)) => {
                        parts.dedup_by(|left, right| left.is_identical(right))
                    }
                    Some(Callee::Builtin(Builtin::Not | Builtin::Hide | Builtin::MvNth)) => {}
                    _ => cost.operations += 1,
                }
            }
        }
        for part in parts {
            deep(|| self.count(program, instance, part, cost));
        }
    }
}
