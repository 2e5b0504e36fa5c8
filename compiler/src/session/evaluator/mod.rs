//! Evaluating forms, for `cargo acl2 eval`.

mod commands;

use std::collections::HashSet;
use std::time::{Duration, Instant};

use acl2_runtime::generated::state_token;
use acl2_runtime::internals::{
    Body, Form, Function, FunctionId, Machine, Profile, Reader, TraceDestination, printing_state,
    spell_float, symbol, walk,
};
use acl2_runtime::{Budget, Error, State, Symbol, Term, Value, sym};

use super::options::NonExecutable;
use super::{Session, floats};
use crate::events::{is_event, next_form, run_top_level_event};
use crate::link::non_executable_faults;
use crate::model::{Declarations, state};
use crate::source::Trail;
use crate::translate::{FunctionHead, close_calls, finished_functions, translate_body};

/// Evaluates forms among the definitions of a [`Session`].
pub struct Evaluator {
    session: Session,
    machine: Machine,
    /// What each form may use.
    pub budget: Budget,
    /// What the forms may reach. It also keeps each stobj from form to form.
    pub state: State,
    /// The status, once a form has called `exit`. No form is run after that.
    pub exit_status: Option<i32>,
    /// If there is one, it gets the costs of each form, and nothing is traced.
    pub profile: Option<Profile>,
    /// The functions that `trace$` has been given, the latest last.
    traced: Vec<Symbol>,
}

/// What a form gave.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// Each stobj is a symbol such as `<ST>`.
    results: Vec<Value>,
    /// Whether each is a float, as far as any is.
    floats: Vec<bool>,
    /// What a command such as `:pe` shows in the place of a value.
    report: Option<String>,
    /// How long it ran.
    pub time: Duration,
}

impl Outcome {
    fn of_value(value: Value) -> Self {
        Self { results: vec![value], floats: Vec::new(), report: None, time: Duration::ZERO }
    }

    fn of_text(text: String) -> Self {
        Self { report: Some(text), ..Self::of_value(Value::NIL) }
    }

    /// The value, or a list of them if there are several.
    pub fn value(&self) -> Value {
        if let [only] = &self.results[..] { only.clone() } else { Value::list(&self.results) }
    }

    /// The text that ACL2 prints for it, with `print` for all but floats.
    pub fn text(&self, print: impl Fn(&Value) -> Vec<u8>) -> Vec<u8> {
        if let Some(report) = &self.report {
            return report.clone().into();
        }
        let float = |index: usize| {
            let is_float = self.floats.get(index) == Some(&true);
            if is_float { f64::try_from(&self.results[index]).ok() } else { None }
        };
        if (0..self.results.len()).all(|index| float(index).is_none()) {
            return print(&self.value());
        }
        let spell = |(index, result)| {
            float(index).map_or_else(|| print(result), |it| format!("#d{}", spell_float(it)).into())
        };
        match &self.results.iter().enumerate().map(spell).collect::<Vec<_>>()[..] {
            [only] => only.clone(),
            several => [b"(", &several.join(&b' ')[..], b")"].concat(),
        }
    }
}

impl Evaluator {
    /// Starts with the default budget, and a state that grants only standard output.
    pub fn new(session: Session) -> Self {
        Self {
            machine: Machine::new(session.empty_program()),
            session,
            budget: Budget::new(),
            state: printing_state(),
            exit_status: None,
            profile: None,
            traced: Vec::new(),
        }
    }

    /// Lets a function, a macro or a constant be defined again in another way.
    pub fn allow_redefinition(&mut self) {
        self.session.world.definitions.allows_redefinition = true;
    }

    /// Whether `text` ends between forms, so that it can be run before more arrives.
    pub fn is_complete(text: &[u8]) -> bool {
        Self::count_forms(text).is_some()
    }

    /// How many forms `text` has, unless it leaves one open.
    pub fn count_forms(text: &[u8]) -> Option<usize> {
        Reader::new(text).with_extensions().count_forms()
    }

    /// Takes each form of `text` in turn, which messages call `name`. An event is carried out, and
    /// `report` gets the value of any other form, or the error.
    pub fn run(
        &mut self,
        name: &str,
        text: Vec<u8>,
        mut report: impl FnMut(Result<Outcome, String>),
    ) {
        let file = self.session.world.sources.add(name.into(), None, text);
        let text = self.session.world.sources.files[file].text.clone();
        let mut reader = Reader::new(&text).with_extensions().with_places();
        while self.exit_status.is_none() {
            reader.set_package(&self.session.book.package);
            let next = self.next_command(file, &mut reader);
            if let Some(outcome) = next.as_ref().and_then(|(form, trail)| self.form(form, trail)) {
                report(outcome);
            }
            let world = &mut self.session.world;
            let was_abandoned = std::mem::take(&mut world.faults.is_abandoned);
            let faults = std::mem::take(&mut world.faults.found);
            if !faults.is_empty() {
                for diagnostic in world.sources.diagnose(faults) {
                    report(Err(diagnostic.to_string()));
                }
            }
            if next.is_none() && !(was_abandoned && reader.skip_faulty_form()) {
                return;
            }
        }
    }

    /// The next form. `:pe name` is read as `(pe 'name)`.
    fn next_command(&mut self, file: usize, reader: &mut Reader) -> Option<(Value, Trail)> {
        let world = &mut self.session.world;
        let (form, trail) = next_form(world, file, reader)?;
        if commands::takes_argument(&form)
            && let Some(name) = form.keyword_name()
            && let Some((argument, trail)) = next_form(world, file, reader)
        {
            return Some((Value::list([symbol(name).into(), argument.quoted()]), trail));
        }
        (!world.faults.is_abandoned).then_some((form, trail))
    }

