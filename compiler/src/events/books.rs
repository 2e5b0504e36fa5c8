//! Events that read other files.

use std::env;
use std::path::{Path, PathBuf};

use acl2_runtime::Value;
use acl2_runtime::internals::Form;

use super::{Book, Role};
use crate::model::World;
use crate::source::{Certificate, Fault, Trail, read_file, without_dots};

/// The variable that says where the community books are.
pub const SYSTEM_BOOKS: &str = "ACL2_SYSTEM_BOOKS";

const MAX_INCLUDE_DEPTH: usize = 1000;

/// ACL2 wants one of these included before `defwarrant`. They are for proofs about `apply$`.
const APPLY_BOOKS: [&str; 3] = ["projects/apply/top", "projects/apply/base", "projects/apply/loop"];

impl World {
    pub(super) fn include_book(
        &mut self,
        form: &Value,
        trail: &Trail,
        book: &mut Book,
    ) -> Result<(), Fault> {
        let is_system = form
            .drop_first(2)
            .property("DIR")
            .is_some_and(|key| key.keyword_name() == Some("SYSTEM"));
        if is_system
            && APPLY_BOOKS.iter().any(|name| form.nth(1).as_string() == Some(name.as_bytes()))
        {
            return Ok(());
        }
        self.include(form, trail, book, |world, mut path| {
            path.as_mut_os_string().push(".lisp");
            if world.start(&path, trail)? {
                let file = world.open(&path, &trail.to(form.nth(1)))?;
                world.load_book(file, &path, false, trail)?;
            }
            Ok(())
        })
    }

    pub(super) fn ld(&mut self, form: &Value, trail: &Trail, book: &mut Book) -> Result<(), Fault> {
        self.include(form, trail, book, |world, path| match &book.certificate {
            Some(certificate) if book.role == Role::Portcullis && !path.exists() => {
                world.load_certified_portcullis(certificate, trail)
            }
            certificate => world.load_portcullis(&path, certificate.clone(), trail),
        })
    }

    /// Has `load` read the file that `form` names, and says in its errors how that was reached.
    fn include(
        &mut self,
        form: &Value,
        trail: &Trail,
        book: &Book,
        load: impl FnOnce(&mut Self, PathBuf) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let first_new = self.faults.len();
        self.include_depth += 1;
        let outcome = match self.include_depth {
            ..=MAX_INCLUDE_DEPTH => {
                self.resolve(form, trail, book).and_then(|path| load(self, path))
            }
            _ => trail.fail(format!("files include each other more than {MAX_INCLUDE_DEPTH} deep")),
        };
        self.include_depth -= 1;
        if book.role == Role::Main {
            let note = format!("note: this file was reached through {form}");
            self.faults[first_new..]
                .iter_mut()
                .for_each(|fault| fault.notes.insert(0, note.clone()));
        }
        // What follows would fail for lack of its definitions.
        self.is_abandoned |= outcome.is_err();
        outcome
    }

    fn resolve(&self, form: &Value, trail: &Trail, book: &Book) -> Result<PathBuf, Fault> {
        let name = form.nth(1).as_string().ok_or_else(|| {
            trail.fault(format!("{} needs the name of a file, in a string", form.car()))
        })?;
        let directory = match form
            .drop_first(2)
            .property("DIR")
            .filter(|directory| !directory.is_nil())
        {
            None => book.directory.clone(),
            Some(key) if key.keyword_name() == Some("SYSTEM") => {
                let directory = env::var_os(SYSTEM_BOOKS).filter(|directory| !directory.is_empty());
                self.base.join(directory.ok_or_else(|| {
                    let fault = trail.to(key).fault(format!("`:dir :system` needs {SYSTEM_BOOKS} to name the directory of the community books"));
                    self.advise_export(fault, "to build without them, and for any that use `make-event`, as `define` and `fty` do,")
                })?)
            }
            Some(key) => {
                let known = key.as_symbol().and_then(|key| self.directories.get(&key)).cloned();
                known.ok_or_else(|| {
                    trail
                        .to(key)
                        .fault(format!("no `add-include-book-dir` has said where {key} is"))
                })?
            }
        };
        Ok(without_dots(&directory.join(&*String::from_utf8_lossy(name))))
    }

