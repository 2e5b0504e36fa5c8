//! The steps that the macros and the command line take: load, then link or evaluate.

mod evaluator;
mod floats;

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use acl2_runtime::internals::{
    Body, Class, Form, Function, Layout, Program, Reader, Version, untranslate,
};
use acl2_runtime::{GuardChecking, Symbol, Term, Value};

use crate::events::Book;
use crate::export::Export;
use crate::model::{Call, Code, Entry, FunctionEntry, World};
use crate::source::{At, Diagnostic, Fault, Trail};
use crate::translate::Closure;

pub use evaluator::{Evaluator, Outcome};

/// What to do about a reachable function that cannot be run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum NonExecutable {
    /// Report an error.
    #[default]
    Reject,
    /// Let a call of it fail.
    Runtime,
}

/// The options of the macros and the command line that concern checking.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The names of the roots, as ACL2 reads them.
    pub functions: Option<Vec<String>>,
    /// The names of more roots, which leave the default ones in place.
    pub signatures: Vec<String>,
    /// The names of the constrained functions that callbacks stand for.
    pub attached: Vec<String>,
    /// When guards are checked.
    pub guard_checking: GuardChecking,
    /// What to do about functions that cannot be run.
    pub non_executable: NonExecutable,
    /// Whether source text counts as certified.
    pub trust_guards: bool,
    /// The ACL2 that source text is for. Without it, the book's certificate tells.
    pub version: Option<Version>,
    /// Where these options were given.
    pub front: Front,
}

/// The two ways to give options, so that advice can be in the words of the right one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Front {
    /// As options of a macro.
    #[default]
    Macro,
    /// As flags of `cargo acl2`.
    CommandLine,
}

/// A function that was asked for.
#[derive(Clone, Debug)]
pub struct Root {
    /// Its place among the names in the options: `functions`, `signatures`, then `attached`.
    pub request: Option<usize>,
    /// The name as it was asked for.
    pub name: Symbol,
    /// The function that stands behind that name.
    pub function: Symbol,
    /// The formals.
    pub formals: Vec<Symbol>,
    /// The guard, much as it would be written.
    pub guard: Value,
    /// The stobj, if any, that each formal is.
    pub inputs: Vec<Option<Symbol>>,
    /// The stobj, if any, that each result is.
    pub outputs: Vec<Option<Symbol>>,
}

/// One text or file, and all that it includes.
pub struct Session {
    pub(crate) world: World,
    pub(crate) options: Options,
    /// The settings for text that is given directly.
    pub(crate) book: Book,
    pub(crate) package_of_roots: String,
    /// The function for each of [`Options::attached`], once it is linked.
    pub attached: Vec<Symbol>,
    /// The first three fields of each [`Root`].
    roots: Vec<(Option<usize>, Symbol, Symbol)>,
}

impl Session {
    /// Relative paths start at `base`.
    pub fn new(base: &Path, options: Options) -> Self {
        let book = Book::new(base.to_owned(), true);
        Self {
            world: World::new(base.to_owned(), &options),
            options,
            package_of_roots: book.package.clone(),
            book,
            roots: Vec::new(),
            attached: Vec::new(),
        }
    }

    /// Loads an export or a book. [`link`](Self::link) reports the errors.
    pub fn load_file(&mut self, path: &Path) {
        match self.world.load_main_file(path) {
            Ok(package) => self.package_of_roots = package,
            Err(fault) => self.world.abandon(fault),
        }
    }

    /// Loads source text, which messages call `name`. [`link`](Self::link) reports the errors.
    pub fn load_text(&mut self, name: &str, text: Vec<u8>) {
        let file = self.world.sources.add(name.into(), None, text);
        self.world.load_events(file, &mut self.book);
        self.package_of_roots = self.book.package.clone();
    }

    /// Loads an export or source text, as if from a file that messages call `name`.
    pub fn load_contents(&mut self, name: &str, text: Vec<u8>) {
        if !crate::export::is_export(&text) {
            return self.load_text(name, text);
        }
        let file = self.world.sources.add(name.into(), None, text);
        self.world.load_export(file);
    }

