//! The texts that have been read, and where in them each form was written.

use std::collections::{HashMap, HashSet, VecDeque};
use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use acl2_runtime::Value;
use acl2_runtime::internals::{Form, Place, Span, line_and_column};

use super::diagnostic::{At, Diagnostic, Fault, MAX_FAULTS, Origin, Trail};
use super::encoding::normalise;
use super::files::read_file;

/// How much of a long line an excerpt shows on each side of the place.
const EXCERPT_MARGIN: usize = 60;

/// `ld` reads a file each time, so a few files can stand for a vast number.
const MAX_FILES: usize = 100_000;

pub(crate) struct SourceFile {
    /// The file's name in messages.
    pub name: String,
    /// `None` for text that was given directly.
    pub path: Option<PathBuf>,
    pub text: Rc<[u8]>,
    pub places: Vec<Place>,
}

/// Every text that has been read. Elsewhere a file is known by its index in `files`.
pub(crate) struct SourceMap {
    pub files: Vec<SourceFile>,
    /// Where relative paths start, also those in messages.
    pub base: PathBuf,
    /// What messages call the main file.
    pub main_file: Option<String>,
    /// Files that the program depends on, though they hold none of its text.
    pub consulted: Vec<PathBuf>,
}

type Location = (usize, Span);

/// Where each cons was written, by its address. It is made only when there are errors, so that
/// reading costs no hashing.
#[derive(Default)]
struct PlaceIndex {
    /// The place of each list.
    by_form: HashMap<u64, Location>,
    /// The place of each cons's element. This is how an atom is found, as it has no address.
    by_cell: HashMap<u64, Location>,
}

impl SourceMap {
    pub fn new(base: PathBuf) -> Self {
        Self { files: Vec::new(), base, main_file: None, consulted: Vec::new() }
    }

    /// What messages call a file.
    pub fn name_of(&self, path: &Path) -> String {
        path.strip_prefix(&self.base).unwrap_or(path).display().to_string()
    }

    /// Reads a file into the sources, and gives its number there.
    pub fn open(&mut self, path: &Path, trail: &Trail) -> Result<usize, Fault> {
        if self.files.len() >= MAX_FILES {
            return trail.fail(format!("more than {MAX_FILES} files have been read"));
        }
        let name = self.name_of(path);
        let refuse =
            |why: &dyn std::fmt::Display| trail.fault(format!("cannot read {name}: {why}"));
        let bytes = read_file(path).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => refuse(&"there is no such file"),
            io::ErrorKind::IsADirectory => refuse(&"it is a directory"),
            _ => refuse(&error),
        })?;
        let text = normalise(bytes).map_err(|why| refuse(&why))?;
        Ok(self.add(name, Some(path.to_owned()), text))
    }

    /// A note that the main file has nothing in it, if that is so.
    pub fn emptiness(&self) -> Option<String> {
        let name = self.main_file.as_ref()?;
        let file = self.files.iter().find(|file| file.name == *name)?;
        file.text.trim_ascii().is_empty().then(|| format!("{name} is empty"))
    }

    pub fn add(&mut self, name: String, path: Option<PathBuf>, text: Vec<u8>) -> usize {
        self.files.push(SourceFile { name, path, text: text.into(), places: Vec::new() });
        self.files.len() - 1
    }

    /// The first faults that were found, in the order of the text, each once.
    pub fn diagnose(&self, mut faults: Vec<Fault>) -> Vec<Diagnostic> {
        let has_more = faults.len() > MAX_FAULTS;
        faults.truncate(MAX_FAULTS);
        let index = self.index();
        let mut located: Vec<_> =
            faults.into_iter().map(|fault| (index.locate(&fault.at), fault)).collect();
        located
            .sort_by_key(|(location, _)| location.as_ref().map(|(file, span)| (*file, span.start)));
        let mut seen = HashSet::new();
        located.retain(|(location, fault)| seen.insert((location.clone(), fault.message.clone())));
        if has_more {
            let message = format!("checking stopped after {MAX_FAULTS} errors");
            located.push((None, Trail::default().fault(message)));
        }
        located.into_iter().map(|(location, fault)| self.diagnostic(location, fault)).collect()
    }

    fn index(&self) -> PlaceIndex {
        let mut index = PlaceIndex::default();
        for (number, file) in self.files.iter().enumerate() {
            for Place { cell, span } in &file.places {
                index.by_cell.insert(cell.identity(), (number, span.clone()));
                if cell.car().is_cons() {
                    index.by_form.entry(cell.car().identity()).or_insert((number, span.clone()));
                }
            }
        }
        index
    }

    fn diagnostic(
        &self,
        location: Option<Location>,
        Fault { at, message, notes }: Fault,
    ) -> Diagnostic {
        let origin = match (at, &location) {
            (At::Root(index), _) => Origin::Root(index),
            (_, Some((file, span))) if self.files[*file].path.is_none() => {
                Origin::Text(span.clone())
            }
            _ => Origin::Elsewhere,
        };
        Diagnostic {
            origin,
            message,
            excerpt: location.map(|(file, span)| self.files[file].excerpt(span)),
            notes,
        }
    }
}

impl PlaceIndex {
    fn locate(&self, at: &At) -> Option<Location> {
        match at {
            At::Text { file, span } => Some((*file, span.clone())),
            At::Root(_) => None,
            At::Trail(trail) => self.locate_trail(trail),
        }
    }

    fn locate_trail(&self, trail: &Trail) -> Option<Location> {
        let atom = trail.forms().next().filter(|form| !form.is_cons());
        trail.forms().filter(|form| form.is_cons()).find_map(|form| {
            let whole = self
                .by_form
                .get(&form.identity())
                .or_else(|| self.by_cell.get(&form.identity()))?;
            Some(atom.and_then(|atom| self.locate_atom(atom, form)).unwrap_or(whole).clone())
        })
    }

    /// The shallowest place of `atom` in `form`.
    fn locate_atom(&self, atom: &Value, form: &Value) -> Option<&Location> {
        let mut lists = VecDeque::from([form]);
        let mut seen = HashSet::new();
        while let Some(list) = lists.pop_front() {
            if let Some(cell) = list.cells().find(|cell| cell.car() == atom) {
                return self.by_cell.get(&cell.identity());
            }
            lists.extend(
                list.iter().filter(|element| element.is_cons() && seen.insert(element.identity())),
            );
        }
        None
    }
}

impl SourceFile {
    fn excerpt(&self, span: Span) -> String {
        let (line, column) = line_and_column(&self.text, span.start);
        let is_in_line = |byte: &&u8| **byte != b'\n';
        let start = span.start.min(self.text.len());
        let before =
            self.text[..start].iter().rev().take_while(is_in_line).take(EXCERPT_MARGIN).count();
        let rest =
            self.text[start..].iter().take_while(is_in_line).take(2 * EXCERPT_MARGIN).count();
        let show =
            |span: Span| String::from_utf8_lossy(&self.text[span]).replace(char::is_control, " ");
        let width = |span: Span| show(span).chars().count();
        let marks = "^".repeat(width(start..span.end.clamp(start, start + rest)).max(1));
        let gutter = " ".repeat(line.to_string().len());
        let text = show(start - before..start + rest);
        let indent = " ".repeat(width(start - before..start));
        format!(
            "{gutter}--> {}:{line}:{column}\n{gutter} |\n{line} | {}\n{gutter} | {indent}{marks}",
            self.name,
            text.trim_end()
        )
    }
}
