//! The commands of the prompt that look into a program: `trace$`, `untrace$`, `:pe` and `:args`.

use acl2_runtime::internals::{Abbreviated, Class, Form, untranslate};
use acl2_runtime::{Symbol, Value, sym};

use super::{Evaluator, Outcome};
use crate::model::{Meaning, World};
use crate::source::{Fault, Trail};
use crate::translate::{close_calls, constant_value, finished_functions, implied};

/// Whether `form` is a keyword that takes the next form as its argument.
pub(super) fn takes_argument(form: &Value) -> bool {
    matches!(form.keyword_name(), Some("PE" | "ARGS"))
}

impl Evaluator {
    /// Carries out `form`, if it is a command.
    pub(super) fn command(
        &mut self,
        form: &Value,
        trail: &Trail,
    ) -> Option<Result<Outcome, Fault>> {
        let world = &mut self.session.world;
        // A book may have its own function with such a name.
        if world.definitions.meanings.contains_key(&form.car().as_symbol()?) {
            return None;
        }
        Some(match form.car().acl2_name()? {
            "TRACE$" => self.trace(form.cdr(), trail).map(Outcome::of_value),
            "UNTRACE$" => self.untrace(form.cdr(), trail).map(Outcome::of_value),
            "PE" => quoted_name(form, trail).and_then(|name| definition(world, name, trail)),
            "ARGS" => quoted_name(form, trail).and_then(|name| signature(world, name, trail)),
            _ => return None,
        })
    }

    /// With no names, gives what is traced.
    fn trace(&mut self, names: &Value, trail: &Trail) -> Result<Value, Fault> {
        let as_spec = |function: &Symbol| Value::list([function]);
        if !names.is_cons() {
            return Ok(self.traced.iter().rev().map(as_spec).collect());
        }
        let mut functions = Vec::new();
        for spec in names {
            if spec.cdr().is_cons() {
                return trail
                    .to(spec)
                    .fail("the options of `trace$` need ACL2; give only the name");
            }
            let name = if spec.is_cons() { spec.car() } else { spec };
            functions.push(defined_function(&self.session.world, name, trail)?);
        }
        self.traced.retain(|function| !functions.contains(function));
        self.traced.extend(&functions);
        Ok(functions.iter().map(as_spec).collect())
    }

    /// With no names, ends all tracing. Gives the functions that had been traced.
    fn untrace(&mut self, names: &Value, trail: &Trail) -> Result<Value, Fault> {
        let mut ended = Vec::new();
        if !names.is_cons() {
            ended.extend(self.traced.iter().rev());
        }
        for name in names {
            let function = defined_function(&self.session.world, name, trail)?;
            if self.traced.contains(&function) {
                ended.push(function);
            }
        }
        self.traced.retain(|function| !ended.contains(function));
        Ok(ended.into())
    }
}

fn symbol_at(name: &Value, trail: &Trail) -> Result<Symbol, Fault> {
    let message = || format!("expected a name, but found {}", Abbreviated(name));
    name.as_symbol().ok_or_else(|| trail.to(name).fault(message()))
}

/// The name in `(pe 'name)`.
fn quoted_name(form: &Value, trail: &Trail) -> Result<Symbol, Fault> {
    match form.parts() {
        Some([_, quoted]) if quoted.car().acl2_name() == Some("QUOTE") => {
            symbol_at(quoted.nth(1), trail)
        }
        _ => trail.fail(format!("expected ({} 'name)", form.car())),
    }
}

/// The function that `name` stands for, which is another if `name` is a macro alias.
fn function_behind(world: &World, name: Symbol) -> Option<Symbol> {
    if world.definitions.function(name).is_some() {
        return Some(name);
    }
    let alias = world.definitions.aliases.get(&name).copied();
    alias.filter(|&it| world.definitions.function(it).is_some()).or_else(|| world.inlined(name))
}

fn defined_function(world: &World, name: &Value, trail: &Trail) -> Result<Symbol, Fault> {
    let name = symbol_at(name, trail)?;
    function_behind(world, name).ok_or_else(|| has_no_definition(world, name, trail))
}

fn has_no_definition(world: &World, name: Symbol, trail: &Trail) -> Fault {
    let trail = trail.to(&name.into());
    if world.builtin(name).is_some() {
        trail.fault(format!("{name} is built in, and has no definition here"))
    } else if world.definitions.meanings.contains_key(&name) {
        trail.fault(format!("{name} is not a function"))
    } else {
        trail.fault(format!("there is no function {name}")).suggest(name, world.names())
    }
}

