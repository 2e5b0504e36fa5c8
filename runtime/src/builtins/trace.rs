//! The lines of a trace, as ACL2's `trace$` prints them.

use std::io;

use super::Context;
use super::format::{self, Controls};
use crate::base::{Error, ErrorKind, Result, panics};
use crate::heap::Obj;
use crate::program::{TraceDestination, Watch};
use crate::state::comment_window;

/// Deeper calls are indented no further.
const DEEPEST_INDENTED: usize = 10;

/// Prints a list of a function and its arguments.
pub fn enter(cx: &mut Context, call: &Obj) -> Result<()> {
    cx.trace_depth += 1;
    print(cx, &format!("{}> ", cx.trace_depth), call)
}

/// Prints a list of a function and its results.
pub fn leave(cx: &mut Context, results: &Obj) -> Result<()> {
    print(cx, &format!("<{} ", cx.trace_depth), results)?;
    cx.trace_depth = cx.trace_depth.saturating_sub(1);
    Ok(())
}

fn print(cx: &mut Context, label: &str, list: &Obj) -> Result<()> {
    let program = cx.program();
    let Watch::Trace { destination, .. } = program.watch else { return Ok(()) };
    let indent = "  ".repeat(cx.trace_depth.clamp(1, DEEPEST_INDENTED) - 1);
    let mut line = format!("{indent}{label}").into_bytes();
    let controls = Controls::new(program, |_| None)?;
    line.extend(format::pretty(program, controls, [list, &line.len().into()], false)?.bytes);
    line.push(b'\n');

    let console = &mut cx.state().channels.console;
    match destination {
        TraceDestination::CommentWindow => console.write_and_flush(&line),
        TraceDestination::StandardError => {
            // The two may share a terminal or a sink.
            console.flush()?;
            panics::hold(|| {
                comment_window::write(&line, &mut io::stderr()).map_err(|error| {
                    Error::new(ErrorKind::Output, format!("cannot print a trace: {error}"))
                })
            })
        }
    }
}
