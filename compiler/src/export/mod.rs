//! Loading an export, as `docs/export-format.md` describes it. It may use `source`, `model`,
//! `translate` and `events`.
//!
//! ACL2 has translated an export's functions, but the file may have been damaged since. So each is
//! checked to be well-formed, once all that it may call has been read. The first form that cannot
//! be loaded ends loading.

mod compare;
mod extras;
mod loops;
mod older;
mod oslib;
mod test_cases;

use std::collections::HashSet;
use std::path::Path;

use acl2_runtime::internals::{
    Abbreviated, Class, Form, Function, Node, Problem, Reader, Version, check_function, walk,
};
use acl2_runtime::{Symbol, Value};

use crate::events::{Book, abstract_stobj, defstobj, next_form};
use crate::model::{
    Call, Constant, DefinedFunction, Export, LazyBody, Meaning, World, distinct_calls,
};
use crate::source::{At, Fault, Trail, normalise, read_file};

use extras::load_extra;
use loops::compile_loops;
use older::mark_lost_definitions;
use test_cases::{load_property, load_test};

pub(crate) use compare::changed_forms;

/// The newest format that can be read.
const FORMAT_VERSION: usize = 6;

const EXPORT_AGAIN: &str = "make it again with `cargo acl2 export`";

/// Whether there is such a file, and it is an export rather than source.
pub fn is_export_file(path: &Path) -> bool {
    read_file(path).is_ok_and(|bytes| normalise(bytes).is_ok_and(|text| is_export(&text)))
}

pub(crate) fn is_export(text: &[u8]) -> bool {
    let is_blank_or_comment =
        |line: &&[u8]| matches!(line.first(), None | Some(b';')) || line.starts_with(b"<<<<<<< ");
    let first = text
        .split(|&byte| byte == b'\n')
        .map(<[u8]>::trim_ascii)
        .find(|line| !is_blank_or_comment(line));
    first
        .and_then(|line| line.get(..13))
        .is_some_and(|start| start.eq_ignore_ascii_case(b"(:acl2-export"))
}

pub(crate) fn load_export(world: &mut World, file: usize) {
    let text = world.sources.files[file].text.clone();
    let at = |start, end, message: &str| Fault {
        at: At::Text { file, span: start..end },
        message: message.into(),
        notes: Vec::new(),
    };
    // No string in an export spans lines, so this cannot be inside one.
    let mut offset = 0;
    for line in text.split_inclusive(|&byte| byte == b'\n') {
        if line.starts_with(b"<<<<<<< ") {
            return world.faults.abandon(
                at(offset, offset + 7, "the export has a merge conflict").help(EXPORT_AGAIN),
            );
        }
        offset += line.len();
    }
    let mut reader = Reader::new(&text).with_extensions().with_places();
    let mut count = 0;
    let mut has_ended = false;
    let mut functions = Vec::new();
    while let Some((form, trail)) = next_form(world, file, &mut reader) {
        let loaded = match form.car().keyword_name() {
            _ if has_ended => trail.fail("nothing may follow the end of an export"),
            Some("ACL2-EXPORT") if count == 0 => load_header(world, &form, &trail),
            // Either would change how the prelude makes a stobj's functions.
            _ if is_reserved(form.nth(1)) => {
                trail.fail(format!("the name {} is reserved", form.nth(1)))
            }
            Some("STOBJ") if !functions.is_empty() => {
                trail.fail("a stobj must come before the functions")
            }
            Some("END") => {
                has_ended = true;
                let is_complete = form.nth(1).as_count() == Some(count);
                if is_complete {
                    Ok(())
                } else {
                    trail.fail(format!(
                        "the export should have {} forms before this, but has {count}",
                        Abbreviated(form.nth(1))
                    ))
                }
            }
            Some("FUNCTION") => {
                load_function(world, &form, &trail).map(|name| functions.push(name))
            }
            Some("TEST") => load_test(world, &form, &trail).map(|names| functions.extend(names)),
            Some("THEOREM" | "CONSTRAINT") => {
                load_property(world, &form, &trail).map(|names| functions.extend(names))
            }
            _ => load_form(world, &form, &trail),
        };
        if let Err(fault) = loaded {
            world.faults.abandon(fault);
        }
        count += 1;
    }
    if !has_ended && !world.faults.is_abandoned {
        let end = text.trim_ascii_end().len();
        world.faults.abandon(at(end, end, "the export is cut short: it has no `(:end ...)`"));
    }
    if world.faults.is_abandoned
        && let Some(fault) = world.faults.found.pop()
    {
        return world.faults.found.push(if fault.notes.is_empty() {
            fault.help(format!("the export is damaged; {EXPORT_AGAIN}"))
        } else {
            fault
        });
    }
    if let Some(version) = world.version()
        && is_older_export(world)
    {
        mark_lost_definitions(world, version);
    }
    for name in functions {
        check_exported(world, name);
    }
    world.extras.notes = oslib::stand_in(world);
}

