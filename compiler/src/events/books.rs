//! Events that read other files.

use std::env;
use std::path::{Path, PathBuf};

use acl2_runtime::Value;
use acl2_runtime::internals::Form;

use super::load::load_events;
use super::{Book, Role, run_event};
use crate::model::World;
use crate::source::{Certificate, Fault, Trail, read_file, without_dots};
use crate::translate::evaluate;

/// The variable that says where the community books are.
pub const SYSTEM_BOOKS: &str = "ACL2_SYSTEM_BOOKS";

const MAX_INCLUDE_DEPTH: usize = 1000;

/// ACL2 wants one of these included before `defwarrant`. They are for proofs about `apply$`.
const APPLY_BOOKS: [&str; 3] = ["projects/apply/top", "projects/apply/base", "projects/apply/loop"];

pub(super) fn include_book(
    world: &mut World,
    form: &Value,
    trail: &Trail,
    book: &mut Book,
) -> Result<(), Fault> {
    let is_system =
        form.drop_first(2).property("DIR").is_some_and(|key| key.keyword_name() == Some("SYSTEM"));
    if is_system && APPLY_BOOKS.iter().any(|name| form.nth(1).as_string() == Some(name.as_bytes()))
    {
        return Ok(());
    }
    include(world, form, trail, book, |world, mut path| {
        path.as_mut_os_string().push(".lisp");
        if world.includes.is_unread(&path, trail)? {
            let file = world.sources.open(&path, &trail.to(form.nth(1)))?;
            load_book(world, file, &path, false, trail)?;
        }
        Ok(())
    })
}

pub(super) fn ld(
    world: &mut World,
    form: &Value,
    trail: &Trail,
    book: &mut Book,
) -> Result<(), Fault> {
    include(world, form, trail, book, |world, path| match &book.certificate {
        Some(certificate) if book.role == Role::Portcullis && !path.exists() => {
            load_certified_portcullis(world, certificate, trail)
        }
        certificate => load_portcullis(world, &path, certificate.clone(), trail),
    })
}

/// Has `load` read the file that `form` names, and says in its errors how that was reached.
fn include(
    world: &mut World,
    form: &Value,
    trail: &Trail,
    book: &Book,
    load: impl FnOnce(&mut World, PathBuf) -> Result<(), Fault>,
) -> Result<(), Fault> {
    let first_new = world.faults.found.len();
    world.includes.depth += 1;
    let outcome = match world.includes.depth {
        ..=MAX_INCLUDE_DEPTH => {
            resolve_path(world, form, trail, book).and_then(|path| load(world, path))
        }
        _ => trail.fail(format!("files include each other more than {MAX_INCLUDE_DEPTH} deep")),
    };
    world.includes.depth -= 1;
    if book.role == Role::Main {
        let note = format!("note: this file was reached through {form}");
        world.faults.found[first_new..]
            .iter_mut()
            .for_each(|fault| fault.notes.insert(0, note.clone()));
    }
    // What follows would fail for lack of its definitions.
    world.faults.is_abandoned |= outcome.is_err();
    outcome
}

fn resolve_path(world: &World, form: &Value, trail: &Trail, book: &Book) -> Result<PathBuf, Fault> {
    let name = form.nth(1).as_string().ok_or_else(|| {
        trail.fault(format!("{} needs the name of a file, in a string", form.car()))
    })?;
    let directory = match form.drop_first(2).property("DIR").filter(|directory| !directory.is_nil())
    {
        None => book.directory.clone(),
        Some(key) if key.keyword_name() == Some("SYSTEM") => {
            let directory = env::var_os(SYSTEM_BOOKS).filter(|directory| !directory.is_empty());
            world.sources.base.join(directory.ok_or_else(|| {
                let fault = trail.to(key).fault(format!("`:dir :system` needs {SYSTEM_BOOKS} to name the directory of the community books"));
                world.advise_export(fault, "to build without them, and for any that use `make-event`, as `define` and `fty` do,")
            })?)
        }
        Some(key) => {
            let known =
                key.as_symbol().and_then(|key| world.includes.directories.get(&key)).cloned();
            known.ok_or_else(|| {
                trail.to(key).fault(format!("no `add-include-book-dir` has said where {key} is"))
            })?
        }
    };
    Ok(without_dots(&directory.join(&*String::from_utf8_lossy(name))))
}

pub(super) fn add_include_book_dir(
    world: &mut World,
    form: &Value,
    trail: &Trail,
    book: &mut Book,
) -> Result<(), Fault> {
    let (Some(key), Some(directory)) = (form.nth(1).as_symbol(), form.nth(2).as_string()) else {
        return trail.fail(format!(r#"expected ({} :key "directory")"#, form.car()));
    };
    world
        .includes
        .directories
        .insert(key, book.directory.join(&*String::from_utf8_lossy(directory)));
    Ok(())
}

/// `(with-cbd directory event)`
pub(super) fn with_cbd(
    world: &mut World,
    form: &Value,
    trail: &Trail,
    book: &mut Book,
) -> Result<(), Fault> {
    let directory = match evaluate(world, form.nth(1), "the directory", trail)? {
        same if same.keyword_name() == Some("SAME") => book.directory.clone(),
        name => match name.as_string() {
            Some(name) => book.directory.join(&*String::from_utf8_lossy(name)),
            None => return trail.fail("expected (with-cbd \"directory\" event)"),
        },
    };
    let outer = std::mem::replace(&mut book.directory, directory);
    run_event(world, form.nth(2), trail, book);
    book.directory = outer;
    Ok(())
}

fn read_once(world: &mut World, file: usize, path: &Path, book: &mut Book) {
    world.includes.start(path);
    load_events(world, file, book);
    world.includes.finish(path);
}

/// Loads a book after the file that prepares its certification, which defines its packages.
pub(crate) fn load_book(
    world: &mut World,
    file: usize,
    path: &Path,
    is_main: bool,
    trail: &Trail,
) -> Result<Book, Fault> {
    let certificate = Some(path.with_extension("cert")).filter(|certificate| certificate.is_file());
    let mut book = Book { certificate, ..Book::new(directory_of(path), is_main) };
    let portcullis = [path.with_extension("acl2"), book.directory.join("cert.acl2")]
        .into_iter()
        .find(|file| file.is_file());
    if let Some(portcullis) = portcullis.filter(|portcullis| portcullis != path) {
        load_portcullis(world, &portcullis, book.certificate.clone(), trail)?;
    }
    // The portcullis may have included it.
    if is_main || !world.includes.has_started(path) {
        read_once(world, file, path, &mut book);
    }
    Ok(book)
}

fn load_portcullis(
    world: &mut World,
    path: &Path,
    certificate: Option<PathBuf>,
    trail: &Trail,
) -> Result<(), Fault> {
    if !world.includes.has_started(path) {
        let file = world.sources.open(path, trail)?;
        read_once(
            world,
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
    world: &mut World,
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
    world.sources.add(path.display().to_string(), Some(path.to_owned()), Vec::new());
    let mut certificate = Certificate(&bytes);
    let mut book = Book { role: Role::Portcullis, ..Book::new(directory_of(path), false) };
    while !world.faults.is_abandoned {
        match certificate.object(world.packages()).ok_or_else(damaged)? {
            marker if marker.keyword_name() == Some("END-PORTCULLIS-CMDS") => break,
            command if command.is_cons() => run_event(world, &command, trail, &mut book),
            _ => {}
        }
    }
    Ok(())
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
