//! Calling the same functions here and in ACL2, on seeded arguments.

mod arrays;

use std::collections::{BTreeMap, HashSet};
use std::fmt;
use std::ops::AddAssign;
use std::path::Path;

use acl2_compiler::{NonExecutable, Options, Session};
use acl2_runtime::Value;
use acl2_runtime::internals::{Abbreviated, Class, Version, shrink, symbol};
use anyhow::Result;

use crate::acl2::{Answer, Conversation, Running, WithOutput, form_of};
use crate::subject::native::Native;
use crate::subject::{Point, Subject, Trial};

/// How many calls ACL2 is asked for in shrinking one.
const SHRINKING_CALLS: usize = 3000;

/// How many calls of a function both sides answered within their budgets.
#[derive(Clone, Copy, Default)]
pub struct Count {
    /// All of them.
    pub calls: usize,
    /// Those whose arguments satisfy the guard.
    pub within_guard: usize,
}

/// What a comparison found.
#[derive(Default)]
pub struct Comparison {
    /// The functions that were called, by name.
    pub functions: BTreeMap<String, Count>,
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
    /// Those whose answers differ, but only in the alists that stand for arrays.
    pub only_as_arrays: usize,
    /// What the calls that were compared have reached in their program.
    pub reached: HashSet<Point>,
    /// For each function and engine, the smallest call found with different answers or output.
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

/// Makes about `count` calls of each root, and compares our answers with ACL2's. `acl2` must load
/// the same definitions as `subject` has.
pub fn compare(
    subject: &mut Subject,
    native: Option<Native>,
    acl2: Conversation,
    count: usize,
    seed: u64,
) -> Result<Comparison> {
    let trials = subject.all_trials(count, seed);
    let sequences = subject.sequences(count, seed);
    let acl2 = acl2.guard_checking(subject.program().guard_checking).patience(2.0);
    let acl2 = acl2.following_aliases();
    // ACL2 may take long to load the book, so it gets all the forms in one run.
    let mut groups: Vec<_> = trials.iter().map(|trial| vec![question(subject, trial)]).collect();
    for sequence in &sequences {
        groups.push(sequence.forms().collect());
    }
    let answers = acl2.evaluate(&groups, subject.packages())?;
    let (trial_answers, sequence_answers) = answers.split_at(trials.len());

    let comparison = Comparison::default();
    let mut tally = Tally { subject, native, acl2, running: None, comparison, wrong: Vec::new() };
    for (trial, theirs) in trials.iter().zip(trial_answers.iter().flatten()) {
        tally.check_call(trial, None, theirs)?;
    }
    for (sequence, answers) in sequences.iter().zip(sequence_answers) {
        if let Some(native) = &mut tally.native {
            native.renew(subject, &sequence.stobjs)?;
        }
        let (renewal, call_answers) = answers.split_first().expect("a sequence renews its stobjs");
        if renewal.answer != Answer::Event {
            continue;
        }
        // After a call that is unknown or wrong, the stobjs may differ.
        for (done, (trial, theirs)) in sequence.trials.iter().zip(call_answers).enumerate() {
            let earlier = Some(&sequence.trials[..done]);
            if !tally.check_call(trial, earlier, theirs)? {
                break;
            }
            tally.comparison.on_stobjs += 1;
        }
    }
    Ok(tally.comparison)
}

fn question(subject: &Subject, trial: &Trial) -> Value {
    let form = form_of(&trial.call);
    // A book may forbid calls of a helper, and then this has no answer.
    let if_allowed = || Value::list([&symbol("ORACLE-STEP").into(), &form]);
    trial.question(if subject.is_helper(&trial.call) { if_allowed() } else { form.clone() })
}

#[derive(Clone, Copy, PartialEq)]
enum Engine {
    Evaluator,
    Native,
}

struct Tally<'a> {
    subject: &'a Subject,
    native: Option<Native>,
    acl2: Conversation,
    /// A second ACL2, which is started only to shrink a call.
    running: Option<Running>,
    comparison: Comparison,
    /// The functions that have been reported.
    wrong: Vec<(Value, Engine)>,
}

