//! How an export is made. Each export records its recipe, so that it can be made again.

use std::fs;
use std::path::{Component, Path, PathBuf};

use acl2_compiler::{Evaluator, Session};
use acl2_runtime::internals::Form;
use anyhow::{Context, Result, anyhow, ensure};

use super::book::BookPath;
use super::symbol::SymbolText;
use crate::output::directory_of;

pub struct Recipe {
    pub book: BookPath,
    /// The book's name, from the export's directory unless it is a community book.
    pub recorded_name: String,
    pub contents: Contents,
}

/// The items to put in an export.
#[derive(Default)]
pub struct Contents {
    /// `None` stands for all.
    pub functions: Option<Vec<SymbolText>>,
    pub tests: Vec<String>,
    pub types: Vec<SymbolText>,
    pub constants: Vec<SymbolText>,
    pub theorems: Vec<SymbolText>,
}

impl Contents {
    pub fn functions(functions: Vec<SymbolText>) -> Self {
        Self { functions: Some(functions), ..Self::default() }
    }

    /// The lists of names that the export records, each with its key.
    pub fn recorded(&self) -> impl Iterator<Item = (&str, &Vec<SymbolText>)> {
        let others =
            [("types", &self.types), ("constants", &self.constants), ("theorems", &self.theorems)];
        let functions = self.functions.iter().map(|functions| ("functions", functions));
        functions.chain(others.into_iter().filter(|(_, names)| !names.is_empty()))
    }
}

impl Recipe {
    /// For an export in `directory`.
    pub fn new(book: BookPath, directory: &Path, mut contents: Contents) -> Result<Self> {
        let Contents { functions, tests, types, constants, theorems } = &mut contents;
        for test in tests {
            ensure!(
                Evaluator::count_forms(test.as_bytes()) == Some(1),
                "a test must be exactly one form, but is `{test}`"
            );
        }
        for names in functions.iter_mut().chain([types, constants, theorems]) {
            names.sort();
            names.dedup();
        }
        let recorded_name = if book.is_system {
            book.name.clone()
        } else {
            relative(Path::new(&book.name), &fs::canonicalize(directory)?)
        };
        Ok(Self { book, recorded_name, contents })
    }

    /// The one that the export in `file` has recorded.
    pub fn of_export(export: &Session, file: &Path) -> Result<Self> {
        let header = export.export().context(match export.text().trim_ascii() {
            [] => "it is empty",
            _ => "it is not an export",
        })?;
        let source = header.origin.as_ref().context(
            "it does not record how it was made; make it once more with `cargo acl2 export`",
        )?;
        let book = BookPath::behind(file, export)?;
        let keys = source.drop_first(2);
        let names = |key| {
            let read = |name: &String| name.parse().map_err(|why| anyhow!("{name:?}: {why}"));
            let read_all = |names| Vec::try_from(names)?.iter().map(read).collect::<Result<_>>();
            keys.property(key).map(read_all).transpose()
        };
        let tests =
            export.tests().iter().map(|test| String::from_utf8_lossy(&test.text).into_owned());
        let contents = Contents {
            functions: names("FUNCTIONS")?,
            tests: tests.collect(),
            types: names("TYPES")?.unwrap_or_default(),
            constants: names("CONSTANTS")?.unwrap_or_default(),
            theorems: names("THEOREMS")?.unwrap_or_default(),
        };
        Self::new(book, directory_of(&fs::canonicalize(file)?), contents)
    }
}

/// The way from `directory` to `path`, both absolute, with `/` between its parts.
fn relative(path: &Path, directory: &Path) -> String {
    let common = path
        .components()
        .zip(directory.components())
        .take_while(|(left, right)| left == right)
        .count();
    let levels_up = if common == 0 { 0 } else { directory.components().count() - common };
    let up = std::iter::repeat_n(Component::ParentDir, levels_up);
    let way: PathBuf = up.chain(path.components().skip(common)).collect();
    way.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

#[test]
fn a_book_is_found_from_the_export() {
    assert_eq!(relative(Path::new("/a/books/b"), Path::new("/a/src/acl2")), "../../books/b");
    assert_eq!(relative(Path::new("/a/b"), Path::new("/a")), "b");
}
