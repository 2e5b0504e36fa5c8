//! What `cw` prints, byte for byte as ACL2 has it, and the messages of errors.
//!
//! A [`template`] is cut into text and [`directives`]. Text and the directives that give [`words`]
//! go to a [`page`], which breaks the lines. An object is first shortened ([`elision`]), and then
//! written on one line ([`objects`]) or on several ([`layout`]).
//!
//! To shorten an object by leaving out its deep or long parts is, in ACL2's word, to *eviscerate*
//! it.

mod atoms;
mod bindings;
mod directives;
mod elision;
mod layout;
mod objects;
mod page;
mod script;
mod template;
mod words;

use crate::base::{Error, ErrorKind, Result, budget, memory};
use crate::builtins::Context;
use crate::data::Version;
use crate::data::syntax::Abbreviated;
use crate::heap::Obj;
use crate::program::Program;
use crate::state::comment_window;

use atoms::Base;
use directives::Formatter;
pub use page::Breaks;
use page::{Column, Page};

/// The most that one `cw` prints.
const PRINTED_BYTES: usize = 1 << 28;

/// `fmt-to-comment-window`. If it fails, it has printed nothing.
pub fn print(cx: &Context, breaks: Breaks, arguments: [&Obj; 5]) -> Result<()> {
    let (printed, _) =
        format(cx.program(), breaks, arguments).map_err(|error| match error.kind() {
            ErrorKind::HardError => {
                let text = arguments[0].clone().share();
                Error::new(ErrorKind::HardError, format!("{error}, in {}", Abbreviated(&text)))
            }
            _ => error,
        })?;
    comment_window::write(&printed)
}

/// The text that is printed from `column` on, and the column in which it ends.
fn format(
    program: &Program,
    breaks: Breaks,
    [text, alist, column, evisceration, base]: [&Obj; 5],
) -> Result<(Vec<u8>, Column)> {
    let column = count(column).ok_or_else(|| fault("the column is not a natural number"))?;
    let limit = PRINTED_BYTES.min(memory::available().max(0) as usize / 4);
    let mut page = Page::new(program.dialect().printing, breaks, Base::new(base)?, limit);
    (page.column, page.headings) = (column, program.headings.clone());
    let mut formatter = Formatter::new(&mut page, evisceration);
    match formatter.run(text, alist) {
        Err(_) if formatter.is_spent() && limit < PRINTED_BYTES => return Err(memory::exhausted()),
        outcome => outcome?,
    }
    budget::spend(page.bytes.len() as u64 / 16)?;
    Ok((page.bytes, page.column))
}

/// The text of an error, cut off after `limit` bytes. Long lines are not broken, and a directive
/// that ACL2 would refuse does not stop the rest from being printed.
pub fn message(text: &Obj, alist: &Obj, limit: usize) -> Vec<u8> {
    let mut page =
        Page::new(Version::default().dialect().printing, Breaks::Never, Base::DECIMAL, limit);
    if Formatter::new(&mut page, &Obj::NIL).run(text, alist).is_err() {
        page.bytes.extend(b"...");
    }
    page.bytes
}

/// A natural number of modest size.
fn count(number: &Obj) -> Option<Column> {
    number.as_fixnum().filter(|&n| u32::try_from(n).is_ok())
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
