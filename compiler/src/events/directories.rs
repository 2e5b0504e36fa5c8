//! From the name of a file in an event to its path, and the events that bear on that.

use std::collections::HashMap;
use std::env;
use std::path::{Path, PathBuf};

use acl2_runtime::internals::{Form, Reader};
use acl2_runtime::{Symbol, Value};

use super::{Book, run_event};
use crate::model::World;
use crate::source::{Fault, Trail, read_file, real_file, without_dots};
use crate::translate::evaluate;

/// The variable that says where the community books are.
pub const SYSTEM_BOOKS: &str = "ACL2_SYSTEM_BOOKS";

/// The variable that names a file of keywords for `:dir`, each with its directory.
pub const PROJECTS: &str = "ACL2_PROJECTS";

/// The file that an `include-book` or an `ld` names.
pub(super) fn resolve_path(
    world: &mut World,
    form: &Value,
    trail: &Trail,
    book: &Book,
) -> Result<PathBuf, Fault> {
    let directory = match form.drop_first(2).property("DIR") {
        Some(key) if !key.is_nil() => named_directory(world, key, trail, book)?,
        _ => book.directory.clone(),
    };
    let path = path_from(world, &directory, form.nth(1), trail, book)?;
    path.ok_or_else(|| trail.fault(format!("{} needs the name of a file, in a string", form.car())))
}

/// The path for a string, or for a pair such as `(:system . "std")`, which certificates have.
fn path_from(
    world: &mut World,
    directory: &Path,
    name: &Value,
    trail: &Trail,
    book: &Book,
) -> Result<Option<PathBuf>, Fault> {
    if let Some(name) = name.as_bytes() {
        return Ok(Some(joined(directory, name)));
    }
    match (name.car().keyword_name(), name.cdr().as_bytes()) {
        (Some(_), Some(rest)) => {
            Ok(Some(joined(&named_directory(world, name.car(), trail, book)?, rest)))
        }
        _ => Ok(None),
    }
}

fn joined(directory: &Path, name: &[u8]) -> PathBuf {
    let name = String::from_utf8_lossy(name);
    match (name.strip_prefix("~/"), env::home_dir()) {
        (Some(rest), Some(home)) => without_dots(&home.join(rest)),
        _ => without_dots(&directory.join(&*name)),
    }
}

/// What `:dir key` stands for.
fn named_directory(
    world: &mut World,
    key: &Value,
    trail: &Trail,
    book: &Book,
) -> Result<PathBuf, Fault> {
    let trail = trail.to(key);
    let is_system = key.keyword_name() == Some("SYSTEM");
    if is_system && let Some(directory) = variable(world, SYSTEM_BOOKS) {
        return Ok(directory);
    }
    let projects = projects(world, &trail)?;
    for directories in [&projects, &book.named_directories, &world.includes.directories] {
        if let Some(directory) = key.as_symbol().and_then(|key| directories.get(&key)) {
            return Ok(directory.clone());
        }
    }
    if is_system {
        let fault = trail.fault(format!(
            "`:dir :system` needs {SYSTEM_BOOKS} to name the directory of the community books"
        ));
        // The advice reads: "to build without the community books, and for any books that use
        // `make-event` ..., go through the exporter".
        let reason =
            "to build without them, and for any that use `make-event`, as `define` and `fty` do,";
        return Err(world.advise_export(fault, reason));
    }
    let fault = trail.fault(format!("no `add-include-book-dir` has said where {key} is"));
    Err(fault.note("it holds only until the end of its book, unless it is `add-include-book-dir!`"))
}

/// The path in an environment variable.
fn variable(world: &World, name: &str) -> Option<PathBuf> {
    let path = env::var_os(name).filter(|path| !path.is_empty())?;
    Some(world.sources.base.join(path))
}

/// The directories in the file that [`PROJECTS`] names.
fn projects(world: &mut World, trail: &Trail) -> Result<HashMap<Symbol, PathBuf>, Fault> {
    let mut directories = HashMap::new();
    let Some(path) = variable(world, PROJECTS) else { return Ok(directories) };
    let refuse =
        |why: &str| trail.fault(format!("cannot read {} ({PROJECTS}): {why}", path.display()));
    let text = read_file(&path).map_err(|error| refuse(&error.to_string()))?;
    world.sources.consulted.push(path.clone());
    let real = real_file(&path);
    let mut reader = Reader::new(&text);
    let mut next = || match reader.read(&mut world.packages()) {
        Ok(found) => Ok(found.map(|place| place.cell.car().clone())),
        Err(error) => Err(refuse(&error.message)),
    };
    while let Some(key) = next()? {
        let name = next()?.unwrap_or_default();
        let (Some(key), Some(name)) = (key.as_symbol(), name.as_bytes()) else {
            return Err(refuse("each line must have a keyword and a string"));
        };
        directories.insert(key, joined(real.parent().unwrap_or(&real), name));
    }
    Ok(directories)
}

/// The directories that `form` changes. With a `!`, the change outlasts the book.
fn scope<'a>(
    world: &'a mut World,
    form: &Value,
    book: &'a mut Book,
) -> &'a mut HashMap<Symbol, PathBuf> {
    if form.car().acl2_name().is_some_and(|name| name.ends_with('!')) {
        &mut world.includes.directories
    } else {
        &mut book.named_directories
    }
}

pub(super) fn add_include_book_dir(
    world: &mut World,
    form: &Value,
    trail: &Trail,
    book: &mut Book,
) -> Result<(), Fault> {
    let directory = path_from(world, &book.directory, form.nth(2), trail, book)?;
    let (Some(key), Some(directory)) = (form.nth(1).as_symbol(), directory) else {
        return trail.fail(format!(r#"expected ({} :key "directory")"#, form.car()));
    };
    // An entry inherited from an including book is searched first, so it would hide a new entry
    // made with `!`.
    book.named_directories.remove(&key);
    scope(world, form, book).insert(key, directory);
    Ok(())
}

pub(super) fn delete_include_book_dir(
    world: &mut World,
    form: &Value,
    trail: &Trail,
    book: &mut Book,
) -> Result<(), Fault> {
    let Some(key) = form.nth(1).as_symbol() else {
        return trail.fail(format!("expected ({} :key)", form.car()));
    };
    scope(world, form, book).remove(&key);
    Ok(())
}

/// `(set-cbd directory)`
pub(super) fn set_cbd(
    world: &mut World,
    form: &Value,
    trail: &Trail,
    book: &mut Book,
) -> Result<(), Fault> {
    let name = evaluate(world, form.nth(1), "the directory", trail)?;
    if name.keyword_name() != Some("SAME") {
        let directory = path_from(world, &book.directory, &name, trail, book)?;
        book.directory =
            directory.ok_or_else(|| trail.fault("expected a directory, in a string"))?;
    }
    Ok(())
}

/// `(with-cbd directory event)`
pub(super) fn with_cbd(
    world: &mut World,
    form: &Value,
    trail: &Trail,
    book: &mut Book,
) -> Result<(), Fault> {
    let outer = book.directory.clone();
    set_cbd(world, form, trail, book)?;
    run_event(world, form.nth(2), trail, book);
    book.directory = outer;
    Ok(())
}
