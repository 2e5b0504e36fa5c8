//! The ways to run a function, and ACL2's rules for choosing among them.
//!
//! ACL2 has several meanings for one definition: it may check the guard first, run the body as the
//! logic has it, or run the faster `:exec` code with no checks. An *instance* is a function with
//! one of these stages and a mode of guard checking. Each instance that is reached becomes a
//! routine.

use super::invoking::calls_back;
use crate::base::{deep, stack};
use crate::data::Form;
use crate::heap::Value;
use crate::program::{
    Callee, Class, Function, FunctionId, GuardChecking, Node, Program, Risk, SpecialForm,
};
use crate::sym;

/// The most subterms of a type test that are searched for side effects. A larger test is always
/// evaluated.
const LARGE_TEST: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stage {
    /// Evaluate the guard, and go on by its result.
    Guard,
    /// Evaluate the body, with each call subject to guard checking.
    Logic,
    /// Evaluate the body as Common Lisp would: `:exec` code and no checks, all the way down.
    Exec,
    /// As `Exec`, but check the guard of a call that might break the type of a stobj's field. ACL2
    /// runs program mode in this way where there is such a [`Risk`].
    Wary,
    /// Like `Logic`, for a [claimed](Class::Claimed) function whose guard holds. Its updates of
    /// stobjs are trusted, so a field's `satisfies` is not tested again at each one. In a traced
    /// program this is also where ACL2 would run a claimed function's compiled code.
    Vouched,
}

impl Stage {
    const EVERY: [Self; 5] = [Self::Guard, Self::Logic, Self::Exec, Self::Wary, Self::Vouched];

    /// Whether this stage runs the code that raw Lisp would.
    pub(super) fn is_raw(self) -> bool {
        matches!(self, Self::Exec | Self::Wary)
    }
}

/// A function in one of the ways that it can be run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Instance {
    pub function: FunctionId,
    pub stage: Stage,
    pub mode: GuardChecking,
    /// 0, except for a piece that native code has cut out of a large routine.
    pub piece: u32,
    /// Whether this is the copy that runs all but the first iteration. See the pass `hoisting`.
    pub is_loop: bool,
    /// Whether this is the copy whose callers have tested its float arguments, and unboxed them.
    pub takes_floats: bool,
}

impl Instance {
    /// The routine that a call by name starts in.
    pub fn new(function: FunctionId, stage: Stage, mode: GuardChecking) -> Self {
        Self { function, stage, mode, piece: 0, is_loop: false, takes_floats: false }
    }

    /// What a call from outside runs.
    pub fn entry(program: &Program, id: FunctionId, mode: GuardChecking) -> Self {
        let function = &program[id];
        // If the body is a constant, the guard cannot select faster code. It matters only if a
        // violation is an error.
        let guard_picks_code = (function.class == Class::Verified
            || is_vouched(program, function, mode))
            && function.term().is_some_and(|body| !is_constant(body.as_ref()));
        let needs_guard = function.has_guard()
            && (Self::enforces_guard(function, mode)
                || (mode == GuardChecking::Nil && guard_picks_code));
        let stage =
            if needs_guard { Stage::Guard } else { Self::within_guard(program, function, mode) };
        Self::new(id, stage, mode)
    }

    /// The routine that this is a piece or a copy of.
    pub fn original(self) -> Self {
        Self::new(self.function, self.stage, self.mode)
    }

    /// How many instances a function has.
    pub(crate) const PER_FUNCTION: usize = Stage::EVERY.len() * GuardChecking::EVERY.len();

    /// The reverse of [`number`](Self::number).
    pub(crate) fn numbered(number: usize) -> Self {
        let stages = Stage::EVERY.len();
        let rest = number % Self::PER_FUNCTION;
        let function = FunctionId(number / Self::PER_FUNCTION);
        Self::new(function, Stage::EVERY[rest % stages], GuardChecking::EVERY[rest / stages])
    }

    /// A small number that no other instance has, apart from its own pieces and copies.
    pub fn number(self) -> usize {
        let mode = GuardChecking::EVERY.iter().take_while(|&&mode| mode != self.mode).count();
        self.function.index() * Self::PER_FUNCTION + mode * Stage::EVERY.len() + self.stage as usize
    }

    /// Whether it is an error if the guard does not hold.
    pub(super) fn enforces_guard(function: &Function, mode: GuardChecking) -> bool {
        mode.is_strict() || function.class == Class::Primitive
    }

    /// What runs when the guard holds.
    pub(super) fn within_guard(
        program: &Program,
        function: &Function,
        mode: GuardChecking,
    ) -> Stage {
        match (function.class, mode) {
            _ if is_vouched(program, function, mode) => Stage::Vouched,
            // Only a trace shows that ACL2 runs compiled code here.
            (Class::Verified, _) if program.watch.is_trace() && !has_guard_in_acl2(function) => {
                Stage::Exec
            }
            (Class::Logic | Class::Claimed, _)
            | (Class::Verified, GuardChecking::None)
            | (Class::Program, GuardChecking::None | GuardChecking::All) => Stage::Logic,
            (Class::Program, _) if function.risk != Risk::None => Stage::Wary,
            (Class::Verified | Class::Program | Class::Library | Class::Primitive, _) => {
                Stage::Exec
            }
        }
    }

