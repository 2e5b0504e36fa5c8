//! Reading texts and files, form by form.

use acl2_runtime::internals::{Host, Packages, Place, Reader, SyntaxError, Version};
use acl2_runtime::{ErrorKind, Symbol, Value};

use super::Book;
use crate::model::{Entry, World};
use crate::source::{At, Fault, Trail, typing_errors};

impl Host for World {
    fn packages(&self) -> &Packages {
        self.packages()
    }

    fn version(&self) -> Option<Version> {
        self.version()
    }

    fn note_difference(&mut self, syntax: String) {
        self.note_difference(syntax);
    }

    fn constant(&mut self, name: Symbol) -> Option<Value> {
        matches!(self.entries.get(&name), Some(Entry::Constant(_))).then(|| {
            self.constant(name, &Trail::default()).unwrap_or_else(|fault| {
                self.faults.push(fault);
                Value::NIL
            })
        })
    }
}

impl World {
    /// The next form of a file, with its trail. A syntax error ends all loading.
    pub fn next_form(&mut self, file: usize, reader: &mut Reader) -> Option<(Value, Trail)> {
        if self.is_abandoned {
            return None;
        }
        let read = reader.read(self);
        self.sources.files[file].places.extend(reader.take_places());
        match read {
            Ok(place) => {
                place.map(|Place { cell, .. }| (cell.car().clone(), Trail::default().to(&cell)))
            }
            Err(error) => {
                let fault = self.syntax_fault(file, error);
                self.abandon(fault);
                None
            }
        }
    }

    pub fn syntax_fault(
        &self,
        file: usize,
        SyntaxError { kind, span, message, .. }: SyntaxError,
    ) -> Fault {
        let token = self.sources.files[file].text.get(span.clone()).unwrap_or_default();
        let written =
            String::from_utf8_lossy(token.split(|&byte| byte == b':').next().unwrap_or_default())
                .to_uppercase();
        let fault = Fault { at: At::Text { file, span }, message, notes: Vec::new() };
        if kind != ErrorKind::UnknownPackage {
            return fault;
        }
        self.explain_unknown_package(fault, &written)
    }

    pub fn explain_unknown_package(&self, fault: Fault, name: &str) -> Fault {
        match self
            .packages()
            .names()
            .find(|known| typing_errors(&name.to_uppercase(), known).is_some())
        {
            Some(known) => fault.help(format!("did you mean {known:?}?")),
            None => fault.help(
                "define it with `defpkg` before its first use, or in the book's `.acl2` file",
            ),
        }
    }

    /// Processes all the events of a file.
    pub fn load_events(&mut self, file: usize, book: &mut Book) {
        let text = self.sources.files[file].text.clone();
        let mut reader = Reader::new(&text).with_places();
        while let Some((form, trail)) = self.next_form(file, &mut reader) {
            self.top_level_event(&form, &trail, book);
            if book.is_finished {
                break;
            }
            reader.set_package(&book.package);
        }
    }
}
