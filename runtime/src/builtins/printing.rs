//! The built-ins that print. They take the print controls from `state`, have [`format`](mod@format)
//! make the text, and write it. One that fails has written nothing.

use super::format::{self, Controls, Request};
use super::{Context, expect};
use crate::base::{Error, ErrorKind, Result, Symbol};
use crate::heap::{Obj, Value};
use crate::program::Program;
use crate::state::channels::{Unit, is_standard_output};
use crate::sym;

/// Controls that are set for one call alone.
type Overrides<'a> = &'a [(Symbol, Obj)];

/// The controls as the globals have them, apart from the overrides.
fn controls(cx: &mut Context, overrides: Overrides) -> Result<Controls> {
    let program = cx.program();
    let globals = &cx.state().globals;
    Controls::new(program, |name| {
        let overriding = overrides.iter().find(|(key, _)| *key == name).map(|(_, value)| value);
        overriding.or_else(|| globals.changed(name).map(Value::obj))
    })
}

/// The override of the functions with a `!` in their names.
fn for_reading(is_readable: &Obj) -> Vec<(Symbol, Obj)> {
    if is_readable.is_nil() { Vec::new() } else { vec![(sym!("WRITE-FOR-READ"), Obj::T)] }
}

fn overrides_in(alist: &Obj) -> Vec<(Symbol, Obj)> {
    alist.iter().filter_map(|pair| Some((pair.car().as_symbol()?, pair.cdr().clone()))).collect()
}

pub fn is_silenced(cx: &mut Context) -> bool {
    let inhibited = cx.state().globals.changed(sym!("INHIBIT-OUTPUT-LST"));
    inhibited.is_some_and(|kinds| kinds.iter().any(|kind| *kind == sym!("COMMENT").into()))
}

/// `fmt-to-comment-window`. `base` is `nil`, a base, or a base with whether to mark it.
pub fn comment(cx: &mut Context, request: Request, base: &Obj, is_readable: &Obj) -> Result<()> {
    let mut overrides = for_reading(is_readable);
    if !base.is_nil() {
        let is_marked = Obj::boolean(base.as_fixnum() != Some(10));
        let (radix, is_marked) = base.as_cons().unwrap_or((base, &is_marked));
        overrides.push((sym!("PRINT-BASE"), radix.clone()));
        overrides.push((sym!("PRINT-RADIX"), is_marked.clone()));
    }
    let page = format::text(cx.program(), controls(cx, &overrides)?, request)?;
    cx.state().channels.console.write_and_flush(&page.bytes)
}

/// What `~@0` prints for `message`, from the first column and with the usual controls.
pub(crate) fn message(program: &Program, message: &Obj) -> Result<Vec<u8>> {
    let text = Obj::string(&b"~@0"[..]);
    let alist = Obj::cons(Obj::cons(Obj::character(b'0'), message.clone()), Obj::NIL);
    let controls = Controls::new(program, |_| None)?;
    Ok(format::text(program, controls, [&text, &alist, &Obj::ZERO, &Obj::NIL])?.bytes)
}

/// `fmt1`, which gives the column that it ends in.
pub fn to_channel(
    cx: &mut Context,
    request: Request,
    channel: &Obj,
    is_readable: &Obj,
) -> Result<Obj> {
    let page = format::text(cx.program(), controls(cx, &for_reading(is_readable))?, request)?;
    let state = cx.state();
    if page.has_elided {
        state.globals.set(sym!("EVISC-HITP-WITHOUT-IPRINT"), Some(Value::T));
    }
    let channel = expect::symbol(channel)?;
    state.write_lines(channel, &page.bytes, page.flushed)?;
    if is_standard_output(channel) {
        state.channels.console.flush()?;
    }
    Ok(page.column.into())
}

/// `fmt1-to-string`, which gives a pair of the column and the text. It heeds no globals, and only
/// `~X` and `~Y` use the program's abbreviations.
pub fn to_string(cx: &mut Context, request: Request, settings: &Obj) -> Result<Obj> {
    let [text, alist, column, tuple] = request;
    let program = cx.program();
    let settings = [overrides_in(settings), for_reading(&Obj::T)].concat();
    let setting = |name| settings.iter().find(|(key, _)| *key == name).map(|(_, value)| value);
    let unabbreviated =
        program.abbreviations.obj().iter().map(|it| Obj::cons(it.car().clone(), Obj::NIL));
    let replacements = tuple.car().iter().cloned().chain(unabbreviated).collect();
    let tuple = if program.abbreviations.is_nil() {
        tuple.clone()
    } else if tuple.is_cons() {
        Obj::cons(replacements, tuple.cdr().clone())
    } else {
        [replacements, Obj::NIL, Obj::NIL, Obj::NIL].into_iter().collect()
    };
    let page =
        format::text(program, Controls::new(program, setting)?, [text, alist, column, &tuple])?;
    Ok(Obj::cons(page.column.into(), Obj::string(page.bytes)))
}

