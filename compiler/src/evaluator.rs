//! Evaluating forms, for `cargo acl2 eval`.

use acl2_runtime::internals::{Function, Limits, Machine, Reader};
use acl2_runtime::{Value, sym};

use crate::diagnostic::Trail;
use crate::events::Declarations;
use crate::translate::Header;
use crate::{NonExecutable, Session};

/// Evaluates forms among the definitions of a [`Session`].
pub struct Evaluator {
    session: Session,
    machine: Machine,
    limits: Limits,
}

impl Evaluator {
    /// Each form gets `limits` to itself.
    pub fn new(session: Session, limits: Limits) -> Self {
        Self { machine: Machine::new(session.empty_program()), session, limits }
    }

    /// Whether `text` ends between forms, so that it can be run before more arrives.
    pub fn is_complete(text: &[u8]) -> bool {
        Reader::new(text).with_extensions().ends_between_forms()
    }

    /// Takes each form of `text` in turn, which messages call `name`. An event is carried out, and
    /// `report` gets the value of any other form, or the error.
    pub fn run(
        &mut self,
        name: &str,
        text: Vec<u8>,
        mut report: impl FnMut(Result<Value, String>),
    ) {
        let file = self.session.world.sources.add(name.into(), None, text);
        let text = self.session.world.sources.files[file].text.clone();
        let mut reader = Reader::new(&text).with_extensions().with_places();
        loop {
            reader.set_package(&self.session.book.package);
            let next = self.session.world.next_form(file, &mut reader);
            if let Some(outcome) = next.as_ref().and_then(|(form, trail)| self.form(form, trail)) {
                report(outcome);
            }
            let world = &mut self.session.world;
            let was_abandoned = std::mem::take(&mut world.is_abandoned);
            let faults = std::mem::take(&mut world.faults);
            if !faults.is_empty() {
                world
                    .sources
                    .diagnose(faults)
                    .iter()
                    .for_each(|diagnostic| report(Err(diagnostic.to_string())));
            }
            if next.is_none() && !(was_abandoned && reader.skip_faulty_form()) {
                return;
            }
        }
    }

    /// Errors in the form itself are left in the world.
    fn form(&mut self, form: &Value, trail: &Trail) -> Option<Result<Value, String>> {
        let Session { world, options, book, .. } = &mut self.session;
        if world.is_event(form, trail) {
            world.event(form, trail, book);
            return None;
        }
        let header = Header {
            name: sym!("TOP-LEVEL"),
            formals: &[],
            declarations: &Declarations::default(),
            is_single: false,
        };
        let translation = world.translate(header, Some(form), trail);
        let closure =
            world.close(&translation.calls, |_, name| self.machine.program().find(name).is_some());
        let outputs = world.outputs_of(&translation).unwrap_or_else(|| vec![None]);
        let mut faults = [
            translation.faults.clone(),
            closure.faults.clone(),
            world.shape_faults(&translation, &outputs),
        ]
        .concat();
        if options.non_executable == NonExecutable::Reject {
            faults.extend(world.non_executable_faults(
                &translation.calls,
                &closure,
                options.guard_checking,
            ));
        }
        world.faults.extend(faults);
        if !world.faults.is_empty() {
            return None;
        }
        *self.machine.packages_mut() = world.packages().clone();
        for function in world.finished(&closure) {
            self.machine.define(function);
        }
        let function = self.machine.add_anonymous(Function { outputs, ..translation.function });
        Some(self.machine.call(function, &[], self.limits).map_err(|error| format!("{error:#}")))
    }
}
