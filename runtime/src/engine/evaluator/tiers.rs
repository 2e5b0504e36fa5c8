//! Makes register code for a program's routines, as their [gates](super::gate) ask for it.

use super::code::RegisterCode;
use super::emit;
use super::gate::{Gate, Tier};
use super::linker::{Entry, Linker};
use crate::base::memory::{self, Exemption};
use crate::base::{ErrorKind, Result};
use crate::ir::{Instance, Lowered, Routine};
use crate::program::Program;

/// By this many calls, code that was lowered alone has lost about the time that optimising takes.
const HOT_CALL: u32 = 5000;

/// What it takes to call a routine's register code from Rust.
pub(crate) struct Callable {
    pub entry: Entry,
    /// For each result, the argument to give in its place, if any. Empty if there is none at all.
    pub returned_parameters: Box<[Option<usize>]>,
}

/// All the routines that have been made, and their register code.
pub(crate) struct Tiers {
    lowered: Lowered,
    linker: Linker,
    /// Whether the code lasts as long as the process, so that its constants can be immortal.
    is_static: bool,
    /// Each routine is optimised at the call with one of these numbers.
    hot_calls: Vec<u32>,
    /// For the constants that lowering has computed.
    pub exemption: Exemption,
}

/// Tests make few calls, and must reach both tiers and the change from one to the other. For them,
/// `ACL2_HOT_CALL` may give the call at which every routine is optimised, or 0 for none.
fn hot_calls() -> Vec<u32> {
    if !cfg!(any(test, feature = "verify-code")) {
        return vec![HOT_CALL];
    }
    match std::env::var("ACL2_HOT_CALL") {
        Ok(text) => vec![text.parse().expect("ACL2_HOT_CALL must be a number")],
        Err(_) => vec![1, 3, HOT_CALL],
    }
}

impl Default for Tiers {
    fn default() -> Self {
        Self {
            lowered: Lowered::default(),
            linker: Linker::default(),
            is_static: false,
            hot_calls: hot_calls(),
            exemption: Exemption::default(),
        }
    }
}

impl Tiers {
    pub fn new_static() -> Self {
        Self { is_static: true, ..Self::default() }
    }

    /// Makes code without charging steps or memory to the call that asks for it.
    pub fn off_budget<T>(&mut self, job: impl FnOnce(&mut Self) -> T) -> T {
        let (result, exemption) = memory::exempt(|| job(self));
        self.exemption.absorb(exemption);
        result
    }

    /// The way in through a routine's gate.
    pub fn gate(&mut self, program: &Program, instance: Instance) -> Result<Callable> {
        if self.linker.entry(instance, Tier::Alone).is_none() {
            let gate = Gate::new(instance, self.hot_call_for(program, instance));
            self.linker.add_gate(instance, emit::gate(program, instance, gate)?)?;
        }
        let entry = self.linker.entry(instance, Tier::Alone).expect("it has been added").clone();
        Ok(Callable { entry, returned_parameters: Box::default() })
    }

    /// Spreads the routines of tests over the thresholds, in an arbitrary but repeatable way.
    fn hot_call_for(&self, program: &Program, instance: Instance) -> u32 {
        let name = program[instance.function].name;
        let choice = name.name().len() + program.definitions().len();
        self.hot_calls[choice % self.hot_calls.len()]
    }

    /// Gives a gate a destination, unless another thread just has.
    pub fn lower(&mut self, program: &Program, instance: Instance) -> Result<()> {
        if self.linker.has_destination(instance, Tier::Alone) {
            return Ok(());
        }
        if self.linker.entry(instance, Tier::Optimized).is_some() {
            return self.lead_to_optimized(program, instance);
        }
        let routine = self.lowered.alone(program, instance)?;
        for callee in routine.callees() {
            self.gate(program, callee)?;
        }
        self.linker.lead(instance, Tier::Alone, self.emit(program, &routine)?)
    }

    /// Has a gate lead to optimised code, and gives the way straight into that. Returns `None` if
    /// a possible callee cannot be compiled. That callee fails only when it is called.
    pub fn optimize(&mut self, program: &Program, instance: Instance) -> Result<Option<Callable>> {
        match self.link_optimized(program, instance) {
            Err(error) if error.kind() != ErrorKind::IllFormed => return Ok(None),
            outcome => outcome?,
        }
        self.lead_to_optimized(program, instance)?;
        let entry = self.linker.entry(instance, Tier::Optimized).expect("it is linked").clone();
        let returned = &self.lowered.summary(instance).returned_parameters[..];
        let returns_any = returned.iter().any(Option::is_some);
        let returned_parameters = if returns_any { returned.into() } else { Box::default() };
        Ok(Some(Callable { entry, returned_parameters }))
    }