fn is_reserved(name: &Value) -> bool {
    name.acl2_name().is_some_and(|name| name.trim_start_matches('*').starts_with("%%"))
}

/// Whether the exporter writes calls of this built-in, which is otherwise only the prelude's.
fn is_for_exports(name: Symbol) -> bool {
    matches!(Value::from(name).acl2_name(), Some("%%LIVE-STOBJP" | "%%READ-FILE"))
}

fn is_older_export(world: &World) -> bool {
    world.export.as_ref().is_some_and(Export::is_older)
}

fn load_header(world: &mut World, form: &Value, trail: &Trail) -> Result<(), Fault> {
    let format = format(form, trail)?;
    let release = form.drop_first(2).property("ACL2-VERSION").and_then(|it| it.try_into().ok());
    let release: String = release.unwrap_or_else(|| Version::default().to_string());
    let version = Version::nearest(&release)
        .ok_or_else(|| trail.fault(format!("{release:?} is not a version of ACL2")))?;
    if let Some(asked) = world.version().filter(|&asked| asked != version) {
        let fault = trail.fault(format!("the export is from ACL2 {release}, not {asked}"));
        return Err(fault.help("an export names its own version, so none need be given"));
    }
    world.set_version(version);
    let system_functions = HashSet::new();
    let raw_lisp = HashSet::new();
    world.export = Some(Export { format, release, origin: None, system_functions, raw_lisp });
    Ok(())
}

fn load_form(world: &mut World, form: &Value, trail: &Trail) -> Result<(), Fault> {
    let first = form.nth(1);
    let second = form.nth(2);
    match (
        form.car().keyword_name(),
        first.as_bytes(),
        first.as_symbol(),
        second.as_symbols(),
        form.cdr().as_symbols(),
    ) {
        (Some("PACKAGE"), Some(name), _, Some(imports), _) => {
            world
                .machine
                .packages_mut()
                .restore(name, &imports)
                .map_err(|error| trail.fault(error.to_string()))?;
        }
        (Some("CONSTANT"), _, Some(name), ..) if form.parts::<3>().is_some() => {
            add_exported(
                world,
                name,
                Meaning::Constant(Constant::Known(Ok(second.clone()))),
                trail,
            )?;
        }
        (Some("STOBJ"), ..) if is_older_export(world) => {
            defstobj(world, &older::stobj_form(form), trail, &mut Book::prelude())?
        }
        (Some("STOBJ"), ..) => defstobj(world, form, trail, &mut Book::prelude())?,
        (Some("ABSTRACT-STOBJ"), ..) => {
            let stobj = abstract_stobj(world, [1, 2, 3, 4].map(|index| form.nth(index)), trail)?;
            world.stobjs.add(stobj, &mut world.machine, trail)?
        }
        (Some("SOURCE"), Some(_), ..) => {
            if let Some(export) = &mut world.export {
                export.origin = Some(form.clone());
            }
        }
        (Some("SYSTEM-FUNCTIONS"), .., Some(names)) => {
            if let Some(export) = &mut world.export {
                export.system_functions.extend(&names);
            }
        }
        (Some("HEADINGS"), ..) => {
            for heading in first {
                world.machine.add_heading(heading.clone());
            }
        }
        (Some("ABBREVIATIONS"), ..) => {
            for entry in first {
                world.machine.add_abbreviation(entry.clone());
            }
        }
        (Some("RAW-LISP"), .., Some(names)) => {
            if let Some(export) = &mut world.export {
                export.raw_lisp.extend(&names);
            }
        }
        (Some("ROOTS"), .., Some(roots)) => world.definitions.own = roots,
        _ => {
            load_extra(world, form).ok_or_else(|| trail.fault("this is not a form of an export"))?
        }
    }
    Ok(())
}

