//! From a function's terms to the blocks of a routine.

mod builder;
mod floats;
mod hints;
mod inlining;
mod limits;
mod memoized;
mod reads;
pub(super) mod rebuild;
mod simplify;
mod special;
mod watched;
mod words;

pub(super) use floats::float_formals;
pub(super) use inlining::Costs;
pub(super) use simplify::fold;

use self::builder::{Label, RoutineBuilder};
use self::watched::Counterpart;
use crate::base::{Error, Result, Symbol, deep, stack};
use crate::builtins::floats::doubles;
use crate::data::Form;
use crate::heap::{Obj, Value};
use crate::ir::instance::{Instance, Stage};
use crate::ir::summary::Summaries;
use crate::ir::{Atom, Exit, Pass, Passes, Routine, Site, Type};
use crate::program::{Body, Builtin, Callee, Class, Kind, Node, Program, Term};

/// A routine that has grown to this size inlines no more.
const MAX_INLINED_SIZE: usize = 4000;

/// The engine that a routine is for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Target {
    Evaluator,
    Native,
}

/// How to lower.
#[derive(Clone, Copy)]
pub(super) struct Settings<'a> {
    pub program: &'a Program,
    /// What is known of the routines that may be called.
    pub summaries: &'a Summaries,
    pub target: Target,
    pub passes: Passes,
}

/// What is to become of a term's values.
#[derive(Clone, Copy)]
pub(super) enum Goal {
    /// Return this many.
    Return(usize),
    /// Jump to the label with this many.
    Pass(Label, usize),
    /// Jump to the first label unless the value is `nil`, and else to the second.
    Test(Label, Label),
}

impl Goal {
    pub(super) fn count(self) -> usize {
        match self {
            Self::Return(count) | Self::Pass(_, count) => count,
            Self::Test(..) => 1,
        }
    }
}

/// What a term's variables stand for, and how its calls are run.
#[derive(Clone, Copy)]
pub(super) struct Scope<'a> {
    pub names: &'a [Symbol],
    pub atoms: &'a [Atom],
    pub instance: Instance,
}

pub(super) struct Lowering<'a> {
    pub program: &'a Program,
    pub code: RoutineBuilder<'a>,
    costs: &'a mut Costs,
    /// The routine being lowered, and then the calls that are now being inlined into it.
    active: Vec<Instance>,
    /// Whether a term was left out for want of stack, so that the routine is of no use.
    is_cut_short: bool,
}

/// The routine, on the assumption that its parameters are in `types`.
pub(super) fn lower(
    settings: Settings,
    costs: &mut Costs,
    instance: Instance,
    types: Vec<Type>,
) -> Result<Routine> {
    let function = &settings.program[instance.function];
    let (mut lowering, parameters) = Lowering::new(settings, costs, instance, types.clone());
    lowering.expand(instance.original(), &parameters, Goal::Return(function.outputs.len()));
    if lowering.is_cut_short {
        let error = stack::exhausted();
        return Err(Error::new(error.kind(), format!("cannot compile {}: {error}", function.name)));
    }
    let routine = lowering.code.finish(instance, function.outputs.len());
    if !limits::is_too_wide(&routine) {
        return Ok(routine);
    }
    let (Lowering { mut code, .. }, _) = Lowering::new(settings, costs, instance, types);
    code.compute(Builtin::TooLarge, vec![Atom::Const(function.name.into())]);
    Ok(code.finish(instance, function.outputs.len()))
}

/// A routine that passes its parameters to `instance`, whose summary is known, and gives all of
/// the function's results.
pub(super) fn forwarder(settings: Settings, instance: Instance) -> Routine {
    let site = Site { function: settings.program[instance.function].name, caller: None };
    let types = declared_types(settings.program, instance);
    let (mut code, parameters) = RoutineBuilder::new(settings, vec![site], types);
    let mut results = code.call(instance, parameters.clone());
    let returned = &settings.summaries[&instance].returned_parameters;
    for (result, position) in results.iter_mut().zip(returned) {
        if let Some(position) = *position {
            *result = parameters[position].clone();
        }
    }
    code.exit(Exit::Return, results);
    code.finish(instance, returned.len())
}