    /// Makes code for `root` and all that it calls, so that no call needs a check or a look-up.
    fn link_optimized(&mut self, program: &Program, root: Instance) -> Result<()> {
        let routines = self.lowered.extend(program, root)?;
        let code_of = |routine: &Routine| Ok((routine.instance, self.emit(program, routine)?));
        let codes: Result<Vec<_>> = routines.iter().map(code_of).collect();
        let outcome = codes.and_then(|codes| self.linker.add(codes));
        if outcome.is_err() {
            self.lowered.forget(&routines);
        }
        outcome
    }

    fn lead_to_optimized(&mut self, program: &Program, instance: Instance) -> Result<()> {
        if self.linker.has_destination(instance, Tier::Optimized) {
            return Ok(());
        }
        let adapter = self.lowered.adapter(program, instance);
        self.linker.lead(instance, Tier::Optimized, self.emit(program, &adapter)?)
    }

    fn emit(&self, program: &Program, routine: &Routine) -> Result<RegisterCode> {
        let code = emit::emit(program, routine)?;
        if self.is_static {
            for constant in &code.constants {
                constant.make_immortal();
            }
        }
        Ok(code)
    }
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use super::*;
    use crate::builtins::Context;
    use crate::engine::evaluator::gate::CodeMaker;
    use crate::engine::evaluator::probe::NoProbe;
    use crate::engine::evaluator::run;
    use crate::heap::{Obj, Value};
    use crate::program::Function;

    /// Notes what the gates ask for.
    struct Recorder {
        program: Program,
        tiers: RefCell<Tiers>,
        requests: RefCell<Vec<String>>,
    }

    impl Recorder {
        fn note(&self, request: &str, instance: Instance) {
            let name = self.program[instance.function].name;
            self.requests.borrow_mut().push(format!("{request} {name}"));
        }
    }

    impl CodeMaker for Recorder {
        fn lower(&self, instance: Instance) -> Result<()> {
            self.note("lower", instance);
            self.tiers.borrow_mut().lower(&self.program, instance)
        }

        fn optimize(&self, instance: Instance) -> Result<()> {
            self.note("optimize", instance);
            self.tiers.borrow_mut().optimize(&self.program, instance).map(drop)
        }
    }

    #[test]
    fn a_routine_is_lowered_at_its_first_call_and_optimized_at_its_tenth() {
        let forms = "(
          (:function up (n) :class :verified
           :body (if (posp n) (binary-+ '2 (up (binary-+ '-1 n))) '0))
          (:function down (n) :class :verified :body (if (< n '0) (down (binary-+ '1 n)) n))
          (:function main (n) :class :verified :body (if (< n '0) (down n) (up n))))";
        let mut program = Program::default();
        let mut ids = Vec::new();
        for form in &forms.parse::<Value>().unwrap() {
            ids.push(program.define(Function::from_form(form).unwrap()));
        }
        let main = Instance::entry(&program, ids[2], program.guard_checking);
        let mut tiers = Tiers { hot_calls: vec![10], ..Tiers::default() };
        let entry = tiers.gate(&program, main).unwrap().entry;
        let recorder = Recorder { program, tiers: tiers.into(), requests: RefCell::default() };
        let call = |n: i32| {
            let mut context = Context::new(&recorder.program, None, None);
            let mut result = None;
            let mut receive = |object: Obj| result = object.as_fixnum();
            let argument = Obj::small(n);
            let arguments = &mut [&argument].into_iter();
            run::call(&entry, &recorder, &mut context, arguments, &mut receive, &mut NoProbe)
                .unwrap();
            (result.unwrap(), recorder.requests.take().join(", "))
        };
        assert_eq!(call(2), (4, "lower MAIN, lower UP".into()));
        assert_eq!(call(2), (4, String::new()));
        assert_eq!(call(50), (100, "optimize UP".into()));
        assert_eq!(call(50), (100, String::new()));
        assert_eq!(call(-1), (0, "lower DOWN".into()));
    }
}
