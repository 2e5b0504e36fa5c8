//! Calling the same functions here and in ACL2, on seeded arguments.

use std::fmt;
use std::ops::AddAssign;
use std::path::Path;

use acl2_compiler::{NonExecutable, Options, Session};
use acl2_runtime::GuardChecking;
use acl2_runtime::internals::Abbreviated;
use acl2_runtime::internals::Version;
use anyhow::Result;

use crate::acl2::{Answer, Conversation};
use crate::cases::spell;
use crate::subject::Subject;

/// What a comparison found.
#[derive(Default)]
pub struct Comparison {
    /// The functions that were called.
    pub functions: usize,
    /// The calls that both sides answered within their budgets.
    pub calls: usize,
    /// Those of them whose arguments satisfy the guard.
    pub within_guards: usize,
    /// A line for each call with different answers.
    pub disagreements: Vec<String>,
}

/// An export or a book, with constrained functions allowed.
pub fn load(file: &Path) -> Result<Subject> {
    let mut session = Session::new(
        Path::new(""),
        Options { non_executable: NonExecutable::Runtime, ..Options::default() },
    );
    session.load_file(file);
    Subject::new(session)
}

/// Compares up to `count` calls of each root, with an ACL2 that has loaded the community `book`.
pub fn compare(subject: &mut Subject, book: &str, count: usize) -> Result<Comparison> {
    let mut trials = Vec::new();
    for root in subject.comparable_roots() {
        trials.extend(subject.trials(&root, count, 1));
    }
    let mut comparison = Comparison::default();
    if trials.is_empty() {
        return Ok(comparison);
    }
    let setup = format!("(include-book {book:?} :dir :system :ttags :all)");
    let acl2 =
        Conversation::new(Version::V8_5, &setup).guard_checking(GuardChecking::Nil).patience(2.0);
    let calls: Vec<_> = trials.iter().map(|trial| trial.call.clone()).collect();
    let mut previous = None;
    for (trial, answer) in trials
        .iter()
        .zip(acl2.call(&calls, subject.packages())?)
        .filter(|(_, answer)| *answer != Answer::Unknown)
    {
        comparison.functions +=
            usize::from(previous.replace(trial.call.car()) != Some(trial.call.car()));
        comparison.calls += 1;
        comparison.within_guards += usize::from(trial.is_within_guard);
        if trial.answer != answer {
            let [ours, theirs] =
                [&trial.answer, &answer].map(|answer| Abbreviated(&spell(answer)).to_string());
            comparison
                .disagreements
                .push(format!("{}: {ours}, but ACL2 has {theirs}", Abbreviated(&trial.call)));
        }
    }
    Ok(comparison)
}

impl AddAssign for Comparison {
    fn add_assign(&mut self, other: Self) {
        self.functions += other.functions;
        self.calls += other.calls;
        self.within_guards += other.within_guards;
        self.disagreements.extend(other.disagreements);
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { functions, calls, within_guards, disagreements } = self;
        write!(
            f,
            "compared {functions} functions on {calls} calls, {within_guards} within the guard: {} disagreements",
            disagreements.len()
        )?;
        disagreements.iter().try_for_each(|line| write!(f, "\n  {line}"))
    }
}