/// The types of a routine's parameters, as far as its signature gives them.
pub(super) fn declared_types(program: &Program, instance: Instance) -> Vec<Type> {
    let inputs = program[instance.function].inputs.iter();
    let mut types: Vec<_> = inputs.map(|input| input.map_or(Type::ANY, Type::Stobj)).collect();
    for position in instance.float_parameters(program) {
        types[position] = Type::Float;
    }
    types
}

/// The types that a guard leaves for the parameters of `:exec` code. In program mode nothing has
/// proved that it holds.
pub(super) fn guard_types(settings: Settings, costs: &mut Costs, instance: Instance) -> Vec<Type> {
    let function = &settings.program[instance.function];
    let declared = declared_types(settings.program, instance);
    let (mut lowering, atoms) = Lowering::new(settings, costs, instance, declared);
    if instance.stage.is_raw() && matches!(function.class, Class::Verified | Class::Program) {
        let holds = lowering.code.label();
        let fails = lowering.code.label();
        let scope =
            Scope { names: &function.formals, atoms: &atoms, instance: instance.original() };
        lowering.term(function.guard.as_ref(), scope, Goal::Test(holds, fails));
        lowering.code.arrive(holds);
    }
    lowering.code.types(&atoms)
}

impl<'a> Lowering<'a> {
    /// A lowering of `instance`, and its parameters.
    fn new(
        settings: Settings<'a>,
        costs: &'a mut Costs,
        instance: Instance,
        types: Vec<Type>,
    ) -> (Self, Vec<Atom>) {
        let program = settings.program;
        let site = Site { function: program[instance.function].name, caller: None };
        let (code, parameters) = RoutineBuilder::new(settings, vec![site], types);
        (
            Self { program, code, costs, active: vec![instance.original()], is_cut_short: false },
            parameters,
        )
    }

    /// Lowers a term, and leaves no block open.
    pub fn term(&mut self, term: &Value, scope: Scope, goal: Goal) {
        if !self.code.is_reachable() {
            return;
        }
        if stack::is_exhausted() {
            self.is_cut_short = true;
            return self.refuse(self.program[scope.instance.function].name, Vec::new());
        }
        deep(|| match Node::of(term) {
            Node::Constant(value) => self.deliver(vec![Atom::Const(value.clone())], goal),
            Node::Variable(name) => {
                let index = scope.names.iter().position(|&bound| bound == name);
                let atom = index.map_or(Atom::NIL, |index| scope.atoms[index].clone());
                self.deliver(vec![atom], goal);
            }
            Node::Lambda { formals, body, arguments } => {
                self.lambda(formals, body, arguments, scope, goal)
            }
            Node::Call(name, arguments) => {
                let is_lowered = match self.program.callee(name) {
                    Some(Callee::Builtin(builtin)) => self.special(builtin, arguments, scope, goal),
                    Some(Callee::Defined(id)) => {
                        self.table_lookup(&self.program[id], arguments, scope, goal)
                    }
                    None => false,
                };
                if !is_lowered {
                    let arguments = self.arguments(arguments, scope);
                    self.call_named(name, arguments, scope.instance, goal);
                }
            }
        });
    }

    pub fn values(&mut self, term: &Value, scope: Scope, count: usize) -> Vec<Atom> {
        let next = self.code.label();
        self.term(term, scope, Goal::Pass(next, count));
        self.code.arrive(next).unwrap_or_else(|| vec![Atom::NIL; count])
    }

    pub fn value(&mut self, term: &Value, scope: Scope) -> Atom {
        self.values(term, scope, 1).swap_remove(0)
    }

