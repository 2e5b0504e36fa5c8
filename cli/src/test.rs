//! `cargo acl2 test`: calls the same functions here and in ACL2, on generated arguments.

use std::io::{self, Write};
use std::path::{self, PathBuf};

use acl2_compiler::{Root, state};
use acl2_evidence::acl2::Conversation;
use acl2_evidence::compare::{Comparison, Count, compare};
use acl2_evidence::subject::native::Native;
use acl2_evidence::subject::{Branches, Subject};
use anyhow::{Context, Result, ensure};

use crate::build::cargo::{Profile, Project};
use crate::cache::Caching;
use crate::check::{self, Settings};
use crate::export::{Acl2, BookPath, Purpose, loader};
use crate::report::note;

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
    /// Leave out the functions that the roots call
    #[arg(long)]
    roots_only: bool,
    /// Fail unless each function gets at least N calls within its guard
    #[arg(long, value_name = "N", default_value_t = 0)]
    min_in_guard: usize,
    #[command(flatten)]
    settings: Settings,
    #[command(flatten)]
    caching: Caching,
}

impl Test {
    /// Fails on any disagreement, or if nothing could be compared.
    pub fn run(self) -> Result<()> {
        let settings = self.settings.allowing_non_executable();
        let (session, program) = check::link(Some(&self.file), settings.options())?;
        let book = BookPath::behind(&self.file, &session)?;
        let mut subject = Subject::of_linked(&session, program);
        if !self.roots_only {
            subject = subject.with_helpers();
        }

        let project = Project::new(Profile::Test).context("cannot set up a scratch directory")?;
        let mut native = None;
        if !self.evaluator_only {
            let main =
                Native::source(&subject, &path::absolute(&self.file)?, &settings.macro_options());
            native = Some(Native::start(&project.compile(&main)?)?);
        }
        let image = Acl2::for_book(&book, Purpose::Loading, self.caching)?;
        let (_books, setup) = loader(&book, &image).context("cannot set up a scratch directory")?;
        let acl2 = Conversation::new(image.program(), &setup);
        let comparison = compare(&mut subject, native, acl2, self.cases as usize, self.seed)
            .with_context(|| format!("cannot compare with {book}"))?;
        report(&subject, &comparison)?;

        let engines = if self.evaluator_only { "the evaluator" } else { "both engines" };
        let Comparison { calls, disagreements, .. } = &comparison;
        ensure!(disagreements.is_empty(), "ACL2 disagrees:\n  {}", disagreements.join("\n  "));
        ensure!(*calls > 0, "no call could be compared");
        let scarce = with_fewer_in_guard(&subject, &comparison, self.min_in_guard);
        ensure!(
            scarce.is_empty(),
            "fewer than {} calls met the guard of {}",
            self.min_in_guard,
            scarce.join(", ")
        );
        Ok(writeln!(
            io::stdout(),
            "{}: {engines} gave ACL2's answer to {calls} calls",
            self.file.display()
        )?)
    }
}

fn takes_state(root: &Root) -> bool {
    root.inputs.contains(&Some(state()))
}

/// The roots that could be called, and had fewer calls than this within their guards.
fn with_fewer_in_guard(subject: &Subject, comparison: &Comparison, least: usize) -> Vec<String> {
    let mut names = Vec::new();
    for root in subject.roots.iter().filter(|root| !takes_state(root)) {
        let name = root.name.to_string();
        let count = comparison.functions.get(&name).map_or(0, |count| count.within_guard);
        // A function with no arguments has only one call.
        let least = if root.formals.is_empty() { least.min(1) } else { least };
        if count < least {
            names.push(name);
        }
    }
    names
}

fn share(Branches { reached, total }: Branches) -> String {
    match (100 * reached).checked_div(total) {
        Some(percentage) => format!("{reached} of {total} branches ({percentage}%)"),
        None => "no branches".into(),
    }
}

fn report(subject: &Subject, comparison: &Comparison) -> Result<()> {
    let mut out = io::stdout().lock();
    for root in &subject.roots {
        let name = root.name;
        match comparison.functions.get(&name.to_string()) {
            Some(Count { calls, within_guard }) => {
                let branches = share(subject.branches_of(root, &comparison.reached));
                writeln!(out, "{name}: {calls} calls, {within_guard} within the guard, {branches}")?
            }
            None if takes_state(root) => writeln!(out, "{name}: not called, as it takes `state`")?,
            None => writeln!(out, "{name}: no call was found that both sides can answer")?,
        }
    }
    let helpers =
        subject.helpers.iter().filter_map(|it| comparison.functions.get(&it.name.to_string()));
    let calls: Vec<_> = helpers.map(|count| count.calls).collect();
    if !calls.is_empty() {
        let total: usize = calls.iter().sum();
        writeln!(out, "{} of the functions that they call: {total} calls", calls.len())?;
    }
    writeln!(out, "in all: {}", share(subject.all_branches(&comparison.reached)))?;
    if comparison.only_as_arrays > 0 {
        let count = comparison.only_as_arrays;
        note(&format!(
            "note: in {count} calls, arrays had the same elements in different alists, which counts as agreement\n"
        ));
    }
    for name in with_fewer_in_guard(subject, comparison, 1) {
        note(&format!("warning: no call met the guard of {name}, so it is as good as untested\n"));
    }
    Ok(())
}
