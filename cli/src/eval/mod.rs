//! `cargo acl2 eval`: evaluates forms with no ACL2.

mod repl;

use std::io::{self, BufRead, BufReader, IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use acl2_compiler::{Evaluator, Outcome};
use acl2_runtime::internals::print;
use acl2_runtime::{Budget, Error, State};
use anyhow::{Context, Result};

use crate::check::{self, Settings};

const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// Evaluate ACL2 forms, and print one value a line
#[derive(clap::Args)]
pub struct Eval {
    #[command(flatten)]
    prompt: Prompt,
}

/// What to evaluate, and what it may use.
#[derive(clap::Args)]
pub struct Prompt {
    /// An export, or ACL2 source, whose definitions the forms may use
    pub file: Option<PathBuf>,

    /// A form to evaluate; without any, forms are read from standard input, or at a prompt
    #[arg(short = 'e', long = "eval", value_name = "FORM", allow_hyphen_values = true)]
    pub forms: Vec<String>,

    /// Limit the work of each form; a step is about a call or an iteration
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    /// Limit the memory of each form, its stack included; K, M and G multiply by 1024 [default: 2G]
    #[arg(long, value_name = "BYTES", value_parser = check::bytes)]
    max_memory: Option<usize>,

    /// Let the forms read the files in DIR
    #[arg(long, value_name = "DIR")]
    allow_read: Vec<PathBuf>,
    /// Let the forms create, replace and delete files in DIR
    #[arg(long, value_name = "DIR")]
    allow_write: Vec<PathBuf>,
    /// Let the forms read the clock, and show on standard error how long each takes
    #[arg(long)]
    time: bool,

    #[command(flatten)]
    settings: Settings,
}

impl Eval {
    pub fn run(self) -> Result<ExitCode> {
        self.prompt.evaluate(&mut self.prompt.evaluator()?)
    }
}

impl Prompt {
    /// Loads the file.
    pub fn evaluator(&self) -> Result<Evaluator> {
        let session = check::load(self.file.as_deref(), self.settings.options())?;
        let mut evaluator = Evaluator::new(session);
        evaluator.allow_redefinition();
        evaluator.budget = Budget::new();
        if let Some(steps) = self.max_steps {
            evaluator.budget = evaluator.budget.steps(steps);
        }
        if let Some(bytes) = self.max_memory {
            evaluator.budget = evaluator.budget.memory(bytes);
        }
        evaluator.state = self.grant(std::mem::take(&mut evaluator.state))?;
        Ok(evaluator)
    }

    /// Evaluates the forms, and prints their values.
    pub fn evaluate(&self, evaluator: &mut Evaluator) -> Result<ExitCode> {
        if self.forms.is_empty() && io::stdin().is_terminal() {
            repl::run(evaluator, self.time)?;
            return Ok(exit_code(evaluator).unwrap_or(ExitCode::SUCCESS));
        }
        let mut status = ExitCode::SUCCESS;
        let mut written = Ok(());
        let mut report = |outcome: Result<Outcome, String>| match outcome {
            Ok(outcome) if written.is_ok() => {
                written = io::stdout().write_all(&[outcome.text(print), vec![b'\n']].concat());
                if self.time {
                    repl::show_time(&outcome);
                }
            }
            Ok(_) => {}
            Err(error) => {
                crate::report::report(&error);
                status = ExitCode::FAILURE;
            }
        };
        if self.forms.is_empty() {
            let mut input = Vec::new();
            let mut stdin = BufReader::with_capacity(1 << 20, io::stdin());
            while evaluator.exit_status.is_none()
                && stdin.read_until(b'\n', &mut input).context("cannot read standard input")? > 0
            {
                // Windows ends its lines with CRLF, and PowerShell may send a byte-order mark.
                if input.ends_with(b"\r\n") {
                    input.remove(input.len() - 2);
                }
                if input.starts_with(BYTE_ORDER_MARK) {
                    input.drain(..BYTE_ORDER_MARK.len());
                }
                // Answer before waiting for more, but do not scan a long form again at each line.
                if stdin.buffer().is_empty() && Evaluator::is_complete(&input) {
                    evaluator.run("<stdin>", std::mem::take(&mut input), &mut report);
                }
            }
            evaluator.run("<stdin>", input, &mut report);
        }
        for form in &self.forms {
            evaluator.run("<-e>", form.clone().into_bytes(), &mut report);
        }
        match written {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(error).context("cannot write the values")
            }
            _ => Ok(exit_code(evaluator).unwrap_or(status)),
        }
    }

    fn grant(&self, state: State) -> Result<State, Error> {
        let state = self.allow_read.iter().try_fold(state, State::allow_read)?;
        let state = self.allow_write.iter().try_fold(state, State::allow_write)?;
        let state = if self.time { state.allow_clock() } else { state };
        // Without `-e`, standard input has the forms.
        Ok(if self.forms.is_empty() { state } else { state.with_stdin(io::stdin()) })
    }
}

/// The status that a form has given to `exit`. As in a shell, only its low byte counts.
fn exit_code(evaluator: &Evaluator) -> Option<ExitCode> {
    evaluator.exit_status.map(|status| ExitCode::from(status as u8))
}