impl Tally<'_> {
    /// For a call that exceeded our usual budget, but that ACL2 has answered.
    fn check_slow_call(
        &mut self,
        call: &Value,
        arguments: &[Value],
        earlier: Option<&[Trial]>,
        theirs: &Value,
    ) {
        let Some(root) = self.subject.root(call) else { return };
        let ours = match self.subject.finish(root, arguments) {
            Err(error) => format!("does not finish ({error})"),
            Ok(Some(ours)) if earlier.is_none() && !arrays::are_equivalent(&ours, theirs) => {
                has(&ours)
            }
            Ok(_) => return,
        };
        self.report(Engine::Evaluator, call, &ours, theirs, earlier);
    }

    /// Counts a call, runs it as native code if there is any, and compares each engine's answer
    /// with ACL2's. The first disagreement for a function and engine is reported, shrunk if
    /// possible. Tells whether all the answers are known to agree.
    ///
    /// For a call on stobjs, `earlier` has the calls before it in its sequence.
    fn check_call(
        &mut self,
        trial: &Trial,
        earlier: Option<&[Trial]>,
        theirs: &WithOutput,
    ) -> Result<bool> {
        if theirs.answer == Answer::Unknown {
            return Ok(false);
        }
        let subject = self.subject;
        if let Some(arguments) = &trial.unfinished {
            if let Answer::Value(theirs) = &theirs.answer {
                self.check_slow_call(&trial.call, arguments, earlier, theirs);
            }
            return Ok(false);
        }
        let is_on_stobjs = earlier.is_some();
        let comparison = &mut self.comparison;
        comparison.reached.extend(&trial.points);
        let class = subject.root(&trial.call).map(|root| subject.function(root).class);
        let count = comparison.functions.entry(trial.call.car().to_string()).or_default();
        count.calls += 1;
        count.within_guard += usize::from(trial.is_within_guard);
        comparison.calls += 1;
        comparison.within_guards += usize::from(trial.is_within_guard);
        comparison.in_program_mode += usize::from(class == Some(Class::Program));
        comparison.printing +=
            usize::from(theirs.answer != Answer::Error && !theirs.printed.is_empty());
        comparison.only_as_arrays +=
            usize::from(trial.answer != theirs.answer && agree(&trial.answer, &theirs.answer));

        let evaluated = WithOutput { answer: trial.answer.clone(), printed: trial.printed.clone() };
        let mut answers = vec![(Engine::Evaluator, evaluated)];
        if let Some(native) = self.native.as_mut().filter(|_| !subject.is_helper(&trial.call)) {
            let form = if is_on_stobjs { trial.call.clone() } else { form_of(&trial.call) };
            answers.push((Engine::Native, native.evaluate(subject, &form)?));
        }
        let mut agrees = true;
        for (engine, ours) in answers {
            let Some(shown) = difference(&ours, theirs) else { continue };
            agrees = false;
            if !self.wrong.contains(&(trial.call.car().clone(), engine)) {
                self.wrong.push((trial.call.car().clone(), engine));
                let may_shrink = !is_on_stobjs && !agree(&ours.answer, &theirs.answer);
                let smallest = if may_shrink { self.smallest(engine, &trial.call) } else { None };
                let (call, [ours, theirs]) = smallest.unwrap_or((trial.call.clone(), shown));
                self.report(engine, &call, &has(&ours), &theirs, earlier);
            }
        }
        Ok(agrees)
    }

    fn report(
        &mut self,
        engine: Engine,
        call: &Value,
        our_outcome: &str,
        theirs: &Value,
        earlier: Option<&[Trial]>,
    ) {
        let engine = if engine == Engine::Native { "native code" } else { "the evaluator" };
        let call = Abbreviated(call);
        let after = |trial: &Trial| format!("\n    after {}", Abbreviated(&trial.call));
        let earlier: String = earlier.unwrap_or_default().iter().rev().map(after).collect();
        let line = format!("{call}: {engine} {our_outcome}, but ACL2 {}{earlier}", has(theirs));
        self.comparison.disagreements.push(line);
    }

    /// The smallest call found that still has different answers, with them.
    fn smallest(&mut self, engine: Engine, call: &Value) -> Option<(Value, [Value; 2])> {
        let mut found = None;
        shrink(call.cdr().iter().cloned().collect(), &[], SHRINKING_CALLS, |arguments| {
            let smaller = Value::cons(call.car(), arguments);
            match self.answers(engine, &smaller, arguments) {
                Some([ours, theirs]) if !agree(&ours, &theirs) => {
                    found = Some((smaller, [ours.spelled(), theirs.spelled()]));
                    true
                }
                _ => false,
            }
        });
        found
    }

    /// Our answer and ACL2's, if both are known.
    fn answers(
        &mut self,
        engine: Engine,
        call: &Value,
        arguments: &[Value],
    ) -> Option<[Answer; 2]> {
        let subject = self.subject;
        let form = form_of(call);
        let root = subject.root(call)?;
        let mut ours = subject.call(root, arguments);
        if ours == Answer::Unknown || !subject.is_defined(root, arguments, &ours) {
            return None;
        }
        if engine == Engine::Native
            && let Some(native) = &mut self.native
        {
            ours = native.evaluate(subject, &form).ok()?.answer;
        }
        if self.running.is_none() {
            self.running = self.acl2.start().ok();
        }
        let theirs = self.running.as_mut()?.evaluate(&form, subject.packages()).ok()?;
        (theirs != Answer::Unknown).then_some([ours, theirs])
    }
}

