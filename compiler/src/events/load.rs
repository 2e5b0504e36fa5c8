//! Reading a text form by form. Each event is carried out before the next form is read, since it
//! may define a package or a constant that the reader needs.

use acl2_runtime::internals::{Form, Host, Packages, Place, Reader, SyntaxError, Version};
use acl2_runtime::{ErrorKind, Symbol, Value};

use super::commands::Commands;
use super::expansions::certified_form;
use super::{Book, run_top_level_event};
use crate::model::{Meaning, World};
use crate::source::{At, Fault, Trail, typing_errors};
use crate::translate::constant_value;

/// What the reader may ask of the world. A constant in `#.*name*` is evaluated as it is read.
pub(crate) struct ReaderHost<'w>(pub &'w mut World);

impl Host for ReaderHost<'_> {
    fn packages(&self) -> &Packages {
        self.0.packages()
    }

    fn version(&self) -> Option<Version> {
        self.0.version()
    }

    fn note_difference(&mut self, syntax: String) {
        self.0.note_difference(syntax);
    }

    fn constant(&mut self, name: Symbol) -> Option<Value> {
        if !matches!(self.0.definitions.meanings.get(&name), Some(Meaning::Constant(_))) {
            return None;
        }
        match constant_value(self.0, name, &Trail::default()) {
            Ok(value) => Some(value),
            Err(fault) => {
                self.0.faults.found.push(fault);
                Some(Value::NIL)
            }
        }
    }
}

/// The next form of a file, with its trail. A syntax error ends all loading.
pub(crate) fn next_form(
    world: &mut World,
    file: usize,
    reader: &mut Reader,
) -> Option<(Value, Trail)> {
    if world.faults.is_abandoned {
        return None;
    }
    let read = reader.read(&mut ReaderHost(world));
    world.sources.files[file].places.extend(reader.take_places());
    match read {
        Ok(place) => {
            place.map(|Place { cell, .. }| (cell.car().clone(), Trail::default().to(&cell)))
        }
        Err(error) => {
            let fault = syntax_fault(world, file, error);
            world.faults.abandon(fault);
            None
        }
    }
}

fn syntax_fault(
    world: &World,
    file: usize,
    SyntaxError { kind, span, message, .. }: SyntaxError,
) -> Fault {
    let token = world.sources.files[file].text.get(span.clone()).unwrap_or_default();
    let package = token.split(|&byte| byte == b':').next().unwrap_or_default();
    let written = String::from_utf8_lossy(package).to_uppercase();
    let fault = Fault { at: At::Text { file, span }, message, notes: Vec::new() };
    if kind != ErrorKind::UnknownPackage {
        return fault;
    }
    explain_unknown_package(world, fault, &written)
}

pub(super) fn explain_unknown_package(world: &World, fault: Fault, name: &str) -> Fault {
    let name = name.to_uppercase();
    let similar = world.packages().names().find(|known| typing_errors(&name, known).is_some());
    match similar {
        Some(known) => fault.help(format!("did you mean {known:?}?")),
        None => fault
            .help("define it with `defpkg` before its first use, or in the book's `.acl2` file"),
    }
}

/// All the forms of a book, as `include-book` reads them before it carries out any. `None` if that
/// fails, as it does for a package that only an included book defines.
pub(super) fn whole_book(world: &mut World, file: usize) -> Option<Value> {
    let text = world.sources.files[file].text.clone();
    let mut reader = Reader::new(&text);
    let mut forms = Vec::new();
    while let Some(place) = reader.read(&mut ReaderHost(world)).ok()? {
        let form = place.cell.car();
        if form.car().acl2_name() == Some("IN-PACKAGE") {
            reader.set_package(world.packages().find(form.nth(1).as_bytes()?)?);
        }
        forms.push(form.clone());
    }
    Some(Value::list(forms))
}

/// Processes all the events of a file.
pub(crate) fn load_events(world: &mut World, file: usize, book: &mut Book) {
    let text = world.sources.files[file].text.clone();
    let mut reader = Reader::new(&text).with_places();
    let mut commands = Commands::default();
    // A certificate knows a form by its position.
    for position in 0.. {
        reader.set_package(&book.package);
        let Some((form, trail)) = next_form(world, file, &mut reader) else { break };
        match commands.event(form, &trail, book) {
            Ok(Some(event)) => {
                let event = certified_form(world, event, position, &trail, book);
                run_top_level_event(world, &event, &trail, book);
            }
            Ok(None) => {}
            Err(fault) => world.faults.abandon(fault),
        }
        if book.is_finished {
            return;
        }
    }
    if let Err(fault) = commands.finish() {
        world.faults.abandon(fault);
    }
}