fn load_function(world: &mut World, form: &Value, trail: &Trail) -> Result<Symbol, Fault> {
    let function = Function::from_form(form).map_err(|problem| fault(problem, trail))?;
    let name = function.name;
    let trail = trail.to(form);
    if matches!(function.class, Class::Library | Class::Claimed) || function.is_part {
        return trail.fail(format!("{name} is of a kind that no export has"));
    }
    add_exported(
        world,
        name,
        Meaning::Function(DefinedFunction::translated(function, Vec::new(), trail.clone())),
        &trail,
    )?;
    Ok(name)
}

/// An export has ACL2's own definitions of what the prelude defines, and they take its place.
fn add_exported(
    world: &mut World,
    name: Symbol,
    meaning: Meaning,
    trail: &Trail,
) -> Result<(), Fault> {
    let is_repeated = world.definitions.meanings.insert(name, meaning).is_some()
        && !world.definitions.prelude.remove(&name);
    if is_repeated { trail.fail(format!("{name} is defined twice")) } else { Ok(()) }
}

/// Checks a function and finds its calls, once all that it may call is known.
fn check_exported(world: &mut World, name: Symbol) {
    let Some(DefinedFunction { lazy_body: LazyBody::Translated(translation), trail, .. }) =
        world.definitions.function(name)
    else {
        return;
    };
    let function = translation.function.clone();
    let trail = trail.clone();
    let problems = check_function(&function, &|callee| world.arity(callee));
    let compiled = if problems.is_empty() { with_compiled_loops(world, &function) } else { None };
    world.faults.found.extend(problems.into_iter().map(|problem| fault(problem, &trail)));
    for call in calls(&function, &trail) {
        if world.is_internal(call.callee) && !is_for_exports(call.callee) {
            let fault = call.trail.fault(format!("the name {} is reserved", call.callee));
            world.faults.found.push(fault);
        }
    }
    for stobj in function.stobjs() {
        if let Err(fault) = world.stobjs.check_passed(stobj, &trail) {
            world.faults.found.push(fault);
        }
    }
    for function in compiled.unwrap_or_else(|| vec![function]) {
        let name = function.name;
        let calls = calls(&function, &trail);
        let defined = DefinedFunction::translated(function, calls, trail.clone());
        world.definitions.meanings.insert(name, Meaning::Function(defined));
    }
}

/// The function and those that its loops become, if all are well-formed and call only what the
/// export has. `None` for an unknown release of ACL2, which may translate loops differently.
fn with_compiled_loops(world: &mut World, function: &Function) -> Option<Vec<Function>> {
    world.export.as_ref()?.release.parse::<Version>().ok()?;
    let (function, mut all) = compile_loops(world, function);
    if all.is_empty() {
        return None;
    }
    all.push(function);
    let arity = |name| {
        let new = all.iter().find(|function| function.name == name);
        new.map(|function| function.formals.len()).or_else(|| world.arity(name))
    };
    let is_sound = |function| {
        check_function(function, &arity).is_empty()
            && calls(function, &Trail::default()).iter().all(|it| arity(it.callee).is_some())
    };
    all.iter().all(is_sound).then_some(all)
}

fn calls(function: &Function, trail: &Trail) -> Vec<Call> {
    let mut calls = Vec::new();
    for (index, term) in function.terms().enumerate() {
        walk(term.as_ref(), |term, node| {
            if let Node::Call(callee, _) = node {
                calls.push(Call { callee, trail: trail.to(term), is_in_guard: index == 0 });
            }
        });
    }
    distinct_calls(calls)
}

fn fault(problem: Problem, trail: &Trail) -> Fault {
    trail.to(&problem.form).fault(problem.message)
}

fn format(form: &Value, trail: &Trail) -> Result<usize, Fault> {
    match form.nth(1).as_count() {
        Some(known @ 1..=FORMAT_VERSION) => Ok(known),
        Some(newer @ 1..) => {
            let message = format!(
                "the export has format {newer}, \
                 and this version of acl2 reads formats up to {FORMAT_VERSION}"
            );
            Err(trail.fault(message).help("update the acl2 crate"))
        }
        _ => trail.fail("the export's format version is missing"),
    }
}