    /// What the file says of itself, if it is an export.
    pub fn export(&self) -> Option<&Export> {
        self.world.export.as_ref()
    }

    /// What is worth knowing about a program that has passed the checks.
    pub fn notes(&self) -> Vec<String> {
        let differs = |what| {
            let oldest = Version::default();
            format!(
                "{what} differs between versions of ACL2, and is taken as in {oldest}; `--acl2-version` or `acl2_version` chooses"
            )
        };
        self.world
            .emptiness()
            .into_iter()
            .chain(self.world.differences.iter().map(differs))
            .collect()
    }

    /// The text of the file that was loaded, whichever way it was saved.
    pub fn text(&self) -> &[u8] {
        let file = self.world.sources.files.iter().find(|file| file.path.is_some());
        file.map_or(&[], |file| &file.text)
    }

    /// Every file that was read.
    pub fn files(&self) -> Vec<PathBuf> {
        self.world.sources.files.iter().filter_map(|file| file.path.clone()).collect()
    }

    /// The closure of the roots, checked.
    ///
    /// # Errors
    ///
    /// All the errors of loading, or if there are none, all those of the closure.
    pub fn link(&mut self) -> Result<Program, Vec<Diagnostic>> {
        let mut faults = std::mem::take(&mut self.world.faults);
        let has_loaded = faults.is_empty();
        let roots = self.find_roots(&mut faults);
        if has_loaded {
            faults.extend(self.attach());
        }
        let closure = self.world.close(&roots, |_, _| false);
        if has_loaded {
            faults.extend(closure.faults.iter().cloned());
            faults.extend(self.unused_constant_faults());
            if self.options.non_executable == NonExecutable::Reject {
                faults.extend(self.world.non_executable_faults(
                    &roots,
                    &closure,
                    self.options.guard_checking,
                ));
            }
        }
        self.program(&closure, faults)
    }

    pub(crate) fn program(
        &self,
        closure: &Closure,
        faults: Vec<Fault>,
    ) -> Result<Program, Vec<Diagnostic>> {
        if !faults.is_empty() {
            return Err(self.world.sources.diagnose(faults));
        }
        let mut program = self.empty_program();
        for function in self.world.finished(closure) {
            program.define(function);
        }
        Ok(program)
    }

    /// The roots, as far as they are known after [`link`](Self::link), even if it failed.
    pub fn roots(&self) -> Vec<Root> {
        let root = |&(request, name, function): &(Option<usize>, Symbol, Symbol)| {
            let entry = self.world.function(function)?;
            let guard = match &entry.code {
                Code::Translated(translation) => untranslate(translation.function.guard.as_ref()),
                _ => Value::T,
            };
            Some(Root {
                request,
                name,
                function,
                formals: entry.formals.clone(),
                inputs: entry.inputs.clone(),
                guard,
                outputs: entry.outputs.clone().unwrap_or_else(|| vec![None]),
            })
        };
        self.roots.iter().filter_map(root).collect()
    }

    /// The stobjs, in the order that the program has them.
    pub fn layouts(&self) -> impl Iterator<Item = &Layout> {
        self.world.stobjs.iter().map(|stobj| &stobj.layout)
    }

    /// For each stobj, one that stands for all that are congruent to it.
    pub fn families(&self) -> HashMap<Symbol, Symbol> {
        self.world.stobjs.iter().map(|stobj| (stobj.layout.name, stobj.family)).collect()
    }

    pub(crate) fn empty_program(&self) -> Program {
        self.world.machine.program().without_functions(self.options.guard_checking)
    }

