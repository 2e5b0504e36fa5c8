//! The directives that print an object: where it goes, and how it looks on one line.

use super::directives::Formatter;
use super::elision::{Elision, as_note};
use super::page::{Breaks, Column, Page};
use super::template::{AfterObject, Template};
use super::{layout, too_long};
use crate::base::{Result, budget, deep_within_budget};
use crate::data::syntax;
use crate::heap::Obj;
use crate::sym;

/// A width that no line has under the default margins.
const USUAL_LINE: Column = 100;

/// What a part of an object is printed as.
pub enum Part<'v> {
    Atom,
    /// Text that stands for something left out.
    Note(&'v [u8]),
    /// `'x`.
    Quotation(&'v Obj),
    /// A list, with its first element and the rest.
    List(&'v Obj, &'v Obj),
}

/// How to take an object apart.
#[derive(Clone, Copy)]
pub struct Syntax {
    pub has_notes: bool,
    /// Whether `(quote x)` is written `'x`.
    pub has_quotations: bool,
}

impl Syntax {
    pub const PLAIN: Self = Self { has_notes: false, has_quotations: true };

    pub fn part(self, object: &Obj) -> Part<'_> {
        let Some((first, rest)) = object.as_cons() else { return Part::Atom };
        match (as_note(object), rest.as_cons()) {
            (Some(text), _) if self.has_notes => Part::Note(text),
            (_, Some((quoted, end)))
                if self.has_quotations
                    && end.is_nil()
                    && first.as_symbol() == Some(sym!("QUOTE")) =>
            {
                Part::Quotation(quoted)
            }
            _ => Part::List(first, rest),
        }
    }

    /// Whether `object` has no parts. As the tail of a list, a leaf is printed after a dot.
    pub fn is_leaf(self, object: &Obj) -> bool {
        matches!(self.part(object), Part::Atom | Part::Note(_))
    }

    /// The column in which ACL2 expects the object to end, if it is on one line from `start` on.
    /// It stops counting once past `limit`.
    pub fn end(self, page: &Page, object: &Obj, start: Column, limit: Column) -> Result<Column> {
        let mut column = start;
        let mut rest = object;
        while column <= limit {
            // The rest counts as an object of its own, even if it looks like a quotation or a note.
            match self.part(rest) {
                Part::Atom => return Ok(column + page.notation.width(rest)?),
                Part::Note(text) if text.contains(&b'\n') => return Ok(limit + 1),
                Part::Note(text) => return Ok(column + text.len() as Column),
                Part::Quotation(quoted) => {
                    rest = quoted;
                    column += 1;
                }
                Part::List(only, end) if end.is_nil() => {
                    rest = only;
                    column += "()".len() as Column;
                }
                Part::List(first, others) => {
                    let marks = if others.is_cons() { 1 } else { "( . )".len() as Column };
                    column = self.end_of_element(page, first, column + marks, limit)?;
                    rest = others;
                }
            }
        }
        Ok(column)
    }

    fn end_of_element(
        self,
        page: &Page,
        part: &Obj,
        start: Column,
        limit: Column,
    ) -> Result<Column> {
        // Only a margin that a program has set lets the count go far or deep.
        if limit - start < USUAL_LINE {
            return self.end(page, part, start, limit);
        }
        budget::spend(1)?;
        deep_within_budget(|| self.end(page, part, start, limit))
    }

    /// Writes the object on one line.
    pub fn write(self, page: &mut Page, object: &Obj) -> Result<()> {
        self.run_on(page, object, None)
    }

    /// With `indent`, an atom that does not fit begins a new line there.
    fn run_on(self, page: &mut Page, object: &Obj, indent: Option<Column>) -> Result<()> {
        budget::spend(1)?;
        match (self.part(object), indent) {
            (Part::Atom, None) => page.atom(object),
            (Part::Atom, Some(indent)) => page.atom_where_it_fits(object, indent),
            (Part::Note(text), None) => page.write(text),
            (Part::Note(text), Some(indent)) => {
                page.make_room(text.len() as Column, indent)?;
                let end = page.column + text.len() as Column;
                page.write(text).map(|()| page.column = end)
            }
            (Part::Quotation(quoted), _) => {
                page.write(b"'")?;
                deep_within_budget(|| self.run_on(page, quoted, indent))
            }
            (Part::List(..), _) => deep_within_budget(|| self.list(page, object, indent)),
        }
    }

    fn list(self, page: &mut Page, list: &Obj, indent: Option<Column>) -> Result<()> {
        page.write(b"(")?;
        self.run_on(page, list.car(), indent)?;
        // `~f` does not see that a tail is a note.
        let tails = if indent.is_some() { Self::PLAIN } else { self };
        let mut rest = list.cdr();
        while !tails.is_leaf(rest) {
            page.write(b" ")?;
            self.run_on(page, rest.car(), indent)?;
            rest = rest.cdr();
        }
        if !rest.is_nil() {
            if let Some(indent) = indent
                && page.column + " . ".len() as Column > page.margins.hard
            {
                page.new_line_at(indent)?;
            } else {
                page.write(b" ")?;
            }
            page.write(b". ")?;
            self.run_on(page, rest, indent)?;
        }
        page.write(b")")
    }
}

