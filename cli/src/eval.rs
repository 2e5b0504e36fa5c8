//! `cargo acl2 eval`: evaluates forms with no ACL2.

use std::io::{self, BufRead, BufReader, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use acl2_compiler::Evaluator;
use acl2_runtime::internals::{Limits, print};
use anyhow::{Context, Result};

use crate::check::{self, Settings};

/// Evaluate ACL2 forms, and print one value a line
#[derive(clap::Args)]
pub struct Eval {
    /// An export, or ACL2 source, whose definitions the forms may use
    file: Option<PathBuf>,

    /// A form to evaluate; without any, forms are read from standard input
    #[arg(short = 'e', long = "eval", value_name = "FORM", allow_hyphen_values = true)]
    forms: Vec<String>,

    #[command(flatten)]
    settings: Settings,
}

impl Eval {
    pub fn run(self) -> Result<ExitCode> {
        let session = check::load(self.file.as_deref(), self.settings.options())?;
        let mut evaluator = Evaluator::new(session, Limits::default());
        let (mut status, mut written) = (ExitCode::SUCCESS, Ok(()));
        let mut report = |outcome| match outcome {
            Ok(value) if written.is_ok() => {
                written = io::stdout().write_all(&[print(&value), vec![b'\n']].concat())
            }
            Ok(_) => {}
            Err::<_, String>(error) => {
                crate::report(&error);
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
