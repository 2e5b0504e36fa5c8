//! Writes the routines that the engines run as terms of the logic.
//!
//! Each step becomes a binding. A stobj is updated in place, so its variable is bound again. Code
//! that several branches jump to is repeated, unless the branches only choose a value for it.

use std::collections::{BTreeSet, HashMap};

use acl2_runtime::internals::ir::{
    Atom, Block, CarriedField, Exit, Instance, Lowered, NativePlan, Op, Operand, Routine, Stage,
    Step, Var,
};
use acl2_runtime::internals::{
    Builtin, Class, Form, FunctionId, Kind, Program, SpecialForm, case_key, deep, symbol,
};
use acl2_runtime::{Symbol, Value};

use super::claims::{Claim, Topic, is_ours, tagged};
use super::loops;
use super::types::{call, tests_of};

/// The most steps and blocks in a term. The prover would not finish with more.
const LARGEST: usize = 4000;
const TOO_LARGE: &str = "its routine is too large for a theorem";
const LEFT_OUT: &str = "it calls what native code leaves out";

type Written = Result<Value, &'static str>;

/// The routines of one engine.
pub type Routines = HashMap<Instance, Routine>;

/// The evaluator's optimised routines, those of native code, and those that the evaluator lowers
/// alone.
pub fn lower(program: &Program, roots: &[FunctionId]) -> [Routines; 3] {
    let mut lowered = Lowered::default();
    let mut evaluated = Vec::new();
    for instance in verified(program) {
        evaluated.extend(lowered.extend_on_host(program, instance));
    }
    let mut alone = Vec::new();
    for routine in evaluated.iter().filter(|routine| !routine.instance.is_loop) {
        alone.push(lowered.alone(program, routine.instance).expect("the stack can grow"));
    }
    let plan = NativePlan::new(program, roots.iter().copied());
    let mut native = plan.routines;
    native.retain(|routine| !plan.handed_over.contains_key(&routine.instance));
    [evaluated, native, alone].map(|all| all.into_iter().map(|it| (it.instance, it)).collect())
}

/// What runs for each guard-verified function when its guard holds.
fn verified(program: &Program) -> impl Iterator<Item = Instance> {
    let ids = program.definitions().iter().filter_map(|it| program.find(it.name()));
    let is_claimed = |&id: &FunctionId| {
        let function = &program[id];
        let is_from_book = function.is_part || !is_ours(function.name);
        function.class == Class::Verified && function.is_executable() && is_from_book
    };
    let mode = program.guard_checking;
    ids.filter(is_claimed).map(move |function| Instance::new(function, Stage::Exec, mode))
}

/// The claims that each of those functions' routines gives what the function does.
pub fn of_routines(program: &Program, engines: &[Routines]) -> Vec<Claim> {
    let owners = loops::owners(program);
    let mut claims = Vec::new();
    for instance in verified(program) {
        // A loop is reported under the name of the function that it is in.
        let function = &program[instance.function];
        let name = match owners.get(&function.name) {
            Some(owner) => owner.to_string(),
            None if function.is_part => continue,
            None => function.name.to_string(),
        };
        let mut forms = Vec::new();
        for routines in engines {
            let copies = with_copies(instance).filter_map(|copy| routines.get(&copy));
            for routine in copies.flat_map(|own| [own].into_iter().chain(own.twin.as_deref())) {
                let form = Writer::new(program, routines, routine).claim();
                if !forms.contains(&form) {
                    forms.push(form);
                }
            }
        }
        for form in forms {
            claims.push(Claim { topic: Topic::Routine, name: name.clone(), form });
        }
    }
    claims
}

fn with_copies(instance: Instance) -> impl Iterator<Item = Instance> {
    let floats = Instance { takes_floats: true, ..instance };
    [instance, floats].into_iter().flat_map(|it| [it, Instance { is_loop: true, ..it }])
}

/// A field that a loop carries, among the values of a call's arguments.
fn field_of(carried: &CarriedField, arguments: &[Value]) -> Value {
    call("NTH", [carried.field.quoted(), arguments[carried.parameter].clone()])
}