/// `prin1$` if it is to be readable, and otherwise `princ$`.
pub fn atom(cx: &mut Context, atom: &Obj, channel: &Obj, is_readable: &Obj) -> Result<()> {
    let channel = expect::symbol(channel)?;
    let is_bare = is_readable.is_nil();
    let write = |cx: &mut Context, bytes: &[u8]| cx.state().write(channel, Unit::Character, bytes);
    match (atom.as_string(), atom.as_character(), atom.as_symbol()) {
        _ if atom.is_cons() => Err(expect::misfit(atom, "an atom")),
        (Some(bytes), ..) if is_bare => write(cx, bytes),
        (_, Some(b'\n'), _) if is_bare => cx.state().write_lines(channel, b"\n", 1),
        (_, Some(byte), _) if is_bare => write(cx, &[byte]),
        (.., Some(symbol)) if is_bare => {
            let name = controls(cx, &[])?.notation.in_case(symbol.name());
            write(cx, &name)
        }
        _ => {
            let spelling = controls(cx, &[])?.notation.spell(atom)?;
            cx.state().write_lines(channel, &spelling.bytes, spelling.flushed)
        }
    }
}

/// `ppr`.
pub fn pretty(
    cx: &mut Context,
    object: &Obj,
    column: &Obj,
    channel: &Obj,
    has_notes: &Obj,
) -> Result<()> {
    let page =
        format::pretty(cx.program(), controls(cx, &[])?, [object, column], !has_notes.is_nil())?;
    cx.state().write_lines(expect::symbol(channel)?, &page.bytes, page.flushed)
}

/// `print-object$`, after a header that is a string or `nil`.
pub fn object(
    cx: &mut Context,
    object: &Obj,
    channel: &Obj,
    header: &Obj,
    settings: &Obj,
) -> Result<()> {
    let overrides = overrides_in(settings);
    if object.is_cons() {
        refuse_layouts_of_lisp(cx, &overrides)?;
    }
    let names = [sym!("PRINT-READABLY"), sym!("PRINT-LEVEL"), sym!("PRINT-LENGTH")];
    let limits = names.map(|name| {
        let overriding = overrides.iter().find(|(key, _)| *key == name).map(|(_, value)| value);
        overriding.or(cx.state().globals.changed(name).map(Value::obj)).cloned().unwrap_or_default()
    });
    let tuple = match limits {
        [readably, depth, length] if !readably.is_nil() || depth.is_nil() && length.is_nil() => {
            Obj::NIL
        }
        [_, depth, length] => [Obj::NIL, depth, length, Obj::NIL].into_iter().collect(),
    };
    let page = format::flat(cx.program(), controls(cx, &overrides)?, object, &tuple)?;
    let channel = expect::symbol(channel)?;
    let header = header.as_string().unwrap_or_default();
    cx.state().write(channel, Unit::Object, header)?;
    cx.state().write(channel, Unit::Object, &page.bytes)?;
    cx.state().channels.flush_channel(channel)
}

/// Fails if a list is to be printed in a way that is the host Lisp's own. ACL2 ignores the global
/// `print-circle` here.
fn refuse_layouts_of_lisp(cx: &mut Context, overrides: Overrides) -> Result<()> {
    let is_asked =
        |name| overrides.iter().find(|(key, _)| *key == name).map(|(_, value)| !value.is_nil());
    let global = cx.state().globals.changed(sym!("PRINT-PRETTY"));
    let is_pretty_by_default = global.is_some_and(|value| !value.is_nil());
    let message = if is_asked(sym!("PRINT-PRETTY")).unwrap_or(is_pretty_by_default) {
        "PRINT-PRETTY needs the layout of a Lisp's own printer, which is not built in; \
         use FMT with ~y"
    } else if is_asked(sym!("PRINT-CIRCLE")) == Some(true) {
        "PRINT-CIRCLE shows which conses a Lisp happens to share, and is not built in"
    } else {
        return Ok(());
    };
    Err(Error::new(ErrorKind::NonExecutable, message))
}
