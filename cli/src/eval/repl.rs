//! `cargo acl2 eval` at a terminal.

use std::env;
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use acl2_compiler::{Evaluator, Outcome};
use acl2_runtime::Cancel;
use anyhow::{Context, Result};
use rustyline::error::ReadlineError;
use rustyline::history::DefaultHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{Completer, Config, Editor, Helper, Highlighter, Hinter};

/// The variable that names the file of history, which is otherwise in the home directory.
const HISTORY_VARIABLE: &str = "ACL2_EVAL_HISTORY";

/// Lets an entry go on over more lines while a form is open.
#[derive(Completer, Helper, Highlighter, Hinter)]
struct Forms;

impl Validator for Forms {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        let is_complete = Evaluator::is_complete(context.input().as_bytes());
        Ok(if is_complete { ValidationResult::Valid(None) } else { ValidationResult::Incomplete })
    }
}

/// What Ctrl-C stops.
static RUNNING: Mutex<Option<Cancel>> = Mutex::new(None);

pub fn show_time(outcome: &Outcome) {
    crate::report::note(&format!("time: {:.3} s\n", outcome.time.as_secs_f64()));
}

pub fn run(evaluator: &mut Evaluator, shows_time: bool) -> Result<()> {
    let running = || RUNNING.lock().unwrap_or_else(PoisonError::into_inner);
    let mut editor =
        Editor::<_, DefaultHistory>::with_config(Config::builder().auto_add_history(true).build())?;
    editor.set_helper(Some(Forms));
    // After the editor, which sets a handler of its own.
    let cancel_running = move || {
        if let Some(cancel) = running().as_ref() {
            cancel.cancel();
        }
    };
    ctrlc::set_handler(cancel_running).context("cannot catch Ctrl-C")?;
    let history = env::var_os(HISTORY_VARIABLE).map(PathBuf::from);
    let history =
        history.or_else(|| Some(env::home_dir()?.join(".cargo-acl2-history"))).unwrap_or_default();
    // History is a convenience, and the first time there is none.
    _ = editor.load_history(&history);
    writeln!(
        io::stdout(),
        "Enter ACL2 forms or definitions. Ctrl-C stops an evaluation, and Ctrl-D leaves."
    )?;
    let budget = evaluator.budget.clone();
    while evaluator.exit_status.is_none() {
        let entry = match editor.readline("acl2> ") {
            Ok(entry) => entry,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(()),
            Err(error) => return Err(error).context("cannot read the terminal"),
        };
        _ = editor.append_history(&history);
        evaluator.budget = budget.clone().cancelled_by(running().insert(Cancel::new()));
        evaluator.run("<input>", entry.into_bytes(), |outcome| match outcome {
            Ok(outcome) => {
                let text = outcome.text(|value| format!("{value:#}").into());
                _ = writeln!(io::stdout(), "{}", String::from_utf8_lossy(&text));
                if shows_time {
                    show_time(&outcome);
                }
            }
            Err(error) => crate::report::report(&error),
        });
    }
    Ok(())
}