    /// Errors in the form itself are left in the world.
    fn form(&mut self, form: &Value, trail: &Trail) -> Option<Result<Outcome, String>> {
        let vetted = self.session.world.vet_text(form, trail);
        match vetted.and_then(|()| self.command(form, trail).transpose()) {
            Ok(None) => self.event_or_expression(form, trail),
            Ok(Some(outcome)) => Some(Ok(outcome)),
            Err(fault) => {
                self.session.world.faults.found.push(fault);
                None
            }
        }
    }

    fn event_or_expression(
        &mut self,
        form: &Value,
        trail: &Trail,
    ) -> Option<Result<Outcome, String>> {
        let Session { world, options, book, .. } = &mut self.session;
        if is_event(world, form, trail) {
            run_top_level_event(world, form, trail, book);
            // It may have changed how a function that already has code is run.
            self.machine = Machine::new(self.session.empty_program());
            return None;
        }
        // As at ACL2's prompt, each stobj has one instance that lasts from form to form.
        let stobjs = world.stobjs.iter().map(|stobj| stobj.layout.name);
        let stobjs: Vec<_> = stobjs.chain([state()]).collect();
        let declarations = Declarations { stobjs: stobjs.clone(), ..Declarations::default() };
        let head = FunctionHead {
            name: sym!("TOP-LEVEL"),
            formals: &stobjs,
            declarations: &declarations,
            is_single: false,
        };
        let translation = translate_body(world, head, Some(form), trail);
        let closure = close_calls(world, &translation.calls, |_, name| {
            self.machine.program().find(name).is_some()
        });
        let outputs = world.definitions.outputs_of(&translation).unwrap_or_else(|| vec![None]);
        let mut faults = [
            translation.faults.clone(),
            closure.faults.clone(),
            world.definitions.shape_faults(&translation, &outputs),
        ]
        .concat();
        if options.non_executable == NonExecutable::Reject {
            faults.extend(non_executable_faults(
                world,
                &translation.calls,
                &closure,
                options.guard_checking,
            ));
        }
        world.faults.found.extend(faults);
        if !world.faults.found.is_empty() {
            return None;
        }
        for function in finished_functions(world, &closure) {
            self.machine.define(function);
        }

        match self.budget.clone().run(|| self.call(Function { outputs, ..translation.function })) {
            Err(error) if error.exit_status().is_some() => {
                self.exit_status = error.exit_status();
                None
            }
            outcome => Some(outcome.map_err(|error| format!("{error:#}"))),
        }
    }

    /// Calls a built-in that gets or sets the instance of a stobj that the state keeps.
    fn on_stobj(&mut self, builtin: Symbol, stobj: Symbol, live: &[Value]) -> Result<Value, Error> {
        let formals = vec![stobj; live.len()];
        let arguments =
            [Term::constant(stobj)].into_iter().chain(formals.iter().copied().map(Term::variable));
        let body = Body::Term(Term::call(builtin, arguments));
        let function = self.machine.add_anonymous(Function::new(stobj, formals, body));
        self.machine.call_with(function, live, Some(&mut self.state))
    }

    fn run_form(&mut self, form: FunctionId, stobjs: &[Value]) -> Result<Value, Error> {
        if let Some(profile) = &mut self.profile {
            return profile.call(self.machine.program(), form, stobjs, &mut self.state);
        }
        if self.traced.is_empty() {
            return self.machine.call_with(form, stobjs, Some(&mut self.state));
        }
        let traced = self.machine.tracing(&self.traced, TraceDestination::CommentWindow);
        traced.call_with(form, stobjs, Some(&mut self.state))
    }

    /// Calls a function whose formals are all the stobjs.
    fn call(&mut self, function: Function) -> Result<Outcome, Error> {
        let mut used = HashSet::new();
        if let Some(body) = function.term() {
            walk(body.as_ref(), |term, _| used.extend(term.as_symbol()));
        }
        let argument = |&stobj: &Symbol| {
            if stobj == state() {
                Ok(state_token())
            } else if used.contains(&stobj) {
                self.on_stobj(sym!("%%GLOBAL-STOBJ"), stobj, &[])
            } else {
                Ok(Value::NIL)
            }
        };
        let arguments = function.formals.iter().map(argument).collect::<Result<Vec<_>, _>>()?;
        let outputs = function.outputs.clone();
        let floats =
            function.term().map(|it| floats::among_results(self.machine.program(), it.as_ref()));
        let function = self.machine.add_anonymous(function);
        let start = Instant::now();
        let result = self.run_form(function, &arguments)?;
        let time = start.elapsed();
        let results = if outputs.len() == 1 { Value::list([&result]) } else { result.clone() };
        let mut shown = Vec::new();
        for (stobj, result) in outputs.into_iter().zip(&results) {
            if let Some(stobj) = stobj.filter(|&stobj| stobj != state()) {
                self.on_stobj(sym!("%%SET-GLOBAL-STOBJ"), stobj, std::slice::from_ref(result))?;
            }
            // After `swap-stobjs`, a stobj goes by another name than it was made with.
            let name =
                |stobj: Symbol| symbol(&format!("<{}>", String::from_utf8_lossy(stobj.name())));
            shown.push(stobj.map_or_else(|| result.clone(), |stobj| name(stobj).into()));
        }
        Ok(Outcome { results: shown, floats: floats.unwrap_or_default(), report: None, time })
    }
}