/// The event that defines `name`. An export has only terms, which are turned back into source.
fn definition(world: &mut World, name: Symbol, trail: &Trail) -> Result<Outcome, Fault> {
    if world.definitions.prelude.contains(&name) {
        return trail.fail(format!("{name} is built in, and has no definition here"));
    }
    let event = match (function_behind(world, name), world.definitions.meanings.get(&name)) {
        (Some(function), _) => function_definition(world, function),
        (None, Some(Meaning::Macro(defined))) => {
            Value::cons(sym!("DEFMACRO"), Value::cons(name, &defined.form))
        }
        (None, Some(Meaning::Constant(_))) => {
            let value = constant_value(world, name, trail)?;
            Value::list([sym!("DEFCONST").into(), name.into(), untranslate(&value.quoted())])
        }
        (None, _) => return Err(has_no_definition(world, name, trail)),
    };
    Ok(Outcome::of_text(format!("{event:#}")))
}

fn function_definition(world: &World, name: Symbol) -> Value {
    let defined = world.definitions.function(name).expect("it is a function");
    let translation = defined.translation().filter(|_| defined.source.is_none());
    let Some(function) = translation.map(|it| &it.function) else {
        return defined.trail.forms().next().cloned().unwrap_or_default();
    };
    let mut options: Vec<Value> = vec![sym!("XARGS").into()];
    if defined.class == Class::Program {
        options.extend([sym!(":MODE").into(), sym!(":PROGRAM").into()]);
    }
    if function.has_guard() || defined.class == Class::Verified {
        options.extend([sym!(":GUARD").into(), untranslate(function.guard.as_ref())]);
    }
    if !function.is_executable() {
        options.extend([sym!(":NON-EXECUTABLE").into(), Value::T]);
    }
    let mut event = vec![sym!("DEFUN").into(), name.into(), Value::list(&function.formals)];
    if options.len() > 1 {
        event.push(Value::list([sym!("DECLARE").into(), Value::from(options)]));
    }
    event.extend(function.term().map(|body| untranslate(body.as_ref())));
    event.into()
}

/// What a caller must know of `name`.
fn signature(world: &mut World, name: Symbol, trail: &Trail) -> Result<Outcome, Fault> {
    let lines = if let Some(function) = function_behind(world, name) {
        function_signature(world, function, trail)?
    } else if let Some(Meaning::Macro(defined)) = world.definitions.meanings.get(&name) {
        vec![("Macro", name.to_string()), ("Macro Args:", defined.form.car().to_string())]
    } else if let Some(builtin) = world.builtin(name) {
        vec![
            ("Function", format!("{name}, which is built in")),
            ("Formals:", Value::from(builtin.formals()).to_string()),
            ("Guard:", untranslate(builtin.guard().as_ref()).to_string()),
        ]
    } else {
        return Err(has_no_definition(world, name, trail));
    };
    let lines: Vec<_> = lines.iter().map(|(label, text)| format!("{label:17}{text}")).collect();
    Ok(Outcome::of_text(lines.join("\n")))
}

fn function_signature(
    world: &mut World,
    name: Symbol,
    trail: &Trail,
) -> Result<Vec<(&'static str, String)>, Fault> {
    let closure = close_calls(world, &implied([name], trail), |_, _| false);
    if let Some(fault) = closure.faults.first() {
        return Err(fault.clone());
    }
    let functions = finished_functions(world, &closure);
    let function = functions.first().expect("a closure starts with its root");
    let stars = |stobjs: &[Option<Symbol>]| -> Value {
        stobjs.iter().map(|stobj| stobj.unwrap_or(sym!("*"))).collect()
    };
    let results = match stars(&function.outputs) {
        several if several.cdr().is_cons() => Value::cons(sym!("MV"), several),
        only => only.car().clone(),
    };
    let is_verified = match function.class {
        Class::Logic | Class::Program => "NIL",
        Class::Claimed => "claimed by the source",
        Class::Verified | Class::Library | Class::Primitive => "T",
    };
    let mode = if function.class == Class::Program { ":program" } else { ":logic" };
    Ok(vec![
        ("Function", name.to_string()),
        ("Formals:", Value::list(&function.formals).to_string()),
        ("Signature:", Value::cons(name, stars(&function.inputs)).to_string()),
        ("", format!("=> {results}")),
        ("Guard:", untranslate(function.guard.as_ref()).to_string()),
        ("Guards Verified:", is_verified.into()),
        ("Defun-Mode:", mode.into()),
    ])
}