    pub(super) fn add_include_book_dir(
        &mut self,
        form: &Value,
        trail: &Trail,
        book: &mut Book,
    ) -> Result<(), Fault> {
        let (Some(key), Some(directory)) = (form.nth(1).as_symbol(), form.nth(2).as_string())
        else {
            return trail.fail(format!(r#"expected ({} :key "directory")"#, form.car()));
        };
        self.directories.insert(key, book.directory.join(&*String::from_utf8_lossy(directory)));
        Ok(())
    }

    /// `(with-cbd directory event)`
    pub(super) fn with_cbd(
        &mut self,
        form: &Value,
        trail: &Trail,
        book: &mut Book,
    ) -> Result<(), Fault> {
        let directory = match self.evaluate(form.nth(1), "the directory", trail)? {
            same if same.keyword_name() == Some("SAME") => book.directory.clone(),
            name => match name.as_string() {
                Some(name) => book.directory.join(&*String::from_utf8_lossy(name)),
                None => return trail.fail("expected (with-cbd \"directory\" event)"),
            },
        };
        let outer = std::mem::replace(&mut book.directory, directory);
        self.event(form.nth(2), trail, book);
        book.directory = outer;
        Ok(())
    }

    /// Whether the file has yet to be read.
    fn start(&mut self, path: &Path, trail: &Trail) -> Result<bool, Fault> {
        match self.loaded.get(&identity(path)) {
            Some(false) => trail.fail(
                "this file is still being read: it includes itself, directly or through others",
            ),
            known => Ok(known.is_none()),
        }
    }

    fn read_once(&mut self, file: usize, path: &Path, book: &mut Book) {
        self.loaded.insert(identity(path), false);
        self.load_events(file, book);
        self.loaded.insert(identity(path), true);
    }

    /// Loads a book after the file that prepares its certification, which defines its packages.
    pub fn load_book(
        &mut self,
        file: usize,
        path: &Path,
        is_main: bool,
        trail: &Trail,
    ) -> Result<Book, Fault> {
        let certificate =
            Some(path.with_extension("cert")).filter(|certificate| certificate.is_file());
        let mut book = Book { certificate, ..Book::new(directory_of(path), is_main) };
        let portcullis = [path.with_extension("acl2"), book.directory.join("cert.acl2")]
            .into_iter()
            .find(|file| file.is_file());
        if let Some(portcullis) = portcullis.filter(|portcullis| portcullis != path) {
            self.load_portcullis(&portcullis, book.certificate.clone(), trail)?;
        }
        // The portcullis may have included it.
        if is_main || !self.loaded.contains_key(&identity(path)) {
            self.read_once(file, path, &mut book);
        }
        Ok(book)
    }

    fn load_portcullis(
        &mut self,
        path: &Path,
        certificate: Option<PathBuf>,
        trail: &Trail,
    ) -> Result<(), Fault> {
        if !self.loaded.contains_key(&identity(path)) {
            let file = self.open(path, trail)?;
            self.read_once(
                file,
                path,
                &mut Book {
                    role: Role::Portcullis,
                    certificate,
                    ..Book::new(directory_of(path), false)
                },
            );
        }
        Ok(())
    }

    pub(super) fn load_certified_portcullis(
        &mut self,
        path: &Path,
        trail: &Trail,
    ) -> Result<(), Fault> {
        let damaged = || {
            trail.fault(format!(
                "the portcullis is incomplete, and cannot be read from {}",
                path.display()
            ))
        };
        let bytes = read_file(path).map_err(|_| damaged())?;
        self.sources.add(path.display().to_string(), Some(path.to_owned()), Vec::new());
        let mut certificate = Certificate(&bytes);
        let mut book = Book { role: Role::Portcullis, ..Book::new(directory_of(path), false) };
        while !self.is_abandoned {
            match certificate.object(self.packages()).ok_or_else(damaged)? {
                marker if marker.keyword_name() == Some("END-PORTCULLIS-CMDS") => break,
                command if command.is_cons() => self.event(&command, trail, &mut book),
                _ => {}
            }
        }
        Ok(())
    }
}

fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

fn directory_of(path: &Path) -> PathBuf {
    path.parent().unwrap_or(path).to_owned()
}

/// Obeys `form` if it is one of the commands that only a portcullis file has.
pub(super) fn portcullis_command(form: &Value, book: &mut Book) -> bool {
    let name = form.car().acl2_name();
    book.is_finished =
        matches!(name, Some("CERTIFY-BOOK" | "CERTIFY-BOOK!" | "EXIT" | "GOOD-BYE" | "QUIT"));
    book.is_finished
        || form.keyword_name().is_some()
        || matches!(
            name,
            Some("VALUE" | "LP" | "ASSIGN" | "F-PUT-GLOBAL" | "CW" | "U" | "UBT!" | "UBU")
        )
}
