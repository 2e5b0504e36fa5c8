//! Errors: as passes record them, and as users see them.

use std::fmt;

use acl2_runtime::internals::Span;
use acl2_runtime::{Symbol, Value};

/// A pass stops once it has found more than this many errors. Each is costly, since a suggestion
/// for a misspelt name takes a search of all names.
pub(crate) const MAX_FAULTS: usize = 100;

/// The forms that enclose a point of the program, innermost first.
///
/// Macros build forms that were never written, so an error goes to the innermost that was.
#[derive(Clone, Default)]
pub(crate) struct Trail(Value);

impl Trail {
    /// This trail, one step further in, at `form`.
    pub fn to(&self, form: &Value) -> Self {
        Self(Value::cons(form, &self.0))
    }

    pub fn forms(&self) -> impl Iterator<Item = &Value> {
        self.0.iter()
    }

    pub fn fault(&self, message: impl Into<String>) -> Fault {
        Fault { at: At::Trail(self.clone()), message: message.into(), notes: Vec::new() }
    }

    pub fn fail<T>(&self, message: impl Into<String>) -> Result<T, Fault> {
        Err(self.fault(message))
    }
}

/// Where a fault is.
#[derive(Clone)]
pub(crate) enum At {
    /// At the innermost of these forms that was written in a file.
    Trail(Trail),
    /// At these bytes of a file.
    Text { file: usize, span: Span },
    /// At a name in the options, by its number among them.
    Root(usize),
}

/// An error whose position has not been worked out yet.
#[derive(Clone)]
pub(crate) struct Fault {
    pub at: At,
    pub message: String,
    pub notes: Vec<String>,
}

impl Fault {
    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(format!("note: {}", note.into()));
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.notes.push(format!("help: {}", help.into()));
        self
    }

    /// Suggests the candidate that is most like `name`, if any is.
    pub fn suggest(self, name: Symbol, candidates: impl IntoIterator<Item = Symbol>) -> Self {
        let text = |symbol: Symbol| String::from_utf8_lossy(symbol.name()).to_uppercase();
        let wanted = text(name);
        let others = candidates
            .into_iter()
            .filter(|&candidate| candidate != name && candidate.name().len() <= 2 * MAX_SUGGESTED);
        let nearest = others
            .filter_map(|candidate| Some((typing_errors(&wanted, &text(candidate))?, candidate)))
            .min();
        match nearest {
            Some((_, candidate)) => self.help(format!("did you mean {candidate}?")),
            None => self,
        }
    }
}

/// The errors of loading.
#[derive(Default)]
pub(crate) struct Faults {
    pub found: Vec<Fault>,
    /// Set by an error after which reading on would only bring more.
    pub is_abandoned: bool,
}

impl Faults {
    /// Records an error that ends all loading.
    pub fn abandon(&mut self, fault: Fault) {
        self.found.push(fault);
        self.is_abandoned = true;
    }
}

/// The longest name that gets a suggestion, since the distance takes quadratic time.
const MAX_SUGGESTED: usize = 200;

/// How many slips would turn `meant` into `written`, if they are few enough to be likely.
pub(crate) fn typing_errors(written: &str, meant: &str) -> Option<usize> {
    let is_near = written.len() <= MAX_SUGGESTED && written.len().abs_diff(meant.len()) <= 2;
    if !is_near {
        return None;
    }
    let distance = strsim::osa_distance(written, meant);
    (distance <= (written.len() / 3).min(2)).then_some(distance)
}

/// What a [`Diagnostic`] is about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Origin {
    /// Bytes of the text that was given to `Session::load_text`.
    Text(Span),
    /// A name in the options, by the number that `Root::request` has for it.
    Root(usize),
    /// A file, or nothing in particular.
    Elsewhere,
}

/// An error for the user. `Display` shows all of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// What it is about.
    pub origin: Origin,
    /// What is wrong.
    pub message: String,
    /// The file, line and column, and that line with the place marked.
    pub excerpt: Option<String>,
    /// Lines that start with `note:` or `help:`.
    pub notes: Vec<String>,
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        for lines in self.excerpt.iter().chain(&self.notes) {
            write!(f, "\n{lines}")?;
        }
        Ok(())
    }
}