    pub fn arguments(&mut self, terms: &Value, scope: Scope) -> Vec<Atom> {
        terms.iter().map(|term| self.value(term, scope)).collect()
    }

    pub fn deliver(&mut self, values: Vec<Atom>, goal: Goal) {
        let values = self.code.reshape(values, goal.count());
        match goal {
            Goal::Return(_) => self.code.exit(Exit::Return, values),
            Goal::Pass(label, _) => self.code.jump(label, values),
            Goal::Test(yes, no) => self.code.test(Builtin::Not, values, no, yes),
        }
    }

    /// Lowers a choice between two pieces of code, leaving out one that cannot be reached.
    pub fn choose(
        &mut self,
        test: impl FnOnce(&mut Self, Goal),
        yes: impl FnOnce(&mut Self),
        no: impl FnOnce(&mut Self),
    ) {
        let yes_label = self.code.label();
        let no_label = self.code.label();
        test(self, Goal::Test(yes_label, no_label));
        if self.code.arrive(yes_label).is_some() {
            yes(self);
        }
        if self.code.arrive(no_label).is_some() {
            no(self);
        }
    }

    fn lambda<'t>(
        &mut self,
        mut formals: &'t Value,
        mut body: &'t Value,
        arguments: &Value,
        scope: Scope,
        goal: Goal,
    ) {
        let atoms = match received_values(formals, body) {
            // The values of an `mv-let` go straight to its variables.
            Some(count) => {
                let mut atoms = self.values(arguments.car(), scope, count);
                let names = formals.cdr().as_symbols().unwrap_or_default();
                let others = self.arguments(arguments.cdr(), scope);
                let outer_scope = Scope { names: &names, atoms: &others, ..scope };
                atoms.extend(self.arguments(body.drop_first(1 + count), outer_scope));
                let inner_lambda = body.car();
                formals = inner_lambda.nth(1);
                body = inner_lambda.nth(2);
                atoms
            }
            None => self.arguments(arguments, scope),
        };
        let names = formals.as_symbols().unwrap_or_default();
        self.term(body, Scope { names: &names, atoms: &atoms, ..scope }, goal);
    }

    pub fn call_named(&mut self, name: Symbol, arguments: Vec<Atom>, caller: Instance, goal: Goal) {
        let arity_fits = self.program.arity(name) == Some(arguments.len());
        let callee = if arity_fits { self.program.callee(name) } else { None };
        match callee {
            Some(Callee::Defined(id)) => {
                self.clear_memos_for(name, &arguments);
                let callee = caller.calling(self.program, id);
                if self.program.watch.traces(id) && !caller.stands_for_compiled(self.program) {
                    self.traced((id, Counterpart::Logical), &arguments, goal, |this, goal| {
                        this.call(callee, arguments.clone(), goal)
                    })
                } else {
                    self.call(callee, arguments, goal)
                }
            }
            Some(Callee::Builtin(builtin)) => self.builtin(builtin, arguments, caller, goal),
            // Not reached in a well-formed program.
            None => self.refuse(name, arguments),
        }
    }

    fn builtin(&mut self, builtin: Builtin, arguments: Vec<Atom>, caller: Instance, goal: Goal) {
        if caller.checks_builtins() {
            let names = builtin.formals();
            let guard = builtin.guard();
            let holds = self.code.label();
            let scope =
                Scope { names: &names, atoms: &arguments, instance: caller.at(Stage::Exec) };
            self.choose(
                |this, test| this.term(guard.as_ref(), scope, test),
                |this| this.code.jump(holds, Vec::new()),
                |this| this.violation(builtin.name(), &guard, &arguments),
            );
            self.code.arrive(holds);
        }
        match goal {
            // Lowered as a branch, `nfix` can move its operand instead of cloning it.
            _ if builtin == Builtin::Nfix && self.code.is_native() => self.choose(
                |this, test| this.builtin(Builtin::Natp, arguments.clone(), caller, test),
                |this| this.deliver(arguments.clone(), goal),
                |this| this.deliver(vec![Atom::Const(Value::ZERO)], goal),
            ),
            // Branching on `IsFloat` tells later steps that the value is a float. `Dfp` itself is
            // called on the other path only because it may report an overflow.
            _ if builtin == Builtin::Dfp => self.choose(
                |this, test| this.builtin(Builtin::IsFloat, arguments.clone(), caller, test),
                |this| this.deliver(vec![Atom::T], goal),
                |this| {
                    this.code.compute(Builtin::Dfp, arguments.clone());
                    this.deliver(vec![Atom::NIL], goal);
                },
            ),
            Goal::Test(yes, no) if builtin.kind() == Kind::Test => {
                self.code.test(builtin, arguments, yes, no)
            }
            _ if doubles::has(builtin) => self.float_operation(builtin, &arguments, goal),
            // Only a branch can compare floats without boxing them.
            _ if matches!(builtin, Builtin::DfLess | Builtin::DfEqual | Builtin::DfDiffer) => self
                .choose(
                    |this, test| this.builtin(builtin, arguments, caller.at(Stage::Exec), test),
                    |this| this.deliver(vec![Atom::T], goal),
                    |this| this.deliver(vec![Atom::NIL], goal),
                ),
            Goal::Test(yes, no)
                if matches!(builtin, Builtin::Member | Builtin::MemberEq | Builtin::MemberEql)
                    && is_list_of_immediates(&arguments[1]) =>
            {
                self.code.test(Builtin::IsAmong, arguments, yes, no)
            }
            _ => {
                let result = self.code.compute(builtin, arguments);
                self.deliver(vec![result], goal);
            }
        }
    }

    fn call(&mut self, callee: Instance, arguments: Vec<Atom>, goal: Goal) {
        if self.should_inline(callee, &arguments, goal) {
            let site = self.code.site;
            self.code.enter(self.program[callee.function].name);
            self.active.push(callee);
            self.expand(callee, &arguments, goal);
            self.active.pop();
            self.code.site = site;
        } else {
            self.call_routine(callee, arguments, goal);
        }
    }

    fn should_inline(&mut self, callee: Instance, arguments: &[Atom], goal: Goal) -> bool {
        if !self.code.settings.passes.has(Pass::Inlining) {
            return false;
        }
        let has_constants = arguments.iter().any(|atom| atom.constant().is_some());
        let may_inline = self.code.size() < MAX_INLINED_SIZE && !self.active.contains(&callee);
        if may_inline && self.costs.is_worth_inlining(self.program, callee, has_constants) {
            return true;
        }
        // In a tree recursion most calls are leaves, so inlining one level avoids most calls.
        let may_unroll =
            self.code.is_native() && self.active == [callee] && !matches!(goal, Goal::Return(_));
        may_unroll && self.costs.is_worth_unrolling(self.program, callee)
    }

    fn call_exactly(&mut self, callee: Instance, arguments: Vec<Atom>, goal: Goal) {
        let count = self.program[callee.function].outputs.len();
        let may_replace_frame =
            self.program.watch.allows_tail_call(self.active[0].function, callee.function);
        if matches!(goal, Goal::Return(wanted) if wanted == count) && may_replace_frame {
            self.code.exit(Exit::TailCall(callee), arguments);
        } else {
            let results = self.code.call(callee, arguments);
            self.deliver(results, goal);
        }
    }

    /// Lowers what `instance` does.
    fn expand(&mut self, instance: Instance, atoms: &[Atom], goal: Goal) {
        let function = &self.program[instance.function];
        let scope = Scope { names: &function.formals, atoms, instance };
        if function.class == Class::Primitive {
            for (atom, input) in atoms.iter().zip(&function.inputs) {
                if let Some(stobj) = *input {
                    self.code.declare(atom, stobj);
                }
            }
        }
        match instance.stage {
            Stage::Guard => self.guard(scope, goal),
            Stage::Exec | Stage::Vouched if self.program.watch.traces(instance.function) => {
                let shown = (instance.function, Counterpart::Compiled);
                self.traced(shown, atoms, goal, |this, goal| this.body(scope, goal))
            }
            _ => self.body(scope, goal),
        }
    }

    fn body(&mut self, scope: Scope, goal: Goal) {
        let id = scope.instance.function;
        let function = &self.program[id];
        if self.program.watch.is_profile() {
            self.code.compute(Builtin::Count, vec![Atom::Const(id.index().into())]);
        }
        match (&function.body, &function.memoized) {
            (Body::Term(body), Some(condition)) if function.outputs.iter().all(Option::is_none) => {
                self.choose(
                    |this, test| this.term(condition.as_ref(), scope, test),
                    |this| this.memoized(body.as_ref(), scope, goal),
                    |this| this.term(body.as_ref(), scope, goal),
                )
            }
            (Body::Term(body), _) => self.term(body.as_ref(), scope, goal),
            (Body::NonExecutable, _) => self.refuse(function.name, scope.atoms.to_vec()),
        }
    }

    /// Lowers the test of a function's guard, and what follows either answer.
    fn guard(&mut self, scope: Scope, goal: Goal) {
        let Scope { atoms, instance, .. } = scope;
        let function = &self.program[instance.function];
        // A verified guard cannot violate the guards of what it calls.
        let is_verified = function.class.is_verified();
        let guard_scope = Scope {
            instance: if is_verified { instance.at(Stage::Exec) } else { instance },
            ..scope
        };
        self.choose(
            |this, test| this.term(function.guard.as_ref(), guard_scope, test),
            |this| {
                let stage = Instance::within_guard(this.program, function, instance.mode);
                this.call(instance.at(stage), atoms.to_vec(), goal)
            },
            |this| {
                if Instance::enforces_guard(function, instance.mode) {
                    this.violation(function.name, &function.guard, atoms)
                } else {
                    this.call_routine(instance.at(Stage::Logic), atoms.to_vec(), goal)
                }
            },
        );
    }

    fn violation(&mut self, function: Symbol, guard: &Term, arguments: &[Atom]) {
        let call = self.code.list([&[Atom::Const(function.into())], arguments].concat());
        self.code.compute(Builtin::GuardViolation, vec![call, Atom::Const(guard.clone().into())]);
    }

    fn refuse(&mut self, function: Symbol, arguments: Vec<Atom>) {
        let arguments = self.code.list(arguments);
        self.code
            .compute(Builtin::ThrowNonexecError, vec![Atom::Const(function.into()), arguments]);
    }
}

fn is_list_of_immediates(atom: &Atom) -> bool {
    atom.constant().is_some_and(|list| list.obj().iter().all(Obj::is_immediate))
}

/// How many values a lambda receives, if it is what `mv-let` translates to:
/// `(lambda (mv x) ((lambda (a b x) ...) (mv-nth '0 mv) (mv-nth '1 mv) x))`.
fn received_values(formals: &Value, body: &Value) -> Option<usize> {
    let Node::Lambda { arguments, .. } = Node::of(body) else { return None };
    let tuple = formals.car();
    let is_component = |&(index, term): &(usize, &Value)| {
        let term = if term.car().acl2_name() == Some("HIDE") { term.nth(1) } else { term };
        term.car().acl2_name() == Some("MV-NTH")
            && *term.nth(1) == Value::from(index).quoted()
            && term.nth(2) == tuple
    };
    let count = arguments.iter().enumerate().take_while(is_component).count();
    let rest_are_other_variables =
        arguments.drop_first(count).iter().all(|term| !term.is_cons() && term != tuple);
    (count >= 2 && rest_are_other_variables).then_some(count)
}
