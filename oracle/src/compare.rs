//! Calling the same functions here and in ACL2, on seeded arguments.

use std::collections::BTreeSet;
use std::fmt;
use std::ops::AddAssign;
use std::path::Path;

use acl2_compiler::{NonExecutable, Options, Session};
use acl2_runtime::internals::{Abbreviated, Class, Version};
use acl2_runtime::{GuardChecking, Value};
use anyhow::Result;

use crate::acl2::{Answer, Conversation};
use crate::cases::spell;
use crate::subject::{Subject, Trial};

/// What a comparison found.
#[derive(Default)]
pub struct Comparison {
    /// The functions that were called.
    pub functions: usize,
    /// The calls that both sides answered within their budgets.
    pub calls: usize,
    /// Those of them whose arguments satisfy the guard.
    pub within_guards: usize,
    /// Those of functions in program mode.
    pub in_program_mode: usize,
    /// Those that take a stobj.
    pub on_stobjs: usize,
    /// Those that print.
    pub printing: usize,
    /// A line for each call with different answers or output.
    pub disagreements: Vec<String>,
}

/// An export, or a book for this version of ACL2, with constrained functions allowed.
pub fn load(file: &Path, version: Version) -> Result<Subject> {
    let options = Options {
        non_executable: NonExecutable::Runtime,
        version: Some(version),
        ..Options::default()
    };
    let mut session = Session::new(Path::new(""), options);
    session.load_file(file);
    Subject::new(session)
}

/// Compares about `count` calls of each root with those in an ACL2 that has the same definitions.
pub fn compare(subject: &mut Subject, acl2: Conversation, count: usize) -> Result<Comparison> {
    let roots = subject.comparable_roots();
    let trials: Vec<_> = roots.iter().flat_map(|root| subject.trials(root, count, 1)).collect();
    let sequences = subject.sequences(count);
    let acl2 = acl2.guard_checking(GuardChecking::Nil).patience(2.0);
    let calls: Vec<_> = trials.iter().map(|trial| trial.call.clone()).collect();
    let forms: Vec<_> = sequences.iter().map(|sequence| sequence.forms().collect()).collect();

    let mut tally =
        Tally { subject, comparison: Comparison::default(), functions: BTreeSet::new() };
    for (trial, theirs) in trials.iter().zip(acl2.call_with_output(&calls, subject.packages())?) {
        tally.count(trial, &theirs);
    }
    for (sequence, answers) in sequences.iter().zip(acl2.evaluate(&forms, subject.packages())?) {
        // After a call that is unknown or wrong, the stobjs may differ.
        for (trial, theirs) in sequence.trials.iter().zip(&answers[1..]) {
            if answers[0].0 != Answer::Event || !tally.count(trial, theirs) {
                break;
            }
            tally.comparison.on_stobjs += 1;
        }
    }
    Ok(Comparison { functions: tally.functions.len(), ..tally.comparison })
}

struct Tally<'a> {
    subject: &'a Subject,
    comparison: Comparison,
    functions: BTreeSet<Value>,
}

impl Tally<'_> {
    /// Tells whether both sides are known to agree.
    fn count(&mut self, trial: &Trial, (answer, printed): &(Answer, Vec<u8>)) -> bool {
        if *answer == Answer::Unknown {
            return false;
        }
        let root =
            self.subject.roots.iter().find(|root| Value::from(root.name) == *trial.call.car());
        let is_program =
            root.is_some_and(|root| self.subject.function(root).class == Class::Program);
        let comparison = &mut self.comparison;
        self.functions.insert(trial.call.car().clone());
        comparison.calls += 1;
        comparison.within_guards += usize::from(trial.is_within_guard);
        comparison.in_program_mode += usize::from(is_program);
        // With an error, ACL2 also prints its report of it.
        let compares_output = *answer != Answer::Error;
        comparison.printing += usize::from(compares_output && !printed.is_empty());
        let [ours, theirs] = match () {
            () if trial.answer != *answer => [&trial.answer, answer].map(spell),
            () if compares_output && trial.printed != *printed => {
                // A long text is cut short, so it is shown from near the first difference.
                let same = trial.printed.iter().zip(printed).take_while(|(a, b)| a == b).count();
                let shown = |text: &[u8]| Value::string(&text[same.saturating_sub(60)..]);
                [&trial.printed, printed].map(|text| Value::list(["prints".into(), shown(text)]))
            }
            () => return true,
        };
        let [call, ours, theirs] = [&trial.call, &ours, &theirs].map(Abbreviated);
        comparison.disagreements.push(format!("{call}: {ours}, but ACL2 has {theirs}"));
        false
    }
}

impl AddAssign for Comparison {
    fn add_assign(&mut self, other: Self) {
        self.functions += other.functions;
        self.calls += other.calls;
        self.within_guards += other.within_guards;
        self.in_program_mode += other.in_program_mode;
        self.on_stobjs += other.on_stobjs;
        self.printing += other.printing;
        self.disagreements.extend(other.disagreements);
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { functions, calls, within_guards, in_program_mode, on_stobjs, printing, .. } =
            self;
        write!(
            f,
            "compared {functions} functions on {calls} calls ({within_guards} within the guard, \
             {in_program_mode} in program mode, {on_stobjs} on stobjs, {printing} printing): {} disagreements",
            self.disagreements.len()
        )?;
        self.disagreements.iter().try_for_each(|line| write!(f, "\n  {line}"))
    }
}
