//! Loading an export, as `docs/export-format.md` describes it.

use acl2_runtime::internals::{
    Abbreviated, Form, Function, Node, Problem, Reader, check_function, walk,
};
use acl2_runtime::{Symbol, Value};

use crate::closure::distinct;
use crate::diagnostic::{At, Fault, Trail};
use crate::events::Book;
use crate::world::{Call, Code, Constant, Entry, FunctionEntry, World};

/// The newest format that can be read.
const FORMAT_VERSION: usize = 2;

const EXPORT_AGAIN: &str = "make it again with `cargo acl2 export`";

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

impl World {
    pub fn load_export(&mut self, file: usize) {
        let text = self.sources.files[file].text.clone();
        let at = |start, end, message: &str| Fault {
            at: At::Text { file, span: start..end },
            message: message.into(),
            notes: Vec::new(),
        };
        // No string in an export spans lines, so this cannot be inside one.
        let mut offset = 0;
        for line in text.split_inclusive(|&byte| byte == b'\n') {
            if line.starts_with(b"<<<<<<< ") {
                return self.abandon(
                    at(offset, offset + 7, "the export has a merge conflict").help(EXPORT_AGAIN),
                );
            }
            offset += line.len();
        }
        let mut reader = Reader::new(&text).with_extensions().with_places();
        let (mut count, mut has_ended, mut functions) = (0, false, Vec::new());
        while let Some((form, trail)) = self.next_form(file, &mut reader) {
            let loaded = match form.car().keyword_name() {
                _ if has_ended => trail.fail("nothing may follow the end of an export"),
                Some("ACL2-EXPORT") if count == 0 => header(&form, &trail),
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
                    self.export_function(&form, &trail).map(|name| functions.push(name))
                }
                Some("TEST") => {
                    self.export_test(&form, &trail).map(|names| functions.extend(names))
                }
                _ => self.export_form(&form, &trail),
            };
            loaded.unwrap_or_else(|fault| self.abandon(fault));
            count += 1;
        }
        if !has_ended && !self.is_abandoned {
            let end = text.trim_ascii_end().len();
            self.abandon(at(end, end, "the export is cut short: it has no `(:end ...)`"));
        }
        if self.is_abandoned
            && let Some(fault) = self.faults.pop()
        {
            return self.faults.push(if fault.notes.is_empty() {
                fault.help(format!("the export is damaged; {EXPORT_AGAIN}"))
            } else {
                fault
            });
        }
        functions.into_iter().for_each(|name| self.check_exported(name));
    }

    fn export_form(&mut self, form: &Value, trail: &Trail) -> Result<(), Fault> {
        let (first, second) = (form.nth(1), form.nth(2));
        match (
            form.car().keyword_name(),
            first.as_string(),
            first.as_symbol(),
            second.as_symbols(),
            form.cdr().as_symbols(),
        ) {
            (Some("PACKAGE"), Some(name), _, Some(imports), _) => {
                self.machine
                    .packages_mut()
                    .restore(name, &imports)
                    .map_err(|error| trail.fault(error.to_string()))?;
            }
            (Some("CONSTANT"), _, Some(name), ..) if form.parts::<3>().is_some() => {
                self.add_exported(
                    name,
                    Entry::Constant(Constant::Known(Ok(second.clone()))),
                    trail,
                )?;
            }
            (Some("STOBJ"), ..) => self.defstobj(form, trail, &mut Book::prelude())?,
            (Some("ABSTRACT-STOBJ"), ..) => {
                self.add_abstract_stobj([1, 2, 3, 4].map(|index| form.nth(index)), trail)?
            }
            (Some("SOURCE"), Some(_), ..) => self.origin = Some(form.clone()),
            (Some("ROOTS"), .., Some(roots)) => self.own = roots,
            _ => return trail.fail("this is not a form of an export"),
        }
        Ok(())
    }

    fn export_function(&mut self, form: &Value, trail: &Trail) -> Result<Symbol, Fault> {
        let function = Function::from_form(form).map_err(|problem| fault(problem, trail))?;
        let (name, trail) = (function.name, trail.to(form));
        self.badged.extend(function.has_badge.then_some(name));
        self.memoized.extend(function.is_memoized.then_some(name));
        self.add_exported(
            name,
            Entry::Function(FunctionEntry::translated(function, Vec::new(), trail.clone())),
            &trail,
        )?;
        Ok(name)
    }

    /// An export has ACL2's own definitions of what the prelude defines, and they take its place.
    pub fn add_exported(&mut self, name: Symbol, entry: Entry, trail: &Trail) -> Result<(), Fault> {
        let is_repeated = self.entries.insert(name, entry).is_some() && !self.prelude.remove(&name);
        if is_repeated { trail.fail(format!("{name} is defined twice")) } else { Ok(()) }
    }

    /// Checks a function and finds its calls, once all that it may call is known.
    fn check_exported(&mut self, name: Symbol) {
        let Some(FunctionEntry { code: Code::Translated(translation), trail, .. }) =
            self.function(name)
        else {
            return;
        };
        let (function, trail) = (translation.function.clone(), trail.clone());
        let problems = check_function(&function, &|callee| self.arity(callee));
        self.faults.extend(problems.into_iter().map(|problem| fault(problem, &trail)));
        let unknown: Vec<_> = function
            .stobjs()
            .filter_map(|stobj| self.expect_stobj(&stobj.into(), &trail).err())
            .collect();
        self.faults.extend(unknown);
        let mut calls = Vec::new();
        for (term, is_in_guard) in
            [(&function.guard, true)].into_iter().chain(function.term().map(|body| (body, false)))
        {
            walk(term.as_ref(), |term, node| {
                if let Node::Call(callee, _) = node {
                    calls.push(Call { callee, trail: trail.to(term), is_in_guard });
                }
            });
        }
        self.entries.insert(
            name,
            Entry::Function(FunctionEntry::translated(function, distinct(calls), trail)),
        );
    }
}

fn fault(problem: Problem, trail: &Trail) -> Fault {
    trail.to(&problem.form).fault(problem.message)
}

fn header(form: &Value, trail: &Trail) -> Result<(), Fault> {
    match form.nth(1).as_count() {
        Some(1..=FORMAT_VERSION) => Ok(()),
        Some(newer @ 1..) => {
            let message = format!(
                "the export has format {newer}, and this version of acl2 reads formats up to {FORMAT_VERSION}"
            );
            Err(trail.fault(message).help("update the acl2 crate"))
        }
        _ => trail.fail("the export's format version is missing"),
    }
}
