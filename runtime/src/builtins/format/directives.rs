//! Goes through a template and obeys its directives. Here are those that run other templates.

use super::bindings::{self, Bindings};
use super::elision::Elision;
use super::objects::Syntax;
use super::page::{Breaks, Page};
use super::template::{Directive, Piece, Template};
use super::{fault, is_true_list, misfit, too_long, words};
use crate::base::{ErrorKind, Result, budget, deep_within_budget};
use crate::data::number;
use crate::heap::Obj;

/// How deep messages may stand inside each other. One can refer to itself.
const MAX_DEPTH: usize = 10_000;

pub struct Formatter<'a> {
    pub(super) page: &'a mut Page,
    /// How to shorten an object, unless its directive says otherwise.
    pub(super) evisceration: &'a Obj,
    pub(super) abbreviations: &'a Obj,
    /// Bounds the work, since shared messages can hold any number of directives that print nothing.
    steps_left: usize,
    depth: usize,
}

impl<'a> Formatter<'a> {
    pub fn new(page: &'a mut Page, evisceration: &'a Obj, abbreviations: &'a Obj) -> Self {
        Self { steps_left: page.room(), page, evisceration, abbreviations, depth: 0 }
    }

    pub fn run(&mut self, text: &Obj, alist: &Obj) -> Result<()> {
        if self.page.style.checks_all_bindings && !bindings::is_well_formed(alist) {
            return Err(fault("the bindings are not an alist of characters"));
        }
        match text.as_string() {
            Some(text) => self.template(Template::new(text), Bindings::new(alist)),
            None if self.page.breaks == Breaks::Never => Syntax::PLAIN.write(self.page, text),
            None => Err(fault("the text is not a string")),
        }
    }

    /// Whether it has come to the page's limit.
    pub fn is_spent(&self) -> bool {
        self.page.room() == 0 || self.steps_left == 0
    }

    fn step(&mut self) -> Result<()> {
        self.steps_left = self.steps_left.checked_sub(1).ok_or_else(too_long)?;
        budget::spend(1).map(drop)
    }

    fn deeper<T>(&mut self, job: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == MAX_DEPTH {
            return Err(fault("messages are nested too deep"));
        }
        self.step()?;
        self.depth += 1;
        let outcome = deep_within_budget(|| job(self));
        self.depth -= 1;
        outcome
    }

    fn template(&mut self, mut template: Template, bindings: Bindings) -> Result<()> {
        budget::work(template.text().len());
        self.deeper(|this| {
            loop {
                let start = template;
                match this.piece(&mut template, bindings) {
                    Ok(true) => this.step()?,
                    Ok(false) => return Ok(()),
                    Err(error) if this.goes_on_after(error.kind()) => {
                        this.stand_in(start, bindings)?;
                    }
                    Err(error) => return Err(error),
                }
            }
        })
    }

    /// The message of an error is worth having even with a bad directive.
    fn goes_on_after(&self, failure: ErrorKind) -> bool {
        self.page.breaks == Breaks::Never && failure == ErrorKind::HardError && !self.is_spent()
    }

    /// In place of the bad directive that is next, writes its value, or else its own text.
    fn stand_in(&mut self, start: Template, bindings: Bindings) -> Result<()> {
        let mut rest = start;
        if let Ok(Some(Piece::Directive(_, variable))) = rest.take_piece()
            && let Ok(value) = bindings.get(variable)
        {
            return Syntax::PLAIN.write(self.page, value);
        }
        self.page.write(&start.text()[..start.text().len() - rest.text().len()])
    }

    /// Prints the next piece, and tells whether there was one.
    fn piece(&mut self, rest: &mut Template, bindings: Bindings) -> Result<bool> {
        match rest.take_piece()? {
            None => return Ok(false),
            Some(Piece::Text(text)) => self.page.prose(text)?,
            Some(Piece::Mark(mark)) => self.page.write(&[mark])?,
            Some(Piece::Layout(letter)) => words::layout(self.page, letter, rest)?,
            Some(Piece::Directive(directive, variable)) => {
                self.directive(directive, bindings.get(variable)?, rest, bindings)?;
            }
        }
        Ok(true)
    }

    fn directive(
        &mut self,
        directive: Directive,
        value: &Obj,
        rest: &mut Template,
        bindings: Bindings,
    ) -> Result<()> {
        match directive {
            Directive::Object { after, evisceration } => {
                let tuple = evisceration.map_or(Ok(self.evisceration), |it| bindings.get(it))?;
                let elision = Elision::new(tuple, self.abbreviations)?;
                self.object(value, elision, after, rest)
            }
            Directive::Choice(cases) => self.template(rest.inner(choose(&cases, value)?), bindings),
            Directive::Simple(b'@') => self.message(value, rest, bindings),
            Directive::Simple(b'*') => self.iterate(value, bindings),
            Directive::Simple(b'&') => self.series(value, b" and ", rest),
            Directive::Simple(b'v') => self.series(value, b" or ", rest),
            Directive::Simple(letter) => {
                self.page.break_if_overlong()?;
                match letter {
                    b'f' => self.running_object(value, 0),
                    b'F' => self.running_object(value, self.page.column + 1),
                    b'n' | b'N' => self.number_in_words(value, letter == b'N'),
                    b's' => words::filled(self.page, value),
                    b'S' => words::unbroken(self.page, value),
                    b't' => words::tab(self.page, value),
                    b'c' => words::right_aligned(self.page, value),
                    _ => words::gap(self.page, value),
                }
            }
        }
    }