impl Formatter<'_> {
    /// The object as it is to be printed.
    pub(super) fn shorten(
        &mut self,
        object: &Obj,
        elision: Option<Elision>,
    ) -> Result<(Obj, Syntax)> {
        let syntax = Syntax { has_notes: elision.is_some(), ..Syntax::PLAIN };
        let (object, has_cut) = match elision {
            Some(elision) => elision.apply(object)?,
            None => (object.clone(), false),
        };
        self.page.has_elided |= has_cut;
        // Refuse a huge text now, since printing up to the limit would take long.
        if self.page.breaks != Breaks::Never
            && object.is_cons()
            && syntax::is_vast_within_budget(&object)?
        {
            return Err(too_long());
        }
        Ok((object, syntax))
    }

    /// `~x` or `~y`. Punctuation that follows stays with the object.
    pub(super) fn object(
        &mut self,
        object: &Obj,
        elision: Option<Elision>,
        after: AfterObject,
        rest: &mut Template,
    ) -> Result<()> {
        let (object, syntax) = self.shorten(object, elision)?;
        let page = &mut *self.page;
        let mut after_mark = *rest;
        let mark = after_mark.take_mark();
        let trailing = Column::from(mark.is_some());
        page.break_if_overlong()?;
        if page.breaks == Breaks::Never {
            syntax.write(page, &object)?;
            if after == AfterObject::SameLine {
                return Ok(());
            }
        } else if after == AfterObject::NewLine {
            layout::write(page, syntax, &object, trailing)?;
        } else if write_on_one_line(page, syntax, &object, trailing)? {
            return Ok(());
        } else {
            layout::write(page, syntax, &object, trailing)?;
            after_mark.skip_blanks()?;
        }
        *rest = after_mark;
        page.write(mark.as_slice())?;
        page.newline()
    }

    /// `~x`, and then some text.
    pub(super) fn object_before(&mut self, object: &Obj, text: &[u8]) -> Result<()> {
        let mut rest = Template::new(text);
        let elision = Elision::new(self.evisceration, self.abbreviations)?;
        self.object(object, elision, AfterObject::SameLine, &mut rest)?;
        self.page.prose(rest.text())
    }

    /// `~f`.
    pub(super) fn running_object(&mut self, object: &Obj, indent: Column) -> Result<()> {
        let elision = Elision::new(self.evisceration, self.abbreviations)?
            .and_then(Elision::replacements_only);
        let (object, syntax) = self.shorten(object, elision)?;
        syntax.run_on(self.page, &object, Some(indent))
    }
}

/// Writes the object in this line or the next, and tells whether either had room for it and
/// `trailing` more. If not, the page is left at the start of a line.
fn write_on_one_line(
    page: &mut Page,
    syntax: Syntax,
    object: &Obj,
    trailing: Column,
) -> Result<bool> {
    loop {
        let end = syntax.end(page, object, page.column, page.margins.hard)?;
        if end + trailing <= page.margins.hard {
            syntax.write(page, object)?;
            page.column = end;
            return Ok(true);
        }
        if page.column == 0 {
            return Ok(false);
        }
        page.newline()?;
    }
}