fn agree(ours: &Answer, theirs: &Answer) -> bool {
    match (ours, theirs) {
        _ if ours == theirs => true,
        (Answer::Value(ours), Answer::Value(theirs)) => arrays::are_equivalent(ours, theirs),
        _ => false,
    }
}

fn has(answer: &Value) -> String {
    format!("has {}", Abbreviated(answer))
}

/// What to show of two answers that differ.
fn difference(ours: &WithOutput, theirs: &WithOutput) -> Option<[Value; 2]> {
    if !agree(&ours.answer, &theirs.answer) {
        return Some([&ours.answer, &theirs.answer].map(Answer::spelled));
    }
    // After an error the output is not compared, since ACL2's includes its error report.
    if theirs.answer == Answer::Error || ours.printed == theirs.printed {
        return None;
    }
    // A long text is cut short, so it is shown from near the first difference.
    let same = ours.printed.iter().zip(&theirs.printed).take_while(|(a, b)| a == b).count();
    let shown = |text: &[u8]| Value::string(&text[same.saturating_sub(60)..]);
    Some([&ours.printed, &theirs.printed].map(|text| Value::list(["prints".into(), shown(text)])))
}

impl AddAssign for Comparison {
    fn add_assign(&mut self, other: Self) {
        for (name, Count { calls, within_guard }) in other.functions {
            let count = self.functions.entry(name).or_default();
            count.calls += calls;
            count.within_guard += within_guard;
        }
        self.calls += other.calls;
        self.within_guards += other.within_guards;
        self.in_program_mode += other.in_program_mode;
        self.on_stobjs += other.on_stobjs;
        self.printing += other.printing;
        self.only_as_arrays += other.only_as_arrays;
        self.disagreements.extend(other.disagreements);
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { functions, calls, within_guards, in_program_mode, on_stobjs, printing, .. } =
            self;
        let never_within = functions.values().filter(|count| count.within_guard == 0).count();
        let functions = functions.len();
        write!(
            f,
            "compared {functions} functions ({never_within} never within the guard) on {calls} calls ({within_guards} within the guard, \
             {in_program_mode} in program mode, {on_stobjs} on stobjs, {printing} printing): \
             {} disagreements",
            self.disagreements.len()
        )?;
        if self.only_as_arrays > 0 {
            write!(f, ", and {} calls that agree only as arrays", self.only_as_arrays)?;
        }
        for line in &self.disagreements {
            write!(f, "\n  {line}")?;
        }
        Ok(())
    }
}