    /// `~@`: a string, or a string with bindings of its own.
    fn message(&mut self, message: &Obj, rest: &mut Template, bindings: Bindings) -> Result<()> {
        let none = Obj::NIL;
        let (text, alist) = message.as_cons().unwrap_or((message, &none));
        let text = text.as_string().ok_or_else(misfit)?;
        if !bindings::is_well_formed(alist) {
            return Err(misfit());
        }
        // Skip any empty messages that follow, so that punctuation after them attaches to this
        // message.
        self.skip_empty(rest, bindings)?;
        self.template(rest.inner(text), bindings.with(alist))
    }

    /// Passes over the directives that plainly print nothing. Tells whether that is all there is.
    fn skip_empty(&mut self, template: &mut Template, bindings: Bindings) -> Result<bool> {
        let mut ahead = *template;
        while ahead.text().starts_with(b"~")
            && let Ok(Some(Piece::Directive(directive, variable))) = ahead.take_piece()
            && let Ok(value) = bindings.get(variable)
            && self.deeper(|this| this.is_empty(directive, value, bindings))?
        {
            *template = ahead;
        }
        Ok(template.text().is_empty())
    }

    fn is_empty(&mut self, directive: Directive, value: &Obj, bindings: Bindings) -> Result<bool> {
        let (text, bindings) = match (directive, value.as_cons()) {
            (Directive::Simple(b's' | b'S' | b'@'), None) => {
                return Ok(value.as_string().is_some_and(<[u8]>::is_empty));
            }
            (Directive::Simple(b'@'), Some((text, alist)))
                if !self.page.style.checks_all_bindings || bindings::is_well_formed(alist) =>
            {
                (text.as_string(), bindings.with(alist))
            }
            (Directive::Choice(cases), _) => (choose(&cases, value).ok(), bindings),
            _ => return Ok(false),
        };
        text.map_or(Ok(false), |text| self.skip_empty(&mut Template::new(text), bindings))
    }

    /// `~*`: `(empty last next-to-last other list . bindings)`, whose strings see an element as
    /// `*`.
    fn iterate(&mut self, recipe: &Obj, bindings: Bindings) -> Result<()> {
        let mut parts = recipe.iter();
        let texts: Option<Vec<_>> = parts.by_ref().take(4).map(Obj::as_string).collect();
        let (texts, list) = texts.zip(parts.next()).ok_or_else(misfit)?;
        if !is_true_list(list) || !bindings::is_well_formed(parts.rest()) {
            return Err(misfit());
        }
        let bindings = bindings.with(parts.rest());
        if list.is_nil() {
            return self.template(Template::new(texts[0]), bindings);
        }
        for tail in list.tails() {
            let star = Obj::cons(Obj::cons(Obj::character(b'*'), tail.car().clone()), Obj::NIL);
            let elements_left = tail.iter().take(3).count();
            self.template(Template::new(texts[elements_left]), bindings.with(&star))?;
        }
        Ok(())
    }

    /// `~&` and `~v`.
    fn series(&mut self, list: &Obj, conjunction: &[u8], rest: &mut Template) -> Result<()> {
        if !is_true_list(list) {
            return Err(misfit());
        }
        // With no element to follow, ACL2 loses the punctuation. An error's message keeps it.
        let mark = if self.page.breaks == Breaks::Never { None } else { rest.take_own_mark() };
        let mark = mark.filter(|mark| !self.page.style.lost_after_series.contains(mark));
        for tail in list.tails() {
            self.step()?;
            let after = match tail.cdr().iter().take(2).count() {
                0 => mark.as_slice(),
                1 => conjunction,
                _ => b", ",
            };
            self.object_before(tail.car(), after)?;
        }
        Ok(())
    }

    /// `~n`. A number in a list is an ordinal.
    fn number_in_words(&mut self, value: &Obj, is_capitalised: bool) -> Result<()> {
        let is_ordinal = value.is_cons();
        let number = if is_ordinal { value.car() } else { value };
        if !number::is_integer(number) {
            return Err(misfit());
        }
        match words::number_name(number, is_ordinal, is_capitalised) {
            Some(name) => self.page.prose(&name),
            None if is_ordinal => self.object_before(number, words::ordinal_ending(number)),
            None => self.object_before(number, b""),
        }
    }
}

/// The case of `~#`. What is not a natural number counts as singular or plural.
fn choose<'t>(cases: &[&'t [u8]], value: &Obj) -> Result<&'t [u8]> {
    let index = if number::is_natural(value) {
        number::count(value)
    } else {
        usize::from(value.iter().take(2).count() != 1)
    };
    cases.get(index).copied().ok_or_else(|| fault("a ~# has no case for its value"))
}
