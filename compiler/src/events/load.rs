//! Reading a text form by form. Each event is carried out before the next form is read, since it
//! may define a package or a constant that the reader needs.

use acl2_runtime::internals::{Host, Packages, Place, Reader, SyntaxError, Version};
use acl2_runtime::{ErrorKind, Symbol, Value};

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
        matches!(self.0.definitions.meanings.get(&name), Some(Meaning::Constant(_))).then(|| {
            constant_value(self.0, name, &Trail::default()).unwrap_or_else(|fault| {
                self.0.faults.found.push(fault);
                Value::NIL
            })
        })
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
    let written =
        String::from_utf8_lossy(token.split(|&byte| byte == b':').next().unwrap_or_default())
            .to_uppercase();
    let fault = Fault { at: At::Text { file, span }, message, notes: Vec::new() };
    if kind != ErrorKind::UnknownPackage {
        return fault;
    }
    explain_unknown_package(world, fault, &written)
}

pub(super) fn explain_unknown_package(world: &World, fault: Fault, name: &str) -> Fault {
    match world
        .packages()
        .names()
        .find(|known| typing_errors(&name.to_uppercase(), known).is_some())
    {
        Some(known) => fault.help(format!("did you mean {known:?}?")),
        None => fault
            .help("define it with `defpkg` before its first use, or in the book's `.acl2` file"),
    }
}

/// Processes all the events of a file.
pub(crate) fn load_events(world: &mut World, file: usize, book: &mut Book) {
    let text = world.sources.files[file].text.clone();
    let mut reader = Reader::new(&text).with_places();
    while let Some((form, trail)) = next_form(world, file, &mut reader) {
        run_top_level_event(world, &form, &trail, book);
        if book.is_finished {
            break;
        }
        reader.set_package(&book.package);
    }
}
