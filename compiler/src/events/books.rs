//! Events that read other files.

use std::path::{Path, PathBuf};

use acl2_runtime::Value;
use acl2_runtime::internals::Form;

use super::directories::resolve_path;
use super::load::load_events;
use super::portcullis::{load_commands, load_portcullis};
use super::{Book, Role};
use crate::model::World;
use crate::source::{Fault, Trail, real_file};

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
    if is_system && APPLY_BOOKS.iter().any(|name| form.nth(1).as_bytes() == Some(name.as_bytes())) {
        return Ok(());
    }
    // `cert.pl` records the packages of all that a book includes, even locally. If the book does
    // use one of them, reading it fails.
    if book.precedes_book
        && only_defines_packages(form)
        && resolve_path(world, form, trail, book).is_err()
    {
        return Ok(());
    }
    include(world, form, trail, book, |world, mut path| {
        path.as_mut_os_string().push(".lisp");
        if world.includes.is_unread(&book_file(world, &path), trail)? {
            let file = world.sources.open(&path, &trail.to(form.nth(1)))?;
            let mut included = Book::new(PathBuf::new(), Role::Included);
            included.named_directories = book.named_directories.clone();
            load_book(world, file, &path, &mut included, trail)?;
        }
        Ok(())
    })
}

/// Whether an `include-book` names a book that by convention has only a portcullis.
fn only_defines_packages(form: &Value) -> bool {
    let name = form.nth(1).as_bytes().or(form.nth(1).cdr().as_bytes()).unwrap_or_default();
    name.strip_suffix(b".lisp").unwrap_or(name).ends_with(b"portcullis")
}

pub(super) fn ld(
    world: &mut World,
    form: &Value,
    trail: &Trail,
    book: &mut Book,
) -> Result<(), Fault> {
    include(world, form, trail, &book.clone(), |world, path| {
        let real = real_file(&path);
        load_commands(world, &path, real.parent().unwrap_or(&real), book, trail)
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
        for fault in &mut world.faults.found[first_new..] {
            fault.notes.insert(0, note.clone());
        }
    }
    // What follows would fail for lack of its definitions.
    world.faults.is_abandoned |= outcome.is_err();
    outcome
}

/// The file beside which ACL2 looks for a book's certificate and its neighbours.
fn book_file(world: &World, path: &Path) -> PathBuf {
    let follows_links = world.offers(|version| version.dialect().follows_links);
    if follows_links { real_file(path) } else { path.to_owned() }
}

/// Loads a book after its portcullis. `file` has the text that was read from `path`.
pub(crate) fn load_book(
    world: &mut World,
    file: usize,
    path: &Path,
    book: &mut Book,
    trail: &Trail,
) -> Result<(), Fault> {
    let path = book_file(world, path);
    book.directory = path.parent().unwrap_or(&path).to_owned();
    load_portcullis(world, file, &path, book, trail)?;
    // The portcullis may have included it.
    if book.role == Role::Main || !world.includes.has_started(&path) {
        world.includes.start(&path);
        load_events(world, file, book);
        world.includes.finish(&path);
    }
    Ok(())
}