fn constant(value: impl Into<Value>) -> Value {
    value.into().quoted()
}

fn variable(var: &Var) -> Value {
    symbol(&format!("V{}", var.0)).into()
}

fn terms(operands: &[Operand]) -> Vec<Value> {
    let term = |it: &Operand| match &it.atom {
        Atom::Var(var) => variable(var),
        Atom::Const(value) => value.quoted(),
    };
    operands.iter().map(term).collect()
}

/// The checker makes a `let` of this, so the body may use other variables too.
fn bind(variables: Vec<Value>, values: Vec<Value>, body: Value) -> Value {
    Value::cons(call("LAMBDA", [variables.into(), body]), values)
}

struct Writer<'a> {
    program: &'a Program,
    routines: &'a Routines,
    routine: &'a Routine,
    /// For each block, the first later one that every way on from it goes through.
    meetings: Vec<Option<usize>>,
    size: usize,
}

impl<'a> Writer<'a> {
    fn new(program: &'a Program, routines: &'a Routines, routine: &'a Routine) -> Self {
        let mut meetings = vec![None; routine.blocks.len()];
        for (index, block) in routine.blocks.iter().enumerate().rev() {
            let mut left = block.successors().next();
            let mut right = block.successors().last();
            while let Some(first) = left
                && let Some(second) = right
                && first != second
            {
                left = meetings[first.min(second)];
                right = Some(first.max(second));
            }
            meetings[index] = left.and(right);
        }
        Self { program, routines, routine, meetings, size: 0 }
    }

    fn name(&self) -> Symbol {
        self.program[self.routine.instance.function].name
    }

    fn inlined(&self) -> BTreeSet<Symbol> {
        // The first site is the routine's own function.
        self.routine.sites[1..].iter().map(|site| site.function).collect()
    }

    fn claim(mut self) -> Written {
        let Routine { carried, .. } = self.routine;
        let all = self.routine.parameters();
        let (parameters, added) = all.split_at(all.len() - carried.len());
        let variables: Vec<_> = parameters.iter().map(variable).collect();
        let mut assumptions = Vec::new();
        for var in parameters {
            assumptions.extend(tests_of(self.routine.types[*var], &variable(var)));
        }
        let mut term = self.block(0, None)?;
        for (var, field) in added.iter().zip(carried) {
            let value = field_of(field, &variables);
            assumptions.extend(tests_of(self.routine.types[*var], &value));
            term = bind(vec![variable(var)], vec![value], term);
        }
        let keys = [
            ("INLINED", Value::list(self.inlined())),
            ("ASSUMING", Value::cons(symbol("AND"), Value::list(assumptions))),
            ("TERM", term),
        ];
        let keys = keys.into_iter().flat_map(|(key, value)| [Symbol::keyword(key).into(), value]);
        let head = [self.name().into(), variables.into()];
        Ok(tagged("ROUTINE", Value::list(head.into_iter().chain(keys))))
    }

    /// The value of the code from a block on, or the one that it passes to the block `until`.
    fn block(&mut self, index: usize, until: Option<usize>) -> Written {
        let block = &self.routine.blocks[index];
        self.size += block.steps.len() + 1;
        if self.size > LARGEST {
            return Err(TOO_LARGE);
        }
        let mut term = deep(|| self.exit(index, until))?;
        for step in block.steps.iter().rev() {
            term = self.step(step, term)?;
        }
        Ok(term)
    }

