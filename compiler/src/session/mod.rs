//! What the macros and the command line call. It may use every other layer.
//!
//! A [`Session`] first loads text. Then it is either linked into a program, or handed to an
//! [`Evaluator`]. Loading never fails by itself: its errors wait in the world until then.

mod callbacks;
mod evaluator;
mod floats;
mod interface;
mod linking;
mod options;
#[cfg(test)]
mod tests;

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use acl2_runtime::internals::{Layout, Program, Version};
use acl2_runtime::{Symbol, Value};

use crate::events::{Book, Role, load_book, load_events, load_prelude};
use crate::export::{changed_forms, is_export, load_export};
use crate::link::Comparison;
use crate::model::{Export, TestCase, World};
use crate::source::{Fault, Trail, certified_version, read_file, real_file, without_dots};

pub use evaluator::{Evaluator, Outcome};
pub use floats::among_results as floats_among_results;
pub use interface::{FunctionType, Interface};
pub use linking::Root;
pub use options::{NonExecutable, Options};

/// One text or file, and all that it includes.
pub struct Session {
    world: World,
    options: Options,
    /// The settings for text that is given directly.
    book: Book,
    package_of_roots: String,
    /// The function for each of [`Options::attached`], once it is linked.
    pub attached: Vec<Symbol>,
    /// The same for [`Options::replaced`].
    pub replaced: Vec<Symbol>,
    /// A test for each of those, once the properties are linked.
    pub comparisons: Vec<Comparison>,
    /// The types and constants, once it is linked.
    pub interface: Interface,
    /// The first three fields of each [`Root`].
    roots: Vec<(Option<usize>, Symbol, Symbol)>,
}

impl Session {
    /// Relative paths start at `base`.
    pub fn new(base: &Path, options: Options) -> Self {
        let book = Book::new(base.to_owned(), Role::Main);
        let mut world = World::empty(base.to_owned(), options.front, options.trust_guards);
        load_prelude(&mut world);
        if let Some(version) = options.version {
            world.set_version(version);
        }
        Self {
            world,
            options,
            package_of_roots: book.package.clone(),
            book,
            roots: Vec::new(),
            attached: Vec::new(),
            replaced: Vec::new(),
            comparisons: Vec::new(),
            interface: Interface::default(),
        }
    }

    /// Loads an export or a book. [`link`](Self::link) reports the errors.
    pub fn load_file(&mut self, path: &Path) {
        match load_main_file(&mut self.world, path) {
            Ok(package) => self.package_of_roots = package,
            Err(fault) => self.world.faults.abandon(fault),
        }
    }

    /// Loads source text, which messages call `name`. [`link`](Self::link) reports the errors.
    pub fn load_text(&mut self, name: &str, text: Vec<u8>) {
        let file = self.world.sources.add(name.into(), None, text);
        load_events(&mut self.world, file, &mut self.book);
        self.package_of_roots = self.book.package.clone();
    }

    /// Loads an export or source text, as if from a file that messages call `name`.
    pub fn load_contents(&mut self, name: &str, text: Vec<u8>) {
        if !is_export(&text) {
            return self.load_text(name, text);
        }
        let file = self.world.sources.add(name.into(), None, text);
        load_export(&mut self.world, file);
    }

    /// What the file says of itself, if it is an export.
    pub fn export(&self) -> Option<&Export> {
        self.world.export.as_ref()
    }

    /// The tests of an export.
    pub fn tests(&self) -> &[TestCase] {
        &self.world.tests
    }

    /// The beginning of each form of this export that says something else than in `old`.
    pub fn changes_since(&self, old: &Self) -> Vec<String> {
        changed_forms(&self.world, &old.world)
    }

    /// What is worth knowing about a program that has passed the checks.
    pub fn notes(&self) -> Vec<String> {
        let differs = |what| {
            let oldest = Version::default();
            format!(
                "{what} differs between versions of ACL2, and is taken as in {oldest}; \
                 `--acl2-version` or `acl2_version` chooses"
            )
        };
        let emptiness = self.world.sources.emptiness();
        let differences = self.world.differences.iter().map(differs);
        emptiness.into_iter().chain(differences).chain(self.world.extras.notes.clone()).collect()
    }

    /// The text of the file that was loaded, whichever way it was saved.
    pub fn text(&self) -> &[u8] {
        let file = self.world.sources.files.iter().find(|file| file.path.is_some());
        file.map_or(&[], |file| &file.text)
    }

    /// Every file that the program depends on, each once.
    pub fn files(&self) -> Vec<PathBuf> {
        let texts = self.world.sources.files.iter().filter_map(|file| file.path.clone());
        let all: BTreeSet<_> = texts.chain(self.world.sources.consulted.clone()).collect();
        all.into_iter().collect()
    }

    /// The stobjs, in the order that the program has them.
    pub fn layouts(&self) -> impl Iterator<Item = &Layout> {
        self.world.stobjs.iter().map(|stobj| &stobj.layout)
    }

    /// Each stobj's name, recognizer and fields, as an export declares them.
    pub fn declared_stobjs(&self) -> impl Iterator<Item = (Symbol, Symbol, &Value)> {
        self.world.stobjs.iter().map(|it| (it.layout.name, it.recognizer, &it.declaration))
    }

    /// The declaration of a stobj's fields, which an abstract stobj has from its foundation.
    pub fn declared_fields(&self, layout: &Layout) -> &Value {
        let concrete = self.world.stobjs.iter().find(|it| it.recognizer == layout.recognizer);
        &concrete.expect("a layout has a concrete stobj's recognizer").declaration
    }

    /// Whether a stobj is abstract.
    pub fn is_abstract(&self, layout: &Layout) -> bool {
        self.world.stobjs.get(layout.name).is_some_and(|it| it.recognizer != layout.recognizer)
    }

    /// For each stobj, one that stands for all that are congruent to it.
    pub fn families(&self) -> HashMap<Symbol, Symbol> {
        self.world.stobjs.iter().map(|stobj| (stobj.layout.name, stobj.family)).collect()
    }

    fn empty_program(&self) -> Program {
        self.world.machine.program().without_functions(self.options.guard_checking)
    }
}

/// Loads the file that the user named: an export, or a book after its portcullis. Gives the
/// package that it ends in.
fn load_main_file(world: &mut World, path: &Path) -> Result<String, Fault> {
    let path = without_dots(&world.sources.base.join(path));
    let file = world.sources.open(&path, &Trail::default())?;
    world.sources.main_file = Some(world.sources.files[file].name.clone());
    if is_export(&world.sources.files[file].text) {
        load_export(world, file);
        return Ok("ACL2".into());
    }
    if world.version().is_none()
        && let Some(version) = version_of_book(&path)
    {
        world.set_version(version);
    }
    let mut book = Book::new(PathBuf::new(), Role::Main);
    load_book(world, file, &path, &mut book, &Trail::default())?;
    Ok(book.package)
}

/// The ACL2 that has certified a book. For a link, versions differ in where the certificate is.
fn version_of_book(path: &Path) -> Option<Version> {
    let beside = |file: &Path| certified_version(&read_file(&file.with_extension("cert")).ok()?);
    let follows_links = |version: &Version| version.dialect().follows_links;
    beside(&real_file(path)).filter(follows_links).or_else(|| beside(path))
}
