//! `cargo acl2 prove`: has ACL2 check that what the macros would embed is the book's.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use acl2_compiler::Session;
use acl2_evidence::acl2::installed;
use acl2_evidence::proof::claims::{Claim, Terms, Topic, of_definitions, of_returns, of_stobj};
use acl2_evidence::proof::routines::{lower, of_routines};
use acl2_evidence::proof::{Proof, Verdict, as_embedded};
use anyhow::{Context, Result, bail, ensure};

use crate::cache::Caching;
use crate::check::{self, Settings};
use crate::export::{Acl2, BookPath, Purpose};
use crate::output::Output;
use crate::report::note;

/// Have ACL2 certify that the embedded definitions are the book's (runs `$ACL2`, or else `acl2`)
#[derive(clap::Args)]
pub struct Prove {
    /// An export, or a book that loads as source. The book must be certified
    file: PathBuf,
    /// Also prove that each guard-verified function is still the same once it has been optimised
    #[arg(long)]
    optimized: bool,
    /// Accept this function as unproved. Any other that is unproved is still a failure
    #[arg(long, value_name = "FUNCTION")]
    allow: Vec<String>,
    /// Keep the book of claims, and beside it the files that certifying it needs
    #[arg(short, long, value_name = "BOOK.lisp")]
    output: Option<PathBuf>,
    #[command(flatten)]
    settings: Settings,
    #[command(flatten)]
    caching: Caching,
}

/// How the report speaks of the functions whose claims were established.
const SUMMARIES: [(Topic, &str); 7] = [
    (Topic::Logic, "functions in logic mode have ACL2's definitions"),
    (Topic::Program, "functions in program mode were compared as terms"),
    (Topic::Primitive, "functions of stobjs have ACL2's guards and declarations"),
    (Topic::Returns, "functions have theorems for what their `:returns` says"),
    (
        Topic::Routine,
        "guard-verified functions are proved equal to their optimised code, where it returns",
    ),
    (Topic::Bodiless, "functions have no body here, so a call is an error or a callback"),
    (Topic::BuiltIn, "functions are built in, and are trusted"),
];

impl Prove {
    /// Fails unless ACL2 has certified the book.
    pub fn run(self) -> Result<()> {
        let options = self.settings.allowing_non_executable().options();
        let (mut session, linked) = check::link(Some(&self.file), options)?;
        let book = BookPath::behind(&self.file, &session)?;
        let program = as_embedded(&linked)?;
        let terms = if session.export().is_some() { Terms::Exported } else { Terms::Translated };
        let mut claims = of_definitions(&program, terms);
        claims.extend(session.declared_stobjs().map(of_stobj));
        for root in session.roots() {
            let function = program.find(root.function).context("a root is not in the program")?;
            claims.extend(of_returns(&program[function], session.returns(root.name)));
        }
        if self.optimized {
            let roots: Vec<_> =
                session.roots().iter().filter_map(|it| program.find(it.function)).collect();
            claims.extend(of_routines(&program, &lower(&program, &roots)));
        }
        let allowed = self.allowed(&mut session, &claims)?;
        let proof = Proof::allowing(&self.name()?, &book.location(), &program, &claims, &allowed);
        self.keep(&proof, &book)?;
        let image = Acl2::for_book(&book, Purpose::Certifying, self.caching)?;
        let outcome = proof.certify_from(&installed(), &image.program());
        let outcome = outcome.with_context(|| format!("cannot prove anything of {book}"))?;
        for assumption in &outcome.assumptions {
            note(&format!(
                "note: {book} rests on {assumption}, in itself or in a book that it includes\n"
            ));
        }
        let Tally { unproved, excused } = report(&claims, &outcome.verdicts, &allowed)?;
        for name in allowed.difference(&excused) {
            note(&format!("note: nothing is unproved of {name}, so it needs no `--allow`\n"));
        }
        ensure!(unproved == 0, "{unproved} unproved, so ACL2 has not certified the claims");
        ensure!(outcome.is_certified, "ACL2 accepted every claim, but did not certify their book");
        let exceptions = match excused.len() {
            0 => String::new(),
            1 => " but for 1 allowed function".into(),
            count => format!(" but for {count} allowed functions"),
        };
        Ok(writeln!(io::stdout(), "{}: proved{exceptions}, against {book}", self.file.display())?)
    }

