//! Running macros and constants, in the runtime's own evaluator.

use std::time::Duration;

use acl2_runtime::internals::{Form, FunctionId, deep, memory_in_use};
use acl2_runtime::{Budget, Error, ErrorKind, Symbol, Value, sym};

use super::Header;
use crate::model::{Constant, Declarations, Entry, Macro, World, is_public};
use crate::source::{Fault, Trail};

/// For one macro call or one constant. An endless one must not hang the build.
static BUDGET: Budget =
    Budget::new().steps(50_000_000).memory(1 << 30).time(Duration::from_secs(30));
/// How deep macro calls may stand inside the expansions of others.
const MAX_DEPTH: usize = 5_000;
/// How many there may be in all, inside one.
const MAX_EXPANSIONS: usize = 200_000;

/// For all constants together.
const MAX_KEPT_BYTES: i64 = 2 << 30;

impl World {
    /// Makes an anonymous function of `body`, and gives the machine all that it needs.
    fn prepare(
        &mut self,
        formals: &[Symbol],
        body: &Value,
        trail: &Trail,
    ) -> Result<FunctionId, Fault> {
        let header = Header {
            name: sym!("TOP-LEVEL"),
            formals,
            declarations: &Declarations::default(),
            is_single: true,
        };
        let translation = self.translate(header, Some(body), trail);
        let closure = self
            .close(&translation.calls, |world, name| world.machine.program().find(name).is_some());
        let shape_faults = self.shape_faults(&translation, &[None]);
        if let Some(fault) =
            translation.faults.iter().chain(&closure.faults).chain(&shape_faults).next()
        {
            return Err(fault.clone());
        }
        for function in self.finished(&closure) {
            self.machine.define(function);
        }
        Ok(self.machine.add_anonymous(translation.function))
    }

    /// Runs `work` one level further inside macros and constants.
    pub fn nested<T>(
        &mut self,
        trail: &Trail,
        work: impl FnOnce(&mut Self) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        self.descend(trail)?;
        let result = deep(|| work(self));
        self.depth -= 1;
        result
    }

    /// The caller must undo this by decrementing `depth`, unless it fails.
    pub fn descend(&mut self, trail: &Trail) -> Result<(), Fault> {
        if self.depth == 0 {
            self.expansions = 0;
        }
        self.expansions += 1;
        self.is_abandoned |= self.depth == MAX_DEPTH || self.expansions > MAX_EXPANSIONS;
        if self.expansions > MAX_EXPANSIONS {
            return trail
                .fail(format!("one macro call leads to more than {MAX_EXPANSIONS} others"));
        }
        if self.depth == MAX_DEPTH {
            return Err(trail
                .fault(format!("macros expand to macro calls more than {MAX_DEPTH} deep"))
                .note("does one expand without end?"));
        }
        self.depth += 1;
        Ok(())
    }

    /// The value of a form with no variables. `what` names it in an error.
    pub fn evaluate(&mut self, form: &Value, what: &str, trail: &Trail) -> Result<Value, Fault> {
        if let Some([_, value]) = form.parts().filter(|[head, _]| head.acl2_name() == Some("QUOTE"))
        {
            return Ok(value.clone());
        }
        let function = self.nested(trail, |world| world.prepare(&[], form, trail))?;
        if self.kept_bytes > MAX_KEPT_BYTES {
            return trail
                .fail(format!("the constants take more than {} GiB", MAX_KEPT_BYTES >> 30));
        }
        let before = memory_in_use();
        let value = self
            .run(function, &[])
            .map_err(|error| self.failure(&error, &format!("cannot evaluate {what}"), trail))?;
        self.kept_bytes += memory_in_use() - before;
        Ok(value)
    }

    /// What is printed would end up among Cargo's messages, so it is dropped.
    fn run(&self, function: FunctionId, arguments: &[Value]) -> Result<Value, Error> {
        acl2_runtime::with_output(std::io::sink(), || {
            BUDGET.run(|| self.machine.call(function, arguments))
        })
        .0
    }

    fn failure(&self, error: &Error, context: &str, trail: &Trail) -> Fault {
        let fault = trail.fault(format!("{context}: {error}"));
        match error.kind() {
            ErrorKind::StepLimit | ErrorKind::MemoryLimit => {
                self.advise_export(fault, "books that compute this much as they load")
            }
            _ => fault,
        }
    }

    /// The value of a constant, which is computed when it is first needed.
    pub fn constant(&mut self, name: Symbol, trail: &Trail) -> Result<Value, Fault> {
        if name == sym!("*ACL2-EXPORTS*") {
            self.note_difference(name);
        }
        let absence = self.absence(name);
        let Some(Entry::Constant(constant)) = self.entries.get_mut(&name) else {
            let constants =
                self.entries.iter().filter(|(_, entry)| matches!(entry, Entry::Constant(_)));
            let fault = trail.fault(format!("the constant {name} is not defined"));
            let names = constants.map(|(name, _)| *name).filter(|&name| is_public(name));
            return Err(absence.into_iter().fold(fault.suggest(name, names), Fault::note));
        };
        let value = match std::mem::replace(constant, Constant::Evaluating) {
            Constant::Known(value) => value,
            Constant::Evaluating => {
                return trail.fail(format!("the constant {name} is defined in terms of itself"));
            }
            Constant::Source(form, trail) => self.evaluate(&form, &name.to_string(), &trail),
        };
        self.entries.insert(name, Entry::Constant(Constant::Known(value.clone())));
        value
    }

    /// What a call of the macro `name` expands to in one step.
    pub fn expand(&mut self, name: Symbol, call: &Value, trail: &Trail) -> Result<Value, Fault> {
        let Some(Entry::Macro(definition)) = self.entries.get(&name) else {
            return trail.fail(format!("{name} is not a macro"));
        };
        self.expand_by(&definition.clone(), name, call, trail)
    }

    /// The same for a macro that may be local.
    pub fn expand_by(
        &mut self,
        definition: &Macro,
        name: Symbol,
        call: &Value,
        trail: &Trail,
    ) -> Result<Value, Fault> {
        let values = definition.arguments.bind(name, call, trail)?;
        let function = match definition.expander.get() {
            Some(function) => function,
            None => self.nested(trail, |world| {
                let variables = definition.arguments.variables();
                world.prepare(&variables, &guarded_body(definition), &definition.trail)
            })?,
        };
        definition.expander.set(Some(function));
        self.run(function, &values).map_err(|error| {
            // The prelude's own complaints read better without the frame of a hard error.
            match error
                .to_string()
                .strip_prefix("hard error: ")
                .filter(|_| self.prelude.contains(&name) || !is_public(name))
            {
                Some(complaint) if !is_public(name) => trail.fault(complaint),
                Some(complaint) => trail.fault(format!("malformed {name}: {complaint}")),
                None => self.failure(&error, &format!("cannot expand this call of {name}"), trail),
            }
        })
    }
}

/// A macro's guard is always checked.
fn guarded_body(definition: &Macro) -> Value {
    definition.declarations.guards.iter().rev().fold(definition.body.clone(), |body, guard| {
        let bindings = Value::list([Value::cons(Value::character(b'0'), guard)]);
        let complaint = Value::list([
            sym!("HARD-ERROR").into(),
            Value::NIL,
            "its arguments must satisfy ~x0".into(),
            bindings.quoted(),
        ]);
        Value::list([sym!("IF").into(), guard.clone(), body, complaint])
    })
}