    fn exit(&mut self, index: usize, until: Option<usize>) -> Written {
        let Block { exit, exit_operands, site, .. } = &self.routine.blocks[index];
        let mut values = terms(exit_operands);
        match *exit {
            Exit::Unreachable => Ok(symbol("EXPECTED").into()),
            Exit::TailCall(callee) => self.call(callee, values, *site),
            Exit::Return => {
                for (value, position) in values.iter_mut().zip(&self.routine.returned_parameters) {
                    if let Some(position) = *position {
                        *value = variable(&self.routine.parameters()[position]);
                    }
                }
                if values.len() == 1 {
                    return Ok(values.remove(0));
                }
                let mut list = constant(Value::NIL);
                for value in values.into_iter().rev() {
                    list = call("CONS", [value, list]);
                }
                Ok(list)
            }
            Exit::Jump(target) if Some(target) == until => Ok(values.remove(0)),
            Exit::Jump(target) => self.enter(target, values, until),
            Exit::Branch { test, yes, no } => {
                let meeting = self.meetings[index].filter(|&it| self.only_chooses(index, it));
                let inner = meeting.or(until);
                let test = self.builtin(test, exit_operands)?;
                let choice = call("IF", [test, self.block(yes, inner)?, self.block(no, inner)?]);
                match meeting {
                    Some(meeting) if Some(meeting) != until => {
                        self.enter(meeting, vec![choice], until)
                    }
                    _ => Ok(choice),
                }
            }
        }
    }

    fn enter(&mut self, index: usize, values: Vec<Value>, until: Option<usize>) -> Written {
        let parameters = self.routine.blocks[index].parameters.iter().map(variable).collect();
        Ok(bind(parameters, values, self.block(index, until)?))
    }

    /// What the routine takes from a callee's summary: the types of the results of a call.
    fn assumed_of(&self, step: &Step) -> Vec<Value> {
        let Op::Call(callee) = step.op else { return Vec::new() };
        let mut tests = Vec::new();
        for (result, stobj) in step.results.iter().zip(&self.program[callee.function].outputs) {
            if stobj.is_none() {
                tests.extend(tests_of(self.routine.types[*result], &variable(result)));
            }
        }
        tests
    }

    /// Whether the code between two blocks passes one value on, updates no stobj and assumes
    /// nothing.
    fn only_chooses(&self, branch: usize, meeting: usize) -> bool {
        let does_more = |step: &Step| match step.op {
            Op::Call(_) if !self.assumed_of(step).is_empty() => true,
            Op::Call(callee) => self.program[callee.function].outputs.iter().any(Option::is_some),
            Op::Builtin(builtin) => matches!(builtin, Builtin::StobjSet | Builtin::StobjSetElement),
            Op::Emit => true,
            Op::Convert | Op::CloseWindows => false,
        };
        let between = &self.routine.blocks[branch + 1..meeting];
        self.routine.blocks[meeting].parameters.len() == 1
            && !between.iter().flat_map(|block| &block.steps).any(does_more)
    }

    fn call(&self, callee: Instance, mut arguments: Vec<Value>, site: usize) -> Written {
        if callee.is_loop && callee.piece == 0 {
            // A loop does what its function does, provided that it is given the right fields.
            let Routine { carried, .. } = self.routines.get(&callee).ok_or(LEFT_OUT)?;
            let values = arguments.split_off(arguments.len() - carried.len());
            let fields: Vec<_> = carried.iter().map(|field| field_of(field, &arguments)).collect();
            let mut term = self.call(Instance { is_loop: false, ..callee }, arguments, site)?;
            for (value, field) in values.into_iter().zip(fields) {
                let wrong = call("CONS", [symbol("EXPECTED").into(), constant(Value::NIL)]);
                term = call("IF", [call("EQUAL", [value, field]), term, wrong]);
            }
            return Ok(term);
        }
        let name = self.program[callee.function].name;
        let term = Value::cons(name, arguments);
        Ok(match callee.stage {
            _ if callee.piece != 0 => return Err(TOO_LARGE),
            Stage::Exec if site == 0 && name == self.name() && self.inlined().contains(&name) => {
                call("%%UNROLLED", [term])
            }
            Stage::Exec => term,
            _ => call(
                "RETURN-LAST",
                [constant(SpecialForm::EcCall.key()), constant(Value::NIL), term],
            ),
        })
    }

