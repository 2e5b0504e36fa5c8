//! What `cw` and `fmt` print, byte for byte as ACL2 has it, and the messages of errors.
//!
//! A [`template`] is cut into text and [`directives`]. Text and the directives that give [`words`]
//! go to a [`page`], which breaks the lines. An object is first shortened ([`elision`]), and then
//! written on one line ([`objects`]) or on several ([`layout`]).
//!
//! To shorten an object by leaving out its deep or long parts is, in ACL2's word, to *eviscerate*
//! it.

mod atoms;
mod bindings;
mod controls;
mod directives;
mod elision;
mod layout;
mod objects;
mod page;
mod script;
mod template;
mod words;

use crate::base::{Error, ErrorKind, Result, budget, memory};
use crate::data::syntax::Abbreviated;
use crate::heap::Obj;
use crate::program::Program;

pub use controls::Controls;
use directives::Formatter;
use elision::Elision;
use objects::Syntax;
use page::Column;
pub use page::Page;

/// The most that one call prints.
const PRINTED_BYTES: usize = 1 << 28;
/// How much is printed between two looks at the budget.
const BYTES_AT_ONCE: usize = 1 << 16;

/// What `fmt1` takes: the text, its bindings, the column, and how to shorten objects.
pub type Request<'a> = [&'a Obj; 4];

/// The page after `write` has worked on it from `column` on.
fn fill(
    program: &Program,
    controls: Controls,
    [column, evisceration]: [&Obj; 2],
    write: impl FnOnce(&mut Formatter) -> Result<()>,
) -> Result<Page> {
    let column = count(column).ok_or_else(|| fault("the column is not a natural number"))?;
    let limit = PRINTED_BYTES.min(memory::spare_bytes() / 4);
    let mut page = Page::new(controls, limit);
    page.column = column;
    page.headings = program.headings.clone();
    let mut formatter = Formatter::new(&mut page, evisceration, program.abbreviations.obj());
    match write(&mut formatter) {
        Err(_) if formatter.is_spent() && limit < PRINTED_BYTES => return Err(memory::exhausted()),
        outcome => outcome?,
    }
    budget::spend((page.bytes.len() % BYTES_AT_ONCE) as u64 / 16)?;
    Ok(page)
}

/// The page with a format string printed on it.
pub fn text(program: &Program, controls: Controls, request: Request) -> Result<Page> {
    let [text, alist, column, evisceration] = request;
    fill(program, controls, [column, evisceration], |it| it.run(text, alist)).map_err(|error| {
        if error.kind() != ErrorKind::HardError {
            return error;
        }
        let text = text.clone().share();
        Error::new(ErrorKind::HardError, format!("{error}, in {}", Abbreviated(&text)))
    })
}

/// The page with an object laid out on it. With `has_notes`, the object has been shortened already.
pub fn pretty(
    program: &Program,
    controls: Controls,
    [object, column]: [&Obj; 2],
    has_notes: bool,
) -> Result<Page> {
    fill(program, controls, [column, &Obj::NIL], |formatter| {
        if formatter.page.column >= formatter.page.margins.hard {
            return Err(fault("the column is past the margin"));
        }
        let (object, syntax) = formatter.shorten(object, None)?;
        layout::write(formatter.page, Syntax { has_notes, ..syntax }, &object, 0)
    })
}

/// The page with an object on one line, as Lisp's own printer writes it.
pub fn flat(
    program: &Program,
    controls: Controls,
    object: &Obj,
    evisceration: &Obj,
) -> Result<Page> {
    fill(program, controls, [&Obj::ZERO, evisceration], |formatter| {
        let none = Obj::NIL;
        let (object, syntax) = formatter.shorten(object, Elision::new(evisceration, &none)?)?;
        Syntax { has_quotations: false, ..syntax }.write(formatter.page, &object)
    })
}

/// The text of an error, cut off after `limit` bytes. Long lines are not broken, and a directive
/// that ACL2 would refuse does not stop the rest from being printed.
pub fn message(text: &Obj, alist: &Obj, limit: usize) -> Vec<u8> {
    let mut page = Page::new(Controls::unbroken(), limit);
    if Formatter::new(&mut page, &Obj::NIL, &Obj::NIL).run(text, alist).is_err() {
        page.bytes.extend(b"...");
    }
    page.bytes
}

/// A natural number of modest size.
fn count(number: &Obj) -> Option<Column> {
    number.as_fixnum().filter(|&n| u32::try_from(n).is_ok())
}

/// The first place below `length` that passes the test. A budget can stop a long search.
#[inline]
fn find_place(length: usize, test: impl Fn(usize) -> bool) -> Result<Option<usize>> {
    for place in 0..length {
        if test(place) {
            return Ok(Some(place));
        }
        if (place + 1) % BYTES_AT_ONCE == 0 {
            budget::spend(BYTES_AT_ONCE as u64 / 16)?;
        }
    }
    Ok(None)
}

/// Whether any byte passes the test.
#[inline]
fn has_byte(text: &[u8], test: impl Fn(u8) -> bool) -> Result<bool> {
    Ok(find_place(text.len(), |place| test(text[place]))?.is_some())
}

fn is_true_list(list: &Obj) -> bool {
    budget::work(list.iter().count());
    list.tails().last().map_or(list, Obj::cdr).is_nil()
}

#[cold]
fn fault(what: &str) -> Error {
    Error::new(ErrorKind::HardError, format!("hard error in FMT: {what}"))
}

fn misfit() -> Error {
    fault("a directive is given a value of the wrong kind")
}

fn too_long() -> Error {
    fault("the text is too long")
}
