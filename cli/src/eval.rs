//! `cargo acl2 eval`: evaluates forms with no ACL2.

mod repl;

use std::io::{self, BufRead, BufReader, IsTerminal, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use acl2_compiler::{Evaluator, Outcome};
use acl2_runtime::Budget;
use acl2_runtime::internals::print;
use anyhow::{Context, Result};

use crate::check::{self, Settings};

/// Evaluate ACL2 forms, and print one value a line
#[derive(clap::Args)]
pub struct Eval {
    /// An export, or ACL2 source, whose definitions the forms may use
    file: Option<PathBuf>,

    /// A form to evaluate; without any, forms are read from standard input, or at a prompt
    #[arg(short = 'e', long = "eval", value_name = "FORM", allow_hyphen_values = true)]
    forms: Vec<String>,

    /// Limit the work of each form; a step is about a call or an iteration
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    /// Limit the memory of each form, its stack included; K, M and G multiply by 1024 [default: 2G]
    #[arg(long, value_name = "BYTES", value_parser = bytes)]
    max_memory: Option<usize>,
    #[command(flatten)]
    settings: Settings,
}

fn bytes(text: &str) -> Result<usize, &'static str> {
    let units = [("", 0), ("K", 10), ("M", 20), ("G", 30)];
    let in_unit = |(unit, bits): (&str, u32)| {
        text.to_ascii_uppercase()
            .strip_suffix(unit)?
            .parse::<usize>()
            .ok()?
            .checked_mul(1_usize << bits)
    };
    units.into_iter().find_map(in_unit).ok_or("expected a number of bytes, such as 1000000 or 64M")
}

impl Eval {
    pub fn run(self) -> Result<ExitCode> {
        let session = check::load(self.file.as_deref(), self.settings.options())?;
        let mut evaluator = Evaluator::new(session);
        evaluator.budget = self.max_steps.into_iter().fold(Budget::new(), Budget::steps);
        evaluator.budget = self.max_memory.into_iter().fold(evaluator.budget, Budget::memory);
        if self.forms.is_empty() && io::stdin().is_terminal() {
            return repl::run(evaluator).map(|()| ExitCode::SUCCESS);
        }
        let (mut status, mut written) = (ExitCode::SUCCESS, Ok(()));
        let mut report = |outcome: Result<Outcome, String>| match outcome {
            Ok(outcome) if written.is_ok() => {
                written = io::stdout().write_all(&[outcome.text(print), vec![b'\n']].concat())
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
            while stdin.read_until(b'\n', &mut input).context("cannot read standard input")? > 0 {
                // Answer before waiting for more, but do not scan a long form again at each line.
                if stdin.buffer().is_empty() && Evaluator::is_complete(&input) {
                    evaluator.run("<stdin>", std::mem::take(&mut input), &mut report);
                }
            }
            evaluator.run("<stdin>", input, &mut report);
        }
        for form in self.forms {
            evaluator.run("<-e>", form.into_bytes(), &mut report);
        }
        match written {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(error).context("cannot write the values")
            }
            _ => Ok(status),
        }
    }
}
