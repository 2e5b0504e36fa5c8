//! `cargo acl2 test`: calls the same functions here and in ACL2, on generated arguments.

use std::io::{self, Write};
use std::path::{self, PathBuf};

use acl2_compiler::state;
use acl2_evidence::acl2::{Conversation, installed};
use acl2_evidence::compare::{Comparison, Count, compare};
use acl2_evidence::subject::Subject;
use acl2_evidence::subject::native::Native;
use anyhow::{Context, Result, ensure};

use crate::build::cargo::{Profile, Project};
use crate::check::{self, Settings};
use crate::export::{BookPath, loader};

/// Compare both engines with ACL2 on generated arguments (runs `$ACL2`, or else `acl2`)
#[derive(clap::Args)]
pub struct Test {
    /// An export, or a book that loads as source
    file: PathBuf,
    /// About how many calls to make of each function
    #[arg(long, value_name = "N", default_value_t = 100)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    cases: u32,
    /// The same seed draws the same arguments
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    /// Leave out native code, which Cargo has to compile
    #[arg(long)]
    evaluator_only: bool,
    #[command(flatten)]
    settings: Settings,
}

impl Test {
    /// Fails on any disagreement, or if nothing could be compared.
    pub fn run(self) -> Result<()> {
        let settings = self.settings.allowing_non_executable();
        let (session, program) = check::link(Some(&self.file), settings.options())?;
        let book = BookPath::behind(&self.file, &session)?;
        let mut subject = Subject::of_linked(&session, program);

        let project = Project::new(Profile::Test).context("cannot set up a scratch directory")?;
        let mut native = None;
        if !self.evaluator_only {
            let main =
                Native::source(&subject, &path::absolute(&self.file)?, &settings.macro_options());
            native = Some(Native::start(&project.compile(&main)?)?);
        }
        let (_books, setup) = loader(&book).context("cannot set up a scratch directory")?;
        let acl2 = Conversation::new(installed(), &setup);
        let comparison = compare(&mut subject, native, acl2, self.cases as usize, self.seed)
            .with_context(|| format!("cannot compare with {book}"))?;
        report(&subject, &comparison)?;

        let engines = if self.evaluator_only { "the evaluator" } else { "both engines" };
        let Comparison { calls, disagreements, .. } = comparison;
        ensure!(disagreements.is_empty(), "ACL2 disagrees:\n  {}", disagreements.join("\n  "));
        ensure!(calls > 0, "no call could be compared");
        Ok(writeln!(
            io::stdout(),
            "{}: {engines} gave ACL2's answer to {calls} calls",
            self.file.display()
        )?)
    }
}

fn report(subject: &Subject, comparison: &Comparison) -> Result<()> {
    let mut out = io::stdout().lock();
    for root in &subject.roots {
        match comparison.functions.get(&root.name.to_string()) {
            Some(Count { calls, within_guard }) => {
                writeln!(out, "{}: {calls} calls, {within_guard} within the guard", root.name)?
            }
            None if root.inputs.contains(&Some(state())) => {
                writeln!(out, "{}: not called, as it takes `state`", root.name)?
            }
            None => writeln!(out, "{}: no call was found that both sides can answer", root.name)?,
        }
    }
    Ok(())
}
