//! `cargo acl2 eval` at a terminal.

#![cfg(unix)]

use std::path::Path;
use std::process::Command;

use rexpect::error::Error;
use rexpect::session::{PtySession, spawn_command};

fn start(history: &Path) -> Result<PtySession, Error> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_cargo-acl2"));
    command.arg("eval").env("ACL2_EVAL_HISTORY", history).env("TERM", "xterm");
    let mut terminal = spawn_command(command, Some(30_000))?;
    terminal.exp_string("acl2> ")?;
    Ok(terminal)
}

/// Types an entry, and waits for `expected` and then for the next prompt.
fn enter(terminal: &mut PtySession, entry: &str, expected: &str) -> Result<(), Error> {
    terminal.send_line(entry)?;
    terminal.exp_string(expected)?;
    terminal.exp_regex("\n.*acl2> ").map(drop)
}

#[test]
fn definitions_history_and_interruption() -> Result<(), Error> {
    let directory = tempfile::tempdir()?;
    let history = directory.path().join("history");
    let terminal = &mut start(&history)?;
    enter(terminal, "(defun spin (n)\n (if (eql n 0) (* 6 7) (spin (1- n))))", "(1- n))))")?;
    terminal.send_line("(prog2$ (cw \"~x0~%\" (+ 500 55)) (spin -1))")?;
    terminal.exp_string("555")?;
    terminal.send_control('c')?;
    terminal.exp_regex("(?s)error: the call was cancelled.*acl2> ")?;
    enter(terminal, "(spin 3)", "42")?;
    enter(terminal, "(make-list 30 :initial-element (* 100 100))", "10000\r\n 10000")?;
    enter(terminal, "(* 11 111)", "1221")?;
    terminal.send_control('d')?;
    terminal.exp_eof()?;

    // The arrow brings back the last entry of the run before.
    enter(&mut start(&history)?, "\x1b[A", "1221")
}