    /// The functions of `--allow`, named as the claims name them.
    fn allowed(&self, session: &mut Session, claims: &[Claim]) -> Result<BTreeSet<String>> {
        let of_functions = claims.iter().filter(|claim| claim.topic != Topic::Declaration);
        let claimed: BTreeSet<_> = of_functions.map(|claim| &claim.name).collect();
        let mut allowed = BTreeSet::new();
        for text in &self.allow {
            // The report's spelling comes first, since a root's name is read in the book's package.
            let mut spellings = vec![text.clone(), text.to_uppercase()];
            spellings.extend(session.function_named(text).map(|name| name.to_string()));
            let Some(name) = spellings.into_iter().find(|name| claimed.contains(name)) else {
                bail!(
                    "cannot allow `{text}`: the roots of {} reach no such function; \
                     name it as the report does, with its package",
                    self.file.display()
                );
            };
            allowed.insert(name);
        }
        Ok(allowed)
    }

    /// The name of the book of claims.
    fn name(&self) -> Result<String> {
        let Some(output) = &self.output else { return Ok("claims".into()) };
        let name = output.file_name().and_then(|name| name.to_str()?.strip_suffix(".lisp"));
        Ok(name.context("the name of a book must end in `.lisp`")?.into())
    }

    fn keep(&self, proof: &Proof, book: &BookPath) -> Result<()> {
        let Some(path) = self.output.as_deref() else { return Ok(()) };
        let open = |name: &str| {
            Output::new(Path::with_file_name(path, name), Some(self.file.clone()))?;
            Output::new(path.with_file_name(name), book.file())
        };
        let outputs: Vec<_> =
            proof.files.iter().map(|(name, _)| open(name)).collect::<Result<_>>()?;
        for (output, (_, text)) in outputs.iter().zip(&proof.files) {
            output.replace_by(output.draft(text)?)?;
        }
        Ok(())
    }
}

/// What was not established.
#[derive(Default)]
struct Tally {
    /// How many of the report's lines are failures.
    unproved: usize,
    /// The functions that would be failures without `--allow`.
    excused: BTreeSet<String>,
}

/// Prints what was established and what was not.
fn report(claims: &[Claim], verdicts: &[Verdict], allowed: &BTreeSet<String>) -> Result<Tally> {
    // A function has a routine for each engine, and all must be proved.
    let mut reasons = BTreeMap::new();
    for (claim, verdict) in claims.iter().zip(verdicts) {
        let reason = reasons.entry((claim.topic, &claim.name)).or_insert(None);
        if let Verdict::Unproved(why) = verdict {
            *reason = Some(why);
        }
    }
    let mut out = io::stdout().lock();
    for (topic, summary) in SUMMARIES {
        let all = || reasons.iter().filter(|((it, _), _)| *it == topic);
        let total = all().count();
        let established = all().filter(|(_, reason)| reason.is_none()).count();
        if total > 0 {
            writeln!(out, "{established} of {total} {summary}")?;
        }
    }
    reasons.retain(|_, reason| reason.is_some());
    let mut tally = Tally::default();
    for (&(topic, name), reason) in &reasons {
        let aspect = match topic {
            Topic::Routine => ", optimised",
            Topic::Returns => ", its `:returns`",
            _ => "",
        };
        let label = if allowed.contains(name) {
            tally.excused.insert(name.clone());
            "unproved, and allowed"
        } else {
            tally.unproved += 1;
            "unproved"
        };
        writeln!(out, "{label}: {name}{aspect}: {}", reason.map_or("", String::as_str))?;
    }
    Ok(tally)
}