    /// What a call of `callee` in this instance's code runs.
    pub(super) fn calling(self, program: &Program, callee: FunctionId) -> Self {
        let Function { class, risk, is_part, .. } = program[callee];
        if self.is_compiled(program) && calls_back(program, self.function, callee) {
            // The logic runs the callee's own definition. For a claimed function, it does so only
            // with no guard checking.
            let mode = if class == Class::Claimed { GuardChecking::None } else { self.mode };
            return Self::new(callee, Stage::Logic, mode);
        }
        let trusts_updates = self.mode == GuardChecking::Nil;
        let stage = match (self.stage, class, risk) {
            (Stage::Exec, ..) | (Stage::Wary, _, Risk::None) => Stage::Exec,
            (Stage::Logic | Stage::Wary | Stage::Vouched, ..) if is_part => self.stage,
            (Stage::Wary, Class::Program, _) => Stage::Wary,
            (Stage::Wary, Class::Logic, _) | (Stage::Wary, Class::Claimed, Risk::Type)
                if !self.mode.is_strict() =>
            {
                Stage::Wary
            }
            (Stage::Vouched, Class::Claimed, _)
                if program.watch.is_trace() && !self.checks(callee) =>
            {
                Stage::Vouched
            }
            (Stage::Vouched, Class::Claimed, Risk::Predicate) if trusts_updates => Stage::Vouched,
            (Stage::Vouched, Class::Primitive, Risk::Predicate) if trusts_updates => Stage::Exec,
            (Stage::Logic, ..) if callee == self.function && self.mode != GuardChecking::All => {
                Stage::Logic
            }
            _ => return Self::entry(program, callee, self.mode),
        };
        Self { function: callee, stage, ..self }
    }

    /// Whether the logic checks the guard of `callee` in a call from this instance.
    fn checks(self, callee: FunctionId) -> bool {
        self.mode == GuardChecking::All
            || (self.mode == GuardChecking::T && callee != self.function)
    }

    /// Whether a trace in ACL2 would show this instance's calls as made by compiled code.
    pub(super) fn stands_for_compiled(self, program: &Program) -> bool {
        match self.stage {
            Stage::Exec | Stage::Vouched => true,
            Stage::Guard => program[self.function].class == Class::Claimed,
            Stage::Logic | Stage::Wary => false,
        }
    }

    pub(super) fn at(self, stage: Stage) -> Self {
        Self { stage, ..self }
    }

    /// Whether the guards of built-ins and the declared types are checked.
    pub(super) fn checks_builtins(self) -> bool {
        !self.stage.is_raw() && self.mode.is_strict()
    }

    /// Whether the test in these `arguments` of `the-check` or `check-dcl-guardian` can be left
    /// out. In the logic, ACL2 evaluates the test even where the result is ignored.
    pub(super) fn skips_type(self, program: &Program, arguments: &Value) -> bool {
        if self.stage.is_raw() {
            return true;
        }
        if self.checks_builtins() {
            return false;
        }
        let mut left = LARGE_TEST;
        arguments.iter().take(2).all(|term| has_no_effect(program, term, &mut left))
    }

    /// For the `arguments` of a `return-last` that runs only one of two terms, that term.
    pub(super) fn chosen_side<'t>(
        self,
        program: &Program,
        arguments: &'t Value,
    ) -> Option<&'t Value> {
        let runs_first = match SpecialForm::of_arguments(arguments)? {
            SpecialForm::Mbe => self.prefers_exec(program),
            SpecialForm::Compiled => self.is_compiled(program),
            _ => return None,
        };
        Some(arguments.nth(if runs_first { 1 } else { 2 }))
    }

    /// Whether `mbe` stands for its `:exec` part.
    fn prefers_exec(self, program: &Program) -> bool {
        self.stage.is_raw() || program[self.function].class == Class::Program
    }

    /// Whether ACL2 would be running compiled code here, which changes the order of side effects.
    pub(super) fn is_compiled(self, program: &Program) -> bool {
        let class = program[self.function].class;
        self.stage.is_raw() || (class == Class::Claimed && self.mode != GuardChecking::None)
    }
}

/// ACL2 adds `(state-p state)` to a guard. We leave that out of source, since it always holds.
fn has_guard_in_acl2(function: &Function) -> bool {
    function.has_guard() || function.formals.contains(&sym!("STATE"))
}

fn is_vouched(program: &Program, function: &Function, mode: GuardChecking) -> bool {
    if program.watch.is_trace() && function.class == Class::Claimed {
        return mode != GuardChecking::None || !has_guard_in_acl2(function);
    }
    (function.class, function.risk, mode) == (Class::Claimed, Risk::Predicate, GuardChecking::Nil)
}

/// Whether `term` calls only pure built-ins, and has fewer subterms than are `left`.
fn has_no_effect(program: &Program, term: &Value, left: &mut usize) -> bool {
    *left = left.saturating_sub(1);
    let is_pure =
        |name| matches!(program.callee(name), Some(Callee::Builtin(builtin)) if builtin.is_pure());
    let parts: Vec<_> = match Node::of(term) {
        _ if *left == 0 || stack::is_exhausted() => return false,
        Node::Variable(_) | Node::Constant(_) => return true,
        Node::Lambda { body, arguments, .. } => arguments.iter().chain([body]).collect(),
        Node::Call(name, arguments) if is_pure(name) => arguments.iter().collect(),
        Node::Call(..) => return false,
    };
    parts.into_iter().all(|part| deep(|| has_no_effect(program, part, left)))
}

fn is_constant(term: &Value) -> bool {
    term.car().acl2_name() == Some("QUOTE")
}