    fn find_roots(&mut self, faults: &mut Vec<Fault>) -> Vec<Call> {
        let world = &mut self.world;
        let mut requested: Vec<_> = match &self.options.functions {
            None => {
                let is_root = |name: &Symbol| match world.entries.get(name) {
                    Some(Entry::Function(entry)) => entry.is_executable(),
                    Some(Entry::Constant(_)) => false,
                    // A built-in, or the name of an inlined function.
                    _ => true,
                };
                let mut seen = HashSet::new();
                world
                    .own
                    .iter()
                    .copied()
                    .filter(is_root)
                    .filter(|&name| seen.insert(name))
                    .map(|name| (None, Ok(name)))
                    .collect()
            }
            Some(names) => names
                .iter()
                .enumerate()
                .map(|(index, name)| (Some(index), read_name(world, name, &self.package_of_roots)))
                .collect(),
        };
        let first = self.options.functions.as_ref().map_or(0, Vec::len);
        for (request, name) in (first..).zip(&self.options.signatures) {
            requested.push((Some(request), read_name(world, name, &self.package_of_roots)));
        }
        let has_loaded = faults.is_empty();
        for (request, name) in requested {
            match name.and_then(|name| Ok((request, name, world.define_root(name)?))) {
                Ok(root) => self.roots.push(root),
                Err(fault) if has_loaded => {
                    faults.push(Fault { at: request.map_or(fault.at, At::Root), ..fault })
                }
                Err(_) => {}
            }
        }
        let call = |&(.., callee): &(_, _, Symbol)| {
            Some(Call { callee, trail: world.function(callee)?.trail.clone(), is_in_guard: false })
        };
        self.roots.iter().filter_map(call).collect()
    }

    fn unused_constant_faults(&mut self) -> Vec<Fault> {
        let own =
            if self.options.functions.is_none() { self.world.own.clone() } else { Vec::new() };
        let mut fault = |name| {
            matches!(self.world.entries.get(&name), Some(Entry::Constant(_)))
                .then(|| self.world.constant(name, &Trail::default()).err())?
        };
        own.into_iter().filter_map(&mut fault).collect()
    }
}

/// Reads the name of a root in the text's own package, or if it names nothing there, in `"ACL2"`.
pub(crate) fn read_name(world: &mut World, text: &str, package: &str) -> Result<Symbol, Fault> {
    let mut read_in = |package| {
        let mut reader = Reader::new(text.as_bytes()).with_extensions();
        reader.set_package(package);
        let first = reader.read(world).map_err(|error| Trail::default().fault(error.message))?;
        let name = first
            .and_then(|place| place.cell.car().as_symbol())
            .filter(|_| matches!(reader.read(world), Ok(None)));
        name.ok_or_else(|| {
            Trail::default().fault(format!("{text:?} is not the name of a function"))
        })
    };
    let (name, own_name) = (read_in("ACL2")?, read_in(package)?);
    Ok(if world.entries.contains_key(&own_name) { own_name } else { name })
}

impl World {
    /// The function to call for `name`. An inlined one has another name, and a built-in is wrapped.
    fn define_root(&mut self, name: Symbol) -> Result<Symbol, Fault> {
        let fault = |message: String| Trail::default().fault(message);
        match (self.entries.get(&name), self.builtin(name)) {
            (Some(Entry::Function(_)), _) => Ok(name),
            (Some(_), _) => self.inlined(name).ok_or_else(|| {
                fault(format!("{name} is not a function"))
                    .help("define a function that uses it, and ask for that")
            }),
            (None, Some(builtin)) => {
                let wrapper = self.packages().intern("ACL2", &[name.name(), b"$INLINE"].concat());
                let call = Term::call(name, builtin.formals().into_iter().map(Term::variable));
                let function = Function {
                    class: Class::Library,
                    guard: builtin.guard(),
                    ..Function::new(wrapper, builtin.formals(), Body::Term(call))
                };
                self.entries.insert(
                    wrapper,
                    Entry::Function(FunctionEntry::translated(
                        function,
                        vec![Call { callee: name, trail: Trail::default(), is_in_guard: false }],
                        Trail::default(),
                    )),
                );
                Ok(wrapper)
            }
            (None, None) => {
                let fault = fault(format!("there is no function {name}"));
                Err(match self.emptiness().or_else(|| self.absence(name)) {
                    Some(note) => fault.note(note),
                    None => fault.suggest(name, self.names()),
                })
            }
        }
    }
}