    fn step(&self, step: &Step, mut rest: Value) -> Written {
        let values = terms(&step.operands);
        let results = step.results.iter().map(variable).collect();
        let callee = match (step.op, &values[..]) {
            (Op::Call(callee), _) => callee,
            (Op::Convert, _) => return Ok(bind(results, values, rest)),
            (Op::CloseWindows, _) => return Ok(rest),
            (Op::Emit, _) => return Ok(call("CONS", [values[0].clone(), rest])),
            (Op::Builtin(builtin), _) if builtin.kind() == Kind::Failure => return Ok(rest),
            (Op::Builtin(Builtin::StobjSet), [stobj, field, x]) => {
                let updated = call("UPDATE-NTH", [field, x, stobj].map(Clone::clone));
                return Ok(bind(vec![stobj.clone()], vec![updated], rest));
            }
            (Op::Builtin(Builtin::StobjSetElement), [stobj, field, i, x]) => {
                let updated = call("UPDATE-NTH-ARRAY", [field, i, x, stobj].map(Clone::clone));
                return Ok(bind(vec![stobj.clone()], vec![updated], rest));
            }
            (Op::Builtin(builtin), _) => {
                return Ok(bind(results, vec![self.builtin(builtin, &step.operands)?], rest));
            }
        };
        let returned = self.routines.get(&callee).ok_or(LEFT_OUT)?;
        for (result, position) in results.iter().zip(&returned.returned_parameters) {
            if let Some(position) = *position {
                rest = bind(vec![values[position].clone()], vec![result.clone()], rest);
            }
        }
        for test in self.assumed_of(step) {
            rest = call("IF", [test, rest, symbol("EXPECTED").into()]);
        }
        let value = self.call(callee, values, step.site)?;
        if results.len() == 1 {
            return Ok(bind(results, vec![value], rest));
        }
        let all = Value::from(symbol("ALL"));
        let parts =
            (0..results.len()).map(|it| call("MV-NTH", [constant(it), all.clone()])).collect();
        Ok(bind(vec![all], vec![value], bind(results, parts, rest)))
    }

    /// A call of a built-in. Those that ACL2 does not have are written as what they mean.
    fn builtin(&self, builtin: Builtin, operands: &[Operand]) -> Written {
        use Builtin::*;
        let mut values = terms(operands).into_iter();
        let [x, y, z] = std::array::from_fn(|_| values.next().unwrap_or_default());
        Ok(match builtin {
            Subtract => call("BINARY-+", [x, call("UNARY--", [y])]),
            MultiplyMod => call("MOD", [call("BINARY-*", [x, y]), z]),
            IsAmong => {
                call("IF", [call("MEMBER-EQUAL", [x, y]), constant(Value::T), constant(Value::NIL)])
            }
            ConsWithHint => call("CONS", [x, y]),
            IsFloat => call("DFP", [x]),
            CaseKey => self.case_key(&operands[0].atom, x),
            StobjGet => call("NTH", [y, x]),
            StobjElement => call("NTH", [z, call("NTH", [y, x])]),
            StobjLength => call("LEN", [call("NTH", [y, x])]),
            // The theorem is of a call that the memo table does not have.
            MemoFind | MemoFound | MemoPut | MemoClear | MemoClearAll | StobjUpdates => {
                constant(Value::NIL)
            }
            BeginUpdate | EndUpdate => constant(Value::NIL),
            _ if builtin.is_internal() || builtin.name().name().is_empty() => {
                return Err("it makes or resizes a stobj, or works on a table or on `state`");
            }
            _ => Value::cons(builtin.name(), terms(operands)),
        })
    }

    /// The number by which a long `case` searches, for each key that the subject is compared with.
    fn case_key(&self, subject: &Atom, term: Value) -> Value {
        let tests = self.routine.blocks.iter().filter(|it| matches!(it.exit, Exit::Branch { .. }));
        let keys = tests.filter_map(|block| match &block.exit_operands[..] {
            [left, right] if left.atom == *subject => right.atom.constant(),
            _ => None,
        });
        let mut number = call("%%CASE-KEY", [term.clone()]);
        for key in keys {
            let test = call("EQUAL", [term.clone(), key.quoted()]);
            number = call("IF", [test, constant(case_key(key)), number]);
        }
        number
    }
}
