//! Our own Lisp files, and the input with which ACL2 starts on them.

use std::path::Path;
use std::{fs, io};

use acl2_evidence::acl2::without_wildcards;
use acl2_evidence::transient::Scratch;

use super::book::BookPath;

macro_rules! books {
    ($($file:literal),* $(,)?) => {
        &[$(($file, include_str!(concat!("../../book/", $file)))),*]
    };
}

const BOOKS: &[(&str, &str)] = books![
    "built-ins.lisp",
    "closure.lisp",
    "command.lisp",
    "copy.lisp",
    "exporter.lisp",
    "extras.lisp",
    "fingerprints.lisp",
    "layout.lisp",
    "loader.lisp",
    "loops.lisp",
    "order.lisp",
    "printer.lisp",
    "progress.lisp",
    "properties.lisp",
    "replay.lisp",
    "save.lsp",
    "spelling.lisp",
    "stobjs.lisp",
    "support.lisp",
    "survey.lsp",
    "tables.lisp",
    "tests.lisp",
    "types.lisp",
    "walk.lisp",
    "writer.lisp",
];

/// The forms that load the exporter from the current directory.
pub const START: &str = "(include-book \"command\")
    (set-slow-alist-action nil) (assign slow-array-action nil) (a2rs-show-books)\n";

/// A scratch directory with all the files in it.
pub fn directory() -> io::Result<Scratch> {
    let scratch = Scratch::directory("cargo-acl2-")?;
    for (file, text) in BOOKS {
        fs::write(scratch.path().join(file), text)?;
    }
    Ok(scratch)
}

/// The text of all the files.
pub fn text() -> String {
    BOOKS.iter().map(|(_, text)| *text).collect()
}

/// The input that ACL2 needs before it can open `book`, and files in `directories`.
pub fn opening(book: &BookPath, directories: &[&Path]) -> &'static str {
    let real = book.file().and_then(|file| fs::canonicalize(file).ok()).unwrap_or_default();
    let directories: String = directories.iter().map(|it| it.to_string_lossy()).collect();
    without_wildcards(&format!("{} {} {directories}", book.name, real.display()))
}
