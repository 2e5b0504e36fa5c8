//! `make-event`, which only ACL2 can run. A certificate has what it came to when ACL2 did.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

use acl2_runtime::Value;
use acl2_runtime::internals::{Form, Version, deep};

use super::load::whole_book;
use super::{Book, handler, is_passed_over, needs_the_prover, run_event};
use crate::model::World;
use crate::source::{Certificate, Fault, Trail, checksum, has_length_and_date, stamp_in};
use crate::translate::{expand_macro, nested};

/// What a certificate says of its book, beyond the portcullis.
pub(crate) enum Certified {
    Outdated,
    Unreadable,
    Recorded(Record),
}

pub(crate) struct Record {
    book: PathBuf,
    /// The book's text, among the sources.
    file: usize,
    version: Version,
    commands: Value,
    /// The list of pairs from which `expansions` is made.
    expansion_list: Value,
    /// The expansion of each form that has a `make-event`, keyed by its position in the book.
    expansions: HashMap<usize, Value>,
    /// What ACL2 keeps to save itself work. It counts in the checksum.
    data: Value,
    /// A checksum, or the book's length and date.
    stamp: Value,
    /// Found only when it is needed, since a checksum takes reading the book again.
    is_current: OnceCell<bool>,
}

impl Certified {
    /// Reads on from the end of the portcullis, which was `commands`.
    pub(super) fn read(
        world: &World,
        mut rest: Certificate,
        commands: Value,
        version: Version,
        book: &Path,
        file: usize,
    ) -> Self {
        let mut next = || rest.object(world.packages()).ok().flatten();
        let mut sections = HashMap::new();
        // The sections end at the list of the books that the portcullis includes.
        while let Some(name) = next().and_then(|marker| marker.keyword_name()) {
            sections.insert(name, next().unwrap_or_default());
        }
        let Some(books) = next() else { return Self::Unreadable };
        let expansion_list = sections.remove("EXPANSION-ALIST").unwrap_or_default();
        let by_position = |pair: &Value| Some((pair.car().as_count()?, pair.cdr().clone()));
        Self::Recorded(Record {
            book: book.to_owned(),
            file,
            version,
            commands,
            expansions: expansion_list.iter().filter_map(by_position).collect(),
            expansion_list,
            data: sections.remove("CERT-DATA").unwrap_or_default(),
            stamp: stamp_in(&books).clone(),
            is_current: OnceCell::new(),
        })
    }

    /// Why ACL2 would reject this certificate's expansions, or `None` if ACL2 would use them.
    pub(super) fn staleness(&self, world: &mut World) -> Option<String> {
        match self {
            Self::Unreadable => Some("cannot be read".into()),
            Self::Recorded(record) if world.version().is_some_and(|it| it != record.version) => {
                Some(format!("is for ACL2 {}", record.version))
            }
            Self::Recorded(record) if *record.is_current.get_or_init(|| record.fits(world)) => None,
            Self::Recorded(_) | Self::Outdated => Some("is out of date".into()),
        }
    }
}

impl Record {
    /// Whether the book is as it was when it was certified.
    fn fits(&self, world: &mut World) -> bool {
        if self.stamp.is_cons() {
            return has_length_and_date(&self.book, &self.stamp);
        }
        let Some(forms) = whole_book(world, self.file) else { return false };
        let rest = Value::cons(&self.expansion_list, Value::cons(forms, &self.data));
        self.stamp == Value::from(checksum(&Value::cons(&self.commands, rest)))
    }
}

/// The event to carry out for the form at `position` in the book.
pub(super) fn certified_form(
    world: &mut World,
    form: Value,
    position: usize,
    trail: &Trail,
    book: &Book,
) -> Value {
    world.effort.start_top_level_form();
    if let Some(certified) = &book.certificate
        && let Certified::Recorded(record) = &**certified
        && let Some(expansion) = record.expansions.get(&position)
        && needs_expansion(world, &form, trail)
        && certified.staleness(world).is_none()
    {
        return expansion.clone();
    }
    form
}

/// Whether `form` may expand to an event that only ACL2 can carry out. Otherwise we prefer `form`
/// to its recorded expansion: `form` has source positions for errors, and events such as `memoize`
/// are still recognisable in it.
fn needs_expansion(world: &mut World, form: &Value, trail: &Trail) -> bool {
    if world.effort.count_event(trail).is_err() {
        return false;
    }
    let mut any_needs =
        |events: &Value| events.iter().any(|event| deep(|| needs_expansion(world, event, trail)));
    match form.car().acl2_name() {
        Some("MAKE-EVENT") => return true,
        Some("PROGN") => return any_needs(form.cdr()),
        Some("ENCAPSULATE" | "%%WITH-CBD") => return any_needs(form.drop_first(2)),
        Some("%%EVENT-OR") => return deep(|| needs_expansion(world, form.nth(1), trail)),
        _ if handler(form).is_some() => return false,
        _ => {}
    }
    let Some(name) = form.car().as_symbol().filter(|&name| world.definitions.is_macro(name)) else {
        return !is_passed_over(form);
    };
    let inspect = |world: &mut World| {
        let expansion = expand_macro(world, name, form, trail)?;
        Ok(needs_expansion(world, &expansion, trail))
    };
    nested(world, trail, inspect).unwrap_or(true)
}

/// `(record-expansion form expansion)`, which a certificate has inside an `encapsulate`.
pub(super) fn record_expansion(
    world: &mut World,
    form: &Value,
    trail: &Trail,
    book: &mut Book,
) -> Result<(), Fault> {
    let Some([_, written, expansion]) = form.parts() else {
        return trail.fail("expected (record-expansion form expansion)");
    };
    let event = if needs_expansion(world, written, trail) { expansion } else { written };
    run_event(world, event, trail, book);
    Ok(())
}

pub(super) fn make_event(
    world: &mut World,
    form: &Value,
    trail: &Trail,
    book: &mut Book,
) -> Result<(), Fault> {
    // ACL2 puts the expansion here if it is to be checked again on each inclusion.
    let checked = form.drop_first(2).property("CHECK-EXPANSION");
    if let Some(expansion) = checked.filter(|it| it.is_cons()) {
        run_event(world, expansion, trail, book);
        return Ok(());
    }
    if only_prints(form.nth(1)) {
        return Ok(());
    }
    let staleness = book.certificate.as_ref().and_then(|it| it.staleness(world));
    needs_the_prover(world, form, trail, book).map_err(|fault| match staleness {
        Some(why) => fault.note(format!("the book's certificate would do, but it {why}")),
        None => fault,
    })
}

/// Whether the form of a `make-event` at most prints, and then gives an event that does nothing.
fn only_prints(mut form: &Value) -> bool {
    let is_printing = |form: &Value| {
        matches!(form.car().acl2_name(), Some("CW" | "CW!" | "OBSERVATION-CW" | "OBSERVATION"))
    };
    while let Some("PROG2$" | "PROGN$" | "PPROGN" | "VALUE") = form.car().acl2_name() {
        let steps: Vec<_> = form.cdr().iter().collect();
        match steps.split_last() {
            Some((last, earlier)) if earlier.iter().copied().all(is_printing) => form = last,
            _ => return false,
        }
    }
    form.car().acl2_name() == Some("QUOTE") && form.nth(1).car().acl2_name() == Some("VALUE-TRIPLE")
}
